import { BLANK, BLINK, cell } from "realmode/engines";

const enum Code {
  FirstBackground = 16,
  NewLine = 24,
  Spaces = 25,
  Run = 26,
  Blink = 27,
  FirstCharacter = 32,
}

const FOREGROUND_BITS = 0x0f;
const BACKGROUND_BITS = 0x70;

/** Decodes a crunched screen. A run whose operands are cut off is dropped. */
export function uncrunch(data: Uint8Array, put: (column: number, row: number, cell: number) => void): void {
  let [attribute, column, row] = [0, 0, 0];
  const repeat = (character: number, count: number): void => {
    for (let done = 0; done < count; done++) put(column++, row, cell(character, attribute));
  };
  for (let at = 0; at < data.length; at++) {
    const code = data[at];
    if (code >= Code.FirstCharacter) repeat(code, 1);
    else if (code < Code.FirstBackground) attribute = (attribute & ~FOREGROUND_BITS) | code;
    else if (code < Code.NewLine) attribute = (attribute & ~BACKGROUND_BITS) | ((code - Code.FirstBackground) << 4);
    else if (code === Code.NewLine) [column, row] = [0, row + 1];
    else if (code === Code.Blink) attribute ^= BLINK;
    else if (code === Code.Spaces && ++at < data.length) repeat(BLANK, data[at] + 1);
    else if (code === Code.Run && (at += 2) < data.length) repeat(data[at], data[at - 1] + 1);
  }
}
