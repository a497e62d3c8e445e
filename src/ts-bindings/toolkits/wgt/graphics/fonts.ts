import type { Canvas } from "realmode/engines";
import {
  bitmapFromBits,
  WGT_FONT_CHARACTERS,
  WGT_FONT_SIGNATURE,
  WGT_FONT_TABLE_FIELD,
  WGT_GLYPH_HEADER_SIZE,
} from "realmode/formats";
import { decodeCp437, encodeCp437, linearOf, type FarPointer } from "realmode/host-calls";
import type { Wgt } from "../context.js";
import { TEXT_MODES } from "../types.js";
import type { TextStyle } from "../variables.js";

/** The width and height of the default font. */
export const CELL_SIZE = 8;
const LARGEST_GLYPH = 320;

interface Glyph {
  readonly width: number;
  readonly height: number;
  /** The address of its rows. */
  readonly rows: number;
}

/** A font in memory is its file. Null is the ROM's. */
function glyphsOf({ memory, session }: Wgt, font: FarPointer, text: string): Glyph[] {
  const start = linearOf(font === 0 ? session.video.fonts.romPointer(CELL_SIZE) : font);
  return Array.from(encodeCp437(text), (code) => {
    if (font === 0) return { width: CELL_SIZE, height: CELL_SIZE, rows: start + code * CELL_SIZE };
    if (code >= WGT_FONT_CHARACTERS) return { width: CELL_SIZE, height: 0, rows: start };
    const at = start + memory.read16(start + memory.read16(start + WGT_FONT_TABLE_FIELD) + 2 * code);
    const [width, height] = [at, at + 2].map((field) => Math.min(memory.read16(field), LARGEST_GLYPH));
    return { width, height, rows: at + WGT_GLYPH_HEADER_SIZE };
  });
}

export function isFont({ memory }: Wgt, font: FarPointer): boolean {
  return decodeCp437(memory.readBytes(linearOf(font), WGT_FONT_SIGNATURE.length)) === WGT_FONT_SIGNATURE;
}

export function textWidth(wgt: Wgt, font: FarPointer, text: string): number {
  return glyphsOf(wgt, font, text).reduce((sum, { width }) => sum + width, 0);
}

export function textHeight(wgt: Wgt, font: FarPointer, text: string): number {
  if (font === 0) return CELL_SIZE;
  return glyphsOf(wgt, font, text).reduce((tallest, { height }) => Math.max(tallest, height), 0);
}

export interface TextPlace {
  readonly x: number;
  readonly y: number;
  readonly font: FarPointer;
}

/** Draws at a position in pixels. */
export function drawText(
  wgt: Wgt,
  canvas: Canvas,
  place: TextPlace,
  text: string,
  style: TextStyle = wgt.state.text,
): void {
  const on = style.mode === TEXT_MODES.TEXTBG ? undefined : style.colour;
  const off = style.mode === TEXT_MODES.TEXTFG ? undefined : style.background;
  let { x } = place;
  for (const { width, height, rows } of glyphsOf(wgt, place.font, text)) {
    if (x > canvas.clip.right) return;
    if (x + width > canvas.clip.left) {
      const bits = wgt.memory.readBytes(rows, Math.ceil(width / 8) * height);
      canvas.stencil(bitmapFromBits(bits, width, height), x, place.y, on, off);
    }
    x += width;
  }
}
