import { defineToolkit, type Session } from "realmode/host-calls";
import { PowerTools, speedsShape, usualSpeeds, type MouseSpeeds } from "./context.js";
import { HEADER_TEXTS, SCAN_CODES } from "./headers.js";
import { menuRoutines } from "./menus.js";
import { mouseRoutines } from "./mouse.js";
import { panelRoutines } from "./panels.js";
import { screenRoutines } from "./screen.js";
import { utilityRoutines } from "./utilities.js";

const routines = { ...screenRoutines, ...panelRoutines, ...menuRoutines, ...mouseRoutines, ...utilityRoutines };

/** The manual's slips. */
const OTHER_NAMES = {
  men_bar: "mnu_bar",
  slid_bar: "slid_cur",
  restore: "restore_bkg",
  setgraphpointer: "setgraphpntr",
  SETGRAPHPOINTER: "setgraphpntr",
};

export const toolkit = defineToolkit({
  name: "powertools",
  title: "JH's C Power Tools 1.0",
  about: `Menus, mouse and system routines for C. Cells count from 0, and a colour is a whole attribute. The menu bars take the
row first, and all else the column.  No copy of the original was found, so everything here follows the manual.`,
  readings: [
    `Names are in lower case, as in the manual's examples; the headers and TypeScript also know the capitals of its headings. Where its
    body and appendix differ, \`col_disp\` has six parameters, \`mous_cur\` seven and \`mous_slid\` five, and \`size\` takes a list.`,
    `Every header declares every routine. \`key1.h\` adds the scan codes below, and \`shape1.h\` pointers of our own drawing: \`arrow\`,
    \`check\`, \`cross\`, \`hand\`, \`hourglass\` and \`ibeam\`. Those names are ours. The sample menus of \`men1.h\` are lost, and \`READ1.EXE\`, the
    help reader, is not rebuilt.`,
    "A list ends with an empty string or a null pointer. Both corners of a box are inside it. What lies off the screen is clipped.",
    `\`col_menu\` puts the frame on its corners and the text inside; without a frame, the text starts at the first corner. Where the far
    corner is the first plus what \`size\` gave, as in the manual, the box is made to fit the text. The shadow darkens one column and one row.
    The result starts with the cells between the corners, as \`save_bkg\` stores them. The program frees it; from TypeScript, \`col_res\` does.`,
    `In a menu the arrow keys go round, Home and End go to the ends, Enter chooses and Esc cancels. A coloured bar stays on afterwards; the
    arrow and the reversed bar do not. The mouse menus show the pointer and take keys too: the bar follows the pointer, a left press on an item chooses, and a right press
    cancels.`,
    "Mouse positions are the driver's: eight to a cell of an 80-column screen.",
    "After `warm_boot`, TypeScript must open the toolkit again.",
  ],
  headers: ["powertoo.h", ...Object.keys(HEADER_TEXTS)],
  sdk: {
    cEpilogue: HEADER_TEXTS,
    cLeavesOut: Object.keys(SCAN_CODES),
    libraries: { "MENU1.LIB": "any", "MOUS1.LIB": "any", "UTL1.LIB": "any" },
  },
  usesProgramHeap: true,
  constants: SCAN_CODES,
  routines,
  aliases: { ...Object.fromEntries(Object.keys(routines).map((name) => [name.toUpperCase(), name])), ...OTHER_NAMES },
  state: usualSpeeds,
  stored: { state: speedsShape },
  context: (session: Session<Record<never, never>, MouseSpeeds>) => new PowerTools(session),
});
