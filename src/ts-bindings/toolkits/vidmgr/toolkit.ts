import { BLINK, TEXT_COLOURS } from "realmode/engines";
import { defineToolkit, type Session } from "realmode/host-calls";
import { boxRoutines } from "./boxes.js";
import { consoleRoutines, CURSOR_STYLES } from "./console.js";
import { variables, VidMgr, vm_info } from "./context.js";
import { outputRoutines } from "./output.js";

const { MAGENTA, LIGHTMAGENTA, LIGHTGRAY, DARKGRAY } = TEXT_COLOURS;

/** Portable programs ask the original's header which system they are built for. */
const PLATFORM_MACRO = "#ifndef DOS\n#define DOS\n#endif";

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
    arrive. Positions are unsigned. Boxes and single cells are clipped at the screen's edge, where the original reaches
    into the next row; strings run on in both. The colour macros take any expression, and a blinking attribute in a
    signed \`char\`. \`vm_printfbetween\` places text of 128 characters or more like any other that does not fit.
    \`%e\` has two digits of exponent, where Microsoft C's library has three.`,
    `The original's \`vioimage.c\` and \`opsys.c\` are not in its manual, nor in our library. \`vioimage.c\` compiles
    against our header. Its QuickMenu program, built with Turbo C++ 1 and either header, showed the original library's screens.`,
  ],
  sdk: { cPrologue: { "vidmgr.h": PLATFORM_MACRO } },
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
