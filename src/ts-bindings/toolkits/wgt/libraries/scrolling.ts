// WGTSCROL.LIB: windows, and the objects in them.
import {
  areaAt,
  Canvas,
  contains,
  guestBitmap,
  inset,
  intersection,
  isEmpty,
  MemorySurface,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  type Area,
} from "realmode/engines";
import { mapBitmap, MOST_OBJECTS, TILE_TYPES, type Bitmap, type MapObject } from "realmode/formats";
import { byte, clamp, int, linearOf, list, nothing, type FarPointer, type GuestTask } from "realmode/host-calls";
import { calling, procedure, routine, type Wgt } from "../context.js";
import { fetchData } from "../system/ems.js";
import { block, blocks, COPY_MODES } from "../types.js";
import type { ScrollWindow } from "./state.js";
import { SCROLL_WINDOWS, scrollsprite } from "./types.js";

export const currentwindow = int("currentwindow");
const images = list(block);
const objects = list(scrollsprite);

export function isWindowNumber(number: number): boolean {
  return number >= 0 && number < SCROLL_WINDOWS;
}

/** Where a window is drawn, if it and the window that it is linked to are open. */
function canvasOf({ state, memory, onWork }: Wgt, number: number): Canvas | undefined {
  const base = state.scrollWindows[state.scrollWindows[number]?.base ?? -1];
  if (!base?.buffer) return undefined;
  return new Canvas(new MemorySurface(memory, base.buffer, base.width, base.height), { onWork });
}

/** The address of a tile's number, if the map has such a place. */
function tileAddress({ state, globals }: Wgt, number: number, column: number, row: number): number | undefined {
  const width = globals.mapwidth[number];
  const inside = state.maps[number] && contains(areaAt(0, 0, width, globals.mapheight[number]), column, row);
  return inside ? linearOf(state.maps[number]) + row * width + column : undefined;
}

function tileAt(wgt: Wgt, number: number, x: number, y: number): number | undefined {
  const window = wgt.state.scrollWindows[number];
  const at = window && tileAddress(wgt, number, Math.floor(x / window.tileWidth), Math.floor(y / window.tileHeight));
  return at ? wgt.memory.read8(at) : undefined;
}

function tilesOf({ session }: Wgt, window: ScrollWindow): FarPointer[] {
  return session.recall(blocks, window.tiles) ?? [];
}

function drawTiles(wgt: Wgt, number: number, window: ScrollWindow, canvas: Canvas): void {
  const { globals, memory } = wgt;
  const { tileWidth, tileHeight } = window;
  const [left, top] = [globals.worldx[number], globals.worldy[number]];
  const [columns, rows] = [globals.mapwidth[number], globals.mapheight[number]];
  const map = linearOf(wgt.state.maps[number]);
  const tiles = tilesOf(wgt, window);
  const bitmaps: Bitmap[] = [];
  const transparent = window.base === number ? undefined : 0;
  // Tiles may be missing, and a map may be smaller than its window.
  if (transparent === undefined) memory.fill(linearOf(window.buffer), window.width * window.height, 0);
  if (map === 0) return;
  const endRow = Math.min(rows, (top + window.height) / tileHeight);
  const endColumn = Math.min(columns, (left + window.width) / tileWidth);
  for (let row = Math.floor(top / tileHeight); row < endRow; row++) {
    for (let column = Math.floor(left / tileWidth); column < endColumn; column++) {
      const tile = memory.read8(map + row * columns + column);
      const bitmap = (bitmaps[tile] ??= withinTile(wgt.bitmap(tiles[tile] ?? 0), window));
      if (bitmap.width > 0) canvas.put(bitmap, column * tileWidth - left, row * tileHeight - top, transparent);
    }
  }
}

/** An image that is larger than the window's tiles is cut to size. */
function withinTile(image: Bitmap, { tileWidth, tileHeight }: ScrollWindow): Bitmap {
  if (image.width <= tileWidth && image.height <= tileHeight) return image;
  const [width, height] = [Math.min(image.width, tileWidth), Math.min(image.height, tileHeight)];
  return mapBitmap(width, height, (x, y) => image.pixels[y * image.width + x]);
}

/** Moves a window's view, no further than the edges of its map. */
function moveView({ state, globals }: Wgt, number: number, x: number, y: number): void {
  const window = state.scrollWindows[number];
  if (!window) return;
  const furthest = (tiles: number, tileSize: number, shown: number): number =>
    clamp(tiles * tileSize - shown, 0, 0x7fff);
  globals.worldx[number] = clamp(x, 0, furthest(globals.mapwidth[number], window.tileWidth, window.width));
  globals.worldy[number] = clamp(y, 0, furthest(globals.mapheight[number], window.tileHeight, window.height));
}

function draw(wgt: Wgt, number: number): void {
  const window = wgt.state.scrollWindows[number];
  const canvas = canvasOf(wgt, number);
  if (window && canvas) drawTiles(wgt, number, window, canvas);
}

function showFromTile(wgt: Wgt, number: number, column: number, row: number): void {
  const window = wgt.state.scrollWindows[number];
  if (!window) return;
  moveView(wgt, number, column * window.tileWidth, row * window.tileHeight);
  // A layer drawn now would show through when it is drawn again in its turn.
  if (window.base === number) draw(wgt, number);
}

function* closeWindow({ state, session }: Wgt, number: number): GuestTask {
  const window = state.scrollWindows[number];
  if (!window) return;
  state.scrollWindows[number] = null;
  yield* session.heap.release(window.buffer);
}

function imageOf(wgt: Wgt, { num }: MapObject, sprites: FarPointer[]): Bitmap {
  const image = sprites[num];
  return wgt.bitmap(wgt.globals.wemsobjects && image !== 0 ? fetchData(wgt, image) : image);
}

function boxOf(wgt: Wgt, object: MapObject, sprites: FarPointer[]): Area {
  const { width, height } = object.on ? imageOf(wgt, object, sprites) : { width: 0, height: 0 };
  return areaAt(object.x, object.y, width, height);
}

export const scrollingRoutines = {
  winitscroll: calling(
    "Opens window 0 to 3, `NORMAL` or as a `PARALLAX` layer over window `link`. Its size is in tiles.",
    [currentwindow, int("mode"), int("link"), int("wwidth"), int("wheight"), blocks("tileref")],
    nothing,
    function* (wgt, { currentwindow: number, mode, link, wwidth, wheight, tileref }) {
      const { session, state } = wgt;
      if (!isWindowNumber(number)) return session.fail(`there is no window ${number}`, undefined);
      yield* closeWindow(wgt, number);
      let first = 0;
      while (first < TILE_TYPES - 1 && tileref[first] === 0) first++;
      const { width: tileWidth, height: tileHeight } = wgt.bitmap(tileref[first]);
      if (tileWidth === 0) return session.fail("the array holds no tile", undefined);
      if (wwidth <= 0 || wheight <= 0) return session.fail(`a window cannot be ${wwidth} by ${wheight}`, undefined);
      const [width, height] = [
        Math.min(wwidth * tileWidth, SCREEN_WIDTH),
        Math.min(wheight * tileHeight, SCREEN_HEIGHT),
      ];
      const isLayer = mode !== COPY_MODES.NORMAL;
      if (isLayer && (link === number || !isWindowNumber(link))) {
        return session.fail(`window ${number} cannot lie over window ${link}`, undefined);
      }
      const buffer = isLayer ? 0 : yield* session.heap.allocateFar(width * height);
      if (!isLayer && buffer === 0) return session.fail("there is no memory for the window", undefined);
      const [base, tiles] = [isLayer ? link : number, session.retain(tileref)];
      state.scrollWindows[number] = { base, width, height, tileWidth, tileHeight, tiles, buffer };
      return moveView(wgt, number, 0, 0);
    },
  ),

  wendscroll: calling("Closes a window and frees its picture.", [currentwindow], nothing, (wgt, { currentwindow }) =>
    closeWindow(wgt, currentwindow),
  ),

  wshowwindow: procedure(
    "Puts a tile of the map at the window's top left corner.",
    [currentwindow, int("posx"), int("posy")],
    (wgt, { currentwindow, posx, posy }) => showFromTile(wgt, currentwindow, posx, posy),
  ),

  wresetmap: procedure("Takes a window back to its map's top left corner.", [currentwindow], (wgt, { currentwindow }) =>
    showFromTile(wgt, currentwindow, 0, 0),
  ),

  wscrollwindow: procedure(
    "Moves a window by some pixels, as far as its map goes, and draws its tiles.",
    [currentwindow, int("wspeedx"), int("wspeedy")],
    (wgt, { currentwindow: number, wspeedx, wspeedy }) => {
      moveView(wgt, number, wgt.globals.worldx[number] + wspeedx, wgt.globals.worldy[number] + wspeedy);
      draw(wgt, number);
    },
  ),

  wshowobjects: procedure(
    "Draws those of the objects `start` to `end` that are on, at their places in a window's world.",
    [currentwindow, int("start"), int("end"), images("sprites"), objects("wobjects")],
    (wgt, { currentwindow: number, start, end, sprites, wobjects }) => {
      const canvas = canvasOf(wgt, number);
      const [left, top] = [wgt.globals.worldx[number], wgt.globals.worldy[number]];
      for (let index = Math.max(start, 0); canvas && index <= Math.min(end, MOST_OBJECTS - 1); index++) {
        const object = wobjects[index];
        if (object.on) canvas.put(imageOf(wgt, object, sprites), object.x - left, object.y - top, 0);
      }
    },
  ),

  wcopyscroll: procedure(
    "Copies a normal window to the visual screen.",
    [currentwindow, int("x1"), int("y1")],
    (wgt, { currentwindow, x1, y1 }) => {
      const window = wgt.state.scrollWindows[currentwindow];
      if (window?.buffer)
        wgt.screen(0).put(guestBitmap(wgt.memory, window.buffer, window.width, window.height), x1, y1);
    },
  ),

  wgetworldblock: routine(
    "Gives the tile at a pixel of the world, or 0 outside it.",
    [currentwindow, int("posx"), int("posy")],
    int,
    (wgt, { currentwindow, posx, posy }) => tileAt(wgt, currentwindow, posx, posy) ?? 0,
  ),

  wgetworldpixel: routine(
    "Gives the colour of the tiles at a pixel of the world, or 0 outside it.",
    [currentwindow, int("x"), int("y")],
    byte,
    (wgt, { currentwindow, x, y }) => {
      const window = wgt.state.scrollWindows[currentwindow];
      const tile = tileAt(wgt, currentwindow, x, y);
      if (!window || tile === undefined) return 0;
      const { width, pixels } = wgt.bitmap(tilesOf(wgt, window)[tile] ?? 0);
      const column = x % window.tileWidth;
      return column < width ? (pixels[(y % window.tileHeight) * width + column] ?? 0) : 0;
    },
  ),

  wputworldblock: procedure(
    "Changes the tile at a column and row of the map.",
    [currentwindow, int("posx"), int("posy"), int("tilenum")],
    (wgt, { currentwindow, posx, posy, tilenum }) => {
      const at = tileAddress(wgt, currentwindow, posx, posy);
      if (at !== undefined) wgt.memory.write8(at, tilenum);
    },
  ),

  is_in_window: routine(
    "Gives 1 if a pixel of the world is in the window, or within `range` pixels of it.",
    [currentwindow, int("x"), int("y"), int("range")],
    int,
    ({ state, globals }, { currentwindow: number, x, y, range }) => {
      const window = state.scrollWindows[number];
      if (!window) return 0;
      const view = areaAt(globals.worldx[number], globals.worldy[number], window.width, window.height);
      return Number(contains(inset(view, -range), x, y));
    },
  ),

  soverlap: routine(
    "Gives 1 if two objects are on and their rectangles share a pixel.",
    [int("s1"), objects("wobjects1"), images("sprites1"), int("s2"), objects("wobjects2"), images("sprites2")],
    int,
    (wgt, { s1, wobjects1, sprites1, s2, wobjects2, sprites2 }) =>
      Number(!isEmpty(intersection(boxOf(wgt, wobjects1[s1], sprites1), boxOf(wgt, wobjects2[s2], sprites2)))),
  ),
};
