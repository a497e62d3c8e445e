// What every part of WGT may use, in version 3.5 as in 4.
import { SCREEN_HEIGHT, SCREEN_WIDTH, VIDEO_PAGE } from "realmode/engines";
import { LONGEST_LIBRARY_PASSWORD } from "realmode/formats";
import {
  address,
  byte,
  char,
  fixedText,
  int,
  long,
  plainSpelling,
  shape,
  variable,
  type Stored,
} from "realmode/host-calls";
import { statePart } from "./state.js";
import { block, TEXT_MODES } from "./types.js";

export const coreVariables = {
  abuf: variable("The first pixel of the active page.", block, VIDEO_PAGE),
  currentcolor: variable("The drawing colour.", byte),
  tx: variable("The clip's left edge.", int),
  ty: variable("The clip's top edge.", int),
  bx: variable("The clip's right edge.", int, SCREEN_WIDTH - 1),
  by: variable("The clip's bottom edge.", int, SCREEN_HEIGHT - 1),
  mx: variable("After `minit`: the mouse's column, from 0 to 319.", int),
  my: variable("After `minit`: the mouse's row.", int),
  but: variable("After `minit`: 1 for the left button, 2 for the right, 4 for the middle.", int),
  xc: variable("The text cursor's column.", int),
  yc: variable("The text cursor's row.", int),
  curspeed: variable("How long the text cursor stays on and off, in tenths of a millisecond.", int, 2400),
  wgtlibrary: variable("The name of the data library, or null.", address(char)),
  password: variable("The password that `setpassword` gave.", fixedText(LONGEST_LIBRARY_PASSWORD)),
  lsize: variable("The size of the last file that was loaded, or that `findfile` found.", long),
  lresult: variable("1 if `findfile` found its file, and otherwise 0.", int),
  lfpos: variable("Where the file that `findfile` found starts in the data library.", long),
  libf: variable(
    "For a program that reads the data library itself. No routine uses it.",
    address(plainSpelling("FILE", "")),
  ),
};

const textStyleShape = shape.record({
  colour: shape.byte,
  background: shape.byte,
  /** One of `TEXT_MODES`. */
  mode: shape.signedWord,
});
export type TextStyle = Stored<typeof textStyleShape>;

export const coreState = statePart(
  {
    text: textStyleShape,
    textGrid: shape.boolean,
    cursor: shape.record({ top: shape.signedWord, bottom: shape.signedWord }),
  },
  () => ({
    text: { colour: 15, background: 0, mode: TEXT_MODES.TEXTFG },
    textGrid: false,
    cursor: { top: 6, bottom: 7 },
  }),
);
