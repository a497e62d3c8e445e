import { BLANK, cell, contains, Keyboard, Pointer, TextScreen, widthOf, type Area, type Patch } from "realmode/engines";
import { declarations, int, nullable, pointer, variable, type Session, type ValueOf } from "realmode/host-calls";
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
export interface Sheet {
  handle: number;
  /** The `WINDOW` that was linked, as `retain` gave it. A program may link a copy of the one that it created. */
  owner: number;
  area: Area;
  border: number;
  name: string;
  cells: Uint16Array;
  written: boolean;
}

export interface State {
  sheets: Map<number, Sheet>;
  /** Handles, from the bottom up. */
  linked: number[];
  lastHandle: number;
  /** What shows where no window is. */
  backdrop: Patch;
  modeAtStart: number;
  idleFunction: number;
  keyFunction: number;
}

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
