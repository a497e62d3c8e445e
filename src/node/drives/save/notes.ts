// What the manifest has to say about an entry, and what the entry is once that is added to the host's file.
import type { Changes } from "../../../drives/changes.js";
import { Attribute, type DosTimestamp, type DrivePath } from "../../../drives/drive.js";
import type { StoredEntry } from "../../../drives/files.js";
import { formatPath, toDrivePath } from "../../../drives/names.js";
import { dateFromTimestamp, timestampFromDate } from "../../../drives/timestamp.js";
import { isDirectory } from "../../../drives/tree-drive.js";
import type { Manifest } from "./manifest.js";

type Notes = Record<string, number>;

function onHost(modified: DosTimestamp): DosTimestamp {
  return timestampFromDate(dateFromTimestamp(modified));
}

function timeNote({ modified }: StoredEntry): number | undefined {
  return onHost(modified) === modified ? undefined : modified;
}

function attributeNote(entry: StoredEntry, original: ReadonlySet<string>): number | undefined {
  const shown = isDirectory(entry) ? Attribute.Directory : Attribute.Archive | (entry.attributes & Attribute.ReadOnly);
  const note = entry.attributes ^ shown;
  // Without a note, a directory of the original is in the folder only to hold files, and keeps what it had.
  return note !== 0 || (isDirectory(entry) && original.has(formatPath(entry.path))) ? note : undefined;
}

/** A time holds only while nobody has edited the file. */
export function withNotes(entry: StoredEntry, { attributes, times = {} }: Manifest): StoredEntry {
  const key = formatPath(entry.path);
  return {
    ...entry,
    attributes: entry.attributes ^ ((attributes[key] ?? 0) & ~Attribute.Directory),
    modified: key in times && onHost(times[key]) === entry.modified ? times[key] : entry.modified,
  };
}

/** A saved file may have hidden a whole directory of the original, which must not come back when that file goes. */
function atOrBelow(paths: readonly DrivePath[], original: ReadonlySet<string>): string[] {
  const keys = new Set(paths.map(formatPath));
  const isCovered = (path: DrivePath): boolean =>
    path.some((_, depth) => keys.has(formatPath(path.slice(0, depth + 1))));
  return keys.size > 0 ? [...original].filter((key) => isCovered(toDrivePath(key))) : [];
}

/** The manifest after some changes. `original` has the paths of the archive or image itself. */
export function noting(old: Manifest, { removed, written }: Changes, original: ReadonlySet<string>): Manifest {
  const changed = new Set([...removed, ...written.map(({ path }) => path)].map(formatPath));
  const renewed = (notes: Notes, noteOf: (entry: StoredEntry) => number | undefined): Notes =>
    Object.fromEntries([
      ...Object.entries(notes).filter(([key]) => !changed.has(key)),
      ...written.map((entry) => [formatPath(entry.path), noteOf(entry)]).filter(([, note]) => note !== undefined),
    ]);
  const stillRemoved = old.removed.filter((key) => !changed.has(key));
  const newlyRemoved = atOrBelow(removed, original);
  const times = renewed(old.times ?? {}, timeNote);
  return {
    removed: [...new Set([...stillRemoved, ...newlyRemoved])].sort().reverse(),
    attributes: renewed(old.attributes, (entry) => attributeNote(entry, original)),
    times: Object.keys(times).length > 0 ? times : undefined,
  };
}
