// The lines and labels in the bytes of a batch file.
import { decodeCp437, encodeCp437 } from "../../../base/cp437.js";
import { encodingOf, type TextEncoding } from "../../../base/text-file.js";
import { Ascii } from "../../kernel/console/ascii.js";
import { firstWord, skipDelimiters, upperCase } from "../syntax.js";

const SIGNIFICANT_LABEL_LENGTH = 8;

interface Line {
  readonly text: string;
  /** Where the next line starts. A Ctrl-Z is never passed. */
  readonly end: number;
}

/** Undefined at the end of the text. Lines end with CR, LF or both. */
export function lineAt(bytes: Uint8Array, start: number, encoding: TextEncoding): Line | undefined {
  const width = encoding.startsWith("utf-16") ? 2 : 1;
  const unit = (at: number): number => {
    if (at + width > bytes.length) return Ascii.CtrlZ;
    if (width === 1) return bytes[at];
    return encoding === "utf-16le" ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] << 8) | bytes[at + 1];
  };
  if (unit(start) === Ascii.CtrlZ) return undefined;
  let end = start;
  while (![Ascii.Return, Ascii.LineFeed, Ascii.CtrlZ].includes(unit(end))) end += width;
  const raw = bytes.subarray(start, end);
  if (unit(end) === Ascii.Return) end += width;
  if (unit(end) === Ascii.LineFeed) end += width;
  const cp437 = encoding === "cp437" ? raw : encodeCp437(new TextDecoder(encoding).decode(raw).normalize());
  return { text: decodeCp437(cp437).replaceAll("\0", ""), end };
}

export function labelKey(text: string): string {
  const [word] = firstWord(skipDelimiters(text).replace(/^:/, ""));
  return upperCase(word.slice(0, SIGNIFICANT_LABEL_LENGTH));
}

export function isLabel(line: string): boolean {
  return skipDelimiters(line).startsWith(":");
}

/** For each label's key, the offset of the line after it. Of two equal labels the first counts. */
export function labelsIn(bytes: Uint8Array, encoding: TextEncoding): Map<string, number> {
  const labels = new Map<string, number>();
  let line = lineAt(bytes, encodingOf(bytes).start, encoding);
  for (; line; line = lineAt(bytes, line.end, encoding)) {
    const key = isLabel(line.text) ? labelKey(line.text) : "";
    if (key && !labels.has(key)) labels.set(key, line.end);
  }
  return labels;
}
