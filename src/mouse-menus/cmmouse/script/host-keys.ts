// Which PC keys stand for the keys of a 3270 or 5250 terminal.
import { RealmodeError } from "../../../base/errors.js";
import { wordOfKey } from "../../key-words.js";
import { entryOf } from "../../source.js";

const FUNCTION_KEYS = 12;
const NO_KEY = "none";

const programFunctionKeys = Array.from({ length: 2 * FUNCTION_KEYS }, (_, index) => [
  `pf${index + 1}`,
  `${index < FUNCTION_KEYS ? "" : "Shift+"}F${(index % FUNCTION_KEYS) + 1}`,
]);

const USUAL_KEYS: Readonly<Record<string, string>> = {
  enter: "Enter",
  ...Object.fromEntries(programFunctionKeys),
  newline: "Down Home",
  tab: "Tab",
  backtab: "Shift+Tab",
  home: "Home",
  up: "Up",
  down: "Down",
  right: "Right",
  left: "Left",
  fastright: "Right Right",
  fastleft: "Left Left",
  pa1: "Alt+F1",
  pa2: "Alt+F2",
  pa3: "Alt+F3",
  attn: "Ctrl+C",
  eraseeof: "Ctrl+End",
  delete: "Delete",
  insert: "Insert",
  backspace: "Backspace",
  clear: "Esc",
  crsel: "Enter",
  reset: NO_KEY,
  sysreq: "Alt+F4",
  test: "Alt+F5",
  fieldmark: "Alt+F6",
  altcsr: "Alt+F7",
  erinp: "Ctrl+Home",
  fldext: "Tab",
  hex: "Alt+F8",
  worddel: "Ctrl+T",
  wordright: "Ctrl+Right",
  wordleft: "Ctrl+Left",
  eof: "End",
  pageup: "PgUp",
  pagedn: "PgDn",
  help: "F1",
};

/** By each way to write a host key word, its usual spelling. */
export const HOST_WORDS: Readonly<Record<string, string>> = Object.fromEntries([
  ...Object.keys(USUAL_KEYS).map((word) => [word, word]),
  ...[..."123456789"].map((digit) => [`pf0${digit}`, `pf${digit}`]),
]);

export function hostWordNamed(name: string): string | undefined {
  return entryOf(HOST_WORDS, name.toLowerCase());
}

/** The variable KEY-word changes an entry of the table. */
export function pcKeysOf(word: string, variable: (name: string) => string): string[] {
  const name = `KEY-${word.toUpperCase()}`;
  const keys = (variable(name).trim() || USUAL_KEYS[word]).split(/ +/).filter((key) => key.toLowerCase() !== NO_KEY);
  try {
    keys.forEach(wordOfKey);
  } catch (error) {
    throw error instanceof RealmodeError ? new RealmodeError(`${name}: ${error.message}`) : error;
  }
  return keys;
}
