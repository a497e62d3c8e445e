import type { Persistent } from "../base/state.js";
import { VideoWindow, type Memory, type VideoMemory } from "../bus/memory.js";
import { GraphicsRegister, Path } from "../bus/planar-path.js";
import { blend, byteToRead, cellToWrite, configurePath, planeMask } from "./data-path.js";
import type { GraphicsController } from "./chips/graphics-controller.js";
import { RamWindow, type PlainMapping } from "./ram-window.js";
import type { Sequencer } from "./chips/sequencer.js";
import type { SuperVga } from "./super-vga.js";

export const VIDEO_MEMORY_SIZE = 0x20_0000;
export const PLANE_SIZE = 0x1_0000;
export const BANK_SIZE = 0x1_0000;
const CELL_MASK = VIDEO_MEMORY_SIZE / 4 - 1;
const EVEN_PLANES = 0x00ff00ff;
const FLOATING_BUS = 0xff;

/** How an offset in the window picks a cell and its planes. */
const enum Addressing {
  Planar,
  /** Bit 0 picks the odd or the even planes. */
  OddEven,
  /** Bits 0 and 1 pick the plane, and three cells in four go unused. */
  Chain4,
  /** Bits 0 and 1 pick the plane, and the rest the cell. */
  Packed,
}

interface SavedPlanes {
  latches: number;
  /** Without the zeros at the end. */
  bytes: Uint8Array;
}

/** The VGA's memory, and the CPU's way into it. */
export class Planes implements VideoMemory, Persistent<SavedPlanes> {
  /** Plane P of cell C is byte 4C + P. Call `window.flush` before reading these, and `window.close` before writing. */
  readonly bytes: Uint8Array;
  readonly cells: Int32Array;
  readonly window: RamWindow;

  private readonly ram: Uint8Array;
  /** Until a plane is first enabled there is nothing to look for, and looking would make the host map every page. */
  private blank = true;
  private windowStart = 0;
  private windowSize = 0;
  private bankOffset = 0;
  private readAddressing = Addressing.Planar;
  private writeAddressing = Addressing.Planar;

  constructor(
    memory: Memory,
    readonly path: Int32Array,
    private readonly sequencer: Sequencer,
    private readonly graphics: GraphicsController,
  ) {
    const start = memory.allocateShared(VIDEO_MEMORY_SIZE);
    this.bytes = new Uint8Array(memory.buffer, start, VIDEO_MEMORY_SIZE);
    this.cells = new Int32Array(memory.buffer, start, VIDEO_MEMORY_SIZE / 4);
    this.ram = memory.ram;
    this.window = new RamWindow(memory, this.bytes, () => this.plainMapping(), path);
  }

  graphicsChanged(register: GraphicsRegister): void {
    this.window.close();
    configurePath(this.path, register, this.graphics.values[register]);
  }

  mapMaskChanged(): void {
    this.window.close();
    this.blank &&= this.sequencer.mapMask === 0;
    this.path[Path.MapMask] = planeMask(this.sequencer.mapMask);
  }

  addressingChanged(enabled: boolean, { mode, bank }: SuperVga): void {
    const { sequencer, graphics } = this;
    this.window.close();
    this.windowStart = graphics.window.start;
    this.windowSize = enabled ? graphics.window.size : 0;
    this.bankOffset = bank * BANK_SIZE;
    if (sequencer.chain4) {
      this.readAddressing = this.writeAddressing = mode ? Addressing.Packed : Addressing.Chain4;
    } else {
      this.readAddressing = graphics.oddEvenReads ? Addressing.OddEven : Addressing.Planar;
      this.writeAddressing = sequencer.oddEven ? Addressing.OddEven : Addressing.Planar;
    }
    const isPlanar = this.readAddressing === Addressing.Planar && this.writeAddressing === Addressing.Planar;
    this.path[Path.PlanarSize] =
      isPlanar && this.windowStart === VideoWindow.Start ? Math.min(this.windowSize, PLANE_SIZE) : 0;
    this.path[Path.FirstCell] = this.cells.byteOffset + 4 * (this.bankOffset & CELL_MASK);
  }

  read(address: number): number {
    if (this.window.holds(address)) return this.ram[address];
    const offset = address - this.windowStart;
    if (offset >>> 0 >= this.windowSize) return FLOATING_BUS;
    const { path, readAddressing } = this;
    const cell = this.cells[this.cellIndex(readAddressing, offset)];
    path[Path.Latches] = cell;
    let plane = path[Path.ReadPlane];
    if (readAddressing === Addressing.OddEven) plane = (plane & 2) | (offset & 1);
    else if (readAddressing !== Addressing.Planar) plane = offset & 3;
    return byteToRead(path, cell, plane);
  }

  peek(address: number): number {
    const latches = this.path[Path.Latches];
    const value = this.read(address);
    this.path[Path.Latches] = latches;
    return value;
  }

  write(address: number, value: number): void {
    const { path, cells, window, writeAddressing } = this;
    if (window.holds(address)) return void (this.ram[address] = value);
    const offset = address - this.windowStart;
    if (offset >>> 0 >= this.windowSize) return;
    let planes = path[Path.MapMask];
    if (writeAddressing === Addressing.OddEven) planes &= EVEN_PLANES << ((offset & 1) << 3);
    else if (writeAddressing !== Addressing.Planar) planes &= 0xff << ((offset & 3) << 3);
    const index = this.cellIndex(writeAddressing, offset);
    const old = cells[index];
    const fresh = blend(old, cellToWrite(path, value), planes);
    cells[index] = fresh;
    if (fresh !== old) window.noteChange();
    if (writeAddressing !== Addressing.Planar) window.noteSlowStore();
  }

  save(): SavedPlanes {
    this.window.flush();
    return { latches: this.path[Path.Latches], bytes: this.bytes.slice(0, this.usedBytes()) };
  }

  restore({ latches, bytes }: SavedPlanes): void {
    this.window.close();
    this.bytes.fill(0, bytes.length, this.usedBytes());
    this.bytes.set(bytes);
    this.blank = false;
    this.path[Path.Latches] = latches;
    this.window.changed = true;
  }

  private usedBytes(): number {
    let used = this.blank ? 0 : this.cells.length;
    while (used > 0 && this.cells[used - 1] === 0) used--;
    return used * 4;
  }

  private cellIndex(addressing: Addressing, offset: number): number {
    const banked = this.bankOffset + (offset & (PLANE_SIZE - 1));
    if (addressing === Addressing.Planar) return banked & CELL_MASK;
    if (addressing === Addressing.Packed) return (banked >> 2) & CELL_MASK;
    return banked & CELL_MASK & (addressing === Addressing.OddEven ? ~1 : ~3);
  }

  private plainMapping(): PlainMapping | undefined {
    const { windowStart: start, windowSize: size, bankOffset, writeAddressing } = this;
    if (!this.graphics.transparent || size > PLANE_SIZE || writeAddressing !== this.readAddressing) return undefined;
    const { mapMask } = this.sequencer;
    if (writeAddressing === Addressing.Packed && mapMask === 0x0f) {
      return { start, size, unit: 4, stride: 1, offset: bankOffset };
    }
    if (bankOffset !== 0) return undefined;
    if (writeAddressing === Addressing.Chain4 && mapMask === 0x0f)
      return { start, size, unit: 4, stride: 4, offset: 0 };
    const lowPlanes = mapMask === 0x03 && this.graphics.values[GraphicsRegister.ReadMap] < 2;
    if (writeAddressing === Addressing.OddEven && lowPlanes) return { start, size, unit: 2, stride: 4, offset: 0 };
    return undefined;
  }
}
