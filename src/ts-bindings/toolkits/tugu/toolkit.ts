import { SCREEN_HEIGHT, SCREEN_WIDTH } from "realmode/engines";
import { PALETTE_COLOURS } from "realmode/formats";
import { defineToolkit } from "realmode/host-calls";
import { palarray, stateShape, Tugu, variables, type TuguSession } from "./context.js";
import { drawingRoutines } from "./drawing.js";
import { fontRoutines } from "./fonts.js";
import { heapWatchRoutines, heapWatchText } from "./heap-watch.js";
import { paletteRoutines } from "./palettes.js";
import { pictureRoutines } from "./pictures.js";
import { MAX_FRAMES, spriteRoutines, SpriteType } from "./sprites.js";

export const toolkit = defineToolkit({
  name: "tugu",
  title: "TUGU 1.0",
  unit: "Tugu",
  usesProgramHeap: true,
  about: `The Ultimate Graphics Unit, by Jason Rennie and Elliot Waingold, gives Turbo Pascal programs mode 13h.

\`\`\`pascal
uses Crt, Tugu;
begin
  VGAMode;
  color := 14;
  Circle(160, 100, 50);
  repeat until KeyPressed;
  SetMode(3)
end.
\`\`\`

Pixels count from 0,0, and the levels of a palette go from 0 to 63. An image is a word of width, a word of height and
then the pixels. Buffers, images and fonts come from the program's own heap. From TypeScript, an image may also be a
Uint8Array. There is a longer program in \`examples/tugu\`.`,
  readings: [
    "No copy of the original unit was found, so everything here follows its manual.",
    `Both corners of a rectangle are inside it. The manual's example for \`GetImage\` reserves only
    (x2 - x1) × (y2 - y1) + 4 bytes, which is too few for that. So in Pascal, \`GetImage\` takes the last row and column
    only if the block came from \`GetMem\` with room for them. To learn the sizes of blocks, the unit has a \`GetMem\` and
    a \`FreeMem\` that call those of \`System\`. From C, assembly and TypeScript it always takes both corners.`,
    `All drawing is clipped to the screen. The variable \`color\` starts as 15. Calling \`KillBuf\` on the current buffer
    makes the screen current.`,
    `The manual's opening list and its entries differ, and we follow the entries: the rotations take a range of colours,
    and the fades take a lag.`,
    "A fade has 63 steps, each of which lasts for one screen refresh and `lag` milliseconds.",
    `The PCX loaders read files of every depth, and reduce true colour to 256 colours. After a bad file the screen and
    the palette are as they were, \`PCXLoadImage\` gives nil, and the trace names the cause.`,
    `\`PaletteMerge\` keeps the 255 commonest colours, and changes every other to the nearest of those. Pixels of colour 0
    stay 0.`,
    "Frames count from 0. A sprite keeps its own copy of each image, so the caller may reuse or free the original.",
    `Neither a description nor a file of the original font format was found. \`LoadFont\` reads
    [a format of ours](../toolkit-formats.md#tugu-fonts), and gives nil for any other file. A nil font is the BIOS's font
    of 8 by 8. \`Textxy\` takes any string, and not only a variable.`,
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
  routines: {
    ...drawingRoutines,
    ...paletteRoutines,
    ...pictureRoutines,
    ...spriteRoutines,
    ...fontRoutines,
    ...heapWatchRoutines,
  },
  sdk: heapWatchText,
  state: () => ({ heapWatched: false }),
  stored: { state: stateShape, migrations: [{}] },
  context: (session: TuguSession) => new Tugu(session),
});
