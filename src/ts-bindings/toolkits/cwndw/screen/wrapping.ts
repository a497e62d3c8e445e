// Text of many lines: packing it, cutting it into lines, and letting the operator scroll through it.
import {
  clamp,
  int,
  shape,
  text,
  textBuffer,
  WAIT,
  word,
  type GuestTask,
  type Stored,
  type Wait,
} from "realmode/host-calls";
import { Attribute, Failure, Keys } from "../constants.js";
import { routine, type Cwndw } from "../context.js";
import { fit, LONGEST_TEXT } from "../fields/formats.js";
import { placeShape } from "../state.js";
import { attribute } from "../types.js";
import { checked, interactive, MOST_KEYS_A_STEP, nextKey, settle } from "./keys.js";
import { openDialog, refuse, refuseParameter, showPassing } from "./messages.js";

const LOWEST = 7;
const NARROWEST = 16;
const MOST_LINES = 255;
/** The rows that a page shares with the one before: the two marks and one more. */
const OVERLAP = 3;
const MORE_ABOVE = "« PgUp or ↑ »";
const MORE_BELOW = "« PgDn or ↓ »";
const HELP = ` PgUp, PgDn, ↑ and ↓ move through the text,
 and Esc leaves it.

 Leave it now? `;

const ASKING_KEYS: readonly number[] = [Keys.HELP, Keys.ENTER, Keys.CTL_ENT, Keys.QUIT];
const LINE_END = /[\n\v\f]/;
const IGNORED = /[\b\r]/;

const viewShape = shape.nullable(
  shape.record({
    origin: placeShape,
    /** The first line that shows. */
    top: shape.integer(0, MOST_LINES),
    /** The key that has opened the question whether to leave, or 0. */
    asking: shape.word,
  }),
);
type View = NonNullable<Stored<typeof viewShape>>;
type Box = Readonly<Record<"atb" | "height" | "width", number>>;

function tabSize({ globals }: Cwndw): number {
  return clamp(globals.TAB_SET, 0, LONGEST_TEXT);
}

/** As much of a line as fills `width` columns, and how many characters of the source that took. */
function takeLine(cw: Cwndw, source: string, width: number): { line: string; taken: number } {
  let [line, taken] = ["", 0];
  for (; taken < source.length && line.length < width && !LINE_END.test(source[taken]); taken++) {
    if (!IGNORED.test(source[taken])) line += source[taken] === "\t" ? " ".repeat(tabSize(cw)) : source[taken];
  }
  return { line: fit(line, width), taken };
}

/** A full line breaks after its last blank, unless that would leave more than a third of it empty. */
function linesOf(cw: Cwndw, source: string, width: number): string[] {
  const lines: string[] = [];
  let isContinued = false;
  for (let rest = source; rest !== "" && lines.length < MOST_LINES;) {
    let { taken } = takeLine(cw, rest, width);
    // The original looks one character further on a line that goes on from another.
    const reach = taken + Number(isContinued);
    const afterBlank = rest.slice(0, reach).search(/[^ \t]*$/);
    isContinued = taken < rest.length && !LINE_END.test(rest[taken]);
    if (isContinued && afterBlank > 0 && reach - afterBlank < Math.floor(width / 3)) taken = afterBlank;
    lines.push(takeLine(cw, rest.slice(0, taken), width).line);
    rest = rest.slice(taken + Number(!isContinued));
  }
  return lines;
}

function draw(
  { desk }: Cwndw,
  lines: readonly string[],
  { atb, height, width }: Box,
  view: View,
  marked: boolean,
): void {
  const [row, column] = view.origin;
  const mark = (line: number, words: string): void =>
    desk.display(fit(" ".repeat((width >> 1) - 7) + words, width), row + line, column, Attribute.low);
  for (let line = 0; line < height; line++)
    desk.display(fit(lines[view.top + line] ?? "", width), row + line, column, atb);
  if (marked && view.top > 0) mark(0, MORE_ABOVE);
  if (marked && view.top + height < lines.length) mark(height - 1, MORE_BELOW);
}

/** The new first line; null past either end or for a key that leaves; undefined for a key that means nothing here. */
function scrolled(key: number, top: number, lines: number, height: number): number | null | undefined {
  const last = lines - height;
  switch (key) {
    case Keys.CRS_UP:
      return top > 0 ? top - 1 : null;
    case Keys.CRS_DN:
      return top < last ? top + 1 : null;
    case Keys.PGUP:
      return top === 0 ? null : top < height ? 0 : top - height + OVERLAP;
    case Keys.PGDN:
      return top >= last ? null : top + height <= last ? top + height - OVERLAP : last;
    case Keys.ESC:
      return null;
    default:
      return undefined;
  }
}

function* browse(cw: Cwndw, lines: readonly string[], box: Box, view: View): GuestTask<number | Wait> {
  for (let count = 0; count < MOST_KEYS_A_STEP && (yield* settle(cw)); count++) {
    if (view.asking && cw.state.answer) return (cw.globals.INCHAR = view.asking);
    view.asking = 0;
    draw(cw, lines, box, view, true);
    const key = yield* nextKey(cw);
    if (key === undefined) break;
    const top = scrolled(key, view.top, lines.length, box.height);
    if (top === null) return key;
    view.asking = ASKING_KEYS.includes(key) ? key : 0;
    if (top !== undefined) view.top = top;
    else if (view.asking) openDialog(cw, "question", HELP);
    else yield* showPassing(cw, " Invalid key; Press F1 for HELP ", 0);
  }
  return WAIT;
}

export const wrappingRoutines = {
  compress: routine(
    "Turns each run of `TAB_SET` blanks into a tab, drops those at the end, and gives the new length.",
    [textBuffer("text")],
    int,
    (cw, { text }) => {
      const packed = tabSize(cw) > 0 ? text.value.replaceAll(" ".repeat(tabSize(cw)), "\t") : text.value;
      let end = packed.length;
      while (/[ \t]/.test(packed.charAt(end - 1))) end--;
      text.value = packed.slice(0, end);
      return end;
    },
  ),
  ln_ex: checked(
    "Copies one line, with its tabs as blanks and padded to `len`, and gives how many characters it took.",
    [textBuffer("dest"), text("src"), word("len")],
    int,
    (cw, { dest, src, len }) => {
      if (len < 1 || len > LONGEST_TEXT) return refuseParameter(cw, "ln_ex", 570, Failure.Parameter);
      const { line, taken } = takeLine(cw, src, len);
      dest.value = line;
      return taken;
    },
  ),
  dispwrap: interactive(
    "Shows text in a box, broken between words. Gives 0 at once if it fits; else the operator scrolls it, and it gives the last key.",
    [text("text"), int("rx"), int("ry"), attribute("atb"), word("height"), word("width")],
    int,
    {
      progress: viewShape,
      begin(cw, { rx, ry, height, width }) {
        const { desk } = cw;
        if (rx !== 0 || ry !== 0) desk.moveTo(rx, ry);
        const [row, column] = desk.cursor;
        const fits = row + height - 1 <= desk.rows && column + width - 1 <= desk.columns;
        if (fits && height >= LOWEST && width >= NARROWEST) return { origin: desk.cursor, top: 0, asking: 0 };
        return refuse(cw, " Invalid parameters for dispwrap() ", 571, null);
      },
      *step(cw, box, view) {
        if (!view) return (yield* settle(cw)) ? Failure.Parameter : WAIT;
        const size = {
          atb: box.atb,
          height: clamp(box.height, LOWEST, MOST_LINES),
          width: clamp(box.width, NARROWEST, LONGEST_TEXT),
        };
        const lines = linesOf(cw, box.text, size.width);
        const key = lines.length > size.height ? yield* browse(cw, lines, size, view) : 0;
        if (key !== WAIT) draw(cw, lines, size, view, false);
        return key;
      },
    },
  ),
};
