// Pixels in each arrangement of video memory.
import type { Memory } from "../../../bus/memory.js";
import { EVERY_PLANE } from "../../../bus/planar-path.js";
import { blend, planeMask } from "../../../vga/data-path.js";
import { Hercules } from "../../../vga/hercules.js";
import { PLANE_SIZE, type Planes } from "../../../vga/planes.js";
import type { PixelSurface, SurfaceLayout } from "../api.js";
import type { VideoContext } from "../context.js";

const GRAPHICS_MEMORY = 0xa0000;
const HERCULES_MEMORY = 0xb0000;
const CGA_MEMORY = 0xb8000;
const LINE_BANK_SIZE = 0x2000;

/** Does the clipping, so that the kinds of surface see only pixels that exist. */
export abstract class Surface implements PixelSurface {
  readonly width: number;
  readonly height: number;

  constructor(
    protected readonly layout: SurfaceLayout,
    readonly colours: number,
  ) {
    this.width = layout.width;
    this.height = layout.height;
  }

  get(x: number, y: number): number {
    if (!this.contains(x, y)) return 0;
    this.prepare(false);
    return this.load(x, y);
  }

  set(x: number, y: number, colour: number): void {
    if (!this.contains(x, y)) return;
    this.prepare(true);
    this.store(x, y, colour);
  }

  fillSpan(x: number, y: number, length: number, colour: number): void {
    const [from, to] = this.clip(x, y, length, true);
    if (from < to) this.fill(from, to, y, colour);
  }

  readSpan(x: number, y: number, colours: Uint8Array): void {
    const [from, to] = this.clip(x, y, colours.length, false);
    colours.fill(0);
    if (from < to) this.loadAll(from, y, colours.subarray(from - x, to - x));
  }

  writeSpan(x: number, y: number, colours: Uint8Array): void {
    const [from, to] = this.clip(x, y, colours.length, true);
    if (from < to) this.storeAll(from, y, colours.subarray(from - x, to - x));
  }

  /** Copies whole character columns from one line to another. */
  copySpan(x: number, length: number, fromY: number, toY: number): void {
    const colours = new Uint8Array(length);
    this.readSpan(x, fromY, colours);
    this.writeSpan(x, toY, colours);
  }

  protected abstract load(x: number, y: number): number;
  protected abstract store(x: number, y: number, colour: number): void;

  protected prepare(_writing: boolean): void {}

  protected fill(from: number, to: number, y: number, colour: number): void {
    for (let x = from; x < to; x++) this.store(x, y, colour);
  }

  protected loadAll(x: number, y: number, colours: Uint8Array): void {
    for (let index = 0; index < colours.length; index++) colours[index] = this.load(x + index, y);
  }

  protected storeAll(x: number, y: number, colours: Uint8Array): void {
    for (let index = 0; index < colours.length; index++) this.store(x + index, y, colours[index]);
  }

  protected rowOffset(y: number): number {
    return this.layout.start + y * this.layout.bytesPerRow;
  }

  protected contains(x: number, y: number): boolean {
    return x >= 0 && x < this.width && y >= 0 && y < this.height;
  }

  protected clip(x: number, y: number, length: number, writing: boolean): readonly [from: number, to: number] {
    if (!this.contains(0, y)) return [0, 0];
    this.prepare(writing);
    return [Math.max(x, 0), Math.min(x + length, this.width)];
  }
}

/** CGA and Hercules graphics: lines take turns in banks of 8 KB. */
class InterlacedSurface extends Surface {
  constructor(
    layout: SurfaceLayout,
    private readonly memory: Memory,
    private readonly base: number,
    private readonly banks: number,
    private readonly bits: number,
  ) {
    super(layout, 1 << bits);
  }

  override copySpan(x: number, length: number, fromY: number, toY: number): void {
    const [from, to] = this.clip(x, toY, length, true);
    for (let at = from; at < to; at += 8 / this.bits) {
      this.memory.write8(this.address(at, toY), this.memory.peek8(this.address(at, fromY)));
    }
  }

  protected load(x: number, y: number): number {
    return (this.memory.peek8(this.address(x, y)) >> this.shift(x)) & (this.colours - 1);
  }

  protected store(x: number, y: number, colour: number): void {
    const address = this.address(x, y);
    const shift = this.shift(x);
    this.memory.write8(address, blend(this.memory.peek8(address), colour << shift, (this.colours - 1) << shift));
  }

  private shift(x: number): number {
    return 8 - this.bits - ((x * this.bits) & 7);
  }

  private address(x: number, y: number): number {
    const offset = this.rowOffset(Math.floor(y / this.banks)) + ((x * this.bits) >> 3);
    const page = this.layout.start & -(this.banks * LINE_BANK_SIZE);
    return this.base + page + (y % this.banks) * LINE_BANK_SIZE + (offset % LINE_BANK_SIZE);
  }
}

/** Mode 13h, through the bus, where it usually is plain RAM. */
class ChainedSurface extends Surface {
  constructor(
    layout: SurfaceLayout,
    private readonly memory: Memory,
  ) {
    super(layout, 256);
  }

  protected load(x: number, y: number): number {
    return this.memory.peek8(this.address(x, y));
  }

  protected store(x: number, y: number, colour: number): void {
    this.memory.write8(this.address(x, y), colour);
  }

  protected override fill(from: number, to: number, y: number, colour: number): void {
    this.memory.fill(this.address(from, y), to - from, colour);
  }

  protected override loadAll(x: number, y: number, colours: Uint8Array): void {
    colours.set(this.memory.readBytes(this.address(x, y), colours.length));
  }

  protected override storeAll(x: number, y: number, colours: Uint8Array): void {
    this.memory.writeBytes(this.address(x, y), colours);
  }

  private address(x: number, y: number): number {
    return GRAPHICS_MEMORY + ((this.rowOffset(y) + x) & 0xffff);
  }
}

/** Works on the planes themselves, so it neither needs nor disturbs the registers, the latches or the bank. */
abstract class DirectSurface extends Surface {
  constructor(
    layout: SurfaceLayout,
    colours: number,
    protected readonly planes: Planes,
    /** Cell numbers wrap at this mask. */
    protected readonly mask: number,
  ) {
    super(layout, colours);
  }

  protected override prepare(writing: boolean): void {
    this.planes.window.close();
    if (writing) this.planes.window.noteChange();
  }
}

class PlanarSurface extends DirectSurface {
  override copySpan(x: number, length: number, fromY: number, toY: number): void {
    const [from, to] = this.clip(x, toY, length, true);
    const { cells } = this.planes;
    for (let at = from; at < to; at += 8) cells[this.cell(at, toY)] = cells[this.cell(at, fromY)];
  }

  protected load(x: number, y: number): number {
    const bits = (this.planes.cells[this.cell(x, y)] >> (7 - (x & 7))) & EVERY_PLANE;
    return (bits | (bits >> 7) | (bits >> 14) | (bits >> 21)) & 0x0f;
  }

  protected store(x: number, y: number, colour: number): void {
    this.paint(this.cell(x, y), 0x80 >> (x & 7), planeMask(colour));
  }

  protected override fill(from: number, to: number, y: number, colour: number): void {
    const planes = planeMask(colour);
    for (let x = from; x < to; x = (x | 7) + 1) {
      const pastEnd = 0xff >> Math.min(to - (x & ~7), 8);
      this.paint(this.cell(x, y), (0xff >> (x & 7)) & ~pastEnd, planes);
    }
  }

  private paint(cell: number, pixels: number, planes: number): void {
    const { cells } = this.planes;
    cells[cell] = blend(cells[cell], planes, Math.imul(pixels, EVERY_PLANE));
  }

  private cell(x: number, y: number): number {
    return (this.rowOffset(y) + (x >> 3)) & this.mask;
  }
}

/** Unchained and VESA modes, in both of which a row's pixels are successive bytes of `Planes.bytes`. */
class ByteSurface extends DirectSurface {
  private readonly bytesPerUnit = this.layout.model === "unchained" ? 4 : 1;

  protected load(x: number, y: number): number {
    return this.planes.bytes[this.index(x, y)];
  }

  protected store(x: number, y: number, colour: number): void {
    this.planes.bytes[this.index(x, y)] = colour;
  }

  protected override fill(from: number, to: number, y: number, colour: number): void {
    const run = this.run(from, y, to - from);
    if (run) run.fill(colour);
    else super.fill(from, to, y, colour);
  }

  protected override loadAll(x: number, y: number, colours: Uint8Array): void {
    const run = this.run(x, y, colours.length);
    if (run) colours.set(run);
    else super.loadAll(x, y, colours);
  }

  protected override storeAll(x: number, y: number, colours: Uint8Array): void {
    const run = this.run(x, y, colours.length);
    if (run) run.set(colours);
    else super.storeAll(x, y, colours);
  }

  /** Absent if the span wraps round the end of memory. */
  private run(x: number, y: number, length: number): Uint8Array | undefined {
    const start = this.index(x, y);
    return this.index(x + length - 1, y) < start ? undefined : this.planes.bytes.subarray(start, start + length);
  }

  private index(x: number, y: number): number {
    return (this.rowOffset(y) * this.bytesPerUnit + x) & (this.mask * 4 + 3);
  }
}

export function createSurface({ memory, vga }: VideoContext, layout: SurfaceLayout): Surface {
  const { model } = layout;
  if (model === "hercules") return new InterlacedSurface(layout, memory, HERCULES_MEMORY, 4, 1);
  if (model === "cga2") return new InterlacedSurface(layout, memory, CGA_MEMORY, 2, 1);
  if (model === "cga4") return new InterlacedSurface(layout, memory, CGA_MEMORY, 2, 2);
  // On a Hercules card there is nothing at A0000h, as the bus will show.
  if (!vga || (model === "packed" && !vga.superVga.mode)) return new ChainedSurface(layout, memory);
  const mask = (vga.superVga.mode ? vga.planes.cells.length : PLANE_SIZE) - 1;
  if (model === "planar") return new PlanarSurface(layout, 16, vga.planes, mask);
  return new ByteSurface(layout, 256, vga.planes, mask);
}

export function displayedLayout({ card, vga }: VideoContext): SurfaceLayout | undefined {
  const { kind, width, height } = card.describe();
  if (kind === "text") return undefined;
  const { pitch, start } = card.raster();
  const layout = (model: SurfaceLayout["model"], unit: number, base = 0): SurfaceLayout => {
    return { model, width, height, bytesPerRow: pitch * unit, start: base + start * unit };
  };
  if (!vga) return layout("hercules", 2, card instanceof Hercules ? card.pageOffset : 0);
  if (vga.shiftMode === "bytes") return vga.sequencer.chain4 ? layout("packed", 4) : layout("unchained", 1);
  if (vga.shiftMode === "interleaved") return layout("cga4", 2);
  return layout(vga.crtc.bankBits & 1 ? "cga2" : "planar", 1);
}
