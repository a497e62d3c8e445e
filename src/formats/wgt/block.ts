// WGT's block, in a file or in memory: width, height, pixels.
import type { Bitmap } from "../pictures/bitmap.js";
import { ByteReader, joinBytes, u16 } from "../../base/binary.js";
import { checkSize } from "../pictures/picture.js";

/** A word of width and a word of height. */
export const BLOCK_HEADER_SIZE = 4;

export function readBlock(reader: ByteReader): Bitmap {
  const [width, height] = [reader.u16(), reader.u16()];
  checkSize(width, height);
  return { width, height, pixels: reader.bytes(width * height) };
}

/** Reads a width, a height and the pixels. */
export function decodeBlock(file: Uint8Array): Bitmap {
  return readBlock(new ByteReader(file));
}

/** Writes a width, a height and the pixels. */
export function encodeBlock({ width, height, pixels }: Bitmap): Uint8Array {
  checkSize(width, height);
  return joinBytes([u16(width, height), pixels]);
}
