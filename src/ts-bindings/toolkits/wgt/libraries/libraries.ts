// What the add-on libraries add to the toolkit.
import { inHeader } from "../headers.js";
import { joinedState } from "../state.js";
import { FLIC_CONSTANTS, flicRoutines, flicState, flicVariables } from "./flic.js";
import { joystick, joystickRoutines } from "./joystick.js";
import { point3d, rotationRoutines, rotationState, rotationVariables } from "./rotation.js";
import { mapRoutines } from "./scrolling/maps.js";
import { scrollingState, scrollingVariables, scrollsprite } from "./scrolling/scroll-windows.js";
import { scrollingRoutines } from "./scrolling/scrolling.js";
import { silence, soundHandlers, soundRoutines, soundState, soundVariables, wgtsong, wgtvoice } from "./sound.js";
import { provideSpriteArray, spriteState, spriteVariables } from "./sprites/sprite-data.js";
import { spriteRoutines } from "./sprites/sprites.js";
import { VESA_MODES, vesaRoutines, vesaState, vesaVariables } from "./vesa.js";
import { fileSelectorRoutines } from "./widgets/file-selector.js";
import { menuState, menuVariables } from "./widgets/menu-data.js";
import { menuRoutines } from "./widgets/menus.js";
import { pressState } from "./widgets/presses.js";
import { selectorVariables } from "./widgets/selector-view.js";

const HEADERS = {
  joystick: "wgtjoy.h",
  rotation: "wgt3d.h",
  sound: "wgtsb.h",
  scrolling: "wgtscrol.h",
  menus: "wgtmenu.h",
  sprites: "wspr.h",
  flic: "wgtflic.h",
  vesa: "wgtvesa.h",
} as const;

const TYPE_HEADERS = {
  joystick: HEADERS.joystick,
  point3d: HEADERS.rotation,
  wgtvoice: HEADERS.sound,
  wgtsong: HEADERS.sound,
  scrollsprite: HEADERS.scrolling,
  menulist: HEADERS.menus,
  wgtsprite: HEADERS.sprites,
  flicheader: HEADERS.flic,
  vesamodeinfo: HEADERS.vesa,
};

/** The original links to the program's array `sprites`. A macro hands it over, wherever it is defined. */
const cEpilogue = { [HEADERS.sprites]: "#define initspr() (wgt_sprites = sprites, wgt_initspr())" };

/** Other names by which programs include headers. */
const HEADER_ALIASES = { "spr.h": HEADERS.sprites, "wgtspr.h": HEADERS.sprites, "wfile.h": "wgt.h" };

const headerList = Object.values(HEADERS).map((header) => `\`${header}\``);

const readings = [
  `The add-on libraries are declared in ${headerList.join(", ")}. A program may use the names in a header that it leaves
  out for its own ends, though Microsoft's linker then gives a global that has no initialiser our variable's place and
  size. Of the originals only \`wgtmenu.h\` was found, so the \`FLIC_\` values and the layouts of
  \`flichdr\` and \`VESAmode\` are ours, as are the looks of the menus and the file selector. \`scrollsprite\`,
  \`worldx\`, \`worldy\`, \`spon\`, \`spclip\` and the fields of \`s\` are named as in version 3.5.`,
  `Joysticks read about -100 to 100 from their centre. \`scale\` is not used.`,
  `\`wrotatepoints\` turns y towards z, then z towards x, then x towards y, and rounds to the nearest. \`sx\`, \`sy\` and
  \`sz\` are whole factors. There is no perspective.`,
  `\`wfilesel\` changes the current drive and directory as the user moves about. A second click on a file picks it. It
  also takes the cursor keys, Enter, Esc and a typed name, directory or mask, and it needs no font.`,
  `Both sound drivers are built in, so \`CT-VOICE.DRV\` and \`SBFMDRV.COM\` are not needed, and \`fmint\` names no real
  handler. \`wloadvoc\` mixes stereo and 16-bit sound down to what the card plays. Sound stops when its program ends.`,
  `\`wputworldblock\` and \`wshowwindow\` count in tiles, and the other scrolling routines in pixels. A window stops at
  the edges of its map, and is cut to 320 by 200. A null tile is black, or clear in a parallax layer. \`wresetmap\` is
  only named in the manual.`,
  `A menu opens when the mouse touches its title. After \`menuhotkey\`, the cursor keys, Enter and Esc work it; until then
  \`checkmenu\` leaves keys to the program. A C program may define \`menubar\` itself, or assign to it.`,
  `In C, \`initspr\` is a macro that hands over the program's array \`sprites\`. Pascal and assembly programs point the
  variable at their array, and for TypeScript it is an array of 2,001 blocks. A step with delay N lasts N + 1 calls of
  \`drawspr\`, and takes effect in the first. Turning on a sequence that has ended starts it again. Sprites obey \`wclip\`.`,
  `\`nextframe\` gives \`FLIC_OK\` for every frame and \`FLIC_DONE\` on the call after the last, so that the manual's
  player shows them all. An animation smaller than the screen plays at its top left. Files of up to 16 MB are read whole,
  and take none of the guest's memory.`,
];

export const libraries = {
  headers: Object.values(HEADERS),
  readings,
  constants: { PARALLAX: 1, ...FLIC_CONSTANTS, ...VESA_MODES },
  types: { joystick, point3d, scrollsprite, wgtsong, wgtvoice },
  variables: {
    ...inHeader(HEADERS.rotation, rotationVariables),
    ...selectorVariables,
    ...inHeader(HEADERS.sound, soundVariables),
    ...inHeader(HEADERS.scrolling, scrollingVariables),
    ...inHeader(HEADERS.menus, menuVariables),
    ...inHeader(HEADERS.sprites, spriteVariables),
    ...inHeader(HEADERS.flic, flicVariables),
    ...inHeader(HEADERS.vesa, vesaVariables),
  },
  state: joinedState(
    rotationState,
    pressState,
    soundState,
    scrollingState,
    menuState,
    spriteState,
    flicState,
    vesaState,
  ),
  routines: {
    ...inHeader(HEADERS.joystick, joystickRoutines),
    ...inHeader(HEADERS.rotation, rotationRoutines),
    ...fileSelectorRoutines,
    ...inHeader(HEADERS.sound, soundRoutines),
    ...inHeader(HEADERS.scrolling, { ...scrollingRoutines, ...mapRoutines }),
    ...inHeader(HEADERS.menus, menuRoutines),
    ...inHeader(HEADERS.sprites, spriteRoutines),
    ...inHeader(HEADERS.flic, flicRoutines),
    ...inHeader(HEADERS.vesa, vesaRoutines),
  },
  aliases: { fmsetstatus: "wfmsetstatus" },
  handlers: soundHandlers,
  sdk: { cEpilogue, cTypeHeaders: TYPE_HEADERS },
  files: Object.fromEntries(Object.entries(HEADER_ALIASES).map(([alias, own]) => [alias, `#include "${own}"\n`])),
  start: provideSpriteArray,
  exit: silence,
};
