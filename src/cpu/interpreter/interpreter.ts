import type { Core } from "../core.js";
import { Flag } from "../cpu.js";
import { Fault, protectedModeError, Vector } from "../faults.js";
import type { CachedInstruction } from "./cached-instruction.js";
import { Fetcher } from "./fetcher.js";
import { runInnerLoop } from "./inner-loop.js";

/** In ticks: enough to copy or test all of extended memory. */
const LONGEST_STAY_IN_PROTECTED_MODE = 1 << 25;

/** A faster way to run code. */
export interface Accelerator {
  /** Runs from CS:IP as far as it can. Returns false if that is not even one instruction. */
  run(): boolean;
  /** Told each time that the interpreter has done a round of work by itself. */
  noteBusy(ticks: number): void;
}

/** Executes instructions, and takes interrupts between them. */
export class Interpreter {
  readonly fetcher: Fetcher;
  accelerator: Accelerator | undefined;

  constructor(private readonly cpu: Core) {
    this.fetcher = new Fetcher(cpu);
  }

  /** Whether instructions can follow one another with nothing to look at between them. */
  get runsFreely(): boolean {
    const { cpu } = this;
    return !(cpu.controlFlags & Flag.Trap) && !cpu.protectedMode && !this.fetcher.staleQueue;
  }

  /** Runs until the slice is spent. The compiler may run the first instructions itself. */
  run(compiler: { look(): void }): void {
    const { cpu } = this;
    const { clock } = cpu;
    while (clock.remaining > 0) {
      const shadowed = clock.now === cpu.shadowTick;
      if (!shadowed && cpu.controlFlags & Flag.Interrupt && cpu.interruptSource.pending) {
        cpu.raise(cpu.interruptSource.acknowledge());
      }
      if (cpu.halted) return clock.idle();
      try {
        if (shadowed || !this.runsFreely) this.step(shadowed);
        else this.runFreely(compiler);
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        cpu.stepping = false;
        cpu.nextIp = cpu.startIp;
        cpu.raise(fault.vector);
      }
    }
  }

  execute(instruction: CachedInstruction): void {
    const { cpu } = this;
    cpu.startIp = cpu.nextIp;
    cpu.nextIp += instruction.length;
    cpu.clock.remaining--;
    instruction.execute(cpu, instruction);
  }

  private runFreely(compiler: { look(): void }): void {
    const { cpu, fetcher, accelerator } = this;
    compiler.look();
    while (cpu.clock.remaining > 0) {
      if (accelerator?.run()) continue;
      const start = cpu.clock.now;
      runInnerLoop(cpu, fetcher);
      accelerator?.noteBusy(cpu.clock.now - start);
    }
  }

  /** Executes one instruction, and then the single-step trap if it is due. */
  private step(shadowed: boolean): void {
    const { cpu, fetcher } = this;
    if (cpu.protectedMode && cpu.clock.now - cpu.system.protectedSince > LONGEST_STAY_IN_PROTECTED_MODE) {
      throw protectedModeError("stays");
    }
    cpu.trapDue = (cpu.controlFlags & Flag.Trap) !== 0;
    cpu.stepping = cpu.trapDue || shadowed;
    this.execute(fetcher.staleQueue ? fetcher.fetchQueued(fetcher.staleQueue) : fetcher.fetch());
    cpu.stepping = false;
    if (cpu.trapDue) cpu.raise(Vector.SingleStep);
  }
}
