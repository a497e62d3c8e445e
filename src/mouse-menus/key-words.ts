// Keys as the BIOS's buffer holds them: the scan code above the character.
import { cp437Byte } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { ShiftFlag } from "../bios/data-area.js";
import { asStandardKey, translateKey } from "../bios/key-translation.js";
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

const MAKE_CODES = Array.from({ length: Key.F12 }, (_, index) => index + 1);
const GREY_KEYS = "Insert Delete Home End PgUp PgDn Up Down Left Right".split(" ").flatMap(parseChord);

const wordsWith = (shifts: number): number[] => [...MAKE_CODES, ...GREY_KEYS].map((key) => translateKey(key, shifts));

/** Later entries win, so a word that needs no modifier has none. */
const MODIFIERS_BY_WORD = new Map(
  [ShiftFlag.Alt, ShiftFlag.Ctrl, ShiftFlag.LeftShift, 0].flatMap((shifts) =>
    wordsWith(shifts).flatMap((word) => [word, asStandardKey(word)].map((own) => [own, shifts] as const)),
  ),
);

/** The shift flags of the keys that must be held to give a word. A character says enough by itself. */
export function modifiersOf(word: number): number {
  const shifts = MODIFIERS_BY_WORD.get(word) ?? 0;
  return shifts === ShiftFlag.LeftShift && (word & 0xff) !== 0 ? 0 : shifts;
}
