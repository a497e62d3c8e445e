import { defineToolkit, shape, type Session } from "realmode/host-calls";
import { cText, forwardingHeaders } from "./c-text.js";
import { Wgt, type GlobalsOf } from "./context.js";
import { blockRoutines, FLIPS } from "./graphics/blocks.js";
import { paletteRoutines } from "./graphics/palettes.js";
import { POLYGON_KINDS, polygonRoutines } from "./graphics/polygons.js";
import { primitiveRoutines } from "./graphics/primitives.js";
import { TEXT_GRIDS, textRoutines } from "./graphics/text.js";
import { libraries } from "./libraries/libraries.js";
import { joinedState, type StateOf } from "./state.js";
import { dataLibraryRoutines } from "./system/data-libraries.js";
import { emsRoutines, emsVariables } from "./system/ems.js";
import { fileRoutines } from "./system/files.js";
import { keyboardRoutines, keyboardState, keyboardVariables, onKeyboardInterrupt } from "./system/keyboard.js";
import {
  mouseInterruptRoutines,
  mouseInterruptState,
  mouseInterruptVariables,
  onMouseEvent,
  removeMouseHandler,
} from "./system/mouse-interrupt.js";
import { mouseRoutines } from "./system/mouse.js";
import { PROCESSORS, systemRoutines } from "./system/system.js";
import { TURBO_C_HEADER, turboCRoutines, turboCState } from "./system/turbo-c.js";
import { block, color, COPY_MODES, TEXT_MODES, timeOfDay, tpolypoint, wgtfont, wgtmap, wscanpoly } from "./types.js";
import { coreState, coreVariables } from "./variables.js";

const ORIGINAL_LIBRARIES = [
  "WGT4",
  "WGTJOY",
  "WGT3D",
  "WFILE",
  "WGTSB",
  "WGTSCROL",
  "WGTMENU",
  "WSPR",
  "WGTFLIC",
  "WGTVESA",
];

const variables = {
  ...coreVariables,
  ...mouseInterruptVariables,
  ...keyboardVariables,
  ...emsVariables,
  ...libraries.variables,
};
const state = joinedState(coreState, keyboardState, mouseInterruptState, turboCState, libraries.state);
type Wgt4 = Wgt<GlobalsOf<typeof variables>, StateOf<typeof state>>;

export const toolkit = defineToolkit({
  name: "wgt",
  title: "WordUp Graphics Toolkit 4.0",
  about: `This is Chris and Barry Egerter's library for games in mode 13h, together with its add-on libraries. Programs for
the earlier version, whose main header is \`wgt.h\`, need [the dialect \`wgt35\`](wgt35.md) instead.

\`\`\`c
#include <conio.h>
#include <wgt4.h>

int main(void) {
  vga256();
  wsetcolor(14);
  wfill_circle(160, 100, 50);
  getch();
  wsetmode(3);
  return 0;
}
\`\`\`

A program may keep its own copies of the original \`WGT4.H\` and \`WGTMENU.H\`, and may name the original libraries.
Each of those is a copy of \`WGT.LIB\`, which holds every routine.

Positions count from 0,0, and a box includes both of its corners. A block is a far pointer in every memory model, and in
the compact and large models it comes from \`malloc\`. From TypeScript a block is a number, and an empty array can be
given for a palette, an array of sprites or a curve that is to be filled. [Toolkit file formats](../toolkit-formats.md)
describes the files.

WGT was written for Turbo C. For other compilers, \`wgt4.h\` supplies \`struct time\`, \`gettime\`, \`farmalloc\`,
\`farcalloc\`, \`farfree\`, \`coreleft\`, \`farcoreleft\`, \`MK_FP\`, \`inportb\`, \`outportb\` and \`outport\`. The library
also has \`delay\`, \`sound\`, \`nosound\`, \`random\` and \`randomize\`, which \`turboc.h\` declares. The SDK's \`alloc.h\`
and \`mem.h\` are for those compilers too. If Turbo C finds them before its own, they declare what its own do.`,
  headers: ["wgt.h", ...libraries.headers, TURBO_C_HEADER],
  usesProgramHeap: true,
  readings: [
    `No copy of the original library was found. Lines round towards their first point, as in a port of a later version,
    and \`wstyleline\`, \`wbutt\`, \`wskew\`, \`wfade\` and the numbering of sprites follow that port too. The direction of
    \`wcolrotate\` is that of Adventure Game Studio's version of it.`,
    `\`whollowpoly\` closes the polygon for \`CLOSED_POLY\`, which the original header defines as 0. The manual says 1.`,
    `\`readheader\`, \`findfile\`, \`checkpassword\`, \`libf\`, \`lfpos\`, \`lresult\` and \`mouseintr\` are in the original
    header but not in the manual, so their meanings are taken from their names.`,
    `A filled circle includes its outline, and a filled polygon its edges. A \`customline\` routine gets spans that are
    already clipped. A texture is not repeated: a place outside it takes the colour of its edge.`,
    "`wcopyscreen` obeys the clip, and its two boxes may overlap.",
    `\`wfastputpixel\`, \`wfline\` and \`wgetpixel\` wrap round within the active page's segment. \`wpan\` counts pixels, as
    the manual says. No loader changes the colours on show.`,
    `Text starts in colour 15 with \`TEXTFG\`, and the text grid counts from 0,0. \`wstring\` starts in overwrite mode with
    the text that its buffer holds, unless that is too long or has characters that are not legal.`,
    "If `wouttextxy` is given its text before its font, as in version 3.5, the run stops with a message that says so.",
    `\`wems_getframe\` takes the number of a group of four pages, as EMS pointers do. \`wems_storedata\` does not free its
    argument, and \`wems_getsprite\` gives a \`block\`.`,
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
    ...dataLibraryRoutines,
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
  sdk: {
    cPrologue: cText.cPrologue,
    cEpilogue: cText.cEpilogue,
    cTypeHeaders: libraries.typeHeaders,
    cLeavesOut: ["wgttime", ...libraries.leftOutOfC],
    libraries: Object.fromEntries(ORIGINAL_LIBRARIES.map((name) => [`${name}.LIB`, "any"])),
    files: () => ({ ...cText.files, ...forwardingHeaders({ "wgt4.h": "wgt.h", ...libraries.headerAliases }) }),
  },
  state: state.initial,
  stored: { state: shape.record(state.fields), migrations: [{}] },
  context: (session: Session<typeof variables, StateOf<typeof state>>): Wgt4 => new Wgt(session),
  start: (wgt: Wgt4) => libraries.start(wgt),
  exit(wgt: Wgt4) {
    removeMouseHandler(wgt);
    libraries.exit(wgt);
  },
});
