import type { Bitmap } from "./bitmap.js";
import { PALETTE_SIZE } from "./palette.js";
import { quantize } from "./quantize.js";
import { check } from "../../base/binary.js";

export interface Picture extends Bitmap {
  /** 768 levels of eight bits, whatever the file has. */
  readonly palette: Uint8Array;
}

export interface TrueColourPicture {
  readonly width: number;
  readonly height: number;
  readonly rgb: Uint8Array;
}

/** More than a real-mode program can hold or show, and little enough to decode at once. */
const MOST_PIXELS = 1 << 21;

export function checkSize(width: number, height: number): void {
  check(width > 0 && height > 0, `has an impossible size, ${width} by ${height}`);
  check(width * height <= MOST_PIXELS && Math.max(width, height) <= 0xffff, `is too large, at ${width} by ${height}`);
}

/** Fills a short palette up with black. */
export function wholePalette(levels: ArrayLike<number>): Uint8Array {
  return Uint8Array.from({ length: PALETTE_SIZE }, (_, at) => levels[at] ?? 0);
}

/** The value of one pixel in a row of 1, 2, 4 or 8 bits each, leftmost highest. */
export function packedPixel(row: Uint8Array, x: number, bits: number): number {
  return (row[(x * bits) >> 3] >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1);
}

export function toIndexed(picture: Picture | TrueColourPicture): Picture {
  return "rgb" in picture ? { width: picture.width, height: picture.height, ...quantize(picture.rgb) } : picture;
}
