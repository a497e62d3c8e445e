import {
  area,
  BLANK,
  heightOf,
  intersection,
  Key,
  Keyboard,
  keyCode,
  TextScreen,
  widthOf,
  type Area,
} from "realmode/engines";
import { cp437Character, encodeCp437, shape, type Devices, type Stored } from "realmode/host-calls";

export const NORMAL_ATTRIBUTE = 0x07;
const BELL = 0x07;
const LINE_FEED = 0x0a;

/** The unit's variables. A corner has its row in the high byte, and counts from 0. */
export const crtSettingsShape = shape.record({
  TextAttr: shape.byte,
  WindMin: shape.integer(),
  WindMax: shape.integer(),
  LastMode: shape.word,
});
export type CrtSettings = Stored<typeof crtSettingsShape>;

export const crtStateShape = shape.record({
  /** Of the last key, if that had no character; else 0. */
  scanCode: shape.byte,
  /** Whether `ReadKey` has still to give it. */
  scanCodePending: shape.boolean,
});
export type CrtState = Stored<typeof crtStateShape>;

export function crtState(): CrtState {
  return { scanCode: 0, scanCodePending: false };
}

/** A text window with a cursor, and a keyboard that gives special keys as #0 and a scan code. */
export class Crt {
  readonly screen: TextScreen;
  private readonly keyboard: Keyboard;

  constructor(
    private readonly session: Devices,
    readonly settings: CrtSettings,
    readonly state: CrtState,
  ) {
    this.screen = new TextScreen(session);
    this.keyboard = new Keyboard(session);
  }

  get window(): Area {
    const { WindMin, WindMax } = this.settings;
    return intersection(area(WindMin & 0xff, WindMin >> 8, WindMax & 0xff, WindMax >> 8), this.screen.whole);
  }

  set window({ left, top, right, bottom }: Area) {
    this.settings.WindMin = (top << 8) | left;
    this.settings.WindMax = (bottom << 8) | right;
  }

  get keyPressed(): boolean {
    return this.state.scanCodePending || this.keyboard.ready;
  }

  /** Takes up the screen as it is now. */
  adoptMode(): void {
    this.window = this.screen.whole;
    this.settings.LastMode = this.screen.bios.mode.number;
  }

  /** From 1,1 in the window. A position outside it is ignored. */
  goTo(x: number, y: number): void {
    const { window } = this;
    const inside = x >= 1 && y >= 1 && x <= widthOf(window) && y <= heightOf(window);
    if (inside) this.screen.moveCursor(window.left + x - 1, window.top + y - 1);
  }

  erase(where: Area): void {
    this.screen.fill(where, BLANK, this.attribute);
  }

  clear(): void {
    this.erase(this.window);
    this.goTo(1, 1);
  }

  /** Moves the window's rows from `top` on: up if `lines` is positive. */
  scroll(top: number, lines: number): void {
    const { bios } = this.screen;
    const blank = bios.mode.model === "text" ? this.attribute : 0;
    this.session.mouse.withCursorLifted(() => bios.scroll({ ...this.window, top }, lines, blank));
  }

  write(text: string): void {
    const { screen, window } = this;
    let { column, row } = screen.cursor;
    for (const code of encodeCp437(text)) {
      if (code === BELL) screen.bios.teletype(code);
      else if (code === Key.Backspace) column = Math.max(window.left, column - 1);
      else if (code === Key.Enter) column = window.left;
      else if (code === LINE_FEED) row++;
      else screen.put(column++, row, code, this.attribute);
      if (column > window.right) [column, row] = [window.left, row + 1];
      if (row <= window.bottom) continue;
      row = window.bottom;
      this.scroll(window.top, 1);
    }
    screen.moveCursor(column, row);
  }

  /** A whole key, as `keyCode` gives it. */
  takeKey(): number | undefined {
    const word = this.keyboard.take();
    if (word === undefined) return undefined;
    const key = keyCode(word);
    Object.assign(this.state, { scanCode: key >> 8, scanCodePending: false });
    return key;
  }

  readKey(): string | undefined {
    const { state } = this;
    if (state.scanCodePending) {
      state.scanCodePending = false;
      return cp437Character(state.scanCode);
    }
    const key = this.takeKey();
    state.scanCodePending = key !== undefined && key > 0xff;
    return key === undefined ? undefined : cp437Character(key & 0xff);
  }

  flush(): void {
    this.keyboard.flush();
    Object.assign(this.state, crtState());
  }

  /** Graphics modes have a colour only. */
  private get attribute(): number {
    return this.settings.TextAttr & (this.screen.bios.mode.model === "text" ? 0xff : 0x0f);
  }
}
