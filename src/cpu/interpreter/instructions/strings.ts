import type { Ports } from "../../../bus/ports.js";
import type { Core } from "../../core.js";
import { Flag } from "../../cpu.js";
import { Fault, Vector } from "../../faults.js";
import { subtract } from "../../flags.js";
import { Register, registerOperand, Repeat, Segment, type Instruction, type Size } from "../../instruction.js";
import { Generation } from "../../models.js";
import type { Operation } from "../../opcodes.js";
import { fillInBulk, moveInBulk } from "./bulk-strings.js";
import type { Handler, Handlers } from "../handler.js";

/** Does up to `count` iterations at once, without touching the registers, and returns how many it did. */
type Bulk = (cpu: Core, i: Instruction, count: number) => number;

const WRITE = { pointer: Register.DI, counted: 2 };
const READ = { pointer: Register.SI, counted: 1 };

/** The order of a 286's accesses, and how far it has counted CX down when one of them faults. */
const ACCESSES_OF_286: Partial<Record<Operation, { pointer: Register; counted: number }[]>> = {
  movs: [READ, WRITE],
  stos: [WRITE],
  lods: [READ],
  cmps: [{ pointer: Register.DI, counted: 0 }, READ],
  scas: [{ pointer: Register.DI, counted: 1 }],
  ins: [WRITE],
  outs: [READ],
};

/** String instructions, and the port instructions that two of them repeat. */
export const strings = {
  movs: (cpu, i) => repeat(cpu, i, moveOne, moveInBulk),
  stos: (cpu, i) => repeat(cpu, i, storeOne, fillInBulk),
  lods: (cpu, i) => repeat(cpu, i, loadOne),
  cmps: (cpu, i) => repeat(cpu, i, compareOne),
  scas: (cpu, i) => repeat(cpu, i, scanOne),
  ins: (cpu, i) => repeat(cpu, i, inputOne),
  outs: (cpu, i) => repeat(cpu, i, outputOne),
  in: (cpu, i) => cpu.writeRegister(i.destination, readPort(cpu.ports, cpu.read(i, i.source), i.size)),
  out: (cpu, i) => writePort(cpu.ports, cpu.read(i, i.destination), i.size, cpu.readRegister(i.source)),
} satisfies Handlers;

export function readPort(ports: Ports, port: number, size: Size): number {
  if (size === 1) return ports.read8(port);
  return size === 2 ? ports.read16(port) : ports.read16(port) | (ports.read16(port + 2) << 16);
}

export function writePort(ports: Ports, port: number, size: Size, value: number): void {
  if (size === 1) ports.write8(port, value);
  else ports.write16(port, value);
  if (size === 4) ports.write16(port + 2, value >> 16);
}

/** Each iteration takes a tick. When the slice ends first, IP goes back to the prefix, and an interrupt may come. */
function repeat(cpu: Core, i: Instruction, iterate: Handler, bulk?: Bulk): void {
  const is286 = cpu.traits.generation === Generation.I286;
  if (is286) faultAs286(cpu, i);
  if (i.repeat === Repeat.None) return iterate(cpu, i);
  const { clock } = cpu;
  const compares = iterate === compareOne || iterate === scanOne;
  let left = valueOf(cpu, i, Register.CX) >>> 0;
  while (left > 0) {
    const done = bulk && !cpu.stepping ? bulk(cpu, i, Math.min(left, clock.remaining + 1)) : 0;
    if (done > 0) {
      if (iterate === moveOne) advance(cpu, i, Register.SI, done);
      advance(cpu, i, Register.DI, done);
      adjust(cpu, i, Register.CX, -done);
      clock.remaining = (clock.remaining - done + 1) | 0;
      left -= done;
    } else {
      iterate(cpu, i);
      adjust(cpu, i, Register.CX, -1);
      left--;
    }
    if (left === 0 || (compares && (cpu.result === 0) !== (i.repeat === Repeat.WhileEqual))) return;
    if (clock.remaining <= 0 || cpu.stepping) {
      cpu.nextIp = (cpu.nextIp - i.length) & 0xffff;
      return;
    }
    clock.remaining--;
    if (is286) faultAs286(cpu, i);
  }
}

/** Raises the fault, if the next iteration has one, with the registers as far along as a 286 leaves them. */
function faultAs286(cpu: Core, i: Instruction): void {
  if (i.size === 1 || (cpu.si !== 0xffff && cpu.di !== 0xffff) || (i.repeat !== Repeat.None && cpu.cx === 0)) return;
  const accesses = ACCESSES_OF_286[i.operation] ?? [];
  const faulting = accesses.findIndex(({ pointer }) => valueOf(cpu, i, pointer) === 0xffff);
  if (faulting < 0) return;
  for (const { pointer } of accesses.slice(0, faulting + 1)) advance(cpu, i, pointer);
  if (i.repeat !== Repeat.None) cpu.cx -= accesses[faulting].counted;
  throw new Fault(Vector.GeneralProtection);
}

function valueOf(cpu: Core, i: Instruction, register: Register): number {
  return cpu.dwords[register] & i.addressMask;
}

function adjust({ dwords }: Core, { addressMask }: Instruction, register: Register, change: number): void {
  dwords[register] = (dwords[register] & ~addressMask) | ((dwords[register] + change) & addressMask);
}

function advance(cpu: Core, i: Instruction, register: Register, elements = 1): void {
  adjust(cpu, i, register, elements * (cpu.controlFlags & Flag.Direction ? -i.size : i.size));
}

function readSource(cpu: Core, i: Instruction): number {
  return cpu.load(i.segment, valueOf(cpu, i, Register.SI), i.size);
}

function readDestination(cpu: Core, i: Instruction): number {
  return cpu.load(Segment.ES, valueOf(cpu, i, Register.DI), i.size);
}

function writeDestination(cpu: Core, i: Instruction, value: number): void {
  cpu.storeData(Segment.ES, valueOf(cpu, i, Register.DI), i.size, value);
  advance(cpu, i, Register.DI);
}

function moveOne(cpu: Core, i: Instruction): void {
  writeDestination(cpu, i, readSource(cpu, i));
  advance(cpu, i, Register.SI);
}

function storeOne(cpu: Core, i: Instruction): void {
  writeDestination(cpu, i, cpu.dwords[Register.AX]);
}

function loadOne(cpu: Core, i: Instruction): void {
  cpu.writeRegister(registerOperand(Register.AX, i.size), readSource(cpu, i));
  advance(cpu, i, Register.SI);
}

function compareOne(cpu: Core, i: Instruction): void {
  subtract(cpu, readSource(cpu, i), readDestination(cpu, i), 0, i.size);
  advance(cpu, i, Register.SI);
  advance(cpu, i, Register.DI);
}

function scanOne(cpu: Core, i: Instruction): void {
  subtract(cpu, cpu.dwords[Register.AX], readDestination(cpu, i), 0, i.size);
  advance(cpu, i, Register.DI);
}

function inputOne(cpu: Core, i: Instruction): void {
  cpu.checkLimit(Segment.ES, valueOf(cpu, i, Register.DI), i.size);
  writeDestination(cpu, i, readPort(cpu.ports, cpu.dx, i.size));
}

function outputOne(cpu: Core, i: Instruction): void {
  writePort(cpu.ports, cpu.dx, i.size, readSource(cpu, i));
  advance(cpu, i, Register.SI);
}
