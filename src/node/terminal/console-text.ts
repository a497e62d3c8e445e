import { cp437Glyph } from "../../base/cp437.js";

/** Bell, backspace, tab, line feed and carriage return: those that a PC's console obeys too. */
const OBEYED_CONTROLS = "\x07\b\t\n\r";

/** A guest's console output as Unicode. Other control codes show their pictures, so none can command the terminal. */
export function consoleText(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) {
    const character = String.fromCharCode(byte);
    text += OBEYED_CONTROLS.includes(character) ? character : cp437Glyph(byte);
  }
  return text;
}
