// Windows and OS/2 bitmaps.
import { createBitmap, mapBitmap, upsideDownBitmap, type Bitmap } from "./bitmap.js";
import { PALETTE_COLOURS } from "./palette.js";
import { ByteReader, check, joinBytes, u16, u32 } from "../../base/binary.js";
import { checkSize, packedPixel, wholePalette, type Picture, type TrueColourPicture } from "./picture.js";

const SIGNATURE = "BM";
const FILE_HEADER_SIZE = 14;
const OS2_HEADER_SIZE = 12;
const WINDOWS_HEADER_SIZE = 40;
const PIXELS_PER_METRE = 2835;

const enum Compression {
  None = 0,
  Runs8 = 1,
  Runs4 = 2,
}

/** What follows a count of 0. Any other value is a number of literal pixels. */
const enum Escape {
  EndOfRow = 0,
  End = 1,
  Move = 2,
}

const rowSizeOf = (width: number, bits: number): number => 4 * Math.ceil((width * bits) / 32);

/** Rows come out in the file's order. */
function unpackRuns(reader: ByteReader, width: number, height: number, bits: number): Bitmap {
  const bitmap = createBitmap(width, height);
  let x = 0;
  let y = 0;
  const emit = (count: number, source: Uint8Array): void => {
    for (let index = 0; index < count && x < width; index++) {
      bitmap.pixels[y * width + x++] = packedPixel(source, index % ((source.length * 8) / bits), bits);
    }
  };
  while (y < height) {
    const count = reader.u8();
    const operand = reader.bytes(1);
    const [escape] = operand;
    if (count > 0) emit(count, operand);
    else if (escape === Escape.End) break;
    else if (escape === Escape.EndOfRow) [x, y] = [0, y + 1];
    else if (escape === Escape.Move) [x, y] = [x + reader.u8(), y + reader.u8()];
    else emit(escape, reader.bytes(2 * Math.ceil((escape * bits) / 16)));
  }
  return bitmap;
}

/** Reads a BMP file. Like every decoder here, it throws `FormatError` for a file that it cannot read. */
export function decodeBmp(file: Uint8Array): Picture | TrueColourPicture {
  const reader = new ByteReader(file);
  check(reader.matches(SIGNATURE), "is not a BMP file");
  const pixelStart = reader.skip(8).u32();
  const headerSize = reader.u32();
  const isOs2 = headerSize === OS2_HEADER_SIZE;
  const [width, signedHeight] = isOs2 ? [reader.u16(), reader.u16()] : [reader.i32(), reader.i32()];
  const height = Math.abs(signedHeight);
  const bits = reader.skip(2).u16();
  const compression = headerSize >= WINDOWS_HEADER_SIZE ? reader.u32() : Compression.None;
  const hasRuns = compression === (bits === 8 ? Compression.Runs8 : Compression.Runs4) && [4, 8].includes(bits);
  const isPlain = compression === Compression.None && [1, 2, 4, 8, 24, 32].includes(bits);
  check(hasRuns || isPlain, `is an unknown kind of BMP file, with ${bits} bits a pixel and compression ${compression}`);
  checkSize(width, height);
  const upright = (bitmap: Bitmap): Bitmap => (signedHeight > 0 ? upsideDownBitmap(bitmap) : bitmap);
  const rowSize = rowSizeOf(width, bits);
  const data = reader.seek(pixelStart).bytes(isPlain ? rowSize * height : 0);
  if (bits > 8) {
    const levelAt = (at: number, y: number): number =>
      data[y * rowSize + (Math.floor(at / 3) * bits) / 8 + 2 - (at % 3)];
    return { width, height, rgb: upright(mapBitmap(3 * width, height, levelAt)).pixels };
  }
  const bitmap = hasRuns
    ? unpackRuns(reader, width, height, bits)
    : mapBitmap(width, height, (x, y) => packedPixel(data, (y * rowSize * 8) / bits + x, bits));
  // The palette is whatever lies between the headers and the pixels, blue first.
  const entrySize = isOs2 ? 3 : 4;
  const entries = file.subarray(FILE_HEADER_SIZE + headerSize, pixelStart);
  const levels = Array.from({ length: 3 << bits }, (_, at) => entries[Math.floor(at / 3) * entrySize + 2 - (at % 3)]);
  return { ...upright(bitmap), palette: wholePalette(levels) };
}

/** Writes a BMP file of 8 bits. */
export function encodeBmp({ width, height, pixels, palette }: Picture): Uint8Array {
  checkSize(width, height);
  const entries = mapBitmap(4, PALETTE_COLOURS, (at, entry) => (at < 3 ? palette[3 * entry + 2 - at] : 0)).pixels;
  const rows = mapBitmap(rowSizeOf(width, 8), height, (x, y) => (x < width ? pixels[y * width + x] : 0));
  const pixelStart = FILE_HEADER_SIZE + WINDOWS_HEADER_SIZE + entries.length;
  return joinBytes([
    SIGNATURE,
    u32(pixelStart + rows.pixels.length, 0, pixelStart, WINDOWS_HEADER_SIZE, width, height),
    u16(1, 8),
    u32(Compression.None, rows.pixels.length, PIXELS_PER_METRE, PIXELS_PER_METRE, PALETTE_COLOURS, 0),
    entries,
    upsideDownBitmap(rows).pixels,
  ]);
}
