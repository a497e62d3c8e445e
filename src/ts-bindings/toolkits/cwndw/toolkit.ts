import { defineToolkit, enumeration, type Session } from "realmode/host-calls";
import { CONSTANTS, PLAIN_COLOURS } from "./constants.js";
import { consoleRoutines } from "./screen/console.js";
import { Cwndw } from "./context.js";
import { dateRoutines, dbaseDateRoutines } from "./fields/dates.js";
import { dbaseRoutines, fieldCount } from "./files/dbase.js";
import { fieldRoutines } from "./fields/fields.js";
import { completeAbandoned } from "./files/file-table.js";
import { fileRoutines } from "./files/files.js";
import { hashedRoutines } from "./files/hashed.js";
import { indexRoutines } from "./files/indexes.js";
import { menuRoutines } from "./screen/menus.js";
import { moneyRoutines, numberRoutines } from "./fields/numbers.js";
import { ABOUT, READINGS } from "./readings.js";
import { initialState, stateShape, type State } from "./state.js";
import { stringRoutines } from "./fields/strings.js";
import { CLR_TYPE, DBF_DEF, fieldKind } from "./types.js";
import { variables } from "./variables.js";
import { windowRoutines } from "./screen/windows.js";

const SECOND_HEADER = "c_ndx.h";

/** `clr_scrn` hands over C's `exit`, for `goodbye` and Alt+X. */
const C_EPILOGUE = `#define _COLOR _COLORS
#ifdef __cplusplus
extern "C"
#endif
void exit(int);
#define clr_scrn(title) (cwndw_exit = exit, clr_scrn(title))`;

function inSecondHeader<Routines extends Record<string, object>>(routines: Routines): Routines {
  const entries = Object.entries(routines).map(([name, routine]) => [name, { ...routine, header: SECOND_HEADER }]);
  return Object.fromEntries(entries) as Routines;
}

export const toolkit = defineToolkit({
  name: "cwndw",
  title: "c_wndw",
  about: ABOUT,
  readings: READINGS,
  headers: ["c_wndw.h", SECOND_HEADER],
  usesProgramHeap: true,
  sdk: {
    cPrologue: { "c_wndw.h": "typedef unsigned char byte;" },
    cEpilogue: { "c_wndw.h": C_EPILOGUE },
    pascalImplementation: "procedure RealmodeHalt(Status: Integer);\nbegin\n  System.Halt(Status)\nend;",
    pascalInitialization: "program_exit := {$IFDEF VER40}@{$ENDIF}RealmodeHalt;",
  },
  constants: { ...CONSTANTS, ...PLAIN_COLOURS },
  types: { CLR_TYPE, DBF_DEF, fld_type: fieldKind, COLOR_NAME: enumeration("COLOR_NAME", PLAIN_COLOURS) },
  variables,
  aliases: { fileclose: "fileclos", filewrite: "filewrit", mrt_brk: "mrtbrk" },
  routines: {
    ...consoleRoutines,
    ...windowRoutines,
    ...menuRoutines,
    ...fieldRoutines,
    ...numberRoutines,
    ...stringRoutines,
    ...dateRoutines,
    ...fileRoutines,
    ...hashedRoutines,
    dbf_fld: fieldCount,
    ...inSecondHeader({ ...moneyRoutines, ...dbaseDateRoutines, ...dbaseRoutines, ...indexRoutines }),
  },
  handlers: { ignore() {} },
  state: initialState,
  stored: { state: stateShape },
  context: (session: Session<typeof variables, State>) => new Cwndw(session),
  start({ globals, desk }) {
    globals.WINDOW = globals.window_rows;
    globals.FN = globals.file_rows;
    globals._CURSOR = { X: 1, Y: 1 };
    globals.COLOR_SC = Number(desk.screen.card.kind === "vga");
    desk.publish();
  },
  exit: completeAbandoned,
});
