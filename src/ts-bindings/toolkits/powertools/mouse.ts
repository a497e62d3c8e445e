import { int, list, MouseButton, nothing, ref, signed16, WAIT, word } from "realmode/host-calls";
import { procedure, routine, usualSpeeds, waiting, type PowerTools } from "./context.js";

const PRESENT = -1;
const ABSENT = 10;
const SOFTWARE_CURSOR = 0;
const KEEP_ATTRIBUTE = 0xff00;
const MASK_WORDS = 32;

const enum DriverFunction {
  Reset = 0x00,
  SetRatio = 0x0f,
  SetDoubleSpeed = 0x13,
}

const [x, y] = [int("x"), int("y")];
const output = ref(int);

function isDown({ mouse }: PowerTools, button: MouseButton): number {
  return (mouse.status().buttons >> button) & 1;
}

function setRatio({ mouse, session }: PowerTools, xRatio: number, yRatio: number): void {
  if (xRatio < 1 || yRatio < 1) return;
  Object.assign(session.state, { xRatio, yRatio });
  mouse.setRatio(xRatio, yRatio);
}

function setThreshold({ mouse, session }: PowerTools, threshold: number): void {
  session.state.threshold = threshold;
  mouse.setDoubleSpeed(threshold);
}

export const mouseRoutines = {
  mouse: procedure(
    "Calls the mouse driver, loading and storing AX, BX, CX and DX.",
    [output("arg1"), output("arg2"), output("arg3"), output("arg4")],
    ({ mouse, session }, { arg1, arg2, arg3, arg4 }) => {
      const places = [arg1, arg2, arg3, arg4];
      const [ax, bx, cx, dx] = places.map(({ value }) => value & 0xffff);
      // The driver cannot be asked for its speeds, so they are noted here too.
      if (ax === DriverFunction.Reset) Object.assign(session.state, usualSpeeds());
      if (ax === DriverFunction.SetRatio && cx > 0 && dx > 0) Object.assign(session.state, { xRatio: cx, yRatio: dx });
      if (ax === DriverFunction.SetDoubleSpeed) session.state.threshold = signed16(dx);
      const results = mouse.call({ ax, bx, cx, dx, es: session.guest.dataSegment });
      [results.ax, results.bx, results.cx, results.dx].forEach((bits, index) => (places[index].value = signed16(bits)));
    },
  ),
  mouse_reset: routine("Resets the driver. Gives -1, or 10 without a mouse.", [], int, ({ mouse, session }) => {
    Object.assign(session.state, usualSpeeds());
    return mouse.reset() > 0 ? PRESENT : ABSENT;
  }),
  cursor_on: procedure("Shows the pointer.", [], ({ mouse }) => mouse.show()),
  cursor_off: procedure("Hides the pointer.", [], ({ mouse }) => mouse.hide()),
  leftb_pressed: routine("1 while the left button is down.", [], int, (tools) => isDown(tools, MouseButton.Left)),
  rightb_pressed: routine("1 while the right button is down.", [], int, (tools) => isDown(tools, MouseButton.Right)),
  button_rel: waiting("Waits until no button is down.", [], nothing, {
    *step({ mouse }) {
      return mouse.status().buttons === 0 ? undefined : WAIT;
    },
  }),
  mouse_position: procedure("Reads the pointer's position.", [output("x"), output("y")], ({ mouse }, { x, y }) => {
    ({ x: x.value, y: y.value } = mouse.status());
  }),
  set_mouse_position: procedure("Moves it.", [x, y], ({ mouse }, { x, y }) => mouse.moveTo(x, y)),
  mouse_motion: procedure(
    "Stores 1 for each way that the mouse has moved since the last call, else 0.",
    [output("x"), output("y")],
    ({ mouse }, { x, y }) => {
      const motion = mouse.motion();
      [x.value, y.value] = [Number(motion.x !== 0), Number(motion.y !== 0)];
    },
  ),
  mousexlimit: procedure(
    "Keeps the pointer between two x positions.",
    [int("x1"), int("x2")],
    ({ mouse }, { x1, x2 }) => mouse.limitX(x1, x2),
  ),
  mouseylimit: procedure(
    "Keeps the pointer between two y positions.",
    [int("y1"), int("y2")],
    ({ mouse }, { y1, y2 }) => mouse.limitY(y1, y2),
  ),
  setmicky: procedure("Sets the mickeys for eight pixels.", [x, y], (tools, { x, y }) => setRatio(tools, x, y)),
  doublespeed: procedure("Sets the speed from which motion counts twice.", [x], (tools, { x }) =>
    setThreshold(tools, x),
  ),
  setsensitivity: procedure(
    "Does the work of `setmicky` and `doublespeed`.",
    [int("xmicky"), int("ymicky"), int("threshold")],
    (tools, { xmicky, ymicky, threshold }) => {
      setRatio(tools, xmicky, ymicky);
      setThreshold(tools, threshold);
    },
  ),
  getsensitivity: procedure(
    "Reads the mickeys for eight pixels, and the speed from which motion counts twice.",
    [output("xmicky"), output("ymicky"), output("threshold")],
    ({ session }, given) => {
      ({ xRatio: given.xmicky.value, yRatio: given.ymicky.value, threshold: given.threshold.value } = session.state);
    },
  ),
  settexpntr: procedure("Makes a character the text pointer.", [int("type")], ({ mouse }, { type }) =>
    mouse.setTextCursor(SOFTWARE_CURSOR, KEEP_ATTRIBUTE, type & 0xff),
  ),
  setgraphpntr: procedure(
    "Sets the graphics pointer: 16 words to AND, 16 to XOR, and the hot spot.",
    [list(word)("ptrmsk"), x, y],
    ({ mouse }, { ptrmsk, x, y }) =>
      mouse.setGraphicsCursor(
        x,
        y,
        Array.from({ length: MASK_WORDS }, (_, index) => ptrmsk[index]),
      ),
  ),
};
