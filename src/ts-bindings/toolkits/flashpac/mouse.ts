import { UNITS_PER_CELL, type ButtonHistory, type Point } from "realmode/engines";
import { farPointer, int, ref, signed16, word, type Ref } from "realmode/host-calls";
import { procedure, routine, type FlashPac } from "./context.js";
import { QUEUE_LENGTH, type QueuedEvent } from "./state.js";

const INSTALLED = -1;

const output = ref(int);
const position = [output("x"), output("y")] as const;
const history = [int("Button"), output("ButPress"), ...position] as const;
const event = [output("Event"), output("ButStat"), ...position] as const;
const range = [int("Min"), int("Max")] as const;

type Outputs<Names extends string> = Readonly<Record<Names | "x" | "y", Ref<number>>>;

const unit = ({ globals }: FlashPac): number => (globals.MTextMode ? UNITS_PER_CELL : 1);
const fromDriver = (fp: FlashPac, units: number): number => Math.floor(units / unit(fp)) + 1;
const toDriver = (fp: FlashPac, position: number): number => (position - 1) * unit(fp);
/** The original counts the ends of a range from 0. */
const limitOf = (fp: FlashPac, position: number): number => position * unit(fp);

function enqueue({ state, globals }: FlashPac, { event, buttons, x, y }: QueuedEvent): void {
  if (state.queue.length < QUEUE_LENGTH) state.queue.push({ event: event & 0xff, buttons: buttons & 0xff, x, y });
  globals.NEvents = state.queue.length;
}

function dequeue({ state, globals }: FlashPac): QueuedEvent | undefined {
  const oldest = state.queue.shift();
  globals.NEvents = state.queue.length;
  return oldest;
}

function reportPosition(fp: FlashPac, into: Outputs<never>, { x, y }: Point): void {
  into.x.value = fromDriver(fp, x);
  into.y.value = fromDriver(fp, y);
}

function reportHistory(fp: FlashPac, into: Outputs<"ButPress">, button: number, past: ButtonHistory): number {
  into.ButPress.value = past.count;
  reportPosition(fp, into, { x: past.y, y: past.x });
  return past.buttons & (1 << button);
}

function reportEvent({ Event, ButStat, x, y }: Outputs<"Event" | "ButStat">, oldest: QueuedEvent | undefined): void {
  if (!oldest) return;
  ({ event: Event.value, buttons: ButStat.value, x: x.value, y: y.value } = oldest);
}

/** What the mouse driver calls. */
export function recordMouseEvent(fp: FlashPac): void {
  const { ax, bx, cx, dx } = fp.session.registers;
  enqueue(fp, { event: ax, buttons: bx, x: fromDriver(fp, signed16(cx)), y: fromDriver(fp, signed16(dx)) });
}

export const mouseRoutines = {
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
  MGetPos: procedure("Reads the buttons and the position.", [output("Button"), ...position], (fp, given) => {
    const status = fp.mouse.status();
    given.Button.value = status.buttons;
    reportPosition(fp, given, status);
  }),
  MSetPos: procedure("Moves the pointer.", [int("x"), int("y")], (fp, { x, y }) =>
    fp.mouse.moveTo(toDriver(fp, x), toDriver(fp, y)),
  ),
  MButtonPress: routine(
    "Counts a button's presses and places the last; not 0 if it is down.",
    history,
    int,
    (fp, given) => reportHistory(fp, given, given.Button, fp.mouse.presses(given.Button)),
  ),
  MButtonRel: routine(
    "Counts a button's releases and places the last; not 0 if it is down.",
    history,
    int,
    (fp, given) => reportHistory(fp, given, given.Button, fp.mouse.releases(given.Button)),
  ),
  MSetXRange: procedure("Limits the pointer's columns.", range, (fp, { Min, Max }) =>
    fp.mouse.limitX(limitOf(fp, Min), limitOf(fp, Max)),
  ),
  MSetYRange: procedure("Limits the pointer's rows.", range, (fp, { Min, Max }) =>
    fp.mouse.limitY(limitOf(fp, Min), limitOf(fp, Max)),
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
    "Empties the queue of 20 mouse events, which then takes the events in the mask.",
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
  MRetQue: procedure("Takes the oldest event.", event, (fp, given) => reportEvent(given, dequeue(fp))),
  MSetEvent: procedure(
    "Adds an event to the queue.",
    [int("Event"), int("ButStat"), int("x"), int("y")],
    (fp, { Event, ButStat, x, y }) => enqueue(fp, { event: Event, buttons: ButStat, x, y }),
  ),
};
