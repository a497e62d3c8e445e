// What the add-on libraries add to the toolkit's globals and memory.
import { area, Key, voiceState, type Area, type Point, type Song, type VoiceState } from "realmode/engines";
import type { Bitmap, Flic } from "realmode/formats";
import { addressOf, array, byte, defineType, int, long, variable, type FarPointer } from "realmode/host-calls";
import { block, blocks, wgtfont } from "../types.js";
import type { Sequence } from "./sequences.js";
import { flicheader, HEADERS, inHeader, MENUS, SCROLL_WINDOWS, SPRITE_SLOTS } from "./types.js";
import { menulist, menuText, vesamodeinfo, wgtsprite } from "./types.js";

/** The Sprite Editor numbers its images from 0 to 2,000. */
export const SPRITE_IMAGES = 2001;

/** A pointer to blocks. A TypeScript array has no address, so it is copied to where the pointer leads. */
const spriteArray = defineType({
  ...blocks,
  store(guest, at, images): void {
    if (addressOf(images) !== undefined) return blocks.store(guest, at, images);
    const own = blocks.load(guest, at);
    if (addressOf(own) !== 0) for (let index = 0; index < SPRITE_IMAGES; index++) own[index] = images[index];
  },
});

const perWindow = array(int, SCROLL_WINDOWS);

export const libraryVariables = {
  ...inHeader(HEADERS.rotation, {
    sx: variable("`wrotatepoints` multiplies x by this, after rotating.", long),
    sy: variable("The same for y.", long),
    sz: variable("The same for z.", long),
    move_x: variable("`wrotatepoints` adds this to x, last of all.", int),
    move_y: variable("The same for y.", int),
    move_z: variable("The same for z.", int),
    origin_x: variable("The x of the point that `wrotatepoints` turns about.", int),
    origin_y: variable("Its y.", int),
    origin_z: variable("Its z.", int),
  }),
  filefont: variable("The file selector's font, or null.", wgtfont),
  ...inHeader(HEADERS.sound, {
    sbstat: variable("255 while a VOC file plays or is paused, and otherwise 0.", int),
    fmstat: variable("255 while a song plays, or its last marker; 0 when it has ended.", byte),
    fmint: variable("After `wfindfm`: the interrupt that the FM driver would use.", int),
  }),
  ...inHeader(HEADERS.scrolling, {
    wemsobjects: variable("1 if the images of objects are in EMS.", int),
    mapwidth: variable("For each window, its map's width in tiles.", perWindow),
    mapheight: variable("For each window, its map's height in tiles.", perWindow),
    worldx: variable("For each window, the world x of its left edge.", perWindow),
    worldy: variable("For each window, the world y of its top edge.", perWindow),
  }),
  ...inHeader(HEADERS.menus, {
    menubar: variable("The menus' titles.", array(menuText, MENUS)),
    dropdown: variable(
      "Each menu's choices, up to a null; its colours; and its size in pixels.",
      array(menulist, MENUS),
    ),
    menufont: variable("The menus' font, or null.", wgtfont),
    menubarcolor: variable("The background of the bar.", int, 7),
    menubartextcolor: variable("The colour of its text.", int, 0),
    bordercolor: variable("The colour of the line below it.", int, 8),
    highlightcolor: variable("The background of what the mouse points at.", int, 15),
    menuhotkey: variable("The scan code of the key that opens the first menu: at first F10.", byte, Key.F10 >> 8),
    mouseinstalled: variable("Not used: the menus find the mouse by themselves.", int),
  }),
  ...inHeader(HEADERS.sprites, {
    sprites: { ...variable("The images of `spriteon` and `animate`.", spriteArray), cName: "wgt_sprites" },
    spritescreen: variable("After `initspr`: the virtual screen that holds the sprites' background.", block),
    s: variable("Each sprite's image, place and switches.", array(wgtsprite, SPRITE_SLOTS)),
    spon: variable("Not used: every sprite that is on is drawn.", int),
    spclip: variable("Not used: sprites are always clipped.", int),
  }),
  ...inHeader(HEADERS.flic, {
    flicscreen: variable("The virtual screen that frames are drawn on, or null for the visual one.", block),
    flic_mode: variable("`FLIC_DISK` or `FLIC_EMS`, which play alike.", int),
    flichdr: variable("After `openflic`: the animation's header, with `speed` in milliseconds.", flicheader),
  }),
  ...inHeader(HEADERS.vesa, {
    VESAmode: variable("What `wvesa_getmodeinfo` or `wvesa_init` found.", vesamodeinfo),
  }),
};

export interface ScrollWindow {
  /** The window that it draws on: its own number, unless it is a parallax layer. */
  base: number;
  /** In pixels. */
  width: number;
  height: number;
  tileWidth: number;
  tileHeight: number;
  /** The caller's array of tiles, as `retain` gave it. */
  tiles: number;
  /** The picture of a normal window. */
  buffer: FarPointer;
}

/** A part of a screen, kept to be put back. */
export interface Covered {
  readonly box: Area;
  readonly pixels: Bitmap;
}

export interface MenuEntry {
  readonly text: string;
  readonly box: Area;
}

export interface Menu extends MenuEntry {
  readonly choices: readonly MenuEntry[];
  /** What it covers when open. */
  readonly panel: Area | null;
}

export interface SpriteTracks {
  anim: Sequence | null;
  movex: Sequence | null;
  movey: Sequence | null;
}

export interface LibraryState {
  /** In degrees, about x, y and z. */
  rotation: number[];
  /** Where the stick and the mouse were at a press that has been answered, and not yet seen to end. */
  usedPress: { joystick: Point | null; mouse: Point | null };
  scrollWindows: (ScrollWindow | null)[];
  maps: FarPointer[];
  menus: Menu[];
  underMenuBar: Covered | null;
  spriteTracks: SpriteTracks[];
  /** In the order of drawing. */
  underSprites: (Covered & { readonly sprite: number })[];
  /** Where the visual screen shows sprites. */
  shownSprites: Area[];
  flic: (Flic & { file: Uint8Array; name: string; next: number }) | null;
  vesaClip: Area;
  voice: VoiceState;
  song: Song | null;
  /** When its next event is due, in emulated seconds. */
  songStepAt: number;
  /** The byte that `wfmsetstatus` named, or null for `fmstat`. */
  songStatus: FarPointer;
}

export function libraryState(): LibraryState {
  return {
    rotation: [0, 0, 0],
    usedPress: { joystick: null, mouse: null },
    scrollWindows: Array.from({ length: SCROLL_WINDOWS }, () => null),
    maps: Array.from({ length: SCROLL_WINDOWS }, () => 0),
    menus: [],
    underMenuBar: null,
    spriteTracks: [],
    underSprites: [],
    shownSprites: [],
    flic: null,
    vesaClip: area(0, 0, 0x7fff, 0x7fff),
    voice: voiceState(),
    song: null,
    songStepAt: 0,
    songStatus: 0,
  };
}
