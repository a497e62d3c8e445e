import { SCREEN_HEIGHT, SCREEN_WIDTH, VIDEO_PAGE } from "realmode/engines";
import { LONGEST_PASSWORD } from "realmode/formats";
import { address, array, byte, char, fixedText, int, long, variable, word } from "realmode/host-calls";
import { libraryState, libraryVariables } from "./libraries/state.js";
import { block, TEXT_MODES } from "./types.js";

export const SCAN_CODES = 128;

export const variables = {
  abuf: variable("The first pixel of the active page.", block, VIDEO_PAGE),
  currentcolor: variable("The drawing colour.", byte),
  tx: variable("The clip's left edge.", int),
  ty: variable("The clip's top edge.", int),
  bx: variable("The clip's right edge.", int, SCREEN_WIDTH - 1),
  by: variable("The clip's bottom edge.", int, SCREEN_HEIGHT - 1),
  kbdon: variable("After `installkbd`: 1 for each scan code whose key is down.", array(int, SCAN_CODES)),
  keypressed: variable("After `installkbd`: goes up with each key press.", int),
  mx: variable("After `minit`: the mouse's column, from 0 to 319.", int),
  my: variable("After `minit`: the mouse's row.", int),
  but: variable("After `minit`: 1 for the left button, 2 for the right, 4 for the middle.", int),
  xc: variable("The text cursor's column.", int),
  yc: variable("The text cursor's row.", int),
  curspeed: variable("How long the text cursor stays on and off, in tenths of a millisecond.", int, 2400),
  wgtlibrary: variable("The name of the data library, or null.", address(char)),
  password: variable("The password that `setpassword` gave.", fixedText(LONGEST_PASSWORD)),
  lsize: variable("The size of the last file loaded.", long),
  wpageframe: variable("The segment of the EMS page frame.", int),
  emsptr: variable("The start of the EMS page frame.", block),
  emshandle: variable("The EMS handle that `wems_open` got.", int),
  emspage: variable("The 64 KB group in which the next data is stored.", int),
  emsoffset: variable("Where in that group.", word, 1),
  emscurpage: variable("The group that is in the page frame, or -1.", long, -1),
  maxemspage: variable("How many groups `wems_open` reserved.", long),
  ...libraryVariables,
};

export interface TextStyle {
  colour: number;
  background: number;
  /** One of `TEXT_MODES`. */
  mode: number;
}

interface MainState {
  text: TextStyle;
  textGrid: boolean;
  mouseInstalled: boolean;
  afterGreyPrefix: boolean;
  randomSeed: number;
  cursor: { top: number; bottom: number };
}

export type State = MainState & ReturnType<typeof libraryState>;

export function state(): State {
  return {
    text: { colour: 15, background: 0, mode: TEXT_MODES.TEXTFG },
    textGrid: false,
    mouseInstalled: false,
    afterGreyPrefix: false,
    randomSeed: 1,
    cursor: { top: 6, bottom: 7 },
    ...libraryState(),
  };
}
