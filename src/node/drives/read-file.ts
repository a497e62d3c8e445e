import { closeSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { RealmodeError } from "../../base/errors.js";
import { forUser } from "./host-errors.js";

/** Refuses what is missing, and pipes and devices, which might never end. */
export function statFileOrFolder(path: string, name = path): Stats {
  const stats = forUser(`open ${name}`, () => statSync(path, { throwIfNoEntry: false }));
  if (!stats) throw new RealmodeError(`${name} does not exist: no such file or folder; check the path`);
  if (!stats.isFile() && !stats.isDirectory()) throw new RealmodeError(`${name} is not a plain file or folder`);
  return stats;
}

/** Up to `length` bytes from the start of a file. */
export function readStart(path: string, length: number): Uint8Array {
  return forUser(`read ${path}`, () => {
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
  });
}
