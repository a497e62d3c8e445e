// The Pascal library came in seven units, whose names began with SS before they began with FP.
import { address, byte, ref, word, type SdkText } from "realmode/host-calls";
import { procedure } from "./context.js";
import { printerRoutines } from "./devices.js";
import { diskRoutines } from "./disk.js";
import { displayRoutines } from "./display.js";
import { drawingRoutines } from "./drawing.js";
import { keyboardRoutines } from "./keys.js";
import { mouseRoutines } from "./mouse.js";
import { diskVariables, keyReader, mouseVariables, videoVariables } from "./variables.js";

/** Names that would hide those of Crt, Dos and System. */
export const TAKEN_IN_PASCAL = [
  "TextAttr",
  "WindMin",
  "WindMax",
  "CheckSnow",
  "ReadKey",
  "Window",
  "GetTime",
  "GetDir",
];

/** The video unit works on Crt's window and colour, and takes `EditSt`'s keys from a unit that the user may replace. */
export const JoinUnits = {
  ...procedure(
    "",
    [ref(byte)("TextAttr"), ref(word)("WindMin"), ref(word)("WindMax"), address()("GetKey")],
    ({ session, state, globals }, given) => {
      const [TextAttr, WindMin, WindMax] = [given.TextAttr, given.WindMin, given.WindMax].map((own) =>
        session.retain(own),
      );
      state.crt = { TextAttr, WindMin, WindMax };
      globals.key_reader = session.recall(keyReader, given.GetKey);
    },
  ),
  hidden: true,
};

function namesIn(...groups: object[]): string[] {
  return groups.flatMap((group) => Object.keys(group)).filter((name) => !TAKEN_IN_PASCAL.includes(name));
}

function unitsWith(prefix: string): SdkText["units"] {
  return {
    [`${prefix}Video`]: {
      names: [...namesIn(displayRoutines, drawingRoutines, videoVariables), "EditSt", "TSet", "JoinUnits"],
      uses: ["Crt", `${prefix}GetKey`],
      initialization: "JoinUnits(TextAttr, WindMin, WindMax, @GetKey);\n  VioInit",
    },
    [`${prefix}GetKey`]: { names: ["GetKey"] },
    [`${prefix}Kbd`]: { names: [...namesIn(keyboardRoutines), "Str2"] },
    [`${prefix}Prt`]: { names: namesIn(printerRoutines) },
    [`${prefix}Disk`]: { names: [...namesIn(diskRoutines, diskVariables), "TFindRec"] },
    [`${prefix}Dos`]: { names: ["Beep"] },
    [`${prefix}Mouse`]: { names: [...namesIn(mouseRoutines, mouseVariables), "SetCursorSize"] },
  };
}

export const units = { ...unitsWith("FP"), ...unitsWith("SS") };
