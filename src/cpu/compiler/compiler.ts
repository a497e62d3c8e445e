import { linearOf } from "../../bus/address.js";
import type { Core } from "../core.js";
import { Segment } from "../instruction.js";
import type { CachedInstruction } from "../interpreter/cached-instruction.js";
import { ENDLESS_PATIENCE, type CodeCache } from "../interpreter/code-cache.js";
import type { Accelerator, Interpreter } from "../interpreter/interpreter.js";
import { gatherSteps, placeOf, type Place } from "./flow-graph.js";
import { RegionCache } from "./region-cache.js";
import { Region } from "./region.js";
import { Runtime } from "./runtime.js";
import { Exit } from "./shared-state.js";
import { Traffic } from "./traffic.js";
import { isTranslatable } from "./translate/translations.js";

/** When code is worth compiling. Tests lower the numbers. */
export interface Tuning {
  /** Jumps to an instruction before the compiler looks for a retired region that starts there, */
  readonly warm: number;
  /** and before it makes a new one. */
  readonly hot: number;
  readonly mostSteps: number;
  /** Passages between regions before the compiler looks for regions to merge. */
  readonly passagesBeforeMerging: number;
  readonly sampleSize: number;
  readonly mostMergedSteps: number;
  /** How often an instruction leaves compiled code for its memory operand before it is compiled to call the host. */
  readonly slowRuns: number;
}

export const USUAL_TUNING: Tuning = {
  warm: 30,
  hot: 2000,
  mostSteps: 400,
  passagesBeforeMerging: 300_000,
  sampleSize: 2000,
  mostMergedSteps: 1500,
  slowRuns: 1500,
};

const MOST_FUEL = 1 << 29;

/** What exists once something has been compiled. */
interface Backend {
  readonly runtime: Runtime;
  readonly regions: RegionCache;
}

/** The second engine. It decides what to compile, and passes control between compiled code and the interpreter. */
export class Compiler implements Accelerator {
  /** How many regions, of how many instructions in all, have been compiled. */
  readonly totals = { regions: 0, steps: 0 };
  private readonly cache: CodeCache;
  private backend: Backend | undefined;
  private isForbidden = false;
  /** The end of a slice that has too few ticks left for compiled code. */
  private spentSliceEnd = -1;
  private passagesLeft: number;
  private passagesBetweenSamples: number;
  private traffic = new Traffic();

  constructor(
    private readonly cpu: Core,
    private readonly interpreter: Interpreter,
    private readonly tuning: Tuning = USUAL_TUNING,
  ) {
    this.cache = interpreter.fetcher.cache;
    this.cache.patience = tuning.warm;
    this.passagesLeft = this.passagesBetweenSamples = tuning.passagesBeforeMerging;
  }

  offer(instruction: CachedInstruction): void {
    const { cpu, interpreter } = this;
    const { clock } = cpu;
    let backend = this.prepare(instruction);
    if (clock.now + clock.remaining === this.spentSliceEnd) return;
    while (backend) {
      const exit = this.run(backend);
      if (exit === Exit.Budget) this.spentSliceEnd = clock.now + clock.remaining;
      if (exit === Exit.Budget || clock.remaining <= 0) return;
      if (exit === Exit.Interpret || exit === Exit.SlowMemory) {
        const rare = interpreter.fetcher.fetch();
        if (exit === Exit.SlowMemory) this.noteSlowRun(rare, backend);
        interpreter.execute(rare);
        if (clock.remaining <= 0) return;
      }
      const next = interpreter.fetcher.fetch();
      backend = --next.patience < 0 ? this.prepare(next) : undefined;
    }
  }

  /**
   * Compiles the instruction at CS:IP by itself and runs it, a REP for one iteration. Returns false, having changed
   * nothing, if its code gave it up. This lets recorded single instructions test the translations.
   */
  runAlone(): boolean {
    const { clock } = this.cpu;
    const { runtime, regions } = this.start() as Backend;
    const { place } = this;
    this.interpreter.fetcher.fetch();
    if (!regions.at(place) && !regions.revive(place)) this.compile([place], 1, () => true);
    const start = clock.now;
    clock.beginSlice(start + 2);
    runtime.run(1);
    return clock.now > start;
  }

  private get place(): Place {
    return placeOf(this.cpu.selectors[Segment.CS], this.cpu.nextIp);
  }

  /** Returns the backend if a region starts at CS:IP, or now does. Otherwise gives the instruction new patience. */
  private prepare(instruction: CachedInstruction): Backend | undefined {
    const { place, tuning } = this;
    instruction.patience = 0;
    // They differ after a return from protected mode, and where the A20 gate wraps the address.
    const isWhereItSeems = instruction.address === linearOf(place) && this.cpu.bases[Segment.CS] === this.cpu.cs << 4;
    if (isWhereItSeems) {
      if (this.backend?.regions.at(place) || this.backend?.regions.revive(place)) return this.backend;
      if (instruction.offers++ > 0) {
        this.compile([place], tuning.mostSteps, (other) => this.backend?.regions.at(other) !== undefined);
        if (this.backend?.regions.at(place)) return this.backend;
      }
    }
    instruction.patience = this.isForbidden ? ENDLESS_PATIENCE : tuning.hot;
    return undefined;
  }

  private start(): Backend | undefined {
    if (this.backend || this.isForbidden) return this.backend;
    const runtime = new Runtime(this.cpu, this.cache);
    const regions = new RegionCache(this.cpu, this.cache, runtime, (place) => this.coolDown(place));
    return (this.backend = { runtime, regions });
  }

  private compile(roots: readonly Place[], mostSteps: number, isBorder: (place: Place) => boolean): void {
    const { cache } = this;
    this.isForbidden ||= !this.backend && !mayCompile();
    const backend = this.start();
    if (!backend) return;
    const steps = gatherSteps(roots, {
      cache,
      mostSteps,
      // Other instructions of the same loop will soon follow the first that reaches the full number.
      slowRuns: this.tuning.slowRuns / 2,
      isBorder,
      isTranslatable: (instruction) => isTranslatable(instruction) && !cache.isRestless(instruction),
    });
    if (!steps.some((step) => step.isTranslated)) return;
    backend.regions.compile(steps);
    this.totals.regions++;
    this.totals.steps += steps.length;
  }

  /** Each time that compiled code here is lost, it takes longer to be compiled again. */
  private coolDown(place: Place): void {
    const instruction = this.cache.find(linearOf(place));
    if (instruction) instruction.patience = Math.min(this.tuning.hot * instruction.offers ** 2, ENDLESS_PATIENCE);
  }

  /** Runs compiled code. Now and then it takes the regions one at a time, to see which lead to each other. */
  private run({ runtime, regions }: Backend): Exit {
    if (this.passagesLeft > 0) {
      const exit = runtime.run(this.passagesLeft + 1);
      this.passagesLeft = Math.min(runtime.fuel, this.passagesLeft);
      return exit;
    }
    const from = regions.at(this.place);
    const exit = runtime.run(1);
    this.traffic.note(from, exit === Exit.Jump ? regions.at(this.place) : undefined);
    if (this.traffic.count >= this.tuning.sampleSize && exit === Exit.Jump) this.merge(regions);
    return exit;
  }

  private merge(regions: RegionCache): void {
    const { mostMergedSteps, passagesBeforeMerging } = this.tuning;
    const clusters = this.traffic.clusters(mostMergedSteps);
    for (const cluster of clusters.filter((members) => members.every((region) => region.isLive))) {
      for (const region of cluster) regions.discard(region);
      const roots = cluster.flatMap((region) => region.entries);
      this.compile(roots, mostMergedSteps, (place) => regions.at(place) !== undefined);
    }
    this.traffic = new Traffic();
    this.passagesBetweenSamples = Math.min(this.passagesBetweenSamples + passagesBeforeMerging, MOST_FUEL);
    this.passagesLeft = this.passagesBetweenSamples;
  }

  private noteSlowRun(instruction: CachedInstruction, { regions }: Backend): void {
    if (++instruction.slowRuns < this.tuning.slowRuns) return;
    for (const region of instruction.dependents ?? []) {
      if (!(region instanceof Region) || !region.isLive || region.deviceUsers.has(instruction.address)) continue;
      regions.discard(region);
      this.compile(region.entries, region.stepCount, (place) => regions.at(place) !== undefined);
    }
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
