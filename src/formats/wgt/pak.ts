// A packed picture for WGT. The original's encoding is unpublished, so this one is ours: see docs/toolkit-formats.md.
import { createBitmap, type Bitmap } from "../pictures/bitmap.js";
import { ByteReader, check, joinBytes, u16 } from "../../base/binary.js";
import { checkSize } from "../pictures/picture.js";

const SIGNATURE = "realmode PAK\x1a";
const VERSION = 1;
const RUN_FLAG = 0x80;
const LONGEST_PACKET = 128;

/** Reads a packed picture in our format. */
export function decodeWgtPak(file: Uint8Array): Bitmap {
  const reader = new ByteReader(file);
  check(reader.matches(SIGNATURE), "is not a PAK file saved on realmode; the original's encoding is unpublished");
  const version = reader.u16();
  check(version === VERSION, `is a PAK file of version ${version}, which needs a newer realmode`);
  const [width, height] = [reader.u16(), reader.u16()];
  checkSize(width, height);
  const bitmap = createBitmap(width, height);
  const { pixels } = bitmap;
  for (let at = 0; at < pixels.length;) {
    const control = reader.u8();
    const count = (control & ~RUN_FLAG) + 1;
    check(at + count <= pixels.length, "has more pixels than its size allows");
    if (control & RUN_FLAG) pixels.fill(reader.u8(), at, at + count);
    else pixels.set(reader.bytes(count), at);
    at += count;
  }
  return bitmap;
}

/** Writes a packed picture in our format. */
export function encodeWgtPak({ width, height, pixels }: Bitmap): Uint8Array {
  checkSize(width, height);
  const packed: number[] = [];
  const startsRun = (at: number): boolean => pixels[at] === pixels[at + 1] && pixels[at] === pixels[at + 2];
  for (let at = 0; at < pixels.length;) {
    const isRun = startsRun(at);
    const limit = Math.min(pixels.length, at + LONGEST_PACKET);
    let end = at + 1;
    while (end < limit && (isRun ? pixels[end] === pixels[at] : !startsRun(end))) end++;
    packed.push((isRun ? RUN_FLAG : 0) + end - at - 1, ...pixels.subarray(at, isRun ? at + 1 : end));
    at = end;
  }
  return joinBytes([SIGNATURE, u16(VERSION, width, height), packed]);
}
