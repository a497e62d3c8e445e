import { linearOf, segmentOf } from "../../bus/address.js";
import type { Core } from "../core.js";
import { CACHED_END, type CodeCache } from "../interpreter/code-cache.js";
import type { Place, Step } from "./planning/step.js";
import { buildRegion } from "./region-builder.js";
import { Region, REGION_PAGE_SHIFT } from "./region.js";
import type { Runtime } from "./runtime.js";
import { Entry, entryWord, Heat } from "./shared-state.js";

/** In instructions, over all regions. */
const CAPACITY = 200_000;

/**
 * The compiled regions. One whose code is overwritten is retired, not dropped: overlays, and programs that run again,
 * bring the same bytes back to the same place. When there is no more room, the longest retired go first.
 */
export class RegionCache {
  private readonly slots = new Array<Region | undefined>(Entry.SlotCount).fill(undefined);
  /** Both in the order in which they became so. */
  private readonly live = new Set<Region>();
  private readonly retired = new Set<Region>();
  private readonly liveByPage = Array.from({ length: CACHED_END >> REGION_PAGE_SHIFT }, (): Region[] => []);
  /** Whether live or retired, the largest first. */
  private readonly byEntry = new Map<Place, Region[]>();
  private stepCount = 0;

  constructor(
    private readonly cpu: Core,
    private readonly cache: CodeCache,
    private readonly runtime: Runtime,
    /** Told of a region whose code the program has changed, as opposed to loading something over it. */
    private readonly onRewritten: (region: Region) => void,
  ) {
    cache.invalidated.listen((start, length) => this.retireWithin(start, length));
  }

  /** The live region that has an entry at this place. */
  at(place: Place): Region | undefined {
    const word = this.runtime.state.entries[linearOf(place)];
    if ((word ^ entryWord(segmentOf(place), 0, 0)) >>> Entry.SelectorShift !== 0) return undefined;
    return this.slots[(word >> Entry.SlotShift) & (Entry.SlotCount - 1)];
  }

  /** The live regions that were made from the byte at an address. */
  holding(address: number): Region[] {
    return this.liveByPage[address >> REGION_PAGE_SHIFT].filter(({ footprint }) =>
      footprint.overlaps(address, address + 1),
    );
  }

  compile(steps: readonly Step[]): void {
    const { cpu, runtime } = this;
    while (this.stepCount + steps.length > CAPACITY || this.live.size + this.retired.size === Entry.SlotCount - 1) {
      const [oldest] = this.retired.size > 0 ? this.retired : this.live;
      this.discard(oldest);
    }
    const slot = this.slots.indexOf(undefined, 1);
    runtime.table.set(slot, runtime.instantiate(buildRegion(runtime, steps, slot)));
    const region = new Region(slot, steps, cpu.ram);
    this.slots[slot] = region;
    this.stepCount += region.stepCount;
    for (const number of region.publicEntries) {
      const others = this.byEntry.get(region.entries[number]);
      if (!others) this.byEntry.set(region.entries[number], [region]);
      else others.splice(others.findLastIndex(({ stepCount }) => stepCount > region.stepCount) + 1, 0, region);
    }
    if (!this.open(region)) this.discard(region);
  }

  /** Brings back the largest retired region that has an entry here and whose code is in memory again. */
  revive(place: Place): boolean {
    const region = this.byEntry.get(place)?.find(({ isLive, footprint }) => !isLive && footprint.isIn(this.cpu.ram));
    if (!region) return false;
    if (this.open(region)) return true;
    this.discard(region);
    return this.revive(place);
  }

  discard(region: Region): void {
    if (region.isLive) this.close(region, 0);
    this.retired.delete(region);
    for (const place of region.entries) {
      const others = this.byEntry.get(place)?.filter((other) => other !== region);
      if (others?.length) this.byEntry.set(place, others);
      else this.byEntry.delete(place);
    }
    this.slots[region.slot] = undefined;
    this.runtime.table.set(region.slot, null);
    this.stepCount -= region.stepCount;
  }

  /** Fails if the region relies on bytes that the program has kept changing. */
  private open(region: Region): boolean {
    const { footprint, slot } = region;
    if (!this.cache.rewrites.allow(footprint.addresses, footprint.patched)) return false;
    footprint.guard(this.cpu.memory);
    this.retired.delete(region);
    this.live.add(region);
    for (const page of region.pages) this.liveByPage[page].push(region);
    region.isLive = true;
    const { entries, heat } = this.runtime.state;
    for (const address of footprint.addresses)
      if (heat[address] < Heat.Entry) heat[address] = (heat[address] & Heat.Marks) | Heat.WasCompiled;
    for (const number of region.publicEntries) {
      const place = region.entries[number];
      entries[linearOf(place)] = entryWord(segmentOf(place), slot, number);
      heat[linearOf(place)] |= Heat.Entry;
    }
    return true;
  }

  private close(region: Region, heatAtEntries: number): void {
    const { entries, heat } = this.runtime.state;
    for (const place of region.entries) {
      if (this.at(place) !== region) continue;
      entries[linearOf(place)] = 0;
      heat[linearOf(place)] = (heat[linearOf(place)] & Heat.Marks) | heatAtEntries;
    }
    this.live.delete(region);
    for (const page of region.pages) this.liveByPage[page] = this.liveByPage[page].filter((other) => other !== region);
    region.isLive = false;
    this.runtime.isStale = true;
  }

  private retireWithin(start: number, length: number): void {
    const end = Math.min(start + length, CACHED_END);
    let rewritten = -1;
    for (let page = start >> REGION_PAGE_SHIFT; page << REGION_PAGE_SHIFT < end; page++) {
      for (const region of this.liveByPage[page]) {
        if (!region.footprint.overlaps(start, end)) continue;
        this.close(region, Heat.Retired);
        this.retired.add(region);
        if (length > 1) {
          for (const address of region.footprint.addresses) this.runtime.state.heat[address] &= ~Heat.WasCompiled;
        } else {
          rewritten = region.footprint.instructionWith(start);
          this.onRewritten(region);
        }
      }
    }
    if (rewritten >= 0) this.cache.noteCompiledCodeRewritten(rewritten, start - rewritten);
  }
}
