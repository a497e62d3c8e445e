import { RealmodeError } from "../../../base/errors.js";
import { byPath, layOver } from "../../../drives/changes.js";
import type { Drive } from "../../../drives/drive.js";
import { readTree, type StoredEntry, walk } from "../../../drives/files.js";
import { checkSize, MAX_GROWTH_BYTES } from "../../../drives/limits.js";
import { treeOf } from "../../../drives/memory-drive.js";
import { formatPath, toDrivePath } from "../../../drives/names.js";
import { isDirectory } from "../../../drives/tree-drive.js";
import { forUser, refused } from "../../host/errors.js";
import { HostDrive } from "../../host/folder/host-drive.js";
import { makeFolder } from "../../host/writing.js";
import { readManifest } from "./manifest.js";
import { withNotes } from "./notes.js";
import { Storing } from "./storing.js";

/** Our own entries, and what macOS and Windows leave in any folder that they have shown. */
const NOT_FOR_THE_GUEST =
  /^(\.realmode-save\.json|drive-[a-z]\.saved|(unsaved|replaced)-\d+|\.DS_Store|\._.*|Thumbs\.db)$/;

/** Gives all that the folder holds. */
function layFolderOver(drive: Drive, host: HostDrive): StoredEntry[] {
  const manifest = readManifest(host.folder);
  let size = 0;
  for (const [, entry] of walk(host)) checkSize(`${host.folder} holds`, (size += entry.size), MAX_GROWTH_BYTES);
  const found = readTree(host).map((entry) => withNotes(entry, manifest));
  const onlyHoldsFiles = (entry: StoredEntry): boolean => {
    const original = drive.stat(entry.path);
    if (!original || formatPath(entry.path) in manifest.attributes) return false;
    return isDirectory(entry) && isDirectory(original);
  };
  const written = found.filter((entry) => !onlyHoldsFiles(entry));
  try {
    layOver(drive, { removed: manifest.removed.map(toDrivePath), written });
  } catch (error) {
    throw error instanceof RealmodeError ? refused(`${error.message}; move a file out of that folder`) : error;
  }
  return found;
}

/** Lays the folder of `--save` over a drive. The result stores there what has changed since, and is called once. */
export function openSaveFolder(folder: string, drive: Drive): () => void {
  const purpose = `save to ${folder}`;
  makeFolder(folder, purpose);
  const host = new HostDrive(folder, { hidden: NOT_FOR_THE_GUEST, exactNames: true });
  const opening = forUser(`use the files saved in ${folder}`, () => {
    const original = new Set(Array.from(walk(drive), ([path]) => formatPath(path)));
    const found = byPath(layFolderOver(drive, host));
    return { original, found, start: treeOf(drive) };
  });
  return () => new Storing(host, opening).store(forUser(purpose, () => treeOf(drive)));
}
