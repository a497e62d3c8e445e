import { SECTOR_BYTES, type DiskImage } from "../../loader/disk-image.js";
import type { Board } from "../../services/board.js";

/** What INT 13h returns in AH. */
export const enum DiskStatus {
  Success = 0x00,
  BadCommand = 0x01,
  WriteProtected = 0x03,
  SectorNotFound = 0x04,
  Swapped = 0x06,
  UnsupportedMedia = 0x0c,
  NotReady = 0x80,
}

export type Transfer = "read" | "write" | "verify";

/** As long as moving the sector a word at a time would take. */
const TICKS_PER_SECTOR = SECTOR_BYTES / 2;

/** Moves sectors between a disk and the linear `address`. Those before the end of the disk are moved in any case. */
export function transferSectors(
  { memory, clock }: Board,
  disk: DiskImage,
  transfer: Transfer,
  { first, count, address }: { first: number; count: number; address: number },
): { status: DiskStatus; moved: number } {
  if (transfer === "write" && disk.writeProtected) return { status: DiskStatus.WriteProtected, moved: 0 };
  const moved = Math.max(0, Math.min(count, disk.sectorCount - first));
  if (transfer === "read") memory.writeBytes(address, disk.readSectors(first, moved));
  if (transfer === "write") disk.writeSectors(first, memory.readBytes(address, moved * SECTOR_BYTES));
  clock.charge(moved * TICKS_PER_SECTOR);
  return { status: moved === count ? DiskStatus.Success : DiskStatus.SectorNotFound, moved };
}
