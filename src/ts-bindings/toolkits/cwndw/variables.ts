import {
  address,
  array,
  callback,
  char,
  fixedText,
  int,
  long,
  nothing,
  nullable,
  text,
  variable,
  word,
  type ValueOf,
} from "realmode/host-calls";
import { Attribute, Colour } from "./constants.js";
import { attribute, CLR_TYPE, CURSR, F_DEF, fileTable, MOST_FILES, MOST_WINDOWS, windowTable, WINDW } from "./types.js";

const { Mblack, Mblue, Mgreen, Mcyan, Mred, Mmagenta, Myellow, Mwhite } = Colour;
const scheme = (FORE: number, BACK: number, ALT_CLR: number): ValueOf<typeof CLR_TYPE> => ({ FORE, BACK, ALT_CLR });
const codeOf = (character: string): number => character.charCodeAt(0);

const SCHEMES = [
  scheme(Mgreen, Mblack, 6),
  scheme(Mwhite, Mblue, 3),
  scheme(Mcyan, Mblack, 4),
  scheme(Mcyan, Mred, 5),
  scheme(Mwhite, Mmagenta, 2),
  scheme(Myellow, Mblack, 1),
  scheme(Mwhite, Mred, 0),
];
const UNUSED = "Has no effect here.";

const LONGEST_HANDED_TEXT = 254;

/** The original header defines all of these, so a program that keeps it has its own. */
const settings = {
  INCHAR: variable("The last key.", word),
  W_NUM: variable("The number of the current window.", int),
  WINDOW: variable(
    "The windows: corner in row `X` and column `Y`, with `H` - 1 rows and `W` - 1 columns inside.",
    windowTable,
  ),
  _CURSOR: variable("The cursor's row `X` and column `Y` in the current window.", CURSR),
  FN: variable("The open files, by handle.", fileTable),
  INS_FLAG: variable("Whether typing inserts.", int, 1),
  CLR_CODE: variable("The attribute byte that `scrn_map` draws with.", int),
  COLOR_SC: variable("Whether the screen has colours.", int),
  KEYMATCH: variable("A bit for each key that ends a field, as `set_keys` leaves them.", array(word, 8)),
  KEY_DISPLAY: variable("The names of F3 to F9 on the bottom line; null for the usual one.", array(nullable(text), 7)),
  BANNER_MSG: variable("A message for the first `clr_scrn` and for Alt+V, or null.", nullable(text)),
  COLOR: variable(
    "The colours of the base window, then those that the others take in turn.",
    array(CLR_TYPE, SCHEMES.length),
    SCHEMES,
  ),
  TOP_CLR: variable("The colours of the top line.", CLR_TYPE, scheme(Myellow, Mblue, 6)),
  ER_COLOR: variable("The colours of the bottom line.", CLR_TYPE, scheme(Mgreen, Mred, 6)),
  _COLOR: {
    ...variable("How many of `COLOR` are used. C also knows it as `_COLORS`.", int, SCHEMES.length),
    cName: "_COLORS",
  },
  _WINDW: variable(`The most windows, with the base window; up to ${MOST_WINDOWS}.`, int, 10),
  SCRN_LEN: variable("The rows of the screen.", int, 25),
  SCRN_WID: variable("The columns of the screen.", int, 80),
  TOP_LINE: variable("The rows above the base window.", int, 1),
  BOT_LINE: variable("Whether the bottom line lists the function keys.", int, 1),
  MENULINE: variable("Whether a menu explains itself on the bottom line.", int, 1),
  ERRORMSG: variable("Whether a wrong argument opens a message.", int, 1),
  GOODBYEMSG: variable("Whether `goodbye` says how the program ended.", int, 1),
  CLR_TONE: variable("The ticks for which `BANNER_MSG` is shown.", int, 25),
  ERR_BEEP: variable("The ticks that a beep lasts.", int, 2),
  ACC_DISP: variable("The attribute that a field is left in.", attribute, Attribute.reverse),
  A_TRACK: variable("Unless negative, where the cursor starts in a field, and afterwards where it was.", int, -1),
  FLD_FULL: variable("Whether filling a field ends it.", int, 1),
  TAB_SET: variable("How far Tab moves in a field.", int, 4),
  D_FORMAT: variable("The order of a date: `U` month first, `E` day first, `I` year first.", int, codeOf("U")),
  D_PUNCT: variable("The separator in dates.", int, codeOf("/")),
  D_20XX: variable("Two-digit years below this are from 2000 on.", int, 10),
  PERIOD: variable("The decimal point.", int, codeOf(".")),
  COMMA: variable("The separator of thousands.", int, codeOf(",")),
  BOOL_YES: variable("The capital letter for yes.", int, codeOf("Y")),
  BOOL_NO: variable("The capital letter for no.", int, codeOf("N")),
  MAXFILES: variable(`One more than the highest file handle, up to ${MOST_FILES}. Handles start at 5.`, int, 9),
  DISCBLCK: variable("The size of each file's record buffer.", word, 4100),
  SAVEWAIT: variable("`scrnsave` completes the files unless this is 0.", int, 900),
  MAX_WIND: variable(UNUSED, long, 15_000),
  MEM_WARN: variable(UNUSED, int, 1024),
  _MNEED: variable(UNUSED, long, 20_000),
  UP_NAME: variable(UNUSED, int),
  CLOCK24: variable(UNUSED, int),
  QTRHOUR: variable(UNUSED, int),
  T_PUNCT: variable(UNUSED, int, codeOf(":")),
  CLR_SEG: variable("The segment of a colour screen, from the first call on.", word),
  MONO_SEG: variable("The segment of a monochrome screen.", word, 0xb000),
  SCRN_PTR: variable("The segment of the screen that is in use.", word),
  CLR_PTR: variable("The offset of the screen in that segment.", word),
};

function replaceable<Of extends Record<string, object>>(declared: Of): Of {
  return Object.fromEntries(Object.entries(declared).map(([name, one]) => [name, { ...one, replaceable: true }])) as Of;
}

export const variables = {
  ...replaceable(settings),
  window_rows: { ...variable("", array(WINDW, MOST_WINDOWS)), hidden: true },
  file_rows: { ...variable("", array(F_DEF, MOST_FILES)), hidden: true },
  /** The language's own way out, so that the program's streams are flushed. */
  program_exit: { ...variable("", callback("ProgramExit", [int("status")], nothing)), hidden: true, pointsAt: "exit" },
  /** The program's own help routines, if it has any. */
  field_help: {
    ...variable("", callback("FieldHelp", [address(char)("field")], int)),
    hidden: true,
    pointsAt: "helpscrn",
  },
  menu_help: { ...variable("", callback("MenuHelp", [int("item")], nothing)), hidden: true, pointsAt: "helpmenu" },
  /** Where a field or a key lies while a function of the program has it, and the result of `mtof`. */
  exchange: { ...variable("", fixedText(LONGEST_HANDED_TEXT)), hidden: true },
};
