// Keys as the BIOS's buffer holds them: the scan code above the character.
import { cp437Byte } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { ShiftFlag } from "../bios/data-area.js";
import { translateKey } from "../bios/key-translation.js";
import { chordForByte, Key, type Chord } from "../devices/keyboard/layout.js";
import { parseChord } from "../scripting/key-script.js";

const QUESTION_MARK = 0x3f;

const MODIFIERS: Readonly<Record<number, ShiftFlag | undefined>> = {
  [Key.Shift]: ShiftFlag.LeftShift,
  [Key.RightShift]: ShiftFlag.RightShift,
  [Key.Ctrl]: ShiftFlag.Ctrl,
  [Key.RightCtrl]: ShiftFlag.Ctrl,
  [Key.Alt]: ShiftFlag.Alt,
  [Key.RightAlt]: ShiftFlag.Alt,
};

function wordOfChord(chord: Chord): number {
  const shifts = chord.reduce((flags, key) => flags | (MODIFIERS[key] ?? 0), 0);
  return translateKey(chord[chord.length - 1], shifts);
}

/** What the BIOS stores when a byte is typed: with its scan code, unless it takes Alt and the keypad. */
export function wordOfByte(byte: number): number {
  const chord = chordForByte(byte);
  return chord ? wordOfChord(chord) : byte;
}

export function wordsOfText(text: string): number[] {
  return [...text].map((character) => wordOfByte(cp437Byte(character) ?? QUESTION_MARK));
}

/** For a name such as "Enter" or "Shift+F1". */
export function wordOfKey(name: string): number {
  const word = wordOfChord(parseChord(name));
  if (word === 0) throw new RealmodeError(`${name} gives a program no key; name one that does, such as Ctrl+Home`);
  return word;
}
