// Scripts as people save them, and errors that point into them.
import { decodeCp437 } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";

/** Text, or the bytes of a file in any usual encoding. */
export type Source = string | Uint8Array;

export const LARGEST_SCRIPT = 1 << 20;
const LONGEST_QUOTATION = 40;
const VALID_PER_STRAY_BYTE = 4;
const WINDOWS_QUOTES = "‘’“”";
const FIRST_WINDOWS_QUOTE = 0x91;
/** In code page 437 these bytes are letters, which do not start a word before any quote on the line has opened. */
const OPENS_WITH_WINDOWS_QUOTE = /^(?![ \t]*(?:\*|rem\b))(?:[^'"\r\n]*[ \t(,])?[\x91\x93]/im;

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export class ScriptError extends RealmodeError {
  override name = "ScriptError";

  constructor({ file, line, column }: Place, problem: string) {
    super(`${file}:${line}:${column}: ${problem}`);
  }
}

/** A script's text as part of a one-line message, where it must not act on a terminal. */
export function quoted(text: string): string {
  const shown = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}...` : text;
  return `"${shown.replace(/\p{C}/gu, "?")}"`;
}

function utf16Order(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? "utf-16be" : undefined;
}

/** What text picks up from a word processor or a web page. */
function plainUnicode(text: string): string {
  return text
    .normalize("NFC")
    .replace(/[‘’‚′]/g, "'")
    .replace(/[“”„″]/g, '"')
    .replace(/\p{Zs}/gu, " ")
    .replace(/[\u200b\ufeff]/g, "");
}

function decode(whole: Uint8Array): string {
  const order = utf16Order(whole);
  if (order) return plainUnicode(new TextDecoder(order).decode(whole.subarray(0, whole.length & ~1)));
  // Anything may follow the end-of-file mark.
  const end = whole.indexOf(0x1a);
  const bytes = end < 0 ? whole : whole.subarray(0, end);
  const unicode = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => unicode.match(pattern)?.length ?? 0;
  // A stray byte does not make a file of UTF-8 something else; in a code page, few sequences are valid by chance.
  if (count(/\ufffd/g) * VALID_PER_STRAY_BYTE <= count(/[\x80-\ufffc]/g)) return plainUnicode(unicode);
  const latin = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  if (!OPENS_WITH_WINDOWS_QUOTE.test(latin)) return decodeCp437(bytes);
  const asQuote = (byte: string): string => WINDOWS_QUOTES[byte.charCodeAt(0) - FIRST_WINDOWS_QUOTE];
  return plainUnicode(latin.replace(/[\x91-\x94]/g, asQuote));
}

/** The lines of a script, with plain quotes, and a blank for each tab. */
export function sourceLines(source: Source, file: string): string[] {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw new RealmodeError(`${file} must be given as text or bytes`);
  }
  if (source.length > LARGEST_SCRIPT) throw tooLarge(file);
  const [text] = (typeof source === "string" ? plainUnicode(source) : decode(source)).split("\x1a");
  return text.replace(/[\t\f]/g, " ").split(/\r*\n|\r/);
}

export function tooLarge(file: string): ScriptError {
  return new ScriptError({ file, line: 1, column: 1 }, "expected a script of at most 1 MB");
}

/** An entry of a table, by a name from a script, which may be "constructor" too. */
export function entryOf<Value>(table: Readonly<Record<string, Value>>, name: string): Value | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** Such as "A, B or C". */
export function oneOf(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names.join("");
}
