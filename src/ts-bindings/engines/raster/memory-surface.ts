import type { PixelSurface } from "../../../bios/video/api.js";
import {
  farPointer,
  offsetOf,
  PARAGRAPH_SIZE,
  SEGMENT_SIZE,
  segmentOf,
  type FarPointer,
} from "../../../bus/address.js";
import type { GuestMemory } from "../../types/memory.js";

/** The picture of mode 13h. */
export const SCREEN_WIDTH = 320;
export const SCREEN_HEIGHT = 200;
export const SCREEN_SIZE = SCREEN_WIDTH * SCREEN_HEIGHT;
/** The first pixel of mode 13h. */
export const VIDEO_PAGE = farPointer(0xa000, 0);

/**
 * A byte a pixel behind a far pointer, in RAM or in video memory. Nothing is clipped here: as in the libraries of the
 * time, a pixel's offset is y * width + x and wraps within the segment.
 */
export class MemorySurface implements PixelSurface {
  readonly colours = 256;
  private readonly base: number;
  private readonly origin: number;

  constructor(
    readonly memory: GuestMemory,
    firstPixel: FarPointer = VIDEO_PAGE,
    readonly width = SCREEN_WIDTH,
    readonly height = SCREEN_HEIGHT,
  ) {
    this.base = segmentOf(firstPixel) * PARAGRAPH_SIZE;
    this.origin = offsetOf(firstPixel);
  }

  get(x: number, y: number): number {
    return this.memory.read8(this.base + this.offset(x, y));
  }

  set(x: number, y: number, colour: number): void {
    this.memory.write8(this.base + this.offset(x, y), colour);
  }

  fillSpan(x: number, y: number, length: number, colour: number): void {
    const start = this.unbroken(x, y, length);
    if (start !== undefined) this.memory.fill(start, length, colour);
    else for (let index = 0; index < length; index++) this.set(x + index, y, colour);
  }

  readSpan(x: number, y: number, colours: Uint8Array): void {
    const { memory } = this;
    const { length } = colours;
    const start = this.unbroken(x, y, length);
    if (start !== undefined && memory.isPlainToRead(start, length)) {
      colours.set(memory.ram.subarray(start, start + length));
    } else {
      for (let index = 0; index < length; index++) colours[index] = this.get(x + index, y);
    }
  }

  writeSpan(x: number, y: number, colours: Uint8Array): void {
    const start = this.unbroken(x, y, colours.length);
    if (start !== undefined) this.memory.writeBytes(start, colours);
    else for (let index = 0; index < colours.length; index++) this.set(x + index, y, colours[index]);
  }

  /** Where a rectangle starts in `memory.ram`, if all of it may now be stored straight there. */
  openForWriting(x: number, y: number, width: number, height: number): number | undefined {
    const length = (height - 1) * this.width + width;
    const start = this.unbroken(x, y, length);
    return start !== undefined && this.memory.prepareBulkWrite(start, length) ? start : undefined;
  }

  private offset(x: number, y: number): number {
    return (this.origin + y * this.width + x) & (SEGMENT_SIZE - 1);
  }

  /** The address of a run that does not wrap. */
  private unbroken(x: number, y: number, length: number): number | undefined {
    const offset = this.offset(x, y);
    return offset + length <= SEGMENT_SIZE ? this.base + offset : undefined;
  }
}
