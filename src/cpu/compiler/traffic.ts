import type { Region } from "./region.js";

/** A link with less than this share of the sample is not worth compiling again for. */
const SMALLEST_SHARE = 0.01;

/** A sample of how often control passes from one region to another. */
export class Traffic {
  count = 0;
  private readonly links = new Map<number, { from: Region; to: Region; count: number }>();

  note(from: Region | undefined, to: Region | undefined): void {
    this.count++;
    if (!from || !to || from === to) return;
    const key = (Math.min(from.slot, to.slot) << 16) | Math.max(from.slot, to.slot);
    const link = this.links.get(key) ?? { from, to, count: 0 };
    link.count++;
    this.links.set(key, link);
  }

  /** Sets of regions that had better be one, found by joining along the busiest links first. */
  clusters(mostSteps: number): Region[][] {
    const clusterOf = new Map<Region, Region[]>();
    for (const { from, to, count } of [...this.links.values()].sort((a, b) => b.count - a.count)) {
      if (count < SMALLEST_SHARE * this.count || !from.isLive || !to.isLive) continue;
      const joined = [...new Set([...(clusterOf.get(from) ?? [from]), ...(clusterOf.get(to) ?? [to])])];
      if (joined.reduce((sum, region) => sum + region.stepCount, 0) > mostSteps) continue;
      for (const region of joined) clusterOf.set(region, joined);
    }
    return [...new Set(clusterOf.values())];
  }
}
