import { farPointer, segmentOf } from "../bus/address.js";
import { Layout } from "../bus/memory.js";
import type { Chipset } from "../devices/chipset.js";
import { PicPort } from "../devices/pic.js";
import { PitPort } from "../devices/pit.js";
import { LPT1_PORT } from "../devices/printer.js";
import { Cmos, RtcControl, USUAL_RTC_RATE } from "../devices/rtc.js";
import { COM1_PORT } from "../devices/uart.js";
import type { Board } from "../services/board.js";
import { setVector } from "../services/interrupts.js";
import { Bda, BDA_SEGMENT, Equipment, KeyboardMode, TIMER_TICKS_PER_DAY } from "./data-area.js";
import { FIRST_HARD_DISK, type Disks } from "./disk/disks.js";
import { romAddress, romPointer } from "./rom.js";

export const CONVENTIONAL_KILOBYTES = 640;
const EXTENDED_KILOBYTES = Layout.RamSize / 1024 - 1024;
const MILLISECONDS_PER_DAY = 86_400_000;
const KEY_BUFFER_BYTES = 32;
const PRINTER_TIMEOUT_SECONDS = 20;
const USER_DEFINED_DISK = 0xf;
const HARD_DISK_VECTORS = [0x41, 0x46];
const HARD_DISK_TABLE_SIZE = 16;

/** Ports, and the bytes that they are sent. */
const CHIP_SETUP: readonly (readonly [number, ...number[]])[] = [
  // Edge-triggered and cascaded, at vectors 08h and 70h. Timer, keyboard, diskette, clock, IRQ 9 and x87 are unmasked.
  [PicPort.Master, 0x11],
  [PicPort.MasterMask, 0x08, 0x04, 0x01, 0xb8],
  [PicPort.Slave, 0x11],
  [PicPort.SlaveMask, 0x70, 0x02, 0x01, 0xdc],
  [PitPort.SystemControl, 0x00],
  // Memory refresh, and the pitch of the beep.
  [PitPort.Control, 0x54, 0xb6],
  [PitPort.Counter1, 18],
  [PitPort.Counter2, 0x33, 0x05],
];

/** A square wave of 18.2 Hz. */
const TIMER_SETUP: typeof CHIP_SETUP = [
  [PitPort.Control, 0x36],
  [PitPort.Counter0, 0x00, 0x00],
];

/** The power-on self test. It tests nothing, and leaves chips, vectors and data as a real one does. */
export function runSelfTest(board: Board, chipset: Chipset, disks: Disks): void {
  const { ports } = board;
  // The timer comes first, so that setting up the controllers clears any request that it makes.
  for (const [port, ...bytes] of [...TIMER_SETUP, ...CHIP_SETUP]) for (const byte of bytes) ports.write8(port, byte);
  chipset.lines.a20 = false;
  chipset.keyboardController.reset();
  chipset.resetCards();
  fillVectors(board);
  describeHardDisks(board, disks);
  fillDataArea(board, chipset, disks);
  fillCmos(board, chipset, disks);
}

function fillVectors({ memory }: Board): void {
  const ignore = romPointer(memory, "ignore");
  // Programs find a free vector by looking for a null one: 60h to 67h, and 78h on.
  for (let vector = 0; vector < 0x78; vector++) setVector(memory, vector, vector >> 3 === 0x60 >> 3 ? 0 : ignore);
  const copyTable = (table: number, firstVector: number, count: number): void => {
    for (let index = 0; index < count; index++) {
      const offset = memory.read16(table + 2 * index);
      setVector(memory, firstVector + index, offset && farPointer(segmentOf(ignore), offset));
    }
  };
  copyTable(romAddress(memory, "vectors08"), 0x08, 24);
  copyTable(romAddress(memory, "vectors70"), 0x70, 8);
  setVector(memory, 0x02, romPointer(memory, "nmi"));
  setVector(memory, 0x05, romPointer(memory, "printScreen"));
  for (const vector of [0x00, 0x06]) setVector(memory, vector, romPointer(memory, "fault"));
  setVector(memory, 0x40, romPointer(memory, "diskEntry"));
  setVector(memory, 0x42, romPointer(memory, "video"));
}

function describeHardDisks({ memory }: Board, disks: Disks): void {
  HARD_DISK_VECTORS.forEach((vector, index) => {
    const offset = index * HARD_DISK_TABLE_SIZE;
    setVector(memory, vector, romPointer(memory, "hardDiskTables") + offset);
    const disk = disks.get(FIRST_HARD_DISK + index);
    if (!disk) return;
    const { cylinders, heads, sectorsPerTrack } = disk.geometry;
    const count = [cylinders & 0xff, cylinders >> 8];
    const noPrecompensation = [0, 0, 0xff, 0xff, 0];
    const control = [heads > 8 ? 0x08 : 0, 0, 0, 0];
    const table = Uint8Array.of(...count, heads, ...noPrecompensation, ...control, ...count, sectorsPerTrack, 0);
    memory.loadRom(romAddress(memory, "hardDiskTables") + offset, table);
  });
}

function fillDataArea({ memory, cpu }: Board, { rtc, gamePort }: Chipset, disks: Disks): void {
  const equipment =
    Equipment.Diskettes |
    Equipment.Colour80Columns |
    Equipment.OneSerialPort |
    Equipment.OnePrinter |
    (cpu.hasFpu ? Equipment.Coprocessor : 0) |
    (disks.disketteDriveCount > 1 ? Equipment.SecondDiskette : 0) |
    (gamePort.anyPlugged ? Equipment.GamePort : 0);
  memory.write16(Bda.Equipment, equipment);
  memory.write16(Bda.SerialPorts, COM1_PORT);
  memory.write16(Bda.PrinterPorts, LPT1_PORT);
  memory.fill(Bda.SerialTimeouts, 4, 1);
  memory.fill(Bda.PrinterTimeouts, 4, PRINTER_TIMEOUT_SECONDS);
  memory.write16(Bda.MemoryKilobytes, CONVENTIONAL_KILOBYTES);
  memory.write8(Bda.HardDiskCount, disks.hardDiskCount);
  memory.write8(Bda.KeyboardMode, KeyboardMode.Enhanced);

  const keyBuffer = Bda.KeyBuffer - BDA_SEGMENT * 16;
  for (const field of [Bda.KeyBufferHead, Bda.KeyBufferTail, Bda.KeyBufferStart]) memory.write16(field, keyBuffer);
  memory.write16(Bda.KeyBufferEnd, keyBuffer + KEY_BUFFER_BYTES);

  // Rounding up makes DOS, which rounds down, show the clock's own second.
  const days = rtc.time / MILLISECONDS_PER_DAY;
  memory.write32(Bda.TimerTicks, Math.ceil((days - Math.floor(days)) * TIMER_TICKS_PER_DAY));
}

function fillCmos({ memory }: Board, { rtc, lines }: Chipset, disks: Disks): void {
  const writeWord = (index: Cmos, value: number): void => {
    rtc.write(index, value & 0xff);
    rtc.write(index + 1, value >> 8);
  };
  const { time } = rtc;
  rtc.write(Cmos.Rate, USUAL_RTC_RATE);
  rtc.write(Cmos.Control, RtcControl.Hours24);
  rtc.time = time;

  const hardDiskType = (index: number): number => (disks.get(FIRST_HARD_DISK + index) ? USER_DEFINED_DISK : 0);
  rtc.write(Cmos.DisketteTypes, ((disks.driveType(0) ?? 0) << 4) | (disks.driveType(1) ?? 0));
  rtc.write(Cmos.HardDiskTypes, (hardDiskType(0) << 4) | hardDiskType(1));
  rtc.write(Cmos.Equipment, memory.read8(Bda.Equipment));
  writeWord(Cmos.BaseMemory, CONVENTIONAL_KILOBYTES);
  for (const index of [Cmos.ExtendedMemory, Cmos.ExtendedMemoryFound]) {
    writeWord(index, lines.hasExtendedMemory ? EXTENDED_KILOBYTES : 0);
  }

  let sum = 0;
  for (let index = Cmos.DisketteTypes; index < Cmos.Checksum; index++) sum += rtc.read(index);
  rtc.write(Cmos.Checksum, sum >> 8);
  rtc.write(Cmos.Checksum + 1, sum & 0xff);
}
