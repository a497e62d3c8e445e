// Reading and writing lines and records. Records count from 1.
import { joinBytes } from "realmode/formats";
import type { GuestTask } from "realmode/host-calls";
import type { Cwndw } from "../context.js";
import { END_OF_FILE, endOfText, readAt, writeAt, type File } from "./file-table.js";

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const USUAL_LINE = 256;

export function recordLength({ own, entry }: File): number {
  return Math.max(1, Math.min(entry.rec_len, own.bufferSize));
}

/** The record that was read or written last. */
export function currentRecord(file: File): number {
  return Math.max(0, Math.floor((file.entry.location - file.entry.start) / recordLength(file)));
}

export function recordPosition(file: File, number: number): number {
  return file.entry.start + (number - 1) * recordLength(file);
}

/** The program may point `record` at a buffer of its own. */
export function recordBytes(file: File): Uint8Array {
  return file.entry.record.read(0, recordLength(file));
}

/** False if the file does not hold all of it. */
export function* readRecord(cw: Cwndw, file: File, position: number): GuestTask<boolean> {
  const bytes = yield* readAt(cw, file, position, recordLength(file));
  if (bytes.length < recordLength(file)) return false;
  file.entry.record.write(0, bytes);
  file.entry.location = position + bytes.length;
  return true;
}

export function* writeRecord(cw: Cwndw, file: File, number: number): GuestTask {
  const { own, entry } = file;
  yield* writeAt(cw, file, recordPosition(file, number), recordBytes(file));
  own.changed = true;
  entry.location = recordPosition(file, number + 1);
  entry.prime = Math.max(entry.prime, number);
}

/** A line keeps a line feed as its end. One that is too long for the buffer comes in pieces. */
export function* readLine(cw: Cwndw, file: File): GuestTask<boolean> {
  const { own, entry } = file;
  const endIn = (bytes: Uint8Array): number => bytes.findIndex((byte) => byte === LINE_FEED || byte === END_OF_FILE);
  let bytes = yield* readAt(cw, file, entry.location, USUAL_LINE);
  if (endIn(bytes) < 0) bytes = yield* readAt(cw, file, entry.location, own.bufferSize);
  if (bytes.length === 0 || bytes[0] === END_OF_FILE) return false;
  const end = endIn(bytes) < 0 ? bytes.length : endIn(bytes);
  entry.location += end + Number(bytes[end] === LINE_FEED);
  entry.record.write(0, [...bytes.subarray(0, bytes[end - 1] === RETURN ? end - 1 : end), LINE_FEED, 0]);
  return true;
}

export function* appendLine(cw: Cwndw, file: File): GuestTask {
  const { own, entry } = file;
  const bytes = recordBytes(file);
  const end = bytes.findIndex((byte) => byte === LINE_FEED || byte === 0);
  const line = joinBytes([end < 0 ? bytes : bytes.subarray(0, end), [RETURN, LINE_FEED]]);
  const position = yield* endOfText(cw, file);
  yield* writeAt(cw, file, position, line);
  own.changed = true;
  entry.location = position + line.length;
  entry.prime++;
}
