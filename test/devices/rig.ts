// A board with its chips and system BIOS, and nothing else.
import { installBios } from "../../src/bios/bios.js";
import { createBus } from "../../src/bus/bus.js";
import type { CpuModel, Registers } from "../../src/cpu/cpu.js";
import { Flag } from "../../src/cpu/cpu.js";
import { createCpu } from "../../src/cpu/create-cpu.js";
import { createChipset } from "../../src/devices/chipset.js";
import { Board } from "../../src/services/board.js";
import { setVector } from "../../src/services/interrupts.js";

export const START_TIME = Date.UTC(1994, 1, 28, 12, 30, 15);

const CODE_SEGMENT = 0x100;
const HANDLER_SEGMENT = 0x200;
/** STI; HLT; JMP back. */
const IDLE_LOOP = [0xfb, 0xf4, 0xeb, 0xfc];

export function createRig({ model = "386" as CpuModel, startTime = START_TIME, ticksPerSecond = 33_000_000 } = {}) {
  const bus = createBus(ticksPerSecond);
  const cpu = createCpu(bus, { model, fpu: true, engine: "interpreter" });
  const board = new Board(bus, cpu);
  const chipset = createChipset(board, { startTime });
  const bios = installBios(board, chipset);
  const { memory, ports, clock } = board;
  bios.powerOn();

  /** Points the CPU at some code, after which it idles. */
  function load(code: number[], registers: Partial<Registers> = {}) {
    memory.writeBytes(CODE_SEGMENT * 16, [...code, ...IDLE_LOOP]);
    Object.assign(cpu, { cs: CODE_SEGMENT, ip: 0, ss: 0, sp: 0x7c00, flags: 0, halted: false }, registers);
  }

  function run(seconds: number) {
    board.runUntil(clock.now + clock.ticksIn(seconds));
  }

  /** Raises a software interrupt, and runs until it returns or a second has passed. */
  function call(vector: number, registers: Partial<Registers> = {}) {
    load([0xcd, vector], registers);
    const returned = () => cpu.cs === CODE_SEGMENT && cpu.ip >= 2;
    for (const end = clock.seconds + 1; !returned() && clock.seconds < end;) run(0.00002);
    const { ax, bx, cx, dx, di, es, ah, al, flags } = cpu;
    const [carry, zero] = [Flag.Carry, Flag.Zero].map((flag) => (flags & flag) !== 0);
    return { returned: returned(), ax, bx, cx, dx, di, es, ah, al, carry, zero };
  }

  /** Gives a vector a handler that runs `code` and returns. The result tells how often it has run. */
  function hook(vector: number, code: number[] = []) {
    const segment = HANDLER_SEGMENT + vector * 4;
    const incrementCounter = [0x2e, 0xff, 0x06, 0x3e, 0x00];
    memory.writeBytes(segment * 16, [...incrementCounter, ...code, 0xcf]);
    setVector(memory, vector, segment << 16);
    return () => memory.read16(segment * 16 + 0x3e);
  }

  function out(port: number, ...bytes: number[]) {
    for (const byte of bytes) ports.write8(port, byte);
  }

  load([]);
  const input = (port: number) => ports.read8(port);
  return { ...chipset, chipset, board, cpu, memory, ports, clock, bios, load, run, call, hook, out, input };
}

export type Rig = ReturnType<typeof createRig>;

/** PUSH AX; MOV AL,20h; OUT 20h,AL; POP AX. */
export const END_OF_INTERRUPT = [0x50, 0xb0, 0x20, 0xe6, 0x20, 0x58];
