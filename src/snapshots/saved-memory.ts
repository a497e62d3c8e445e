import * as shape from "../base/stored/shape.js";
import { Guard, Layout, VideoWindow, type Memory } from "../bus/memory.js";
import { usedRuns, type Run } from "./runs.js";

const ROM_END = 0x10_0000;

const run = shape.where(
  shape.record({ start: shape.count, bytes: shape.bytes() }),
  "it lies in memory",
  ({ start, bytes }) => start + bytes.length <= Layout.GuardStart,
);
const romRange = shape.where(
  shape.record({ start: shape.integer(VideoWindow.End), length: shape.count }),
  "it lies below 1 MB",
  ({ start, length }) => start + length <= ROM_END,
);

/** RAM and ROM. Video memory belongs to the card's state, and the other guards follow from the parts that set them. */
export const savedMemory = shape.record({ runs: shape.list(run), rom: shape.list(romRange) });
type SavedMemory = shape.Stored<typeof savedMemory>;

function romRanges({ guards }: Memory): SavedMemory["rom"] {
  const ranges = [];
  for (let at = VideoWindow.End; at < ROM_END; at++) {
    const start = at;
    while (at < ROM_END && guards[at] & Guard.Rom) at++;
    if (at > start) ranges.push({ start, length: at - start });
  }
  return ranges;
}

export function saveMemory(memory: Memory): SavedMemory {
  const runsIn = (first: number, end: number): Run[] =>
    usedRuns(memory.ram.subarray(first, end)).map(({ start, bytes }) => ({ start: first + start, bytes }));
  const runs = [...runsIn(0, VideoWindow.Start), ...runsIn(VideoWindow.End, Layout.GuardStart)];
  return { runs, rom: romRanges(memory) };
}

/** For a machine that has not run, and so holds nothing but today's firmware. */
export function restoreMemory(memory: Memory, { runs, rom }: SavedMemory): void {
  memory.ram.fill(0, VideoWindow.End, ROM_END);
  memory.removeGuard(Guard.Rom, VideoWindow.End, ROM_END - VideoWindow.End);
  for (const { start, bytes } of runs) memory.ram.set(bytes, start);
  for (const { start, length } of rom) memory.addGuard(Guard.Rom, start, length);
}
