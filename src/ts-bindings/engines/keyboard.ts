import { Bda } from "../../bios/data-area.js";
import { asEnhancedKey, asStandardKey } from "../../bios/key-translation.js";
import type { Devices } from "../host/session/devices.js";

/** A key as `keyCode` gives it: its character, or above 255 the scan code of a key that has none. */
export const enum Key {
  CtrlC = 0x03,
  Backspace = 0x08,
  Tab = 0x09,
  Enter = 0x0d,
  Escape = 0x1b,
  Space = 0x20,
  ShiftTab = 0x0f00,
  F1 = 0x3b00,
  F10 = 0x4400,
  Home = 0x4700,
  Up = 0x4800,
  PageUp = 0x4900,
  Left = 0x4b00,
  Right = 0x4d00,
  End = 0x4f00,
  Down = 0x5000,
  PageDown = 0x5100,
  Insert = 0x5200,
  Delete = 0x5300,
  CtrlLeft = 0x7300,
  CtrlRight = 0x7400,
  CtrlEnd = 0x7500,
  CtrlHome = 0x7700,
}

const GREY_KEY_MARK = 0xe0;
/** A guest can break the ring of keys so that it never empties. */
const MOST_KEYS_AT_ONCE = 256;

/** Reduces a word from INT 16h to a `Key`. Grey keys and those of the keypad become the same. */
export function keyCode(word: number): number {
  const character = word & 0xff;
  return character === 0 || (character === GREY_KEY_MARK && word > 0xff) ? word & 0xff00 : character;
}

export function isPrintable(code: number): boolean {
  return code >= Key.Space && code <= 0xff;
}

/** The BIOS's key buffer. Keys are words as INT 16h gives them: the scan code above the character. */
export class Keyboard {
  /** `enhanced` reads as function 10h does, and otherwise as function 00h, which drops F11 and its kin. */
  constructor(
    private readonly devices: Pick<Devices, "keys" | "memory">,
    private readonly enhanced = false,
  ) {}

  get ready(): boolean {
    return this.peek() !== undefined;
  }

  /** As INT 16h function 02h gives them. */
  get shiftFlags(): number {
    return this.devices.memory.read8(Bda.ShiftFlags);
  }

  /** Finding none tells the machine that the program is ready for a key. */
  peek(): number | undefined {
    for (let dropped = 0; dropped < MOST_KEYS_AT_ONCE; dropped++) {
      const word = this.devices.keys.peek();
      if (word === undefined) break;
      const key = this.enhanced ? asEnhancedKey(word) : asStandardKey(word);
      if (key !== undefined) return key;
      this.devices.keys.take();
    }
    return undefined;
  }

  take(): number | undefined {
    const key = this.peek();
    if (key !== undefined) this.devices.keys.take();
    return key;
  }

  /** The keys that are waiting, taken one by one for as long as the caller goes on. */
  *typed(): Generator<number, void> {
    for (let count = 0; count < MOST_KEYS_AT_ONCE; count++) {
      const key = this.take();
      if (key === undefined) return;
      yield key;
    }
  }

  /** False if the buffer is full. */
  put(word: number): boolean {
    return this.devices.keys.put(word);
  }

  /** Makes a key that was taken the next one again. */
  putBack(word: number): void {
    const later = Array.from({ length: MOST_KEYS_AT_ONCE }, () => this.devices.keys.take());
    for (const key of [word, ...later]) if (key !== undefined) this.devices.keys.put(key);
  }

  flush(): void {
    this.devices.keys.clear();
  }
}
