// Changes to one entry of a drive, which refuse to destroy what the guest was not shown. `old` is what it was shown.
import { sameBytes } from "../../../../base/binary.js";
import { RealmodeError } from "../../../../base/errors.js";
import { removeEntry } from "../../../../drives/changes.js";
import { Attribute, type Drive, type DrivePath, failureOf } from "../../../../drives/drive.js";
import { readFile, type StoredEntry, writeFile } from "../../../../drives/files.js";
import { isDirectory } from "../../../../drives/tree-drive.js";

/** False if the drive cannot tell, so that the work that follows meets the fault and reports it. */
export function isMissing(drive: Drive, path: DrivePath): boolean {
  let isAbsent = false;
  failureOf(() => (isAbsent = !drive.stat(path)));
  return isAbsent;
}

/** The host may have made the same directory, or the very same file. */
export function create(drive: Drive, path: DrivePath, entry: StoredEntry): void {
  if (drive.stat(path)) {
    if (holds(drive, path, entry)) return;
    throw new RealmodeError("the host has another entry of that name");
  }
  if (isDirectory(entry)) drive.makeDirectory(path, entry.modified);
  else writeFile(drive, path, entry.bytes, entry.modified);
  setAttributes(drive, path, entry);
}

export function rewrite(drive: Drive, path: DrivePath, old: StoredEntry, entry: StoredEntry): void {
  if (holds(drive, path, entry)) return;
  checkUnchanged(drive, path, old);
  unprotect(drive, path, old);
  try {
    writeFile(drive, path, entry.bytes, entry.modified);
  } catch (error) {
    failureOf(() => setAttributes(drive, path, old));
    throw error;
  }
}

export function redate(drive: Drive, path: DrivePath, old: StoredEntry, { modified }: StoredEntry): void {
  checkUnchanged(drive, path, old);
  unprotect(drive, path, old);
  const file = drive.open(path, true);
  try {
    file.setModified(modified);
  } finally {
    file.close();
  }
}

/** Only a protection that the guest saw, and so took off itself, is lifted. */
function unprotect(drive: Drive, path: DrivePath, { attributes }: StoredEntry): void {
  if (attributes & Attribute.ReadOnly) drive.setAttributes(path, attributes & ~Attribute.ReadOnly);
}

export function setAttributes(drive: Drive, path: DrivePath, { attributes }: StoredEntry): void {
  if (drive.stat(path)?.attributes !== attributes) drive.setAttributes(path, attributes);
}

export function holds(drive: Drive, path: DrivePath, entry: StoredEntry): boolean {
  const present = drive.stat(path);
  if (!present || isDirectory(present) !== isDirectory(entry)) return false;
  return isDirectory(entry) || (present.size === entry.bytes.length && sameBytes(readFile(drive, path), entry.bytes));
}

export function checkUnchanged(drive: Drive, path: DrivePath, old: StoredEntry): void {
  if (drive.stat(path) && !holds(drive, path, old))
    throw new RealmodeError("it was changed on the host during the run");
}

export function remove(drive: Drive, path: DrivePath, old: StoredEntry): void {
  checkUnchanged(drive, path, old);
  if (!isDirectory(old)) removeEntry(drive, path);
  else if (drive.stat(path)) drive.removeDirectory(path);
}
