import type { ButtonHistory } from "realmode/engines";
import { clamp, int, pointer, type ValueOf } from "realmode/host-calls";
import { procedure, type UltraWin } from "./context.js";
import { M_LOC, M_MOVE, M_RESET } from "./structures.js";

const location = pointer(M_LOC)("m");

function report({ mouse }: UltraWin, into: ValueOf<typeof M_LOC>, history: ButtonHistory): void {
  const { x, y } = mouse.toCell(history);
  Object.assign(into, { button_status: history.buttons, count: history.count, col: x, row: y });
}

function limitColumns({ mouse, screen }: UltraWin, ...ends: [number, number]): void {
  const [first, last] = ends.map((x) => mouse.fromCell({ x: clamp(x, 0, screen.columns - 1), y: 0 }).x);
  mouse.limitX(first, last);
}

function limitRows({ mouse, screen }: UltraWin, ...ends: [number, number]): void {
  const [first, last] = ends.map((y) => mouse.fromCell({ x: 0, y: clamp(y, 0, screen.rows - 1) }).y);
  mouse.limitY(first, last);
}

export const mouseRoutines = {
  init_mouse: procedure("Resets the mouse, sets `Mouse_exists`, and gives the pointer the whole screen.", [], (uw) => {
    uw.session.globals.Mouse_exists = Number(uw.mouse.reset() > 0);
    limitColumns(uw, 0, Infinity);
    limitRows(uw, 0, Infinity);
  }),
  end_mouse: procedure("Resets the mouse, which hides the pointer.", [], ({ mouse }) => mouse.reset()),
  m_reset: procedure("Resets the driver and describes the mouse.", [pointer(M_RESET)("m")], ({ mouse }, { m }) => {
    m.n_buttons = mouse.reset();
    m.exists = Number(m.n_buttons > 0);
  }),
  m_hide: procedure("Hides the pointer. Each call needs an `m_show`.", [], ({ mouse }) => mouse.hide()),
  m_show: procedure("Shows the pointer.", [], ({ mouse }) => mouse.show()),
  m_pos: procedure("Reads the position and the buttons.", [location], (uw, { m }) =>
    report(uw, m, { ...uw.mouse.status(), count: 0 }),
  ),
  m_moveto: procedure("Moves the pointer.", [int("col"), int("row")], ({ mouse }, { col, row }) => {
    const { x, y } = mouse.fromCell({ x: col, y: row });
    mouse.moveTo(x, y);
  }),
  m_pressed: procedure(
    "Counts presses of `LB`, `RB` or `MB` since the last call, and places the last.",
    [int("button"), location],
    (uw, { button, m }) => report(uw, m, uw.mouse.presses(button)),
  ),
  m_released: procedure(
    "Counts releases of `LB`, `RB` or `MB` since the last call, and places the last.",
    [int("button"), location],
    (uw, { button, m }) => report(uw, m, uw.mouse.releases(button)),
  ),
  m_colrange: procedure("Limits the pointer's columns.", [int("col_min"), int("col_max")], (uw, { col_min, col_max }) =>
    limitColumns(uw, col_min, col_max),
  ),
  m_rowrange: procedure("Limits the pointer's rows.", [int("row_min"), int("row_max")], (uw, { row_min, row_max }) =>
    limitRows(uw, row_min, row_max),
  ),
  m_motion: procedure("Reads the mickeys moved since the last call.", [pointer(M_MOVE)("m")], ({ mouse }, { m }) => {
    ({ x: m.h_count, y: m.v_count } = mouse.motion());
  }),
  m_lpen_on: procedure("Lets both buttons together act as a light pen.", [], ({ mouse }) => mouse.setLightPen(true)),
  m_lpen_off: procedure("Stops the mouse from acting as a light pen.", [], ({ mouse }) => mouse.setLightPen(false)),
  m_ratio: procedure("Sets the mickeys for eight pixels.", [int("horiz"), int("vert")], ({ mouse }, { horiz, vert }) =>
    mouse.setRatio(horiz, vert),
  ),
};
