import { linearOf } from "../../bus/address.js";
import type { Core } from "../core.js";
import { Segment } from "../instruction.js";
import { NOT_CACHED, type CachedInstruction } from "../interpreter/cached-instruction.js";
import { ENDLESS_PATIENCE, type CodeCache } from "../interpreter/code-cache.js";
import type { Accelerator, Interpreter } from "../interpreter/interpreter.js";
import { gatherSteps } from "./flow-graph.js";
import { RegionCache } from "./region-cache.js";
import { Region } from "./region.js";
import { Runtime } from "./runtime.js";
import { Exit } from "./shared-state.js";
import { placeOf, type Place } from "./step.js";
import { Traffic } from "./traffic.js";
import { hotRuns, USUAL_TUNING, type Tuning } from "./tuning.js";
import { isTranslatable } from "./translate/translations.js";

const MOST_FUEL = 1 << 29;
/** In ticks from one passage between regions to the next: too little to be worth merging them for. */
const LIGHT_TRAFFIC = 200;
const MOST_WARM_PLACES = 1000;
/** In ticks. */
const RECENTLY = 500_000;
/** Leaving compiled code and coming back costs as much as interpreting this many instructions. */
const COST_OF_LEAVING = 4;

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
  private readonly warmPlaces = new Map<Place, { instruction: CachedInstruction; tick: number }>();
  private trafficSince = 0;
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
      if (exit === Exit.Interpret || exit === Exit.Slow) {
        const rare = interpreter.fetcher.fetch();
        if (exit === Exit.Slow) this.noteSlowRun(rare, backend);
        interpreter.execute(rare);
        if (clock.remaining <= 0) return;
      }
      const next = interpreter.fetcher.fetch();
      next.runs = (next.runs + COST_OF_LEAVING) & ENDLESS_PATIENCE;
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
    if (!regions.at(place) && !regions.revive(place)) this.compile([place], 1, 0);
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
    const { cpu, place, tuning } = this;
    instruction.patience = 0;
    // They differ after a return from protected mode, and where the A20 gate wraps the address.
    const isWhereItSeems = instruction.address === linearOf(place) && cpu.bases[Segment.CS] === cpu.cs << 4;
    if (isWhereItSeems && (this.backend?.regions.at(place) || this.backend?.regions.revive(place))) return this.backend;

    const age = cpu.clock.now - cpu.clock.idleTicks;
    const hot = hotRuns(tuning, age);
    const warm = Math.ceil(hot / tuning.coldShare);
    const runs = isWhereItSeems ? instruction.runs / (1 + instruction.losses) : 0;
    if (runs >= warm) this.noteWarm(place, instruction);
    if (runs >= hot && age >= tuning.youngest) {
      this.compile([place], tuning.mostSteps, warm, this.takeWarmPlaces());
      if (this.backend?.regions.at(place)) return this.backend;
    }
    instruction.patience = this.isForbidden ? ENDLESS_PATIENCE : warm >> 1;
    return undefined;
  }

  private noteWarm(place: Place, instruction: CachedInstruction): void {
    if (this.warmPlaces.size >= MOST_WARM_PLACES) this.warmPlaces.clear();
    this.warmPlaces.set(place, { instruction, tick: this.cpu.clock.now });
  }

  /** A module costs much apart from its size, so each takes in the other code that is on its way to being hot. */
  private takeWarmPlaces(): Place[] {
    const since = this.cpu.clock.now - RECENTLY;
    const waiting = [...this.warmPlaces].filter(
      ([place, { instruction, tick }]) =>
        tick > since && instruction.address !== NOT_CACHED && !this.backend?.regions.at(place),
    );
    this.warmPlaces.clear();
    return waiting.sort(([, a], [, b]) => b.instruction.runs - a.instruction.runs).map(([place]) => place);
  }

  private start(): Backend | undefined {
    if (this.backend || this.isForbidden) return this.backend;
    const runtime = new Runtime(this.cpu, this.cache);
    const regions = new RegionCache(this.cpu, this.cache, runtime, (place) => this.coolDown(place));
    return (this.backend = { runtime, regions });
  }

  private compile(roots: readonly Place[], mostSteps: number, fewestRuns: number, extraRoots: Place[] = []): void {
    const { cache } = this;
    this.isForbidden ||= !this.backend && !mayCompile();
    const backend = this.start();
    if (!backend) return;
    const steps = gatherSteps(roots, {
      cache,
      mostSteps,
      extraRoots,
      // Other instructions of the same loop will soon follow the first that reaches the full number.
      slowRuns: this.tuning.slowRuns / 2,
      isBorder: (place, { runs }) => runs < fewestRuns || backend.regions.at(place) !== undefined,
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
    if (!instruction) return;
    instruction.losses++;
    instruction.runs = 0;
    instruction.patience = this.tuning.warm;
  }

  /** Runs compiled code. Now and then it takes the regions one at a time, to see which lead to each other. */
  private run({ runtime, regions }: Backend): Exit {
    if (this.passagesLeft === 0 && this.traffic.count === 0 && !this.isTrafficHeavy()) this.waitForTraffic(0);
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
      this.compile(roots, mostMergedSteps, 1);
    }
    this.traffic = new Traffic();
    this.waitForTraffic(passagesBeforeMerging);
  }

  private isTrafficHeavy(): boolean {
    const { now, idleTicks } = this.cpu.clock;
    return now - idleTicks - this.trafficSince < this.passagesBetweenSamples * LIGHT_TRAFFIC;
  }

  /** Each merge makes the next wait longer, so that code which is too large for one region settles down. */
  private waitForTraffic(longer: number): void {
    const { now, idleTicks } = this.cpu.clock;
    this.trafficSince = now - idleTicks;
    this.passagesLeft = this.passagesBetweenSamples = Math.min(this.passagesBetweenSamples + longer, MOST_FUEL);
  }

  private noteSlowRun(instruction: CachedInstruction, { regions }: Backend): void {
    if (++instruction.slowRuns < this.tuning.slowRuns) return;
    for (const region of instruction.dependents ?? []) {
      if (!(region instanceof Region) || !region.isLive || region.oftenSlow.has(instruction.address)) continue;
      regions.discard(region);
      this.compile(region.entries, region.stepCount, 1);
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
