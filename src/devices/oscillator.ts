import type { Clock } from "../bus/clock.js";

/** A chip's own clock: converts between its cycles and the machine's ticks, with no drift. */
export class Oscillator {
  constructor(
    private readonly clock: Clock,
    readonly hertz: number,
  ) {}

  /** How many whole cycles have passed. */
  get now(): number {
    return this.cycleAt(this.clock.now);
  }

  /** The first tick at which `now` is at least `cycle`. */
  tickOf(cycle: number): number {
    // The estimate may be rounded either way, so the inverse has the last word.
    const tick = Math.ceil(this.momentOf(cycle));
    if (this.cycleAt(tick - 1) >= cycle) return tick - 1;
    return this.cycleAt(tick) >= cycle ? tick : tick + 1;
  }

  /** When a cycle begins, in ticks and their fractions. */
  momentOf(cycle: number): number {
    return (cycle * this.clock.ticksPerSecond) / this.hertz;
  }

  cycleAt(tick: number): number {
    return Math.floor((tick * this.hertz) / this.clock.ticksPerSecond);
  }
}

const ISA_CYCLE_SECONDS = 1e-6;

/** Charges the time of one access to a card. Programs count reads of some ports to measure time. */
export function chargeIsaCycle(clock: Clock): void {
  clock.charge(clock.ticksIn(ISA_CYCLE_SECONDS));
}
