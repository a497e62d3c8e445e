import type { GuestTask } from "realmode/host-calls";
import { Attribute } from "../constants.js";
import type { Cwndw } from "../context.js";
import { closeAll } from "../files/file-table.js";
import { drawBottomLine, drawInsertMark, type Piece } from "./status-lines.js";

const FAILURE_TICKS = 36;
const PARKED_COLUMN = 40;

/** Returns only to a script. */
export function* endProgram(cw: Cwndw, status: number): GuestTask {
  const { desk, globals, session } = cw;
  yield* closeAll(cw);
  if (globals.GOODBYEMSG) {
    const failure = `FATAL ERROR - Record this code - #${String(status).padStart(4, "0")} `;
    const piece: Piece = status === 0 ? [" Normal end to this program.", Attribute.high] : [failure, Attribute.blink];
    drawBottomLine(cw, [piece]);
    drawInsertMark(cw);
  }
  desk.screen.moveCursor(PARKED_COLUMN, desk.lastRow - 1);
  if (globals.GOODBYEMSG && status !== 0) yield* cw.sleep(FAILURE_TICKS);
  if (session.scripted) return;
  const exit = globals.program_exit;
  if (exit) yield* exit(status);
  yield* session.dos.call({ ah: 0x4c, al: status & 0xff });
}
