// A PC with a BIOS and a video card, and no DOS.
import assert from "node:assert";
import { installBios } from "../../src/bios/bios.js";
import { installVideoBios } from "../../src/bios/video/video-bios.js";
import { createBus } from "../../src/bus/bus.js";
import type { Registers } from "../../src/cpu/cpu.js";
import { createCpu } from "../../src/cpu/create-cpu.js";
import { createChipset } from "../../src/devices/chipset.js";
import { openDiskImage } from "../../src/loader/disk-image.js";
import { Board } from "../../src/services/board.js";
import { createVideoAdapter, type AdapterKind } from "../../src/vga/adapter.js";

const CALLER = 0x7000;
const INT_10_THEN_HALT = [0xcd, 0x10, 0xfa, 0xf4];

export function present<Value>(value: Value | undefined): Value {
  assert(value !== undefined);
  return value;
}

export function videoPc(kind: AdapterKind = "vga", floppy?: Uint8Array) {
  const bus = createBus();
  const cpu = createCpu(bus, { model: "386", fpu: false, engine: "auto" });
  const board = new Board(bus, cpu);
  const system = installBios(board, createChipset(board, { startTime: 0 }));
  const adapter = createVideoAdapter(bus, kind);
  const bios = installVideoBios(board, adapter);
  system.onPost(() => bios.reset());
  if (floppy) system.attachDisk(0, openDiskImage(floppy, "floppy"));
  system.powerOn();
  const { memory, ports, clock } = bus;

  /** Calls INT 10h as a program would, and returns the CPU as the call left it. */
  function int10(registers: Partial<Registers>): Registers {
    memory.writeBytes(CALLER, INT_10_THEN_HALT);
    const start = { cs: 0, ip: CALLER, ss: 0, sp: CALLER, flags: 2, halted: false };
    Object.assign(cpu, { ax: 0, bx: 0, cx: 0, dx: 0 }, registers, start);
    while (!cpu.halted) board.runUntil(clock.now + 10);
    return cpu;
  }

  /** Writes to an indexed register. */
  const out = (port: number, index: number, value: number) => ports.write16(port, (value << 8) | index);

  function setAttribute(index: number, value: number) {
    ports.read8(0x3da);
    for (const byte of [index, value, 0x20]) ports.write8(0x3c0, byte);
  }

  function print(message: string, colour = 7) {
    for (const character of message) int10({ ax: 0x0e00 | character.charCodeAt(0), bx: colour });
  }

  const text = () => present(adapter.readText());

  function lines() {
    const { cells, columns, rows } = text();
    const line = (row: number) => [...cells.subarray(row * columns, (row + 1) * columns)].map((cell) => cell & 0xff);
    return Array.from({ length: rows }, (_, row) => String.fromCharCode(...line(row)).trimEnd());
  }

  /** A row of the picture, from x rightwards. */
  function pixels(x: number, y: number, count: number) {
    const frame = adapter.render();
    return [...frame.pixels.subarray(y * frame.width + x, y * frame.width + x + count)];
  }

  function colourAt(x: number, y: number) {
    const frame = adapter.render();
    return frame.palette[frame.pixels[y * frame.width + x]];
  }

  return { ...bus, board, cpu, adapter, bios, int10, out, setAttribute, print, text, lines, pixels, colourAt };
}
