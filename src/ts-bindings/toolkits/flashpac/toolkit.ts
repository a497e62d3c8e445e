import { defineToolkit, type Session } from "realmode/host-calls";
import { FlashPac } from "./context.js";
import { Beep, GetTime, printerRoutines } from "./devices.js";
import { diskRoutines, GetDir, noteCriticalError } from "./disk.js";
import { displayRoutines } from "./display.js";
import { drawingRoutines, windowRoutine } from "./drawing.js";
import { EditSt } from "./edit-field.js";
import { GetKey, keyboardRoutines, ReadKey } from "./keys.js";
import { mouseRoutines, recordMouseEvent } from "./mouse.js";
import { initialState, stateShape, type State } from "./state.js";
import { Str2, TFindRec, TSet } from "./types.js";
import { JoinUnits, TAKEN_IN_PASCAL, units } from "./units.js";
import { variables } from "./variables.js";

/** An earlier release of the library was called SSC Tools. */
const EARLIER_HEADER = "ssctools.h";

const C_TYPES = `#ifndef MACHINE
#define MACHINE 1
typedef char CHAR;
typedef unsigned char BYTE;
typedef int INT, INT2;
typedef unsigned UINT, UINT2, WORD;
typedef long INT4;
typedef unsigned long UINT4;
typedef float REAL4;
typedef double REAL8;
#define PTR REALMODE_FAR *
#define VOID void
#endif
#define FPENTRY REALMODE_PASCAL`;

export const toolkit = defineToolkit({
  name: "flashpac",
  title: "FlashPac",
  about: `SimpleSoft's FlashPac 3.1, and SSC Tools before it: the text screen, a field editor, the keyboard, the printer,
files and the mouse. C calls it as far Pascal in every memory model. Columns and rows count from 1,1.

A key is known by its element number. That is its character plus 132, or else its scan code; Esc is 1, Backspace 8, Tab 9
and Enter 13.`,
  readings: [
    "Where the original FPCLIB.LIB and its manual disagree, we follow the library, which the tests run beside ours.",
    `As in the original, \`MButtonPress\` and \`MButtonRel\` give the row in \`x\` and the column in \`y\`, and return the button's bit. A
    range lies one cell further right and down than its figures. An empty queue leaves the variables as they were.`,
    "As in the original, printers count from 0, and `ScrollLeft` and `ScrollRight` do nothing for 0 columns. In C, `SetCursorSize` takes the last line first.",
    "As in the original, a string in `EditSt` may fill its field even if `Len` is less, and Esc in an empty field ends it.",
    "As in the original, `BiosKbdRead` and `DosKbdRead` give a C program no length byte.",
    "Unlike the original, which gives the vertical count twice, `MGetSpeed` gives both counts.",
    "Unlike the original, `EditSt` scrolls its field when `ChOfs` lies beyond the last column.",
    "`GetDir` is in the original's header but not in its library. Ours gives an ordinary string.",
    "Mouse event 1 is movement, as the manual's table says and its `MSetEvent` example does not.",
    `No original of the Pascal library was found, so the units follow its manual. \`FPVideo\` uses Crt's \`TextAttr\`, \`WindMin\` and
    \`WindMax\`, and calls \`VioInit\` by itself. \`FPDos\` lacks \`DosExec\`.`,
    "A full queue drops new events. The mouse handler is taken out when the program ends, even if it forgets to.",
  ],
  headers: ["fpclib.h", EARLIER_HEADER],
  farPascal: true,
  sdk: {
    cPrologue: { "fpclib.h": C_TYPES },
    libraries: { "FPCLIB.LIB": "any", "SSCTOOLS.LIB": "any" },
    cLeavesOut: ["SetCursorSize", "JoinUnits"],
    pascalLeavesOut: TAKEN_IN_PASCAL,
    units,
  },
  types: { TFindRec, TSet, Str2 },
  variables,
  aliases: { MButtonReleased: "MButtonRel" },
  state: initialState,
  // Version 2 has more fields, waits and handlers, which all start afresh.
  stored: { state: stateShape, migrations: [{}] },
  context: (session: Session<typeof variables, State>) => new FlashPac(session),
  exit({ mouse, state }) {
    if (state.handling) mouse.setHandler(0, 0);
  },
  handlers: { event: recordMouseEvent, criticalError: noteCriticalError },
  routines: {
    ...displayRoutines,
    ...drawingRoutines,
    Window: { ...windowRoutine, summary: "SSC Tools' name for `WindowFP`.", header: EARLIER_HEADER },
    EditSt,
    GetKey,
    ReadKey,
    ...keyboardRoutines,
    ...printerRoutines,
    Beep,
    GetTime,
    GetDir,
    ...diskRoutines,
    ...mouseRoutines,
    JoinUnits,
  },
});
