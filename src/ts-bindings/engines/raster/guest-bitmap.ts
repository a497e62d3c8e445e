import { linearOf, type FarPointer } from "../../../bus/address.js";
import type { GuestMemory } from "../../types/memory.js";
import { createBitmap, type Bitmap } from "../../../formats/pictures/bitmap.js";
import { area, type Area } from "../area.js";

const MEGABYTE = 0x10_0000;

/** The whole of a bitmap or a surface. */
export function boundsOf({ width, height }: { readonly width: number; readonly height: number }): Area {
  return area(0, 0, width - 1, height - 1);
}

/**
 * Pixels in guest memory, to be read at once and never written to, since they are not copied where that can be helped.
 * A size that real mode has no room for gives an empty bitmap.
 */
export function guestBitmap(memory: GuestMemory, firstPixel: FarPointer, width: number, height: number): Bitmap {
  const start = linearOf(firstPixel);
  const size = width * height;
  if (width <= 0 || height <= 0 || start + size > MEGABYTE) return createBitmap(0, 0);
  const plain = memory.isPlainToRead(start, size);
  return { width, height, pixels: plain ? memory.ram.subarray(start, start + size) : memory.readBytes(start, size) };
}
