// A machine that is saved in the middle of a command and then closed writes back what it has so far. The machine that
// is restored must neither do that again nor take it for the host's work.
import { byPath, compareTrees } from "../../../../drives/changes.js";
import type { Drive } from "../../../../drives/drive.js";
import { readEntry, type StoredEntry } from "../../../../drives/files.js";
import { formatPath } from "../../../../drives/names.js";
import { isDirectory } from "../../../../drives/tree-drive.js";
import { holds } from "./careful-writes.js";
import type { UnsavedFile } from "./mirror.js";
import type { MirroredEntry } from "./origins.js";

/**
 * What the drive and its copy agree on, if the drive shows that the changes from `agreed` to `copy` have reached it.
 * The host may have edited some of those files since.
 */
export function afterEarlierWriteBack(
  drive: Drive,
  agreed: readonly MirroredEntry[],
  copy: readonly MirroredEntry[],
  unsaved: readonly UnsavedFile[],
): MirroredEntry[] | undefined {
  const [before, after] = [byPath(agreed), byPath(copy)];
  const { removed, written } = compareTrees(agreed, copy);
  const isOpen = ({ path }: StoredEntry): boolean => unsaved.some(({ name }) => name === path.at(-1));
  const isCommitted = ({ path }: StoredEntry): boolean =>
    unsaved.some(({ name, size }) => name === path.at(-1) && size === drive.stat(path)?.size);
  const isAsBefore = ({ path }: StoredEntry): boolean => {
    const old = before.get(formatPath(path));
    return old ? holds(drive, path, old) : !drive.stat(path);
  };

  const candidates = [...written, ...copy.filter(isOpen)];
  const arrived = new Set(candidates.filter((entry) => isCommitted(entry) || holds(drive, entry.path, entry)));
  const others = written.filter((entry) => !arrived.has(entry));
  const isStillThere = removed.some((path) => !after.has(formatPath(path)) && drive.stat(path));
  const hasNewFile = [...arrived].some((entry) => !isDirectory(entry) && !isAsBefore(entry));
  if (isStillThere || others.some(isAsBefore) || (others.length > 0 && !hasNewFile)) return undefined;

  return copy.map((entry) => {
    const present = arrived.has(entry) && drive.stat(entry.path);
    if (!present) return entry;
    // A directory is known again by its time on the copy, and the host keeps another.
    const modified = isDirectory(entry) ? entry.modified : present.modified;
    return { ...readEntry(drive, entry.path, present), modified, cluster: entry.cluster };
  });
}
