import { address, array, byte, int, long, named, nullable, record, text, word } from "realmode/host-calls";

export const SCROLL_WINDOWS = 4;
export const MENUS = 10;
export const CHOICES = 10;
/** The manual numbers them from 1 to 40. */
export const SPRITE_SLOTS = 41;

export const wgtvoice = named("wgtvoice", address(byte).far);
export const wgtsong = named("wgtsong", address(byte).far);

export const joystick = record("joystick", {
  x: int,
  y: int,
  cenx: int,
  ceny: int,
  xrange: int,
  yrange: int,
  port: int,
  buttons: int,
  scale: int,
});
export const point3d = record("point3d", { x: int, y: int, z: int, sx: int, sy: int });
export const scrollsprite = record("scrollsprite", { on: byte, x: int, y: int, num: word });
export const menuText = nullable(text);
export const menulist = record("menulist", {
  choice: array(menuText, CHOICES),
  menux: int,
  menuy: int,
  color: int,
  bordercolor: int,
  textcolor: int,
});
export const wgtsprite = record("wgtsprite", {
  num: int,
  x: int,
  y: int,
  on: byte,
  animon: byte,
  movexon: byte,
  moveyon: byte,
});
export const flicheader = record("flicheader", {
  size: long,
  type: word,
  frames: word,
  width: word,
  height: word,
  depth: word,
  speed: word,
});
export const vesamodeinfo = record("vesamodeinfo", {
  width: int,
  height: int,
  bytesperline: int,
  bitsperpixel: int,
  segment: word,
  banksize: long,
});

export const HEADERS = {
  joystick: "wgtjoy.h",
  rotation: "wgt3d.h",
  sound: "wgtsb.h",
  scrolling: "wgtscrol.h",
  menus: "wgtmenu.h",
  sprites: "wspr.h",
  flic: "wgtflic.h",
  vesa: "wgtvesa.h",
} as const;

export const TYPE_HEADERS = {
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

/** Moves routines or variables to a library's own C header. A program that leaves it out may use their names. */
export function inHeader<Members extends Record<string, object>>(header: string, members: Members): Members {
  const moved = Object.entries(members).map(([name, member]) => [name, { ...member, header, replaceable: true }]);
  return Object.fromEntries(moved) as Members;
}
