import { SEGMENT_SIZE } from "../../bus/address.js";
import { Guard } from "../../bus/memory.js";
import type { Core } from "../core.js";
import { Flag } from "../cpu.js";
import { Decoder, DECODER_REACH } from "../decoder.js";
import { Fault, protectedModeError, Vector } from "../faults.js";
import { LONGEST_INSTRUCTION, Segment } from "../instruction.js";
import { Generation } from "../models.js";
import { CachedInstruction, CodeCache } from "./code-cache.js";
import { HANDLERS } from "./handlers.js";

/** In ticks: enough to copy or test all of extended memory. */
const LONGEST_STAY_IN_PROTECTED_MODE = 1 << 25;
const LAST_SAFE_IP = SEGMENT_SIZE - LONGEST_INSTRUCTION;

/** Fetches and executes instructions, and takes interrupts between them. */
export class Interpreter {
  readonly cache: CodeCache;
  private readonly decoder: Decoder;
  private readonly fetched = new Uint8Array(DECODER_REACH);
  /** Where the current instruction starts, which a fault returns to. */
  private startIp = 0;

  constructor(private readonly cpu: Core) {
    this.decoder = new Decoder(cpu.traits);
    this.cache = new CodeCache(cpu.memory, this.decoder);
  }

  run(): void {
    const { cpu } = this;
    const { clock } = cpu;
    while (clock.remaining > 0) {
      const shadowed = clock.now === cpu.shadowTick;
      if (!shadowed && cpu.controlFlags & Flag.Interrupt && cpu.interruptSource.pending) {
        cpu.raise(cpu.interruptSource.acknowledge());
      }
      if (cpu.halted) return clock.idle();
      try {
        if (shadowed || cpu.controlFlags & Flag.Trap) this.step();
        else if (cpu.protectedMode) this.executeProtected();
        else this.runFreely();
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        cpu.stepping = false;
        cpu.nextIp = this.startIp;
        cpu.raise(fault.vector);
      }
    }
  }

  private runFreely(): void {
    const { cpu } = this;
    const { clock, memory, bases } = cpu;
    let instruction = this.fetch();
    while (clock.remaining > 0) {
      const ip = cpu.nextIp;
      const address = (bases[Segment.CS] + ip) & memory.addressMask;
      if (ip > LAST_SAFE_IP) instruction = this.fetch();
      else if (instruction.next.address === address) instruction = instruction.next;
      else if (instruction.target.address === address) instruction = instruction.target;
      else if (instruction.address + instruction.length === address) instruction = instruction.next = this.fetch();
      else instruction = instruction.target = this.fetch();
      this.startIp = cpu.nextIp;
      cpu.nextIp += instruction.length;
      clock.remaining--;
      instruction.execute(cpu, instruction);
    }
  }

  /** Executes one instruction, or one iteration of a REP, and then the single-step trap if it is due. */
  private step(): void {
    const { cpu } = this;
    cpu.trapDue = (cpu.controlFlags & Flag.Trap) !== 0;
    cpu.stepping = true;
    this.executeOne();
    cpu.stepping = false;
    if (cpu.trapDue) cpu.raise(Vector.SingleStep);
  }

  private executeProtected(): void {
    const { clock, system } = this.cpu;
    if (clock.now - system.protectedSince > LONGEST_STAY_IN_PROTECTED_MODE) throw protectedModeError("stays");
    this.executeOne();
  }

  private executeOne(): void {
    const { cpu } = this;
    const instruction = this.fetch();
    this.startIp = cpu.nextIp;
    cpu.nextIp += instruction.length;
    cpu.clock.remaining--;
    instruction.execute(cpu, instruction);
  }

  private fetch(): CachedInstruction {
    const { cpu } = this;
    const cached = this.cache.at((cpu.bases[Segment.CS] + cpu.nextIp) & cpu.memory.addressMask);
    return cached && cpu.nextIp + cached.length <= SEGMENT_SIZE ? cached : this.fetchUncached();
  }

  /** For code in video or extended memory, and at the end of its segment. */
  private fetchUncached(): CachedInstruction {
    const { cpu, fetched } = this;
    const { memory } = cpu;
    const base = cpu.bases[Segment.CS];
    const ip = (cpu.nextIp &= 0xffff);
    for (let index = 0; index < fetched.length; index++) fetched[index] = memory.peek8(base + ((ip + index) & 0xffff));
    const instruction = new CachedInstruction();
    this.decoder.decode(instruction, fetched, 0, (memory.guards[(base + ip) & memory.addressMask] & Guard.Rom) !== 0);
    const overruns = ip + instruction.length > SEGMENT_SIZE && cpu.traits.generation >= Generation.I286;
    instruction.execute = HANDLERS[overruns ? "overlong" : instruction.operation];
    return instruction;
  }
}
