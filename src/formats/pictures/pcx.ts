// ZSoft's PCX.
import { mapBitmap } from "./bitmap.js";
import { PALETTE_SIZE } from "./palette.js";
import { ByteReader, check, joinBytes, u16 } from "../../base/binary.js";
import { checkSize, packedPixel, wholePalette, type Picture, type TrueColourPicture } from "./picture.js";

const SIGNATURE = 10;
const VERSION = 5;
const RUN_LENGTH_ENCODED = 1;
const HEADER_SIZE = 128;
const SMALL_PALETTE_SIZE = 48;
const PALETTE_MARK = 12;
const RUN_FLAG = 0xc0;
const LONGEST_RUN = 0x3f;
const USUAL_DPI = 72;
const COLOUR_PALETTE = 1;
const BLACK_AND_WHITE = [0, 0, 0, 255, 255, 255];

/** Some writers let a run go on into the next row. */
function unpack(reader: ByteReader, size: number): Uint8Array {
  check(size <= reader.remaining * LONGEST_RUN, `is cut off after ${reader.file.length} bytes`);
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size;) {
    const first = reader.u8();
    if (first < RUN_FLAG) bytes[at++] = first;
    else bytes.fill(reader.u8(), at, (at += first - RUN_FLAG));
  }
  return bytes;
}

/** It ends the file, unless the file has been padded since. */
function largePalette(reader: ByteReader): Uint8Array {
  const { file, position } = reader;
  const atEnd = file.length - PALETTE_SIZE - 1;
  const isPadded = file[position] === PALETTE_MARK || atEnd < position;
  check(reader.seek(isPadded ? position : atEnd).u8() === PALETTE_MARK, "has no palette after its pixels");
  return reader.bytes(PALETTE_SIZE).slice();
}

/** `depth` is the file's bits a pixel. */
export function decodePcx(file: Uint8Array): (Picture | TrueColourPicture) & { readonly depth: number } {
  const reader = new ByteReader(file);
  check(reader.u8() === SIGNATURE, "is not a PCX file");
  const encoding = reader.skip(1).u8();
  const bits = reader.u8();
  const [left, top, right, bottom] = [reader.u16(), reader.u16(), reader.u16(), reader.u16()];
  const smallPalette = reader.skip(4).bytes(SMALL_PALETTE_SIZE);
  const planes = reader.skip(1).u8();
  const planeSize = reader.u16();
  const [width, height, depth] = [right - left + 1, bottom - top + 1, bits * planes];
  const known = [1, 2, 4, 8].includes(bits) && planes > 0 && (depth <= 8 || (bits === 8 && planes === 3));
  check(
    known && encoding <= RUN_LENGTH_ENCODED,
    `is an unknown kind of PCX file, with ${planes} planes of ${bits} bits`,
  );
  checkSize(width, height);
  check(planeSize * 8 >= width * bits && planeSize <= width + HEADER_SIZE, "has rows that do not match its width");
  const size = planeSize * planes * height;
  reader.seek(HEADER_SIZE);
  const data = encoding === RUN_LENGTH_ENCODED ? unpack(reader, size) : reader.bytes(size);
  const valueAt = (x: number, y: number, plane: number): number =>
    packedPixel(data, ((y * planes + plane) * planeSize * 8) / bits + x, bits);
  if (depth > 8) {
    const { pixels } = mapBitmap(width * planes, height, (at, y) => valueAt(Math.floor(at / planes), y, at % planes));
    return { width, height, depth, rgb: pixels };
  }
  const bitmap = mapBitmap(width, height, (x, y) => {
    let colour = 0;
    for (let plane = 0; plane < planes; plane++) colour |= valueAt(x, y, plane) << (plane * bits);
    return colour;
  });
  const palette = depth === 8 ? largePalette(reader) : wholePalette(depth === 1 ? BLACK_AND_WHITE : smallPalette);
  return { ...bitmap, depth, palette };
}

/** For the libraries that read nothing else. */
export function decodePcx256(file: Uint8Array): Picture {
  const picture = decodePcx(file);
  check(picture.depth === 8 && "palette" in picture, `has ${2 ** picture.depth} colours, not 256`);
  return picture;
}

function packRow(row: Uint8Array): number[] {
  const packed: number[] = [];
  for (let at = 0, run: number; at < row.length; at += run) {
    for (run = 1; run < LONGEST_RUN && row[at + run] === row[at];) run++;
    if (run > 1 || row[at] >= RUN_FLAG) packed.push(RUN_FLAG + run);
    packed.push(row[at]);
  }
  return packed;
}

/** Writes a PCX file of 256 colours. */
export function encodePcx({ width, height, pixels, palette }: Picture): Uint8Array {
  checkSize(width, height);
  const rowSize = width + (width % 2);
  const header = new Uint8Array(HEADER_SIZE);
  const start = [SIGNATURE, VERSION, RUN_LENGTH_ENCODED, 8, ...u16(0, 0, width - 1, height - 1, USUAL_DPI, USUAL_DPI)];
  header.set(joinBytes([start, palette.subarray(0, SMALL_PALETTE_SIZE), [0, 1], u16(rowSize, COLOUR_PALETTE)]));
  const rows = Array.from({ length: height }, (_, y) => {
    const row = new Uint8Array(rowSize);
    row.set(pixels.subarray(y * width, (y + 1) * width));
    return packRow(row);
  });
  return joinBytes([header, ...rows, [PALETTE_MARK], palette]);
}
