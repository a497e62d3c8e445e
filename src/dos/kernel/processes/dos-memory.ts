import { faultOf } from "../errors.js";
import { Data } from "../layout.js";
import type { Variables } from "../variables.js";
import { type Arena, Strategy } from "./arena.js";

/** The chain of memory control blocks, for drivers. Segments are those of a block's data, and sizes are in paragraphs. */
export interface DosMemory {
  /** Undefined if nothing fits. The owner defaults to the running program, and the strategy to that of 58h. */
  allocate(paragraphs: number, owner?: number, strategy?: number): number | undefined;
  /** False if there is no such block. */
  free(segment: number): boolean;
  /** Returns the block's new size, which is the most it can have if that is less than was asked. */
  resize(segment: number, paragraphs: number): number;
  largestFree(strategy?: number): number;
}

export function dosMemory(arena: Arena, variables: Variables): DosMemory {
  /** Reaches upper memory even while it is unlinked, and gives `otherwise` if a program has broken the chain. */
  function attempt<Result>(strategy: number, work: () => Result, otherwise: Result): Result {
    const mustLink = strategy & (Strategy.UpperOnly | Strategy.UpperFirst) && arena.hasUpper && !arena.upperLinked;
    if (mustLink) arena.linkUpper(true);
    try {
      return work();
    } catch (error) {
      faultOf(error);
      return otherwise;
    } finally {
      if (mustLink) arena.linkUpper(false);
    }
  }
  const usual = (): number => (arena.upperLinked ? 0xff : Strategy.FitMask) & variables.byte(Data.Strategy);
  return {
    allocate: (paragraphs, owner = variables.psp, strategy = usual()) =>
      attempt(strategy, () => arena.allocate(paragraphs, owner, strategy), undefined),
    free: (segment) => arena.free(segment),
    resize: (segment, paragraphs) => attempt(0, () => arena.resize(segment, paragraphs), 0),
    largestFree: (strategy = usual()) => attempt(strategy, () => arena.largestFree(strategy), 0),
  };
}
