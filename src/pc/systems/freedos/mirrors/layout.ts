// Lays out the hard disk that holds the copies.
import { RealmodeError } from "../../../../base/errors.js";
import { type Drive, failureOf, type Volume } from "../../../../drives/drive.js";
import { SECTOR_BYTES } from "../../../../drives/fat/layout.js";
import { walk } from "../../../../drives/files.js";
import { MEGABYTE } from "../../../../drives/limits.js";
import type { DiskImage } from "../../../../loader/disk-image.js";
import { createHardDisk } from "../../../../loader/hard-disk.js";
import { readPartitions } from "../../../../loader/partitions.js";
import { copySectors, describesItself } from "./sector-mirror.js";

/** A little less than a BIOS reaches without translation. */
const DISK_BYTES = 490 * MEGABYTE;
const MOST_SPARE_BYTES = 64 * MEGABYTE;
const LEAST_SPARE_BYTES = 10 * MEGABYTE;
const SPARE_ROOT_ENTRIES = 512;
/** The largest that a volume of this disk has. */
const CLUSTER_BYTES = 8192;

interface Need {
  readonly drive: Drive;
  bytes: number;
  /** Present if the drive is copied sector by sector. */
  sectors?: Volume;
}

/** The room that a drive's files take on a FAT volume. It stops counting above the limit. */
function measure(letter: string, drive: Drive, limit: number): number {
  let bytes = 0;
  const failure = failureOf(() => {
    for (const [, { size }] of walk(drive)) {
      bytes += Math.max(1, Math.ceil(size / CLUSTER_BYTES)) * CLUSTER_BYTES;
      if (bytes > limit) break;
    }
  });
  if (failure) throw new RealmodeError(`cannot copy ${letter}: to FreeDOS: ${failure}`);
  return bytes;
}

function partitionOf(disk: DiskImage, start: number, sectorCount: number): Volume {
  return {
    sectorCount,
    readSectors: (first, count) => disk.readSectors(start + first, count),
    writeSectors: (first, bytes) => disk.writeSectors(start + first, bytes),
  };
}

/** Gives a disk with a partition for each drive, and says which of those already hold their drive's sectors. */
export function layOutDisk(drives: Readonly<Record<string, Drive>>): { disk: DiskImage; isExact: boolean[] } {
  let left = DISK_BYTES;
  const needs = Object.entries(drives).map(([letter, drive]): Need => {
    const bytes = measure(letter, drive, left);
    left -= bytes + LEAST_SPARE_BYTES;
    if (left >= 0) return { drive, bytes };
    throw new RealmodeError(
      `${letter}: is too large for FreeDOS, whose drives are copied to a disk with a limit of ` +
        `${DISK_BYTES / MEGABYTE} MB; put the files that are needed in a smaller folder`,
    );
  });

  for (const need of needs) {
    const { volume } = need.drive;
    // Two exact copies of one volume would each undo the other's changes.
    const hasOneLetter = needs.every((other) => other === need || other.drive !== need.drive);
    if (!volume || !hasOneLetter || !describesItself(volume)) continue;
    const bytes = volume.sectorCount * SECTOR_BYTES;
    if (bytes - need.bytes > left) continue;
    left -= bytes - need.bytes;
    Object.assign(need, { bytes, sectors: volume });
  }

  const spare = Math.min(MOST_SPARE_BYTES, LEAST_SPARE_BYTES + left / needs.length);
  const disk = createHardDisk(
    needs.map(({ drive, bytes, sectors }) => ({
      bytes: bytes + (sectors ? LEAST_SPARE_BYTES : spare),
      rootEntries: drive.list([]).length + SPARE_ROOT_ENTRIES,
    })),
  );
  for (const [index, { firstSector, sectorCount }] of readPartitions(disk.bytes).entries()) {
    const { sectors } = needs[index];
    if (sectors) copySectors(sectors, partitionOf(disk, firstSector, sectorCount));
  }
  return { disk, isExact: needs.map(({ sectors }) => sectors !== undefined) };
}
