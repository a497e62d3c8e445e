// Whole files and whole trees, on any drive.
import { RealmodeError } from "../base/errors.js";
import { Attribute, type DosTimestamp, type Drive, type DriveEntry, DriveError, type DrivePath } from "./drive.js";
import { MAX_DEPTH } from "./limits.js";
import { assignShortNames, formatPath, pathNames } from "./names.js";
import { EARLIEST_TIMESTAMP } from "./timestamp.js";
import { isDirectory } from "./tree-drive.js";

/** A file or directory as plain data. A directory has no bytes. */
export interface StoredEntry {
  readonly path: DrivePath;
  readonly attributes: number;
  readonly modified: DosTimestamp;
  readonly bytes: Uint8Array;
}

/** An entry from outside DOS: its path has names of any length and case, between slashes of either kind. */
export interface ForeignEntry extends Omit<StoredEntry, "path"> {
  readonly path: string;
}

export const NO_BYTES = new Uint8Array(0);

export function readFile(drive: Drive, path: DrivePath): Uint8Array {
  const file = drive.open(path, false);
  try {
    const bytes = new Uint8Array(file.size);
    return bytes.subarray(0, file.read(0, bytes));
  } finally {
    file.close();
  }
}

export function noRoomFor(path: DrivePath): RealmodeError {
  return new RealmodeError(`the drive has no room for ${formatPath(path)}`);
}

/** Whether all of the bytes fitted. */
function overwrite(drive: Drive, { path, attributes, modified, bytes }: StoredEntry): boolean {
  const file = drive.create(path, attributes, modified);
  try {
    const fitted = file.write(0, bytes) === bytes.length;
    file.setModified(modified);
    return fitted;
  } finally {
    file.close();
  }
}

/** Creates or replaces a file, and any directories that lead to it. Without room for it, the old file stays. */
export function writeFile(drive: Drive, path: DrivePath, bytes: Uint8Array, modified = EARLIEST_TIMESTAMP): void {
  makeDirectories(drive, path.slice(0, -1), modified);
  if (drive.replaceFile?.(path, bytes, modified)) return;
  const existing = drive.stat(path);
  const old = existing && existing.size < bytes.length ? readIfSound(drive, path, existing) : undefined;
  if (overwrite(drive, { path, attributes: Attribute.Archive, modified, bytes })) return;
  if (old) overwrite(drive, old);
  else if (!existing) drive.remove(path);
  throw noRoomFor(path);
}

/** Undefined for a damaged file. */
function readIfSound(drive: Drive, path: DrivePath, entry: DriveEntry): StoredEntry | undefined {
  try {
    return readEntry(drive, path, entry);
  } catch (error) {
    if (error instanceof DriveError) return undefined;
    throw error;
  }
}

/** Renames an entry for a moment. */
export function setAside(drive: Drive, from: DrivePath, to: DrivePath): void {
  if (drive.setAside) drive.setAside(from, to);
  else drive.rename(from, to);
}

export function makeDirectories(drive: Drive, path: DrivePath, modified: DosTimestamp): void {
  if (drive.stat(path)) return;
  makeDirectories(drive, path.slice(0, -1), modified);
  drive.makeDirectory(path, modified);
}

/** Every entry below a directory, each directory before its contents. */
export function* walk(drive: Drive, directory: DrivePath = []): Generator<[DrivePath, DriveEntry]> {
  for (const entry of drive.list(directory)) {
    const path = [...directory, entry.name];
    yield [path, entry];
    if (isDirectory(entry) && path.length < MAX_DEPTH) yield* walk(drive, path);
  }
}

export function readEntry(drive: Drive, path: DrivePath, entry: DriveEntry): StoredEntry {
  const { attributes, modified } = entry;
  return { path, attributes, modified, bytes: isDirectory(entry) ? NO_BYTES : readFile(drive, path) };
}

export function readTree(drive: Drive): StoredEntry[] {
  return Array.from(walk(drive), ([path, entry]) => readEntry(drive, path, entry));
}

/** Leaves out the files that cannot be read. */
export function readSoundTree(drive: Drive): StoredEntry[] {
  return [...walk(drive)].flatMap(([path, entry]) => readIfSound(drive, path, entry) ?? []);
}

/** Gives a tree its 8.3 names and the directories that its paths imply. Of two files with one path, the last wins. */
export function shortenTree(entries: readonly ForeignEntry[]): StoredEntry[] {
  interface Branch {
    entry: ForeignEntry;
    readonly below: Map<string, Branch>;
  }
  const top = new Map<string, Branch>();
  for (const entry of entries) {
    const names = pathNames(entry.path);
    if (names.length > MAX_DEPTH) throw new RealmodeError(`a path is more than ${MAX_DEPTH} folders deep`);
    let level = top;
    names.forEach((name, depth) => {
      const isLast = depth === names.length - 1;
      const own = isLast ? entry : { ...entry, attributes: Attribute.Directory, bytes: NO_BYTES };
      // DOS ignores case, so "Game/a" and "GAME/b" share a directory. The slash keeps it apart from a file's name.
      const key = isDirectory(own) ? `${name.toUpperCase()}/` : name;
      const branch = level.get(key) ?? { entry: { ...own, path: name }, below: new Map<string, Branch>() };
      if (isLast) branch.entry = { ...entry, path: name };
      level.set(key, branch);
      level = branch.below;
    });
  }

  const stored: StoredEntry[] = [];
  const visit = (level: Map<string, Branch>, directory: DrivePath): void => {
    const longName = ({ entry }: Branch): string =>
      isDirectory(entry) && level.has(entry.path) ? `${entry.path} ` : entry.path;
    const shortNames = assignShortNames(Array.from(level.values(), longName));
    for (const branch of level.values()) {
      const path = [...directory, shortNames.get(longName(branch)) as string];
      stored.push({ ...branch.entry, path });
      visit(branch.below, path);
    }
  };
  visit(top, []);
  return stored;
}
