import { cp437Byte } from "../../base/cp437.js";
import { chordForByte, Key, keyNamed, type KeyCode } from "../../devices/keyboard/layout.js";
import { strokeOfByte, strokeOfChord, type KeyChange } from "../../scripting/key-script.js";
import type { KeyReport } from "../protocol.js";

const SHIFT_KEYS: readonly KeyCode[] = [Key.Shift, Key.RightShift];
const COMMAND_KEYS: readonly KeyCode[] = [Key.Ctrl, Key.RightCtrl, Key.Alt, Key.RightAlt];
const LETTER = /^[a-z]$/i;

const changesOf = (keys: readonly KeyCode[], down: boolean): KeyChange[] => keys.map((key) => ({ key, down }));

/**
 * Turns a browser's key events into those of the guest's US keyboard. A key that types a character becomes the US key
 * with that character, whatever the person's layout, and stays down as long as theirs does.
 */
export class KeyTranslator {
  /** By `KeyboardEvent.code`. */
  private readonly held = new Map<string, KeyCode>();
  private readonly locks = new Set<KeyCode>();

  translate(report: KeyReport): KeyChange[] {
    // Browsers differ in the events for this key, and it may be pressed while the page does not have the focus.
    const capsLock = this.setLock(Key.CapsLock, report.capsLock);
    if (report.code === "CapsLock" || report.code === "NumLock" || report.key === "Dead") return capsLock;
    return [...capsLock, ...(report.down ? this.press(report) : this.release(report.code))];
  }

  releaseAll(): KeyChange[] {
    return [...this.held.keys()].reverse().flatMap((code) => this.release(code));
  }

  private press({ code, key, capsLock, altGraph }: KeyReport): KeyChange[] {
    const isCharacter = [...key].length === 1;
    if (/^Numpad(\d|Decimal)$/.test(code)) {
      const numLock = this.heldOf(SHIFT_KEYS).length > 0 ? [] : this.setLock(Key.NumLock, isCharacter);
      return [...numLock, ...this.hold(code, keyNamed(code))];
    }
    if (key === "AltGraph") return [];
    // The name comes first, for a key that the person has remapped, but it does not tell left from right.
    if (!isCharacter || code.startsWith("Numpad")) {
      return this.hold(
        code,
        /^(Shift|Control|Alt|Numpad)/.test(code) ? keyNamed(code) : (keyNamed(key) ?? keyNamed(code)),
      );
    }
    const commandKeys = this.heldOf(COMMAND_KEYS);
    if (commandKeys.length > 0 && !altGraph) return this.hold(code, keyNamed(LETTER.test(key) ? key : code));
    // Windows reports AltGr as Ctrl and Alt.
    return this.without(commandKeys, this.type(code, key, capsLock));
  }

  private type(code: string, character: string, capsLock: boolean): KeyChange[] {
    const byte = cp437Byte(character);
    // On a Cyrillic layout, say, a game still needs the keys.
    if (byte === undefined) return this.hold(code, keyNamed(code));
    const chord = chordForByte(byte);
    const shiftKeys = this.heldOf(SHIFT_KEYS);
    if (!chord || chord.includes(Key.Ctrl)) return this.without(shiftKeys, [...strokeOfByte(byte)]);
    const needsShift = chord.includes(Key.Shift) !== (capsLock && LETTER.test(character));
    const press = this.hold(code, chord.at(-1));
    if (!needsShift || character === " ") return this.without(character === " " ? [] : shiftKeys, press);
    return shiftKeys.length > 0 ? press : [{ key: Key.Shift, down: true }, ...press, { key: Key.Shift, down: false }];
  }

  private hold(code: string, key: KeyCode | undefined): KeyChange[] {
    if (key === undefined) return [];
    const previous = this.held.get(code) === key ? [] : this.release(code);
    this.held.set(code, key);
    return [...previous, { key, down: true }];
  }

  private release(code: string): KeyChange[] {
    const key = this.held.get(code);
    this.held.delete(code);
    return key === undefined ? [] : [{ key, down: false }];
  }

  private heldOf(keys: readonly KeyCode[]): KeyCode[] {
    return [...this.held.values()].filter((key) => keys.includes(key));
  }

  private without(modifiers: readonly KeyCode[], changes: KeyChange[]): KeyChange[] {
    return [...changesOf(modifiers, false), ...changes, ...changesOf(modifiers, true)];
  }

  private setLock(key: KeyCode, on: boolean): KeyChange[] {
    if (this.locks.has(key) === on) return [];
    if (on) this.locks.add(key);
    else this.locks.delete(key);
    return [...strokeOfChord([key])];
  }
}
