// WGT's font file, .WFN.
import { bitmapFromBits, type Bitmap } from "../pictures/bitmap.js";
import { ByteReader, check } from "../../base/binary.js";

export const WGT_FONT_SIGNATURE = "WGT Font File  ";
export const WGT_FONT_CHARACTERS = 128;
/** Holds the offset of the table of glyph offsets. */
export const WGT_FONT_TABLE_FIELD = WGT_FONT_SIGNATURE.length;
export const WGT_GLYPH_HEADER_SIZE = 4;

/** Each glyph's pixels are 0 or 1. */
export function decodeWgtFont(file: Uint8Array): Bitmap[] {
  const reader = new ByteReader(file);
  check(reader.matches(WGT_FONT_SIGNATURE), "is not a WGT font");
  const table = reader.u16();
  return Array.from({ length: WGT_FONT_CHARACTERS }, (_, code) => {
    reader.seek(reader.seek(table + 2 * code).u16());
    const [width, height] = [reader.u16(), reader.u16()];
    const size = Math.ceil(width / 8) * height;
    check(size < table, `has an impossible glyph for code ${code}, ${width} by ${height}`);
    return bitmapFromBits(reader.bytes(size), width, height);
  });
}
