import { viewOf } from "../base/binary.js";
import { formatVolume, hardDiskParameters } from "../drives/fat/format.js";
import { BOOT_SIGNATURE, BootField, SECTOR_BYTES } from "../drives/fat/layout.js";
import { DiskImage, hardDiskGeometry, USUAL_HARD_DISK } from "./disk-image.js";
import { PARTITION_TABLE, PartitionField } from "./partitions.js";

export interface VolumeRequest {
  /** At least 9 MB. It is rounded up to whole cylinders. */
  readonly bytes: number;
  readonly rootEntries: number;
}

const enum PartitionType {
  Extended = 0x05,
  Fat16 = 0x06,
}

const TRACK = USUAL_HARD_DISK.sectorsPerTrack;
const CYLINDER = USUAL_HARD_DISK.heads * TRACK;

function biosAddress(sector: number): number[] {
  const cylinder = Math.floor(sector / CYLINDER);
  return [Math.floor((sector % CYLINDER) / TRACK), ((sector % TRACK) + 1) | ((cylinder >> 2) & 0xc0), cylinder];
}

/** A formatted disk of up to 504 MB: one primary partition, then a logical drive for each further volume. */
export function createHardDisk(volumes: readonly VolumeRequest[]): DiskImage {
  const starts = [0];
  for (const volume of volumes) {
    starts.push(starts[starts.length - 1] + Math.ceil(volume.bytes / SECTOR_BYTES / CYLINDER) * CYLINDER);
  }
  const total = starts[volumes.length];
  const bytes = new Uint8Array(total * SECTOR_BYTES);

  volumes.forEach(({ rootEntries }, index) => {
    const [start, end] = [starts[index], starts[index + 1]];
    const table = bytes.subarray(start * SECTOR_BYTES);
    const addEntry = (slot: number, type: PartitionType, first: number, next: number, base: number): void => {
      const entry = table.subarray(PARTITION_TABLE + slot * PartitionField.Size);
      entry.set([...biosAddress(first), type, ...biosAddress(next - 1)], PartitionField.Start);
      viewOf(entry).setUint32(PartitionField.FirstSector, first - base, true);
      viewOf(entry).setUint32(PartitionField.SectorCount, next - first, true);
    };
    addEntry(0, PartitionType.Fat16, start + TRACK, end, start);
    // The first link spans all logical drives; each later one spans the next, and counts from the first.
    if (end < total && index === 0) addEntry(1, PartitionType.Extended, end, total, 0);
    else if (end < total) addEntry(1, PartitionType.Extended, end, starts[index + 2], starts[1]);
    viewOf(table).setUint16(BootField.Signature, BOOT_SIGNATURE, true);
    const parameters = hardDiskParameters(end - start - TRACK, USUAL_HARD_DISK, rootEntries);
    formatVolume(table.subarray(TRACK * SECTOR_BYTES), parameters, TRACK);
  });
  return new DiskImage(bytes, "hard disk", hardDiskGeometry(total));
}
