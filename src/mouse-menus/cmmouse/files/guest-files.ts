// The guest's files, by the names that scripts give them.
import { RealmodeError } from "../../../base/errors.js";
import { readFile } from "../../../drives/files.js";
import { toDrivePath, toShortName, upperCaseName } from "../../../drives/names.js";
import { isDirectory } from "../../../drives/tree-drive.js";
import type { Pc } from "../../../pc/pc.js";

const ROOT = "C:\\";

/** The full DOS path of a name. Like DOS, it cuts names to 8.3; a ".." in a root leads nowhere. */
export function guestPath(name: string, directory = ROOT): string {
  const [, drive = directory.slice(0, 2), rest = ""] = /^([A-Z]:)?(.*)$/s.exec(upperCaseName(name)) ?? [];
  const names = directory.startsWith(drive) && !/^[/\\]/.test(rest) ? [...toDrivePath(directory)] : [];
  for (const part of rest.split(/[/\\]/)) {
    if (part === "..") names.pop();
    else if (part !== "" && part !== ".") names.push(toShortName(part) ?? part);
  }
  return `${drive}\\${names.join("\\")}`;
}

/** Undefined if there is no such file. A path without a drive is on C:. */
export function readGuestFile(pc: Pc, path: string, largest: number): Uint8Array | undefined {
  const drive = pc.system.drive(/^([A-Z]):/.exec(path)?.[1] ?? "C");
  const names = toDrivePath(path);
  const entry = names.length > 0 ? drive?.stat(names) : undefined;
  if (!drive || !entry || isDirectory(entry)) return undefined;
  if (entry.size > largest) throw new RealmodeError(`${path}: expected a file of at most ${largest >> 20} MB`);
  return readFile(drive, names);
}
