import { gunzipSync } from "node:zlib";
import { RealmodeError } from "../../base/errors.js";
import { MEGABYTE } from "../../drives/limits.js";
import { type FileFormat, largestFileWith, LONGEST_HEADING } from "../../snapshots/container.js";
import { MAX_STATE_BYTES } from "../../snapshots/plain-data.js";
import { readStart, readWhole, statFileOrFolder } from "../host/reading.js";

/** Most files unpack into one chunk, which saves joining them. */
const LARGEST_CHUNK = 4 * MEGABYTE;
const SPARE_BYTES = 64;

/** Loading the web's streams takes longer than a whole restore. */
export function inflate(packed: Uint8Array, length: number): Uint8Array {
  return gunzipSync(packed, { maxOutputLength: length, chunkSize: Math.min(length + SPARE_BYTES, LARGEST_CHUNK) });
}

/** A snapshot or a recording with the name that messages give it. Any other file is refused by its first line. */
export function readSaved(
  source: string | Uint8Array,
  format: FileFormat<unknown>,
): { bytes: Uint8Array; name: string } {
  const { kind } = format;
  if (source instanceof Uint8Array) return { bytes: source, name: `the ${kind}` };
  if (typeof source !== "string") throw new RealmodeError(`expected a ${kind} or its path; is an await missing?`);
  const { size } = statFileOrFolder(source);
  if (size > largestFileWith(format, readStart(source, LONGEST_HEADING), source)) {
    throw new RealmodeError(`${source} is damaged (it is longer than its first line says); get a complete copy`);
  }
  return { bytes: readWhole(source, MAX_STATE_BYTES), name: source };
}
