import { Signal } from "../base/events.js";
import { linear, SEGMENT_SIZE } from "../bus/address.js";
import type { Bus } from "../bus/bus.js";
import type { Clock } from "../bus/clock.js";
import { Layout, VideoWindow, type Memory } from "../bus/memory.js";
import type { Ports } from "../bus/ports.js";
import { Flag, type CpuModel, type CpuOptions, type InterruptSource, type TrapHandler } from "./cpu.js";
import { Fault, protectedModeError, Vector } from "./faults.js";
import { packFlags, unpackFlags } from "./flags.js";
import { maskOf, Operand, Register, Segment, sizeOf, type Instruction, type Size } from "./instruction.js";
import { Generation, MODELS, type ModelTraits } from "./models.js";
import { byteRegisterOffset, RegisterFile } from "./register-file.js";
import { initialSystemRegisters, readDescriptor, Status, type SystemRegisters } from "./system-registers.js";
import { Fpu } from "./x87/fpu.js";

/** A read of any size that starts at or below this address finds plain RAM. */
export const LAST_PLAIN_READ = VideoWindow.Start - 4;

/** The state of the CPU, and the steps from which instructions are made: operands, memory, the stack, interrupts. */
export class Core extends RegisterFile {
  readonly model: CpuModel;
  readonly traits: ModelTraits;
  readonly memory: Memory;
  readonly ports: Ports;
  readonly clock: Clock;
  readonly ram: Uint8Array;
  /** All of `Memory.buffer`, and the guard map within it. */
  readonly view: DataView;
  readonly guardView: DataView;
  readonly fpu: Fpu | undefined;
  system: SystemRegisters;
  halted = false;
  /** Where the current instruction starts, which a fault returns to. */
  startIp = 0;
  /** The tick that ended the last STI or load of SS. No interrupt comes before one more instruction has run. */
  shadowTick = -Infinity;
  /** Whether a REP must stop after one iteration. */
  stepping = false;
  /** Whether the single-step trap will follow the current instruction. */
  trapDue = false;
  interruptSource: InterruptSource = { pending: false, acknowledge: () => 0 };
  trapHandler: TrapHandler = { dispatch: () => {} };
  trapIsSteady = false;
  readonly shutDown = new Signal();
  readonly fpuError = new Signal();
  /** Told before a store changes bytes that the chip has already fetched. */
  readonly storedAhead = new Signal();
  resetCount = 0;

  constructor(bus: Bus, { model, fpu }: CpuOptions) {
    super(bus.memory);
    this.model = model;
    this.traits = MODELS[model];
    this.memory = bus.memory;
    this.ports = bus.ports;
    this.clock = bus.clock;
    this.ram = bus.memory.ram;
    this.view = new DataView(bus.memory.buffer);
    this.guardView = new DataView(bus.memory.buffer, Layout.GuardStart);
    this.fpu = fpu ? new Fpu(bus, model, this, this.fpuError) : undefined;
    this.system = initialSystemRegisters(this.traits, fpu);
  }

  get hasFpu(): boolean {
    return this.fpu !== undefined;
  }

  get protectedMode(): boolean {
    return (this.system.status & Status.ProtectedMode) !== 0;
  }

  get flags(): number {
    return packFlags(this) | this.controlFlags | this.traits.fixedFlags;
  }

  set flags(value: number) {
    unpackFlags(this, value);
    this.controlFlags = value & this.traits.controlFlags;
    if (value & Flag.Trap || (value & Flag.Interrupt && this.interruptSource.pending)) this.clock.endSlice();
  }

  reset(): void {
    this.resetCount++;
    this.dwords.fill(0);
    this.selectors.fill(0);
    this.bases.fill(0);
    this.limits.fill(0xffff);
    this.system = initialSystemRegisters(this.traits, this.hasFpu);
    this.flags = 0;
    this.halted = this.trapDue = false;
    if (this.traits.generation < Generation.I286) this.cs = 0xffff;
    else this.cs = 0xf000;
    this.ip = 0xffff0 - this.bases[Segment.CS];
    this.fpu?.reset();
  }

  /** The offset of an instruction's memory operand. */
  offsetOf({ base, index, scale, displacement, addressMask }: Instruction): number {
    return (this.dwords[base] + (this.dwords[index] << scale) + displacement) & addressMask;
  }

  /** Bytes and words come zero-extended, and dwords signed. */
  read(instruction: Instruction, operand: Operand): number {
    if (operand < Operand.Segment) return this.readRegister(operand);
    if (operand === Operand.Immediate) return instruction.immediate;
    if (operand < Operand.Memory8) return this.selectors[operand - Operand.Segment];
    return this.load(instruction.segment, this.offsetOf(instruction), sizeOf(operand));
  }

  /** Cuts the value to the operand's size. */
  write(instruction: Instruction, operand: Operand, value: number): void {
    if (operand < Operand.Segment) return this.writeRegister(operand, value);
    if (operand >= Operand.Memory8) {
      return this.storeData(instruction.segment, this.offsetOf(instruction), sizeOf(operand), value);
    }
    this.loadSegment(operand - Operand.Segment, value);
    if (operand === Operand.Segment + Segment.SS) {
      this.shadowTick = this.clock.now;
      this.trapDue = false;
    }
  }

  readRegister(register: Operand): number {
    if (register < Operand.Word) return this.bytes[byteRegisterOffset(register)];
    return register < Operand.Dword ? this.words[2 * (register & 7)] : this.dwords[register & 7];
  }

  writeRegister(register: Operand, value: number): void {
    if (register < Operand.Word) this.bytes[byteRegisterOffset(register)] = value;
    else if (register < Operand.Dword) this.words[2 * (register & 7)] = value;
    else this.dwords[register & 7] = value;
  }

  loadSegment(segment: Segment, selector: number): void {
    if (!this.protectedMode) return this.setSegment(segment, selector);
    const { base, limit } = readDescriptor(this.memory, this.system, segment, selector & 0xffff);
    this.selectors[segment] = selector & 0xffff;
    this.bases[segment] = base;
    this.limits[segment] = Math.max(limit, 0xffff);
  }

  load(segment: Segment, offset: number, size: Size): number {
    const address = (this.bases[segment] + offset) | 0;
    if (offset >>> 0 > SEGMENT_SIZE - size || address >>> 0 > LAST_PLAIN_READ) {
      return this.loadSlowly(segment, offset, size);
    }
    if (size === 2) return this.view.getUint16(address, true);
    return size === 1 ? this.ram[address] : this.view.getInt32(address, true);
  }

  store(segment: Segment, offset: number, size: Size, value: number): void {
    const address = (this.bases[segment] + offset) | 0;
    const isPlain = offset >>> 0 <= SEGMENT_SIZE - size && address >>> 0 <= LAST_PLAIN_READ;
    if (!isPlain || (this.guardView.getInt32(address, true) & maskOf(size)) !== 0) {
      this.storeSlowly(segment, offset, size, value);
    } else if (size === 2) {
      this.view.setUint16(address, value, true);
    } else if (size === 1) {
      this.ram[address] = value;
    } else {
      this.view.setInt32(address, value, true);
    }
  }

  /** A store that a program may be aiming at its own next instructions. */
  storeData(segment: Segment, offset: number, size: Size, value: number): void {
    if (this.isFetched(this.bases[segment] + offset, size)) this.storedAhead.emit();
    this.store(segment, offset, size, value);
  }

  /** Whether any of these bytes is in the prefetch queue. */
  isFetched(address: number, length: number): boolean {
    const { queueLength } = this.traits;
    if (queueLength === 0) return false;
    const distance = address - this.bases[Segment.CS] - this.nextIp;
    return distance < queueLength && distance > -length;
  }

  /** Faults unless the bytes lie within the segment. The chips before the 286 have no limits. */
  checkLimit(segment: Segment, offset: number, length: number): void {
    const { generation } = this.traits;
    if ((offset >>> 0) + length - 1 <= this.limits[segment] || generation < Generation.I286) return;
    const isStack = segment === Segment.SS && generation === Generation.I386;
    throw new Fault(isStack ? Vector.StackFault : Vector.GeneralProtection);
  }

  push(value: number, size: Size): void {
    const top = (this.words[2 * Register.SP] - size) & 0xffff;
    this.store(Segment.SS, top, size, value);
    this.words[2 * Register.SP] = top;
  }

  /** Reads the stack `depth` bytes above its top. An instruction drops what it has read once it cannot fault. */
  peek(depth: number, size: Size): number {
    return this.load(Segment.SS, (this.words[2 * Register.SP] + depth) & 0xffff, size);
  }

  drop(byteCount: number): void {
    this.words[2 * Register.SP] += byteCount;
  }

  pop(size: Size): number {
    const value = this.peek(0, size);
    this.drop(size);
    return value;
  }

  push16(value: number): void {
    this.sp -= 2;
    this.memory.write8(this.bases[Segment.SS] + this.sp, value);
    this.memory.write8(this.bases[Segment.SS] + ((this.sp + 1) & 0xffff), value >> 8);
  }

  pop16(): number {
    const { memory, ss, sp } = this;
    this.sp = sp + 2;
    return memory.read8(linear(ss, sp)) | (memory.read8(linear(ss, sp + 1)) << 8);
  }

  interrupt(vector: number): void {
    const entry = this.system.interruptTableBase + 4 * vector;
    const handler = this.memory.read32(entry) | 0;
    this.push16(this.flags);
    this.push16(this.cs);
    this.push16(this.nextIp);
    this.controlFlags &= ~(Flag.Interrupt | Flag.Trap);
    this.cs = handler >>> 16;
    this.ip = handler;
    this.halted = false;
  }

  /** An interrupt as the chip takes it: one that it cannot deliver shuts it down. */
  raise(vector: number): void {
    const limit = this.system.interruptTableLimit;
    const frameStraddles = this.traits.generation >= Generation.I286 && this.sp < 6 && (this.sp & 1) === 1;
    const inTable = 4 * vector + 3 <= limit;
    if (frameStraddles || (!inTable && 4 * Vector.DoubleFault + 3 > limit)) {
      this.clock.endSlice();
      if (this.shutDown.heard) this.shutDown.emit();
      else this.reset();
    } else if (this.protectedMode) {
      throw protectedModeError("takes interrupts");
    } else {
      this.interrupt(inTable ? vector : Vector.DoubleFault);
    }
  }

  private loadSlowly(segment: Segment, offset: number, size: Size): number {
    this.checkLimit(segment, offset, size);
    let value = 0;
    for (let byte = 0; byte < size; byte++)
      value |= this.memory.read8(this.locate(segment, offset + byte)) << (8 * byte);
    return value;
  }

  private storeSlowly(segment: Segment, offset: number, size: Size, value: number): void {
    this.checkLimit(segment, offset, size);
    for (let byte = 0; byte < size; byte++)
      this.memory.write8(this.locate(segment, offset + byte), value >> (8 * byte));
  }

  /** Only the 8086 wraps a word within its segment. */
  private locate(segment: Segment, offset: number): number {
    return (this.bases[segment] + (this.traits.generation === Generation.I8086 ? offset & 0xffff : offset)) | 0;
  }
}
