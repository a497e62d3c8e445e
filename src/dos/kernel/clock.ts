import { Bda, TIMER_TICKS_PER_DAY } from "../../bios/data-area.js";
import type { Memory } from "../../bus/memory.js";
import type { DosTimestamp } from "../../drives/drive.js";
import { packTimestamp } from "../../drives/timestamp.js";

export const DAY_MS = 86_400_000;
/** How far the timer's time of day and the real-time clock may differ about midnight. */
const SKEW_MS = 60_000;

/** The date of the real-time clock, with the time of day that the BIOS counts. Times are as `Date.UTC` gives them. */
export class DosClock {
  constructor(
    private readonly memory: Memory,
    private readonly rtc: { time: number },
  ) {}

  get now(): Date {
    const ticks = this.memory.read32(Bda.TimerTicks) % TIMER_TICKS_PER_DAY;
    const timeOfDay = Math.floor((ticks * DAY_MS) / TIMER_TICKS_PER_DAY);
    // The two clocks pass midnight at slightly different moments.
    const nudge = timeOfDay < SKEW_MS ? SKEW_MS : timeOfDay > DAY_MS - SKEW_MS ? -SKEW_MS : 0;
    return new Date(startOfDay(this.rtc.time + nudge) + timeOfDay);
  }

  get timestamp(): DosTimestamp {
    const { now } = this;
    const date = { year: now.getUTCFullYear(), month: now.getUTCMonth() + 1, day: now.getUTCDate() };
    return packTimestamp({
      ...date,
      hour: now.getUTCHours(),
      minute: now.getUTCMinutes(),
      second: now.getUTCSeconds(),
    });
  }

  setDate(midnight: number): void {
    this.rtc.time += midnight - startOfDay(this.rtc.time);
  }

  setTimeOfDay(milliseconds: number): void {
    this.rtc.time = startOfDay(this.now.getTime()) + milliseconds;
    const ticks = Math.ceil((milliseconds * TIMER_TICKS_PER_DAY) / DAY_MS);
    this.memory.write32(Bda.TimerTicks, Math.min(ticks, TIMER_TICKS_PER_DAY - 1));
    this.memory.write8(Bda.MidnightPassed, 0);
  }
}

function startOfDay(time: number): number {
  return Math.floor(time / DAY_MS) * DAY_MS;
}
