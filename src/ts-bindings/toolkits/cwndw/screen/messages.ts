// Message windows. Those that wait are only opened here; keys.ts answers them.
import type { GuestTask } from "realmode/host-calls";
import { Attribute } from "../constants.js";
import { characterOf, type Cwndw } from "../context.js";
import { centred, trim } from "../fields/formats.js";
import type { Dialog } from "../state.js";
import { MOST_WINDOWS } from "../types.js";

const LONGEST_LINE = 60;
const MOST_LINES = 5;
const PRESS_ESCAPE = "« Press ESC key to continue »";
const NARROWEST = { notice: PRESS_ESCAPE.length, question: 16, quit: 16, passing: 24 };
/** How long the toolkit's own passing messages stay. */
export const GLANCE_TICKS = 9;

function linesOf(text: string): string[] {
  const pieces = new RegExp(`[^]{1,${LONGEST_LINE}}`, "g");
  return text
    .split("\n")
    .flatMap((line) => line.match(pieces) ?? [""])
    .slice(0, MOST_LINES);
}

/** A message may go beyond `_WINDW`, so that it is never lost. False if the screen cannot hold it. */
function openMessage({ desk, globals }: Cwndw, kind: Dialog | "passing", text: string, code: number): boolean {
  const lines = linesOf(text);
  const width = Math.max(NARROWEST[kind], ...lines.map(({ length }) => length));
  const rows = lines.length + Number(code !== 0) + Number(kind !== "passing");
  const frame = desk.nearCursor(rows, width);
  if (desk.depth + 1 >= MOST_WINDOWS || !desk.canHold(frame)) return false;
  desk.open(frame, "");
  lines.forEach((line, index) => desk.display(line, index + 1, 1, Attribute.high));
  if (code !== 0) desk.display(centred(`The error code is ${code}`, width), lines.length + 1, 1, Attribute.reverse);
  const column = Math.max(1, Math.floor((width - NARROWEST[kind]) / 2));
  if (kind === "notice") {
    desk.display(PRESS_ESCAPE, rows, column, Attribute.low);
    if (width === PRESS_ESCAPE.length) desk.moveTo(rows, 0);
  } else if (kind !== "passing") {
    desk.display(
      ` Enter ${characterOf(globals.BOOL_YES)} or ${characterOf(globals.BOOL_NO)} `,
      rows,
      column,
      Attribute.alt_reverse,
    );
  }
  return true;
}

export function openDialog(cw: Cwndw, kind: Dialog, text: string, code = 0): void {
  cw.state.answer = false;
  if (openMessage(cw, kind, text, code)) cw.state.dialogs.push(kind);
}

export function* showPassing(cw: Cwndw, text: string, code: number, ticks = GLANCE_TICKS): GuestTask {
  if (!openMessage(cw, "passing", text, code)) return;
  yield* cw.sleep(ticks);
  cw.desk.close();
}

/** Tells the operator of a guest why a routine gives an error. A script gets only the result. */
export function refuse<Result>(cw: Cwndw, text: string, code: number, result: Result): Result {
  if (cw.session.scripted) return result;
  if (cw.globals.ERRORMSG) openDialog(cw, "notice", text, code);
  return cw.session.fail(trim(text), result);
}

export function refuseParameter<Result>(cw: Cwndw, name: string, code: number, result: Result): Result {
  return refuse(cw, ` Parameter error in ${name}() `, code, result);
}
