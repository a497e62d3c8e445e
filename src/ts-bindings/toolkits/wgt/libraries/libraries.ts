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
import { spriteRoutines, spriteStartRoutines } from "./sprites/sprites.js";
import { VESA_MODES, vesaRoutines, vesaState, vesaVariables } from "./vesa.js";
import { fileSelectorRoutines } from "./widgets/file-selector.js";
import { menuState, menuVariables } from "./widgets/menu-data.js";
import { pollingRoutines, pollingState } from "./widgets/menu-polling.js";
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

/** Other names by which programs include headers. */
const HEADER_ALIASES = { "spr.h": HEADERS.sprites, "wgtspr.h": HEADERS.sprites, "wfile.h": "wgt.h" };

const headerList = Object.values(HEADERS).map((header) => `\`${header}\``);

const readings = [
  `The add-on libraries are declared in ${headerList.join(", ")}. A program that leaves one of these headers out may use
  the names in it for its own ends. If such a global has no initialiser, though, Microsoft's linker gives it the place
  and the size of our variable.`,
  `Of the add-on libraries' original headers, only \`wgtmenu.h\` was found. So the \`FLIC_\` values and the layouts of
  \`flichdr\`, \`VESAmode\` and \`s\` are ours, and a program that uses them must be compiled with our headers.
  \`scrollsprite\`, \`worldx\`, \`worldy\`, \`spon\`, \`spclip\` and the fields of \`s\` are named as in version 3.5. The looks
  of the menus and of the file selector are ours too.`,
  "A joystick reads from about -100 to 100, with 0 at its centre. Its field `scale` is not used.",
  `\`wrotatepoints\` turns y towards z, then z towards x, then x towards y, and rounds to the nearest whole number. The
  factors \`sx\`, \`sy\` and \`sz\` are whole numbers. It adds no perspective.`,
  `\`wfilesel\` changes the current drive and directory as the user moves about, and a second click on a file picks it.
  It also obeys the cursor keys, Enter and Esc, and takes a typed name, directory or mask. It needs no font.`,
  `Both sound drivers are built in, so \`CT-VOICE.DRV\` and \`SBFMDRV.COM\` are not needed, and \`fmint\` names no real
  handler. \`wloadvoc\` mixes stereo and 16-bit sound down to what the card plays. Sound stops when its program ends.`,
  `\`wputworldblock\` and \`wshowwindow\` count in tiles, and the other scrolling routines count in pixels. A window stops
  at the edges of its map, and is at most 320 by 200. A null tile is black, or clear in a parallax layer. The manual
  names \`wresetmap\` without describing it.`,
  `A menu opens when the mouse touches its title. Once the user has pressed \`menuhotkey\`, the cursor keys, Enter and Esc
  work the menus. Until then, \`checkmenu\` leaves keys to the program. A C program may define \`menubar\` itself.`,
  `The manual has \`checkmenu\` wait for a click, and from Pascal and TypeScript it does. A real program for the original
  library calls it in a loop that also reads keys and follows the mouse. So in C and assembly, while no menu is open, it
  also gives -1 when a key is waiting or the mouse has moved.`,
  `\`initspr\` takes the images from the C program's array \`sprites\`. Pascal and assembly programs point the variable
  \`sprites\` at their array, and in TypeScript it is an array of 2,001 blocks.`,
  `A step of a sprite's sequence with a delay of N lasts for N + 1 calls of \`drawspr\`, and takes effect in the first of
  them. Turning on a sequence that has ended starts it again. Sprites obey \`wclip\`.`,
  `\`nextframe\` gives \`FLIC_OK\` for every frame and \`FLIC_DONE\` on the call after the last, so that the manual's
  player shows them all. An animation that is smaller than the screen plays at its top left. A file of up to 16 MB is
  read whole, and takes none of the guest's memory.`,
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
    pollingState,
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
    ...inHeader(HEADERS.menus, { ...menuRoutines, ...pollingRoutines }),
    ...inHeader(HEADERS.sprites, { ...spriteRoutines, ...spriteStartRoutines }),
    ...inHeader(HEADERS.flic, flicRoutines),
    ...inHeader(HEADERS.vesa, vesaRoutines),
  },
  aliases: { fmsetstatus: "wfmsetstatus" },
  handlers: soundHandlers,
  typeHeaders: TYPE_HEADERS,
  headerAliases: HEADER_ALIASES,
  /** C has routines of its own under these names. */
  leftOutOfC: ["wfilesel", "checkmenu"],
  start: provideSpriteArray,
  exit: silence,
};
