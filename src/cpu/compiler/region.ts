import { Footprint } from "./footprint.js";
import type { Place, Step } from "./planning/step.js";

export const REGION_PAGE_SHIFT = 12;

/** A compiled region. */
export class Region {
  /** By their numbers. */
  readonly entries: readonly Place[];
  /** The numbers of those that others may use. At the rest, the region does not run the instruction itself. */
  readonly publicEntries: number[] = [];
  readonly stepCount: number;
  readonly footprint: Footprint;
  readonly pages: readonly number[];
  /** The addresses of the instructions that were compiled as often slow. */
  readonly oftenSlow = new Set<number>();
  /** Whether the entry table leads to it. If not, it waits for its code to be loaded again. */
  isLive = false;

  constructor(
    readonly slot: number,
    steps: readonly Step[],
    ram: Uint8Array,
  ) {
    const entries = steps.filter((step) => step.isEntry);
    this.entries = entries.map((step) => step.place);
    entries.forEach((step, number) => step.isTranslated && this.publicEntries.push(number));
    this.stepCount = steps.length;
    const translated = steps.filter((step) => step.isTranslated).map((step) => step.instruction);
    this.footprint = new Footprint(translated, ram);
    this.pages = this.footprint.pages(REGION_PAGE_SHIFT);
    for (const step of steps) if (step.isOftenSlow) this.oftenSlow.add(step.instruction.address);
  }
}
