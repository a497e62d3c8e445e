// Blocks, virtual screens, and the effects that draw them.
import {
  area,
  between,
  heightOf,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  traceLine,
  VIDEO_PAGE,
  widthOf,
  type Canvas,
} from "realmode/engines";
import { mirroredBitmap, remapTable, upsideDownBitmap, type Bitmap } from "realmode/formats";
import { int, linearOf, list, nothing, outputList, type FarPointer } from "realmode/host-calls";
import { readColors } from "../colors.js";
import { calling, firstPixelOf, procedure, routine, task, type Wgt } from "../context.js";
import { block, colors, transparentIn } from "../types.js";
import { boxOf, CORNERS, LINE_ROUNDING, POINT } from "./primitives.js";

export const FLIPS = { VERTICAL: 0, HORIZONTAL: 1 } as const;

const CONVENTIONAL_MEMORY = 640 * 1024;
const DISSOLVE_CELL = 16;
/** The skew that moves each row by one pixel. */
const DEGREES_PER_PIXEL = 45;

function replacePixels(wgt: Wgt, target: FarPointer, pixels: Uint8Array): void {
  wgt.memory.writeBytes(linearOf(firstPixelOf(target)), pixels);
  wgt.onWork(pixels.length);
}

function copyPixel(page: Canvas, { width, height, pixels }: Bitmap, x: number, y: number): void {
  if (x >= 0 && x < width && y >= 0 && y < height) page.plot(x, y, pixels[y * width + x]);
}

export const blockRoutines = {
  wnewblock: calling("Copies a box of the active page into a new block.", CORNERS, block, function* (wgt, corners) {
    const box = boxOf(corners);
    const fits = widthOf(box) * heightOf(box) < CONVENTIONAL_MEMORY && Math.max(widthOf(box), heightOf(box)) <= 0xffff;
    return fits ? yield* wgt.newBlock(wgt.page.capture(box)) : 0;
  }),

  wfreeblock: calling("Frees a block.", [block("blockname")], nothing, (wgt, { blockname }) => wgt.free(blockname)),

  wgetblockwidth: routine("A block's width.", [block("blockname")], int, (wgt, { blockname }) => {
    return wgt.bitmap(blockname).width;
  }),

  wgetblockheight: routine("A block's height.", [block("blockname")], int, (wgt, { blockname }) => {
    return wgt.bitmap(blockname).height;
  }),

  wputblock: procedure(
    "Draws a block. `XRAY` leaves out colour 0.",
    [...POINT, block("blockname"), int("mode")],
    (wgt, { x, y, blockname, mode }) => wgt.page.put(wgt.bitmap(blockname), x, y, transparentIn(mode)),
  ),

  wflipblock: procedure(
    "Turns a block over in memory: `VERTICAL` swaps top and bottom, `HORIZONTAL` left and right.",
    [block("blockname"), int("direction")],
    (wgt, { blockname, direction }) => {
      const flip = direction === FLIPS.VERTICAL ? upsideDownBitmap : mirroredBitmap;
      replacePixels(wgt, blockname, flip(wgt.bitmap(blockname)).pixels);
    },
  ),

  wremap: procedure(
    "Changes a block, or for null the visual page, from one palette to the closest colours of another.",
    [colors("pal1"), block("remapblock"), colors("pal2")],
    (wgt, { pal1, remapblock, pal2 }) => {
      const table = remapTable(readColors(wgt, pal1), readColors(wgt, pal2));
      const { pixels } = remapblock === 0 ? wgt.screenBitmap(0) : wgt.bitmap(remapblock);
      const remapped = pixels.map((colour) => table[colour]);
      replacePixels(wgt, remapblock, remapped);
    },
  ),

  wsetscreen: procedure(
    "Makes a block of 320 by 200, or for null the visual page, the active page.",
    [block("screenname")],
    ({ globals }, { screenname }) => (globals.abuf = firstPixelOf(screenname)),
  ),

  wnormscreen: procedure("Makes the visual page active.", [], ({ globals }) => (globals.abuf = VIDEO_PAGE)),

  wcopyscreen: procedure(
    "Copies a box from one page to another. Null is the visual page.",
    [...CORNERS, block("source"), int("dx"), int("dy"), block("dest")],
    (wgt, { source, dx, dy, dest, ...corners }) => {
      const bitmap = wgt.screenBitmap(source);
      const unchanging = source === dest ? { ...bitmap, pixels: bitmap.pixels.slice() } : bitmap;
      wgt.screen(dest).with({ clip: wgt.clip }).putPart(unchanging, boxOf(corners), dx, dy);
    },
  ),

  wresize: procedure(
    "Draws a block scaled to fill a box.",
    [...CORNERS, block("blockname"), int("mode")],
    (wgt, { blockname, mode, ...corners }) => {
      wgt.page.stretch(wgt.bitmap(blockname), boxOf(corners), transparentIn(mode));
    },
  ),

  wvertres: procedure(
    "Draws a block at its own width, scaled to run from one row to another.",
    [int("x1"), int("y1"), int("y2"), block("blockname")],
    (wgt, { x1, y1, y2, blockname }) => {
      const bitmap = wgt.bitmap(blockname);
      wgt.page.stretch(bitmap, between(x1, y1, x1 + bitmap.width - 1, y2));
    },
  ),

  wskew: procedure(
    "Draws a block sheared about its middle row: at 45 degrees each row is a pixel to the left of the one above.",
    [...POINT, block("skewblock"), int("degrees")],
    (wgt, { x, y, skewblock, degrees }) => {
      const { page } = wgt;
      const bitmap = wgt.bitmap(skewblock);
      for (let row = 0; row < bitmap.height; row++) {
        const shift = Math.floor(((bitmap.height / 2 - row) * degrees) / DEGREES_PER_PIXEL);
        page.putPart(bitmap, area(0, row, bitmap.width - 1, row), x + shift, y + row);
      }
    },
  ),

  wsline: procedure(
    "Stores a line's row for each of its columns from 0 to 319.",
    [...CORNERS, outputList(int)("ptarray")],
    (_, { ptarray, ...line }) => {
      traceLine(line, (x, y) => void (x >= 0 && x < SCREEN_WIDTH && (ptarray[x] = y)), LINE_ROUNDING);
    },
  ),

  wwarp: procedure(
    "Draws a block between two columns, with a top and a bottom row for each column.",
    [int("x1"), int("x2"), list(int)("top"), list(int)("bot"), block("blockname")],
    (wgt, { x1, x2, top, bot, blockname }) => {
      const { page } = wgt;
      const { width, height, pixels } = wgt.bitmap(blockname);
      const scaled = (at: number, from: number, to: number, size: number): number =>
        Math.floor((Math.abs(at - from) * size) / (Math.abs(to - from) + 1));
      const last = Math.min(Math.max(x1, x2), page.clip.right);
      for (let x = Math.max(Math.min(x1, x2), page.clip.left); x <= last && width > 0; x++) {
        const [column, y1, y2] = [scaled(x, x1, x2, width), top[x], bot[x]];
        page.shade(between(x, y1, x, y2), (_, y) => pixels[scaled(y, y1, y2, height) * width + column]);
      }
    },
  ),

  wwipe: procedure(
    "Copies the pixels along a line from another page.",
    [...CORNERS, block("screen")],
    (wgt, { screen, ...line }) => {
      const { page } = wgt;
      const source = wgt.screenBitmap(screen);
      traceLine(line, (x, y) => copyPixel(page, source, x, y), LINE_ROUNDING);
    },
  ),

  wfade: task(
    "Dissolves another page onto the active one. The pattern is a count, then that many x, y in a cell of 16 by 16.",
    [block("sourcescreen"), list(int)("patt"), int("speed")],
    nothing,
    function* (wgt, { sourcescreen, patt, speed }) {
      const count = Math.min(patt[0], 4 * DISSOLVE_CELL ** 2);
      for (let step = 0; step < count; step++) {
        yield* wgt.session.sleep(speed / 1000);
        const { page } = wgt;
        const source = wgt.screenBitmap(sourcescreen);
        const [dx, dy] = [patt[1 + 2 * step], patt[2 + 2 * step]];
        for (let y = 0; y < SCREEN_HEIGHT; y += DISSOLVE_CELL) {
          for (let x = 0; x < SCREEN_WIDTH; x += DISSOLVE_CELL) copyPixel(page, source, x + dx, y + dy);
        }
      }
    },
  ),
};
