import { cp437Byte } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { ShiftFlag } from "../bios/data-area.js";
import { translateKey } from "../bios/key-translation.js";
import { chordForByte, Key, type Chord } from "../devices/keyboard/layout.js";
import type { Pc } from "../pc/pc.js";
import { parseChord } from "../scripting/key-script.js";
import type { MenusState } from "./stored/format.js";

/** Twice the longest script. Past this the application is not reading, and keys are lost as on a full buffer. */
const MOST_WAITING = 8000;
/** A program may look once or twice between two pieces of work. */
const REQUESTS_THAT_SHOW_REST = 4;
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

/** Types into the BIOS's key buffer, as fast as the application empties it. */
export class KeyFeed {
  /** Whether the key that is entering the buffer is one of ours. */
  feeding = false;

  constructor(
    private readonly pc: Pc,
    private readonly state: MenusState,
  ) {}

  get pending(): boolean {
    return this.state.keys.length > 0 || this.state.waking;
  }

  /** Whether the application has dealt with every key and asks for more. */
  get settled(): boolean {
    return !this.pending && this.pc.bios.keyBuffer.empty && this.state.requests >= REQUESTS_THAT_SHOW_REST;
  }

  /** The application sees nothing until `deliver`. */
  type(words: readonly number[]): void {
    const { keys } = this.state;
    keys.push(...words.slice(0, MOST_WAITING - keys.length));
  }

  noteRequest(blocking: boolean): void {
    this.state.requests = Math.min(REQUESTS_THAT_SHOW_REST, blocking ? Infinity : this.state.requests + 1);
  }

  /** No keyboard interrupt comes with our keys, to end the halt of a program that waits for one. */
  wake(): void {
    if (this.state.waking && !this.pc.bios.keyBuffer.empty) this.pc.board.cpu.halted = false;
    this.state.waking = false;
  }

  deliver(): void {
    const { inputDemand, bios } = this.pc;
    const { state } = this;
    if (state.keys.length === 0 || bios.keyBuffer.full) return;
    state.waking ||= state.requests > 0;
    this.feeding = true;
    while (state.keys.length > 0 && bios.keyBuffer.put(state.keys[0])) state.keys.shift();
    this.feeding = false;
    state.requests = 0;
    inputDemand.forgetRequests();
  }
}
