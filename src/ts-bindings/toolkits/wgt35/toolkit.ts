import { defineToolkit, shape, type Session } from "realmode/host-calls";
import { STRUCT_TIME } from "../wgt/c-text.js";
import { Wgt, type GlobalsOf } from "../wgt/context.js";
import { FLIPS } from "../wgt/graphics/blocks.js";
import { inHeader } from "../wgt/headers.js";
import { silence, soundHandlers, soundState, wgtsong, wgtvoice } from "../wgt/libraries/sound.js";
import { spriteState } from "../wgt/libraries/sprites/sprite-data.js";
import { menuState, menuVariables } from "../wgt/libraries/widgets/menu-data.js";
import { menuRoutines } from "../wgt/libraries/widgets/menus.js";
import { pressState } from "../wgt/libraries/widgets/presses.js";
import { selectorVariables } from "../wgt/libraries/widgets/selector-view.js";
import { joinedState, type StateOf } from "../wgt/state.js";
import { keyboardState } from "../wgt/system/keyboard.js";
import { systemRoutines } from "../wgt/system/system.js";
import { block, color, TEXT_MODES, wgtfont, wgtmap } from "../wgt/types.js";
import { coreState, coreVariables } from "../wgt/variables.js";
import { selector35Routines } from "./file-selector.js";
import { DIRECTIONS, graphicsRoutines, graphicsVariables } from "./graphics.js";
import { keyboard35Routines, keyboard35Variables, onListedKey } from "./keyboard.js";
import { scrolling35Routines, scrolling35Variables, scrollsprites } from "./scrolling.js";
import { sharedRoutines } from "./shared.js";
import { bareSongState, sound35Routines, sound35Variables } from "./sound.js";
import { sprit, sprite35Routines, sprite35Variables } from "./sprites.js";
const HEADER = {
  sprites: "spr.h",
  scrolling: "scroll.h",
  sound: "wgtsb.h",
  menus: "wgtmenu.h",
  selector: "filesel.h",
  timer: "wgttimer.h",
} as const;

const ORIGINAL_LIBRARIES = ["WGT", "SPR", "WGT4SCR", "WGTSB", "WGTMENU", "FILESEL"];

const variables = {
  ...coreVariables,
  ...graphicsVariables,
  ...inHeader(HEADER.sprites, sprite35Variables),
  ...inHeader(HEADER.scrolling, { ...scrolling35Variables, ...keyboard35Variables }),
  ...inHeader(HEADER.sound, sound35Variables),
  ...inHeader(HEADER.menus, menuVariables),
  ...inHeader(HEADER.selector, selectorVariables),
};
const state = joinedState(coreState, keyboardState, pressState, spriteState, soundState, bareSongState, menuState);
type Wgt35 = Wgt<GlobalsOf<typeof variables>, StateOf<typeof state>>;

export const toolkit = defineToolkit({
  name: "wgt35",
  title: "WordUp Graphics Toolkit 3.5",
  dialectOf: "wgt",
  about: `This dialect is for programs that were written for WGT 3.5, of 1993. Their main header is \`wgt.h\`, where programs
for [version 4](wgt.md) include \`wgt4.h\`. The two versions share most names, but several routines take other
arguments, so each needs its own SDK.

\`\`\`sh
realmode sdk wgt35 --model large --out sdk
\`\`\`

A routine that both versions have behaves as that of version 4 does, unless this page says otherwise.`,
  headers: ["wgt.h", ...Object.values(HEADER)],
  usesProgramHeap: true,
  readings: [
    `Neither the manual nor the library of version 3.5 was found. The declarations follow its headers \`wgt.h\`,
    \`spr.h\`, \`scroll.h\` and \`wgtsb.h\`, and the behaviour is what its example programs need. Of the libraries' file
    names, only \`WGT4SCR.LIB\` occurs in those examples; the others are named after the headers.`,
    `\`wloadsprites\` and \`wcolrotate\` change the colours on show. Text starts in colour 15 on a background of colour 0.
    The mouse's variables change when \`mread\` is called, and not by interrupt.`,
    `The header spells \`wwarp\` as \`warp\`, and both names link. \`wtimer\` is in none of the original headers, and
    programs call it undeclared; \`wgttimer.h\` declares it.`,
    `The result of \`wstring\`, the meaning of \`maxsprite\` and the order of the last two arguments of \`wmovescreen\` are
    guesses, as no example settles them.`,
    `The sequences of \`animate\`, \`movex\` and \`movey\` are kept outside the program, so \`old\` and the arrays and counters
    in \`s\` stay zero.`,
    `The name that \`wfileselector\` gives lasts until the next call of a routine that gives a string, and must not be freed.`,
    `A C program that has no arrays \`sprites\` and \`blocks\` of its own gets ours, which take 8 KB of its near data.`,
  ],
  constants: { ...DIRECTIONS, vertical: FLIPS.VERTICAL, horizontal: FLIPS.HORIZONTAL },
  types: { block, wgtfont, wgtmap, color, sprit, scrollsprites, wgtsong, wgtvoice },
  variables,
  routines: {
    ...sharedRoutines,
    ...graphicsRoutines,
    ...inHeader(HEADER.sprites, sprite35Routines),
    ...inHeader(HEADER.scrolling, { ...scrolling35Routines, ...keyboard35Routines }),
    ...inHeader(HEADER.sound, sound35Routines),
    ...inHeader(HEADER.menus, menuRoutines),
    ...inHeader(HEADER.selector, selector35Routines),
    ...inHeader(HEADER.timer, { wtimer: systemRoutines.wtimer }),
  },
  aliases: { warp: "wwarp" },
  handlers: { keyboard: onListedKey, ...soundHandlers },
  sdk: {
    cPrologue: { "wgt.h": "#include <stdio.h>\n\n#define false 0\n#define true 1", [HEADER.timer]: STRUCT_TIME },
    cTypeHeaders: {
      sprit: HEADER.sprites,
      scrollsprites: HEADER.scrolling,
      wgtvoice: HEADER.sound,
      wgtsong: HEADER.sound,
      menulist: HEADER.menus,
    },
    cLeavesOut: ["wgttime"],
    libraries: Object.fromEntries(ORIGINAL_LIBRARIES.map((name) => [`${name}.LIB`, "any"])),
  },
  state: state.initial,
  stored: { state: shape.record(state.fields) },
  context: (session: Session<typeof variables, StateOf<typeof state>>): Wgt35 => new Wgt(session),
  start: (wgt: Wgt35) => void (wgt.state.text.mode = TEXT_MODES.TEXTFGBG),
  exit: (wgt: Wgt35) => silence(wgt),
});
