// A CPU with nothing around it but RAM, for programs that end at a HLT.
import { createBus } from "../../src/bus/bus.js";
import type { Tuning } from "../../src/cpu/compiler/tuning.js";
import type { CpuModel, Engine } from "../../src/cpu/cpu.js";
import { Processor } from "../../src/cpu/processor.js";
import { assemble } from "../support/guest.js";

export const SEGMENT = 0x1000;

/** `vector 13, handler` points an interrupt at a label. */
const MACROS = `
%macro vector 2
  push ds
  push ax
  xor ax, ax
  mov ds, ax
  mov word [4 * %1], %2
  mov [4 * %1 + 2], cs
  pop ax
  pop ds
%endmacro
`;

export interface BareOptions {
  model?: CpuModel;
  engine?: Engine;
  tuning?: Tuning;
}

export class BarePc {
  readonly bus = createBus();
  readonly cpu: Processor;

  constructor(source: string, { model = "386", engine = "auto", tuning }: BareOptions = {}) {
    this.cpu = new Processor(this.bus, { model, fpu: true, engine }, tuning);
    this.load(assemble(MACROS + source));
  }

  load(program: Uint8Array) {
    this.bus.memory.writeBytes(SEGMENT * 16 + 0x100, program);
    Object.assign(this.cpu, {
      cs: SEGMENT,
      ds: SEGMENT,
      es: SEGMENT,
      ss: SEGMENT,
      ip: 0x100,
      sp: 0xfffe,
      halted: false,
    });
  }

  /** Raises an interrupt request at a tick, or at once. */
  request(vector: number, tick?: number) {
    const { clock } = this.bus;
    const source = { pending: tick === undefined, acknowledge: () => ((source.pending = false), vector) };
    this.cpu.interruptSource = source;
    if (tick !== undefined) clock.createTimer("request", () => (source.pending = true)).at(tick);
    return this;
  }

  /** Runs to a HLT, and returns the CPU. */
  run(mostTicks = 1_000_000) {
    const { cpu } = this;
    const { clock } = this.bus;
    const end = clock.now + mostTicks;
    while (!cpu.halted) {
      if (clock.now >= end) throw new Error(`no HLT within ${mostTicks} ticks`);
      clock.beginSlice(end);
      cpu.run();
      clock.fireDueTimers();
    }
    return cpu;
  }
}
