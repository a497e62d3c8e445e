import type { Point } from "realmode/engines";
import { address, char, guestBytes, int, nothing, ref } from "realmode/host-calls";
import { calling, procedure, routine, type Pcw } from "./context.js";

const output = ref(int);

/** Text positions count from 1. In a graphics mode they are the driver's own. */
function toDriver({ screen, mouse }: Pcw, row: number, column: number): Point {
  return screen.bios.mode.model === "text" ? mouse.fromCell({ x: column - 1, y: row - 1 }) : { x: column, y: row };
}

function setShown({ state, mouse }: Pcw, shown: boolean): void {
  if (shown === state.mouseShown) return;
  state.mouseShown = shown;
  if (shown) mouse.show();
  else mouse.hide();
}

/** A press that the program has asked about is no key as well. */
function reported({ state }: Pcw, count: number): number {
  if (count > 0) state.mouseKey = 0;
  return count;
}

export const mouseRoutines = {
  init_mouse: routine(
    "Resets the mouse and switches `mpresent` on; a second call switches it off.",
    [],
    int,
    ({ mouse, state, session }) => {
      const present = mouse.reset() > 0;
      Object.assign(state, { mouseShown: false, mouseKey: 0 });
      session.globals.mpresent = Number(present && !session.globals.mpresent);
      return Number(present);
    },
  ),
  get_mpressed: routine(
    "Counts presses of `LEFTM` or `RITEM` since the last call.",
    [int("button")],
    int,
    (pcw, { button }) => reported(pcw, pcw.mouse.presses(button).count),
  ),
  get_mreleased: routine(
    "Counts releases of `LEFTM` or `RITEM` since the last call.",
    [int("button")],
    int,
    (pcw, { button }) => reported(pcw, pcw.mouse.releases(button).count),
  ),
  show_mouse: procedure("Shows the pointer. Calls do not nest.", [], (pcw) => setShown(pcw, true)),
  hide_mouse: procedure("Hides the pointer.", [], (pcw) => setShown(pcw, false)),
  get_mpos: procedure(
    "Reads the position and the buttons.",
    [output("row"), output("col"), output("button_status")],
    (pcw, { row, col, button_status }) => {
      const status = pcw.mouse.status();
      const { x, y } = pcw.mouse.toCell(status);
      [row.value, col.value] = pcw.screen.bios.mode.model === "text" ? [y + 1, x + 1] : [status.y, status.x];
      button_status.value = reported(pcw, status.buttons);
    },
  ),
  set_mpos: procedure("Moves the pointer.", [int("row"), int("col")], (pcw, { row, col }) => {
    const { x, y } = toDriver(pcw, row, col);
    pcw.mouse.moveTo(x, y);
  }),
  mframe: procedure(
    "Keeps the pointer in a rectangle.",
    [int("ur"), int("uc"), int("lr"), int("lc")],
    (pcw, { ur, uc, lr, lc }) => {
      const [first, last] = [toDriver(pcw, ur, uc), toDriver(pcw, lr, lc)];
      pcw.mouse.limitX(first.x, last.x);
      pcw.mouse.limitY(first.y, last.y);
    },
  ),
  set_mtype: procedure(
    "Chooses a pointer made of two masks (type 0), or the hardware cursor and its lines (type 1).",
    [int("ctype"), int("arg1"), int("arg2")],
    ({ mouse }, { ctype, arg1, arg2 }) => mouse.setTextCursor(ctype, arg1, arg2),
  ),
  save_mouse_state: calling(
    "Saves the driver's state on the heap.",
    [],
    address(char),
    function* ({ mouse, state, session }) {
      const saved = [...mouse.saveState(), Number(state.mouseShown)];
      const block = yield* session.heap.allocate(saved.length);
      if (block !== 0) guestBytes(session.memory, block).write(0, saved);
      return block;
    },
  ),
  restore_mouse_state: calling(
    "Puts back what `save_mouse_state` saved, and frees its memory.",
    [address(char)("buffer")],
    nothing,
    function* ({ mouse, state, session }, { buffer }) {
      const size = session.heap.sizeOf(buffer);
      if (size === undefined) return;
      const saved = guestBytes(session.memory, buffer).read(0, size);
      mouse.restoreState(saved.subarray(0, -1));
      state.mouseShown = saved[size - 1] !== 0;
      yield* session.heap.release(buffer);
    },
  ),
};
