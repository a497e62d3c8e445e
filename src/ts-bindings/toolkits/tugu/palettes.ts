import { fadePalette, waitForRetrace } from "realmode/engines";
import {
  BLOCK_HEADER_SIZE,
  FULL_LEVEL,
  mixedPalette,
  PALETTE_COLOURS,
  PALETTE_SIZE,
  paletteEntries,
  rotatedPalette,
} from "realmode/formats";
import { addressOf, byte, int, linearOf, nothing, pointer, ref, type GuestTask } from "realmode/host-calls";
import { palarray, procedure, task, type Tugu } from "./context.js";
import { image, readImage } from "./image.js";
import { mergePalettes } from "./merge.js";

export type PalArray = number[][];

const STATUS_PORT = 0x3da;
const IN_RETRACE = 0x08;
const SECONDS_PER_LINE = 32e-6;
/** Without a VGA the status port never changes. */
const LONGEST_RETRACE_LINES = 64;
const TICKS_PER_DAC_ENTRY = 4;

/** Each entry with its red, green and blue, on or off. */
const RAINBOW = [
  [1, 1, 0, 0],
  [43, 1, 1, 0],
  [86, 0, 1, 0],
  [128, 0, 1, 1],
  [171, 0, 0, 1],
  [213, 1, 0, 1],
  [255, 1, 0, 0],
];

export function levelsOf({ session }: Tugu, palette: PalArray): Uint8Array {
  const at = addressOf(palette);
  return at === undefined ? Uint8Array.from(palette.flat()) : session.memory.readBytes(linearOf(at), PALETTE_SIZE);
}

export function setLevels({ session }: Tugu, palette: PalArray, levels: Uint8Array): void {
  const at = addressOf(palette);
  if (at !== undefined) session.memory.writeBytes(linearOf(at), levels);
  else palette.forEach((_, entry) => (palette[entry] = [...paletteEntries(levels, entry, entry)]));
}

/** Changes a range of entries, whose ends may come in either order. */
function changeRange(
  tugu: Tugu,
  { palette, start, finish }: { palette: PalArray; start: number; finish: number },
  change: (entries: Uint8Array) => Uint8Array,
): void {
  const [first, last] = [Math.min(start, finish), Math.max(start, finish)];
  if (first < 0 || last >= PALETTE_COLOURS) return tugu.session.fail("the colours are not from 0 to 255", undefined);
  const levels = levelsOf(tugu, palette);
  const entries = paletteEntries(levels, first, last);
  entries.set(change(entries));
  setLevels(tugu, palette, levels);
}

function blend(entries: Uint8Array): Uint8Array {
  const last = entries.length / 3 - 1;
  const [from, to] = [paletteEntries(entries, 0, 0), paletteEntries(entries, last, last)];
  for (let entry = 1; entry < last; entry++) entries.set(mixedPalette(from, to, entry / last), 3 * entry);
  return entries;
}

function rainbow(): Uint8Array {
  const levels = new Uint8Array(PALETTE_SIZE);
  RAINBOW.forEach(([entry, ...lit], index) => {
    levels.set(
      lit.map((on) => on * FULL_LEVEL),
      3 * entry,
    );
    if (index > 0) blend(paletteEntries(levels, RAINBOW[index - 1][0], entry));
  });
  return levels;
}

function inRetrace({ session }: Tugu): boolean {
  return (session.ports.read8(STATUS_PORT) & IN_RETRACE) !== 0;
}

function* finishRetrace(tugu: Tugu, whole: boolean): GuestTask {
  if (whole || !inRetrace(tugu)) yield* waitForRetrace(tugu.session);
  for (let line = 0; line < LONGEST_RETRACE_LINES && inRetrace(tugu); line++) {
    yield* tugu.session.sleep(SECONDS_PER_LINE);
  }
}

function* fadeScreen(tugu: Tugu, { palette, lag }: { palette: PalArray; lag: number }, rising: boolean): GuestTask {
  const { session } = tugu;
  const [bright, black] = [levelsOf(tugu, palette), new Uint8Array(PALETTE_SIZE)];
  const ends = rising ? ([black, bright] as const) : ([bright, black] as const);
  session.video.palette.writeDacBlock(0, ends[0]);
  yield* fadePalette(session, 0, ends, FULL_LEVEL, function* () {
    yield* waitForRetrace(session);
    yield* session.sleep(lag / 1000);
  });
  setLevels(tugu, session.globals.pal, ends[1]);
}

const palette = pointer(palarray)("palette");
const RANGE = [palette, byte("start"), byte("finish")] as const;
const FADE = [palarray("palette"), int("lag")] as const;

export const paletteRoutines = {
  SetRGBPal: procedure("Sets all colours of the DAC.", [palette], (tugu, { palette }) => {
    tugu.session.video.palette.writeDacBlock(0, levelsOf(tugu, palette));
    tugu.session.charge(TICKS_PER_DAC_ENTRY * PALETTE_COLOURS);
  }),
  GetRGBPal: procedure("Reads all colours of the DAC.", [palette], (tugu, { palette }) =>
    setLevels(tugu, palette, tugu.session.video.palette.readDacBlock(0, PALETTE_COLOURS)),
  ),
  SetRGBPalette: procedure(
    "Sets one colour of the DAC.",
    [byte("r"), byte("g"), byte("b"), byte("color")],
    ({ session }, { r, g, b, color }) => session.video.palette.setDac(color, [r, g, b]),
  ),
  GetRGBPalette: procedure(
    "Reads one colour of the DAC.",
    [ref(byte)("r"), ref(byte)("g"), ref(byte)("b"), byte("color")],
    ({ session }, { r, g, b, color }) => {
      [r.value, g.value, b.value] = session.video.palette.getDac(color);
    },
  ),
  ClrPal: procedure("Makes a palette black.", [palette], (tugu, { palette }) =>
    setLevels(tugu, palette, new Uint8Array(PALETTE_SIZE)),
  ),
  SmoothBlend: procedure(
    "Fills the entries between two with even steps.",
    [palette, int("start"), int("finish")],
    (tugu, range) => changeRange(tugu, range, blend),
  ),
  RainbowPal: procedure("Makes a palette of black and all hues.", [palette], (tugu, { palette }) =>
    setLevels(tugu, palette, rainbow()),
  ),
  RotateForward: procedure("Moves a range of entries up by one.", RANGE, (tugu, range) =>
    changeRange(tugu, range, (entries) => rotatedPalette(entries, true)),
  ),
  RotateBackward: procedure("Moves a range of entries down by one.", RANGE, (tugu, range) =>
    changeRange(tugu, range, (entries) => rotatedPalette(entries, false)),
  ),
  FadeIn: task("Fades from black to a palette.", FADE, nothing, (tugu, values) => fadeScreen(tugu, values, true)),
  FadeOut: task("Fades from a palette to black.", FADE, nothing, (tugu, values) => fadeScreen(tugu, values, false)),
  PaletteMerge: procedure(
    "Makes one palette for two images, and recolours both for it.",
    [image("pic1"), pointer(palarray)("pal1"), image("pic2"), pointer(palarray)("pal2"), pointer(palarray)("newpal")],
    (tugu, { pic1, pal1, pic2, pal2, newpal }) => {
      const merged = mergePalettes([
        { pixels: readImage(pic1).pixels, palette: levelsOf(tugu, pal1) },
        { pixels: readImage(pic2).pixels, palette: levelsOf(tugu, pal2) },
      ]);
      [pic1, pic2].forEach((picture, index) => picture.write(BLOCK_HEADER_SIZE, merged.pixels[index]));
      setLevels(tugu, newpal, merged.palette);
    },
  ),
  WaitRetrace: task("Waits for the end of a vertical retrace.", [], nothing, (tugu) => finishRetrace(tugu, false)),
  WaitRefresh: task("Waits through a whole vertical retrace.", [], nothing, (tugu) => finishRetrace(tugu, true)),
};
