import { sameBytes } from "../../../../base/binary.js";
import type { DrivePath } from "../../../../drives/drive.js";
import type { StoredEntry } from "../../../../drives/files.js";
import { formatPath } from "../../../../drives/names.js";
import { isDirectory } from "../../../../drives/tree-drive.js";

export interface MirroredEntry extends StoredEntry {
  /** Where its content starts on the copy; 0 if it has none, or if that is not known. */
  readonly cluster: number;
}

/** A cluster is used again once it is free, so it proves nothing by itself. */
function isUntouched(old: MirroredEntry, entry: MirroredEntry): boolean {
  return (
    isDirectory(old) === isDirectory(entry) && old.modified === entry.modified && sameBytes(old.bytes, entry.bytes)
  );
}

/**
 * For each entry of `after` that is not new, the entry of `before` that it came from: the one that has only been
 * renamed or moved, or else the one whose place it has taken. In both lists a directory comes before its contents.
 */
export function findOrigins(
  before: readonly MirroredEntry[],
  after: readonly MirroredEntry[],
): Map<MirroredEntry, MirroredEntry> {
  const origins = new Map<MirroredEntry, MirroredEntry>();
  const unclaimed = new Set(before);
  const claim = (entry: MirroredEntry, old: MirroredEntry): void => {
    if (unclaimed.delete(old)) origins.set(entry, old);
  };

  const byCluster = new Map(before.map((old) => [old.cluster, old]));
  for (const entry of after) {
    const old = entry.cluster === 0 ? undefined : byCluster.get(entry.cluster);
    if (old && isUntouched(old, entry)) claim(entry, old);
  }

  const oldEntries = new Map(before.map((old) => [formatPath(old.path), old]));
  const oldDirectories = new Map<string, DrivePath | undefined>([["", []]]);
  for (const entry of after) {
    const directory = oldDirectories.get(formatPath(entry.path.slice(0, -1)));
    const old = directory && oldEntries.get(formatPath([...directory, ...entry.path.slice(-1)]));
    if (old && !origins.has(entry) && isDirectory(old) === isDirectory(entry)) claim(entry, old);
    if (isDirectory(entry)) oldDirectories.set(formatPath(entry.path), origins.get(entry)?.path);
  }
  return origins;
}
