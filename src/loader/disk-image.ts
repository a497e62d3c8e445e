import { RealmodeError } from "../base/errors.js";
import { Signal } from "../base/events.js";
import { sameBytes, wordAt } from "../base/binary.js";
import {
  BOOT_SIGNATURE,
  BootField,
  DISKETTE_FORMATS,
  FIXED_DISK_MEDIA,
  readParameterBlock,
  SECTOR_BYTES,
} from "../drives/fat/layout.js";
import { checkSize, MAX_IMAGE_BYTES } from "../drives/limits.js";
import { type Partition, readPartitions } from "./partitions.js";

export { SECTOR_BYTES };

export interface Geometry {
  readonly cylinders: number;
  readonly heads: number;
  readonly sectorsPerTrack: number;
}

export type DiskKind = "diskette" | "hard disk";

/** The values are those of the CMOS and of INT 13h function 08h. */
export const enum DisketteDriveType {
  Drive360K = 1,
  Drive1200K = 2,
  Drive720K = 3,
  Drive1440K = 4,
  Drive2880K = 5,
}

export interface SavedDisk {
  readonly kind: DiskKind;
  readonly geometry: Geometry;
  readonly bytes: Uint8Array;
  readonly changed: boolean;
}

const MAX_DISKETTE_SECTORS = 2 * 83 * 36;
const MAX_CYLINDERS = 1024;
export const USUAL_HARD_DISK = { heads: 16, sectorsPerTrack: 63 } as const;

function differingSectors(a: Uint8Array, b: Uint8Array): number[] {
  const sector = (bytes: Uint8Array, index: number): Uint8Array =>
    bytes.subarray(index * SECTOR_BYTES, (index + 1) * SECTOR_BYTES);
  const all = Array.from({ length: Math.ceil(a.length / SECTOR_BYTES) }, (_, index) => index);
  return all.filter((index) => !sameBytes(sector(a, index), sector(b, index)));
}

/** A diskette or hard disk as 512-byte sectors. It writes into the array that it is given. */
export class DiskImage {
  /** Whether a write has altered any sector. */
  changed = false;
  writeProtected = false;
  /** Counts the calls that wrote sectors, so that a drive on this disk knows when to read them anew. */
  revision = 0;
  /** Tells of each sector that such a call has altered. */
  readonly sectorChanged = new Signal<[sector: number]>();

  constructor(
    readonly bytes: Uint8Array,
    readonly kind: DiskKind,
    readonly geometry: Geometry,
  ) {}

  get sectorCount(): number {
    return Math.floor(this.bytes.length / SECTOR_BYTES);
  }

  /** The smallest drive that takes this diskette. */
  get driveType(): DisketteDriveType {
    const { cylinders, sectorsPerTrack } = this.geometry;
    if (sectorsPerTrack > 21) return DisketteDriveType.Drive2880K;
    if (sectorsPerTrack > 15) return DisketteDriveType.Drive1440K;
    if (sectorsPerTrack > 10) return DisketteDriveType.Drive1200K;
    return cylinders > 43 ? DisketteDriveType.Drive720K : DisketteDriveType.Drive360K;
  }

  /** The number of the sector at a BIOS address, whose sectors count from 1. Undefined if the disk has none there. */
  locate(cylinder: number, head: number, sector: number): number | undefined {
    const { heads, sectorsPerTrack } = this.geometry;
    const number = (cylinder * heads + head) * sectorsPerTrack + sector - 1;
    return head < heads && sector >= 1 && sector <= sectorsPerTrack && number < this.sectorCount ? number : undefined;
  }

  /** A view, not a copy. It is short if the disk ends first. */
  readSectors(first: number, count: number): Uint8Array {
    return this.bytes.subarray(first * SECTOR_BYTES, Math.min(first + count, this.sectorCount) * SECTOR_BYTES);
  }

  /** Whatever lies past the end of the disk is dropped. */
  writeSectors(first: number, bytes: Uint8Array): void {
    const target = this.readSectors(first, Math.ceil(bytes.length / SECTOR_BYTES)).subarray(0, bytes.length);
    const source = bytes.subarray(0, target.length);
    this.changed ||= !sameBytes(target, source);
    this.revision++;
    const altered = this.sectorChanged.heard ? differingSectors(target, source) : [];
    target.set(source);
    for (const index of altered) this.sectorChanged.emit(first + index);
  }

  save(): SavedDisk {
    return { kind: this.kind, geometry: this.geometry, bytes: this.bytes, changed: this.changed };
  }

  restore(saved: SavedDisk): void {
    if (saved.bytes.length !== this.bytes.length) throw new RealmodeError("the saved disk is of another size");
    if (saved.bytes !== this.bytes) this.writeSectors(0, saved.bytes);
    this.changed ||= saved.changed;
  }
}

export function hardDiskGeometry(sectors: number, track: Omit<Geometry, "cylinders"> = USUAL_HARD_DISK): Geometry {
  const { heads, sectorsPerTrack } = track;
  const cylinders = Math.min(MAX_CYLINDERS, Math.ceil(sectors / (heads * sectorsPerTrack)));
  return { cylinders, heads, sectorsPerTrack };
}

function isPlausibleTrack({ heads, sectorsPerTrack }: Omit<Geometry, "cylinders">): boolean {
  return heads >= 1 && heads <= 255 && sectorsPerTrack >= 1 && sectorsPerTrack <= 63;
}

/** An image does not record its geometry, but its boot code relies on the one that it was partitioned with. */
function partitionedTrack(bytes: Uint8Array, partition: Partition): Omit<Geometry, "cylinders"> {
  const { end, firstSector, sectorCount } = partition;
  const recorded = readParameterBlock(bytes.subarray(firstSector * SECTOR_BYTES));
  const candidates = [recorded, { heads: end.head + 1, sectorsPerTrack: end.sector }, USUAL_HARD_DISK];
  const plausible = candidates.filter((track) => track !== undefined).filter(isPlausibleTrack);
  const agreeing = plausible.find(
    ({ heads, sectorsPerTrack }) =>
      (end.cylinder * heads + end.head) * sectorsPerTrack + end.sector === firstSector + sectorCount,
  );
  return agreeing ?? (recorded && isPlausibleTrack(recorded) ? recorded : USUAL_HARD_DISK);
}

function diskette(bytes: Uint8Array, { heads, sectorsPerTrack }: Omit<Geometry, "cylinders">): DiskImage {
  const cylinders = Math.ceil(bytes.length / SECTOR_BYTES / (heads * sectorsPerTrack));
  return new DiskImage(bytes, "diskette", { cylinders, heads, sectorsPerTrack });
}

/** Tells a raw image's kind and geometry from its size, its parameter block or its partition table. */
export function openDiskImage(bytes: Uint8Array, name: string): DiskImage {
  if (bytes.length === 0) throw new RealmodeError(`${name} is empty; get a complete copy`);
  checkSize(`${name} is a disk image of`, bytes.length, MAX_IMAGE_BYTES);
  const sectors = bytes.length / SECTOR_BYTES;
  const checkWhole = (needed: number): void => {
    if (sectors >= needed) return;
    const sizes = `${bytes.length} bytes, where its boot sector describes ${needed * SECTOR_BYTES}`;
    throw new RealmodeError(`${name} is cut off: the image's size is ${sizes}; get a complete copy`);
  };

  const parameters = readParameterBlock(bytes);
  const recordedTrack = parameters && isPlausibleTrack(parameters) ? parameters : undefined;
  const isDisketteTrack = recordedTrack !== undefined && recordedTrack.heads <= 2;
  const standard = DISKETTE_FORMATS.find(({ totalSectors }) => totalSectors === sectors);
  if (standard) {
    checkWhole(parameters?.totalSectors ?? 0);
    return diskette(bytes, isDisketteTrack && recordedTrack.totalSectors === sectors ? recordedTrack : standard);
  }

  const partitions = readPartitions(bytes);
  if (partitions.length > 0 && !(parameters && partitions[0].firstSector >= sectors)) {
    checkWhole(Math.max(...partitions.map(({ firstSector, sectorCount }) => firstSector + sectorCount)));
    return new DiskImage(bytes, "hard disk", hardDiskGeometry(sectors, partitionedTrack(bytes, partitions[0])));
  }

  checkWhole(parameters?.totalSectors ?? 0);
  if (parameters && Number.isInteger(sectors)) {
    if (isDisketteTrack && sectors <= MAX_DISKETTE_SECTORS && parameters.media !== FIXED_DISK_MEDIA) {
      return diskette(bytes, recordedTrack);
    }
    return new DiskImage(bytes, "hard disk", hardDiskGeometry(sectors, recordedTrack));
  }

  if (wordAt(bytes, BootField.Signature) === BOOT_SIGNATURE && Number.isInteger(sectors)) {
    if (sectors === 1) return diskette(bytes, { heads: 2, sectorsPerTrack: 18 });
    if (sectors > MAX_DISKETTE_SECTORS) return new DiskImage(bytes, "hard disk", hardDiskGeometry(sectors));
  }
  throw new RealmodeError(
    `${name} has an unknown image size (${bytes.length} bytes) and no partition table; ` +
      "use a raw image of a diskette from 160K to 2.88M or of a hard disk",
  );
}
