import {
  area,
  BLINK,
  Border,
  contains,
  isEmpty,
  Keyboard,
  Pointer,
  Speaker,
  stackedWindowFields,
  TextScreen,
  widthOf,
  WindowStack,
  type Area,
} from "realmode/engines";
import {
  address,
  array,
  char,
  declarations,
  int,
  named,
  offsetOf,
  shape,
  variable,
  type FarPointer,
  type Session,
  type Stored,
} from "realmode/host-calls";
import { ADAPTERS, BORDERS, CENTER } from "./constants.js";

export const PLAIN = 0x07;
export const PALETTE_SIZE = 17;
const PRESSES = 0x0a;
/** In the order of `BORDERS`. */
const FRAMES = [Border.double, Border.single, Border.doubleTop, Border.doubleSides, Border.blank];

/** Itself a pointer, so that the manual's `WNDPTR wnd` works as well as its `WNDPTR *wnd`. */
export const handle = address(named("WNDPTR", address()));

export const variables = {
  _adaptor: variable("`MDA` or `VGA`.", int, ADAPTERS.VGA),
  _monitor: variable("`MONO` or `COLOR`.", int, ADAPTERS.COLOR),
  _video_ram: variable("The card's memory in KB.", int, 256),
  mpresent: variable("Whether `init_mouse` has switched the mouse on.", int),
  Vbump: variable("The bytes in a row of the screen.", int, 160),
  // FlashPac has a variable of this name too, and a program may use both libraries.
  CheckSnow: { ...variable("Always 0, since no card here snows.", int), replaceable: true },
  palette_table: { ...variable("", array(char, PALETTE_SIZE)), hidden: true },
};

const windowShape = shape.record({
  ...stackedWindowFields,
  id: shape.word,
  page: shape.byte,
  attribute: shape.byte,
  /** Where DOS's output goes next, within the border. */
  column: shape.integer(),
  row: shape.integer(),
});
export type PcwWindow = Stored<typeof windowShape>;

export const stateShape = shape.record({
  initialised: shape.boolean,
  autoExit: shape.boolean,
  page: shape.byte,
  border: shape.signedWord,
  borderAttribute: shape.byte,
  titleAttribute: shape.byte,
  windows: shape.list(windowShape),
  lastId: shape.word,
  mouseShown: shape.boolean,
  /** The buttons of a press that no routine has reported yet. */
  mouseKey: shape.integer(0, 3),
  /** Whether keys come from a file. */
  redirected: shape.boolean,
  /** Whether the file's last byte was a carriage return. */
  afterReturn: shape.boolean,
});
export type State = Stored<typeof stateShape>;

export function initialState(): State {
  return {
    initialised: false,
    autoExit: true,
    page: 0,
    border: BORDERS.DOUBLEALL,
    borderAttribute: PLAIN,
    titleAttribute: PLAIN,
    windows: [],
    lastId: 0,
    mouseShown: false,
    mouseKey: 0,
    redirected: false,
    afterReturn: false,
  };
}

/** `BLINK` may be added to either colour. */
export function colours(foreground: number, background: number): number {
  return (foreground & 0x0f) | ((background & 0x0f) << 4) | ((foreground | background) & BLINK);
}

export function corners(top: number, left: number, bottom: number, right: number): Area {
  return area(left - 1, top - 1, right - 1, bottom - 1);
}

/** The screen column for text at a column of an area, counted from 1, or at `CENTER`. */
export function columnIn(where: Area, column: number, length: number): number {
  return where.left + (column === CENTER ? Math.max(0, (widthOf(where) - length) >> 1) : column - 1);
}

export class Pcw {
  readonly state: State;
  readonly screen: TextScreen;
  readonly stack: WindowStack<PcwWindow>;
  readonly keyboard: Keyboard;
  readonly mouse: Pointer;
  readonly speaker: Speaker;

  constructor(readonly session: Session<typeof variables, State>) {
    const { state, globals } = session;
    this.state = state;
    this.screen = new TextScreen(session, () => state.page);
    this.stack = new WindowStack(this.screen, state.windows, ({ page }) => new TextScreen(session, () => page));
    this.keyboard = new Keyboard(session, true);
    this.mouse = new Pointer(session);
    this.speaker = new Speaker(session);
    session.onClose(
      session.mouse.observe(({ conditions, buttons }) => {
        if (globals.mpresent && conditions & PRESSES) state.mouseKey = buttons & 3;
      }),
    );
  }

  get frame(): string {
    return FRAMES[this.state.border] ?? FRAMES[0];
  }

  /** Initialises the library, and says whether the screen is one that it can draw on. */
  ready(): boolean {
    this.state.initialised = true;
    this.session.globals.Vbump = 2 * this.screen.columns;
    return this.screen.bios.mode.model === "text";
  }

  fits(where: Area): boolean {
    if (!this.ready() || isEmpty(where)) return false;
    const { whole } = this.screen;
    return contains(whole, where.left, where.top) && contains(whole, where.right, where.bottom);
  }

  window(pointer: FarPointer): PcwWindow | undefined {
    return this.state.windows.find(({ id }) => id === offsetOf(pointer));
  }

  /** Raises a window and draws in it. Gives 0 if it is unknown or hidden, or if `draw` says so. */
  inWindow(pointer: FarPointer, draw: (window: PcwWindow) => boolean | void): number {
    const window = this.window(pointer);
    if (!window || window.hidden || !this.ready()) return 0;
    this.stack.raise(window);
    return Number(this.onPageOf(window, () => draw(window)) !== false);
  }

  onPageOf<Result>(window: PcwWindow, draw: () => Result): Result {
    const { page } = this.state;
    this.state.page = window.page;
    try {
      return draw();
    } finally {
      this.state.page = page;
    }
  }
}

export const { routine, procedure, calling, task, waiting } = declarations<Pcw>();
