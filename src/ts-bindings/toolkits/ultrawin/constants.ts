import { BLINK, TEXT_COLOURS } from "realmode/engines";

export const BORDERS = { NO_BDR: 0, SGL_BDR: 1, DBL_BDR: 2, SLD_BDR: 3, DUAL_BDR: 4 } as const;
export const CENTERED = -1;
/** A key without a character is this plus its scan code. */
export const SPECIAL_KEY = 128;

const KEYS = {
  KEY_BS: 8,
  KEY_TAB: 9,
  KEY_ENTER: 13,
  KEY_ESC: 27,
  KEY_F1: 187,
  KEY_F2: 188,
  KEY_F3: 189,
  KEY_F4: 190,
  KEY_F5: 191,
  KEY_F6: 192,
  KEY_F7: 193,
  KEY_F8: 194,
  KEY_F9: 195,
  KEY_F10: 196,
  KEY_HOME: 199,
  KEY_UP: 200,
  KEY_PGUP: 201,
  KEY_LEFT: 203,
  KEY_RIGHT: 205,
  KEY_END: 207,
  KEY_DN: 208,
  KEY_PGDN: 209,
  KEY_INS: 210,
  KEY_DEL: 211,
} as const;

export const CONSTANTS = {
  ...TEXT_COLOURS,
  BLINK,
  FALSE: 0,
  TRUE: 1,
  ...BORDERS,
  WN_NORMAL: 0,
  WN_POPUP: 1,
  CENTERED,
  LB: 0,
  RB: 1,
  MB: 2,
  ...KEYS,
} as const;
