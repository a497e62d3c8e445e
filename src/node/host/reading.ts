import { closeSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { RealmodeError } from "../../base/errors.js";
import { sameBytes } from "../../base/binary.js";
import { checkSize } from "../../drives/limits.js";
import { forUser } from "./errors.js";
import { entryAt, type HostPath } from "./paths.js";

/** Refuses what is missing, and pipes and devices, which might never end. */
export function statFileOrFolder(path: string, name = path): Stats {
  if (path === "") throw new RealmodeError("a path is empty; give a file or folder");
  const stats = forUser(`open ${name}`, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats) throw new RealmodeError(`${name} does not exist: no such file or folder; check the path`);
  if (!stats.isFile() && !stats.isDirectory()) throw new RealmodeError(`${name} is not a plain file or folder`);
  return stats;
}

function readUpTo(path: HostPath, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  const descriptor = openSync(path, "r");
  try {
    let filled = 0;
    for (let count = 1; count > 0 && filled < length; filled += count) {
      count = readSync(descriptor, bytes, filled, length - filled, filled);
    }
    return bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

/** Up to `length` bytes from the start of a file. */
export function readStart(path: string, length: number): Uint8Array {
  return forUser(`read ${path}`, () => readUpTo(path, length));
}

/** A file that the user names. One above the limit is refused without being read. */
export function readWhole(path: string, limit: number, name = path): Uint8Array {
  const { size } = statFileOrFolder(path, name);
  checkSize(`${name} has`, size, limit);
  return readStart(path, size);
}

/** Whether replacing or removing a file loses nothing that is not known: it is gone, or has one of these contents. */
export function holdsOnly(path: HostPath, ...known: (Uint8Array | undefined)[]): boolean {
  const stats = entryAt(path);
  if (!stats) return true;
  const candidates = known.filter((bytes): bytes is Uint8Array => bytes?.length === stats.size);
  if (!stats.isFile() || candidates.length === 0) return false;
  const present = readUpTo(path, stats.size);
  return candidates.some((bytes) => sameBytes(bytes, present));
}
