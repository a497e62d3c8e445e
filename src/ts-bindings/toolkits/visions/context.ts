import { area, areaShape, attributeOf, Keyboard, Pointer, TextScreen, type Area } from "realmode/engines";
import { clamp, declarations, shape, type Session, type Stored } from "realmode/host-calls";
import { cellsOf, type Cells } from "./cells.js";
import { COLOURS } from "./constants.js";

const BACKGROUND_BITS = 0x07;

export const stateShape = shape.record({
  /** The screen as the program found it. */
  firstMode: shape.word,
  firstRows: shape.word,
  /** Null for the whole screen, whatever its size. */
  window: shape.nullable(areaShape),
  /** On the screen, from 0. Clipped text leaves the column just outside the window. */
  column: shape.integer(-1, 0x100),
  row: shape.integer(-1, 0xff),
  wraps: shape.boolean,
  foreground: shape.word,
  /** In graphics it is whatever `long` the program gave. */
  background: shape.integer(),
  /** The shape that the cursor had before it was turned off. */
  cursorShape: shape.nullable(shape.word),
  backgroundProcedure: shape.integer(),
});
export type VisionsState = Stored<typeof stateShape>;

export function newState(): VisionsState {
  return {
    firstMode: 0,
    firstRows: 0,
    window: null,
    column: 0,
    row: 0,
    wraps: false,
    foreground: COLOURS.WHITE,
    background: COLOURS.BLACK,
    cursorShape: null,
    backgroundProcedure: 0,
  };
}

export class Visions {
  readonly state: VisionsState;
  readonly screen: TextScreen;
  readonly keyboard: Keyboard;
  readonly mouse: Pointer;

  constructor(readonly session: Session<Record<never, never>, VisionsState>) {
    this.state = session.state;
    this.screen = new TextScreen(session);
    this.keyboard = new Keyboard(session);
    this.mouse = new Pointer(session);
  }

  get cells(): Cells {
    return cellsOf(this.session);
  }

  /** Held to the screen, and never empty. */
  get window(): Area {
    const { whole } = this.screen;
    const wanted = this.state.window ?? whole;
    const [left, top] = [clamp(wanted.left, 0, whole.right), clamp(wanted.top, 0, whole.bottom)];
    return area(left, top, clamp(wanted.right, left, whole.right), clamp(wanted.bottom, top, whole.bottom));
  }

  /** What text is written in. */
  attribute({ isText }: Cells): number {
    const { foreground, background } = this.state;
    return isText ? attributeOf(foreground, background & BACKGROUND_BITS) : foreground;
  }

  scroll(where: Area, lines: number): void {
    const { cells } = this;
    cells.scroll(where, lines, cells.isText ? this.attribute(cells) : 0);
  }

  /** Counts from the window's corner, and stays inside it. */
  moveTo(column: number, row: number): void {
    const { left, top, right, bottom } = this.window;
    this.state.column = clamp(left + column, left, right);
    this.state.row = clamp(top + row, top, bottom);
    this.screen.moveCursor(this.state.column, this.state.row);
  }
}

export const { routine, procedure, calling, task, waiting } = declarations<Visions>();
