import type { PixelSurface } from "../../../bios/video/api.js";
import { area, areaAt, contains, heightOf, intersection, isEmpty, moved, widthOf, type Area } from "../area.js";
import { createBitmap, type Bitmap } from "../../../formats/pictures/bitmap.js";
import { boundsOf } from "./guest-bitmap.js";
import { MemorySurface } from "./memory-surface.js";

/** How a new colour meets the old one. The numbers are those of Borland's Graph unit. */
export const enum RasterOperation {
  Copy = 0,
  Xor = 1,
  Or = 2,
  And = 3,
  Not = 4,
}

export interface CanvasOptions {
  /** Default: the whole surface, which also bounds any other clip. */
  readonly clip?: Area;
  readonly operation?: RasterOperation;
  /** Told how many pixels each step has drawn or read, so that time can be charged. */
  readonly onWork?: (pixels: number) => void;
}

/** Below this width, a loop beats making a view for each row. */
const SHORTEST_BULK_ROW = 40;

function combine(operation: RasterOperation, old: number, colour: number): number {
  if (operation === RasterOperation.Xor) return old ^ colour;
  if (operation === RasterOperation.Or) return old | colour;
  if (operation === RasterOperation.And) return old & colour;
  return operation === RasterOperation.Not ? ~colour : colour;
}

/** Clipped drawing on any surface. It keeps no state, and is cheap enough to make for each call. */
export class Canvas {
  readonly clip: Area;
  private readonly operation: RasterOperation;

  constructor(
    readonly surface: PixelSurface,
    private readonly options: CanvasOptions = {},
  ) {
    this.clip = options.clip ? intersection(options.clip, boundsOf(surface)) : boundsOf(surface);
    this.operation = options.operation ?? RasterOperation.Copy;
  }

  /** The same surface with other options. */
  with(options: CanvasOptions): Canvas {
    return new Canvas(this.surface, { ...this.options, ...options });
  }

  plot(x: number, y: number, colour: number): void {
    this.options.onWork?.(1);
    if (contains(this.clip, x, y)) this.store(x, y, colour);
  }

  /** The ends may come in either order. */
  span(x1: number, x2: number, y: number, colour: number): void {
    this.fill(area(Math.min(x1, x2), y, Math.max(x1, x2), y), colour);
  }

  fill(box: Area, colour: number): void {
    const visible = this.begin(box);
    if (!visible) return;
    const { left, top, right, bottom } = visible;
    for (let y = top; y <= bottom; y++) {
      if (this.operation === RasterOperation.Copy) this.surface.fillSpan(left, y, right - left + 1, colour);
      else for (let x = left; x <= right; x++) this.store(x, y, colour);
    }
  }

  /** A box's outline, with each pixel drawn once. */
  frame(box: Area, colour: number): void {
    const { left, top, right, bottom } = box;
    if (widthOf(box) <= 2 || heightOf(box) <= 2) return this.fill(box, colour);
    for (const y of [top, bottom]) this.span(left, right, y, colour);
    for (const x of [left, right]) this.fill(area(x, top + 1, x, bottom - 1), colour);
  }

  /** A copy of a box, whatever the clip. The caller bounds its size; what is off the surface reads as 0. */
  capture(box: Area): Bitmap {
    const bitmap = createBitmap(widthOf(box), heightOf(box));
    const inside = intersection(box, boundsOf(this.surface));
    const length = widthOf(inside);
    for (let y = inside.top; y <= inside.bottom && length > 0; y++) {
      const start = (y - box.top) * bitmap.width + inside.left - box.left;
      this.surface.readSpan(inside.left, y, bitmap.pixels.subarray(start, start + length));
    }
    this.options.onWork?.(length * heightOf(inside));
    return bitmap;
  }

  /** Draws a bitmap with its top left corner at x, y. Pixels of the transparent colour are left out. */
  put(bitmap: Bitmap, x: number, y: number, transparent?: number): void {
    this.putPart(bitmap, boundsOf(bitmap), x, y, transparent);
  }

  /** Draws a part of a bitmap, with that part's top left corner at x, y. */
  putPart(bitmap: Bitmap, part: Area, x: number, y: number, transparent?: number): void {
    const dx = x - part.left;
    const dy = y - part.top;
    const visible = this.begin(moved(intersection(part, boundsOf(bitmap)), dx, dy));
    if (!visible) return;
    const first = (visible.top - dy) * bitmap.width + visible.left - dx;
    if (this.putDirectly(bitmap, first, visible, transparent)) return;
    const { left, top, bottom } = visible;
    const length = widthOf(visible);
    for (let row = top, from = first; row <= bottom; row++, from += bitmap.width) {
      const colours = bitmap.pixels.subarray(from, from + length);
      if (transparent === undefined && this.operation === RasterOperation.Copy) {
        this.surface.writeSpan(left, row, colours);
      } else {
        colours.forEach((colour, index) => colour !== transparent && this.store(left + index, row, colour));
      }
    }
  }

  /** Fills the visible part of a box with computed colours. */
  shade(box: Area, colourAt: (x: number, y: number) => number, transparent?: number): void {
    const visible = intersection(box, this.clip);
    if (isEmpty(visible)) return;
    const { left, top, right, bottom } = visible;
    const bitmap = createBitmap(widthOf(visible), heightOf(visible));
    for (let y = top, at = 0; y <= bottom; y++)
      for (let x = left; x <= right; x++) bitmap.pixels[at++] = colourAt(x, y);
    this.put(bitmap, left, top, transparent);
  }

  /** Scales a bitmap to fill a box, by repeating or dropping pixels. */
  stretch({ width, height, pixels }: Bitmap, box: Area, transparent?: number): void {
    if (pixels.length === 0) return;
    const across = widthOf(box);
    const down = heightOf(box);
    const colourAt = (x: number, y: number): number =>
      pixels[Math.floor(((y - box.top) * height) / down) * width + Math.floor(((x - box.left) * width) / across)];
    this.shade(box, colourAt, transparent);
  }

  /** Draws the set pixels of a mask in one colour and the clear ones in another. Either may be left undrawn. */
  stencil(mask: Bitmap, x: number, y: number, on: number | undefined, off?: number): void {
    const visible = this.begin(areaAt(x, y, mask.width, mask.height));
    if (!visible) return;
    for (let row = visible.top; row <= visible.bottom; row++) {
      for (let column = visible.left; column <= visible.right; column++) {
        const colour = mask.pixels[(row - y) * mask.width + column - x] ? on : off;
        if (colour !== undefined) this.store(column, row, colour);
      }
    }
  }

  /** What is visible of a box that is about to be drawn. */
  private begin(box: Area): Area | undefined {
    const visible = intersection(box, this.clip);
    if (isEmpty(visible)) return undefined;
    this.options.onWork?.(widthOf(visible) * heightOf(visible));
    return visible;
  }

  private store(x: number, y: number, colour: number): void {
    const { surface, operation } = this;
    if (operation === RasterOperation.Copy) surface.set(x, y, colour);
    else surface.set(x, y, combine(operation, surface.get(x, y), colour) & (surface.colours - 1));
  }

  /** The usual case, of plain copying into plain RAM. */
  private putDirectly({ pixels, width }: Bitmap, first: number, box: Area, transparent: number | undefined): boolean {
    const { surface } = this;
    if (!(surface instanceof MemorySurface) || this.operation !== RasterOperation.Copy) return false;
    const length = widthOf(box);
    const rows = heightOf(box);
    const start = surface.openForWriting(box.left, box.top, length, rows);
    if (start === undefined) return false;
    const { ram } = surface.memory;
    if (transparent === undefined && length === width && length === surface.width) {
      ram.set(pixels.subarray(first, first + length * rows), start);
      return true;
    }
    const skipped = transparent ?? -1;
    const source = skipped < 0 && pixels.buffer === ram.buffer ? pixels.byteOffset - ram.byteOffset : undefined;
    for (let row = 0, from = first, to = start; row < rows; row++, from += width, to += surface.width) {
      if (source !== undefined) {
        ram.copyWithin(to, source + from, source + from + length);
      } else if (skipped < 0 && length >= SHORTEST_BULK_ROW) {
        ram.set(pixels.subarray(from, from + length), to);
      } else {
        for (let index = 0; index < length; index++) {
          const colour = pixels[from + index];
          if (colour !== skipped) ram[to + index] = colour;
        }
      }
    }
    return true;
  }
}
