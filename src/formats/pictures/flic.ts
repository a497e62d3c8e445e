// Autodesk Animator's FLI and FLC animations.
import type { Bitmap } from "./bitmap.js";
import { PALETTE_COLOURS } from "./palette.js";
import { signed8 } from "../../base/numbers.js";
import { ByteReader, check } from "../../base/binary.js";
import { checkSize } from "./picture.js";

const FLI_MAGIC = 0xaf11;
const FLC_MAGIC = 0xaf12;
const HEADER_SIZE = 128;
const FRAME_MAGIC = 0xf1fa;
const FRAME_HEADER_SIZE = 16;
const CHUNK_HEADER_SIZE = 6;
const FLI_TICKS_PER_SECOND = 70;

const enum Chunk {
  Colours8 = 4,
  WordDelta = 7,
  Colours6 = 11,
  ByteDelta = 12,
  Black = 13,
  ByteRuns = 15,
  Raw = 16,
}

/** The top two bits of a word that opens a line of a word delta. */
const enum LineWord {
  LastPixel = 2,
  SkipLines = 3,
}

/** What the header of an animation says. */
export interface Flic {
  readonly magic: number;
  readonly width: number;
  readonly height: number;
  readonly millisecondsPerFrame: number;
  /** Where each frame starts in the file. The ring frame is left out. */
  readonly frames: number[];
}

/** Told of each run of new colours, as levels of six bits. */
export type PaletteSink = (first: number, levels: Uint8Array) => void;

/** A chunk's type and contents. Some writers count a padding byte at the end of the file that they never wrote. */
function takeChunk(reader: ByteReader): { type: number; body: ByteReader } {
  const [size, type] = [reader.u32() - CHUNK_HEADER_SIZE, reader.u16()];
  check(size >= 0, "has a chunk smaller than its own header");
  return { type, body: new ByteReader(reader.bytes(size === reader.remaining + 1 ? size - 1 : size)) };
}

/** Reads the header of an FLI or FLC file, and finds its frames for `applyFrame`. */
export function decodeFlic(file: Uint8Array): Flic {
  const reader = new ByteReader(file, 4);
  const [magic, count, width, height, depth] = Array.from({ length: 5 }, () => reader.u16());
  check(magic === FLI_MAGIC || magic === FLC_MAGIC, "is not an FLI or FLC animation");
  check(depth === 8 || depth === 0, `has ${depth} bits a pixel, not 8`);
  check(count > 0, "has no frames");
  checkSize(width, height);
  reader.skip(2);
  const millisecondsPerFrame =
    magic === FLI_MAGIC ? Math.round((reader.u16() * 1000) / FLI_TICKS_PER_SECOND) : reader.u32();
  const frames: number[] = [];
  for (reader.seek(HEADER_SIZE); frames.length < count;) {
    const start = reader.position;
    if (takeChunk(reader).type === FRAME_MAGIC) frames.push(start);
  }
  return { magic, width, height, millisecondsPerFrame, frames };
}

function readColours(reader: ByteReader, spareBits: number, setColours: PaletteSink): void {
  for (let packets = reader.u16(), first = 0; packets > 0; packets--) {
    first += reader.u8();
    const count = reader.u8() || PALETTE_COLOURS;
    check(first + count <= PALETTE_COLOURS, "sets a colour beyond 255");
    const levels = Uint8Array.from(reader.bytes(3 * count), (level) => level >> spareBits);
    setColours(first, levels);
    first += count;
  }
}

function rowOf({ width, height, pixels }: Bitmap, y: number): Uint8Array {
  check(y < height, "changes a line below its picture");
  return pixels.subarray(y * width, (y + 1) * width);
}

/** Copies `count` units, or for a negative count repeats one. Gives the next column; an overrun is dropped. */
function readRun(reader: ByteReader, row: Uint8Array, x: number, count: number, unit: number): number {
  const length = Math.abs(count) * unit;
  const source = reader.bytes(count < 0 ? unit : length);
  for (let index = 0; index < length; index++) row[x + index] = source[index % source.length];
  return x + length;
}

function readPackets(reader: ByteReader, row: Uint8Array, packets: number, unit: number): void {
  for (let packet = 0, x = 0; packet < packets; packet++) {
    x += reader.u8();
    x = readRun(reader, row, x, signed8(reader.u8()), unit);
  }
}

function readByteRuns(reader: ByteReader, picture: Bitmap): void {
  for (let y = 0; y < picture.height; y++) {
    const row = rowOf(picture, y);
    // The count of packets is too small for wide pictures, so the width decides.
    reader.skip(1);
    for (let x = 0; x < row.length;) x = readRun(reader, row, x, -signed8(reader.u8()), 1);
  }
}

function readByteDelta(reader: ByteReader, picture: Bitmap): void {
  const [first, lines] = [reader.u16(), reader.u16()];
  for (let y = first; y < first + lines; y++) readPackets(reader, rowOf(picture, y), reader.u8(), 1);
}

function readWordDelta(reader: ByteReader, picture: Bitmap): void {
  for (let lines = reader.u16(), y = 0; lines > 0;) {
    const word = reader.u16();
    if (word >> 14 === LineWord.SkipLines) {
      y += 0x10000 - word;
    } else if (word >> 14 === LineWord.LastPixel) {
      rowOf(picture, y)[picture.width - 1] = word;
    } else {
      readPackets(reader, rowOf(picture, y++), word, 2);
      lines--;
    }
  }
}

/** Turns the picture of the frame before into that of the frame at `start`. */
export function applyFrame(file: Uint8Array, start: number, picture: Bitmap, setColours: PaletteSink): void {
  const frame = takeChunk(new ByteReader(file, start)).body;
  const chunks = frame.u16();
  frame.seek(FRAME_HEADER_SIZE - CHUNK_HEADER_SIZE);
  for (let chunk = 0; chunk < chunks; chunk++) {
    const contents = new ByteReader(frame.file, frame.position + CHUNK_HEADER_SIZE);
    const [size, type] = [frame.u32(), frame.u16()];
    check(size >= CHUNK_HEADER_SIZE, "has a chunk smaller than its own header");
    // Some writers misstate the size of a chunk, so contents are bounded by their frame alone.
    frame.skip(size - CHUNK_HEADER_SIZE);
    if (type === Chunk.Colours6) readColours(contents, 0, setColours);
    else if (type === Chunk.Colours8) readColours(contents, 2, setColours);
    else if (type === Chunk.ByteRuns) readByteRuns(contents, picture);
    else if (type === Chunk.ByteDelta) readByteDelta(contents, picture);
    else if (type === Chunk.WordDelta) readWordDelta(contents, picture);
    else if (type === Chunk.Black) picture.pixels.fill(0);
    else if (type === Chunk.Raw) picture.pixels.set(contents.bytes(picture.pixels.length));
  }
}
