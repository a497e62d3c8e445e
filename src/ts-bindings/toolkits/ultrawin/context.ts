import {
  areaShape,
  BLANK,
  cell,
  contains,
  heightOf,
  Keyboard,
  patchShape,
  Pointer,
  TextScreen,
  widthOf,
  type Area,
} from "realmode/engines";
import {
  declarations,
  int,
  nullable,
  pointer,
  shape,
  variable,
  type Session,
  type Stored,
  type ValueOf,
} from "realmode/host-calls";
import { EVENT, WINDOW } from "./structures.js";

export const PLAIN = 0x07;
export const windowPointer = nullable(pointer(WINDOW));

export const variables = {
  Mouse_exists: variable("Whether `init_mouse` found a mouse.", int),
  Event: variable("The last event.", EVENT),
  V_cols: variable("The screen's columns.", int, 80),
  V_rows: variable("The screen's rows.", int, 25),
};

/** The host's side of a `WINDOW`. Its cells, border included, are kept whether or not they show. */
const sheetShape = shape.where(
  shape.record({
    handle: shape.word,
    /** The `WINDOW` that was linked, as `retain` gave it. A program may link a copy of the one that it created. */
    owner: shape.integer(),
    area: areaShape,
    border: shape.signedWord,
    name: shape.text,
    cells: shape.array(Uint16Array),
    written: shape.boolean,
  }),
  "a cell for each place",
  ({ area, cells }) => cells.length === widthOf(area) * heightOf(area),
);
export type Sheet = Stored<typeof sheetShape>;

export const stateShape = shape.record({
  sheets: shape.map(shape.word, sheetShape),
  /** Handles, from the bottom up. */
  linked: shape.list(shape.word),
  lastHandle: shape.word,
  /** What shows where no window is. */
  backdrop: patchShape,
  modeAtStart: shape.word,
  idleFunction: shape.integer(),
  keyFunction: shape.integer(),
});
export type State = Stored<typeof stateShape>;

export function initialState(): State {
  const backdrop = { width: 0, cells: new Uint16Array() };
  return { sheets: new Map(), linked: [], lastHandle: 0, backdrop, modeAtStart: 3, idleFunction: 0, keyFunction: 0 };
}

export interface Window {
  readonly sheet: Sheet;
  readonly fields: ValueOf<typeof WINDOW>;
}

export function indexIn({ area }: Sheet, column: number, row: number): number {
  return (row - area.top) * widthOf(area) + column - area.left;
}

export class UltraWin {
  readonly state: State;
  readonly screen: TextScreen;
  readonly keyboard: Keyboard;
  readonly mouse: Pointer;

  constructor(readonly session: Session<typeof variables, State>) {
    this.state = session.state;
    this.screen = new TextScreen(session);
    this.keyboard = new Keyboard(session, true);
    this.mouse = new Pointer(session);
  }

  /** Undefined for a window that was never created, or has been destroyed. */
  window(fields: ValueOf<typeof windowPointer>): Window | undefined {
    const sheet = fields && this.state.sheets.get(fields.handle);
    return sheet ? { sheet, fields } : undefined;
  }

  sheetAt(column: number, row: number): Sheet | undefined {
    const { linked, sheets } = this.state;
    const covers = (handle: number): boolean => {
      const sheet = sheets.get(handle);
      return sheet !== undefined && contains(sheet.area, column, row);
    };
    return sheets.get(linked.findLast(covers) ?? 0);
  }

  /** Takes the screen as it is now for the backdrop. */
  adoptScreen(): void {
    const { screen, state, session } = this;
    state.backdrop = screen.save(screen.whole);
    ({ columns: session.globals.V_cols, rows: session.globals.V_rows } = screen);
  }

  /** Draws the windows over part of the screen. With `uncover`, the backdrop shows where there is none. */
  redisplay(where: Area, uncover = false): void {
    const { width, cells } = this.state.backdrop;
    this.screen.change(where, (old, column, row) => {
      const sheet = this.sheetAt(column, row);
      if (sheet) return sheet.cells[indexIn(sheet, column, row)];
      return uncover ? (cells[row * width + column] ?? cell(BLANK, PLAIN)) : old;
    });
  }
}

export const { routine, procedure, calling, waiting } = declarations<UltraWin>();
