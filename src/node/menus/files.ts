import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { DriveError, type DrivePath } from "../../drives/drive.js";
import { readFile, writeFile } from "../../drives/files.js";
import { pathNames, toShortName } from "../../drives/names.js";
import { timestampFromDate } from "../../drives/timestamp.js";
import type { GrantedFolder } from "../../mouse-menus/grants.js";
import { LARGEST_SCRIPT, quoted } from "../../mouse-menus/source.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { ifPossible } from "../host/errors.js";
import { readStart, statFileOrFolder } from "../host/reading.js";

const SCRIPT = /\.(bdf|mmm|cmd|def)$/i;
const DEEPEST_FOLDER = 3;
const MOST_FOLDERS = 200;
const MOST_SCRIPT_BYTES = 16 * LARGEST_SCRIPT;

interface Script {
  readonly path: string;
  readonly name: string;
  readonly source: Uint8Array;
}

/** Of a file that is too large, enough for the parser to say so. */
export function readScriptFile(path: string): Uint8Array {
  const stats = statFileOrFolder(path);
  if (stats.isDirectory()) throw new RealmodeError(`${path} is a folder; name the script in it`);
  return readStart(path, Math.min(stats.size, LARGEST_SCRIPT + 1));
}

/** A primary BDF file and the scripts around it, read now so that a saved machine has them all. */
export function scriptsBeside(primary: string): Script[] {
  const main = {
    path: basename(primary).replace(/(\.bdf)?$/i, ".BDF"),
    name: primary,
    source: readScriptFile(primary),
  };
  const scripts: Script[] = [];
  const folders: string[][] = [[]];
  let bytes = 0;
  for (const folder of folders) {
    for (const entry of ifPossible(() => readdirSync(join(dirname(primary), ...folder), { withFileTypes: true })) ??
      []) {
      const path = [...folder, entry.name];
      const name = join(dirname(primary), ...path);
      if (entry.isDirectory() && path.length <= DEEPEST_FOLDER && folders.length < MOST_FOLDERS) folders.push(path);
      if (!SCRIPT.test(entry.name) || bytes > MOST_SCRIPT_BYTES) continue;
      const source = ifPossible(() => (statSync(name).isFile() ? readScriptFile(name) : undefined));
      if (source) scripts.push({ path: path.join("/"), name, source });
      bytes += source?.length ?? 0;
    }
  }
  return [...scripts, main];
}

/** The folder as a drive, which keeps paths and links from leading out of it. New files get DOS names. */
export function grantFolder(folder: string): GrantedFolder {
  if (!statFileOrFolder(folder).isDirectory()) throw new RealmodeError(`${folder} is a file; transfers need a folder`);
  const on = <Result>(path: string, use: (drive: HostDrive, names: DrivePath) => Result): Result => {
    const drive = new HostDrive(folder);
    const names = pathNames(path).map((name, depth) => (depth === 0 && drive.shortNameOf(name)) || toShortName(name));
    if (names.length === 0 || names.includes(undefined))
      throw new RealmodeError(`${quoted(path)} is not a file's name`);
    try {
      return use(drive, names as DrivePath);
    } catch (error) {
      throw error instanceof DriveError ? new RealmodeError(`${quoted(path)}: ${error.message}`) : error;
    }
  };
  return {
    read: (path) => on(path, (drive, names) => drive.stat(names) && readFile(drive, names)),
    write: (path, bytes) => on(path, (drive, names) => writeFile(drive, names, bytes, timestampFromDate(new Date()))),
  };
}
