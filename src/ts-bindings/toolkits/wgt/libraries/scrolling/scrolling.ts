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
import { MAP_TILE_TYPES, MOST_MAP_OBJECTS, type Bitmap, type MapObject } from "realmode/formats";
import { byte, declarations, int, linearOf, list, nothing, type FarPointer, type GuestTask } from "realmode/host-calls";
import { fetchData } from "../../system/ems.js";
import { block, blocks, COPY_MODES } from "../../types.js";
import { currentwindow, isWindowNumber, scrollsprite, type ScrollWgt, type ScrollWindow } from "./scroll-windows.js";
import { drawTiles, setTile, tileAt, viewWithin, type TileGrid, type TileWorld } from "./tile-world.js";

const { routine, procedure, calling } = declarations<ScrollWgt>();

const images = list(block);
const objects = list(scrollsprite);

/** Where a window is drawn, if it and the window that it is linked to are open. */
function canvasOf({ state, memory, onWork }: ScrollWgt, number: number): Canvas | undefined {
  const base = state.scrollWindows[state.scrollWindows[number]?.base ?? -1];
  if (!base?.buffer) return undefined;
  return new Canvas(new MemorySurface(memory, base.buffer, base.width, base.height), { onWork });
}

function gridOf({ state, globals }: ScrollWgt, number: number): TileGrid {
  return { map: state.maps[number] ?? 0, columns: globals.mapwidth[number], rows: globals.mapheight[number] };
}

/** An open window's world, and the part of it that the window shows. */
function sceneOf(wgt: ScrollWgt, number: number): { window: ScrollWindow; world: TileWorld; view: Area } | undefined {
  const { session, state, globals } = wgt;
  const window = state.scrollWindows[number];
  if (!window) return undefined;
  const { tileWidth, tileHeight, width, height } = window;
  const world = { ...gridOf(wgt, number), tileWidth, tileHeight, tiles: session.recall(blocks, window.tiles) ?? [] };
  return { window, world, view: areaAt(globals.worldx[number], globals.worldy[number], width, height) };
}

/** Moves a window's view, no further than the edges of its map. */
function moveView(wgt: ScrollWgt, number: number, left: number, top: number): void {
  const scene = sceneOf(wgt, number);
  if (!scene) return;
  const { x, y } = viewWithin(scene.world, areaAt(left, top, scene.window.width, scene.window.height));
  wgt.globals.worldx[number] = x;
  wgt.globals.worldy[number] = y;
}

function draw(wgt: ScrollWgt, number: number): void {
  const [scene, canvas] = [sceneOf(wgt, number), canvasOf(wgt, number)];
  if (!scene || !canvas) return;
  const { window, world, view } = scene;
  const isLayer = window.base !== number;
  // Tiles may be missing, and a map may be smaller than its window.
  if (!isLayer) wgt.memory.fill(linearOf(window.buffer), window.width * window.height, 0);
  drawTiles(wgt, canvas, world, view, isLayer ? 0 : undefined);
}

function showFromTile(wgt: ScrollWgt, number: number, column: number, row: number): void {
  const window = wgt.state.scrollWindows[number];
  if (!window) return;
  moveView(wgt, number, column * window.tileWidth, row * window.tileHeight);
  // A layer drawn now would show through when it is drawn again in its turn.
  if (window.base === number) draw(wgt, number);
}

function* closeWindow({ state, session }: ScrollWgt, number: number): GuestTask {
  const window = state.scrollWindows[number];
  if (!window) return;
  state.scrollWindows[number] = null;
  yield* session.heap.release(window.buffer);
}

function imageOf(wgt: ScrollWgt, { num }: MapObject, sprites: FarPointer[]): Bitmap {
  const image = sprites[num];
  return wgt.bitmap(wgt.globals.wemsobjects && image !== 0 ? fetchData(wgt, image) : image);
}

function boxOf(wgt: ScrollWgt, object: MapObject, sprites: FarPointer[]): Area {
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
      while (first < MAP_TILE_TYPES - 1 && tileref[first] === 0) first++;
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
      for (let index = Math.max(start, 0); canvas && index <= Math.min(end, MOST_MAP_OBJECTS - 1); index++) {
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
    (wgt, { currentwindow, posx, posy }) => {
      const scene = sceneOf(wgt, currentwindow);
      return (scene && tileAt(wgt, scene.world, posx, posy)) ?? 0;
    },
  ),

  wgetworldpixel: routine(
    "Gives the colour of the tiles at a pixel of the world, or 0 outside it.",
    [currentwindow, int("x"), int("y")],
    byte,
    (wgt, { currentwindow, x, y }) => {
      const world = sceneOf(wgt, currentwindow)?.world;
      const tile = world && tileAt(wgt, world, x, y);
      if (!world || tile === undefined) return 0;
      const { width, pixels } = wgt.bitmap(world.tiles[tile] ?? 0);
      const column = x % world.tileWidth;
      return column < width ? (pixels[(y % world.tileHeight) * width + column] ?? 0) : 0;
    },
  ),

  wputworldblock: procedure(
    "Changes the tile at a column and row of the map.",
    [currentwindow, int("posx"), int("posy"), int("tilenum")],
    (wgt, { currentwindow, posx, posy, tilenum }) => setTile(wgt, gridOf(wgt, currentwindow), posx, posy, tilenum),
  ),

  is_in_window: routine(
    "Gives 1 if a pixel of the world is in the window, or within `range` pixels of it.",
    [currentwindow, int("x"), int("y"), int("range")],
    int,
    (wgt, { currentwindow, x, y, range }) => {
      const scene = sceneOf(wgt, currentwindow);
      return Number(scene !== undefined && contains(inset(scene.view, -range), x, y));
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
