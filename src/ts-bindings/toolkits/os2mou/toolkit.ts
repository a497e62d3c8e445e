import { defineToolkit, nullable, ref, text, type Session } from "realmode/host-calls";
import { cSdk } from "./c-sdk.js";
import {
  ERRORS,
  EVERY_EVENT,
  FLAGS,
  initialState,
  needingMouse,
  Os2Mouse,
  routine,
  stateShape,
  type State,
} from "./context.js";
import { APIRET, HMOU, NARROW, PTRSHAPE, ULONG, USHORT, WIDE } from "./layouts.js";
import { recordRoutines } from "./records.js";
import { shapeRoutines } from "./shapes.js";

type Prefixed<Prefix extends string, Of> = { [Name in keyof Of & string as `${Prefix}${Name}`]: Of[Name] };

function prefixed<Prefix extends string, Of extends object>(prefix: Prefix, routines: Of): Prefixed<Prefix, Of> {
  const entries = Object.entries(routines).map(([name, declared]) => [prefix + name, declared]);
  return Object.fromEntries(entries) as Prefixed<Prefix, Of>;
}

const wide = recordRoutines(WIDE);
const { MOUEVENTINFO, MOUQUEINFO, PTRLOC, NOPTRRECT, SCALEFACT } = WIDE;
const records = { MOUEVENTINFO, MOUQUEINFO, PTRLOC, NOPTRRECT, SCALEFACT };

/** Programs take 0 for a mouse that is not open. */
const OPEN_HANDLE = 1;
const handle = HMOU("DeviceHandle");

const declared = defineToolkit({
  name: "os2mou",
  title: "The OS/2 mouse calls",
  about: `OS/2's \`Mou\` interface on the DOS mouse driver, called as far Pascal in every memory model. Rows come before
columns, in cells or pixels from 0,0. The plain names take the records of the 32-bit interface. The \`Mou16\` names
take those of the 16-bit one, and \`#define INCL_16\` before the header gives them the plain names.`,
  readings: [
    "Any handle is accepted, and `MouOpen` gives 1. Only the low word of a mask, a status or a read type counts.",
    "The event mask starts at 0, and `MouOpen` sets all of it. Without a driver every call gives `ERROR_MOUSE_NO_DEVICE`.",
    `Without \`INCL_16\`, the fields of records are 32 bits wide, but a mask, a status, a count or a read type may be a
    \`USHORT\` or a \`ULONG\`.`,
    `To the linker the plain names are the 16-bit routines, as in Microsoft's headers, so a program with its own header or
    in MASM links as it is. Our header calls the 32-bit ones as \`Mou32\`: use it with the library that it came with.`,
    "The queue holds 10 events, and a full one loses its oldest. An empty read that does not wait returns 0.",
    "The left button is button 1 and the right one button 2. `cRow` and `cCol` are the lower right corner.",
    "A graphics pointer is cut to 16 by 16 pixels in two colours. Its bits a pixel follow from `cb`.",
  ],
  headers: ["os2.h", "bsesub.h", "os2mou.h"],
  farPascal: true,
  constants: { ...ERRORS, ...FLAGS, FALSE: 0, TRUE: 1 },
  types: { USHORT, ULONG, PTRSHAPE, ...records },
  state: initialState,
  stored: { state: stateShape },
  context: (session: Session<Record<never, never>, State>) => new Os2Mouse(session),
  start({ mouse, state }) {
    state.buttons = mouse.reset();
  },
  exit({ mouse, state }) {
    if (state.drawn) mouse.hide();
  },
  routines: needingMouse({
    MouOpen: routine(
      "Gives a handle, and lets every event be queued.",
      [nullable(text)("DriverName"), ref(HMOU)("DeviceHandle")],
      APIRET,
      ({ state }, given) => {
        state.eventMask = EVERY_EVENT;
        given.DeviceHandle.value = OPEN_HANDLE;
        return ERRORS.NO_ERROR;
      },
    ),
    MouClose: routine("Stops events and hides the pointer.", [handle], APIRET, (os2) => {
      const { eventMask, queue, collision } = initialState();
      Object.assign(os2.state, { eventMask, queue, collision });
      os2.redraw();
      return ERRORS.NO_ERROR;
    }),
    MouDrawPtr: routine("Lets the pointer be drawn everywhere.", [handle], APIRET, (os2) => {
      os2.state.collision = null;
      os2.redraw();
      return ERRORS.NO_ERROR;
    }),
    MouFlushQue: routine("Empties the queue.", [handle], APIRET, ({ state }) => {
      state.queue = [];
      return ERRORS.NO_ERROR;
    }),
    ...shapeRoutines,
    ...prefixed("Mou", wide),
    ...prefixed("Mou16", recordRoutines(NARROW)),
  }),
});

export const toolkit: typeof declared = { ...declared, sdk: cSdk(declared, Object.keys(wide), Object.keys(records)) };
