import { defineToolkit, type Session } from "../../declare.js";
import { BLINK, TEXT_COLOURS } from "../../engines/colours.js";
import { boxRoutines } from "./boxes.js";
import { consoleRoutines, CURSOR_STYLES } from "./console.js";
import { variables, VidMgr, vm_info } from "./context.js";
import { outputRoutines } from "./output.js";

const { MAGENTA, LIGHTMAGENTA, LIGHTGRAY, DARKGRAY } = TEXT_COLOURS;

export const toolkit = defineToolkit({
  name: "vidmgr",
  title: "VidMgr 1.3",
  about: "Andrew Clarke's screen, cursor and keyboard routines for C. Columns and rows count from 1, on page 0.",
  readings: [
    `As in the original, and against the manual: routines without an \`attr\` argument leave colours alone, apart from
    \`vm_clrscr\` and \`vm_clreol\`; the \`eol\` routines stop as far from the right edge as the cursor is from the left
    one; \`CURSORNORM\` is a fixed shape; \`vm_getscreensize\` gives the BIOS's page size, usually 4096; \`vm_filleol\`
    takes the character too.`,
    `Unlike the original: \`vm_getch\` reads the enhanced keyboard, so F11 and the other keys of the manual's table
    arrive; boxes are clipped at the screen's edge; a frame whose corners have crossed is not drawn; and the colour
    macros take any expression.`,
  ],
  constants: {
    ...TEXT_COLOURS,
    PURPLE: MAGENTA,
    LIGHTPURPLE: LIGHTMAGENTA,
    LIGHTGREY: LIGHTGRAY,
    DARKGREY: DARKGRAY,
    BLINK,
    ...CURSOR_STYLES,
  },
  types: { vm_info },
  variables,
  routines: { ...consoleRoutines, ...boxRoutines, ...outputRoutines },
  context: (session: Session<typeof variables>) => new VidMgr(session),
});
