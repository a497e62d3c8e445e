import { Bda } from "../../../bios/data-area.js";
import type { GuestTask } from "../../../services/tasks.js";
import { BootSector } from "../files/drive-table.js";
import { DosError, Fault } from "../errors.js";
import { Info } from "../files/file-table.js";
import type { Kernel } from "../kernel.js";
import { littleEndian } from "../variables.js";
import { doNothing, subfunctions, withCarry, type FunctionTable } from "./define.js";
import { mediaId } from "./disks.js";

/** CX of the generic requests: the category, then the code. */
const enum Request {
  DisplayInformation = 0x037f,
  DeviceParameters = 0x0860,
  MediaId = 0x0866,
}

const enum DeviceType {
  Diskette360 = 0,
  Diskette1200 = 1,
  Diskette720 = 2,
  FixedDisk = 5,
  Diskette1440 = 7,
}

const TAKES_CONTROL_DATA = 0x4000;
/** 32-bit sector numbers, generic requests, and open and close. */
const BLOCK_ATTRIBUTES = 0x0842;
const PARAMETERS_SIZE = 25;
const SECTORS_PER_TRACK = 0x18;
const DISKETTE_TYPES: Readonly<Record<number, DeviceType | undefined>> = {
  8: DeviceType.Diskette360,
  9: DeviceType.Diskette720,
  15: DeviceType.Diskette1200,
};

function driverAttributes({ cpu, handles, devices }: Kernel): number {
  const file = handles.get(cpu.bx);
  return file.isDevice ? (devices.named(file.name)?.attributes ?? 0) : 0;
}

function getInformation(kernel: Kernel): void {
  const { cpu, handles } = kernel;
  cpu.ax = cpu.dx = (driverAttributes(kernel) & 0xff00) | (handles.get(cpu.bx).info & 0xff);
}

function setInformation({ cpu, handles }: Kernel): void {
  const file = handles.get(cpu.bx);
  if (cpu.dh !== 0) throw new DosError(Fault.InvalidData);
  if (!file.isDevice) throw new DosError(Fault.InvalidFunction);
  // The bits that say which device it is are not for a program to change.
  const changeable = Info.Raw | Info.Unwritten;
  file.info = (file.info & ~changeable) | (cpu.dl & changeable);
}

/** No driver here has control data: a read gives none, and a write is accepted. */
function controlData(kernel: Kernel, count: number): void {
  if (!(driverAttributes(kernel) & TAKES_CONTROL_DATA)) throw new DosError(Fault.InvalidFunction);
  kernel.cpu.ax = count;
}

function* inputStatus({ cpu, handles, input }: Kernel): GuestTask {
  const file = handles.get(cpu.bx);
  const ready = (file.isDevice && !file.isConsole) || (yield* input.peekAt(file)) !== undefined;
  cpu.al = ready ? 0xff : 0;
}

function outputStatus({ cpu, handles }: Kernel): void {
  handles.get(cpu.bx);
  cpu.al = 0xff;
}

function characterRequest({ cpu, handles, memory, dsDx }: Kernel): void {
  if (!handles.get(cpu.bx).isConsole || cpu.cx !== Request.DisplayInformation)
    throw new DosError(Fault.InvalidFunction);
  const [textMode, colours, noPixels] = [1, 16, 0xffff];
  const size = [memory.read16(Bda.Columns), memory.read8(Bda.LastRow) + 1];
  const words = [14, 0, textMode, colours, noPixels, noPixels, ...size];
  memory.writeBytes(
    dsDx + 2,
    words.flatMap((word) => littleEndian(word, 2)),
  );
}

function blockRequest(kernel: Kernel): void {
  const { cpu, drives, memory, dsDx } = kernel;
  const index = drives.numbered(cpu.bl);
  if (cpu.cx === Request.MediaId) return mediaId(kernel);
  if (cpu.cx !== Request.DeviceParameters) throw new DosError(Fault.InvalidFunction);
  const boot = drives.bootSector(index);
  const removable = drives.isRemovable(index);
  const diskette = DISKETTE_TYPES[boot.getUint16(SECTORS_PER_TRACK, true)] ?? DeviceType.Diskette1440;
  const [type, cylinders] = removable ? [diskette, 80] : [DeviceType.FixedDisk, 1023];
  const parameters = new Uint8Array(boot.buffer, boot.byteOffset + BootSector.Parameters, PARAMETERS_SIZE);
  memory.writeBytes(dsDx + 1, [type, Number(!removable), 0, ...littleEndian(cylinders, 2), 0, ...parameters]);
}

function queryBlockRequest({ cpu, drives }: Kernel): void {
  drives.numbered(cpu.bl);
  if (cpu.cx !== Request.MediaId && cpu.cx !== Request.DeviceParameters) throw new DosError(Fault.InvalidFunction);
  cpu.ax = 0;
}

/** Every drive has one letter only. */
const DRIVE_MAP = withCarry("logical drive map drive={#bl} -> {#al}", ({ cpu, drives }) => {
  drives.numbered(cpu.bl);
  cpu.al = 0;
});

export const IOCTL_FUNCTIONS: FunctionTable = {
  0x44: subfunctions({
    0x00: withCarry("get device information handle={#bx} -> {dx}", getInformation),
    0x01: withCarry("set device information handle={#bx} {dx}", setInformation),
    0x02: withCarry("read control data handle={#bx} -> {#ax}", (k) => controlData(k, 0)),
    0x03: withCarry("write control data handle={#bx} -> {#ax}", (k) => controlData(k, k.cpu.cx)),
    0x06: withCarry("input status handle={#bx} -> {al}", inputStatus),
    0x07: withCarry("output status handle={#bx} -> {al}", outputStatus),
    0x08: withCarry("is drive fixed drive={#bl} -> {#ax}", ({ cpu, drives }) => {
      cpu.ax = Number(!drives.isRemovable(drives.numbered(cpu.bl)));
    }),
    0x09: withCarry("is drive remote drive={#bl} -> {dx}", ({ cpu, drives }) => {
      drives.numbered(cpu.bl);
      cpu.dx = BLOCK_ATTRIBUTES;
    }),
    0x0a: withCarry("is handle remote handle={#bx} -> {dx}", ({ cpu, handles }) => {
      cpu.dx = handles.get(cpu.bx).info & 0xff;
    }),
    0x0b: withCarry("set sharing retries", doNothing),
    0x0c: withCarry("character device request handle={#bx} {cx}", characterRequest),
    0x0d: withCarry("block device request drive={#bl} {cx}", blockRequest),
    0x0e: DRIVE_MAP,
    0x0f: DRIVE_MAP,
    0x11: withCarry("query block device request drive={#bl} {cx}", queryBlockRequest),
  }),
};
