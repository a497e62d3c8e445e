import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { gunzipSync } from "node:zlib";
import { RealmodeError } from "../../base/errors.js";
import { checkSize, MEGABYTE } from "../../drives/limits.js";
import { MAX_STATE_BYTES } from "../../snapshots/plain-data.js";
import { forUser } from "../host/errors.js";
import { readStart, statFileOrFolder } from "../host/reading.js";
import { writeWhole } from "../host/writing.js";

/** Most files unpack into one chunk, which saves joining them. */
const LARGEST_CHUNK = 4 * MEGABYTE;
const SPARE_BYTES = 64;

/** Loading the web's streams takes longer than a whole restore. */
export function inflate(packed: Uint8Array, length: number): Uint8Array {
  return gunzipSync(packed, { maxOutputLength: length, chunkSize: Math.min(length + SPARE_BYTES, LARGEST_CHUNK) });
}

/** A snapshot or a recording with the name that messages give it. */
export function readSaved(source: string | Uint8Array, kind: string): { bytes: Uint8Array; name: string } {
  if (source instanceof Uint8Array) return { bytes: source, name: `the ${kind}` };
  if (typeof source !== "string") throw new RealmodeError(`expected a ${kind} or its path; is an await missing?`);
  const { size } = statFileOrFolder(source);
  checkSize(`${source} has`, size, MAX_STATE_BYTES);
  return { bytes: readStart(source, size), name: source };
}

/** Checks a path now, so that no run is wasted. The result later replaces the file in one step. */
export function writerOf(path: string): (bytes: Uint8Array) => void {
  forUser(`write ${path}`, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (["", "-"].includes(path) || existing?.isFile() === false) {
      throw new RealmodeError(`cannot write "${path}": it is not a plain file; choose another path`);
    }
    if (existing) accessSync(path, constants.W_OK);
    accessSync(dirname(existing ? realpathSync(path) : path), constants.W_OK);
  });
  return (bytes) => writeWhole(path, bytes);
}
