import { SCREEN_HEIGHT, SCREEN_WIDTH } from "realmode/engines";
import { PALETTE_COLOURS } from "realmode/formats";
import { defineToolkit, type Session } from "realmode/host-calls";
import { palarray, Tugu, variables } from "./context.js";
import { drawingRoutines } from "./drawing.js";
import { fontRoutines } from "./fonts.js";
import { paletteRoutines } from "./palettes.js";
import { pictureRoutines } from "./pictures.js";
import { MAX_FRAMES, spriteRoutines, SpriteType } from "./sprites.js";

export const toolkit = defineToolkit({
  name: "tugu",
  title: "TUGU 1.0",
  unit: "Tugu",
  usesProgramHeap: true,
  about: `The Ultimate Graphics Unit, by Jason Rennie and Elliot Waingold: mode 13h for Turbo Pascal. Pixels count from 0,0,
and palette levels go to 63. An image is a word of width, a word of height and the pixels. Buffers, images and fonts come
from the program's heap. From TypeScript an image may also be a Uint8Array. There is a demo in \`examples/tugu\`.`,
  readings: [
    `Both corners of a rectangle are inside it, so \`GetImage\` needs (x2 - x1 + 1) × (y2 - y1 + 1) + 4 bytes, which is
    more than the manual's example allocates.`,
    "Everything is clipped to the screen. `color` starts as 15. `KillBuf` of the current buffer selects the screen.",
    "Where the manual's list and its entries differ, the entries hold: the rotations take a range, the fades a lag.",
    "A fade has 63 steps, each of one screen refresh and `lag` milliseconds.",
    `The PCX loaders read every depth, and reduce true colour to 256 colours. After a bad file the screen and the palette
    are as they were, \`PCXLoadImage\` gives nil, and the trace has the cause.`,
    "`PaletteMerge` keeps the 255 commonest colours and gives others the nearest. Pixels of colour 0 stay 0.",
    "Frames count from 0. A sprite keeps its own copy of each image, so the caller may reuse or free the original.",
    `The original font format is unpublished, so \`LoadFont\` reads [ours](../toolkit-formats.md#tugu-fonts) and gives nil
    for any other file. A nil font is the BIOS's 8 by 8 font. \`Textxy\` takes any string, not only a variable.`,
  ],
  constants: {
    SW: SCREEN_WIDTH,
    SH: SCREEN_HEIGHT,
    xmax: SCREEN_WIDTH - 1,
    ymax: SCREEN_HEIGHT - 1,
    NC: PALETTE_COLOURS,
    ColorMax: PALETTE_COLOURS - 1,
    MaxFrames: MAX_FRAMES,
  },
  types: { palarray, SpriteType },
  variables,
  routines: { ...drawingRoutines, ...paletteRoutines, ...pictureRoutines, ...spriteRoutines, ...fontRoutines },
  context: (session: Session<typeof variables>) => new Tugu(session),
});
