// WGT's sprite file, .SPR.
import type { Bitmap } from "../pictures/bitmap.js";
import { PALETTE_SIZE } from "../pictures/palette.js";
import { ByteReader, check, joinBytes, u16 } from "../../base/binary.js";
import { encodeBlock, readBlock } from "./block.js";

const SIGNATURE = " Sprite File ";
const FIRST_VERSION_WITH_SLOT_0 = 4;
const NEWEST_VERSION = 5;

export interface SpriteFile {
  /** Of six bits. */
  readonly palette: Uint8Array;
  /** By slot. */
  readonly sprites: readonly (Bitmap | undefined)[];
}

/** Reads the palette and the sprites of a .SPR file. */
export function decodeWgtSprites(file: Uint8Array): SpriteFile {
  const reader = new ByteReader(file);
  const version = reader.u16();
  check(reader.matches(SIGNATURE), "is not a WGT sprite file");
  check(version <= NEWEST_VERSION, `is a sprite file of the unknown version ${version}`);
  const palette = reader.bytes(PALETTE_SIZE);
  const sprites = Array.from({ length: reader.u16() + 1 }, (_, slot) => {
    const flag = slot === 0 && version < FIRST_VERSION_WITH_SLOT_0 ? 0 : reader.u16();
    check(flag <= 1, `has an unknown kind of sprite in slot ${slot}`);
    return flag === 1 ? readBlock(reader) : undefined;
  });
  return { palette, sprites };
}

export function encodeWgtSprites({ palette, sprites }: SpriteFile): Uint8Array {
  const slots = Array.from({ length: Math.max(1, sprites.length) }, (_, slot) => sprites[slot]);
  const records = slots.flatMap((sprite) => (sprite ? [u16(1), encodeBlock(sprite)] : [u16(0)]));
  return joinBytes([u16(FIRST_VERSION_WITH_SLOT_0), SIGNATURE, palette, u16(slots.length - 1), ...records]);
}
