import * as shape from "../../base/stored/shape.js";
import { areaAt, areaShape, contains, heightOf, widthOf, type Area } from "./area.js";
import { patchShape, type TextScreen } from "./text-screen.js";

/** The stored fields of a window, to which a toolkit adds its own: `shape.record({ ...stackedWindowFields, title })`. */
export const stackedWindowFields = {
  area: areaShape,
  hidden: shape.boolean,
  /** What the window covers; while it is hidden or lifted, its own picture. */
  patch: patchShape,
};
export type StackedWindow = {
  -readonly [Name in keyof typeof stackedWindowFields]: shape.Stored<(typeof stackedWindowFields)[Name]>;
};

/** Overlapping windows that remember what they cover. The screen itself holds their contents. */
export class WindowStack<Window extends StackedWindow> {
  /** `windows`, from the bottom up, is an array in the toolkit's state. They may lie on different pages. */
  constructor(
    private readonly screen: TextScreen,
    readonly windows: Window[],
    private readonly screenOf: (window: Window) => TextScreen = () => screen,
  ) {}

  get top(): Window | undefined {
    return this.windows.at(-1);
  }

  /** Puts a window on top without drawing anything. */
  open(area: Area, fields: Omit<Window, keyof StackedWindow>): Window {
    const window = { ...fields, area, hidden: false, patch: this.screen.save(area) } as Window;
    this.windows.push(window);
    return window;
  }

  /** Any window may close, and what it covered shows again. */
  close(window: Window): void {
    this.rearrange(window, () => this.windows.splice(this.windows.indexOf(window), 1));
  }

  raise(window: Window): void {
    if (window === this.top) return;
    this.rearrange(window, () => this.windows.push(...this.windows.splice(this.windows.indexOf(window), 1)));
  }

  setHidden(window: Window, hidden: boolean): void {
    this.rearrange(window, () => (window.hidden = hidden));
  }

  moveTo(window: Window, left: number, top: number): void {
    this.rearrange(window, () => (window.area = areaAt(left, top, widthOf(window.area), heightOf(window.area))));
  }

  /** Lets `draw` work on a window as if it were shown and on top. */
  within<Result>(window: Window, draw: () => Result): Result {
    const above = this.windows.slice(this.windows.indexOf(window) + 1).filter(({ hidden }) => !hidden);
    const swapped = [...above.reverse(), ...(window.hidden ? [window] : [])];
    swapped.forEach((other) => this.swap(other));
    try {
      return draw();
    } finally {
      swapped.reverse().forEach((other) => this.swap(other));
    }
  }

  /** The uppermost window that shows at a cell. */
  at(column: number, row: number): Window | undefined {
    return this.windows.findLast(({ area, hidden }) => !hidden && contains(area, column, row));
  }

  /** Lifts the window and those above it off the screen, changes them, and lays them down again. */
  private rearrange(window: Window, change: () => void): void {
    const first = this.windows.indexOf(window);
    if (first < 0) return;
    const shown = (): Window[] => this.windows.slice(first).filter(({ hidden }) => !hidden);
    for (const lifted of shown().reverse()) this.swap(lifted);
    change();
    for (const laid of shown()) this.swap(laid);
  }

  private swap(window: Window): void {
    const screen = this.screenOf(window);
    const onScreen = screen.save(window.area);
    screen.restore(window.area.left, window.area.top, window.patch);
    window.patch = onScreen;
  }
}
