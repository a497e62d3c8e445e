import type { Bus } from "../bus/bus.js";
import { Compiler } from "./compiler/compiler.js";
import type { Tuning } from "./compiler/tuning.js";
import { Core } from "./core.js";
import type { Cpu, CpuOptions } from "./cpu.js";
import { Interpreter } from "./interpreter/interpreter.js";
import { PollingSkipper } from "./polling.js";
import type { SystemRegisters } from "./system-registers.js";

interface SavedCpu {
  general: number[];
  selectors: number[];
  bases: number[];
  limits: number[];
  ip: number;
  flags: number;
  halted: boolean;
  inShadow: boolean;
  system: SystemRegisters;
}

/** The whole CPU: its state, and the engines that advance it. */
export class Processor extends Core implements Cpu {
  readonly interpreter: Interpreter;

  readonly polling: PollingSkipper;
  readonly compiler: Compiler | undefined;

  constructor(bus: Bus, options: CpuOptions, tuning?: Tuning) {
    super(bus, options);
    this.interpreter = new Interpreter(this);
    this.polling = new PollingSkipper(this, this.interpreter);
    if (options.engine === "auto" && bus.memory.wasm) {
      this.interpreter.accelerator = this.compiler = new Compiler(this, this.interpreter, tuning);
    }
    this.reset();
    bus.states.add("cpu", this);
  }

  run(): void {
    this.interpreter.run(this.polling);
  }

  save(): SavedCpu {
    return {
      general: [...this.dwords.subarray(0, 8)],
      selectors: [...this.selectors],
      bases: [...this.bases],
      limits: [...this.limits],
      ip: this.ip,
      flags: this.flags,
      halted: this.halted,
      inShadow: this.shadowTick === this.clock.now,
      system: this.system,
    };
  }

  /** Also forgets all cached code, since RAM is restored behind the guards' back. */
  restore(saved: SavedCpu): void {
    this.dwords.set(saved.general);
    this.selectors.set(saved.selectors);
    this.bases.set(saved.bases);
    this.limits.set(saved.limits);
    this.ip = saved.ip;
    this.flags = saved.flags;
    this.halted = saved.halted;
    this.shadowTick = saved.inShadow ? this.clock.now : -Infinity;
    this.system = structuredClone(saved.system);
    this.interpreter.fetcher.cache.clear();
  }
}
