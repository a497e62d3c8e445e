// The keys of a 3270: by the words of scripts, and on the user's keyboard.
import { cp437Character } from "../../../base/cp437.js";
import { wordOfKey } from "../../../mouse-menus/key-words.js";

const numbered = (count: number, entry: (number: number) => [string, string]): Record<string, string> =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index + 1)));

/** s3270's action for each host key word. [test], [altcsr] and [hex] have none, and [worddel] is several. */
export const ACTIONS: Readonly<Record<string, string | undefined>> = {
  ...numbered(24, (number) => [`pf${number}`, `PF(${number})`]),
  ...numbered(3, (number) => [`pa${number}`, `PA(${number})`]),
  ...{ enter: "Enter()", clear: "Clear()", crsel: "CursorSelect()", attn: "Attn()", sysreq: "SysReq()" },
  ...{ up: "Up()", down: "Down()", left: "Left()", right: "Right()", fastleft: "Left2()", fastright: "Right2()" },
  ...{ home: "Home()", tab: "Tab()", backtab: "BackTab()", newline: "Newline()", eof: "FieldEnd()" },
  ...{ wordleft: "PreviousWord()", wordright: "NextWord()", insert: "ToggleInsert()", reset: "Reset()" },
  ...{ backspace: "Erase()", delete: "Delete()", eraseeof: "EraseEOF()", erinp: "EraseInput()" },
  fieldmark: "FieldMark()",
  // These are a 5250's, and get what 3270 applications usually have for them.
  ...{ fldext: "EraseEOF() Tab()", pageup: "PF(7)", pagedn: "PF(8)", help: "PF(1)" },
};

const WORDS_BY_KEY_NAME: Readonly<Record<string, string>> = {
  ...numbered(12, (number) => [`F${number}`, `pf${number}`]),
  ...numbered(12, (number) => [`Shift+F${number}`, `pf${number + 12}`]),
  ...numbered(3, (number) => [`Alt+${number}`, `pa${number}`]),
  ...{ Enter: "enter", Esc: "reset", "Alt+C": "clear", "Alt+A": "attn", "Alt+S": "sysreq", "Alt+N": "newline" },
  ...{ Up: "up", Down: "down", Left: "left", Right: "right", "Ctrl+Left": "wordleft", "Ctrl+Right": "wordright" },
  ...{ Tab: "tab", "Shift+Tab": "backtab", Home: "home", End: "eof", PgUp: "pageup", PgDn: "pagedn" },
  ...{ Insert: "insert", Delete: "delete", Backspace: "backspace", "Ctrl+End": "eraseeof", "Ctrl+Home": "erinp" },
};

const WORDS_BY_KEY = new Map(Object.entries(WORDS_BY_KEY_NAME).map(([name, word]) => [wordOfKey(name), word]));

/** What a key from the BIOS's buffer means: a host key word, or else text, which may be empty. */
export function meaningOf(key: number): { word: string } | { text: string } {
  const word = WORDS_BY_KEY.get(key);
  if (word) return { word };
  const [scanCode, character] = [key >> 8, key & 0xff];
  // E0h beside a scan code marks a grey key.
  return { text: character === 0xe0 && scanCode !== 0 ? "" : cp437Character(character) };
}
