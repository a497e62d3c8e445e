import { RealmodeError } from "../base/errors.js";
import { FIRST_HARD_DISK } from "../bios/disk/disks.js";
import type { Drive } from "../drives/drive.js";
import type { DiskImage } from "../loader/disk-image.js";
import type { Medium } from "../loader/medium.js";
import { bootedDisk } from "./systems/booted-disk.js";
import type { DosSetup } from "./systems/built-in-dos.js";
import type { SystemInstaller } from "./system.js";

/** What a drive letter can stand for. */
export type Source = Pick<Medium, "name" | "drive" | "moreDrives" | "disk" | "bootable" | "origin">;

/** Which system a machine runs, and on what. Restoring a snapshot follows the same setup again. */
export interface SystemSetup extends Omit<DosSetup, "drives" | "disks"> {
  /** "disk" boots the one in `currentDrive`. */
  readonly system: "built-in" | "freedos" | "disk";
  /** By upper-case letter. */
  readonly sources: Readonly<Record<string, Source>>;
}

const HARD_DISK_LETTERS = "CDEFGHIJKLMNOPQRSTUVWXY";
const BIOS_UNITS: Readonly<Record<string, number>> = { A: 0, B: 1, C: 0x80, D: 0x81, E: 0x82, F: 0x83 };

export function freeLetter(taken: Readonly<Record<string, unknown>>): string {
  const letter = [...HARD_DISK_LETTERS].find((candidate) => !(candidate in taken));
  if (letter) return letter;
  throw new RealmodeError("no drive letter is left; give fewer drives");
}

function lettered(sources: Readonly<Record<string, Source>>): Record<string, Drive> {
  const drives = Object.fromEntries(Object.entries(sources).map(([letter, { drive }]) => [letter, drive]));
  for (const partition of Object.values(sources).flatMap(({ moreDrives }) => moreDrives)) {
    drives[freeLetter(drives)] = partition;
  }
  return drives;
}

/** The BIOS unit of an image that is mounted where its kind of disk belongs. */
function unitOf(letter: string, { disk }: Source): number | undefined {
  const unit: number | undefined = BIOS_UNITS[letter];
  return unit !== undefined && disk?.kind === (unit < FIRST_HARD_DISK ? "diskette" : "hard disk") ? unit : undefined;
}

function biosDisks(sources: SystemSetup["sources"]): Map<number, DiskImage> {
  const disks = new Map<number, DiskImage>();
  for (const [letter, source] of Object.entries(sources)) {
    const unit = unitOf(letter, source);
    if (unit !== undefined && source.disk) disks.set(unit, source.disk);
  }
  return disks;
}

export function dosSetup({ sources, currentDrive, environment, extraPath }: SystemSetup): DosSetup {
  return { drives: lettered(sources), disks: biosDisks(sources), currentDrive, environment, extraPath };
}

export function bootInstaller({ sources, currentDrive }: SystemSetup): SystemInstaller {
  for (const [letter, source] of Object.entries(sources)) {
    if (unitOf(letter, source) === undefined) {
      throw new RealmodeError(
        `a booted disk cannot see ${source.name} as ${letter}:, only diskette images as A: and B: and hard disk ` +
          "images as C: to F:; use --exec or --freedos",
      );
    }
  }
  const disks = biosDisks(sources);
  const drive = (letter: string): Drive | undefined => sources[letter]?.drive;
  return bootedDisk({ name: sources[currentDrive].name, disks, bootUnit: BIOS_UNITS[currentDrive], drive });
}
