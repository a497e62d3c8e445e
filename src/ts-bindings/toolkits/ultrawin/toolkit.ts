import { defineToolkit, type Session } from "realmode/host-calls";
import { CONSTANTS } from "./constants.js";
import { initialState, stateShape, UltraWin, variables, type State } from "./context.js";
import { eventRoutines } from "./events.js";
import { managerRoutines } from "./manager.js";
import { mouseRoutines } from "./mouse.js";
import { outputRoutines } from "./output.js";
import * as structures from "./structures.js";

export const toolkit = defineToolkit({
  name: "ultrawin",
  title: "UltraWin 2.5: events and the window manager",
  about: `Overlapping text windows for C that can be written to while they are covered, and one wait for keys and mouse
buttons. Columns come before rows, and both count from 0; in a window, from inside its border.`,
  readings: [
    `No copy of the original was found, and only one chapter of its manual. The structures, the constants' values, and the routines that make and
    write to windows (\`init_video\`, \`set_rect\`, \`mv_cs\` and those that begin \`wn_\`) are our reconstruction, so a program must use our headers.`,
    "A key without a character is 128 plus its scan code. A modifier is the low four bits of the BIOS's shift flags.",
    "Where no window is, the screen shows what it did before the first was linked. `WN_POPUP` is the same as `WN_NORMAL`.",
    "A window moves at once, and stops at the screen's edge. A mouse range is cut to the screen.",
    "A wait calls the idle function 500 times a second. More than 25 rows gives 50.",
  ],
  headers: ["uw.h", "uw_keys.h", "uw_globx.h", "uw_proto.h"],
  sdk: { cPrologue: { "uw.h": "#include <stddef.h>\n#include <time.h>" } },
  constants: CONSTANTS,
  types: { ...structures },
  variables,
  aliases: {
    wn_move_left: "move_wn_left",
    wn_move_right: "move_wn_right",
    wn_move_up: "move_wn_up",
    wn_move_down: "move_wn_down",
  },
  routines: { ...managerRoutines, ...outputRoutines, ...eventRoutines, ...mouseRoutines },
  state: initialState,
  stored: { state: stateShape },
  context: (session: Session<typeof variables, State>) => new UltraWin(session),
  start(uw) {
    uw.state.modeAtStart = uw.screen.bios.mode.number;
    uw.adoptScreen();
  },
});
