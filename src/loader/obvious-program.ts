import { type Drive, DriveError, type DrivePath } from "../drives/drive.js";
import { readFile } from "../drives/files.js";
import { MAX_ARCHIVE_BYTES } from "../drives/limits.js";
import { splitName, upperCaseName } from "../drives/names.js";
import { isDirectory } from "../drives/tree-drive.js";
import { describeForeignProgram } from "./executable.js";
import { hasPackedName } from "./identify.js";
import { APPLE_DOUBLE_BYTES, isAppleDouble } from "./mac-files.js";

export interface Programs {
  /** The program that a person would start, if there is no doubt about it. */
  readonly obvious?: DrivePath;
  readonly choices: readonly DrivePath[];
}

/** In the order in which DOS tries them. */
const PROGRAM_EXTENSIONS = ["COM", "EXE", "BAT"];
/** What comes with a program and is not the program. */
const ACCESSORY =
  /^(INSTALL?|UNINST.*|SETUP|SETSOUND|SETBLAST|CONFIG|READ.?ME.*|HELP(ME)?|ORDER|REGISTER|CATALOG|DEALERS|COMMAND|AUTOEXEC|IBMBIO|IBMDOS|DOS4GW|CWSDPMI|BRUN\d*|PKUNZIP)$/;
const STARTER = /^(START|RUN|RUNME|GO|PLAY)$/;
const SEARCH_DEPTH = 3;
const MAX_DIRECTORIES = 200;

const nameOf = (path: DrivePath): string => path[path.length - 1];
const stemOf = (path: DrivePath): string => splitName(nameOf(path))[0];

/** Its short name has lost the dot of "._". */
function isMacCompanion(drive: Drive, path: DrivePath): boolean {
  if (!nameOf(path).startsWith("_")) return false;
  const start = new Uint8Array(APPLE_DOUBLE_BYTES);
  try {
    const file = drive.open(path, false);
    try {
      file.read(0, start);
    } finally {
      file.close();
    }
  } catch (error) {
    if (!(error instanceof DriveError)) throw error;
  }
  return isAppleDouble(start);
}

/** The wanted files of the highest level that has any. */
function topmostFiles(drive: Drive, isWanted: (name: string) => boolean): DrivePath[] {
  let directories: DrivePath[] = [[]];
  for (let depth = 0; depth < SEARCH_DEPTH; depth++) {
    const files: DrivePath[] = [];
    const below: DrivePath[] = [];
    for (const directory of directories.slice(0, MAX_DIRECTORIES)) {
      for (const entry of drive.list(directory)) {
        const path = [...directory, entry.name];
        if (isDirectory(entry)) below.push(path);
        else if (isWanted(entry.name) && !isMacCompanion(drive, path)) files.push(path);
      }
    }
    if (files.length > 0) return files;
    directories = below;
  }
  return [];
}

/** The archives and images that might hold a program. */
export function findPackedFiles(drive: Drive): DrivePath[] {
  return topmostFiles(drive, hasPackedName);
}

function isForDos(drive: Drive, path: DrivePath): boolean {
  if (!nameOf(path).endsWith(".EXE")) return true;
  try {
    return (drive.stat(path)?.size ?? 0) <= MAX_ARCHIVE_BYTES && !describeForeignProgram(readFile(drive, path));
  } catch (error) {
    if (error instanceof DriveError) return false;
    throw error;
  }
}

/** `mediumName` is the name or path of the folder, archive or image, which often is that of its program. */
export function findPrograms(drive: Drive, mediumName: string): Programs {
  const choices = topmostFiles(drive, (name) => PROGRAM_EXTENSIONS.includes(splitName(name)[1]));
  if (choices.length <= 1) return { obvious: choices[0], choices };

  const title = splitName(upperCaseName(/([^/\\]*)[/\\]*$/.exec(mediumName)?.[1] ?? ""))[0];
  const candidates = choices.filter((path) => isForDos(drive, path));
  const clues: ((stem: string) => boolean)[] = [
    () => true,
    (stem) => !ACCESSORY.test(stem),
    (stem) => stem === title,
    // GAME12.ZIP holds version 1.2 of GAME.
    (stem) => stem === title.replace(/[-_ ]?V?[\d.]+[A-Z]?$/, ""),
    (stem) => STARTER.test(stem),
  ];
  const matches = clues.map((clue) => candidates.filter((path) => clue(stemOf(path))));
  return { obvious: matches.find((paths) => paths.length === 1)?.[0], choices };
}
