import { attempt, defineToolkit, type Session } from "realmode/host-calls";
import { ADAPTERS, CONSTANTS, KEYS } from "./constants.js";
import { initialState, Pcw, stateShape, variables, type State } from "./context.js";
import { C_EPILOGUE, C_PROLOGUE } from "./headers.js";
import { handlers, hookRoutines } from "./hooks.js";
import { isInputFromFile, keyRoutines } from "./keys.js";
import { mouseRoutines } from "./mouse.js";
import { quickRoutines } from "./quick.js";
import { readPalette, videoRoutines } from "./video.js";
import { windowRoutines } from "./windows.js";

const HERCULES_KILOBYTES = 64;
/** For Turbo C, Microsoft C (the manual has two names), Power C and Zortech C. */
const LIBRARIES = ["TCPCWMM.LIB", "MSPCWMM.LIB", "MSPCWAM.LIB", "PCPCWMM.LIB", "ZTPCWMM.LIB"];

export const toolkit = defineToolkit({
  name: "pcw",
  title: "PC Windows",
  about: `Stan Milam's text windows for C. Rows come before columns, and both count from 1; a column may be \`CENTER\`.
Most routines give 0 when they cannot do their work, as in a graphics mode.`,
  readings: [
    "No copy of the original was found, so everything here follows the manual. It gives no values for its constants, so ours are our own, and a program must use our headers. `WNDPTR` is opaque.",
    "The keys' names are in `keys.h`.",
    "Under Turbo C, `pcwproto.h` includes `conio.h` and shares its `MONO`. A program that uses `graphics.h` must include that first.",
    "Row 1, column 1 of a window is inside its border, also for `wpush`. Centring rounds to the left.",
    "`wpop` has no entry in the manual. It removes any window, on top or not.",
    "`SINGLESIDES` has single sides with a double top and bottom; `DOUBLESIDES` is the reverse.",
    "A rectangle that does not fit the screen is refused. A string or run is cut at the edge.",
    "A key without a character is 256 plus its scan code. `get_chars` starts at the end of the text, inserting, and Esc leaves the string alone.",
    "Input counts as redirected while it is a DOS file with something left in it. Any kind of line end is one Enter.",
    "A window stays on the page that it was opened on, whatever `setpage` chooses later.",
    "`mframe` takes the corners of a rectangle. `get_ega_palette` reads the card and ignores its mode.",
    "`set_int29` writes to the top window, and is undone when the program ends. The words of the `set_int24` window are ours.",
    "From TypeScript, `wexplode` draws at once.",
  ],
  headers: ["pcwproto.h", "keys.h", "pcw.h", "pcw.i"],
  usesProgramHeap: true,
  sdk: {
    cPrologue: { "pcwproto.h": C_PROLOGUE },
    cEpilogue: { "pcwproto.h": C_EPILOGUE },
    libraries: Object.fromEntries(LIBRARIES.map((name) => [name, "medium"])),
    cConstantHeaders: Object.fromEntries(Object.keys(KEYS).map((name) => [name, "keys.h"])),
  },
  constants: CONSTANTS,
  variables,
  aliases: { get_video_state: "chk_video_state" },
  routines: {
    ...windowRoutines,
    ...quickRoutines,
    ...videoRoutines,
    ...hookRoutines,
    ...mouseRoutines,
    ...keyRoutines,
  },
  handlers,
  state: initialState,
  stored: { state: stateShape },
  context: (session: Session<typeof variables, State>) => new Pcw(session),
  *start(pcw) {
    const { state, screen, session } = pcw;
    state.page = screen.bios.activePage;
    readPalette(pcw);
    if (screen.card.kind !== "vga") {
      Object.assign(session.globals, {
        _adaptor: ADAPTERS.MDA,
        _monitor: ADAPTERS.MONO,
        _video_ram: HERCULES_KILOBYTES,
      });
    }
    if (!session.scripted) state.redirected = (yield* attempt(isInputFromFile(pcw))) ?? false;
  },
  exit({ state, stack }) {
    while (state.autoExit && stack.top) stack.close(stack.top);
  },
});
