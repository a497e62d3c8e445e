// The cel of the first Autodesk Animator. Animator Pro's is an FLC file.
import { PALETTE_SIZE, toEightBits, toSixBits } from "./palette.js";
import { ByteReader, check, joinBytes, u16, u32 } from "../../base/binary.js";
import { checkSize, type Picture } from "./picture.js";

const MAGIC = 0x9119;
const HEADER_SIZE = 32;
const DEPTH = 8;
const UNCOMPRESSED = 0;

/** Reads a cel of the first Autodesk Animator. */
export function decodeCel(file: Uint8Array): Picture {
  const reader = new ByteReader(file);
  check(reader.u16() === MAGIC, "is not a cel of the first Autodesk Animator");
  const [width, height] = [reader.u16(), reader.u16()];
  check(reader.skip(4).u8() === DEPTH && reader.u8() === UNCOMPRESSED, "is an unknown kind of cel");
  checkSize(width, height);
  const palette = toEightBits(reader.seek(HEADER_SIZE).bytes(PALETTE_SIZE));
  return { width, height, palette, pixels: reader.bytes(width * height) };
}

/** Writes a cel of the first Autodesk Animator. */
export function encodeCel({ width, height, pixels, palette }: Picture): Uint8Array {
  checkSize(width, height);
  const header = new Uint8Array(HEADER_SIZE);
  header.set([...u16(MAGIC, width, height, 0, 0), DEPTH, UNCOMPRESSED, ...u32(pixels.length)]);
  return joinBytes([header, toSixBits(palette), pixels]);
}
