import { callback, int, MouseButton, nothing, shape, WAIT, word, type GuestTask, type Wait } from "realmode/host-calls";
import { KEYBOARD_SERVICES } from "./constants.js";
import { calling, procedure, routine, waiting, type Visions } from "./context.js";

const SPECIAL_KEY = 128;
const MOUSE_PRESS = -1;
const SECONDS_BETWEEN_BACKGROUND_CALLS = 0.002;

const backgroundProcedure = callback("BkProc", [], int);

function* runBackground({ session, state }: Visions): GuestTask {
  const background = session.recall(backgroundProcedure, state.backgroundProcedure);
  if (background) yield* background();
}

function keepWaiting({ session, state }: Visions): Wait {
  if (state.backgroundProcedure !== 0) session.wakeIn(SECONDS_BETWEEN_BACKGROUND_CALLS);
  return WAIT;
}

/** As INT 16h gives it. */
function* takeKey(visions: Visions): GuestTask<number | undefined> {
  yield* runBackground(visions);
  return visions.keyboard.take();
}

function token(key: number): number {
  return key & 0xff || SPECIAL_KEY + (key >> 8);
}

/** A bit for each button that has been pressed since the last call. */
function takePresses({ mouse }: Visions): number {
  const buttons = [MouseButton.Left, MouseButton.Right, MouseButton.Middle];
  return buttons.reduce((pressed: number, button) => pressed | (Number(mouse.presses(button).count > 0) << button), 0);
}

export const inputRoutines = {
  Comp_Kbhit: calling("Runs the background procedure; then 1 if a key is waiting.", [], int, function* (visions) {
    yield* runBackground(visions);
    return Number(visions.keyboard.ready);
  }),
  Comp_GetKey: waiting("Waits for a key: its character, or else its scan code plus 128.", [], word, {
    *step(visions) {
      const key = yield* takeKey(visions);
      return key === undefined ? keepWaiting(visions) : token(key);
    },
  }),
  Comp_GetAnyKey: waiting("Waits as `Comp_GetKey` does, but gives -1 for a new press of a mouse button.", [], int, {
    progress: shape.oneOf(undefined),
    begin: (visions) => void takePresses(visions),
    *step(visions) {
      const key = yield* takeKey(visions);
      if (key !== undefined) return token(key);
      return takePresses(visions) === 0 ? keepWaiting(visions) : MOUSE_PRESS;
    },
  }),
  Comp_BiosKeybrd: waiting(
    "Does a `KEYB_` service of the BIOS: waits for a key, looks at the next or 0, or reads the shift keys.",
    [int("service")],
    int,
    {
      *step(visions, { service }) {
        const { keyboard } = visions;
        if (service === KEYBOARD_SERVICES.KEYB_READ) return (yield* takeKey(visions)) ?? keepWaiting(visions);
        if (service === KEYBOARD_SERVICES.KEYB_READY) return keyboard.peek() ?? 0;
        return service === KEYBOARD_SERVICES.KEYB_SHIFT ? keyboard.shiftFlags : 0;
      },
    },
  ),
  Comp_InstallBkProc: procedure(
    "Names a procedure to run during waits for a key, or `NULL`.",
    [backgroundProcedure("proc")],
    ({ session, state }, { proc }) => {
      state.backgroundProcedure = session.retain(proc);
    },
  ),
  Comp_ExecuteBkProc: calling("Runs the background procedure once.", [], nothing, runBackground),
  Mouse_GetButtonPress: routine(
    "The buttons pressed since the last call: 1 left, 2 right, 4 middle.",
    [],
    int,
    takePresses,
  ),
  Mouse_ClearButtons: procedure("Forgets the presses of the mouse buttons.", [], takePresses),
};
