import { hex } from "../../../base/numbers.js";
import { linear, linearOf } from "../../../bus/address.js";
import { SECTOR_BYTES } from "../../../drives/fat/layout.js";
import { Flag } from "../../../cpu/cpu.js";
import { Fault, faultOf } from "../errors.js";
import { BYTES_PER_TICK } from "../files/file-store.js";
import type { Kernel } from "../kernel.js";

/** The BIOS status above the INT 24h code. */
const enum SectorError {
  UnknownUnit = 0x0201,
  NotReady = 0x8002,
  UnknownMedia = 0x0207,
  NotFound = 0x0408,
  WriteProtected = 0x0300,
  General = 0x020c,
}

/** In CX: DS:BX points to a packet with the first sector, the count and the buffer. */
const PACKET = 0xffff;
const MOST_SECTORS = 2048;

/** INT 25h and 26h, which answer in the live flags. Only a drive with real sectors behind it can serve them. */
export function transferSectors(kernel: Kernel, direction: "read" | "write"): void {
  const { cpu, memory, board } = kernel;
  const packet = linear(cpu.ds, cpu.bx);
  const [first, count, buffer] =
    cpu.cx === PACKET
      ? [memory.read32(packet), memory.read16(packet + 4), linearOf(memory.read32(packet + 6))]
      : [cpu.dx, cpu.cx, packet];
  const call = `INT ${direction === "read" ? 25 : 26}h ${direction} sectors drive=${cpu.al} first=${first} count=${count}`;
  const error = move(kernel, direction, first, count, buffer);
  cpu.ax = error ?? 0;
  cpu.flags = error === undefined ? cpu.flags & ~Flag.Carry : cpu.flags | Flag.Carry;
  board.trace.line(error === undefined ? call : `${call} -> error ${hex(error, 4)}h`);
}

function move(
  { cpu, memory, drives, store, board }: Kernel,
  direction: "read" | "write",
  first: number,
  count: number,
  buffer: number,
): SectorError | undefined {
  const drive = drives.find(cpu.al);
  if (!drive) return drives.isRemovable(cpu.al) ? SectorError.NotReady : SectorError.UnknownUnit;
  const { volume } = drive;
  if (!volume) return SectorError.UnknownMedia;
  if (count > MOST_SECTORS || first + count > volume.sectorCount) return SectorError.NotFound;
  board.clock.charge((count * SECTOR_BYTES) / BYTES_PER_TICK);
  try {
    if (direction === "read") {
      memory.writeBytes(buffer, volume.readSectors(first, count));
    } else {
      store.noteUpheaval();
      volume.writeSectors(first, memory.readBytes(buffer, count * SECTOR_BYTES));
    }
    return undefined;
  } catch (error) {
    return faultOf(error) === Fault.WriteProtected ? SectorError.WriteProtected : SectorError.General;
  }
}
