import { fadePalette } from "realmode/engines";
import { FULL_LEVEL, paletteSteppedTowards, rotatedPalette } from "realmode/formats";
import { byte, int, nothing, type GuestTask } from "realmode/host-calls";
import { readColors, writeColors, type Colors } from "../colors.js";
import { procedure, task, type Wgt } from "../context.js";
import { colors } from "../types.js";

const RANGE = [byte("start"), byte("finish")] as const;
const TIMED_RANGE = [...RANGE, int("speed")] as const;
const FADE_STEPS = 64;
const TICKS_PER_LEVEL = 8;

interface Range {
  readonly start: number;
  readonly finish: number;
}

/** Null stands for black. */
function levelsOf(wgt: Wgt, { start, finish }: Range, palette: Colors | null): Uint8Array {
  return palette ? readColors(wgt, palette, start, finish) : new Uint8Array(3 * Math.max(0, finish - start + 1));
}

export function showLevels({ session }: Wgt, start: number, levels: Uint8Array): void {
  session.video.palette.writeDacBlock(start, levels);
  session.charge(levels.length * TICKS_PER_LEVEL);
}

function fadeBetween(wgt: Wgt, range: Range & { speed: number }, from: Colors | null, to: Colors | null): GuestTask {
  const { session } = wgt;
  const ends = [levelsOf(wgt, range, from), levelsOf(wgt, range, to)] as const;
  return fadePalette(session, range.start, ends, FADE_STEPS, () => {
    session.charge(ends[0].length * TICKS_PER_LEVEL);
    return session.sleep(range.speed / 1000);
  });
}

function stepOnce(wgt: Wgt, range: Range, palette: Colors, goal: Colors | null): Uint8Array {
  const levels = paletteSteppedTowards(levelsOf(wgt, range, palette), levelsOf(wgt, range, goal));
  writeColors(wgt, palette, levels, range.start);
  return levels;
}

export const paletteRoutines = {
  wsetrgb: procedure(
    "Sets an entry of a palette variable, with levels of at most 63.",
    [byte("color"), byte("red"), byte("green"), byte("blue"), colors("palette")],
    (wgt, { color, red, green, blue, palette }) => {
      const levels = Uint8Array.from([red, green, blue], (level) => Math.min(level, FULL_LEVEL));
      writeColors(wgt, palette, levels, color);
    },
  ),

  wsetpalette: procedure("Shows a range of a palette.", [...RANGE, colors("palette")], (wgt, values) => {
    showLevels(wgt, values.start, levelsOf(wgt, values, values.palette));
  }),

  wreadpalette: procedure(
    "Reads a range of the colours on show.",
    [...RANGE, colors("palette")],
    (wgt, { start, finish, palette }) => {
      const levels = wgt.session.video.palette.readDacBlock(start, Math.max(0, finish - start + 1));
      writeColors(wgt, palette, levels, start);
    },
  ),

  wcolrotate: procedure(
    "Rotates a range of a palette variable: 0 moves each colour to the entry before it, 1 to the one after.",
    [...RANGE, int("dir"), colors("palette")],
    (wgt, { dir, palette, ...range }) => {
      writeColors(wgt, palette, rotatedPalette(levelsOf(wgt, range, palette), dir !== 0), range.start);
    },
  ),

  wfade_in: task(
    "Fades from black to a palette, in 64 steps of `speed` milliseconds.",
    [...TIMED_RANGE, colors("mypalette")],
    nothing,
    (wgt, values) => fadeBetween(wgt, values, null, values.mypalette),
  ),

  wfade_out: task("Fades from a palette to black.", [...TIMED_RANGE, colors("palette")], nothing, (wgt, values) =>
    fadeBetween(wgt, values, values.palette, null),
  ),

  wfade_between: task(
    "Fades from one palette to another, and changes neither.",
    [...TIMED_RANGE, colors("pal1"), colors("pal2")],
    nothing,
    (wgt, values) => fadeBetween(wgt, values, values.pal1, values.pal2),
  ),

  wfade_in_once: procedure(
    "Moves `temppal` one level towards `mypalette`, and shows it.",
    [...RANGE, colors("mypalette"), colors("temppal")],
    (wgt, values) => showLevels(wgt, values.start, stepOnce(wgt, values, values.temppal, values.mypalette)),
  ),

  wfade_out_once: procedure(
    "Moves a palette one level towards black, and shows it.",
    [...RANGE, colors("mypalette")],
    (wgt, values) => showLevels(wgt, values.start, stepOnce(wgt, values, values.mypalette, null)),
  ),

  wfade_between_once: procedure(
    "Moves `pal1` one level towards `pal2`, without showing it.",
    [...RANGE, colors("pal1"), colors("pal2")],
    (wgt, values) => stepOnce(wgt, values, values.pal1, values.pal2),
  ),
};
