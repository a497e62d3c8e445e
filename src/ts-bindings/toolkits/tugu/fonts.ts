// A loaded font is a table of 256 offsets, 0 for a missing glyph, and then each glyph as an image of zeros and ones.
import { areaAt, loadFile, romGlyph, saveFile } from "realmode/engines";
import {
  check,
  decodeTuguFont,
  encodeBlock,
  encodeTuguFont,
  joinBytes,
  u16,
  type Bitmap,
  type Glyphs,
} from "realmode/formats";
import {
  advance,
  byte,
  encodeCp437,
  int,
  linearOf,
  nothing,
  ref,
  SEGMENT_SIZE,
  text,
  type FarPointer,
} from "realmode/host-calls";
import { block, procedure, task, type Tugu } from "./context.js";
import { imageAt } from "./image.js";

const CODES = Array.from({ length: 256 }, (_, code) => code);
const SPACE = 0x20;

function pack(glyphs: Glyphs): Uint8Array {
  const images = CODES.map((code) => glyphs.get(code)).map((glyph) => (glyph ? encodeBlock(glyph) : []));
  let end = 2 * CODES.length;
  const offsets = images.map(({ length }) => length && (end += length) - length);
  check(end < SEGMENT_SIZE, `is too large, as its glyphs need ${end} bytes`);
  return joinBytes([u16(...offsets), ...images]);
}

function glyphOf(tugu: Tugu, font: FarPointer, code: number): Bitmap | undefined {
  const { memory, video } = tugu.session;
  if (font === 0) return romGlyph(video, code);
  const offset = memory.read16(linearOf(font) + 2 * code);
  return offset === 0 ? undefined : imageAt(tugu, advance(font, offset));
}

function glyphsOf(tugu: Tugu, font: FarPointer): Glyphs {
  const entries = CODES.map((code) => [code, glyphOf(tugu, font, code)] as const);
  return new Map(entries.flatMap(([code, glyph]) => (glyph?.width ? [[code, glyph]] : [])));
}

function blankWidth(tugu: Tugu, font: FarPointer): number {
  const widths = (): number[] => [...glyphsOf(tugu, font).values()].map(({ width }) => width);
  return glyphOf(tugu, font, SPACE)?.width ?? Math.max(0, ...widths());
}

export const fontRoutines = {
  LoadFont: task(
    "Loads a font, or gives nil.",
    [ref(block)("font"), text("fontname")],
    nothing,
    function* (tugu, { font, fontname }) {
      const packed = yield* loadFile(tugu.session, fontname, (file) => pack(decodeTuguFont(file)));
      font.value = packed ? yield* tugu.store(packed, "a font") : 0;
    },
  ),
  SaveFont: task(
    "Writes a font file, to be edited. Not in the original.",
    [block("font"), text("fontname")],
    nothing,
    function* (tugu, { font, fontname }) {
      yield* saveFile(tugu.session, fontname, () => encodeTuguFont(glyphsOf(tugu, font)));
    },
  ),
  Textxy: procedure(
    "Draws text from its top left corner, `size` times as large as the font.",
    [block("font"), text("text2"), int("x"), int("y"), byte("size")],
    (tugu, { font, text2, x, y, size }) => {
      const { page, colour } = tugu;
      const unlit = colour ^ 1;
      let blank: number | undefined;
      let left = x;
      for (const code of encodeCp437(text2.slice(0, 0xff))) {
        const glyph = glyphOf(tugu, font, code);
        if (glyph) {
          const inked = { ...glyph, pixels: glyph.pixels.map((pixel) => (pixel ? colour : unlit)) };
          page.stretch(inked, areaAt(left, y, glyph.width * size, glyph.height * size), unlit);
        }
        left += size * (glyph?.width ?? (blank ??= blankWidth(tugu, font)));
      }
    },
  ),
};
