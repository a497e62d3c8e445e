import type { Core } from "../../core.js";
import {
  isMemory,
  Operand,
  Register,
  registerOperand,
  Segment,
  signExtend,
  sizeOf,
  upperHalf,
  type Instruction,
  type Size,
} from "../../instruction.js";
import { Generation } from "../../models.js";
import type { Handler, Handlers } from "../handler.js";

const move: Handler = (cpu, i) => cpu.write(i, i.destination, cpu.read(i, i.source));

/** Instructions that move data between registers, memory and the stack. */
export const moves = {
  nop: () => {},
  mov: move,
  movzx: move,
  movsx: (cpu, i) => cpu.writeRegister(i.destination, signExtend(cpu.read(i, i.source), sizeOf(i.source))),
  lea: (cpu, i) => cpu.writeRegister(i.destination, cpu.offsetOf(i)),
  xlat: (cpu, i) => void (cpu.al = cpu.load(i.segment, (cpu.offsetOf(i) + cpu.al) & i.addressMask, 1)),

  xchg(cpu, i) {
    const value = cpu.read(i, i.destination);
    cpu.write(i, i.destination, cpu.readRegister(i.source));
    cpu.writeRegister(i.source, value);
  },

  loadFar(cpu, i) {
    const offset = cpu.read(i, i.source);
    cpu.loadSegment(i.third - Operand.Segment, readSecondPart(cpu, i, 2));
    cpu.writeRegister(i.destination, offset);
  },

  cbw(cpu, { size }) {
    cpu.writeRegister(registerOperand(Register.AX, size), signExtend(cpu.dwords[Register.AX], (size >> 1) as Size));
  },

  cwd: (cpu, { size }) => cpu.writeRegister(upperHalf(size), signExtend(cpu.dwords[Register.AX], size) >> 31),

  push(cpu, i) {
    const pushesNewSp = i.destination === Operand.Word + Register.SP && cpu.traits.generation < Generation.I286;
    cpu.push(cpu.read(i, i.destination) - (pushesNewSp ? 2 : 0), i.size);
  },

  pop(cpu, i) {
    const value = cpu.peek(0, i.size);
    if (isMemory(i.destination)) {
      // An address that is based on ESP sees it after the pop.
      const offset = cpu.offsetOf(i) + (i.base === Register.SP ? i.size : 0);
      // The 286 has moved SP by the time that the store faults.
      if (cpu.traits.generation === Generation.I386) cpu.checkLimit(i.segment, offset, i.size);
      cpu.drop(i.size);
      cpu.store(i.segment, offset, i.size, value);
    } else {
      cpu.drop(i.size);
      cpu.write(i, i.destination, value);
    }
  },

  pusha(cpu, { size }) {
    const top = cpu.sp - 8 * size;
    for (let register = Register.DI; register >= Register.AX; register--) {
      cpu.store(Segment.SS, (top + (Register.DI - register) * size) & 0xffff, size, cpu.dwords[register]);
    }
    cpu.sp = top;
  },

  popa(cpu, { size }) {
    for (let slot = 0; slot < 8; slot++) cpu.checkLimit(Segment.SS, (cpu.sp + slot * size) & 0xffff, size);
    for (let register = Register.DI; register >= Register.AX; register--) {
      const value = cpu.pop(size);
      if (register !== Register.SP) cpu.writeRegister(registerOperand(register, size), value);
    }
  },

  pushf: (cpu, i) => cpu.push(cpu.flags, i.size),
  popf: (cpu, i) => void (cpu.flags = cpu.pop(i.size)),

  enter(cpu, { size, immediate: localBytes, detail: level }) {
    const slot = (start: number, index: number): number => (start - index * size) & 0xffff;
    const { sp, bp } = cpu;
    const frame = (cpu.dwords[Register.SP] & ~0xffff) | slot(sp, 1);
    cpu.store(Segment.SS, slot(sp, 1), size, cpu.dwords[Register.BP]);
    for (let outer = 1; outer <= level; outer++) {
      const link = outer < level ? cpu.load(Segment.SS, slot(bp, outer), size) : frame;
      cpu.store(Segment.SS, slot(sp, 1 + outer), size, link);
    }
    cpu.writeRegister(registerOperand(Register.BP, size), frame);
    cpu.sp = slot(sp, 1 + level) - localBytes;
  },

  leave(cpu, { size }) {
    const outerFrame = cpu.load(Segment.SS, cpu.bp, size);
    cpu.sp = cpu.bp + size;
    cpu.writeRegister(registerOperand(Register.BP, size), outerFrame);
  },
} satisfies Handlers;

/** Reads what follows the memory operand: the segment of a far pointer, or an upper bound. */
export function readSecondPart(cpu: Core, i: Instruction, size: Size): number {
  return cpu.load(i.segment, (cpu.offsetOf(i) + i.size) & i.addressMask, size);
}
