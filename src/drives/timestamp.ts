import type { DosTimestamp } from "./drive.js";

/** A local time. Months and days count from 1. */
export interface CalendarTime {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

const FIRST_YEAR = 1980;
const LAST_YEAR = 2107;
/** Midnight on 1 January 1980. */
export const EARLIEST_TIMESTAMP: DosTimestamp = 0x0021_0000;
const LATEST_TIMESTAMP: DosTimestamp = 0xff9f_bf7d;

/** Odd seconds round down, and a time that FAT cannot hold becomes the nearest that it can. */
export function packTimestamp({ year, month, day, hour, minute, second }: CalendarTime): DosTimestamp {
  if (!(year >= FIRST_YEAR)) return EARLIEST_TIMESTAMP;
  if (year > LAST_YEAR) return LATEST_TIMESTAMP;
  return (
    (((year - FIRST_YEAR) << 25) | (month << 21) | (day << 16) | (hour << 11) | (minute << 5) | (second >> 1)) >>> 0
  );
}

export function unpackTimestamp(timestamp: DosTimestamp): CalendarTime {
  return {
    year: FIRST_YEAR + (timestamp >>> 25),
    month: (timestamp >>> 21) & 0x0f,
    day: (timestamp >>> 16) & 0x1f,
    hour: (timestamp >>> 11) & 0x1f,
    minute: (timestamp >>> 5) & 0x3f,
    second: (timestamp & 0x1f) * 2,
  };
}

/** In the host's time zone. */
export function timestampFromDate(date: Date): DosTimestamp {
  return packTimestamp({
    year: date.getFullYear(),
    month: date.getMonth() + 1,
    day: date.getDate(),
    hour: date.getHours(),
    minute: date.getMinutes(),
    second: date.getSeconds(),
  });
}

/** In the host's time zone. */
export function dateFromTimestamp(timestamp: DosTimestamp): Date {
  const { year, month, day, hour, minute, second } = unpackTimestamp(timestamp);
  return new Date(year, month - 1, day, hour, minute, second);
}
