import { RealmodeError } from "../base/errors.js";
import type { Board } from "../services/board.js";

/** Conditions are tested at multiples of this emulated time, so that a wait ends at the same tick in every run. */
const SECONDS_PER_CHECK = 0.005;
/** How long the host's event loop is kept waiting. */
const LONGEST_TURN_MS = 15;
/** A step between two tests is broken up after this long, as when a guest calls a dear service in a loop. */
const LONGEST_STEP_MS = 200;

/** Asked between steps. The machine stands still until the promise, if any, settles. */
export type Throttle = () => Promise<unknown> | undefined;

/** Carries out a turn, which is a stretch in which the event loop stands still, and may break it off by throwing. */
export type Watchdog = <Result>(turn: () => Result) => Result;

export class MachineClosed extends RealmodeError {}

interface Waiter {
  readonly condition: () => boolean;
  readonly deadline: number;
  resolve(met: boolean): void;
  reject(error: unknown): void;
}

/** Lets timers, I/O and every pending continuation run. */
export function nextTurn(): Promise<void> {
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
  readonly throttles = new Set<Throttle>();
  /** How a front end breaks off a turn that overruns. */
  readonly watchdogs = new Set<Watchdog>();

  /** The file that the machine came from, if any. It may be to blame for what the board throws. */
  restoredFrom: string | undefined;

  private readonly waiters = new Set<Waiter>();
  private readonly ticksPerCheck: number;
  private looping = false;
  private turnStart = 0;
  /** Where the step was to end that host work has broken into. */
  private unfinishedStop = Infinity;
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

  /** Ends the waits that are fulfilled or overdue, and tells whether there were any. */
  testWaits(): boolean {
    return [...this.waiters].filter((waiter) => this.settle(waiter)).length > 0;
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

  private explain(error: unknown): Error {
    if (error instanceof RealmodeError) return error;
    if (this.restoredFrom === undefined) return error instanceof Error ? error : new Error(String(error));
    const cause = `the machine from ${this.restoredFrom} failed (${String(error)})`;
    return new RealmodeError(`${cause}; unless the file was altered, please report it`, { cause: error });
  }

  private async runWhileWaitedFor(): Promise<void> {
    this.turnStart = Date.now();
    while (this.waiters.size > 0) await this.runWatchedTurn([...this.watchdogs]);
    this.looping = false;
  }

  private runWatchedTurn([watchdog, ...others]: readonly Watchdog[]): Promise<unknown> | undefined {
    return watchdog ? watchdog(() => this.runWatchedTurn(others)) : this.runTurn();
  }

  /** Runs until the host has something to do, and gives a promise of that. */
  private runTurn(): Promise<unknown> | undefined {
    let pause: Promise<unknown> | undefined;
    while (!pause && this.waiters.size > 0) {
      const stop = this.nextStop();
      const arrived = this.board.runUntil(stop, LONGEST_STEP_MS);
      const work = this.board.takeHostWork();
      this.unfinishedStop = work ? stop : Infinity;
      // Whether the host had to be asked must not decide when a wait ends.
      if (work) return work.then(() => (this.turnIsOver ? this.endTurn() : undefined));
      // The host's speed chose this tick, so no wait may end at it.
      if (!arrived) return this.endTurn();
      const settled = this.testWaits();
      pause = settled || this.turnIsOver ? this.endTurn().then(() => this.throttle()) : this.throttle();
    }
    return pause;
  }

  private get turnIsOver(): boolean {
    return Date.now() - this.turnStart > LONGEST_TURN_MS;
  }

  private async endTurn(): Promise<void> {
    await nextTurn();
    this.turnStart = Date.now();
  }

  private throttle(): Promise<unknown> | undefined {
    const pauses = [...this.throttles].flatMap((throttle) => (this.waiters.size > 0 && throttle()) || []);
    return pauses.length > 0 ? Promise.all(pauses) : undefined;
  }

  private nextStop(): number {
    let stop = (Math.floor(this.board.clock.now / this.ticksPerCheck) + 1) * this.ticksPerCheck;
    for (const { deadline } of this.waiters) stop = Math.min(stop, deadline);
    // A service that passed its step's end before it had to wait is let finish first.
    return Math.max(Math.min(stop, this.unfinishedStop), this.board.clock.now + 1);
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
