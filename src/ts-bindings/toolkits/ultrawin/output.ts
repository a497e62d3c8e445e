// Making windows and writing in them.
import {
  area,
  BLANK,
  BLINK,
  Border,
  cell,
  framePieces,
  heightOf,
  inset,
  intersection,
  isEmpty,
  Key,
  widthOf,
  type Area,
} from "realmode/engines";
import { char, clamp, encodeCp437, format, int, pointer, text, type ValueOf } from "realmode/host-calls";
import { BORDERS, CENTERED } from "./constants.js";
import { indexIn, PLAIN, procedure, windowPointer, type Sheet, type UltraWin, type Window } from "./context.js";
import { destroy } from "./manager.js";
import { RECT, WINDOW } from "./structures.js";

/** In the order of `BORDERS`. */
const FRAMES = [Border.blank, Border.single, Border.double, Border.solid, Border.doubleTop];
const LARGEST_SIDE = 256;
/** More than conventional memory could hold. */
const MOST_CELLS = 0x50000;
const MOST_WINDOWS = 2000;
const LAST_HANDLE = 0xffff;
const LINE_FEED = 0x0a;

const wnp = windowPointer("wnp");
const box = [int("x_min"), int("y_min"), int("x_max"), int("y_max")] as const;
const paint = [int("fg"), int("bg"), wnp] as const;

function insideOf({ area, border }: Sheet): Area {
  return border === BORDERS.NO_BDR ? area : inset(area);
}

function fill(sheet: Sheet, where: Area, value: number): void {
  const { left, top, right, bottom } = intersection(where, sheet.area);
  for (let row = top; row <= bottom && left <= right; row++) {
    sheet.cells.fill(value, indexIn(sheet, left, row), indexIn(sheet, right, row) + 1);
  }
}

function drawBorder({ sheet, fields }: Window): void {
  if (sheet.border === BORDERS.NO_BDR) return;
  for (const [piece, character] of framePieces(sheet.area, FRAMES[sheet.border] ?? Border.single)) {
    fill(sheet, piece, cell(character, fields.bdr_att));
  }
  const name = encodeCp437(sheet.name).subarray(0, widthOf(insideOf(sheet)));
  const start = (widthOf(sheet.area) - name.length) >> 1;
  name.forEach((character, index) => (sheet.cells[start + index] = cell(character, fields.bdr_att)));
}

function scrollUp(sheet: Sheet, attribute: number): void {
  const inside = insideOf(sheet);
  for (let row = inside.top; row < inside.bottom; row++) {
    const below = indexIn(sheet, inside.left, row + 1);
    sheet.cells.copyWithin(indexIn(sheet, inside.left, row), below, below + widthOf(inside));
  }
  fill(sheet, { ...inside, top: inside.bottom }, cell(BLANK, attribute));
}

/** Wraps and scrolls only when the next character needs it, so that the last cell can be written. */
function print({ sheet, fields }: Window, characters: Iterable<number>): void {
  const inside = insideOf(sheet);
  const [width, height, { att }] = [widthOf(inside), heightOf(inside), fields];
  if (isEmpty(inside)) return;
  sheet.written = true;
  let [x, y] = [clamp(fields.csr_x, 0, width), clamp(fields.csr_y, 0, height - 1)];
  for (const character of characters) {
    if (character === LINE_FEED || (x === width && character !== Key.Enter)) [x, y] = [0, y + 1];
    if (y === height) {
      scrollUp(sheet, att);
      y--;
    }
    if (character === Key.Enter) x = 0;
    else if (character !== LINE_FEED)
      sheet.cells[indexIn(sheet, inside.left + x++, inside.top + y)] = cell(character, att);
  }
  [fields.csr_x, fields.csr_y] = [x, y];
}

function clear({ sheet, fields }: Window): void {
  fill(sheet, insideOf(sheet), cell(BLANK, fields.att));
  fields.csr_x = fields.csr_y = 0;
}

/** Changes a window, and shows the change wherever it is linked and not covered. */
function change(uw: UltraWin, fields: ValueOf<typeof windowPointer>, draw: (window: Window) => unknown): void {
  const window = uw.window(fields);
  if (!window) return;
  draw(window);
  if (uw.state.linked.includes(window.sheet.handle)) uw.redisplay(window.sheet.area);
}

function attribute(foreground: number, background: number): number {
  return (foreground & 0x0f) | ((background & 0x0f) << 4) | (foreground & BLINK);
}

function create(uw: UltraWin, where: Area, border: number, fields: ValueOf<typeof WINDOW>): void {
  const { state, session } = uw;
  const [cols, rows] = [widthOf(where), heightOf(where)];
  const owner = session.retain(fields);
  const others = [...state.sheets.values()];
  for (const sheet of others) if (sheet.owner === owner && state.linked.includes(sheet.handle)) destroy(uw, sheet);
  const cellsInUse = others.reduce((sum, { cells }) => sum + cells.length, 0);
  Object.assign(fields, WINDOW.blank());
  if (isEmpty(where) || cols > LARGEST_SIDE || rows > LARGEST_SIDE) return;
  if (others.length >= MOST_WINDOWS || cellsInUse + cols * rows > MOST_CELLS) return;
  do state.lastHandle = (state.lastHandle % LAST_HANDLE) + 1;
  while (state.sheets.has(state.lastHandle));
  const handle = state.lastHandle;
  const cells = new Uint16Array(cols * rows).fill(cell(BLANK, PLAIN));
  const sheet = { handle, owner: 0, area: where, border, name: "", cells, written: false };
  const pane = { x_min: where.left, x_max: where.right, y_min: where.top, y_max: where.bottom };
  Object.assign(fields, { handle, pane, rows, cols, att: PLAIN, bdr_att: PLAIN });
  state.sheets.set(handle, sheet);
  drawBorder({ sheet, fields });
}

export const outputRoutines = {
  wn_create: procedure(
    "Makes a blank window, not yet shown.",
    [...box, int("bdr"), int("mode"), pointer(WINDOW)("wnp")],
    (uw, given) => create(uw, area(given.x_min, given.y_min, given.x_max, given.y_max), given.bdr, given.wnp),
  ),
  set_rect: procedure("Fills in a rectangle.", [pointer(RECT)("rectp"), ...box], (_, { rectp, ...corners }) =>
    Object.assign(rectp, corners),
  ),
  wn_color: procedure(
    "Sets the colours of later output, and of the whole inside if that is still blank.",
    paint,
    (uw, { fg, bg, wnp }) =>
      change(uw, wnp, (window) => {
        window.fields.att = attribute(fg, bg);
        if (!window.sheet.written) fill(window.sheet, insideOf(window.sheet), cell(BLANK, window.fields.att));
      }),
  ),
  wn_bdr_color: procedure("Recolours the border.", paint, (uw, { fg, bg, wnp }) =>
    change(uw, wnp, (window) => {
      window.fields.bdr_att = attribute(fg, bg);
      drawBorder(window);
    }),
  ),
  wn_name: procedure("Centres a name in the top border.", [text("name"), wnp], (uw, { name, wnp }) =>
    change(uw, wnp, (window) => {
      window.sheet.name = name.slice(0, LARGEST_SIDE);
      drawBorder(window);
    }),
  ),
  wn_clear: procedure("Blanks the inside, and sends its cursor home.", [wnp], (uw, { wnp }) => change(uw, wnp, clear)),
  mv_cs: procedure("Moves a window's cursor.", [int("col"), int("row"), wnp], (uw, { col, row, wnp }) =>
    change(uw, wnp, ({ fields }) => ([fields.csr_x, fields.csr_y] = [col, row])),
  ),
  wn_ch: procedure("Writes a character at the cursor.", [char("c"), wnp], (uw, { c, wnp }) =>
    change(uw, wnp, (window) => print(window, [c])),
  ),
  wn_st: procedure("Writes a string, wrapping and scrolling.", [text("s"), wnp], (uw, { s, wnp }) =>
    change(uw, wnp, (window) => print(window, encodeCp437(s))),
  ),
  wn_plst: procedure(
    "Writes a string at a position, or `CENTERED`.",
    [int("col"), int("row"), text("s"), wnp],
    (uw, { col, row, s, wnp }) =>
      change(uw, wnp, (window) => {
        window.fields.csr_x = col === CENTERED ? (widthOf(insideOf(window.sheet)) - s.length) >> 1 : col;
        window.fields.csr_y = row;
        print(window, encodeCp437(s));
      }),
  ),
  wn_printf: procedure("Writes formatted text.", [wnp, format("format")], (uw, { wnp, format }) =>
    change(uw, wnp, (window) => print(window, encodeCp437(format))),
  ),
};
