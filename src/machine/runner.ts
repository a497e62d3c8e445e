import { RealmodeError } from "../base/errors.js";
import type { Board } from "../services/board.js";

/** Conditions are tested at multiples of this emulated time, so that a wait ends at the same tick in every run. */
const SECONDS_PER_CHECK = 0.005;
/** How long the host's event loop is kept waiting. */
const LONGEST_TURN_MS = 15;
const LONG_SILENCE_MS = 500;

/** Asked between steps. The machine stands still until the promise, if any, settles. */
export type Brake = () => Promise<unknown> | undefined;

export class MachineClosed extends RealmodeError {}

interface Waiter {
  readonly condition: () => boolean;
  readonly deadline: number;
  resolve(met: boolean): void;
  reject(error: unknown): void;
}

/** Lets timers, I/O and every pending continuation run. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    // Browsers delay nested timeouts by 4 ms, but not messages.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** The one loop that runs a board. It runs while anyone waits, and any number may wait at once. */
export class Runner {
  /** How a front end keeps pace, and how a full pipe holds the guest back. */
  readonly brakes = new Set<Brake>();

  /** Turns what the board threw into the error that waits reject with. */
  explain = (error: unknown): Error => (error instanceof Error ? error : new Error(String(error)));

  private readonly waiters = new Set<Waiter>();
  private readonly ticksPerCheck: number;
  private looping = false;
  private failure: Error | undefined;

  constructor(private readonly board: Board) {
    this.ticksPerCheck = Math.max(1, board.clock.ticksIn(SECONDS_PER_CHECK));
  }

  /**
   * Runs until the condition holds (true) or the clock reaches the deadline (false). The condition is tested at once,
   * every few emulated milliseconds, and after each `board.stop()`. If it throws, the wait rejects.
   */
  runUntil(condition: () => boolean, deadline = Infinity): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      const waiter = { condition, deadline, resolve, reject };
      if (this.settle(waiter)) return;
      this.waiters.add(waiter);
      if (!this.looping) void this.loop();
    });
  }

  get waiterCount(): number {
    return this.waiters.size;
  }

  async runFor(seconds: number): Promise<void> {
    await this.runUntil(() => false, this.deadlineIn(seconds));
  }

  deadlineIn(seconds: number): number {
    return this.board.clock.now + this.board.clock.ticksIn(seconds);
  }

  /** Stops the machine for good: present and future waits reject. */
  fail(error: Error = new MachineClosed("the machine has been closed")): void {
    this.failure ??= error;
    this.board.stop();
    for (const waiter of this.waiters) waiter.reject(this.failure);
    this.waiters.clear();
  }

  private async loop(): Promise<void> {
    this.looping = true;
    try {
      // Waits that begin together, as in Promise.all, begin at the same tick.
      await undefined;
      await this.runWhileWaitedFor();
    } catch (error) {
      this.fail(this.explain(error));
    }
  }

  private async runWhileWaitedFor(): Promise<void> {
    let turnStart = Date.now();
    while (this.waiters.size > 0) {
      this.board.runUntil(this.nextStop());
      const work = this.board.takeHostWork();
      if (work) await this.standStillFor(work);
      const settled = !work && [...this.waiters].filter((waiter) => this.settle(waiter)).length > 0;
      if (settled || Date.now() - turnStart > LONGEST_TURN_MS) {
        await nextTurn();
        turnStart = Date.now();
      }
      if (work) continue;
      for (const brake of this.brakes) {
        const pause = this.waiters.size > 0 && brake();
        if (pause) await pause;
      }
    }
    this.looping = false;
  }

  /** Whether the host had to be asked must not decide when a wait ends, unless the host stays silent. */
  private async standStillFor(work: Promise<unknown>): Promise<void> {
    const timer = setTimeout(() => this.waiters.forEach((waiter) => this.settle(waiter)), LONG_SILENCE_MS);
    await work.finally(() => clearTimeout(timer));
  }

  private nextStop(): number {
    let stop = (Math.floor(this.board.clock.now / this.ticksPerCheck) + 1) * this.ticksPerCheck;
    for (const { deadline } of this.waiters) stop = Math.min(stop, deadline);
    return stop;
  }

  private settle(waiter: Waiter): boolean {
    try {
      const met = waiter.condition();
      if (!met && this.board.clock.now < waiter.deadline) return false;
      waiter.resolve(met);
    } catch (error) {
      waiter.reject(error);
    }
    this.waiters.delete(waiter);
    return true;
  }
}
