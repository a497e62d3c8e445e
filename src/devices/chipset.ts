import type { Board } from "../services/board.js";
import type { Keyboard } from "./keyboard/keyboard.js";

export interface ChipsetOptions {
  /** What the real-time clock shows at tick 0, as `Date.UTC` gives it. The guest knows no time zones. */
  readonly startTime: number;
}

export interface JoystickPosition {
  /** From -1 (left, up) to 1. */
  readonly x: number;
  readonly y: number;
  readonly button1: boolean;
  readonly button2: boolean;
}

/** The chips and cards of an AT, apart from the video adapter. */
export interface Chipset {
  readonly pic: { pulse(irq: number): void; setLine(irq: number, high: boolean): void };
  readonly keyboard: Keyboard;
  /** `busy` while a key's code has still to reach the guest. */
  readonly keyboardController: { readonly busy: boolean };
  /** `time` is in the form of `ChipsetOptions.startTime`. */
  readonly rtc: { time: number };
  /** Undefined unplugs the stick; none is plugged in at first. */
  readonly gamePort: { setJoystick(index: 0 | 1, position: JoystickPosition | undefined): void };
  readonly serial: { onByte: (byte: number) => void; receive(bytes: Iterable<number>): void };
  readonly printer: { onByte: (byte: number) => void };
}

export declare function createChipset(board: Board, options: ChipsetOptions): Chipset;
