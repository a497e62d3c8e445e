import type { Clock } from "../bus/clock.js";

/** The guest may get this far ahead before the host sleeps. Fewer, longer sleeps cost less. */
const BUSY_LEAD_MS = 8;
const IDLE_LEAD_MS = 50;
/** Time lost beyond this, to a slow host or a pause, is not made up for. */
const MOST_LAG_MS = 200;
/** How far behind a guest may fall that has nothing to do until input wakes it. */
const DOZE_MS = 120;
const IDLE_SHARE = 0.98;

/** Keeps emulated time from running ahead of the host's, for a person's sake. Its `throttle` is for a `Runner`. */
export class Pacer {
  /** The host time at which the emulated clock read zero. */
  private origin = -Infinity;
  private lastSleep = { now: 0, idleTicks: 0 };
  private endSleep = (): void => {};

  /** A fixed `leadMs` makes the pace even, at the cost of more sleeps. */
  constructor(
    private readonly clock: Clock,
    private readonly leadMs?: number,
  ) {}

  readonly throttle = (dozing = false): Promise<void> | undefined => {
    const { now, idleTicks, seconds } = this.clock;
    const hostNow = performance.now();
    this.origin = Math.max(this.origin, hostNow - seconds * 1000 - (this.origin === -Infinity ? 0 : MOST_LAG_MS));
    const lead = this.origin + seconds * 1000 - hostNow;
    const idle = idleTicks - this.lastSleep.idleTicks > (now - this.lastSleep.now) * IDLE_SHARE;
    if (lead < (this.leadMs ?? (idle ? IDLE_LEAD_MS : BUSY_LEAD_MS))) return undefined;
    this.lastSleep = { now, idleTicks };
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, idle && dozing ? lead + DOZE_MS : lead);
      this.endSleep = () => resolve(clearTimeout(timer));
    });
  };

  /** Takes the place of `throttle` while the guest may run ahead, which it then need not pay back. */
  release(): undefined {
    this.origin = -Infinity;
    return undefined;
  }

  /** Ends the current sleep, so that the guest sees new input at once. */
  wake(): void {
    this.endSleep();
  }
}
