// Turns what an xterm-like terminal sends into keystrokes and mouse reports.
import { chordForByte, Key, keyNamed, type Chord } from "../../devices/keyboard/layout.js";
import { strokeOfCharacter, strokeOfChord, type Keystroke } from "../../scripting/key-script.js";

export type TerminalEvent =
  | { readonly kind: "key"; readonly stroke: Keystroke; readonly text: string }
  /** In the terminal's cells, from 0. Without a button, the mouse has only moved. */
  | {
      readonly kind: "mouse";
      readonly column: number;
      readonly row: number;
      readonly button?: number;
      readonly down: boolean;
    };

const ESCAPE = "\x1b";
/** What follows the escape in a control sequence, and in one that has not fully arrived. */
const SEQUENCE = /^(?:\[\[[A-E]|\[[0-?]*[ -/]*[@-Z\\-~]|O[0-9]*[@-~])/;
const SEQUENCE_START = /^(?:\[\[?[0-?]*|O)?$/;

const KEYS_BY_LETTER: Readonly<Record<string, string>> = {
  A: "Up",
  B: "Down",
  C: "Right",
  D: "Left",
  E: "Numpad5",
  F: "End",
  H: "Home",
  M: "Enter",
  P: "F1",
  Q: "F2",
  R: "F3",
  S: "F4",
};
const KEYS_BY_NUMBER: Readonly<Record<string, string>> = {
  1: "Home",
  2: "Insert",
  3: "Delete",
  4: "End",
  5: "PageUp",
  6: "PageDown",
  7: "Home",
  8: "End",
  11: "F1",
  12: "F2",
  13: "F3",
  14: "F4",
  15: "F5",
  17: "F6",
  18: "F7",
  19: "F8",
  20: "F9",
  21: "F10",
  23: "F11",
  24: "F12",
};
/** By their bits in a sequence's modifier parameter, less one. */
const MODIFIERS = [Key.Shift, Key.Alt, Key.Ctrl];

const enum MouseBits {
  Button = 0x03,
  Motion = 0x20,
  /** The wheel and further buttons. */
  Extra = 0xc0,
}
/** A terminal numbers them left, middle, right. */
const DRIVER_BUTTONS = [0, 2, 1];

function decodeMouse(sequence: string): TerminalEvent | undefined {
  const [code, column, row] = sequence.slice(2, -1).split(";").map(Number);
  if (code & MouseBits.Extra || !(column > 0 && row > 0)) return undefined;
  const button = code & MouseBits.Motion ? undefined : DRIVER_BUTTONS[code & MouseBits.Button];
  return { kind: "mouse", column: column - 1, row: row - 1, button, down: sequence.endsWith("M") };
}

function chordOfSequence(sequence: string): Chord | undefined {
  if (sequence === "[Z") return [Key.Shift, Key.Tab];
  // The Linux console's F1 to F5.
  if (sequence.startsWith("[[")) return [Key.F1 + "ABCDE".indexOf(sequence[2])];
  const [number, modifiers = "1"] = sequence.slice(1, -1).split(";");
  const last = sequence.slice(-1);
  const key = keyNamed((last === "~" ? KEYS_BY_NUMBER[number] : KEYS_BY_LETTER[last]) ?? "");
  return key === undefined ? undefined : [...MODIFIERS.filter((_, bit) => (Number(modifiers) - 1) & (1 << bit)), key];
}

function keyEvent(stroke: Keystroke | undefined, text: string): TerminalEvent | undefined {
  return stroke && { kind: "key", stroke, text };
}

function decodeSequence(sequence: string): TerminalEvent | undefined {
  if (sequence.startsWith("[<")) return decodeMouse(sequence);
  const chord = chordOfSequence(sequence);
  return keyEvent(chord && strokeOfChord(chord), ESCAPE + sequence);
}

/** A terminal's Backspace key sends DEL. */
const asOnPc = (character: string): string => (character === "\x7f" ? "\b" : character);

/** The first event in the text and its length, or undefined if the rest of it may be on its way. */
function decodeFirst(text: string, complete: boolean): [TerminalEvent | undefined, number] | undefined {
  if (text[0] !== ESCAPE) return [keyEvent(strokeOfCharacter(asOnPc(text[0])), text[0]), 1];
  const rest = text.slice(1);
  const sequence = SEQUENCE.exec(rest)?.[0];
  if (sequence) return [decodeSequence(sequence), 1 + sequence.length];
  if (!complete && SEQUENCE_START.test(rest)) return undefined;
  const chord = /^[ -~\x7f\r\t]/.test(rest) && chordForByte(asOnPc(rest[0]).charCodeAt(0));
  if (chord) return [keyEvent(strokeOfChord([Key.Alt, ...chord]), text.slice(0, 2)), 2];
  return [keyEvent(strokeOfChord([Key.Escape]), ESCAPE), 1];
}

/** `rest` is the start of a sequence. If nothing follows it soon, decode it as `complete`: it was the Esc key. */
export function decodeInput(text: string, complete = false): { events: TerminalEvent[]; rest: string } {
  const events: TerminalEvent[] = [];
  let rest = text;
  while (rest !== "") {
    const first = decodeFirst(rest, complete);
    if (!first) break;
    if (first[0]) events.push(first[0]);
    rest = rest.slice(first[1]);
  }
  return { events, rest };
}
