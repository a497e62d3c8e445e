import type { Region } from "../region.js";

/** What a module costs apart from its size, in instructions. */
const STEPS_PER_MODULE = 40;
const MOST_LINKS = 2000;

interface Link {
  readonly from: Region;
  readonly to: Region;
  passages: number;
}

/** An estimate, from samples, of how often control has passed from one region to another. */
export class Traffic {
  private readonly links = new Map<number, Link>();

  note(from: Region, to: Region, passages: number): void {
    const key = (Math.min(from.slot, to.slot) << 16) | Math.max(from.slot, to.slot);
    const known = this.links.get(key);
    if (known?.from.isLive && known.to.isLive) known.passages += passages;
    else this.links.set(key, { from, to, passages });
  }

  /** Sets of regions that would by now have repaid being made one, found by joining along the busiest links first. */
  clusters(mostSteps: number, passagesPerStep: number): Region[][] {
    for (const [key, { from, to }] of this.links) {
      if (!from.isLive || !to.isLive || this.links.size > MOST_LINKS) this.links.delete(key);
    }
    const clusterOf = new Map<Region, Region[]>();
    const stepsIn = (regions: Region[]): number => regions.reduce((sum, region) => sum + region.stepCount, 0);
    for (const { from, to, passages } of [...this.links.values()].sort((a, b) => b.passages - a.passages)) {
      const joined = [...new Set([...(clusterOf.get(from) ?? [from]), ...(clusterOf.get(to) ?? [to])])];
      const added = stepsIn(joined.filter((region) => !clusterOf.has(region)));
      if (stepsIn(joined) > mostSteps || passages < passagesPerStep * (added + STEPS_PER_MODULE)) continue;
      for (const region of joined) clusterOf.set(region, joined);
    }
    return [...new Set(clusterOf.values())];
  }
}
