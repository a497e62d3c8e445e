// Draws programs from the PC-SIG diskettes, and puts each on disks that any of the machines can run.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { applyChanges } from "../../src/drives/changes.js";
import { readTree, type StoredEntry } from "../../src/drives/files.js";
import { openImage } from "../../src/loader/medium.js";
import type { Guest } from "../differential/machines.js";
import { emptyDiskette, hardDiskWith, withFiles } from "../support/outside/mtools.js";
import { pcjsImage, pcjsPaths } from "../support/outside/pcjs.js";
import { external } from "../support/prerequisites.js";
import { Random } from "../support/random.js";
import { freeDosRunning } from "../support/outside/v86.js";

export const DISKETTES = external("pcjs-pcsig8a-disks/pcx86/shareware/pcsig08");
export const STARTER = readFileSync("test/corpus/start.com");
/** An early 386, which is the fastest machine that these programs knew. */
export const INSTRUCTIONS_PER_SECOND = 4_000_000;

/** A diskette and a path on it, such as "DISK0042/GAMES/CHESS.EXE". */
export type ProgramName = string;

function fileOf(diskette: string): string {
  return join(DISKETTES.path, `${diskette}.json`);
}

/** One program from each of `count` diskettes, so that a diskette of a hundred small tools does not outweigh the rest. */
export function drawPrograms(seed: string, count: number): ProgramName[] {
  const random = new Random(seed);
  const diskettes = readdirSync(DISKETTES.path).flatMap((name) => /^(DISK\d+)\.json$/.exec(name)?.[1] ?? []);
  const programs: ProgramName[] = [];
  for (diskettes.sort(); programs.length < count && diskettes.length > 0;) {
    const [diskette] = diskettes.splice(random.below(diskettes.length), 1);
    const paths = pcjsPaths(fileOf(diskette));
    // The table also lists the members of archives, as if those were directories.
    const choices = paths.filter((path) => /\.(COM|EXE)$/.test(path) && !/\.(ARC|ZIP|EXE|COM)\//.test(path));
    if (choices.length > 0) programs.push(diskette + random.pick(choices));
  }
  return programs;
}

function filesOf(diskette: string): StoredEntry[] {
  return readTree(openImage(pcjsImage(fileOf(diskette)), diskette).drive);
}

let emptyHardDisk: Buffer | undefined;
let secondFloppy: Buffer | undefined;

/** The diskette's files are on C:, B: is empty, and the FreeDOS floppy starts the program in its directory. */
export function guestFor(name: ProgramName): Guest {
  const [diskette, ...path] = name.split("/");
  const hardDisk = new Uint8Array((emptyHardDisk ??= hardDiskWith({})));
  applyChanges(openImage(hardDisk, "C:").drive, { removed: [], written: filesOf(diskette) });
  const lines = ["C:", `CD \\${path.slice(0, -1).join("\\")}`, `A:\\$START.COM ${path.at(-1)}`];
  const floppy = withFiles(freeDosRunning(lines.map((line) => line.replaceAll("%", "%%"))), { "$START.COM": STARTER });
  secondFloppy ??= emptyDiskette();
  return { floppy, secondFloppy, hardDisk, instructionsPerSecond: INSTRUCTIONS_PER_SECOND };
}
