// Editing one field: text from the left, numbers from the right, and dates and masks over fixed punctuation.
import { editLine, Key } from "realmode/engines";
import { clamp, shape, WAIT, type GuestTask, type Stored, type Wait } from "realmode/host-calls";
import { formatDate, parseDate } from "./calendar.js";
import { Format, Keys } from "../constants.js";
import { characterOf, type Cwndw } from "../context.js";
import { applyMask, fit, isNumeric, isSigned, layOut, maskSlots, maskTakes, trimEnd, type Layout } from "./formats.js";
import { MOST_KEYS_A_STEP, nextKey } from "../screen/keys.js";
import { GLANCE_TICKS, openDialog, showPassing } from "../screen/messages.js";
import { drawInsertMark, functionKeyNames, isEnabled } from "../screen/status-lines.js";
import { objectionTo } from "./strings.js";

/** A field that is being edited, or null for one that was refused. Its text always has the field's width. */
export const entryShape = shape.nullable(
  shape.record({
    just: shape.signedWord,
    len: shape.word,
    dec: shape.word,
    atb: shape.signedWord,
    row: shape.integer(),
    column: shape.integer(),
    text: shape.text,
    initial: shape.text,
    cursor: shape.signedWord,
    inserting: shape.boolean,
    /** Empty unless only some places can be typed in. */
    mask: shape.text,
    /** How much of it shows, and from where. */
    view: shape.word,
    offset: shape.signedWord,
    /** Until the first key, typing replaces a number. */
    fresh: shape.boolean,
    /** A number is full when as many characters as it has places have been typed. */
    typed: shape.integer(),
  }),
);
export type Entry = NonNullable<Stored<typeof entryShape>>;

/** After "edge" the key ends the field, if the program has enabled it. */
type Outcome = "done" | "edge" | "full" | "refused";

const DATE_MASK = "NN/NN/NN";
const NOT_ACTIVE = 310;
const FIRST_GRAPHIC = 128;
const HELP = ` Left, Right, Tab, Shift+Tab, Home and End move about.
 Del and Backspace remove one character,
 and Ctrl+Backspace all of them.
 Ins turns inserting on and off.
 F2 brings back what the field held at first. `;

/** While inserting, digits come in from the right as on a calculator. */
function entersFromRight({ just, inserting }: Entry): boolean {
  return isNumeric(just) && inserting;
}

function firstPlace(entry: Entry): number {
  const { text, mask } = entry;
  return entersFromRight(entry) ? text.length - 1 : (maskSlots(mask)[0] ?? 0);
}

export function beginEntry(
  cw: Cwndw,
  text: string,
  { just, len, dec }: Layout,
  atb: number,
  { mask = "", view = text.length } = {},
): Entry {
  const [row, column] = cw.desk.cursor;
  const place = { row, column, atb, view, offset: 0, mask: just === Format.date ? DATE_MASK : mask };
  const entry = {
    just,
    len,
    dec,
    ...place,
    text,
    initial: text,
    cursor: 0,
    inserting: cw.globals.INS_FLAG !== 0,
    fresh: true,
    typed: 0,
  };
  const { A_TRACK } = cw.globals;
  // A whole number starts blank instead of at zero.
  if (isSigned(just)) entry.text = text.replace(/ 0$/, "  ");
  entry.cursor = A_TRACK < 0 || isNumeric(just) || entry.mask ? firstPlace(entry) : Math.min(A_TRACK, text.length - 1);
  return entry;
}

function draw({ desk }: Cwndw, entry: Entry): void {
  const { text, cursor, view, row, column } = entry;
  if (cursor <= entry.offset || cursor >= entry.offset + view - 1)
    entry.offset = clamp(cursor - (view >> 1) - 1, 0, text.length - view);
  const shown = [...text.slice(entry.offset, entry.offset + view)];
  if (entry.offset > 0) shown[0] = "◄";
  if (entry.offset + view < text.length) shown[view - 1] = "►";
  desk.display(shown.join(""), row, column, entry.atb);
  const room = desk.columns - column + 1;
  desk.moveTo(row + Math.floor((cursor - entry.offset) / room), column + ((cursor - entry.offset) % room));
}

/** Goes to the nearest place in that direction that can be typed in. */
function move(entry: Entry, distance: number): Outcome {
  const places = entry.mask ? maskSlots(entry.mask) : Array.from(entry.text, (_, index) => index);
  const wanted = entry.cursor + distance;
  const target =
    distance > 0
      ? (places.find((place) => place >= wanted) ?? places.at(-1))
      : (places.findLast((place) => place <= wanted) ?? places[0]);
  if (target === undefined || target === entry.cursor) return "edge";
  entry.cursor = target;
  return "done";
}

function typeNumber(entry: Entry, character: string): Outcome {
  const text = entry.fresh ? fit("", entry.text.length) : entry.text;
  const { cursor } = entry;
  entry.text = text.slice(1, cursor + 1) + character + text.slice(cursor + 1);
  return ++entry.typed < text.length ? "done" : "full";
}

function type(cw: Cwndw, entry: Entry, key: number): Outcome {
  const { text, cursor, mask, just } = entry;
  const character = characterOf(key);
  if (isNumeric(just)) {
    const { period, comma } = cw.conventions;
    const allowed = /\d/.test(character) || (just !== Format.code && `+- ${period}${comma}`.includes(character));
    if (!allowed) return "refused";
    if (entry.inserting) return typeNumber(entry, character);
  }
  if (mask && !maskTakes(mask[cursor], character)) return "refused";
  const line = { text, cursor, inserting: entry.inserting && !mask };
  editLine(line, key, { longest: text.length + 1 });
  entry.text = fit(line.text, text.length);
  return move(entry, 1) === "edge" ? "full" : "done";
}

function erase(entry: Entry, key: Key.Backspace | Key.Delete): Outcome {
  const { text, cursor } = entry;
  if (entry.mask) return key === Key.Backspace ? move(entry, -1) : "edge";
  if (key === Key.Delete && entersFromRight(entry)) {
    entry.text = ` ${text.slice(0, cursor)}${text.slice(cursor + 1)}`;
    entry.typed--;
    return "edge";
  }
  const outcome = editLine(entry, key, { longest: text.length });
  entry.text = fit(entry.text, text.length);
  if (outcome !== "refused") entry.typed--;
  return outcome === "refused" || key === Key.Delete ? "edge" : "done";
}

function blank(cw: Cwndw, entry: Entry): string {
  if (entry.just === Format.date) return formatDate([0, 0, 0], cw.conventions);
  return entry.mask ? applyMask("", entry.mask) : fit("", entry.text.length);
}

/** Undefined for a key that does not edit. */
function edit(cw: Cwndw, entry: Entry, key: number): Outcome | undefined {
  const { globals } = cw;
  const { text, cursor } = entry;
  entry.inserting = globals.INS_FLAG !== 0;
  if (key >= Key.Space && key < FIRST_GRAPHIC) return type(cw, entry, key);
  switch (key) {
    case Keys.CRS_LT:
      return move(entry, -1);
    case Keys.CRS_RT:
      return move(entry, 1);
    case Keys.SFT_TAB:
      return move(entry, -globals.TAB_SET);
    case Keys.TAB:
      return move(entry, globals.TAB_SET);
    case Keys.HOME:
      if (!isEnabled(cw, key)) move(entry, (isNumeric(entry.just) ? text.search(/[^ ]|$/) - 1 : 0) - cursor);
      return "edge";
    case Keys.END:
      if (!isEnabled(cw, key)) move(entry, (isNumeric(entry.just) ? text : trimEnd(text)).length - cursor);
      return "edge";
    case Keys.B_SPACE:
      return erase(entry, Key.Backspace);
    case Keys.DEL:
      return erase(entry, Key.Delete);
    case Keys.INS:
      globals.INS_FLAG = Number(!globals.INS_FLAG);
      drawInsertMark(cw);
      return "edge";
    case Keys.UNDO:
    case Keys.CTL_BSPC:
      entry.text = key === Keys.UNDO ? entry.initial : blank(cw, entry);
      entry.cursor = firstPlace(entry);
      entry.typed = 0;
      return "edge";
    default:
      return undefined;
  }
}

export function openFieldHelp(cw: Cwndw): void {
  openDialog(cw, "notice", HELP);
}

/** A program's own `helpscrn` may change the text, and ends the field by giving a positive number. */
function* askForHelp(cw: Cwndw, field: { text: string }): GuestTask<boolean> {
  const { globals, session } = cw;
  const help = globals.field_help;
  if (!help) {
    openFieldHelp(cw);
    return false;
  }
  globals.exchange = field.text;
  const result = yield* help(session.addressOf("exchange"));
  field.text = fit(globals.exchange, field.text.length);
  return result > 0;
}

/** Whether a key ends a field. F1 opens the help, and F3 to F9 say so if they do not. */
export function* endsField(cw: Cwndw, key: number, field: { text: string }): GuestTask<boolean> {
  if (key === Keys.HELP) return yield* askForHelp(cw, field);
  if (key === Keys.ENTER || key === Keys.QUIT || isEnabled(cw, key)) return true;
  if (key >= Keys.SEARCH && key <= Keys.KEY_CH) {
    yield* showPassing(
      cw,
      ` ${functionKeyNames(cw, key).join(" - ")} facility not active. `,
      NOT_ACTIVE + key - Keys.SEARCH,
    );
  }
  return false;
}

function* isAcceptable(cw: Cwndw, entry: Entry): GuestTask<boolean> {
  const { text, mask, just } = entry;
  const objection = objectionTo(cw, text, entry);
  if (objection) openDialog(cw, "notice", ...objection);
  if (objection || just === Format.date) return !objection;
  const missing = maskSlots(mask).find((place) => !maskTakes(mask[place], text[place]));
  if (missing === undefined) return true;
  yield* showPassing(cw, " You have not completed entry on the field. ", 617, 2 * GLANCE_TICKS);
  entry.cursor = missing;
  return false;
}

function finish(cw: Cwndw, entry: Entry, key: number): number {
  const { conventions, globals } = cw;
  if (key === Keys.CTL_ENT) entry.text = entry.initial;
  else if (entry.just === Format.date) entry.text = formatDate(parseDate(entry.text, conventions), conventions);
  else if (!entry.mask) entry.text = layOut(entry.text, entry, conventions);
  cw.desk.display(entry.text.slice(0, entry.view), entry.row, entry.column, globals.ACC_DISP);
  if (globals.A_TRACK >= 0) globals.A_TRACK = entry.cursor;
  globals.INCHAR = key;
  return key === Keys.ENTER ? 0 : key;
}

/** Gives 0 for Enter or the key that ended the field, whose text is then laid out afresh. */
export function* stepEntry(cw: Cwndw, entry: Entry): GuestTask<number | Wait> {
  for (let count = 0; count < MOST_KEYS_A_STEP; count++) {
    if (cw.state.dialogs.length === 0) draw(cw, entry);
    const key = yield* nextKey(cw);
    if (key === undefined) break;
    if (key === Keys.CTL_ENT) return finish(cw, entry, key);
    const outcome = edit(cw, entry, key);
    if (outcome !== "refused") entry.fresh = key === Keys.UNDO;
    draw(cw, entry);
    const isFull = outcome === "full" && cw.globals.FLD_FULL !== 0;
    const ends =
      outcome === undefined ? yield* endsField(cw, key, entry) : isFull || (outcome === "edge" && isEnabled(cw, key));
    if (ends && (yield* isAcceptable(cw, entry))) return finish(cw, entry, isFull ? Keys.ENTER : key);
    if (outcome === "refused") yield* cw.beep();
  }
  return WAIT;
}
