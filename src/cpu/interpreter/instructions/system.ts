import type { Core } from "../../core.js";
import { Fault, protectedModeError, Vector } from "../../faults.js";
import { isMemory, Operand, Segment, type Instruction } from "../../instruction.js";
import { Generation } from "../../models.js";
import { Status } from "../../system-registers.js";
import type { FpuOperand } from "../../x87/operand.js";
import type { Handlers } from "../handler.js";

const STATUS_WORD_BITS = 0xf;

/** Instructions that reach the host, the coprocessor or the system registers. */
export const system = {
  trap(cpu) {
    cpu.trapHandler.dispatch();
    if (cpu.halted) cpu.clock.endSlice();
  },

  hlt(cpu) {
    if (cpu.protectedMode && cpu.traits.generation === Generation.I386) throw protectedModeError("halts");
    cpu.halted = true;
    cpu.clock.endSlice();
  },

  invalid() {
    throw new Fault(Vector.InvalidOpcode);
  },

  overlong() {
    throw new Fault(Vector.GeneralProtection);
  },

  protectedOnly(cpu) {
    throw cpu.protectedMode ? protectedModeError("manages descriptors or tasks") : new Fault(Vector.InvalidOpcode);
  },

  wait(cpu) {
    const both = Status.MonitorCoprocessor | Status.TaskSwitched;
    if ((cpu.system.status & both) === both) throw new Fault(Vector.NoCoprocessor);
  },

  esc(cpu, i) {
    if (cpu.system.status & (Status.EmulateCoprocessor | Status.TaskSwitched)) throw new Fault(Vector.NoCoprocessor);
    const [opcode, modrm] = [i.detail >> 8, i.detail & 0xff];
    const address = cpu.bases[Segment.CS] + cpu.nextIp - i.length;
    if (!isMemory(i.destination)) cpu.fpu?.executeRegister(opcode, modrm, address);
    else if (cpu.fpu) cpu.fpu.executeMemory(opcode, modrm, address, new MemoryOperand(cpu, i));
    else cpu.checkLimit(i.segment, cpu.offsetOf(i), 2);
  },

  sgdt: (cpu, i) => storeTable(cpu, i, cpu.system.descriptorTableLimit, cpu.system.descriptorTableBase),
  sidt: (cpu, i) => storeTable(cpu, i, cpu.system.interruptTableLimit, cpu.system.interruptTableBase),
  lgdt: (cpu, i) => void ([cpu.system.descriptorTableLimit, cpu.system.descriptorTableBase] = loadTable(cpu, i)),

  lidt(cpu, i) {
    [cpu.system.interruptTableLimit, cpu.system.interruptTableBase] = loadTable(cpu, i);
    cpu.clock.endSlice();
  },

  smsw: (cpu, i) => cpu.write(i, i.destination, cpu.system.status),
  clts: (cpu) => setStatus(cpu, cpu.system.status & ~Status.TaskSwitched),

  lmsw(cpu, i) {
    const kept = cpu.system.status & (~STATUS_WORD_BITS | Status.ProtectedMode);
    setStatus(cpu, kept | (cpu.read(i, i.destination) & STATUS_WORD_BITS));
  },

  movSystem(cpu, { destination, source }) {
    const { status, others } = cpu.system;
    const register = Math.max(destination, source);
    // CR4 is how programs look for a later chip.
    const isMissing = register === Operand.Control + 1 || (register > Operand.Control + 3 && register < Operand.Debug);
    if (isMissing) throw new Fault(Vector.InvalidOpcode);
    if (destination === Operand.Control) setStatus(cpu, cpu.readRegister(source));
    else if (destination === register) others[register - Operand.Control] = cpu.readRegister(source);
    else cpu.writeRegister(destination, source === Operand.Control ? status : others[source - Operand.Control]);
  },
} satisfies Handlers;

function setStatus(cpu: Core, status: number): void {
  if (status & Status.Paging) throw protectedModeError("turns paging on");
  if (!cpu.protectedMode) cpu.system.protectedSince = cpu.clock.now;
  cpu.system.status = cpu.traits.generation === Generation.I386 ? status & (STATUS_WORD_BITS | Status.Has387) : status;
  cpu.clock.endSlice();
}

function storeTable(cpu: Core, i: Instruction, limit: number, base: number): void {
  const offset = cpu.offsetOf(i);
  // The 286 fills the byte that it has no use for with ones.
  const stored = cpu.traits.generation === Generation.I286 ? base | 0xff00_0000 : base;
  cpu.checkLimit(i.segment, offset, 6);
  cpu.store(i.segment, offset, 2, limit);
  cpu.store(i.segment, offset + 2, 4, stored);
}

function loadTable(cpu: Core, i: Instruction): [limit: number, base: number] {
  const offset = cpu.offsetOf(i);
  const base = cpu.load(i.segment, offset + 2, 4);
  return [cpu.load(i.segment, offset, 2), i.size === 4 ? base : base & 0xff_ffff];
}

class MemoryOperand implements FpuOperand {
  readonly wide: boolean;
  private readonly segment: Segment;
  private readonly start: number;

  constructor(
    private readonly cpu: Core,
    instruction: Instruction,
  ) {
    this.wide = instruction.size === 4;
    this.segment = instruction.segment;
    this.start = cpu.offsetOf(instruction);
  }

  get address(): number {
    return (this.cpu.bases[this.segment] + this.start) >>> 0;
  }

  check(length: number): void {
    this.cpu.checkLimit(this.segment, this.start, length);
  }

  read16(offset: number): number {
    return this.cpu.load(this.segment, this.start + offset, 2);
  }

  read32(offset: number): number {
    return this.cpu.load(this.segment, this.start + offset, 4);
  }

  write16(offset: number, value: number): void {
    this.cpu.store(this.segment, this.start + offset, 2, value);
  }

  write32(offset: number, value: number): void {
    this.cpu.store(this.segment, this.start + offset, 4, value | 0);
  }
}
