// What a guest has changed on its drive, as something to store and as files to download.
import { RealmodeError } from "../../base/errors.js";
import { applyChanges } from "../../drives/changes.js";
import { DriveError, type Drive, type DriveEntry, type DrivePath } from "../../drives/drive.js";
import { readEntry, walk, type StoredEntry } from "../../drives/files.js";
import { formatPath } from "../../drives/names.js";
import { OverlayDrive } from "../../drives/overlay-drive.js";
import { isDirectory } from "../../drives/tree-drive.js";
import { DiskImage, SECTOR_BYTES } from "../../loader/disk-image.js";
import { openVolumes } from "../../loader/volumes.js";
import type { Source } from "../../pc/plan.js";
import type { DiskPatch, StoredChanges } from "../storage.js";

type Difference = Omit<StoredChanges, "id">;

export interface ChangeTracker {
  /** Its `changed` is set by every write. */
  readonly medium: { changed: boolean };
  /** The whole disk, if it is one. */
  readonly image?: Uint8Array;
  /** Undefined if all is as it was at first. */
  difference(): Difference | undefined;
  apply(difference: Difference): void;
  /** The files that are new or altered. */
  entries(): StoredEntry[];
  /** The letter of the drive that they are on. */
  readonly letter: string;
}

const WORDS_PER_SECTOR = SECTOR_BYTES / Int32Array.BYTES_PER_ELEMENT;

/** Storing a view would store the whole buffer behind it. */
function withOwnBuffer(entry: StoredEntry): StoredEntry {
  const { bytes } = entry;
  return bytes.length === bytes.buffer.byteLength ? entry : { ...entry, bytes: bytes.slice() };
}

function trackFiles(drive: OverlayDrive): ChangeTracker {
  return {
    medium: drive,
    letter: "C",
    difference() {
      const { removed, written } = drive.changes();
      return removed.length + written.length > 0
        ? { files: { removed, written: written.map(withOwnBuffer) } }
        : undefined;
    },
    apply: ({ files }) => files && applyChanges(drive, files),
    entries: () => drive.changes().written.filter((entry) => !isDirectory(entry)),
  };
}

/** Each run of sectors that differ. */
function patchesBetween(original: DiskImage, disk: DiskImage): DiskPatch[] {
  const { sectorCount } = disk;
  const [before, after] = [original, disk].map(
    ({ bytes }) => new Int32Array(bytes.buffer, bytes.byteOffset, sectorCount * WORDS_PER_SECTOR),
  );
  const differs = (sector: number): boolean => {
    for (let at = sector * WORDS_PER_SECTOR, end = at + WORDS_PER_SECTOR; at < end; at++) {
      if (before[at] !== after[at]) return true;
    }
    return false;
  };
  const patches: DiskPatch[] = [];
  for (let sector = 0; sector < sectorCount; sector++) {
    const first = sector;
    while (sector < sectorCount && differs(sector)) sector++;
    if (sector > first) {
      patches.push({ offset: first * SECTOR_BYTES, bytes: disk.readSectors(first, sector - first).slice() });
    }
  }
  return patches;
}

/** A guest may have formatted the disk or be halfway through a write, so the volume is opened anew and may be broken. */
function withFiles<Result>(
  disk: DiskImage,
  each: (drive: Drive, path: DrivePath, entry: DriveEntry) => Result[],
): Result[] {
  try {
    const volume = openVolumes(disk).at(0);
    if (!volume) return [];
    volume.check("the disk");
    return [...walk(volume)].flatMap(([path, entry]) => (isDirectory(entry) ? [] : each(volume, path, entry)));
  } catch (error) {
    if (error instanceof DriveError || error instanceof RealmodeError) return [];
    throw error;
  }
}

function trackDisk(disk: DiskImage, letter: string): ChangeTracker {
  const original = new DiskImage(disk.bytes.slice(), disk.kind, disk.geometry);
  const stampOf = (path: DrivePath, { size, modified }: DriveEntry): string =>
    `${formatPath(path)} ${size} ${modified}`;
  const originals = new Set(withFiles(original, (_, path, entry) => [stampOf(path, entry)]));
  return {
    medium: disk,
    image: disk.bytes,
    letter,
    difference() {
      const patches = patchesBetween(original, disk);
      return patches.length > 0 ? { patches } : undefined;
    },
    apply({ patches = [] }) {
      for (const { offset, bytes } of patches) disk.writeSectors(offset / SECTOR_BYTES, bytes);
    },
    entries: () =>
      withFiles(disk, (drive, path, entry) =>
        originals.has(stampOf(path, entry)) ? [] : [readEntry(drive, path, entry)],
      ),
  };
}

/** To be called before anything is written. */
export function trackChanges(source: Source, boots: boolean): ChangeTracker {
  if (source.disk) return trackDisk(source.disk, boots && source.disk.kind === "diskette" ? "A" : "C");
  if (source.drive instanceof OverlayDrive) return trackFiles(source.drive);
  throw new Error(`${source.name} is neither a disk nor an overlay`);
}
