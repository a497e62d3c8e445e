import { dwordAt, wordAt } from "../base/binary.js";
import { BOOT_SIGNATURE, BootField, SECTOR_BYTES } from "../drives/fat/layout.js";

export interface Partition {
  readonly active: boolean;
  readonly type: number;
  readonly firstSector: number;
  readonly sectorCount: number;
  /** Where the partition ends, as its entry gives it for a BIOS. */
  readonly end: { readonly cylinder: number; readonly head: number; readonly sector: number };
}

export const PARTITION_TABLE = 0x1be;
export const enum PartitionField {
  Status = 0,
  Start = 1,
  Type = 4,
  End = 5,
  FirstSector = 8,
  SectorCount = 12,
  Size = 16,
}

const ACTIVE = 0x80;
const EXTENDED_TYPES = [0x05, 0x0f];
const MAX_LOGICAL_DRIVES = 24;

/** The used entries of the table in a sector; none if the sector holds something else. */
function readTable(disk: Uint8Array, sector: number): Partition[] {
  const bytes = disk.subarray(sector * SECTOR_BYTES, (sector + 1) * SECTOR_BYTES);
  const entries = [0, 1, 2, 3].map((index) => bytes.subarray(PARTITION_TABLE + index * PartitionField.Size));
  const isTable = entries.every((entry) => (entry[PartitionField.Status] & ~ACTIVE) === 0);
  if (!isTable || wordAt(bytes, BootField.Signature) !== BOOT_SIGNATURE) return [];
  const partitions = entries.map((entry): Partition => {
    const [head, sectorAndCylinder, cylinder] = entry.subarray(PartitionField.End);
    return {
      active: entry[PartitionField.Status] === ACTIVE,
      type: entry[PartitionField.Type],
      firstSector: dwordAt(entry, PartitionField.FirstSector),
      sectorCount: dwordAt(entry, PartitionField.SectorCount),
      end: { cylinder: cylinder | ((sectorAndCylinder & 0xc0) << 2), head, sector: sectorAndCylinder & 0x3f },
    };
  });
  return partitions.filter(({ type, firstSector, sectorCount }) => type !== 0 && firstSector > 0 && sectorCount > 0);
}

function isExtended(partition: Partition): boolean {
  return EXTENDED_TYPES.includes(partition.type);
}

/** The primary partitions of a hard disk, then its logical drives. */
export function readPartitions(disk: Uint8Array): Partition[] {
  const primary = readTable(disk, 0);
  const partitions = primary.filter((partition) => !isExtended(partition));
  const extended = primary.find(isExtended)?.firstSector;
  if (extended === undefined) return partitions;
  const visited = new Set<number>();
  for (let sector = extended; !visited.has(sector) && visited.size < MAX_LOGICAL_DRIVES;) {
    visited.add(sector);
    const table = readTable(disk, sector);
    const logical = table.find((partition) => !isExtended(partition));
    if (logical) partitions.push({ ...logical, firstSector: sector + logical.firstSector });
    sector = extended + (table.find(isExtended)?.firstSector ?? 0);
  }
  return partitions;
}
