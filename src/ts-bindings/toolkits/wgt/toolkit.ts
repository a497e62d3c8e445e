import { defineToolkit } from "../../declare.js";
import { Wgt, type WgtSession } from "./context.js";
import { libraries } from "./libraries/libraries.js";
import { block, color, COPY_MODES, TEXT_MODES, tpolypoint, wgtfont, wgtmap, wscanpoly } from "./types.js";
import { state, variables } from "./variables.js";

export const toolkit = defineToolkit({
  name: "wgt",
  title: "WordUp Graphics Toolkit 4.0",
  headers: ["wgt.h", ...libraries.headers],
  usesProgramHeap: true,
  readings: [...libraries.readings],
  constants: { ...COPY_MODES, ...TEXT_MODES, ...libraries.constants },
  types: { block, wgtfont, wgtmap, color, tpolypoint, wscanpoly, ...libraries.types },
  variables,
  routines: { ...libraries.routines },
  aliases: { ...libraries.aliases },
  handlers: { ...libraries.handlers },
  state,
  context: (session: WgtSession) => new Wgt(session),
});
