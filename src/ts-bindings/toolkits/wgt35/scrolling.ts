// The scrolling library, SCROLL.H: one window on a map of tiles of 16 by 16.
import {
  area,
  areaAt,
  intersection,
  isEmpty,
  moved,
  saveFile,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  type Area,
  type Canvas,
} from "realmode/engines";
import {
  checkWgtMapSize,
  createBitmap,
  decodeWgtMap,
  encodeWgtMap,
  type Bitmap,
  type MapObject,
} from "realmode/formats";
import {
  array,
  byte,
  bytes,
  char,
  clamp,
  declarations,
  int,
  nothing,
  record,
  text,
  variable,
  word,
  type FarPointer,
  type GuestTask,
} from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../wgt/context.js";
import { POINT } from "../wgt/graphics/primitives.js";
import { drawTiles, setTile, tileAt, viewWithin, type TileWorld } from "../wgt/libraries/scrolling/tile-world.js";
import { block, wgtmap } from "../wgt/types.js";
import { ARRAY_LENGTH } from "./graphics.js";

const TILE_SIZE = 16;
const TILE_TYPES = 201;

export const scrollsprites = record("scrollsprites", { on: char, x: int, y: int, num: word });

const perImage = array(int, ARRAY_LENGTH);

export const scrolling35Variables = {
  blocks: variable("The images of the tiles. A C program defines it.", array(block, ARRAY_LENGTH)),
  wobject: { ...variable("The objects in the world.", array(scrollsprites, ARRAY_LENGTH)), linkedOnUse: true },
  numsprites: variable("The last object that `wshowobjects` draws.", int),
  spritewidth: {
    ...variable("After `winitscroll`: the width of each image in `sprites`.", perImage),
    linkedOnUse: true,
  },
  spriteheight: {
    ...variable("After `winitscroll`: the height of each image in `sprites`.", perImage),
    linkedOnUse: true,
  },
  tiletype: variable("The type of each tile, from the map.", array(char, TILE_TYPES)),
  mapwidth: variable("The map's width in tiles.", int),
  mapheight: variable("The map's height in tiles.", int),
  worldx: variable("The world x of the window's left edge.", int),
  worldy: variable("The world y of the window's top edge.", int),
  windowminx: variable("The window's first column of pixels, which is 0.", int),
  windowminy: variable("The window's first row of pixels, which is 0.", int),
  windowmaxx: variable("The window's last column of pixels.", int),
  windowmaxy: variable("The window's last row of pixels.", int),
  scroll1: variable("The virtual screen at whose top left corner the window is drawn.", block),
  scroll2: variable("Another name for the screen in `scroll1`.", block),
};

type Scroll35 = Wgt<GlobalsOf<typeof scrolling35Variables> & { sprites: FarPointer[] }>;

const { routine, procedure, calling, task } = declarations<Scroll35>();

const map = wgtmap("map");

function worldOf({ globals }: Scroll35, map: FarPointer): TileWorld {
  const { mapwidth: columns, mapheight: rows, blocks: tiles } = globals;
  return { map, columns, rows, tiles, tileWidth: TILE_SIZE, tileHeight: TILE_SIZE };
}

function windowOf({ globals }: Scroll35): Area {
  return area(0, 0, globals.windowmaxx, globals.windowmaxy);
}

function canvasOf(wgt: Scroll35): Canvas | undefined {
  const { scroll1 } = wgt.globals;
  return scroll1 === 0
    ? wgt.session.fail("winitscroll has not been called", undefined)
    : wgt.screen(scroll1).with({ clip: windowOf(wgt) });
}

/** Moves the window as near to a place as the map allows, and draws its tiles. */
function showFrom(wgt: Scroll35, map: FarPointer, left: number, top: number): void {
  const canvas = canvasOf(wgt);
  if (!canvas) return;
  const world = worldOf(wgt, map);
  const { x, y } = viewWithin(world, moved(canvas.clip, left, top));
  Object.assign(wgt.globals, { worldx: x, worldy: y });
  canvas.fill(canvas.clip, 0);
  drawTiles(wgt, canvas, world, moved(canvas.clip, x, y));
}

function imageOf(wgt: Scroll35, { on, num }: MapObject): Bitmap {
  return wgt.bitmap(on ? wgt.globals.sprites[num] : 0);
}

function objectBox(wgt: Scroll35, number: number): Area {
  const object = wgt.globals.wobject[number];
  const { width, height } = imageOf(wgt, object);
  return areaAt(object.x, object.y, width, height);
}

function* closeWindow({ globals, session }: Scroll35): GuestTask {
  yield* session.heap.release(globals.scroll1);
  Object.assign(globals, { scroll1: 0, scroll2: 0 });
}

export const scrolling35Routines = {
  winitscroll: calling(
    "Opens the window, with its size in tiles.",
    [int("columns"), int("rows")],
    nothing,
    function* (wgt, { columns, rows }) {
      const { globals } = wgt;
      yield* closeWindow(wgt);
      globals.scroll1 = globals.scroll2 = yield* wgt.newBlock(createBitmap(SCREEN_WIDTH, SCREEN_HEIGHT));
      if (globals.scroll1 === 0) return wgt.session.fail("there is no memory for the window", undefined);
      const [windowmaxx, windowmaxy] = [
        clamp(columns * TILE_SIZE, 0, SCREEN_WIDTH) - 1,
        clamp(rows * TILE_SIZE, 0, SCREEN_HEIGHT) - 1,
      ];
      Object.assign(globals, { worldx: 0, worldy: 0, windowminx: 0, windowminy: 0, windowmaxx, windowmaxy });
      const images = Array.from(globals.sprites, (image) => wgt.bitmap(image));
      globals.spritewidth = images.map(({ width }) => width);
      globals.spriteheight = images.map(({ height }) => height);
    },
  ),

  wendscroll: calling("Closes the window.", [], nothing, closeWindow),

  wshowwindow: procedure(
    "Puts a tile of the map at the window's top left corner.",
    [int("column"), int("row"), map],
    (wgt, { column, row, map }) => showFrom(wgt, map, column * TILE_SIZE, row * TILE_SIZE),
  ),

  wscrollwindow: procedure(
    "Moves the window by some pixels, as far as the map goes, and draws its tiles.",
    [int("dx"), int("dy"), map],
    (wgt, { dx, dy, map }) => showFrom(wgt, map, wgt.globals.worldx + dx, wgt.globals.worldy + dy),
  ),

  wshowobjects: procedure("Draws those of the objects 0 to `numsprites` that are on.", [], (wgt) => {
    const { wobject, numsprites, worldx, worldy } = wgt.globals;
    const canvas = canvasOf(wgt);
    for (const object of wobject.slice(0, Math.max(numsprites + 1, 0))) {
      canvas?.put(imageOf(wgt, object), object.x - worldx, object.y - worldy, 0);
    }
  }),

  wcopyscroll: procedure("Copies the window to the visual screen.", POINT, (wgt, { x, y }) => {
    if (canvasOf(wgt)) wgt.screen(0).putPart(wgt.screenBitmap(wgt.globals.scroll1), windowOf(wgt), x, y);
  }),

  soverlap: routine(
    "Gives 1 if two objects are on and their rectangles share a pixel.",
    [int("first"), int("second")],
    int,
    (wgt, { first, second }) => Number(!isEmpty(intersection(objectBox(wgt, first), objectBox(wgt, second)))),
  ),

  wgetworldblock: routine(
    "Gives the tile at a pixel of the world, or 0 outside it.",
    [...POINT, map],
    int,
    (wgt, { x, y, map }) => tileAt(wgt, worldOf(wgt, map), x, y) ?? 0,
  ),

  wputworldblock: procedure(
    "Changes the tile at a pixel of the world.",
    [...POINT, int("tile"), map],
    (wgt, { x, y, tile, map }) =>
      setTile(wgt, worldOf(wgt, map), Math.floor(x / TILE_SIZE), Math.floor(y / TILE_SIZE), tile),
  ),

  wloadmap: task(
    "Loads a map, and fills `tiletype` and `wobject`. Gives null on failure.",
    [text("filename")],
    wgtmap,
    function* (wgt, { filename }) {
      const file = yield* wgt.load(filename, decodeWgtMap);
      const loaded = file && (yield* wgt.storeFile(filename, file.tiles));
      if (!loaded) return 0;
      Object.assign(wgt.globals, {
        mapwidth: file.width,
        mapheight: file.height,
        tiletype: file.types,
        wobject: file.objects,
      });
      return loaded;
    },
  ),

  wsavemap: task(
    "Saves a map with `tiletype`, and with `wobject` up to the last object that is on.",
    [text("filename"), bytes(byte).far("map")],
    nothing,
    function* ({ session, globals }, { filename, map }) {
      const { mapwidth: width, mapheight: height, tiletype: types, wobject } = globals;
      yield* saveFile(session, filename, () => {
        checkWgtMapSize(width, height);
        const objects = wobject.slice(0, wobject.findLastIndex(({ on }) => on) + 1);
        return encodeWgtMap({ width, height, tiles: map.read(0, width * height), types, objects }, "3.5");
      });
    },
  ),

  wfreemap: calling("Frees a map.", [map], nothing, (wgt, { map }) => wgt.free(map)),
};
