import { linearOf } from "../../../bus/address.js";
import type { Core } from "../../core.js";
import { Segment } from "../../instruction.js";
import { NOT_CACHED, type CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { CodeCache } from "../../interpreter/code-cache.js";
import { BlockCounts, type BlockCount } from "./block-counts.js";
import { gatherSteps, type Survey } from "./flow-graph.js";
import { RegionCache } from "../region-cache.js";
import type { Region } from "../region.js";
import type { Runtime } from "../runtime.js";
import { Exit, Heat } from "../shared-state.js";
import { placeOf, type Place } from "./step.js";
import { Traffic } from "./traffic.js";
import { endsBlock, isTranslatable } from "../translate/translations.js";
import { hotRuns, type Tuning } from "../tuning.js";

/** A sample is taken one passage at a time, which is slow, so the gaps grow by this share up to the longest. */
const GAP_GROWTH = 1.5;
const LONGEST_GAP = 1 << 24;
const MOST_WARM_PLACES = 1000;
/** In ticks. */
const RECENTLY = 2_000_000;

/** What to make a region of. */
interface Plan extends Partial<Survey> {
  readonly roots: readonly Place[];
  /** Code that has run less often is left out. */
  readonly fewestRuns: number;
}

/** Decides what to compile, from where the baseline spends its time and where regions lead to each other. */
export class Planner {
  private readonly regions: RegionCache;
  private readonly heat: Int32Array;
  private readonly counts: BlockCounts;
  private readonly warmPlaces = new Map<Place, { count: BlockCount; tick: number }>();
  private passagesLeft: number;
  private passagesBetweenSamples: number;
  private sampled = 0;
  private retriedAt = -1;
  private readonly traffic = new Traffic();

  constructor(
    private readonly cpu: Core,
    private readonly cache: CodeCache,
    private readonly runtime: Runtime,
    private readonly tuning: Tuning,
    private readonly totals: { regions: number; steps: number },
  ) {
    this.regions = new RegionCache(cpu, cache, runtime, (region) => this.coolDown(region));
    this.counts = new BlockCounts(cpu.view);
    this.heat = runtime.state.heat;
    this.passagesLeft = this.passagesBetweenSamples = tuning.passagesBeforeMerging;
  }

  /** Runs WebAssembly code. Now and then it takes the regions one at a time, to see which lead to each other. */
  run(): Exit {
    const { runtime, regions } = this;
    if (this.passagesLeft > 0) {
      const exit = runtime.run(this.passagesLeft + 1);
      this.passagesLeft = Math.min(runtime.fuel, this.passagesLeft);
      return exit;
    }
    const from = regions.at(this.place);
    const exit = runtime.run(1);
    const to = exit === Exit.Jump ? regions.at(this.place) : undefined;
    const { sampleSize } = this.tuning;
    if (from && to && from !== to) this.traffic.note(from, to, this.passagesBetweenSamples / sampleSize);
    if (from && ++this.sampled >= sampleSize && exit !== Exit.Warm) this.merge();
    return exit;
  }

  /** Looks at CS:IP, where the baseline has stopped. Returns false if it would stop there again. */
  noteWarm(): boolean {
    const { heat, place, regions, tuning } = this;
    const address = linearOf(place);
    // The same bytes may be an entry under another value of CS.
    const isTaken = heat[address] >= Heat.Entry;
    const newRuns = isTaken ? 1 : this.runsInHeatTable(address);
    if (!isTaken) heat[address] &= Heat.Marks;
    if (!this.isWhereItSeems(address) || (!isTaken && regions.revive(place))) return !isTaken;

    const count = this.counts.at(address);
    const hot = hotRuns(tuning, this.age);
    const fewestRuns = Math.ceil(hot / tuning.coldShare);
    const runs = (count.runs += newRuns) / (1 + count.losses);
    if (runs >= hot) {
      if (isTaken) count.losses++;
      this.compile({ roots: [place], fewestRuns, extraRoots: this.takeWarmPlaces() });
      count.runs = 0;
    } else if (runs >= 2 * fewestRuns) {
      if (this.warmPlaces.size >= MOST_WARM_PLACES) this.warmPlaces.clear();
      this.warmPlaces.set(place, { count, tick: this.cpu.clock.now });
    }
    return !isTaken;
  }

  /**
   * Whether a region that starts at CS:IP was made for the slow cases of the instruction there. The baseline runs past
   * an entry in the middle of a block. The region may give up too, so it gets one try.
   */
  mayRetrySlow(): boolean {
    const { place } = this;
    const { now } = this.cpu.clock;
    if (now === this.retriedAt || !this.regions.at(place)?.oftenSlow.has(linearOf(place))) return false;
    this.retriedAt = now;
    return true;
  }

  /** Told of each instruction at CS:IP that is left to the interpreter, which costs as much as dozens of others. */
  noteFallback(instruction: CachedInstruction, weight: number, isSlow: boolean): void {
    if (isSlow) instruction.slowRuns += weight;
    instruction.fallbacks += weight;
    if (instruction.fallbacks < this.tuning.fallbacks || instruction.address === NOT_CACHED) return;
    const losses = this.counts.find(instruction.address)?.losses ?? 0;
    if (instruction.fallbacks >= this.tuning.fallbacks * (1 + losses)) this.avoidFallbacks(instruction);
  }

  /** Returns whether a region of just the instruction at CS:IP now starts there. */
  compileAlone(): boolean {
    const { place, regions } = this;
    if (!this.isWhereItSeems(linearOf(place))) return false;
    this.cache.rewrites.forgetAll();
    if (!regions.at(place)) this.compile({ roots: [place], fewestRuns: 0, mostSteps: 1 });
    return regions.at(place) !== undefined;
  }

  private get place(): Place {
    return placeOf(this.cpu.selectors[Segment.CS], this.cpu.nextIp);
  }

  /** In ticks that the CPU has been busy. */
  private get age(): number {
    return this.cpu.clock.now - this.cpu.clock.idleTicks;
  }

  /** It is not if the A20 gate wraps it. */
  private isWhereItSeems(address: number): boolean {
    return (address & this.cpu.memory.addressMask) === address;
  }

  private avoidFallbacks(instruction: CachedInstruction): void {
    const { address, slowRuns } = instruction;
    const { fallbacks, coldShare } = this.tuning;
    const fewestRuns = Math.ceil(fallbacks / coldShare);
    instruction.fallbacks = 0;
    if (address !== linearOf(this.place) || !isTranslatable(instruction)) return;
    // The baseline also runs code of regions, on its way from an exit to the next entry.
    const holders = this.regions.holding(address);
    if (holders.length === 0 || this.runsInHeatTable(address) >= fallbacks / 2) {
      return this.compile({ roots: [], extraRoots: [this.place], fewestRuns });
    }
    if (slowRuns < fallbacks / 2) return;
    for (const region of holders) {
      if (!region.isLive || region.oftenSlow.has(address)) continue;
      this.regions.discard(region);
      this.compile({ roots: region.entries, fewestRuns, mostSteps: region.stepCount });
    }
  }

  /** A module costs much apart from its size, so each takes in the other code that is on its way to being hot. */
  private takeWarmPlaces(): Place[] {
    const since = this.cpu.clock.now - RECENTLY;
    const waiting = [...this.warmPlaces].filter(
      ([place, { count, tick }]) =>
        tick > since && count === this.counts.find(linearOf(place)) && !this.regions.at(place),
    );
    this.warmPlaces.clear();
    return waiting.sort(([, a], [, b]) => b.count.runs - a.count.runs).map(([place]) => place);
  }

  private compile({ roots, fewestRuns, ...survey }: Plan): void {
    const { cache, heat, regions } = this;
    const steps = gatherSteps(roots, {
      cache,
      mostSteps: this.tuning.mostSteps,
      extraRoots: [],
      // Other instructions of the same loop will soon follow the first that reaches the full number.
      slowRuns: this.tuning.fallbacks / 4,
      isTranslatable: (instruction) => isTranslatable(instruction) && !cache.rewrites.isRestless(instruction.address),
      isComputedTarget: (address) => (heat[address] & Heat.ComputedTarget) !== 0,
      isBorder: (place, from) =>
        regions.at(place) !== undefined ||
        // Runs are counted only where a block starts.
        (endsBlock(from.instruction) && this.isCold(linearOf(place), fewestRuns)),
      ...survey,
    });
    if (!steps.some((step) => step.isTranslated)) return;
    regions.compile(steps);
    this.totals.regions++;
    this.totals.steps += steps.length;
  }

  /** Each time that compiled code here is lost, it takes longer to be compiled again. */
  private coolDown({ entries }: Region): void {
    for (const place of entries) this.counts.at(linearOf(place)).losses++;
  }

  private runsInHeatTable(address: number): number {
    const heat = this.heat[address];
    return heat < Heat.Entry ? (heat & ~Heat.Retired) >> Heat.RunShift : 0;
  }

  private isCold(address: number, fewestRuns: number): boolean {
    if (this.heat[address] & Heat.WasCompiled) return false;
    return this.runsInHeatTable(address) + (this.counts.find(address)?.runs ?? 0) < fewestRuns;
  }

  private merge(): void {
    const { mostMergedSteps, passagesPerStep, warm, coldShare } = this.tuning;
    const clusters = this.traffic.clusters(mostMergedSteps, passagesPerStep);
    for (const cluster of clusters.filter((members) => members.every((region) => region.isLive))) {
      for (const region of cluster) this.regions.discard(region);
      const roots = cluster.flatMap((region) => region.entries);
      this.compile({ roots, fewestRuns: Math.ceil(warm / coldShare), mostSteps: mostMergedSteps });
    }
    this.sampled = 0;
    this.passagesBetweenSamples = Math.min(Math.ceil(GAP_GROWTH * this.passagesBetweenSamples), LONGEST_GAP);
    this.passagesLeft = this.passagesBetweenSamples;
  }
}
