// What may differ between two screens that match: clocks and machine figures, and nothing else.
import type { Mask } from "../differential/pictures.js";

const CLOCK = /\b\d?\d ?: ?\d?\d( ?: ?\d?\d([.:]\d\d)?)?/g;
const NUMBER = /\d[\d,.]*/g;
/** A row that speaks of free space, memory or the version of DOS. */
const ABOUT_THE_MACHINE =
  /\b(free|avail\w*|remaining|memory|mem|ram|disk space|bytes left|dos +(version|ver|v)?[ .:=]*\d)/i;
/** A count of bytes beside its label, in a table whose heading names the memory or disk. */
const TOTAL = /(?<=\b(total|used)[ :=]+)(\d{5,}|\d+(,\d{3})+)\b/gi;

function spansOf(row: string, pattern: RegExp): ReturnType<Mask> {
  return [...row.matchAll(pattern)].map(({ index, 0: text }) => ({ start: index, end: index + text.length }));
}

export const clocks: Mask = (row) => spansOf(row, CLOCK);

export const clocksAndMachineFigures: Mask = (row) => [
  ...clocks(row),
  ...spansOf(row, TOTAL),
  ...(ABOUT_THE_MACHINE.test(row) ? spansOf(row, NUMBER) : []),
];
