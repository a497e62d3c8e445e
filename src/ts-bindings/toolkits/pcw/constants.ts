import { BLINK, TEXT_COLOURS } from "realmode/engines";

/** Beyond any column that a program might mean. */
export const CENTER = 0x4000;

export const BORDERS = { DOUBLEALL: 0, SINGLEALL: 1, SINGLESIDES: 2, DOUBLESIDES: 3, NOSIDES: 4 } as const;
export const PLACES = { TOP: 0, BOTTOM: 1, LEFT: 0, MIDDLE: 1, RITE: 2 } as const;
export const ADAPTERS = { MDA: 1, CGA: 2, EGA: 3, VGA: 4, MONO: 0, COLOR: 1 } as const;
export const EXITS = { NOEXIT: 0, AUTOEXIT: 1 } as const;

/** A key without a character is this plus its scan code. */
export const SPECIAL_KEY = 0x100;
export const MOUSE_KEYS = { LEFT_MOUSE_KEY: 0x201, RITE_MOUSE_KEY: 0x202, BOTH_MOUSE_KEY: 0x203 } as const;

export const KEYS = {
  BACKSPACE: 8,
  TAB: 9,
  ENTER: 13,
  ESC: 27,
  SHFTTAB: 0x10f,
  F1: 0x13b,
  F2: 0x13c,
  F3: 0x13d,
  F4: 0x13e,
  F5: 0x13f,
  F6: 0x140,
  F7: 0x141,
  F8: 0x142,
  F9: 0x143,
  F10: 0x144,
  F11: 0x185,
  F12: 0x186,
  HOME: 0x147,
  UPARROW: 0x148,
  PGUP: 0x149,
  LEFTARROW: 0x14b,
  RITEARROW: 0x14d,
  END: 0x14f,
  DOWNARROW: 0x150,
  PGDN: 0x151,
  INSERT: 0x152,
  DELETE: 0x153,
} as const;

export const CONSTANTS = {
  ...TEXT_COLOURS,
  BLINK,
  CENTER,
  ...BORDERS,
  ...PLACES,
  ...ADAPTERS,
  ...EXITS,
  CGA200: 0,
  EGA350: 1,
  VGA400: 2,
  EGA400: 2,
  EGA14: 14,
  VGA16: 16,
  LEFTM: 0,
  RITEM: 1,
  ...MOUSE_KEYS,
  ...KEYS,
} as const;
