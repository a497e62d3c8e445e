import { bytesOfString, viewOf } from "../../base/binary.js";
import { Clusters } from "./clusters.js";
import {
  BOOT_SIGNATURE,
  BootField,
  clusterCount,
  dataSector,
  type FatParameters,
  FIRST_CLUSTER,
  FIXED_DISK_MEDIA,
  MAX_FAT12_CLUSTERS,
  MAX_FAT16_CLUSTERS,
  SECTOR_BYTES,
} from "./layout.js";

const JUMP_TO_CODE = [0xeb, BootField.Code - 2, 0x90];
/** INT 18h tells the BIOS that this disk does not boot. */
export const NO_BOOT_CODE = "\xcd\x18\xeb\xfe";
const HAS_SERIAL_AND_LABEL = 0x29;
const FIRST_HARD_DISK = 0x80;
const USUAL_ROOT_ENTRIES = 512;
const ENTRIES_PER_SECTOR = 16;
export const MAX_ROOT_ENTRIES = 0xfff0;

/** FAT16 with the smallest clusters that fit, from 2 KB up. The volume must have at least 9 MB. */
export function hardDiskParameters(
  totalSectors: number,
  track: Pick<FatParameters, "heads" | "sectorsPerTrack">,
  rootEntries = 0,
): FatParameters {
  let sectorsPerCluster = 4;
  while (totalSectors / sectorsPerCluster > MAX_FAT16_CLUSTERS) sectorsPerCluster *= 2;
  const wholeSectors = Math.ceil(Math.max(rootEntries, USUAL_ROOT_ENTRIES) / ENTRIES_PER_SECTOR);
  return {
    sectorsPerCluster,
    reservedSectors: 1,
    fatCount: 2,
    rootEntries: Math.min(MAX_ROOT_ENTRIES, wholeSectors * ENTRIES_PER_SECTOR),
    totalSectors,
    media: FIXED_DISK_MEDIA,
    sectorsPerFat: Math.ceil(((totalSectors / sectorsPerCluster + FIRST_CLUSTER) * 2) / SECTOR_BYTES),
    sectorsPerTrack: track.sectorsPerTrack,
    heads: track.heads,
  };
}

/** Writes a boot sector, empty tables and an empty root. `hiddenSectors` is how far into its disk the volume starts. */
export function formatVolume(bytes: Uint8Array, parameters: FatParameters, hiddenSectors = 0): void {
  const { totalSectors, media } = parameters;
  const view = viewOf(bytes.fill(0, 0, dataSector(parameters) * SECTOR_BYTES));
  const word = (field: BootField, value: number): void => view.setUint16(field, value, true);
  const text = (field: BootField, value: string): void => bytes.set(bytesOfString(value), field);

  bytes.set(JUMP_TO_CODE);
  text(BootField.OemName, "REALMODE");
  word(BootField.BytesPerSector, SECTOR_BYTES);
  bytes[BootField.SectorsPerCluster] = parameters.sectorsPerCluster;
  word(BootField.ReservedSectors, parameters.reservedSectors);
  bytes[BootField.FatCount] = parameters.fatCount;
  word(BootField.RootEntries, parameters.rootEntries);
  if (totalSectors <= 0xffff) word(BootField.TotalSectors, totalSectors);
  else view.setUint32(BootField.LargeTotalSectors, totalSectors, true);
  bytes[BootField.Media] = media;
  word(BootField.SectorsPerFat, parameters.sectorsPerFat);
  word(BootField.SectorsPerTrack, parameters.sectorsPerTrack);
  word(BootField.Heads, parameters.heads);
  view.setUint32(BootField.HiddenSectors, hiddenSectors, true);
  bytes[BootField.DriveNumber] = media === FIXED_DISK_MEDIA ? FIRST_HARD_DISK : 0;
  bytes[BootField.ExtendedSignature] = HAS_SERIAL_AND_LABEL;
  text(BootField.Label, "NO NAME    ");
  text(BootField.FileSystem, clusterCount(parameters) <= MAX_FAT12_CLUSTERS ? "FAT12   " : "FAT16   ");
  text(BootField.Code, NO_BOOT_CODE);
  word(BootField.Signature, BOOT_SIGNATURE);
  new Clusters(bytes, parameters).writeMediaByte(media);
}
