// Where the main library of version 3.5 differs from that of version 4.
import { intersection, isEmpty } from "realmode/engines";
import { rotatedPalette } from "realmode/formats";
import { byte, declarations, int, nothing, nullable, text, variable, WAIT } from "realmode/host-calls";
import { readColors, writeColors } from "../wgt/colors.js";
import type { GlobalsOf, Wgt } from "../wgt/context.js";
import { showLevels } from "../wgt/graphics/palettes.js";
import { boxOf, CORNERS, POINT } from "../wgt/graphics/primitives.js";
import { LINE_ENTRY, lineEntry, printText } from "../wgt/graphics/text.js";
import { loadSprites, slotNumbers } from "../wgt/system/files.js";
import { block, blocks, colors, wgtfont } from "../wgt/types.js";

export const DIRECTIONS = { up: 0, down: 1, left: 2, right: 3 } as const;
/** Across and down, by direction. */
const STEPS = [
  [0, -1],
  [0, 1],
  [-1, 0],
  [1, 0],
];

/** Every array of sprites has this length. */
export const ARRAY_LENGTH = 1001;
const ALL_SLOTS = { start: 0, end: ARRAY_LENGTH - 1 };

export const graphicsVariables = { maxsprite: variable("The highest slot that `wloadsprites` last filled.", int) };

const { routine, procedure, calling, task, waiting } = declarations<Wgt<GlobalsOf<typeof graphicsVariables>>>();

export const graphicsRoutines = {
  wouttextxy: procedure(
    "Draws text. A null font is the ROM's, of 8 by 8.",
    [...POINT, text("string"), wgtfont("font")],
    (wgt, { x, y, string, font }) => printText(wgt, x, y, font, string),
  ),

  wstring: waiting(
    "Edits a line of at most `num` characters from `legal`, until Enter. Gives its length.",
    LINE_ENTRY,
    int,
    {
      ...lineEntry,
      *step(wgt, values, field) {
        return (yield* lineEntry.step(wgt, values, field)) === WAIT ? WAIT : values.instring.value.length;
      },
    },
  ),

  wresize: procedure(
    "Draws a block scaled to fill a box.",
    [...CORNERS, block("image")],
    (wgt, { image, ...corners }) => wgt.page.stretch(wgt.bitmap(image), boxOf(corners)),
  ),

  wmovescreen: procedure(
    "Moves what a box holds by `speed` pixels: `up`, `down`, `left` or `right`. The strip that it leaves is not cleared.",
    [...CORNERS, int("direction"), int("speed")],
    ({ page }, { direction, speed, ...corners }) => {
      const box = intersection(boxOf(corners), page.clip);
      const [across, down] = STEPS[direction] ?? [0, 0];
      if (!isEmpty(box))
        page.with({ clip: box }).put(page.capture(box), box.left + across * speed, box.top + down * speed);
    },
  ),

  wcolrotate: procedure(
    "Rotates a range of a palette and shows it: 0 moves each colour to the entry before it, 1 to the one after.",
    [byte("start"), byte("finish"), int("dir"), colors("palette")],
    (wgt, { start, finish, dir, palette }) => {
      const levels = rotatedPalette(readColors(wgt, palette, start, finish), dir !== 0);
      writeColors(wgt, palette, levels, start);
      showLevels(wgt, start, levels);
    },
  ),

  wloadsprites: task(
    "Loads a .SPR file into an array of 1,001 blocks, and shows its palette. Gives 0, or -1 on failure.",
    [colors("palette"), text("filename"), blocks("sprites")],
    int,
    function* (wgt, values) {
      if (!(yield* loadSprites(wgt, { ...values, ...ALL_SLOTS }, wgt.store.bind(wgt), wgt.free.bind(wgt)))) return -1;
      wgt.globals.maxsprite = slotNumbers(ALL_SLOTS).findLast((slot) => values.sprites[slot] !== 0) ?? 0;
      showLevels(wgt, 0, readColors(wgt, values.palette));
      return 0;
    },
  ),

  wfreesprites: calling(
    "Frees the blocks of an array of 1,001.",
    [blocks("sprites")],
    nothing,
    function* (wgt, { sprites }) {
      for (const slot of slotNumbers(ALL_SLOTS)) yield* wgt.free(sprites[slot]);
    },
  ),

  minit: routine("Resets the mouse, which `mread` then reads. Gives its buttons, or 0.", [], int, ({ pointer }) =>
    pointer.reset(),
  ),

  getlib: routine(
    "The name of the data library, or null.",
    [],
    nullable(text),
    ({ libraryName }) => libraryName || null,
  ),

  getpassword: routine("The password that `setpassword` gave.", [], text, ({ globals }) => globals.password),
};
