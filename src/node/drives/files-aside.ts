import { type StoredEntry, writeFile } from "../../drives/files.js";
import { forUser } from "../host/errors.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { makeNumberedFolder, removeOwnFolder } from "../host/writing.js";
import { listOfPaths } from "./notices.js";

/** Copies files that would otherwise be lost into a new folder, "stem-1" or the next that is free, and gives its path. */
export function keepFilesAside(stem: string, files: readonly StoredEntry[]): string {
  const purpose = `keep a copy of ${listOfPaths(files.map(({ path }) => path))}`;
  const folder = forUser(purpose, () => makeNumberedFolder(stem));
  try {
    const drive = new HostDrive(folder, { exactNames: true });
    for (const { path, bytes, modified } of files) forUser(purpose, () => writeFile(drive, path, bytes, modified));
    return folder;
  } catch (error) {
    removeOwnFolder(folder);
    throw error;
  }
}
