const CONTROL_PICTURES = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
const DELETE = 0x7f;
const DELETE_PICTURE = "⌂";
const UPPER_HALF =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ" +
  "áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
  "αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";
const QUESTION_MARK = 0x3f;

/** The character that a byte means in text: control codes stay control codes. */
export function cp437Character(byte: number): string {
  return byte < 0x80 ? String.fromCharCode(byte) : UPPER_HALF[byte - 0x80];
}

/** The picture that a byte shows on the screen. It is never a control code. */
export function cp437Glyph(byte: number): string {
  if (byte < CONTROL_PICTURES.length) return CONTROL_PICTURES[byte];
  return byte === DELETE ? DELETE_PICTURE : cp437Character(byte);
}

/** The byte for a character or a screen picture, if code page 437 has it. */
export function cp437Byte(character: string): number | undefined {
  const code = character.charCodeAt(0);
  if (code < 0x80) return code;
  if (character === DELETE_PICTURE) return DELETE;
  const upper = UPPER_HALF.indexOf(character);
  if (upper >= 0) return 0x80 + upper;
  const picture = CONTROL_PICTURES.indexOf(character);
  return picture >= 0 ? picture : undefined;
}

/** Adding one character at a time would leave a long text as a chain of pieces, which is dear to collect. */
const CHARACTERS_AT_ONCE = 4096;

export function decodeCp437(bytes: Iterable<number>): string {
  let text = "";
  let codes: number[] = [];
  for (const byte of bytes) {
    if (codes.push(byte < 0x80 ? byte : UPPER_HALF.charCodeAt(byte - 0x80)) < CHARACTERS_AT_ONCE) continue;
    text += String.fromCharCode(...codes);
    codes = [];
  }
  return text + String.fromCharCode(...codes);
}

/** Characters outside code page 437 become question marks. */
export function encodeCp437(text: string): Uint8Array {
  const characters = [...text];
  const bytes = new Uint8Array(characters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = cp437Byte(characters[at]) ?? QUESTION_MARK;
  return bytes;
}
