import { defineToolkit, type Session } from "realmode/host-calls";
import {
  ADAPTERS,
  AREAS,
  COLOURS,
  DIRECTIONS,
  ERRORS,
  FLAGS,
  KEYBOARD_SERVICES,
  MODES,
  MONITORS,
} from "./constants.js";
import { newState, stateShape, Visions, type VisionsState } from "./context.js";
import { inputRoutines } from "./input.js";
import { modeRoutines, noteFirstScreen } from "./modes.js";
import { systemRoutines } from "./system.js";
import { textRoutines } from "./text.js";

const PREFIX = "Comp_";

const routines = { ...modeRoutines, ...textRoutines, ...inputRoutines, ...systemRoutines };

/** Only C gets these names: Pascal has other uses for `Word` and `Text`. */
const C_TYPES = `#ifndef VOID
#define VOID void
#endif
#ifndef NULL
#include <stddef.h>
#endif
typedef char TEXT;
typedef char BYTE;
typedef unsigned char UBYTE;
typedef int WORD;
typedef unsigned UWORD;
typedef long DWORD;
typedef unsigned long UDWORD;
typedef int FLAG;`;

const OLD_NAMES = Object.keys(routines)
  .filter((name) => name.startsWith(PREFIX))
  .map((name) => `#define ${name.slice(PREFIX.length)} ${name}`)
  .join("\n");

export const toolkit = defineToolkit({
  name: "visions",
  title: "VISIONS compiler-specific library",
  about: `The lowest layer of Dan Vogel and David Bernazzani's VISIONS for C: text in a window, video modes, keys and interrupts.
Rows come before columns, and both count from 1. We have no manual of the window, menu and form libraries above it.`,
  readings: [
    `In C, \`WORD\` and \`FLAG\` are \`int\`, \`UWORD\` is \`unsigned\`, \`DWORD\` is \`long\`, \`UBYTE\` is \`unsigned char\` and
    \`TEXT\` is \`char\`. The values of \`KEYB_\`, \`CLEAR_\`, \`UP\`, \`DOWN\` and \`DEFAULTMODE\` are ours. \`compconv.h\` gives
    each routine its name without \`Comp_\`.`,
    `Where the manual is silent, text behaves as in the graphics library of Microsoft C 5.1, whose routines these
    resemble. Its position is apart from that of \`printf\`, and stays in the window. Line feed and carriage return are the only
    control codes. A window scrolls when text leaves its last row. Text backgrounds 8 to 15 show as 0 to 7. A text colour that the mode lacks
    becomes the brightest. A mode set resets window and colours.`,
    `Long lines are clipped until \`Comp_WrapOn(ON)\`. A window is cut to the screen. \`CLEAR_VIEWPORT\` clears the
    screen, since nothing sets a viewport.`,
    `\`Comp_SetBkColor\` takes a long, so that the manual's graphics colours fit; in graphics, 0 to 15 are read as
    colour numbers. \`Comp_ModifyColors\` gives \`COMP_ERR_BAD_MODE\` in graphics.`,
    `A change of \`Comp_SetScreenRows\` clears the screen and resets the window. \`DEFAULTMODE\` brings back the mode
    and the rows of the program's first call. \`HERCMONO\` needs \`--video hercules\`, and no driver.`,
    `The five keys with scan codes from 128 give 256 to 260. \`Comp_GetAnyKey\` is signed, so that -1 is -1 in every language. The background procedure runs
    every few milliseconds during a wait for a key.`,
    `\`Comp_Interrupt86\` passes all six registers. A register or result whose pointer is null is left out.
    \`Comp_Delay\` is always exact; -1 takes three seconds, as a calibration would.`,
    "The manual only names the two `Mouse_` routines, so their forms are ours.",
  ],
  headers: ["usercomp.h", "compconv.h"],
  sdk: { cPrologue: { "usercomp.h": C_TYPES }, cEpilogue: { "compconv.h": OLD_NAMES } },
  constants: {
    ...FLAGS,
    ...ERRORS,
    ...MODES,
    ...ADAPTERS,
    ...MONITORS,
    ...AREAS,
    ...KEYBOARD_SERVICES,
    ...DIRECTIONS,
    ...COLOURS,
  },
  routines,
  state: newState,
  stored: { state: stateShape },
  context: (session: Session<Record<never, never>, VisionsState>) => new Visions(session),
  start: noteFirstScreen,
});
