import { RealmodeError } from "../../../base/errors.js";
import type { Persistent } from "../../../base/state.js";
import { bytesOfString, byteString } from "../../../base/binary.js";
import { applyChanges, byPath, compareTrees } from "../../../drives/changes.js";
import { type Drive, DriveError } from "../../../drives/drive.js";
import type { FatDrive } from "../../../drives/fat/fat-drive.js";
import { SECTOR_BYTES } from "../../../drives/fat/layout.js";
import { readEntry, type StoredEntry, walk } from "../../../drives/files.js";
import { MEGABYTE } from "../../../drives/limits.js";
import { formatPath } from "../../../drives/names.js";
import type { DiskImage } from "../../../loader/disk-image.js";
import { createHardDisk, type VolumeRequest } from "../../../loader/hard-disk.js";
import { openVolumes } from "../../../loader/volumes.js";

/** A little less than a BIOS reaches without translation. */
const DISK_BYTES = 490 * MEGABYTE;
const MOST_SPARE_BYTES = 64 * MEGABYTE;
const LEAST_SPARE_BYTES = 10 * MEGABYTE;
const SPARE_ROOT_ENTRIES = 512;
/** The largest that a volume of this disk has. */
const CLUSTER_BYTES = 8192;

/** The room that a drive's files take on a FAT volume. It stops counting above the limit. */
function measure(drive: Drive, limit: number): number {
  let bytes = 0;
  for (const [, { size }] of walk(drive)) {
    bytes += Math.max(1, Math.ceil(size / CLUSTER_BYTES)) * CLUSTER_BYTES;
    if (bytes > limit) break;
  }
  return bytes;
}

function planVolumes(drives: readonly (readonly [string, Drive])[]): VolumeRequest[] {
  let left = DISK_BYTES;
  const needs = drives.map(([letter, drive]) => {
    const bytes = measure(drive, left);
    left -= bytes + LEAST_SPARE_BYTES;
    if (left >= 0) return { bytes, rootEntries: drive.list([]).length + SPARE_ROOT_ENTRIES };
    throw new RealmodeError(
      `${letter}: is too large for FreeDOS, whose drives are copied to a disk with a limit of ` +
        `${DISK_BYTES / MEGABYTE} MB; put the files that are needed in a smaller folder`,
    );
  });
  const spare = Math.min(MOST_SPARE_BYTES, LEAST_SPARE_BYTES + left / drives.length);
  return needs.map(({ bytes, rootEntries }) => ({ bytes: bytes + spare, rootEntries }));
}

/** A file that cannot be read, or that the guest was stopped in the middle of, counts as unchanged. */
function readWhatIsReadable(drive: Drive, before: readonly StoredEntry[]): StoredEntry[] {
  const known = byPath(before);
  return [...walk(drive)].flatMap(([path, entry]) => {
    try {
      return readEntry(drive, path, entry);
    } catch (error) {
      if (error instanceof DriveError) return known.get(formatPath(path)) ?? [];
      throw error;
    }
  });
}

/** FreeDOS's shell loses its place in a batch file whose lines end in LF alone, and takes a BOM for a command. */
function withDosLines(entry: StoredEntry): StoredEntry {
  if (!entry.path[entry.path.length - 1].endsWith(".BAT") || entry.bytes.includes(0)) return entry;
  const text = byteString(entry.bytes).replace(/^\xef\xbb\xbf/, "");
  return { ...entry, bytes: bytesOfString(text.replace(/\r?\n/g, "\r\n")) };
}

interface Mirror {
  readonly letter: string;
  readonly source: Drive;
  readonly volume: FatDrive;
  /** What both held when they last agreed. */
  agreed: readonly StoredEntry[];
}

/** A hard disk with a copy of each drive, since FreeDOS reads only sectors. */
export class Mirrors implements Persistent<(readonly StoredEntry[])[]> {
  readonly disk: DiskImage;
  private readonly mirrors: Mirror[];

  /** `restored` is the disk of a snapshot, which has the copies already. */
  constructor(drives: Readonly<Record<string, Drive>>, restored?: DiskImage) {
    const sources = Object.entries(drives);
    this.disk = restored ?? createHardDisk(planVolumes(sources));
    const volumes = openVolumes(this.disk);
    if (volumes.length !== sources.length) throw new RealmodeError("FreeDOS's disk has lost its partitions");
    this.mirrors = sources.map(([letter, source], index) => ({ letter, source, volume: volumes[index], agreed: [] }));
    if (!restored) this.copyIn();
  }

  /** In the order of the partitions. */
  get letters(): string[] {
    return this.mirrors.map(({ letter }) => letter);
  }

  volume(letter: string): Drive | undefined {
    return this.mirrors.find((mirror) => mirror.letter === letter)?.volume;
  }

  /** Brings the disk up to date with the drives. FreeDOS must not be holding any of its sectors. */
  copyIn(): void {
    this.copyBack();
    for (const mirror of this.mirrors) {
      this.carry(mirror, mirror.source, mirror.volume, `copy ${mirror.letter}: to FreeDOS`);
    }
    this.disk.changed = false;
  }

  /** Brings the drives up to date with the disk. */
  copyBack(): void {
    if (!this.disk.changed) return;
    this.disk.changed = false;
    for (const mirror of this.mirrors) {
      const { letter, volume, source } = mirror;
      const name = `drive ${letter}: as FreeDOS left it`;
      volume.check(name, "its changes are dropped");
      const claimed = [...walk(volume)].reduce((sum, [, { size }]) => sum + size, 0);
      if (claimed > volume.volume.sectorCount * SECTOR_BYTES) {
        throw new RealmodeError(`${name} is damaged: its files are larger than the disk; its changes are dropped`);
      }
      this.carry(mirror, volume, source, `copy the changes to ${letter}: back from FreeDOS`);
    }
  }

  save(): (readonly StoredEntry[])[] {
    return this.mirrors.map(({ agreed }) => agreed);
  }

  restore(saved: (readonly StoredEntry[])[]): void {
    this.mirrors.forEach((mirror, index) => (mirror.agreed = saved[index]));
  }

  private carry(mirror: Mirror, from: Drive, to: Drive, purpose: string): void {
    const read = readWhatIsReadable(from, mirror.agreed);
    const current = from === mirror.source ? read.map(withDosLines) : read;
    const changes = compareTrees(mirror.agreed, current);
    mirror.agreed = current;
    try {
      applyChanges(to, changes);
    } catch (error) {
      if (!(error instanceof DriveError || error instanceof RealmodeError)) throw error;
      throw new RealmodeError(`cannot ${purpose}: ${error.message}`);
    }
  }
}
