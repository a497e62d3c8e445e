// A map of tiles in guest memory, which the scrolling libraries of WGT 3.5 and 4 show a part of.
import { areaAt, contains, heightOf, widthOf, type Area, type Canvas, type Point } from "realmode/engines";
import { mapBitmap, type Bitmap } from "realmode/formats";
import { clamp, linearOf, type FarPointer } from "realmode/host-calls";
import type { Wgt } from "../../context.js";

export interface TileGrid {
  /** A tile's number for each place, top row first; or null. */
  readonly map: FarPointer;
  readonly columns: number;
  readonly rows: number;
}

export interface TileWorld extends TileGrid {
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** The block of each tile. */
  readonly tiles: readonly FarPointer[];
}

/** The address of a tile's number, if the map has such a place. */
function addressIn({ map, columns, rows }: TileGrid, column: number, row: number): number | undefined {
  const inside = map !== 0 && contains(areaAt(0, 0, columns, rows), column, row);
  return inside ? linearOf(map) + row * columns + column : undefined;
}

export function setTile({ memory }: Wgt, grid: TileGrid, column: number, row: number, tile: number): void {
  const at = addressIn(grid, column, row);
  if (at !== undefined) memory.write8(at, tile);
}

/** The tile under a pixel of the world. */
export function tileAt({ memory }: Wgt, world: TileWorld, x: number, y: number): number | undefined {
  const at = addressIn(world, Math.floor(x / world.tileWidth), Math.floor(y / world.tileHeight));
  return at === undefined ? undefined : memory.read8(at);
}

/** The nearest place for the corner of a view that keeps it on the map. */
export function viewWithin({ columns, rows, tileWidth, tileHeight }: TileWorld, view: Area): Point {
  const furthest = (size: number, shown: number): number => clamp(size - shown, 0, 0x7fff);
  return {
    x: clamp(view.left, 0, furthest(columns * tileWidth, widthOf(view))),
    y: clamp(view.top, 0, furthest(rows * tileHeight, heightOf(view))),
  };
}

/** An image that is larger than the world's tiles is cut to size. */
function withinTile(image: Bitmap, { tileWidth, tileHeight }: TileWorld): Bitmap {
  if (image.width <= tileWidth && image.height <= tileHeight) return image;
  const [width, height] = [Math.min(image.width, tileWidth), Math.min(image.height, tileHeight)];
  return mapBitmap(width, height, (x, y) => image.pixels[y * image.width + x]);
}

/** Draws a view of the world at the canvas's top left corner. Where a tile is missing, nothing is drawn. */
export function drawTiles(wgt: Wgt, canvas: Canvas, world: TileWorld, view: Area, transparent?: number): void {
  const { map, columns, rows, tileWidth, tileHeight, tiles } = world;
  if (map === 0) return;
  const bitmaps: Bitmap[] = [];
  const endRow = Math.min(rows, (view.bottom + 1) / tileHeight);
  const endColumn = Math.min(columns, (view.right + 1) / tileWidth);
  for (let row = Math.floor(view.top / tileHeight); row < endRow; row++) {
    for (let column = Math.floor(view.left / tileWidth); column < endColumn; column++) {
      const tile = wgt.memory.read8(linearOf(map) + row * columns + column);
      const bitmap = (bitmaps[tile] ??= withinTile(wgt.bitmap(tiles[tile] ?? 0), world));
      if (bitmap.width > 0)
        canvas.put(bitmap, column * tileWidth - view.left, row * tileHeight - view.top, transparent);
    }
  }
}
