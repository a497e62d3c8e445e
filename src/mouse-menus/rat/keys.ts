import { asStandardKey } from "../../bios/key-translation.js";
import { wordOfKey } from "../key-words.js";

const prefixed = (prefix: string, modifier: string, keys: Record<string, string>): [string, string][] =>
  Object.entries(keys).map(([name, key]) => [prefix + name, modifier + key]);
const named = (names: string[]): Record<string, string> => Object.fromEntries(names.map((name) => [name, name]));

const FUNCTION_KEYS = named(Array.from({ length: 10 }, (_, index) => `F${index + 1}`));
const LETTERS = named([..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"]);
const EDITING = named(["INSERT", "DELETE"]);
const CURSOR = { DARR: "Down", UARR: "Up", RARR: "Right", LARR: "Left", ...named(["HOME", "END", "PGUP", "PGDN"]) };

const CHORDS = new Map([
  ...prefixed("", "", { ...FUNCTION_KEYS, ...CURSOR, ...EDITING, CR: "Enter", ESC: "Esc", TAB: "Tab" }),
  ...prefixed("SHFT", "Shift+", { ...FUNCTION_KEYS, AB: "Tab" }),
  ...prefixed("CTL", "Ctrl+", { ...FUNCTION_KEYS, ...LETTERS, ...CURSOR, ...EDITING }),
  ...prefixed("ALT", "Alt+", { ...FUNCTION_KEYS, ...LETTERS, ...EDITING }),
]);

/** The word for one of TYPE's key names, as the keyboards of RAT's day gave it where they had the key. */
export function keyNamed(name: string): number | undefined {
  const chord = CHORDS.get(name);
  const word = chord === undefined ? undefined : wordOfKey(chord);
  return word && (asStandardKey(word) ?? word);
}
