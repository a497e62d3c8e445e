// `realmode sdk` is often pointed at an old project, whose own headers and libraries cannot be had again.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { decodeCp437 } from "../base/cp437.js";
import { MEGABYTE } from "../drives/limits.js";
import { ifPossible } from "./host/errors.js";
import { holdsOnly, readStart } from "./host/reading.js";
import { writeFiles } from "./host/writing.js";

/** Every release has left one of these in the files that it generates, but for a few one-line headers. */
const OUR_MARKS = /"realmode sdk"|realmode host calls|REALMODE_[A-Z]/;

function isOurs(path: string, bytes: Uint8Array): boolean {
  return holdsOnly(path, bytes) || OUR_MARKS.test(decodeCp437(readStart(path, MEGABYTE)));
}

/**
 * Writes an SDK over an earlier one, but over nothing else. Gives the names written, and those left to the user.
 * `unmarked` are files that the SDK's author replaces as they please.
 */
export function writeSdk(
  folder: string,
  files: Readonly<Record<string, Uint8Array>>,
  unmarked: readonly string[] = [],
): { written: string[]; kept: string[] } {
  const present = ifPossible(() => readdirSync(folder)) ?? [];
  // DOS ignores case, so a second spelling would hide the user's file as surely.
  const named = (name: string): string[] => present.filter((own) => own.toUpperCase() === name.toUpperCase());
  const toWrite: Record<string, Uint8Array> = {};
  const kept: string[] = [];
  for (const [name, bytes] of Object.entries(files)) {
    const users = named(name).filter((own) => ifPossible(() => isOurs(join(folder, own), bytes)) === false);
    if (users.length > 0 && !unmarked.includes(name)) kept.push(...users);
    else toWrite[named(name)[0] ?? name] = bytes;
  }
  writeFiles(folder, toWrite);
  return { written: Object.keys(toWrite), kept };
}
