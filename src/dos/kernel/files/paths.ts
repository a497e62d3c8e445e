import { Attribute, type Drive, type DriveEntry, type DrivePath } from "../../../drives/drive.js";
import { formatPath, fromPaddedName, toPaddedName, toShortName, upperCaseName } from "../../../drives/names.js";
import type { CharacterDevice, DeviceChain } from "../devices/chain.js";
import { driveLetter, driveNumber } from "../../drive-letters.js";
import type { DriveTable } from "./drive-table.js";
import { DosError, Fault } from "../errors.js";
import type { Variables } from "../variables.js";

/** A place on a drive, as plain data. Drive 0 is A:. */
export interface Location {
  readonly drive: number;
  readonly path: DrivePath;
}

/** What a name that a program gave stands for. */
export interface Target extends Location {
  readonly device?: CharacterDevice;
}

export const LONGEST_PATH = 128;
/** The longest full name: a current directory of 66 characters, then a backslash and an 8.3 name. */
const LONGEST_FULL_NAME = 79;
const WILDCARD = /[*?]/;

export function formatLocation({ drive, path }: Location): string {
  return `${driveLetter(drive)}:\\${formatPath(path)}`;
}

export function parentOf({ drive, path }: Location): Location {
  return { drive, path: path.slice(0, -1) };
}

export function childOf({ drive, path }: Location, name: string): Location {
  return { drive, path: [...path, name] };
}

export function nameOf({ path }: Location): string {
  return path.at(-1) ?? "";
}

export function isWithin(inner: DrivePath, outer: DrivePath): boolean {
  return outer.every((name, depth) => inner[depth] === name);
}

export function isDirectory(entry: DriveEntry | undefined): boolean {
  return entry !== undefined && (entry.attributes & Attribute.Directory) !== 0;
}

/** Turns the names that programs give into places on drives. No name can lead above a drive's root. */
export class Paths {
  constructor(
    private readonly drives: DriveTable,
    private readonly devices: DeviceChain,
    private readonly variables: Variables,
  ) {}

  /**
   * With `wildcards`, the last name may be a pattern, in which every `*` becomes a run of `?`. `badLastName` is the
   * fault for a last name that is malformed.
   */
  resolve(text: string, { wildcards = false, badLastName = Fault.PathNotFound } = {}): Target {
    const hasDrive = text[1] === ":";
    const drive = hasDrive ? driveNumber(text[0]) : this.variables.drive;
    const rest = hasDrive ? text.slice(2) : text;
    const typed = rest.split(/[/\\]/).filter(Boolean);
    const last = typed.at(-1) ?? "";

    const device = this.devices.named(toShortName(last.replace(/:$/, "")) ?? "");
    if (device && (typed.length === 1 || /^[/\\]dev[/\\][^/\\]+$/i.test(rest))) {
      if (hasDrive) this.drives.get(drive, Fault.PathNotFound);
      return { drive, path: [device.name], device };
    }
    if (device) typed[typed.length - 1] = device.name;

    this.drives.get(drive, Fault.PathNotFound);
    if (text === "") throw new DosError(Fault.FileNotFound);
    const path = /^[/\\]/.test(rest) ? [] : [...this.drives.currentDirectory(drive)];
    for (const name of typed.slice(0, -1)) step(path, name, false, Fault.PathNotFound);
    if (typed.length > 0) step(path, typed[typed.length - 1], wildcards, badLastName);
    const location = { drive, path };
    if (formatLocation(location).length > LONGEST_FULL_NAME) throw new DosError(Fault.PathNotFound);
    if (device) this.requireDirectory(parentOf(location));
    return { ...location, device };
  }

  driveOf(location: Location): Drive {
    return this.drives.get(location.drive, Fault.PathNotFound);
  }

  stat(location: Location): DriveEntry | undefined {
    return this.driveOf(location).stat(location.path);
  }

  /** Tells a missing file from a missing directory. */
  require(location: Location): DriveEntry {
    const entry = this.stat(location);
    if (entry) return entry;
    this.requireDirectory(parentOf(location));
    throw new DosError(Fault.FileNotFound);
  }

  /** The first bytes of a file. */
  readStart(location: Location, most: number): Uint8Array {
    const file = this.driveOf(location).open(location.path, false);
    try {
      const bytes = new Uint8Array(Math.min(file.size, most));
      return bytes.subarray(0, file.read(0, bytes));
    } finally {
      file.close();
    }
  }

  requireDirectory(location: Location): void {
    if (!isDirectory(this.stat(location))) throw new DosError(Fault.PathNotFound);
  }
}

function step(path: string[], typed: string, mayBePattern: boolean, ifMalformed: Fault): void {
  // Programs pass names as they were typed or padded, with blanks on either side.
  const name = typed.replace(/^ +| +$/g, "");
  if (name === ".") return;
  if (name === "..") {
    if (path.pop() === undefined) throw new DosError(Fault.PathNotFound);
    return;
  }
  const isPattern = mayBePattern && WILDCARD.test(name);
  const short = isPattern ? fromPaddedName(toPaddedName(upperCaseName(name))) : toShortName(name);
  if (short === undefined) throw new DosError(ifMalformed);
  path.push(short);
}
