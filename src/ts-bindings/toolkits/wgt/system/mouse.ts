import type { PointerStatus } from "realmode/engines";
import { bytes, int, nothing, WAIT } from "realmode/host-calls";
import { procedure, waiting, type Wgt } from "../context.js";
import { POINT } from "../graphics/primitives.js";

/** The driver's screen is 640 wide. */
const UNITS_PER_PIXEL = 2;
const CURSOR_WORDS = 32;

export function publishMouse({ globals }: Wgt, { x, y, buttons }: PointerStatus): void {
  globals.mx = Math.floor(x / UNITS_PER_PIXEL);
  globals.my = y;
  globals.but = buttons;
}

export function readMouse(wgt: Wgt): void {
  publishMouse(wgt, wgt.pointer.status());
}

export const mouseRoutines = {
  mread: procedure("Sets `mx`, `my` and `but` now.", [], readMouse),

  mon: procedure("Shows the mouse cursor.", [], ({ pointer }) => pointer.show()),

  moff: procedure("Hides the mouse cursor. Each call needs an `mon`.", [], ({ pointer }) => pointer.hide()),

  mouseshape: procedure(
    "Sets the cursor's hot spot and shape: 16 words of screen mask, then 16 of cursor mask.",
    [int("colhot"), int("rowhot"), bytes().far("mousebitmap")],
    ({ pointer }, { colhot, rowhot, mousebitmap }) => {
      const wordAt = (_: unknown, index: number): number =>
        mousebitmap.get(2 * index) | (mousebitmap.get(2 * index + 1) << 8);
      pointer.setGraphicsCursor(colhot, rowhot, Array.from({ length: CURSOR_WORDS }, wordAt));
    },
  ),

  msetbounds: procedure(
    "Keeps the mouse within a box.",
    [int("minx"), int("miny"), int("maxx"), int("maxy")],
    (wgt, { minx, miny, maxx, maxy }) => {
      wgt.pointer.limitX(minx * UNITS_PER_PIXEL, maxx * UNITS_PER_PIXEL);
      wgt.pointer.limitY(miny, maxy);
      readMouse(wgt);
    },
  ),

  msetxy: procedure("Moves the mouse.", POINT, (wgt, { x, y }) => {
    wgt.pointer.moveTo(x * UNITS_PER_PIXEL, y);
    readMouse(wgt);
  }),

  msetspeed: procedure(
    "Sets the mickeys for eight of the driver's units.",
    [int("x_speed"), int("y_speed")],
    ({ pointer }, { x_speed, y_speed }) => pointer.setRatio(x_speed, y_speed),
  ),

  msetthreshhold: procedure(
    "Sets the speed, in mickeys a second, above which movement is doubled.",
    [int("speed")],
    ({ pointer }, { speed }) => pointer.setDoubleSpeed(speed),
  ),

  noclick: waiting("Waits until no button is down.", [], nothing, {
    *step(wgt) {
      readMouse(wgt);
      return wgt.globals.but === 0 ? undefined : WAIT;
    },
  }),
};
