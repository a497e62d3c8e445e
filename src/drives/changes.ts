import { sameBytes } from "../base/binary.js";
import { Attribute, type Drive, type DriveEntry, type DrivePath } from "./drive.js";
import { makeDirectories, type StoredEntry, walk, writeFile } from "./files.js";
import { formatPath } from "./names.js";
import { isDirectory } from "./tree-drive.js";

/** What turns one tree into another, as plain data. */
export interface Changes {
  /** A directory comes after its contents. */
  readonly removed: readonly DrivePath[];
  /** New and altered entries. A directory comes before its contents. */
  readonly written: readonly StoredEntry[];
}

export function byPath(entries: readonly StoredEntry[]): Map<string, StoredEntry> {
  return new Map(entries.map((entry) => [formatPath(entry.path), entry]));
}

function isSame(a: StoredEntry, b: StoredEntry): boolean {
  return (
    a.attributes === b.attributes && (isDirectory(a) || (a.modified === b.modified && sameBytes(a.bytes, b.bytes)))
  );
}

export function compareTrees(before: readonly StoredEntry[], after: readonly StoredEntry[]): Changes {
  const [old, current] = [byPath(before), byPath(after)];
  const isGone = (entry: StoredEntry): boolean => {
    const successor = current.get(formatPath(entry.path));
    return !successor || isDirectory(successor) !== isDirectory(entry);
  };
  const isNew = (entry: StoredEntry): boolean => {
    const predecessor = old.get(formatPath(entry.path));
    return !predecessor || !isSame(predecessor, entry);
  };
  return {
    removed: before
      .filter(isGone)
      .map(({ path }) => path)
      .reverse(),
    written: after.filter(isNew),
  };
}

/** Removes a file or an empty directory even if it is read-only. A directory that holds other files stays. */
export function removeEntry(drive: Drive, path: DrivePath): void {
  const entry = drive.stat(path);
  if (!entry || path.length === 0) return;
  if (isDirectory(entry)) {
    if (drive.list(path).length === 0) drive.removeDirectory(path);
    return;
  }
  if (entry.attributes & Attribute.ReadOnly) drive.setAttributes(path, 0);
  drive.remove(path);
}

/** Removes a file, or a directory with all that it holds. */
function removeTree(drive: Drive, path: DrivePath, entry: DriveEntry): void {
  const below = isDirectory(entry) ? Array.from(walk(drive, path), ([one]) => one) : [];
  for (const one of [path, ...below].reverse()) removeEntry(drive, one);
}

function putEntry(drive: Drive, entry: StoredEntry): void {
  const { path, attributes, modified, bytes } = entry;
  const existing = drive.stat(path);
  if (existing && isDirectory(existing) !== isDirectory(entry)) removeEntry(drive, path);
  else if (existing && existing.attributes & Attribute.ReadOnly) drive.setAttributes(path, 0);
  if (isDirectory(entry)) makeDirectories(drive, path, modified);
  else writeFile(drive, path, bytes, modified);
  drive.setAttributes(path, attributes);
}

/** Whatever gives room comes first, so that a tree which fitted a disk once fits it again. */
export function applyChanges(drive: Drive, { removed, written }: Changes): void {
  for (const path of removed) removeEntry(drive, path);
  const shrinking = new Set(written.filter(({ path, bytes }) => bytes.length < (drive.stat(path)?.size ?? 0)));
  for (const entry of new Set([...shrinking, ...written])) putEntry(drive, entry);
}

/** As `applyChanges`, but a file also takes the place of a directory that is not empty. */
export function layOver(drive: Drive, changes: Changes): void {
  for (const entry of changes.written) {
    const existing = drive.stat(entry.path);
    if (existing && isDirectory(existing) !== isDirectory(entry)) removeTree(drive, entry.path, existing);
  }
  applyChanges(drive, changes);
}
