// `realmode/formats`: the file formats that toolkits read and write, and the pieces to write another with.
export { ByteReader, check, FormatError, joinBytes, u16 } from "../base/binary.js";
export {
  DBF_BLOCK_SIZE,
  decodeDbfFields,
  encodeDbfHeader,
  encodeDbfStamp,
  DBF_END_OF_FIELDS,
  readDbfHeader,
  type DbfField,
} from "./dbase/dbf.js";
export { decodeNdx, encodeNdx, LONGEST_NDX_KEY, NDX_NUMERIC_KEY_SIZE, type NdxIndex } from "./dbase/ndx.js";
export {
  createBitmap,
  bitmapFromBits,
  mapBitmap,
  mirroredBitmap,
  upsideDownBitmap,
  type Bitmap,
} from "./pictures/bitmap.js";
export { decodeBmp, encodeBmp } from "./pictures/bmp.js";
export { decodeCel, encodeCel } from "./pictures/cel.js";
export { applyFrame, decodeFlic, type Flic } from "./pictures/flic.js";
export {
  paletteEntries,
  FULL_LEVEL,
  mixedPalette,
  nearestEntry,
  PALETTE_COLOURS,
  PALETTE_SIZE,
  remapTable,
  rotatedPalette,
  paletteSteppedTowards,
  toEightBits,
  toSixBits,
} from "./pictures/palette.js";
export { decodePcx, decodePcx256, encodePcx } from "./pictures/pcx.js";
export { toIndexed, wholePalette, type Picture } from "./pictures/picture.js";
export { decodeCmf } from "./sounds/cmf.js";
export { decodeVoc, encodeVoc, VocCodec } from "./sounds/voc.js";
export { decodeTuguFont, encodeTuguFont, type Glyphs } from "./tugu-font.js";
export { BLOCK_HEADER_SIZE, decodeBlock, encodeBlock } from "./wgt/block.js";
export {
  decodeWgtFont,
  WGT_FONT_CHARACTERS,
  WGT_FONT_SIGNATURE,
  WGT_FONT_TABLE_FIELD,
  WGT_GLYPH_HEADER_SIZE,
} from "./wgt/font.js";
export { LONGEST_LIBRARY_PASSWORD } from "./wgt/library.js";
export {
  checkWgtMapSize,
  decodeWgtMap,
  encodeWgtMap,
  MOST_MAP_OBJECTS,
  MAP_TILE_TYPES,
  type MapObject,
} from "./wgt/map.js";
export { decodeWgtPak, encodeWgtPak } from "./wgt/pak.js";
export { decodeWgtSprites } from "./wgt/sprites.js";
export {
  LIBRARY_ENTRY_SIZE,
  LIBRARY_HEADER_SIZE,
  libraryMemberName,
  plainLibraryPassword,
  readLibraryEntries,
  readLibraryHeader,
  type LibraryEntry,
} from "./wgt/library.js";
