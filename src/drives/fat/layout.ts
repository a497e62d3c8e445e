import { dwordAt, wordAt } from "../../base/binary.js";

export const SECTOR_BYTES = 512;
export const ENTRY_BYTES = 32;
export const FIRST_CLUSTER = 2;
export const MAX_FAT12_CLUSTERS = 4084;
export const MAX_FAT16_CLUSTERS = 65524;

/** The BIOS parameter block of a FAT12 or FAT16 volume. */
export interface FatParameters {
  readonly sectorsPerCluster: number;
  readonly reservedSectors: number;
  readonly fatCount: number;
  readonly rootEntries: number;
  readonly totalSectors: number;
  readonly media: number;
  readonly sectorsPerFat: number;
  readonly sectorsPerTrack: number;
  readonly heads: number;
}

export const enum BootField {
  OemName = 0x03,
  BytesPerSector = 0x0b,
  SectorsPerCluster = 0x0d,
  ReservedSectors = 0x0e,
  FatCount = 0x10,
  RootEntries = 0x11,
  TotalSectors = 0x13,
  Media = 0x15,
  SectorsPerFat = 0x16,
  SectorsPerTrack = 0x18,
  Heads = 0x1a,
  HiddenSectors = 0x1c,
  LargeTotalSectors = 0x20,
  DriveNumber = 0x24,
  ExtendedSignature = 0x26,
  Label = 0x2b,
  FileSystem = 0x36,
  Code = 0x3e,
  Signature = 0x1fe,
}

export const BOOT_SIGNATURE = 0xaa55;
export const FIXED_DISK_MEDIA = 0xf8;

function diskette(
  [cylinders, heads, sectorsPerTrack]: readonly number[],
  media: number,
  sectorsPerCluster: number,
  rootEntries: number,
  sectorsPerFat: number,
): FatParameters {
  const totalSectors = cylinders * heads * sectorsPerTrack;
  const common = { reservedSectors: 1, fatCount: 2 };
  return { ...common, sectorsPerCluster, rootEntries, totalSectors, media, sectorsPerFat, sectorsPerTrack, heads };
}

/** The standard formats, from 160K to 2.88M. */
export const DISKETTE_FORMATS: readonly FatParameters[] = [
  diskette([40, 1, 8], 0xfe, 1, 64, 1),
  diskette([40, 1, 9], 0xfc, 1, 64, 2),
  diskette([40, 2, 8], 0xff, 2, 112, 1),
  diskette([40, 2, 9], 0xfd, 2, 112, 2),
  diskette([80, 2, 8], 0xfb, 2, 112, 2),
  diskette([80, 2, 9], 0xf9, 2, 112, 3),
  diskette([80, 2, 15], 0xf9, 1, 224, 7),
  diskette([80, 2, 18], 0xf0, 1, 224, 9),
  diskette([80, 2, 36], 0xf0, 2, 240, 9),
];

export function rootSector(parameters: FatParameters): number {
  return parameters.reservedSectors + parameters.fatCount * parameters.sectorsPerFat;
}

export function dataSector(parameters: FatParameters): number {
  return rootSector(parameters) + Math.ceil((parameters.rootEntries * ENTRY_BYTES) / SECTOR_BYTES);
}

export function clusterCount(parameters: FatParameters): number {
  return Math.floor((parameters.totalSectors - dataSector(parameters)) / parameters.sectorsPerCluster);
}

/** The parameter block of a boot sector, if it holds one that makes sense. */
export function readParameterBlock(boot: Uint8Array): FatParameters | undefined {
  const parameters: FatParameters = {
    sectorsPerCluster: boot[BootField.SectorsPerCluster],
    reservedSectors: wordAt(boot, BootField.ReservedSectors),
    fatCount: boot[BootField.FatCount],
    rootEntries: wordAt(boot, BootField.RootEntries),
    totalSectors: wordAt(boot, BootField.TotalSectors) || dwordAt(boot, BootField.LargeTotalSectors),
    media: boot[BootField.Media],
    sectorsPerFat: wordAt(boot, BootField.SectorsPerFat),
    sectorsPerTrack: wordAt(boot, BootField.SectorsPerTrack),
    heads: wordAt(boot, BootField.Heads),
  };
  const makesSense =
    wordAt(boot, BootField.BytesPerSector) === SECTOR_BYTES &&
    Number.isInteger(Math.log2(parameters.sectorsPerCluster)) &&
    parameters.reservedSectors > 0 &&
    (parameters.fatCount === 1 || parameters.fatCount === 2) &&
    parameters.rootEntries > 0 &&
    parameters.sectorsPerFat > 0 &&
    clusterCount(parameters) > 0 &&
    clusterCount(parameters) <= MAX_FAT16_CLUSTERS;
  return makesSense ? parameters : undefined;
}

/** DOS 1 wrote no parameter block, so the media byte that opens the FAT names the format. */
export function findParameters(volume: Uint8Array): FatParameters | undefined {
  const fat = volume.subarray(SECTOR_BYTES);
  const byMedia = DISKETTE_FORMATS.filter(
    ({ media, totalSectors }) => media === fat[0] && totalSectors * SECTOR_BYTES <= volume.length,
  );
  return readParameterBlock(volume) ?? (wordAt(fat, 1) === 0xffff ? byMedia.at(-1) : undefined);
}
