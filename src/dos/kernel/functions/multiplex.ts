import { hex } from "../../../base/numbers.js";
import { Flag } from "../../../cpu/cpu.js";
import { setReturnFlag } from "../../../services/interrupts.js";
import { Fault } from "../errors.js";
import type { Kernel } from "../kernel.js";
import { Data } from "../layout.js";
import { parts } from "../variables.js";

const NO_HIGH_MEMORY = { bx: 0, es: 0xffff, di: 0xffff };

function fileTableEntry({ cpu, handles, board }: Kernel): void {
  const file = handles.files.at(cpu.bx);
  if (file) [cpu.es, cpu.di] = parts(file.pointer);
  setReturnFlag(board, Flag.Carry, !file);
}

function jobFileTableEntry({ cpu, handles, board }: Kernel): void {
  const valid = cpu.bx < handles.count;
  if (valid) [cpu.es, cpu.di] = parts(handles.slot(cpu.bx));
  else cpu.al = Fault.InvalidHandle;
  setReturnFlag(board, Flag.Carry, !valid);
}

const CALLS: Readonly<Record<number, readonly [name: string, run: (kernel: Kernel) => unknown] | undefined>> = {
  0x1200: ["DOS installation check", ({ cpu }) => (cpu.al = 0xff)],
  0x1203: ["get DOS data segment", ({ cpu }) => (cpu.ds = Data.Segment)],
  0x1216: ["get system file table entry", fileTableEntry],
  0x1220: ["get job file table entry", jobFileTableEntry],
  0x4a01: ["query free high memory", ({ cpu }) => Object.assign(cpu, NO_HIGH_MEMORY)],
  0x4a02: ["allocate high memory", ({ cpu }) => Object.assign(cpu, NO_HIGH_MEMORY)],
};

/** The end of the INT 2Fh chain. Registers that come back unchanged tell a program that what it seeks is absent. */
export function multiplex(kernel: Kernel): void {
  const { cpu, board } = kernel;
  const [name, run] = CALLS[cpu.ax] ?? ["unsupported"];
  if (board.trace.enabled) board.trace.line(`INT 2Fh/${hex(cpu.ax, 4)}h ${name}`);
  run?.(kernel);
}
