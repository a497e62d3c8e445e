import type { Signal } from "../base/events.js";
/** The values are the driver's button numbers; bit N of a button mask is button N. */
export const enum MouseButton {
  Left = 0,
  Right = 1,
  Middle = 2,
}

/** Bits of an event mask, as function 0Ch takes it. */
export const enum MouseCondition {
  Moved = 0x01,
  LeftPressed = 0x02,
  LeftReleased = 0x04,
  RightPressed = 0x08,
  RightReleased = 0x10,
  MiddlePressed = 0x20,
  MiddleReleased = 0x40,
}

/** Words, as INT 33h takes and leaves them. Pointers are into guest memory. */
export interface MouseRegisters {
  ax: number;
  bx: number;
  cx: number;
  dx: number;
  si: number;
  di: number;
  es: number;
}

/** What an event handler is told. Positions are in the driver's virtual screen, and may be negative. */
export interface MouseReport {
  readonly conditions: number;
  readonly buttons: number;
  readonly x: number;
  readonly y: number;
  /** The motion counters of function 0Bh. */
  readonly mickeysX: number;
  readonly mickeysY: number;
  /** The mickeys of this event alone. */
  readonly movedX: number;
  readonly movedY: number;
}

/** A button that the driver is about to be told of. */
export interface ButtonChange {
  readonly button: MouseButton;
  readonly down: boolean;
  /** A listener sets this to keep the change from the driver, and so from the guest. */
  withheld: boolean;
}

/** The hand on the mouse. Each action reaches the driver in turn, through IRQ 12, while the machine runs. */
export interface MouseHand {
  /** Whether an action has still to reach the driver. */
  readonly busy: boolean;
  /** Pixels are those of the picture that the video adapter renders. */
  moveToPixel(x: number, y: number): void;
  moveToCell(column: number, row: number): void;
  moveBy(mickeysX: number, mickeysY: number): void;
  setButton(button: MouseButton, down: boolean): void;
}

export interface Mouse extends MouseHand {
  /** Whether a program has reset or shown the mouse, or asked about it: a front end should then pass it through. */
  readonly inUse: boolean;
  readonly cursorVisible: boolean;
  /** A COM program that calls `hook` from inside a guest. */
  readonly driverProgram: Uint8Array;
  readonly buttonChanging: Signal<[change: ButtonChange]>;
  /** Told when a guest asks for the position, the buttons or the motion, as a program that is waiting does. */
  readonly polled: Signal;

  /** Takes INT 33h and IRQ 12, and resets the driver. Until then a guest finds no mouse. */
  hook(): void;
  /** To be called after POST when a disk is to boot: also takes INT 33h back after that DOS has cleared it. */
  hookBeforeBoot(): void;
  /** Any function of INT 33h, at no cost in time. Registers that are left out are 0. */
  call(registers: Partial<MouseRegisters>): MouseRegisters;
  /** Runs `draw` with the cursor off the screen. */
  withCursorLifted<Result>(draw: () => Result): Result;
  /** The observer is told of each event before the guest's handler. Returns a function that removes it. */
  observe(observer: (report: MouseReport) => void): () => void;
}
