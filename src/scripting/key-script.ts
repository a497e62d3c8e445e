import { cp437Byte } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { altKeypadDigits, chordForByte, Key, keyNamed, type Chord } from "../devices/keyboard/layout.js";

/** One key going down or up. */
export interface KeyChange {
  readonly key: number;
  readonly down: boolean;
}

/** All that it takes to type one character or press one combination. */
export type Keystroke = readonly KeyChange[];

export type ScriptStep =
  | { readonly action: "key"; readonly stroke: Keystroke }
  | { readonly action: "wait"; readonly milliseconds: number }
  | { readonly action: "until"; readonly text: string }
  | { readonly action: "move" | "click" | "rightclick"; readonly x: number; readonly y: number };

const BYTE_ORDER_MARK = "\ufeff";

export function strokeOfChord(chord: Chord): Keystroke {
  return [...chord.map((key) => ({ key, down: true })), ...chord.toReversed().map((key) => ({ key, down: false }))];
}

export function strokeOfByte(byte: number): Keystroke {
  const chord = chordForByte(byte);
  if (chord) return strokeOfChord(chord);
  const digits = altKeypadDigits(byte).flatMap((digit) => strokeOfChord([digit]));
  return [{ key: Key.Alt, down: true }, ...digits, { key: Key.Alt, down: false }];
}

/** Undefined if code page 437 lacks the character. */
export function strokeOfCharacter(character: string): Keystroke | undefined {
  const byte = cp437Byte(character === "\n" ? "\r" : character);
  return byte === undefined ? undefined : strokeOfByte(byte);
}

/** The keys of a combination such as "Enter", "Alt+F" or "Ctrl++". */
export function parseChord(combination: string): Chord {
  const names = combination.split(/(?<=[^+])\+(?!$)/);
  const keys = names.flatMap((name) => {
    // Alone, "A" is the capital letter; in "Alt+A" it is the key.
    const asCharacter = /^[!-~]$/.test(name) && (names.length === 1 || keyNamed(name) === undefined);
    const key = asCharacter ? chordForByte(name.charCodeAt(0)) : keyNamed(name.trim() || name);
    if (key !== undefined) return key;
    throw new RealmodeError(`unknown key ${JSON.stringify(name)}; use a name such as Enter, Esc, F1, Up or Alt+F`);
  });
  return [...new Set(keys)];
}

function parseDirective(body: string): ScriptStep {
  const [, word = "", argument = ""] = /^(\w+)(?: (.*))?$/s.exec(body) ?? [];
  const action = word.toLowerCase();
  switch (action) {
    case "wait":
      if (/^\s*\d+(\.\d+)?\s*$/.test(argument)) return { action, milliseconds: Number(argument) };
      throw new RealmodeError("wait takes milliseconds, as in {wait 500}");
    case "until":
      if (argument !== "") return { action, text: argument.replaceAll("\r\n", "\n") };
      throw new RealmodeError("until takes the text to wait for, as in {until Ready}");
    case "move":
    case "click":
    case "rightclick": {
      const point = /^\s*(\d{1,5})\s*,\s*(\d{1,5})\s*$/.exec(argument);
      if (point) return { action, x: Number(point[1]), y: Number(point[2]) };
      throw new RealmodeError(`${action} takes a position, as in {${action} 10,5}`);
    }
    default:
      return { action: "key", stroke: strokeOfChord(parseChord(body)) };
  }
}

function parseToken(token: string, literal: boolean): ScriptStep {
  if (!literal && token === "{") throw new RealmodeError("this { is never closed; write {{ to type one");
  if (!literal && token.startsWith("{") && token !== "{{") return parseDirective(token.slice(1, -1));
  const stroke = strokeOfCharacter(token);
  if (stroke) return { action: "key", stroke };
  throw new RealmodeError(`${JSON.stringify(token)} cannot be typed, because code page 437 lacks it`);
}

function parse(source: string, tokens: RegExp, literal: boolean): ScriptStep[] {
  // A script that was kept in a file may bring its byte order mark, which is no key.
  return [...source.replaceAll(BYTE_ORDER_MARK, "").normalize().matchAll(tokens)].map(({ 0: token, index }) => {
    try {
      return parseToken(token, literal);
    } catch (error) {
      if (!(error instanceof RealmodeError)) throw error;
      throw new RealmodeError(`${literal ? "text" : "key script"}, position ${index + 1}: ${error.message}`);
    }
  });
}

/** Text with `{Key}` and `{directive}` in it. A fault is reported with its position, counted from 1. */
export function parseKeyScript(script: string): ScriptStep[] {
  return parse(script, /\{\{|\{[^}]*\}|\r\n|./gsu, false);
}

/** Text in which braces mean themselves. */
export function parseText(text: string): ScriptStep[] {
  return parse(text, /\r\n|./gsu, true);
}
