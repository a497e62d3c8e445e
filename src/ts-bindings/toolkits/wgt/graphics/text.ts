import {
  areaAt,
  areaShape,
  beginLine,
  between,
  editedLineShape,
  editLine,
  intersection,
  Key,
  keyCode,
  type Area,
} from "realmode/engines";
import { WGT_FONT_SIGNATURE } from "realmode/formats";
import {
  byte,
  clamp,
  cp437Character,
  format,
  int,
  nothing,
  RealmodeError,
  shape,
  text,
  textBuffer,
  WAIT,
  type FarPointer,
  type Stored,
  type WaitingBody,
} from "realmode/host-calls";
import { procedure, routine, waiting, type Wgt } from "../context.js";
import { bitmapShape } from "../state.js";
import { wgtfont } from "../types.js";
import { CELL_SIZE, drawText, isFont, textHeight, textWidth } from "./fonts.js";
import { POINT } from "./primitives.js";

export const TEXT_GRIDS = { TEXTGRID_OFF: 0, TEXTGRID_ON: 1 } as const;

const MEASURED = [text("printit"), wgtfont("prfont")] as const;
const CURSPEED_PER_SECOND = 10_000;

/** What lay on the page before text or the cursor was drawn there. */
const backdropShape = shape.record({ box: areaShape, bitmap: bitmapShape });
type Backdrop = Stored<typeof backdropShape>;

const flashShape = shape.record({ backdrop: backdropShape, shown: shape.boolean, until: shape.number(0) });

const fieldShape = shape.record({
  line: editedLineShape,
  left: shape.integer(),
  row: shape.integer(),
  backdrop: backdropShape,
  lastKeyTime: shape.number(0),
});

function keep({ page }: Wgt, wanted: Area): Backdrop {
  const box = intersection(wanted, page.clip);
  return { box, bitmap: page.capture(box) };
}

function restore({ page }: Wgt, { box, bitmap }: Backdrop): void {
  page.put(bitmap, box.left, box.top);
}

function toPixels({ state }: Wgt, position: number): number {
  return state.textGrid ? position * CELL_SIZE : position;
}

export function printText(wgt: Wgt, x: number, y: number, font: FarPointer, line: string): void {
  drawText(wgt, wgt.page, { x: toPixels(wgt, x), y: toPixels(wgt, y), font }, line);
}

/** WGT 3.5 has the text before the font, and a compiler passes that without an error. */
function refuseSwapped(wgt: Wgt, font: FarPointer, line: string): void {
  if (font === 0 || isFont(wgt, font) || (line !== "" && !line.startsWith(WGT_FONT_SIGNATURE))) return;
  throw new RealmodeError(
    'wouttextxy got its text before its font, as in WGT 3.5; build this program with "realmode sdk wgt35"',
  );
}

function cursorAt({ state: { cursor } }: Wgt, x: number, y: number): Area {
  return between(x, y + cursor.top, x + CELL_SIZE - 1, y + cursor.bottom);
}

function flashTime({ globals }: Wgt): number {
  return Math.max(1, globals.curspeed) / CURSPEED_PER_SECOND;
}

export const LINE_ENTRY = [...POINT, textBuffer("instring"), text("legal"), int("num")] as const;

export const lineEntry: WaitingBody<Wgt, typeof LINE_ENTRY, void, Stored<typeof fieldShape>> = {
  progress: fieldShape,
  begin(wgt, { x, y, instring, legal, num }) {
    // The manual's example passes memory fresh from `malloc`, which may hold anything.
    const given = instring.value.trimEnd();
    const isValid = given.length <= num && [...given].every((character) => legal.includes(character));
    const { top, bottom } = cursorAt(wgt, 0, 0);
    const [left, row] = [toPixels(wgt, x), toPixels(wgt, y)];
    const right = left + (Math.max(num, 0) + 1) * CELL_SIZE - 1;
    const field = between(left, row + Math.min(top, 0), right, row + Math.max(bottom, CELL_SIZE - 1));
    const line = beginLine(isValid ? given : "", 0, false);
    return { line, left, row, backdrop: keep(wgt, field), lastKeyTime: wgt.session.now };
  },
  *step(wgt, { instring, legal, num }, field) {
    const { page, session } = wgt;
    const { line, left, row } = field;
    const filter = (character: string): string | undefined => (legal.includes(character) ? character : undefined);
    let entered = false;
    for (const key of wgt.keyboard.typed()) {
      entered = keyCode(key) === Key.Enter;
      if (entered) break;
      editLine(line, keyCode(key), { longest: num, filter });
      field.lastKeyTime = session.now;
    }
    restore(wgt, field.backdrop);
    drawText(wgt, page, { x: left, y: row, font: 0 }, line.text);
    if (entered) return void (instring.value = line.text);
    const x = left + clamp(line.cursor, 0, num) * CELL_SIZE;
    const cursor = line.inserting ? areaAt(x, row, CELL_SIZE, CELL_SIZE) : cursorAt(wgt, x, row);
    const flashes = Math.floor((session.now - field.lastKeyTime) / flashTime(wgt));
    if (flashes % 2 === 0) page.fill(cursor, wgt.state.text.colour);
    return WAIT;
  },
};

export const textRoutines = {
  wtextcolor: procedure(
    "Sets the colour of letters.",
    [byte("col")],
    ({ state }, { col }) => (state.text.colour = col),
  ),

  wtextbackground: procedure("Sets the colour behind letters.", [byte("col")], ({ state }, { col }) => {
    state.text.background = col;
  }),

  wtexttransparent: procedure(
    "Draws letters (`TEXTFG`), their background (`TEXTBG`) or both (`TEXTFGBG`).",
    [int("mode")],
    ({ state }, { mode }) => (state.text.mode = mode),
  ),

  wtextgrid: procedure("Counts text positions in cells of 8 by 8, or in pixels.", [int("state")], (wgt, { state }) => {
    wgt.state.textGrid = state !== TEXT_GRIDS.TEXTGRID_OFF;
  }),

  wouttextxy: procedure(
    "Draws text. A null font is the ROM's, of 8 by 8.",
    [...POINT, wgtfont("prfont"), text("string")],
    (wgt, { x, y, prfont, string }) => {
      refuseSwapped(wgt, prfont, string);
      printText(wgt, x, y, prfont, string);
    },
  ),

  wgtprintf: procedure(
    "Draws text formatted as by `printf`.",
    [int("xloc"), int("yloc"), wgtfont("prfont"), format("fmt")],
    (wgt, { xloc, yloc, prfont, fmt }) => printText(wgt, xloc, yloc, prfont, fmt),
  ),

  woutchar: routine(
    "Draws a character, and gives its width.",
    [int("asc"), ...POINT, wgtfont("prfont")],
    int,
    (wgt, { asc, x, y, prfont }) => {
      const character = cp437Character(asc & 0xff);
      printText(wgt, x, y, prfont, character);
      return textWidth(wgt, prfont, character);
    },
  ),

  wgettextwidth: routine("The width of text.", MEASURED, int, (wgt, { printit, prfont }) => {
    return textWidth(wgt, prfont, printit);
  }),

  wgettextheight: routine("The height of the tallest character of text.", MEASURED, int, (wgt, { printit, prfont }) => {
    return textHeight(wgt, prfont, printit);
  }),

  wsetcursor: procedure(
    "Sets the text cursor's first and last rows.",
    [int("y"), int("y2")],
    ({ state }, { y, y2 }) => {
      state.cursor = { top: y, bottom: y2 };
    },
  ),

  wflashcursor: waiting("Shows the cursor at `xc`, `yc` and hides it again. A key cuts that short.", [], nothing, {
    progress: flashShape,
    begin(wgt) {
      const box = cursorAt(wgt, toPixels(wgt, wgt.globals.xc), toPixels(wgt, wgt.globals.yc));
      const backdrop = keep(wgt, box);
      wgt.page.fill(box, wgt.state.text.colour);
      return { backdrop, shown: true, until: wgt.session.now + flashTime(wgt) };
    },
    *step(wgt, _, flash) {
      const { session } = wgt;
      const interrupted = wgt.keyboard.ready;
      if (flash.shown && (interrupted || session.now >= flash.until)) {
        restore(wgt, flash.backdrop);
        flash.shown = false;
        flash.until += flashTime(wgt);
      }
      if (interrupted || session.now >= flash.until) return undefined;
      session.wakeIn(flash.until - session.now);
      return WAIT;
    },
  }),

  wstring: waiting(
    "Edits a line of at most `num` characters from `legal`, until Enter.",
    LINE_ENTRY,
    nothing,
    lineEntry,
  ),
};
