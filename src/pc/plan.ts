// Turns a target and drives into a system to boot and the jobs to run on it.
import { RealmodeError } from "../base/errors.js";
import type { Drive, DrivePath } from "../drives/drive.js";
import { readFile } from "../drives/files.js";
import { MemoryDrive } from "../drives/memory-drive.js";
import { formatPath, upperCaseName } from "../drives/names.js";
import type { DiskImage } from "../loader/disk-image.js";
import { checkProgram } from "../loader/executable.js";
import { findPackedFiles, findPrograms } from "../loader/obvious-program.js";
import { builtInDos, SYSTEM_DRIVE, type DosSetup } from "./systems/built-in-dos.js";
import { checkCommandLine, checkDosText, commandTail } from "./command-line.js";
import type { Job } from "./commands.js";
import type { MachineOptions } from "./options.js";
import { bootInstaller, dosSetup, freeLetter, type SystemSetup, type Source } from "./setup.js";
import type { Plan } from "./start.js";
import type { SystemInstaller } from "./system.js";

export type { Source };

export interface Target {
  readonly source: Source;
  /** The 8.3 name of a program in its root, if the user named one. */
  readonly program?: string;
}

export interface Media {
  readonly target?: Target;
  /** By letter, as `checkDriveLetter` gives it. */
  readonly drives: Readonly<Record<string, Source>>;
}

const MOST_CHOICES_SHOWN = 12;
/** DOS keeps an environment under 32 KB. */
const LONGEST_ENVIRONMENT = 32_000;

/** Turns "c" or "C:" into "C". */
export function checkDriveLetter(name: string): string {
  const letter = /^([a-z]):?$/i.exec(name)?.[1].toUpperCase();
  if (letter && letter !== SYSTEM_DRIVE) return letter;
  throw new RealmodeError(`"${name}" is not a drive letter that can be given; use A to Y`);
}

export function memorySource(drive: Drive): Source {
  return { name: "the drive in memory", drive, moreDrives: [], bootable: false };
}

function environmentOf({ env = {} }: MachineOptions): Record<string, string> {
  const variables = Object.entries(env).map(([name, value]) => [upperCaseName(name), String(value)]);
  for (const [name, value] of variables) {
    if (!/^[^=]+$/.test(name)) throw new RealmodeError(`"${name}" is not a name for an environment variable`);
    checkDosText(`the variable ${name}`, name + value);
  }
  if (variables.join().length <= LONGEST_ENVIRONMENT) return Object.fromEntries(variables);
  throw new RealmodeError(`the environment is longer than the ${LONGEST_ENVIRONMENT} characters that DOS has room for`);
}

function letterOfTarget({ source, program }: Target, drives: Media["drives"]): string {
  if (!("C" in drives)) return "C";
  if (program) return freeLetter(drives);
  throw new RealmodeError(`${source.name} is C:, and so is ${drives.C.name}; give that drive another letter`);
}

function obviousJobs({ drive, name }: Source, options: MachineOptions): Job[] {
  const { obvious, choices } = findPrograms(drive, name);
  if (obvious) return jobsInItsDirectory(drive, obvious, commandTail(options.args ?? []));
  if (options.prompt && !options.args?.length) return [{ type: "prompt" }];
  if (choices.length > 0) {
    throw new RealmodeError(`${name} holds no one obvious program; choose with --exec from ${listOf(choices)}`);
  }
  const packed = findPackedFiles(drive);
  if (packed.length === 0) throw new RealmodeError(`${name} holds no DOS program; give a command with --exec`);
  throw new RealmodeError(`${name} holds no DOS program; look for one by unpacking ${listOf(packed)}`);
}

function listOf(paths: readonly DrivePath[]): string {
  const more = paths.length > MOST_CHOICES_SHOWN ? ` and ${paths.length - MOST_CHOICES_SHOWN} more` : "";
  return paths.slice(0, MOST_CHOICES_SHOWN).map(formatPath).join(", ") + more;
}

function jobsInItsDirectory(drive: Drive, program: DrivePath, tail: string): Job[] {
  const path = formatPath(program);
  if (!path.endsWith(".BAT")) checkProgram(readFile(drive, program), path);
  const enter: Job = { type: "command", line: `CD \\${formatPath(program.slice(0, -1)).replaceAll("%", "%%")}` };
  return [...(program.length > 1 ? [enter] : []), { type: "program", path: `C:\\${path}`, tail }];
}

export function jobsOf(target: Target | undefined, letter: string, options: MachineOptions): Job[] {
  const lines = [options.exec ?? []].flat();
  lines.forEach(checkCommandLine);
  const tail = commandTail(options.args ?? []);
  const command = (line: string): Job => ({ type: "command", line });
  if (target?.program) return [...lines.map(command), { type: "program", path: `${letter}:\\${target.program}`, tail }];
  if (lines.length > 0) return lines.map((line, index) => command(index === lines.length - 1 ? line + tail : line));
  if (target) return obviousJobs(target.source, options);
  if (tail !== "") throw new RealmodeError("there are DOS arguments but no program; give a target or --exec");
  return options.prompt ? [{ type: "prompt" }] : [];
}

function planBoot(target: Source, disk: DiskImage, drives: Media["drives"], options: MachineOptions): Plan {
  if (options.args?.length || Object.keys(options.env ?? {}).length > 0) {
    throw new RealmodeError(`${target.name} boots, and so takes no arguments or variables; use --exec to mount it`);
  }
  const bootLetter = disk.kind === "diskette" ? "A" : "C";
  if (bootLetter in drives) throw new RealmodeError(`${target.name} boots as ${bootLetter}:; use another letter`);
  const sources: Record<string, Source> = { ...drives, [bootLetter]: target };
  const setup: SystemSetup = { system: "disk", sources, currentDrive: bootLetter, environment: {}, extraPath: [] };
  return { setup, system: bootInstaller(setup), jobs: [{ type: "prompt" }] };
}

/** `dos` takes the place of the built-in DOS, and of any that the target could boot. */
export function planRun(media: Media, options: MachineOptions, dos?: (setup: DosSetup) => SystemInstaller): Plan {
  const { target } = media;
  const disk = target?.source.disk;
  if (disk && target.source.bootable && !dos && [options.exec ?? []].flat().length === 0) {
    return planBoot(target.source, disk, media.drives, options);
  }

  const sources = { ...media.drives };
  const letter = target ? letterOfTarget(target, sources) : "C";
  if (target) sources[letter] = target.source;
  if (Object.keys(sources).length === 0) sources.C = memorySource(new MemoryDrive());
  const currentDrive = "C" in sources ? "C" : Object.keys(sources)[0];
  const extraPath = letter === "C" ? [] : [`${letter}:\\`];
  const environment = environmentOf(options);
  const setup: SystemSetup = { system: dos ? "freedos" : "built-in", sources, currentDrive, environment, extraPath };
  return { setup, system: (dos ?? builtInDos)(dosSetup(setup)), jobs: jobsOf(target, letter, options) };
}
