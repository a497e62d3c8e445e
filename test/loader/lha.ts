// Makes small LHA archives.
import { crc16 } from "../../src/loader/archives/crc.js";

/** One Huffman block of LHA and ARJ in which every byte stands for itself. */
export function literalBlock(text: string, positionBits: number): Buffer {
  const field = (value: number, width: number) => value.toString(2).padStart(width, "0");
  const tables = field(text.length, 16) + field(0, 5) + field(10, 5) + field(256, 9) + field(0, positionBits * 2);
  const bits = tables + [...Buffer.from(text)].map((byte) => field(byte, 8)).join("");
  return Buffer.from(bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, "0"), 2)));
}

export function lhaEntry(method: string, name: string, text: string, packed: Buffer): Buffer {
  const header = Buffer.from(`..${method}${"\0".repeat(14)}.${name}..`, "latin1");
  header.writeUInt32LE(packed.length, 7);
  header.writeUInt32LE(text.length, 11);
  header[21] = name.length;
  header.writeUInt16LE(crc16(Buffer.from(text)), header.length - 2);
  header.set([header.length - 2, header.subarray(2).reduce((sum, byte) => sum + byte, 0)]);
  return Buffer.concat([header, packed]);
}
