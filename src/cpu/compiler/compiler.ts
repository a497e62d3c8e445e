import type { Core } from "../core.js";
import { Repeat, Segment } from "../instruction.js";
import type { Accelerator, Interpreter } from "../interpreter/interpreter.js";
import { isBaselineAtHand } from "./baseline/module.js";
import { Route } from "./linker.js";
import { Planner } from "./planning/planner.js";
import { Runtime } from "./runtime.js";
import { Exit } from "./shared-state.js";
import { USUAL_TUNING, type Tuning } from "./tuning.js";

/** Against that of starting one which is at hand. */
const COST_OF_MAKING_BASELINE = 50;
/** More are the charge of a service, or a long REP, and cost the interpreter little. */
const MOST_TICKS_A_ROUND = 4000;
/** A REP that is left to the interpreter counts as one more fallback for this many iterations. */
const ITERATIONS_PER_FALLBACK = 64;

/** What exists once WebAssembly is in use. */
interface Backend {
  readonly runtime: Runtime;
  readonly planner: Planner;
}

/** The second engine. It passes control between WebAssembly and the interpreter, which does what is rare. */
export class Compiler implements Accelerator {
  /** How many regions, of how many instructions in all, have been compiled. */
  readonly totals = { regions: 0, steps: 0 };
  private backend: Backend | undefined;
  private ticksAlone = 0;
  private hasTried = false;

  constructor(
    private readonly cpu: Core,
    private readonly interpreter: Interpreter,
    private readonly tuning: Tuning = USUAL_TUNING,
  ) {
    if (tuning.ticksAlone === 0) this.start();
  }

  noteBusy(ticks: number): void {
    if (this.hasTried) return;
    const cost = isBaselineAtHand(this.cpu) ? 1 : COST_OF_MAKING_BASELINE;
    this.ticksAlone += Math.min(ticks, MOST_TICKS_A_ROUND);
    if (this.ticksAlone >= cost * this.tuning.ticksAlone) this.start();
  }

  run(): boolean {
    const { cpu, interpreter, backend } = this;
    // After a return from protected mode, CS may not be where its value says.
    if (!backend || cpu.bases[Segment.CS] !== cpu.selectors[Segment.CS] << 4) return false;
    const exit = backend.planner.run();
    if (cpu.clock.remaining <= 0 || exit === Exit.Jump || exit === Exit.Budget) return true;
    if (exit === Exit.Warm && backend.planner.noteWarm()) return true;
    if (exit !== Exit.Warm && backend.planner.mayRetrySlow()) return true;
    const instruction = interpreter.fetcher.fetch();
    if (exit !== Exit.Warm) {
      const iterations = instruction.repeat === Repeat.None ? 0 : Math.min(cpu.cx, cpu.clock.remaining);
      backend.planner.noteFallback(
        instruction,
        1 + Math.floor(iterations / ITERATIONS_PER_FALLBACK),
        exit === Exit.Slow,
      );
    }
    interpreter.execute(instruction);
    return true;
  }

  /**
   * Runs the instruction at CS:IP in a region of its own or in the baseline, a REP for one iteration or a few. Returns
   * false, having changed nothing, if that gave it up. This lets recorded single instructions test the translations.
   */
  runAlone(tier: "region" | "baseline"): boolean {
    const { clock } = this.cpu;
    const { runtime, planner } = this.backend as Backend;
    const start = clock.now;
    if (tier === "region" && !planner.compileAlone()) return false;
    clock.beginSlice(start + (tier === "region" ? 2 : 1));
    runtime.run(1, tier === "region" ? Route.OneRegion : Route.Baseline);
    return clock.now > start;
  }

  private start(): void {
    this.hasTried = true;
    if (!mayCompile()) return;
    const { cpu, tuning } = this;
    const { cache } = this.interpreter.fetcher;
    const runtime = new Runtime(cpu, cache, tuning.warm);
    this.backend = { runtime, planner: new Planner(cpu, cache, runtime, tuning, this.totals) };
  }
}

/** A page's content security policy, for one, may forbid it. */
function mayCompile(): boolean {
  try {
    new WebAssembly.Module(Uint8Array.of(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0));
    return true;
  } catch {
    return false;
  }
}
