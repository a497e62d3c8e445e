import type { Persistent } from "../base/state.js";

export const DEFAULT_TICKS_PER_SECOND = 33_000_000;

/** Keeps `remaining` a small integer, which JavaScript engines hold unboxed. */
const LONGEST_SLICE = 1 << 28;

/** One device's alarm on the emulated clock. */
export class Timer {
  deadline = Infinity;

  constructor(
    private readonly clock: Clock,
    readonly name: string,
    readonly fire: () => void,
  ) {}

  get armed(): boolean {
    return this.deadline !== Infinity;
  }

  /** Fires once, at the first whole tick that is not before `tick`. */
  at(tick: number): void {
    this.deadline = Math.ceil(tick);
    this.clock.endSliceBy(this.deadline);
  }

  after(ticks: number): void {
    this.at(this.clock.now + ticks);
  }

  cancel(): void {
    this.deadline = Infinity;
  }
}

interface SavedClock {
  now: number;
  idleTicks: number;
  deadlines: Record<string, number>;
}

/**
 * Emulated time: one tick an instruction or REP iteration. The CPU runs in slices that end at the next timer, and
 * looks for interrupts only between slices. Where a slice ends never changes what a guest sees.
 */
export class Clock implements Persistent<SavedClock> {
  /** Ticks left in the slice. The CPU counts it down; a service's charge may take it below zero. */
  remaining = 0;
  /** Ticks that passed with the CPU halted. */
  idleTicks = 0;
  private sliceEnd = 0;
  private readonly timers: Timer[] = [];

  constructor(readonly ticksPerSecond: number = DEFAULT_TICKS_PER_SECOND) {}

  get now(): number {
    return this.sliceEnd - this.remaining;
  }

  get seconds(): number {
    return this.now / this.ticksPerSecond;
  }

  /** The tick of the earliest timer, or Infinity. */
  get nextDeadline(): number {
    return this.earliestTimer()?.deadline ?? Infinity;
  }

  ticksIn(seconds: number): number {
    return Math.round(seconds * this.ticksPerSecond);
  }

  /** The name identifies the timer in a snapshot. Timers due at one tick fire in the order of their creation. */
  createTimer(name: string, fire: () => void): Timer {
    const timer = new Timer(this, name, fire);
    this.timers.push(timer);
    return timer;
  }

  /** Lets time pass for work that the host did on the guest's behalf. */
  charge(ticks: number): void {
    const whole = Math.ceil(ticks);
    if (whole < LONGEST_SLICE + this.remaining) {
      this.remaining = (this.remaining - whole) | 0;
    } else {
      this.endSlice();
      this.sliceEnd += whole;
    }
  }

  /** Starts a slice that ends at the next timer, or at `limit` if that is sooner. */
  beginSlice(limit: number): void {
    const now = this.now;
    this.remaining = Math.max(0, Math.min(Math.ceil(limit) - now, this.nextDeadline - now, LONGEST_SLICE)) | 0;
    this.sliceEnd = now + this.remaining;
  }

  /** Makes the CPU return after the current instruction, so that it notices an interrupt or a request to stop. */
  endSlice(): void {
    this.sliceEnd -= this.remaining;
    this.remaining = 0;
  }

  endSliceBy(tick: number): void {
    const excess = this.sliceEnd - Math.max(tick, this.now);
    if (excess <= 0) return;
    this.sliceEnd -= excess;
    this.remaining = (this.remaining - excess) | 0;
  }

  /** Jumps to the end of the slice, as a halted CPU does. */
  idle(): void {
    if (this.remaining <= 0) return;
    this.idleTicks += this.remaining;
    this.remaining = 0;
  }

  fireDueTimers(): void {
    for (let timer = this.earliestTimer(); timer && timer.deadline <= this.now; timer = this.earliestTimer()) {
      timer.cancel();
      timer.fire();
    }
  }

  save(): SavedClock {
    const armed = this.timers.filter((timer) => timer.armed);
    const deadlines = Object.fromEntries(armed.map((timer) => [timer.name, timer.deadline]));
    return { now: this.now, idleTicks: this.idleTicks, deadlines };
  }

  restore(saved: SavedClock): void {
    this.sliceEnd = saved.now;
    this.remaining = 0;
    this.idleTicks = saved.idleTicks;
    for (const timer of this.timers) timer.deadline = saved.deadlines[timer.name] ?? Infinity;
  }

  private earliestTimer(): Timer | undefined {
    let earliest: Timer | undefined = this.timers[0];
    for (const timer of this.timers) if (timer.deadline < earliest.deadline) earliest = timer;
    return earliest;
  }
}
