import { byteString, hasSignature, wordAt } from "../base/binary.js";
import { FatDrive } from "../drives/fat/fat-drive.js";
import { NO_BOOT_CODE } from "../drives/fat/format.js";
import { BOOT_SIGNATURE, BootField, findParameters } from "../drives/fat/layout.js";
import { toPaddedName } from "../drives/names.js";
import type { DiskImage } from "./disk-image.js";
import { PARTITION_TABLE, readPartitions } from "./partitions.js";

const DISK_SIGNATURE_BYTES = 6;
const SYSTEM_FILE = /(IO {6}|MSDOS {3}|KERNEL {2}|DRBIOS {2}|LDLINUX )SYS|IBMBIO {2}COM|NTLDR|BOOTMGR/i;
const EXCUSE = /(non|not|not an?|no)[- ]?(boot|system|start|dos)|(replace|remove|insert|data)\b.{0,20}\bdis[ck]/i;
/** The code that mtools writes only looks for a partition to start, and has no message. */
const MTOOLS_CODE = "\xfa\x31\xc0\x8e\xd8\x8e\xc0\xfc\xb9\x00\x01\xbe\x00\x7c\xbf\x00\x80";
/** A master boot record that starts a partition first moves itself out of the way, with REP MOVS. */
const MOVES_ITSELF = /[\xf2\xf3][\xa4\xa5]/;

function openVolume(disk: DiskImage, firstSector: number, sectorCount: number): FatDrive | undefined {
  const parameters = findParameters(disk.readSectors(firstSector, sectorCount));
  if (!parameters || firstSector + parameters.totalSectors > disk.sectorCount) return undefined;
  return new FatDrive(disk, firstSector, parameters);
}

/** The FAT12 and FAT16 volumes of a disk, in the order in which DOS letters them. */
export function openVolumes(disk: DiskImage): FatDrive[] {
  const partitions = disk.kind === "hard disk" ? readPartitions(disk.bytes) : [];
  const volumes = partitions.flatMap(
    ({ firstSector, sectorCount }) => openVolume(disk, firstSector, sectorCount) ?? [],
  );
  const whole = volumes.length === 0 ? openVolume(disk, 0, disk.sectorCount) : undefined;
  return whole ? [whole] : volumes;
}

function isBlank(code: Uint8Array): boolean {
  return code.every((byte) => byte === code[0]);
}

function volumeBoots(disk: DiskImage, firstSector: number): boolean {
  const sector = disk.readSectors(firstSector, 1);
  const isSigned = wordAt(sector, BootField.Signature) === BOOT_SIGNATURE;
  const drive = openVolume(disk, firstSector, disk.sectorCount);
  // Self-booting diskettes from before DOS 2 have neither a file system nor a signature.
  if (!drive) return isSigned || (disk.kind === "diskette" && !isBlank(sector));

  const code = sector.subarray(BootField.Code, BootField.Signature);
  const text = byteString(code);
  const wanted = text.toUpperCase();
  if (drive.list([]).some(({ name }) => name.includes(".") && wanted.includes(toPaddedName(name)))) return true;
  const isFormatterCode = hasSignature(code, NO_BOOT_CODE) || text.includes(MTOOLS_CODE) || isBlank(code);
  return isSigned && !isFormatterCode && !SYSTEM_FILE.test(text) && !EXCUSE.test(text);
}

/** Every formatted disk has boot code, so this asks whether the code would do more than complain. */
export function canBoot(disk: DiskImage): boolean {
  const partitions = disk.kind === "hard disk" ? readPartitions(disk.bytes) : [];
  if (partitions.length === 0) return volumeBoots(disk, 0);
  const code = disk.bytes.subarray(0, PARTITION_TABLE - DISK_SIGNATURE_BYTES);
  if (isBlank(code)) return false;
  if (!MOVES_ITSELF.test(byteString(code))) return true;
  const active = partitions.find((partition) => partition.active);
  return active !== undefined && volumeBoots(disk, active.firstSector);
}
