// Our own text format for TUGU's fonts. See docs/toolkit-formats.md.
import { decodeCp437, encodeCp437 } from "../base/cp437.js";
import { mapBitmap, type Bitmap } from "./pictures/bitmap.js";
import { check } from "../base/binary.js";

const SIGNATURE = "realmode TUGU font";
const VERSION = 1;
const LARGEST_SIDE = 255;
const LAST_CODE = 255;
/** As code page 437 shows the mark that editors put before UTF-8. */
const BYTE_ORDER_MARK = /^∩╗┐/;

/** By character code. Each pixel is 0 or 1. */
export type Glyphs = ReadonlyMap<number, Bitmap>;

function glyphOf(code: number, rows: readonly string[]): Bitmap {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  check(rows.length > 0, `has no rows for character ${code}`);
  check(Math.max(width, rows.length) <= LARGEST_SIDE, `has a glyph of ${width} by ${rows.length}, which is too large`);
  return mapBitmap(width, rows.length, (x, y) => Number(rows[y][x] === "#"));
}

/** Reads a font in our text format for TUGU. */
export function decodeTuguFont(file: Uint8Array): Glyphs {
  const lines = decodeCp437(file)
    .replace(BYTE_ORDER_MARK, "")
    .split(/\r\n?|\n/);
  check(lines[0].startsWith(SIGNATURE), "is not in realmode's format for TUGU fonts");
  check(Number(lines[0].slice(SIGNATURE.length)) === VERSION, `is not of version ${VERSION} of the font format`);
  const drawings = new Map<number, string[]>();
  let rows: string[] | undefined;
  for (const [index, line] of lines.map((whole) => whole.replace(/;.*/, "").trim()).entries()) {
    if (index === 0 || line === "") continue;
    if (/^end\b/.test(line)) return new Map([...drawings].map(([code, drawing]) => [code, glyphOf(code, drawing)]));
    const code = Number(/^char\s+(\d+)$/.exec(line)?.[1]);
    if (code <= LAST_CODE) {
      drawings.set(code, (rows = []));
    } else {
      check(rows && /^[.#]+$/.test(line), `has neither "char CODE" nor a row of a glyph in line ${index + 1}`);
      rows.push(line);
    }
  }
  check(false, 'is cut off before its "end" line');
}

/** Writes a font in our text format for TUGU. */
export function encodeTuguFont(glyphs: Glyphs): Uint8Array {
  const drawings = [...glyphs].flatMap(([code, { width, height, pixels }]) => [
    `char ${code}`,
    ...Array.from({ length: height }, (_, y) =>
      Array.from(pixels.subarray(y * width, (y + 1) * width), (pixel) => (pixel ? "#" : ".")).join(""),
    ),
  ]);
  return encodeCp437([`${SIGNATURE} ${VERSION}`, ...drawings, "end", ""].join("\r\n"));
}
