// What the BIOS of an AT with an enhanced keyboard makes of each key.
import { Key, NUMPAD_CHARACTERS, PLAIN_CHARACTERS, SHIFTED_CHARACTERS } from "../devices/keyboard/layout.js";
import { ShiftFlag } from "./data-area.js";

/** In place of a character, marks a grey cursor key; in place of a scan code, the keypad's Enter or slash. */
const GREY = 0xe0;
/** In place of a character, marks a combination that the 84-key BIOS did not report. */
const ENHANCED_ONLY = 0xf0;
const LAST_STANDARD_CODE = 0x84;
const SLASH_KEY = 0x35;
const FIRST_DIGIT_KEY = 0x02;
const EQUALS_KEY = 0x0d;
const ALT_DIGITS = 0x78;
const ALT_GREY_OFFSET = 0x50;

/** A key's words when plain, and with Shift, Ctrl and Alt. Zero means that nothing is reported. */
type Words = readonly [plain: number, shift: number, ctrl: number, alt: number];

const enum Column {
  Plain,
  Shift,
  Ctrl,
  Alt,
}

/** The keys that follow no rule. */
const IRREGULAR: Readonly<Record<number, Words | undefined>> = {
  [Key.Escape]: [0x011b, 0x011b, 0x011b, 0x01f0],
  0x03: [0x0332, 0x0340, 0x0300, 0x7900],
  [Key.Backspace]: [0x0e08, 0x0e08, 0x0e7f, 0x0ef0],
  [Key.Tab]: [0x0f09, 0x0f00, 0x9400, 0xa500],
  [Key.Enter]: [0x1c0d, 0x1c0d, 0x1c0a, 0x1cf0],
  [Key.NumpadMultiply]: [0x372a, 0x372a, 0x9600, 0x37f0],
  [Key.Space]: [0x3920, 0x3920, 0x3920, 0x3920],
  [Key.NumpadSubtract]: [0x4a2d, 0x4a2d, 0x8e00, 0x4af0],
  [Key.NumpadAdd]: [0x4e2b, 0x4e2b, 0x9000, 0x4ef0],
  0x56: [0x565c, 0x567c, 0, 0],
  [Key.F11]: [0x8500, 0x8700, 0x8900, 0x8b00],
  [Key.F12]: [0x8600, 0x8800, 0x8a00, 0x8c00],
  0xe01c: [0xe00d, 0xe00d, 0xe00a, 0xa600],
  0xe035: [0xe02f, 0xe02f, 0x9500, 0xa400],
  [Key.PrintScreen]: [0, 0, 0x7200, 0],
};

/** The codes of F1, by column. */
const FUNCTION_KEYS: Words = [0x3b, 0x54, 0x5e, 0x68];
/** The codes of the keypad with Ctrl, from `Key.Numpad7` on. */
const CTRL_KEYPAD = [0x77, 0x8d, 0x84, 0x8e, 0x73, 0x8f, 0x74, 0x90, 0x75, 0x91, 0x76, 0x92, 0x93];

/** The word for the key buffer, or zero if the key gives none. `shifts` is `Bda.ShiftFlags`. */
export function translateKey(key: number, shifts: number): number {
  const code = key & 0xff;
  const grey = key > 0xff;
  const shift = (shifts & (ShiftFlag.LeftShift | ShiftFlag.RightShift)) !== 0;
  const column = shifts & ShiftFlag.Alt ? Column.Alt : shifts & ShiftFlag.Ctrl ? Column.Ctrl : Number(shift);
  const irregular = IRREGULAR[key];
  if (irregular) return irregular[column];
  if (code >= Key.Numpad7 && code <= Key.NumpadDecimal) {
    return keypadWord(code, grey, column, shift !== ((shifts & ShiftFlag.NumLock) !== 0));
  }
  if (grey) return 0;
  if (code >= Key.F1 && code <= Key.F10) return (FUNCTION_KEYS[column] + code - Key.F1) << 8;
  return typewriterWord(code, column, (shifts & ShiftFlag.CapsLock) !== 0);
}

/** A buffered word as functions 10h and 11h return it. */
export function asEnhancedKey(word: number): number {
  return word > 0xff && (word & 0xff) === ENHANCED_ONLY ? word & 0xff00 : word;
}

/** A buffered word as functions 00h and 01h return it; undefined for one that they drop. */
export function asStandardKey(word: number): number | undefined {
  const code = word >> 8;
  const character = word & 0xff;
  if (code === 0) return word;
  if (code === GREY) return ((character === "/".charCodeAt(0) ? SLASH_KEY : Key.Enter) << 8) | character;
  if (code > LAST_STANDARD_CODE || character === ENHANCED_ONLY) return undefined;
  return character === GREY ? code << 8 : word;
}

function keypadWord(code: number, grey: boolean, column: Column, numeric: boolean): number {
  const index = code - Key.Numpad7;
  const mark = grey ? GREY : 0;
  if (column === Column.Alt) return grey ? (code + ALT_GREY_OFFSET) << 8 : 0;
  if (column === Column.Ctrl) return (CTRL_KEYPAD[index] << 8) | mark;
  if (numeric && !grey) return (code << 8) | NUMPAD_CHARACTERS.charCodeAt(index);
  return (code << 8) | (code === Key.Numpad5 ? ENHANCED_ONLY : mark);
}

function typewriterWord(code: number, column: Column, capsLock: boolean): number {
  const plain = PLAIN_CHARACTERS.charCodeAt(code);
  const shifted = SHIFTED_CHARACTERS.charCodeAt(code);
  if (!plain) return 0;
  const letter = /[a-z]/.test(PLAIN_CHARACTERS[code]);
  if (column === Column.Alt) {
    if (code <= EQUALS_KEY) return (ALT_DIGITS + code - FIRST_DIGIT_KEY) << 8;
    return (code << 8) | (letter ? 0 : ENHANCED_ONLY);
  }
  if (column === Column.Ctrl) {
    // Ctrl acts on the characters from @ to _, whichever of the key's two that is.
    const controllable = [plain, shifted].find((character) => character >> 5 === 2);
    return controllable === undefined ? 0 : (code << 8) | (controllable & 0x1f);
  }
  return (code << 8) | ((column === Column.Shift) !== (letter && capsLock) ? shifted : plain);
}
