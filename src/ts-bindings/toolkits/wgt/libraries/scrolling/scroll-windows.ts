// The globals and the state of WGTSCROL.LIB.
import { SCREEN_HEIGHT, SCREEN_WIDTH } from "realmode/engines";
import { array, byte, int, record, shape, variable, word, type Stored } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../../context.js";
import { statePart, type StateOf } from "../../state.js";
import type { EmsGlobals } from "../../system/ems.js";

const SCROLL_WINDOWS = 4;
const perWindow = array(int, SCROLL_WINDOWS);

export const scrollsprite = record("scrollsprite", { on: byte, x: int, y: int, num: word });

export const currentwindow = int("currentwindow");

export const scrollingVariables = {
  wemsobjects: variable("1 if the images of objects are in EMS.", int),
  mapwidth: variable("For each window, its map's width in tiles.", perWindow),
  mapheight: variable("For each window, its map's height in tiles.", perWindow),
  worldx: variable("For each window, the world x of its left edge.", perWindow),
  worldy: variable("For each window, the world y of its top edge.", perWindow),
};

const windowShape = shape.record({
  /** The window that it draws on: its own number, unless it is a parallax layer. */
  base: shape.integer(0, SCROLL_WINDOWS - 1),
  /** In pixels. */
  width: shape.integer(0, SCREEN_WIDTH),
  height: shape.integer(0, SCREEN_HEIGHT),
  tileWidth: shape.integer(1, 0xffff),
  tileHeight: shape.integer(1, 0xffff),
  /** The caller's array of tiles, as `retain` gave it. */
  tiles: shape.integer(),
  /** The picture of a normal window. */
  buffer: shape.farPointer,
});
export type ScrollWindow = Stored<typeof windowShape>;

export const scrollingState = statePart(
  {
    scrollWindows: shape.fixedList(shape.nullable(windowShape), SCROLL_WINDOWS),
    maps: shape.fixedList(shape.farPointer, SCROLL_WINDOWS),
  },
  () => ({
    scrollWindows: new Array<null>(SCROLL_WINDOWS).fill(null),
    maps: new Array<number>(SCROLL_WINDOWS).fill(0),
  }),
);
export type ScrollWgt = Wgt<GlobalsOf<typeof scrollingVariables> & EmsGlobals, StateOf<typeof scrollingState>>;

export function isWindowNumber(number: number): boolean {
  return number >= 0 && number < SCROLL_WINDOWS;
}
