import type { ButtonHistory, Point } from "realmode/engines";
import { defineToolkit, farPointer, int, ref, signed16, word, type Ref, type Session } from "realmode/host-calls";
import { FlashPac, procedure, routine, stateShape, variables, type QueuedEvent, type State } from "./context.js";

const INSTALLED = -1;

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

const output = ref(int);
const position = [output("x"), output("y")] as const;
const history = [int("Button"), output("ButPress"), ...position] as const;
const event = [output("Event"), output("ButStat"), ...position] as const;
const range = [int("Min"), int("Max")] as const;

type Outputs<Names extends string> = Readonly<Record<Names | "x" | "y", Ref<number>>>;

function reportPosition(flashPac: FlashPac, into: Outputs<never>, { x, y }: Point): void {
  into.x.value = flashPac.fromDriver(x);
  into.y.value = flashPac.fromDriver(y);
}

function reportHistory(flashPac: FlashPac, into: Outputs<"ButPress">, button: number, past: ButtonHistory): number {
  into.ButPress.value = past.count;
  reportPosition(flashPac, into, { x: past.y, y: past.x });
  return past.buttons & (1 << button);
}

function reportEvent({ Event, ButStat, x, y }: Outputs<"Event" | "ButStat">, oldest: QueuedEvent | undefined): void {
  if (!oldest) return;
  ({ event: Event.value, buttons: ButStat.value, x: x.value, y: y.value } = oldest);
}

export const toolkit = defineToolkit({
  name: "flashpac",
  title: "FlashPac's mouse routines",
  about: `The mouse chapter of SimpleSoft's FlashPac, with its queue of 20 events. C calls it as far Pascal in every
memory model. Positions are text cells from 1,1.`,
  readings: [
    `As in the original, and against the manual: \`MButtonPress\` and \`MButtonRel\` give the row in \`x\` and the
    column in \`y\`, and return the button's bit; a range lies one cell further right and down than its figures; an
    empty queue leaves the variables as they were.`,
    "Unlike the original, which gives the vertical count twice, `MGetSpeed` gives both counts.",
    "Event 1 is movement, as the manual's table says and its `MSetEvent` example does not.",
    "A full queue drops new events. The handler is taken out when the program ends, even if it forgets to.",
  ],
  headers: ["fpclib.h"],
  farPascal: true,
  sdk: { cPrologue: { "fpclib.h": C_TYPES }, unitAliases: ["FPMouse"] },
  variables,
  aliases: { MButtonReleased: "MButtonRel" },
  state: (): State => ({ queue: [], handling: false }),
  stored: { state: stateShape },
  context: (session: Session<typeof variables, State>) => new FlashPac(session),
  exit({ mouse, session }) {
    if (session.state.handling) mouse.setHandler(0, 0);
  },
  handlers: {
    event(flashPac) {
      const { ax, bx, cx, dx } = flashPac.session.registers;
      const [x, y] = [cx, dx].map((units) => flashPac.fromDriver(signed16(units)));
      flashPac.enqueue({ event: ax, buttons: bx, x, y });
    },
  },
  routines: {
    MResetMouse: routine(
      "Resets the driver: -1 if there is a mouse, else 0.",
      [output("NBut")],
      int,
      ({ mouse }, { NBut }) => {
        NBut.value = mouse.reset();
        return NBut.value > 0 ? INSTALLED : 0;
      },
    ),
    MShowCursor: procedure("Shows the pointer.", [], ({ mouse }) => mouse.show()),
    MHideCursor: procedure("Hides the pointer.", [], ({ mouse }) => mouse.hide()),
    MGetPos: procedure("Reads the buttons and the position.", [output("Button"), ...position], (flashPac, given) => {
      const status = flashPac.mouse.status();
      given.Button.value = status.buttons;
      reportPosition(flashPac, given, status);
    }),
    MSetPos: procedure("Moves the pointer.", [int("x"), int("y")], (flashPac, { x, y }) =>
      flashPac.mouse.moveTo(flashPac.toDriver(x), flashPac.toDriver(y)),
    ),
    MButtonPress: routine(
      "Counts a button's presses and places the last; not 0 if it is down.",
      history,
      int,
      (flashPac, given) => reportHistory(flashPac, given, given.Button, flashPac.mouse.presses(given.Button)),
    ),
    MButtonRel: routine("The same for releases.", history, int, (flashPac, given) =>
      reportHistory(flashPac, given, given.Button, flashPac.mouse.releases(given.Button)),
    ),
    MSetXRange: procedure("Limits the pointer's columns.", range, (flashPac, { Min, Max }) =>
      flashPac.mouse.limitX(flashPac.limitOf(Min), flashPac.limitOf(Max)),
    ),
    MSetYRange: procedure("Limits the pointer's rows.", range, (flashPac, { Min, Max }) =>
      flashPac.mouse.limitY(flashPac.limitOf(Min), flashPac.limitOf(Max)),
    ),
    MGetSpeed: procedure(
      "Reads the mickeys moved since the last call.",
      [output("HorCnt"), output("VerCnt")],
      ({ mouse }, { HorCnt, VerCnt }) => {
        ({ x: HorCnt.value, y: VerCnt.value } = mouse.motion());
      },
    ),
    MSetSpeed: procedure("Sets the mickeys for eight pixels.", [int("HorCnt"), int("VerCnt")], ({ mouse }, given) =>
      mouse.setRatio(given.HorCnt, given.VerCnt),
    ),
    MTextCursor: procedure(
      "Chooses a text pointer made of two masks (type 0), or the hardware cursor and its lines (type 1).",
      [int("CType"), int("SMask"), int("CMask")],
      ({ mouse }, { CType, SMask, CMask }) => mouse.setTextCursor(CType, SMask, CMask),
    ),
    MGraphCursor: procedure(
      "Takes the graphics pointer from 32 words in memory.",
      [int("XHotSpot"), int("YHotSpot"), word("CMaskSeg"), word("CMaskOfs")],
      ({ mouse }, { XHotSpot, YHotSpot, CMaskSeg, CMaskOfs }) =>
        mouse.setGraphicsCursor(XHotSpot, YHotSpot, farPointer(CMaskSeg, CMaskOfs)),
    ),
    MInitEventHandler: procedure(
      "Empties the queue, which then takes the events in the mask.",
      [int("EventMask")],
      ({ mouse, session }, { EventMask }) => {
        Object.assign(session.state, { queue: [], handling: EventMask !== 0 });
        session.globals.NEvents = 0;
        mouse.setHandler(EventMask, session.farEntry("event"));
      },
    ),
    MPollQue: procedure("Reads the oldest event and leaves it.", event, ({ session }, given) =>
      reportEvent(given, session.state.queue[0]),
    ),
    MRetQue: procedure("Takes the oldest event.", event, (flashPac, given) => reportEvent(given, flashPac.dequeue())),
    MSetEvent: procedure(
      "Adds an event to the queue.",
      [int("Event"), int("ButStat"), int("x"), int("y")],
      (flashPac, { Event, ButStat, x, y }) => flashPac.enqueue({ event: Event, buttons: ButStat, x, y }),
    ),
    SetCursorSize: procedure(
      "Sets the text cursor's first and last lines.",
      [int("StScan"), int("SpScan")],
      ({ session }, { StScan, SpScan }) => {
        session.video.cursorShape = ((StScan & 0xff) << 8) | (SpScan & 0xff);
      },
    ),
  },
});
