import { linearOf, segmentOf } from "../../bus/address.js";
import type { Core } from "../core.js";
import type { CodeCache } from "../interpreter/code-cache.js";
import type { Place, Step } from "./planning/step.js";
import { buildRegion } from "./region-builder.js";
import { Region } from "./region.js";
import type { Runtime } from "./runtime.js";
import { Entry, entryWord, Heat } from "./shared-state.js";

/** In instructions, over all regions. */
const CAPACITY = 100_000;

/**
 * The compiled regions. One whose code is overwritten is retired, not dropped: overlays, and programs that run again,
 * bring the same bytes back to the same place. When there is no more room, the longest retired go first.
 */
export class RegionCache {
  private readonly slots = new Array<Region | undefined>(Entry.SlotCount).fill(undefined);
  /** Both in the order in which they became so. */
  private readonly live = new Set<Region>();
  private readonly retired = new Set<Region>();
  private readonly retiredByEntry = new Map<Place, Set<Region>>();
  private stepCount = 0;

  constructor(
    private readonly cpu: Core,
    private readonly cache: CodeCache,
    private readonly runtime: Runtime,
    /** Told of each entry of a region whose code has changed. */
    private readonly onEntryLost: (place: Place) => void,
  ) {}

  /** The live region that has an entry at this place. */
  at(place: Place): Region | undefined {
    const word = this.runtime.state.entries[linearOf(place)];
    if ((word ^ entryWord(segmentOf(place), 0, 0)) >>> Entry.SelectorShift !== 0) return undefined;
    return this.slots[(word >> Entry.SlotShift) & (Entry.SlotCount - 1)];
  }

  compile(steps: readonly Step[]): void {
    const { cpu, runtime } = this;
    while (this.stepCount + steps.length > CAPACITY || this.live.size + this.retired.size === Entry.SlotCount - 1) {
      const [oldest] = this.retired.size > 0 ? this.retired : this.live;
      this.discard(oldest);
    }
    const slot = this.slots.indexOf(undefined, 1);
    runtime.table.set(slot, runtime.instantiate(buildRegion(runtime, steps, slot)));
    const region = new Region(slot, steps, cpu.ram, (invalid) => this.retire(invalid));
    this.slots[slot] = region;
    this.stepCount += region.stepCount;
    if (!this.open(region)) this.discard(region);
  }

  /** Brings back the largest retired region that has an entry here and whose code is in memory again. */
  revive(place: Place): boolean {
    const candidates = this.retiredByEntry.get(place);
    if (!candidates) return false;
    for (const region of [...candidates].sort((a, b) => b.stepCount - a.stepCount)) {
      if (!region.matches(this.cpu.ram)) continue;
      if (this.open(region)) return true;
      this.discard(region);
    }
    return false;
  }

  discard(region: Region): void {
    if (region.isLive) this.close(region);
    this.forgetRetired(region);
    this.slots[region.slot] = undefined;
    this.runtime.table.set(region.slot, null);
    this.stepCount -= region.stepCount;
  }

  private open(region: Region): boolean {
    if (!region.watch(this.cache)) return false;
    this.forgetRetired(region);
    this.live.add(region);
    region.isLive = true;
    const { entries, heat } = this.runtime.state;
    for (const address of region.addresses) if (heat[address] < Heat.Entry) heat[address] &= Heat.ComputedTarget;
    region.entries.forEach((place, entry) => {
      if (region.privateEntries.has(place)) return;
      entries[linearOf(place)] = entryWord(segmentOf(place), region.slot, entry);
      heat[linearOf(place)] |= Heat.Entry;
    });
    return true;
  }

  private close(region: Region): void {
    const { entries, heat } = this.runtime.state;
    for (const place of region.entries) {
      if (this.at(place) !== region) continue;
      entries[linearOf(place)] = 0;
      heat[linearOf(place)] &= Heat.ComputedTarget;
    }
    this.live.delete(region);
    region.isLive = false;
    region.unwatch();
    this.runtime.isStale = true;
  }

  private retire(region: Region): void {
    this.close(region);
    this.retired.add(region);
    for (const place of region.entries) {
      if (region.privateEntries.has(place)) continue;
      this.onEntryLost(place);
      this.retiredByEntry.set(place, (this.retiredByEntry.get(place) ?? new Set<Region>()).add(region));
    }
  }

  private forgetRetired(region: Region): void {
    if (!this.retired.delete(region)) return;
    for (const place of region.entries) {
      const others = this.retiredByEntry.get(place);
      others?.delete(region);
      if (others?.size === 0) this.retiredByEntry.delete(place);
    }
  }
}
