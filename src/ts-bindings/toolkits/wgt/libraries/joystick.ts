// WGTJOY.LIB
import { Key, keyCode, type Point } from "realmode/engines";
import { declarations, int, pointer, record, WAIT, type ValueOf } from "realmode/host-calls";
import type { Wgt } from "../context.js";
import { takePress, type PressState } from "./widgets/presses.js";

export const joystick = record("joystick", {
  x: int,
  y: int,
  cenx: int,
  ceny: int,
  xrange: int,
  yrange: int,
  port: int,
  buttons: int,
  scale: int,
});

type JoystickWgt = Wgt<unknown, PressState>;

const { routine, procedure, waiting } = declarations<JoystickWgt>();

/** How often a loop would find an axis's bit still set, at the end of its travel. */
const FULL_COUNT = 200;
const TICKS_PER_COUNT = 100;
const POLL_SECONDS = 0.01;
const RESTING = { x: 0, y: 0, buttons: 0 };

const joy = pointer(joystick)("joy");

/** Undefined if that stick is not plugged in. */
function measure({ session }: JoystickWgt, stick: number): Point | undefined {
  const position = session.computer.joystick(stick);
  if (!position) return undefined;
  const [x, y] = [position.x, position.y].map((travel) => Math.round(travel * FULL_COUNT));
  session.charge(Math.max(x, y) * TICKS_PER_COUNT);
  return { x, y };
}

function read(wgt: JoystickWgt, stick: ValueOf<typeof joystick>): boolean {
  const counts = measure(wgt, stick.port);
  const buttons = wgt.session.computer.joystick(stick.port)?.buttons;
  Object.assign(stick, counts ? { x: counts.x - stick.cenx, y: counts.y - stick.ceny, buttons } : RESTING);
  return counts !== undefined;
}

export const joystickRoutines = {
  wcheckjoystick: routine("Gives 1 if the first joystick is there, plus 2 if the second is.", [], int, (wgt) =>
    [0, 1].reduce((found, stick) => (measure(wgt, stick) ? found | (1 << stick) : found), 0),
  ),

  winitjoystick: procedure(
    "Sets a structure up for joystick 0 or 1, taking its position as the centre.",
    [joy, int("joynum")],
    (wgt, { joy, joynum }) => {
      const { x, y } = measure(wgt, joynum) ?? RESTING;
      Object.assign(joy, joystick.blank(), { port: joynum, cenx: x, ceny: y });
    },
  ),

  wreadjoystick: routine(
    "Reads the position, from the centre, and the buttons. Gives 0 if the stick is not there.",
    [joy],
    int,
    (wgt, { joy }) => Number(read(wgt, joy)),
  ),

  wcalibratejoystick: waiting(
    "Widens `xrange` and `yrange` to the stick's moves until a button is pressed. Gives 0 for Esc or no stick.",
    [joy],
    int,
    {
      *step(wgt, { joy }) {
        if (!read(wgt, joy)) return 0;
        joy.xrange = Math.max(joy.xrange, Math.abs(joy.x));
        joy.yrange = Math.max(joy.yrange, Math.abs(joy.y));
        if (takePress(wgt, "joystick", joy.buttons !== 0, joy)) return 1;
        if (keyCode(wgt.keyboard.peek() ?? 0) === Key.Escape) {
          wgt.keyboard.take();
          return 0;
        }
        // An alarm would keep a script that sends nothing from timing out.
        if (!wgt.session.scripted) wgt.session.wakeIn(POLL_SECONDS);
        return WAIT;
      },
    },
  ),
};
