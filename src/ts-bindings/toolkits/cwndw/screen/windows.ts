import {
  area,
  areaAt,
  bytesOfPatch,
  heightOf,
  intersection,
  isEmpty,
  patchOfBytes,
  widthOf,
  type Area,
} from "realmode/engines";
import { byte, bytes, int, text, word } from "realmode/host-calls";
import { Failure, Format, Scheme } from "../constants.js";
import { procedure, type Cwndw } from "../context.js";
import { BORDERS } from "./desk.js";
import { checked } from "./keys.js";
import { refuse, refuseParameter } from "./messages.js";
import { attribute, format } from "../types.js";

const BAD_COORDINATES = -4;

export function openWindow(cw: Cwndw, frame: Area, title: string): number {
  const { desk } = cw;
  if (desk.isFull) return Failure.General;
  if (!desk.canHold(frame)) return refuse(cw, " Invalid Window co-ordinates ", 321, BAD_COORDINATES);
  desk.open(frame, title);
  return desk.depth;
}

export const windowRoutines = {
  mk_wndw: checked(
    "Opens a window between two corners of its border, and gives its number; -1 for too many, -4 for bad corners.",
    [int("ax1"), int("ay1"), int("ax2"), int("ay2"), text("title")],
    int,
    (cw, { ax1, ay1, ax2, ay2, title }) => openWindow(cw, area(ay1 - 1, ax1 - 1, ay2 - 1, ax2 - 1), title),
  ),
  flt_wndw: checked(
    "Opens a window of `h` rows and `w` columns near the cursor. Its results are those of `mk_wndw`.",
    [word("h"), word("w"), text("title")],
    int,
    (cw, { h, w, title }) => openWindow(cw, cw.desk.nearCursor(h || 1, w || 1), title),
  ),
  rm_wndw: checked("Removes the current window and gives its number; -1 for the base window.", [], int, ({ desk }) => {
    const { depth } = desk;
    desk.close();
    return depth || Failure.General;
  }),
  set_wndw: checked(
    "Chooses the title and border of a window yet to be made: 0 double, 1 single, 2 and 3 hatched.",
    [word("wnbr"), format("just"), attribute("atb"), word("style")],
    int,
    (cw, { wnbr, just, atb, style }) => {
      if (wnbr < 1 || wnbr > cw.globals._WINDW || just < 0 || just > Format.center || style >= BORDERS.length) {
        return refuseParameter(cw, "set_wndw", 0, Failure.General);
      }
      cw.state.styles.set(wnbr, { just, atb, style });
      return 0;
    },
  ),
  box_scrn: procedure("Draws the current window's border and title again.", [], ({ desk }) => desk.drawBorder()),
  clr_wndw: procedure("Clears the current window.", [], ({ desk }) => desk.clear()),
  set_crsr: procedure(
    "Moves the cursor in the window. A place outside wraps round.",
    [int("rx"), int("ry")],
    ({ desk }, { rx, ry }) => desk.moveTo(rx, ry),
  ),
  scroll: procedure(
    "Scrolls all but `head` rows up, or down if `incr` is negative.",
    [int("incr"), int("head")],
    ({ desk }, { incr, head }) => {
      const lines = incr || 1;
      if (head >= 0 && Math.abs(lines) + head <= desk.rows) desk.scroll(lines, head);
    },
  ),
  display: procedure(
    "Writes in the window; at the cursor for 0, 0. Long text goes on below its own start.",
    [text("field"), int("rx"), int("ry"), attribute("atb")],
    ({ desk }, { field, rx, ry, atb }) => desk.display(field, rx, ry, atb),
  ),
  dispwndw: checked(
    "Writes on one row of any window. Gives -1 if another window is in the way.",
    [word("wndw"), text("field"), word("rx"), word("ry"), attribute("atb")],
    int,
    (cw, { wndw, field, rx, ry, atb }) => {
      const { desk } = cw;
      const inside = desk.inside(Math.min(wndw, desk.depth));
      if (wndw > desk.depth || rx < 1 || rx > heightOf(inside) || ry < 1 || ry + field.length - 1 > widthOf(inside)) {
        return refuseParameter(cw, "dispwndw", 566, Failure.Parameter);
      }
      const place = areaAt(inside.left + ry - 1, inside.top + rx - 1, field.length, 1);
      if (desk.above(wndw).some((other) => !isEmpty(intersection(other, place)))) {
        return refuse(cw, " Display using dispwndw() is not visible ", 567, Failure.General);
      }
      desk.screen.write(place.left, place.top, field, desk.colour(atb, desk.schemeOf(wndw)));
      return 0;
    },
  ),
  lastline: checked(
    "Writes on the bottom line and gives 1; -1 unless `BOT_LINE` is 0.",
    [text("field"), word("col"), attribute("atb")],
    int,
    (cw, { field, col, atb }) => {
      const { desk } = cw;
      if (cw.globals.BOT_LINE) return Failure.General;
      if (col < 1 || col + field.length - 1 > desk.lastColumn)
        return refuseParameter(cw, "lastline", 619, Failure.Parameter);
      desk.put(desk.lastRow, col, field, desk.colour(atb, Scheme.BottomLine));
      return 1;
    },
  ),
  set_clr: procedure(
    "Sets `CLR_CODE` from one of `COLOR`; 95 is the top line's, 99 the bottom line's.",
    [int("wndw"), attribute("atb")],
    ({ desk, globals }, { wndw, atb }) => {
      globals.CLR_CODE = desk.colour(atb, wndw);
    },
  ),
  scrnline: procedure(
    "Copies a whole row of the screen to a buffer, two bytes a cell; or back, unless `restore` is 0.",
    [bytes(byte)("buffer"), word("row"), int("restore")],
    ({ desk }, { buffer, row, restore }) => {
      const { screen, lastColumn, lastRow } = desk;
      const top = Math.max(row, 1) - 1;
      if (row > lastRow) return;
      if (restore) screen.restore(0, top, patchOfBytes(lastColumn, buffer.read(0, 2 * lastColumn)));
      else buffer.write(0, bytesOfPatch(screen.save(areaAt(0, top, lastColumn, 1))));
    },
  ),
  scrn_map: procedure(
    "Writes anywhere on the screen, in `CLR_CODE`.",
    [text("field"), int("ax"), int("ay")],
    ({ desk, globals }, { field, ax, ay }) => {
      const { lastRow, lastColumn } = desk;
      const cells = lastRow * lastColumn;
      const start = ((((ax - 1) * lastColumn + ay - 1) % cells) + cells) % cells;
      for (let row = Math.floor(start / lastColumn); row < lastRow; row++) {
        const skipped = row * lastColumn - start;
        desk.put(
          row + 1,
          1 + Math.max(0, -skipped),
          field.slice(Math.max(0, skipped), skipped + lastColumn),
          globals.CLR_CODE,
        );
      }
    },
  ),
};
