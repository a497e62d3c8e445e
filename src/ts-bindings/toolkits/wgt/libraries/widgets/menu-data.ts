// The globals and the state of WGTMENU.LIB.
import { areaShape, Key } from "realmode/engines";
import { array, byte, int, nullable, record, shape, text, variable, type Stored } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../../context.js";
import { statePart, type StateOf } from "../../state.js";
import { wgtfont } from "../../types.js";
import { coveredShape } from "./covering.js";
import type { PressState } from "./presses.js";

const MENUS = 10;
export const CHOICES = 10;

const menuText = nullable(text);
export const menulist = record("menulist", {
  choice: array(menuText, CHOICES),
  menux: int,
  menuy: int,
  color: int,
  bordercolor: int,
  textcolor: int,
});

export const menuVariables = {
  menubar: variable("The menus' titles.", array(menuText, MENUS)),
  dropdown: variable("Each menu's choices, up to a null; its colours; and its size in pixels.", array(menulist, MENUS)),
  menufont: variable("The menus' font, or null.", wgtfont),
  menubarcolor: variable("The background of the bar.", int, 7),
  menubartextcolor: variable("The colour of the bar's text.", int, 0),
  bordercolor: variable("The colour of the line below the bar.", int, 8),
  highlightcolor: variable("The background of what the mouse points at.", int, 15),
  menuhotkey: variable("The scan code of the key that opens the first menu: at first F10.", byte, Key.F10 >> 8),
  mouseinstalled: variable("Not used: the menus find the mouse by themselves.", int),
};

const entryFields = { text: shape.text, box: areaShape };
const entryShape = shape.record(entryFields);
export type MenuEntry = Stored<typeof entryShape>;

const menuShape = shape.record({
  ...entryFields,
  choices: shape.list(entryShape, CHOICES),
  /** What it covers when open. */
  panel: shape.nullable(areaShape),
});
export type Menu = Stored<typeof menuShape>;

export const menuState = statePart(
  { menus: shape.list(menuShape, MENUS), underMenuBar: shape.nullable(coveredShape) },
  () => ({ menus: [], underMenuBar: null }),
);
export type MenuWgt = Wgt<GlobalsOf<typeof menuVariables>, StateOf<typeof menuState> & PressState>;
