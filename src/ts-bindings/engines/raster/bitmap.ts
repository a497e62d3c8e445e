import { linearOf, type FarPointer } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import { area, type Area } from "../area.js";

/** One byte a pixel, top row first, without padding. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
}

const MEGABYTE = 0x10_0000;

export function createBitmap(width: number, height: number): Bitmap {
  return { width, height, pixels: new Uint8Array(width * height) };
}

export function boundsOf({ width, height }: { readonly width: number; readonly height: number }): Area {
  return area(0, 0, width - 1, height - 1);
}

/**
 * Pixels in guest memory, to be read at once and never written to, since they are not copied where that can be helped.
 * A size that real mode has no room for gives an empty bitmap.
 */
export function guestBitmap(memory: Memory, firstPixel: FarPointer, width: number, height: number): Bitmap {
  const start = linearOf(firstPixel);
  const size = width * height;
  if (width <= 0 || height <= 0 || start + size > MEGABYTE) return createBitmap(0, 0);
  const plain = memory.isPlainToRead(start, size);
  return { width, height, pixels: plain ? memory.ram.subarray(start, start + size) : memory.readBytes(start, size) };
}

export function mapBitmap(width: number, height: number, colourAt: (x: number, y: number) => number): Bitmap {
  const bitmap = createBitmap(width, height);
  for (let y = 0, at = 0; y < height; y++) for (let x = 0; x < width; x++) bitmap.pixels[at++] = colourAt(x, y);
  return bitmap;
}

export function mirrored({ width, height, pixels }: Bitmap): Bitmap {
  return mapBitmap(width, height, (x, y) => pixels[y * width + width - 1 - x]);
}

export function upsideDown({ width, height, pixels }: Bitmap): Bitmap {
  return mapBitmap(width, height, (x, y) => pixels[(height - 1 - y) * width + x]);
}

/** Unpacks a glyph or a mask: whole bytes a row, bit 7 leftmost. */
export function fromBits(bits: Uint8Array, width: number, height: number, on = 1, off = 0): Bitmap {
  const rowSize = Math.ceil(width / 8);
  return mapBitmap(width, height, (x, y) => (bits[y * rowSize + (x >> 3)] & (0x80 >> (x & 7)) ? on : off));
}
