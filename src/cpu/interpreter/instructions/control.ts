import type { Core } from "../../core.js";
import { Fault, Vector } from "../../faults.js";
import { holds, overflowOf } from "../../flags.js";
import { Operand, Register, Segment, signExtend, type Instruction, type Size } from "../../instruction.js";
import { Generation } from "../../models.js";
import type { Handlers } from "../handler.js";
import { readSecondPart } from "./moves.js";

/** Jumps, calls, returns and software interrupts. */
export const control = {
  jmp: (cpu, i) => jumpIf(cpu, i, true),
  j: (cpu, i) => jumpIf(cpu, i, holds(cpu, i.detail)),
  jcxz: (cpu, i) => jumpIf(cpu, i, (cpu.dwords[Register.CX] & i.addressMask) === 0),
  loop: (cpu, i) => loop(cpu, i, true),
  loope: (cpu, i) => loop(cpu, i, cpu.result === 0),
  loopne: (cpu, i) => loop(cpu, i, cpu.result !== 0),
  jmpIndirect: (cpu, i) => void (cpu.nextIp = checked(cpu.read(i, i.destination), i.size)),
  call: (cpu, i) => call(cpu, cpu.nextIp + i.immediate, i.size),
  callIndirect: (cpu, i) => call(cpu, cpu.read(i, i.destination), i.size),

  jmpFar(cpu, i) {
    const target = checked(cpu.read(i, i.destination), i.size);
    cpu.loadSegment(Segment.CS, targetSegment(cpu, i));
    cpu.nextIp = target;
  },

  callFar(cpu, i) {
    const { size } = i;
    const target = checked(cpu.read(i, i.destination), size);
    const segment = targetSegment(cpu, i);
    cpu.checkLimit(Segment.SS, (cpu.sp - 2 * size) & 0xffff, size);
    cpu.push(cpu.selectors[Segment.CS], size);
    cpu.push(cpu.nextIp, size);
    cpu.loadSegment(Segment.CS, segment);
    cpu.nextIp = target;
  },

  ret(cpu, { size, immediate }) {
    cpu.nextIp = checked(cpu.peek(0, size), size);
    cpu.drop(size + immediate);
  },

  retf: (cpu, { size, immediate }) => returnFar(cpu, size, immediate),

  iret(cpu, { size }) {
    const flags = cpu.peek(2 * size, size);
    returnFar(cpu, size, size);
    cpu.flags = flags;
  },

  int: (cpu, i) => interrupt(cpu, i.immediate),
  int1: (cpu) => interrupt(cpu, Vector.SingleStep),
  int3: (cpu) => interrupt(cpu, Vector.Breakpoint),

  into(cpu) {
    if (overflowOf(cpu)) interrupt(cpu, Vector.Overflow);
  },

  bound(cpu, i) {
    const index = signExtend(cpu.readRegister(i.destination), i.size);
    const lower = signExtend(cpu.read(i, i.source), i.size);
    const upper = signExtend(readSecondPart(cpu, i, i.size), i.size);
    if (index < lower || index > upper) throw new Fault(Vector.BoundRange);
  },
} satisfies Handlers;

/** A 16-bit target wraps within the code segment; a 32-bit one must lie in it. */
function checked(target: number, size: Size): number {
  if (size === 4 && target >>> 16 !== 0) throw new Fault(Vector.GeneralProtection);
  return target & 0xffff;
}

function jumpIf(cpu: Core, i: Instruction, taken: boolean): void {
  if (taken) cpu.nextIp = checked(cpu.nextIp + i.immediate, i.size);
}

function loop(cpu: Core, i: Instruction, mayRepeat: boolean): void {
  const count = (cpu.dwords[Register.CX] - 1) & i.addressMask;
  jumpIf(cpu, i, mayRepeat && count !== 0);
  cpu.dwords[Register.CX] = (cpu.dwords[Register.CX] & ~i.addressMask) | count;
}

function call(cpu: Core, target: number, size: Size): void {
  const ip = checked(target, size);
  cpu.push(cpu.nextIp, size);
  cpu.nextIp = ip;
}

function targetSegment(cpu: Core, i: Instruction): number {
  return i.destination === Operand.Immediate ? i.detail : readSecondPart(cpu, i, 2);
}

function returnFar(cpu: Core, size: Size, extraBytes: number): void {
  const target = checked(cpu.peek(0, size), size);
  cpu.loadSegment(Segment.CS, cpu.peek(size, size));
  cpu.nextIp = target;
  cpu.drop(2 * size + extraBytes);
}

function interrupt(cpu: Core, vector: number): void {
  // The early chips take the single-step trap at the handler's first instruction; later ones drop it.
  if (cpu.traits.generation >= Generation.I286) cpu.trapDue = false;
  cpu.raise(vector);
}
