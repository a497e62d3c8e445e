import { signed8 } from "realmode/host-calls";

/** Years from 1980 as a signed byte, month and day. Month 0 is no date. */
export type PackedDate = readonly [year: number, month: number, day: number];

/** How the program wants dates and numbers written. */
export interface Conventions {
  readonly order: string;
  readonly separator: string;
  /** Two-digit years below this are from 2000 on. */
  readonly century: number;
  readonly period: string;
  readonly comma: string;
}

export const PACKED_SIZE = 3;
export const DATE_WIDTH = 8;
export const LONG_MAX = 0x7fffffff;
const EPOCH_YEAR = 1980;
const EPOCH = Date.UTC(EPOCH_YEAR, 0, 1);
const DAY_MS = 86_400_000;
const MONTHS = 12;
const LONGEST_MONTH = 31;

export function packDate(year: number, month: number, day: number): PackedDate {
  return [(year - EPOCH_YEAR) & 0xff, month & 0xff, day & 0xff];
}

export function yearOf([year]: PackedDate): number {
  return EPOCH_YEAR + signed8(year);
}

/** Days since 1 January 1980. No date comes before all others, and an impossible one after them. */
export function dayNumber(date: PackedDate): number {
  const [, month, day] = date;
  if (month === 0 || day === 0) return -LONG_MAX;
  if (month > MONTHS || day > LONGEST_MONTH) return LONG_MAX;
  return (Date.UTC(yearOf(date), month - 1, day) - EPOCH) / DAY_MS;
}

export function addDays(date: PackedDate, days: number): PackedDate {
  if (Math.abs(dayNumber(date)) === LONG_MAX) return date;
  const sum = new Date(EPOCH + (dayNumber(date) + days) * DAY_MS);
  return packDate(sum.getUTCFullYear(), sum.getUTCMonth() + 1, sum.getUTCDate());
}

/** No date at all is valid too. */
export function isValidDate(date: PackedDate): boolean {
  const [, month, day] = date;
  if (month === 0 && day === 0) return yearOf(date) % 100 === 0;
  return Math.abs(dayNumber(date)) !== LONG_MAX && addDays(date, 0)[2] === day;
}

function numberAt(text: string, start: number, length: number): number {
  return parseInt(text.slice(start, start + length), 10) || 0;
}

/** Reads the three pairs of digits at their fixed places. */
export function parseDate(text: string, { order, century }: Conventions): PackedDate {
  const [first, second, third] = [0, 3, 6].map((start) => numberAt(text, start, 2));
  const [year, month, day] =
    order === "I" ? [first, second, third] : order === "E" ? [third, second, first] : [third, first, second];
  return packDate(year + (year < century ? 2000 : 1900), month, day);
}

export function formatDate(date: PackedDate, { order, separator }: Conventions): string {
  const year = String(date[1] === 0 ? 0 : yearOf(date) % 100).padStart(2, "0");
  const [month, day] = [date[1], date[2]].map((part) => String(part % 100).padStart(2));
  return (order === "I" ? [year, month, day] : order === "E" ? [day, month, year] : [month, day, year]).join(separator);
}

/** From YYYYMMDD. */
export function parseDbaseDate(text: string): PackedDate {
  return packDate(numberAt(text, 0, 4) || 1900, numberAt(text, 4, 2), numberAt(text, 6, 2));
}

export function formatDbaseDate(date: PackedDate): string {
  const [, month, day] = date;
  return month === 0 ? " ".repeat(DATE_WIDTH) : String(yearOf(date) * 10_000 + (month % 100) * 100 + (day % 100));
}
