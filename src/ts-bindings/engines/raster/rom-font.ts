import type { VideoServices } from "../../../bios/video/api.js";
import { bitmapFromBits, type Bitmap } from "../../../formats/pictures/bitmap.js";

export const ROM_GLYPH_SIZE = 8;

/** A character of the BIOS's 8 by 8 font, as a mask. */
export function romGlyph({ fonts }: VideoServices, code: number): Bitmap {
  return bitmapFromBits(fonts.rom(ROM_GLYPH_SIZE).subarray(code * ROM_GLYPH_SIZE), ROM_GLYPH_SIZE, ROM_GLYPH_SIZE);
}
