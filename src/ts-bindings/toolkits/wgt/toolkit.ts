import { defineToolkit, shape, type Session } from "realmode/host-calls";
import { Wgt, type GlobalsOf } from "./context.js";
import { blockRoutines, FLIPS } from "./graphics/blocks.js";
import { paletteRoutines } from "./graphics/palettes.js";
import { POLYGON_KINDS, polygonRoutines } from "./graphics/polygons.js";
import { primitiveRoutines } from "./graphics/primitives.js";
import { TEXT_GRIDS, textRoutines } from "./graphics/text.js";
import { libraries } from "./libraries/libraries.js";
import { joinedState, type StateOf } from "./state.js";
import { emsRoutines, emsVariables } from "./system/ems.js";
import { fileRoutines } from "./system/files.js";
import { keyboardRoutines, keyboardState, keyboardVariables, onKeyboardInterrupt } from "./system/keyboard.js";
import {
  mouseInterruptRoutines,
  mouseInterruptState,
  onMouseEvent,
  removeMouseHandler,
} from "./system/mouse-interrupt.js";
import { mouseRoutines } from "./system/mouse.js";
import { PROCESSORS, systemRoutines } from "./system/system.js";
import { TURBO_C_HEADER, turboCRoutines, turboCState, turboCText } from "./system/turbo-c.js";
import { block, color, COPY_MODES, TEXT_MODES, timeOfDay, tpolypoint, wgtfont, wgtmap, wscanpoly } from "./types.js";
import { coreState, coreVariables } from "./variables.js";

const variables = { ...coreVariables, ...keyboardVariables, ...emsVariables, ...libraries.variables };
const state = joinedState(coreState, keyboardState, mouseInterruptState, turboCState, libraries.state);
type Wgt4 = Wgt<GlobalsOf<typeof variables>, StateOf<typeof state>>;

export const toolkit = defineToolkit({
  name: "wgt",
  title: "WordUp Graphics Toolkit 4.0",
  about: `Chris and Barry Egerter's library for games in mode 13h, with its add-on libraries in one \`WGT.LIB\`.
Positions count from 0,0, and boxes include both corners. Blocks are far pointers in every memory model; in the compact
and large models they come from \`malloc\`. From TypeScript a block is a number, and \`[]\` serves as a palette, a
sprite array or a curve to be filled. The file formats are in [Toolkit file formats](../toolkit-formats.md).

For compilers other than Turbo C, \`wgt.h\` (or \`wgt4.h\`) supplies \`struct time\`, \`gettime\`, \`farmalloc\`,
\`farcalloc\`, \`farfree\`, \`coreleft\`, \`farcoreleft\`, \`MK_FP\`, \`inportb\`, \`outportb\` and \`outport\`, and
the SDK has an \`alloc.h\` and a \`mem.h\`. \`delay\`, \`sound\`, \`nosound\`, \`random\` and \`randomize\` link
unless the program has its own; \`turboc.h\` declares them.`,
  headers: ["wgt.h", ...libraries.headers, TURBO_C_HEADER],
  usesProgramHeap: true,
  readings: [
    `\`whollowpoly\` closes the polygon for \`CLOSED_POLY\`, which is 0 as in the original header. The manual says
    1.`,
    `No copy of the 4.0 library was found. These follow a port of a later version: lines round towards their first
    point, and \`wstyleline\`, \`wbutt\`, \`wskew\`, \`wfade\` and the numbering of sprites work as listed below. The
    direction of \`wcolrotate\` is that of Adventure Game Studio's version of it.`,
    `Filled circles include their outlines, and polygons their edges. \`customline\` gets spans that are already
    clipped. A texture is not repeated: places outside it take its edge. \`wcopyscreen\` obeys the clip, and its boxes
    may overlap.`,
    `\`wfastputpixel\`, \`wfline\` and \`wgetpixel\` wrap within the active page's segment. No loader changes the
    colours on show. \`wpan\` counts pixels, as the manual says.`,
    `\`wstring\` starts in overwrite mode with the text that the buffer holds, unless that is too long or has
    characters that are not legal. Text starts in colour 15 with \`TEXTFG\`, and the text grid counts from 0,0.`,
    `\`wems_getframe\` takes a group of four pages, as EMS pointers do. \`wems_storedata\` does not free its argument.
    \`wems_getsprite\` gives a \`block\`.`,
    `The keyboard interrupt and the mouse handler are removed when the program ends, even if it forgets them.`,
    ...libraries.readings,
  ],
  constants: {
    ...COPY_MODES,
    ...TEXT_MODES,
    ...TEXT_GRIDS,
    ...FLIPS,
    ...POLYGON_KINDS,
    ...PROCESSORS,
    ...libraries.constants,
  },
  types: { block, wgtfont, wgtmap, color, tpolypoint, wscanpoly, wgttime: timeOfDay, ...libraries.types },
  variables,
  routines: {
    ...systemRoutines,
    ...primitiveRoutines,
    ...blockRoutines,
    ...paletteRoutines,
    ...polygonRoutines,
    ...textRoutines,
    ...keyboardRoutines,
    ...mouseInterruptRoutines,
    ...mouseRoutines,
    ...fileRoutines,
    ...emsRoutines,
    ...turboCRoutines,
    ...libraries.routines,
  },
  aliases: {
    wrenderpoly: "wscan_convertpoly",
    wems_storesprite: "wems_storeblock",
    wresizeblock: "wresize",
    wtextcursor: "wsetcursor",
    wgtprint: "wgtprintf",
    ...libraries.aliases,
  },
  handlers: { keyboard: onKeyboardInterrupt, mouse: onMouseEvent, ...libraries.handlers },
  sdk: { ...turboCText, ...libraries.sdk, files: () => ({ ...turboCText.files(), ...libraries.files }) },
  state: state.initial,
  stored: { state: shape.record(state.fields) },
  context: (session: Session<typeof variables, StateOf<typeof state>>): Wgt4 => new Wgt(session),
  start: (wgt: Wgt4) => libraries.start(wgt),
  exit(wgt: Wgt4) {
    removeMouseHandler(wgt);
    libraries.exit(wgt);
  },
});
