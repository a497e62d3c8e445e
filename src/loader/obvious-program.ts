import { type Drive, DriveError, type DrivePath } from "../drives/drive.js";
import { readFile } from "../drives/files.js";
import { MAX_ARCHIVE_BYTES } from "../drives/limits.js";
import { splitName, upperCaseName } from "../drives/names.js";
import { isDirectory } from "../drives/tree-drive.js";
import { describeForeignProgram } from "./executable.js";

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

/** The programs of the highest level that has any. */
function topmostPrograms(drive: Drive): DrivePath[] {
  let directories: DrivePath[] = [[]];
  for (let depth = 0; depth < SEARCH_DEPTH; depth++) {
    const programs: DrivePath[] = [];
    const below: DrivePath[] = [];
    for (const directory of directories.slice(0, MAX_DIRECTORIES)) {
      for (const entry of drive.list(directory)) {
        if (isDirectory(entry)) below.push([...directory, entry.name]);
        else if (PROGRAM_EXTENSIONS.includes(splitName(entry.name)[1])) programs.push([...directory, entry.name]);
      }
    }
    if (programs.length > 0) return programs;
    directories = below;
  }
  return [];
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
  const choices = topmostPrograms(drive);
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
