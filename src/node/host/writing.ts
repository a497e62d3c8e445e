// Only this folder writes to the host, which lint enforces, and it keeps to one rule:
//
//   What the user had is never destroyed or dropped unless the guest or the user asked for exactly that.
//   A change that cannot be kept is an error, and where possible it is kept beside. A write is whole or absent.
import { accessSync, constants, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, extname, join, parse } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { Draft, type IsUnchanged } from "./draft.js";
import { forUser, hasCode, ifPossible, reasonOf, refused, succeeds } from "./errors.js";
import { entryAt, realPathOf } from "./paths.js";

/** Leaves room for a number within the 255 bytes that a name may have. */
const LONGEST_KEPT_STEM = 50;

export interface WriteOptions {
  /** What messages call the file. By default its path. */
  readonly name?: string;
  /** Without it, whatever is there is replaced. */
  readonly isUnchanged?: IsUnchanged;
}

/** Why something is kept beside a file: it could not take the file's place, or it has had to give that place up. */
export type Aside = "unsaved" | "replaced";

/** How the paths begin that are kept beside a file, as "disk." does for "disk.img". */
export function prefixBeside(path: string): string {
  const { dir, name } = parse(path);
  return join(dir, `${name.slice(0, LONGEST_KEPT_STEM)}.`);
}

/** The first of "disk.unsaved-1.img", "disk.unsaved-2.img" and so on that is free. */
function freePathBeside(path: string, why: Aside): string {
  for (let number = 1; ; number++) {
    const beside = `${prefixBeside(path)}${why}-${number}${extname(path)}`;
    if (!entryAt(beside)) return beside;
  }
}

/** Gives a draft that cannot take its place a name beside it. Undefined if even that fails. */
export function placeBeside(draft: Draft, path: string, why: Aside = "unsaved"): string | undefined {
  for (;;) {
    const beside = ifPossible(() => freePathBeside(path, why));
    if (beside === undefined) break;
    if (succeeds(() => draft.place(beside, () => !entryAt(beside)))) return beside;
    // Another run may have taken that very name.
    if (!ifPossible(() => entryAt(beside))) break;
  }
  draft.discard();
  return undefined;
}

/** Keeps content that must not replace a file, and says where. */
export function keepBeside(path: string, bytes: Uint8Array): string | undefined {
  const draft = ifPossible(() => Draft.of(bytes, path));
  return draft && placeBeside(draft, path);
}

/** Copies a file that is about to be replaced, and says where. Throws as the host does. */
export function keepReplaced(path: string): string {
  const stats = statSync(path);
  const copy = placeBeside(Draft.of(readFileSync(path), path, stats, { modified: stats.mtime }), path, "replaced");
  if (copy === undefined) throw refused("no copy of it can be kept");
  return copy;
}

/** The error for a file that was not written. */
export function notWritten(name: string, cause: unknown, keptAs?: string): RealmodeError {
  const rescue = keptAs === undefined ? "" : `; the new one is kept as ${keptAs}`;
  return new RealmodeError(`cannot write ${name}, which is left as it was: ${reasonOf(cause)}${rescue}`);
}

/** Creates or replaces the file that a path leads to. A full disk or a kill leaves either the old file or the new. */
export function writeWhole(path: string, bytes: Uint8Array | string, options: WriteOptions = {}): void {
  const target = realPathOf(path);
  let draft: Draft | undefined;
  try {
    draft = Draft.of(bytes, target, entryAt(target));
    draft.place(target, options.isUnchanged);
  } catch (error) {
    throw notWritten(options.name ?? path, error, draft && placeBeside(draft, target));
  }
}

/** Refuses now what `writeWhole` would not be allowed to do later, so that no run is wasted. */
export function checkWritable(path: string, name = path): void {
  forUser(`write ${name}`, () => {
    const target = realPathOf(path);
    if (entryAt(target)) accessSync(target, constants.W_OK);
    accessSync(dirname(target), constants.W_OK);
  });
}

/** Makes a folder if need be, and refuses one that cannot be written. `purpose` completes "cannot". */
export function makeFolder(folder: string, purpose = `write to ${folder}`): void {
  forUser(purpose, () => {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  });
}

/** Makes the first of "stem-1", "stem-2" and so on that does not exist, and gives its path. */
export function makeNumberedFolder(stem: string): string {
  for (let number = 1; ; number++) {
    const folder = `${stem}-${number}`;
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
    }
  }
}

/** For a folder that this run has made and filled. */
export function removeOwnFolder(folder: string): void {
  ifPossible(() => rmSync(folder, { recursive: true, force: true }));
}

/** Writes files by name into a folder, which is made if need be. None is replaced until there is room for all. */
export function writeFiles(folder: string, files: Readonly<Record<string, Uint8Array | string>>): void {
  makeFolder(folder);
  const drafts = new Map<string, Draft>();
  try {
    for (const [name, bytes] of Object.entries(files)) {
      const target = realPathOf(join(folder, name));
      forUser(`write ${join(folder, name)}`, () => drafts.set(target, Draft.of(bytes, target, entryAt(target))));
    }
    for (const [target, draft] of drafts) {
      forUser(`write ${target}`, () => draft.place(target));
      drafts.delete(target);
    }
  } finally {
    for (const draft of drafts.values()) draft.discard();
  }
}

/** A temporary folder of our own, for files that another program needs. */
export class ScratchFolder {
  readonly path: string;

  constructor(purpose: string) {
    this.path = mkdtempSync(join(tmpdir(), `realmode-${purpose}-`));
  }

  /** Gives the file's path. */
  write(name: string, bytes: Uint8Array | string): string {
    writeFileSync(join(this.path, name), bytes);
    return join(this.path, name);
  }

  remove(): void {
    removeOwnFolder(this.path);
  }
}
