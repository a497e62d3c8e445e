import type { Core } from "../../core.js";
import { Flag } from "../../cpu.js";
import { carryOf, holds, packFlags, setCarry, setZero, unpackFlags } from "../../flags.js";
import { isMemory, Operand, signExtend, type Instruction } from "../../instruction.js";
import type { Handlers } from "../handler.js";

/** Instructions on single bits, those of FLAGS included. */
export const bits = {
  bt: (cpu, i) => testBit(cpu, i),
  bts: (cpu, i) => testBit(cpu, i, (value, bit) => value | bit),
  btr: (cpu, i) => testBit(cpu, i, (value, bit) => value & ~bit),
  btc: (cpu, i) => testBit(cpu, i, (value, bit) => value ^ bit),
  bsf: (cpu, i) => scan(cpu, i, (value) => value & -value),
  bsr: (cpu, i) => scan(cpu, i, (value) => value),
  set: (cpu, i) => cpu.write(i, i.destination, holds(cpu, i.detail) ? 1 : 0),

  clc: (cpu) => setCarry(cpu, 0),
  stc: (cpu) => setCarry(cpu, 1),
  cmc: (cpu) => setCarry(cpu, carryOf(cpu) ^ 1),
  cld: (cpu) => void (cpu.controlFlags &= ~Flag.Direction),
  std: (cpu) => void (cpu.controlFlags |= Flag.Direction),
  cli: (cpu) => void (cpu.controlFlags &= ~Flag.Interrupt),

  sti(cpu) {
    if (cpu.controlFlags & Flag.Interrupt) return;
    cpu.controlFlags |= Flag.Interrupt;
    cpu.shadowTick = cpu.clock.now;
    if (cpu.interruptSource.pending) cpu.clock.endSlice();
  },

  lahf: (cpu) => void (cpu.ah = cpu.flags),
  sahf: (cpu) => unpackFlags(cpu, (packFlags(cpu) & Flag.Overflow) | cpu.ah),
  salc: (cpu) => void (cpu.al = -carryOf(cpu)),
} satisfies Handlers;

function testBit(cpu: Core, i: Instruction, change?: (value: number, bit: number) => number): void {
  const { size, segment, destination } = i;
  const number = signExtend(cpu.read(i, i.source), size);
  const bit = 1 << (number & (8 * size - 1));
  // A bit number in a register reaches beyond the operand, in either direction.
  const reach = i.source === Operand.Immediate ? 0 : (number >> 3) & -size;
  const offset = (cpu.offsetOf(i) + reach) & i.addressMask;
  const value = isMemory(destination) ? cpu.load(segment, offset, size) : cpu.readRegister(destination);
  setCarry(cpu, value & bit ? 1 : 0);
  if (!change) return;
  if (isMemory(destination)) cpu.store(segment, offset, size, change(value, bit));
  else cpu.writeRegister(destination, change(value, bit));
}

/** `isolate` makes the wanted bit the highest one. */
function scan(cpu: Core, i: Instruction, isolate: (value: number) => number): void {
  const value = cpu.read(i, i.source);
  setZero(cpu, value === 0);
  if (value !== 0) cpu.writeRegister(i.destination, 31 - Math.clz32(isolate(value)));
}
