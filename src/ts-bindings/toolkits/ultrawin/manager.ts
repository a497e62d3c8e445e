import { area, BLANK, moved } from "realmode/engines";
import { clamp, int, pointer, type ValueOf } from "realmode/host-calls";
import { PLAIN, procedure, routine, windowPointer, type Sheet, type UltraWin } from "./context.js";
import { RECT } from "./structures.js";

const USUAL_ROWS = 25;
const NARROW_COLUMNS = 40;
const enum Mode {
  Narrow = 1,
  Colour = 3,
  Monochrome = 7,
}

const wnp = windowPointer("wnp");
type Fields = ValueOf<typeof windowPointer>;

function unlink(uw: UltraWin, { handle, area }: Sheet): boolean {
  const { state } = uw;
  if (!state.linked.includes(handle)) return false;
  state.linked = state.linked.filter((other) => other !== handle);
  uw.redisplay(area, true);
  return true;
}

export function destroy(uw: UltraWin, sheet: Sheet): void {
  unlink(uw, sheet);
  uw.state.sheets.delete(sheet.handle);
}

function link(uw: UltraWin, fields: Fields): Fields {
  const { state } = uw;
  const sheet = uw.window(fields)?.sheet;
  if (!sheet) return null;
  sheet.owner = uw.session.retain(fields);
  if (state.linked.length === 0) uw.adoptScreen();
  state.linked = [...state.linked.filter((other) => other !== sheet.handle), sheet.handle];
  uw.redisplay(sheet.area);
  return fields;
}

/** A window stops at the edge of the screen. */
function move(uw: UltraWin, fields: Fields, columns: number, rows: number): void {
  const window = uw.window(fields);
  if (!window) return;
  const before = window.sheet.area;
  const { right, bottom } = uw.screen.whole;
  const dx = clamp(columns, Math.min(0, -before.left), Math.max(0, right - before.right));
  const dy = clamp(rows, Math.min(0, -before.top), Math.max(0, bottom - before.bottom));
  const after = (window.sheet.area = moved(before, dx, dy));
  window.fields.pane = { x_min: after.left, x_max: after.right, y_min: after.top, y_max: after.bottom };
  if (!uw.state.linked.includes(window.sheet.handle)) return;
  uw.redisplay(before, true);
  uw.redisplay(after);
}

function startVideo(uw: UltraWin, mode: number, rows: number): void {
  const { screen } = uw;
  const { bios } = screen;
  if (mode !== bios.mode.number || screen.rows > rows) bios.setMode(mode);
  if (rows > USUAL_ROWS && screen.rows === USUAL_ROWS && screen.card.kind === "vga") {
    bios.fonts.load(bios.fonts.rom(8), 8);
    bios.fonts.setCellHeight(8);
  }
  if (bios.mode.model === "text") screen.fill(screen.whole, BLANK, PLAIN);
  uw.adoptScreen();
}

export const managerRoutines = {
  init_video: procedure(
    "Clears a text screen of about that size, and sets `V_cols` and `V_rows`.",
    [int("cols"), int("rows")],
    (uw, { cols, rows }) => {
      const colourMode = cols === NARROW_COLUMNS ? Mode.Narrow : Mode.Colour;
      startVideo(uw, uw.screen.bios.mode.number === Mode.Monochrome ? Mode.Monochrome : colourMode, rows);
    },
  ),
  force_video: procedure(
    "Does the work of `init_video` in a given mode.",
    [int("mode"), int("cols"), int("rows")],
    (uw, { mode, rows }) => startVideo(uw, mode, rows),
  ),
  end_video: procedure("Sets the mode that the program started in.", [], (uw) => {
    uw.screen.bios.setMode(uw.state.modeAtStart);
    uw.adoptScreen();
  }),
  wn_destroy: procedure("Unlinks a window and forgets it.", [wnp], (uw, { wnp }) => {
    const window = uw.window(wnp);
    if (window) destroy(uw, window.sheet);
  }),
  link_window: routine("Shows a window on top, and gives it back.", [wnp], windowPointer, (uw, { wnp }) =>
    link(uw, wnp),
  ),
  unlink_window: routine("Takes a window off the screen; 0 if it was not linked.", [wnp], int, (uw, { wnp }) => {
    const window = uw.window(wnp);
    return Number(window !== undefined && unlink(uw, window.sheet));
  }),
  make_top_window: routine("Puts a window on top; 0 if it is not linked.", [wnp], int, (uw, { wnp }) =>
    Number(wnp !== null && uw.state.linked.includes(wnp.handle) && link(uw, wnp) !== null),
  ),
  cr_inwindow: routine(
    "The top window at a cell, or `NULL`.",
    [int("col"), int("row")],
    windowPointer,
    (uw, { col, row }) => uw.session.recall(windowPointer, uw.sheetAt(col, row)?.owner ?? 0),
  ),
  move_wn_left: procedure("Moves a window left.", [int("cols"), wnp], (uw, { cols, wnp }) => move(uw, wnp, -cols, 0)),
  move_wn_right: procedure("Moves a window right.", [int("cols"), wnp], (uw, { cols, wnp }) => move(uw, wnp, cols, 0)),
  move_wn_up: procedure("Moves a window up.", [int("rows"), wnp], (uw, { rows, wnp }) => move(uw, wnp, 0, -rows)),
  move_wn_down: procedure("Moves a window down.", [int("rows"), wnp], (uw, { rows, wnp }) => move(uw, wnp, 0, rows)),
  reset_all_masks: procedure("Changes nothing: what covers what is worked out at each output.", [], () => {}),
  refresh_desktop: procedure("Redraws every linked window.", [], (uw) => uw.redisplay(uw.screen.whole)),
  refresh_column: procedure("Redraws one column of the linked windows.", [int("col")], (uw, { col }) =>
    uw.redisplay({ ...uw.screen.whole, left: col, right: col }),
  ),
  refresh_row: procedure("Redraws one row of the linked windows.", [int("row")], (uw, { row }) =>
    uw.redisplay({ ...uw.screen.whole, top: row, bottom: row }),
  ),
  redisplay_rect: procedure(
    "Redraws a rectangle of the linked windows.",
    [pointer(RECT)("rectp")],
    (uw, { rectp: { x_min, y_min, x_max, y_max } }) => uw.redisplay(area(x_min, y_min, x_max, y_max)),
  ),
};
