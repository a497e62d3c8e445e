import { defineToolkit, enumeration, type Session } from "realmode/host-calls";
import { CONSTANTS, PLAIN_COLOURS } from "./constants.js";
import { doubleRoutines } from "./fields/doubles.js";
import { expressionRoutines } from "./files/expressions.js";
import { listingRoutines } from "./files/listings.js";
import { relationRoutines } from "./files/relations.js";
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
import { wrappingRoutines } from "./screen/wrapping.js";
import { initialState, stateShape, type State } from "./state.js";
import { stringRoutines } from "./fields/strings.js";
import { CLR_TYPE, DBF_DEF, DBFINDEX, fieldKind } from "./types.js";
import { variables } from "./variables.js";
import { windowRoutines } from "./screen/windows.js";

const SECOND_HEADER = "c_ndx.h";

/** Turbo C++ has a function called `random`. */
const C_PROLOGUE = `typedef unsigned char byte;
#if defined(__TURBOC__) && defined(__cplusplus)
#include <stdlib.h>
#define random cwndw_random
#endif`;

const SECOND_EPILOGUE = `#define itoascii(a, i) itoa(i, a, 10)
#define ltoascii(a, l) ltoa(l, a, 10)`;

const COLOUR_SEGMENT = 0xb800;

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
    cPrologue: { "c_wndw.h": C_PROLOGUE },
    cEpilogue: { "c_wndw.h": "#ifndef _COLOR\n#define _COLOR _COLORS\n#endif", [SECOND_HEADER]: SECOND_EPILOGUE },
    cLeavesOut: ["mtof", "ndxrdex"],
    libraries: { "C_WNDW.LIB": "any", "MC_WNDW.LIB": "medium", "MC_NDX.LIB": "medium" },
    pascalImplementation: "procedure RealmodeHalt(Status: Integer);\nbegin\n  System.Halt(Status)\nend;",
    pascalInitialization: "program_exit := {$IFDEF VER40}@{$ENDIF}RealmodeHalt;",
  },
  constants: { ...CONSTANTS, ...PLAIN_COLOURS },
  types: { CLR_TYPE, DBF_DEF, DBFINDEX, fld_type: fieldKind, COLOR_NAME: enumeration("COLOR_NAME", PLAIN_COLOURS) },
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
    ...inSecondHeader({
      ...moneyRoutines,
      ...doubleRoutines,
      ...dbaseDateRoutines,
      ...dbaseRoutines,
      ...indexRoutines,
      ...expressionRoutines,
      ...relationRoutines,
      ...listingRoutines,
      ...wrappingRoutines,
    }),
  },
  handlers: { ignore() {} },
  state: initialState,
  // Version 2 has more fields and waits, which all start afresh.
  stored: { state: stateShape, migrations: [{}] },
  context: (session: Session<typeof variables, State>) => new Cwndw(session),
  start(cw) {
    const { globals, desk, state } = cw;
    // Only the original header gives CLR_SEG a first value.
    state.turboOriginal = globals.CLR_SEG !== 0 && cw.builtByBorland;
    globals.CLR_SEG ||= COLOUR_SEGMENT;
    globals.SCRN_PTR = desk.screen.bios.mode.segment;
    globals.WINDOW = globals.window_rows;
    globals.FN = globals.file_rows;
    globals._CURSOR = { X: 1, Y: 1 };
    globals.COLOR_SC = Number(desk.screen.card.kind === "vga");
    desk.publish();
  },
  exit: completeAbandoned,
});
