function counting<const Name extends string>(...names: Name[]): Readonly<Record<Name, number>> {
  return Object.fromEntries(names.map((name, index) => [name, index])) as Record<Name, number>;
}

export const Attribute = counting("low", "high", "reverse", "blink", "blank", "alt_low", "alt_high", "alt_reverse");
export const Colour = counting("Mblack", "Mblue", "Mgreen", "Mcyan", "Mred", "Mmagenta", "Myellow", "Mwhite");
export const Format = counting(
  "left",
  "right",
  "as_typed",
  "center",
  "code",
  "decimal",
  "db_number",
  "c_number",
  "date",
  "_time",
);
export const FieldKind = counting(
  "alphanum",
  "graphic",
  "flag",
  "boolean",
  "calendar",
  "numeric",
  "value",
  "real",
  "chrono",
);
export const ReadMode = counting("firstrec", "previous", "nextrec", "lastrec", "random", "relative");
export const OpenMode = counting("append", "readonly", "recreate", "update");
export const FileType = counting("ascii", "binary", "dbase3", "hashed", "marietta");

/** Every key is one byte. The editing keys share their codes with WordStar's control keys. */
export const Keys = {
  CTL_A: 1,
  PGDN: 3,
  CRS_RT: 4,
  CRS_UP: 5,
  DEL: 7,
  B_SPACE: 8,
  TAB: 9,
  CTL_ENT: 10,
  SFT_TAB: 11,
  ENTER: 13,
  PGUP: 18,
  CRS_LT: 19,
  CTL_BSPC: 20,
  INS: 22,
  HOME: 23,
  CRS_DN: 24,
  END: 26,
  CTL_Z: 26,
  ESC: 27,
  ALT_Q: 129,
  ALT_P: 138,
  QUIT_NOW: 158,
  ALT_V: 160,
  ALT_M: 163,
  HELP: 168,
  UNDO: 169,
  SEARCH: 170,
  MOVE: 171,
  INSERT: 172,
  DELETE: 173,
  ZOOM: 174,
  AMEND: 175,
  KEY_CH: 176,
  QUIT: 177,
  SFT_F1: 220,
  SFT_F10: 229,
  CTL_LT: 248,
  CTL_RT: 249,
  CTL_END: 250,
  CTL_PGDN: 251,
  CTL_HOME: 252,
  CTL_PGUP: 254,
} as const;

/** The first byte of a dBase or hashed record. */
export const Status = { DELETED: 0x2a, IN_USE: 0x20, EMPTY: 0x26, SYS_REC: 0x03 } as const;

/** What `set_clr` takes besides the index of a colour. */
export const enum Scheme {
  TopLine = 95,
  Black = 98,
  BottomLine = 99,
}

/** What most routines give when they fail. */
export const enum Failure {
  General = -1,
  Parameter = -2,
}

export const CONSTANTS = {
  ...Attribute,
  ...Colour,
  ...Format,
  ...FieldKind,
  ...ReadMode,
  ...OpenMode,
  ...FileType,
  ...Keys,
  ...Status,
  MFALSE: 128,
  MTRUE: 129,
} as const;

/** The older manual's names for the colours. */
export const PLAIN_COLOURS = counting("black", "blue", "green", "cyan", "red", "magenta", "yellow", "white");
