// The tile maps of WGT's Map Maker, .WMP. See docs/toolkit-formats.md.
import { ByteReader, check, joinBytes, u16 } from "../../base/binary.js";

const VERSION_2 = 8972;
const VERSION_3 = 8973;
const VERSION_4 = 8974;
export const MAP_TILE_TYPES = 256;
const OLD_TILE_TYPES = 200;
const OBJECT_SIZE = 7;
/** The manual's limit is 320 by 200. Any shape of that area fits a segment as well. */
const MOST_TILES = 64_000;
export const MOST_MAP_OBJECTS = 2001;

/** A sprite on a map: whether it is on, its place in pixels, and the number of its picture. */
export interface MapObject {
  on: number;
  x: number;
  y: number;
  num: number;
}

export interface TileMap {
  readonly width: number;
  readonly height: number;
  /** Top row first. */
  readonly tiles: Uint8Array;
  readonly types: readonly number[];
  readonly objects: readonly MapObject[];
}

/** The bytes in a tile type and in the object count. Accounts of the format differ; we write the first. */
const FIELD_SIZES = [
  [2, 2],
  [1, 2],
  [2, 1],
  [1, 1],
] as const;

/** Throws `FormatError` unless a map can have that many tiles across and down. */
export function checkWgtMapSize(width: number, height: number): void {
  check(width > 0 && height > 0, `has an impossible size, ${width} by ${height} tiles`);
  check(
    width * height <= MOST_TILES && Math.max(width, height) <= 0x7fff,
    `is too large, at ${width} by ${height} tiles`,
  );
}

/** Reads a map of WGT 2, 3.5 or 4. */
export function decodeWgtMap(file: Uint8Array): TileMap {
  const reader = new ByteReader(file);
  const version = reader.u16();
  check(version >= VERSION_2 && version <= VERSION_4, "is not a map of WGT 2, 3.5 or 4");
  const field = (size: number): number => (size === 1 ? reader.u8() : reader.i16());
  const wideSize = version === VERSION_2 ? 1 : 2;
  const [width, height] = [field(wideSize), field(wideSize)];
  checkWgtMapSize(width, height);
  const tiles = reader.bytes(width * height);
  const typeCount = version > VERSION_3 ? MAP_TILE_TYPES : OLD_TILE_TYPES;
  const explainsLength = ([typeSize, countSize]: readonly [number, number]): boolean => {
    const at = reader.position + typeCount * typeSize;
    // A file of ours that has lost its last byte would otherwise fit, with the count's high byte as an object's switch.
    if (typeSize > countSize && !file[at + 1]) return false;
    const count = file[at] + (countSize === 2 ? file[at + 1] << 8 : 0);
    return at + countSize + count * (OBJECT_SIZE - 2 + wideSize) === file.length;
  };
  const [typeSize, countSize] = FIELD_SIZES.find(explainsLength) ?? (version > VERSION_3 ? [2, 2] : [1, 1]);
  const types = Array.from({ length: MAP_TILE_TYPES }, (_, tile) => (tile < typeCount ? field(typeSize) : 0));
  const length = field(countSize) & 0xffff;
  check(length <= MOST_MAP_OBJECTS, `has too many objects, ${length}`);
  const readObject = (): MapObject => ({ on: reader.u8(), x: reader.i16(), y: reader.i16(), num: field(wideSize) });
  return { width, height, tiles, types, objects: Array.from({ length }, readObject) };
}

/** Writes version 4, or version 3.5 with its 200 types of one byte. */
export function encodeWgtMap(
  { width, height, tiles, types, objects }: TileMap,
  version: "4" | "3.5" = "4",
): Uint8Array {
  const [magic, typeBytes] = version === "4" ? [VERSION_4, u16(...types)] : [VERSION_3, types.slice(0, OLD_TILE_TYPES)];
  const records = objects.map(({ on, x, y, num }) => [on, ...u16(x, y, num)]);
  return joinBytes([u16(magic, width, height), tiles, typeBytes, u16(objects.length), ...records]);
}
