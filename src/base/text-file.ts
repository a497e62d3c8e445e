// Text files as editors save them.
import { decodeCp437 } from "./cp437.js";

export type TextEncoding = "cp437" | "utf-8" | "utf-16le" | "utf-16be";

const BYTE_ORDER_MARKS: Readonly<Record<TextEncoding, readonly number[]>> = {
  "utf-8": [0xef, 0xbb, 0xbf],
  "utf-16le": [0xff, 0xfe],
  "utf-16be": [0xfe, 0xff],
  cp437: [],
};

/** The encoding that a file's first bytes announce, and where its text starts. */
export function encodingOf(head: Uint8Array): { encoding: TextEncoding; start: number } {
  const encodings = Object.keys(BYTE_ORDER_MARKS) as TextEncoding[];
  const encoding = encodings.find((it) => BYTE_ORDER_MARKS[it].every((byte, at) => head[at] === byte)) ?? "cp437";
  return { encoding, start: BYTE_ORDER_MARKS[encoding].length };
}

/** Takes the bytes for UTF-8 if they are valid as such, which text in code page 437 hardly ever is. */
export function decodeUtf8OrCp437(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeCp437(bytes);
  }
}

/** Gives the text without its byte order mark, and with LF for each line end. */
export function decodeTextFile(bytes: Uint8Array): string {
  const { encoding } = encodingOf(bytes);
  const text = encoding === "cp437" ? decodeUtf8OrCp437(bytes) : new TextDecoder(encoding).decode(bytes);
  return text.replace(/\r\n?/g, "\n");
}
