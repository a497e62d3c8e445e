import { keyCode, SECONDS_PER_TIMER_TICK } from "realmode/engines";
import { callback, int, long, MouseButton, nothing, shape, WAIT, type GuestTask, type Wait } from "realmode/host-calls";
import { SPECIAL_KEY } from "./constants.js";
import { calling, procedure, waiting, type UltraWin } from "./context.js";
import { EVENT } from "./structures.js";

const SWALLOWED = 1;
/** It would read as no key, and hold up those behind it. */
const CTRL_BREAK = 0;
/** Shift, Ctrl and Alt among the BIOS's flags. */
const MODIFIERS = 0x0f;
const SECONDS_BETWEEN_IDLE_CALLS = 0.002;

const idleFunction = callback("IdleFunc", [], int);
const keyFunction = callback("KeyFunc", [int("key"), int("modifier")], int);

/** Leaves the key in the buffer, unless the key function swallows it. Gives 0 for none. */
function* checkKey({ keyboard, session, state }: UltraWin): GuestTask<number> {
  if (keyboard.peek() === CTRL_BREAK) keyboard.take();
  const word = keyboard.peek();
  if (word === undefined) return 0;
  const code = keyCode(word);
  const key = code > 0xff ? SPECIAL_KEY + (code >> 8) : code;
  const capture = session.recall(keyFunction, state.keyFunction);
  if (!capture) return key;
  // The function may read keys of its own, so the key is out of the buffer meanwhile.
  keyboard.take();
  if ((yield* capture(key, keyboard.shiftFlags & MODIFIERS)) === SWALLOWED) return 0;
  keyboard.putBack(word);
  return key;
}

function* takeKey(uw: UltraWin): GuestTask<number> {
  const key = yield* checkKey(uw);
  if (key !== 0) uw.keyboard.take();
  return key;
}

function* takeEvent(uw: UltraWin): GuestTask<boolean> {
  const { mouse, keyboard, session } = uw;
  const key = yield* takeKey(uw);
  const event = { ...EVENT.blank(), key, mod: keyboard.shiftFlags & MODIFIERS };
  const buttons =
    key === 0 && session.globals.Mouse_exists ? [MouseButton.Left, MouseButton.Right, MouseButton.Middle] : [];
  for (const button of buttons) {
    const presses = mouse.presses(button);
    if (presses.count === 0) continue;
    const { x, y } = mouse.toCell(presses);
    Object.assign(event, { is_mouse: 1, m_x: x, m_y: y, m_count: presses.count, m_button: button });
    break;
  }
  if (key === 0 && !event.is_mouse) return false;
  session.globals.Event = event;
  return true;
}

function* idle({ session, state }: UltraWin): GuestTask<Wait> {
  const background = session.recall(idleFunction, state.idleFunction);
  if (!background) return WAIT;
  yield* background();
  session.wakeIn(SECONDS_BETWEEN_IDLE_CALLS);
  return WAIT;
}

export const eventRoutines = {
  set_idle_func: procedure(
    "Names a function to call during every wait, or `NULL`.",
    [idleFunction("func_ptr")],
    ({ session, state }, { func_ptr }) => {
      state.idleFunction = session.retain(func_ptr);
    },
  ),
  set_key_func: procedure(
    "Names a function that sees each key first, and swallows it by giving 1.",
    [keyFunction("func_ptr")],
    ({ session, state }, { func_ptr }) => {
      state.keyFunction = session.retain(func_ptr);
    },
  ),
  check_key: calling("The next key, which stays in the buffer; or 0.", [], int, checkKey),
  get_key: waiting("Waits for a key.", [], int, {
    *step(uw) {
      return (yield* takeKey(uw)) || (yield* idle(uw));
    },
  }),
  event_pending: calling("Puts a key or a press into `Event`; 0 if there is none.", [], int, function* (uw) {
    return Number(yield* takeEvent(uw));
  }),
  wait_event: waiting("Waits for a key or a press, and puts it into `Event`.", [], nothing, {
    *step(uw) {
      return (yield* takeEvent(uw)) ? undefined : yield* idle(uw);
    },
  }),
  wait_ticks: waiting("Waits for ticks of the 18.2 Hz timer.", [long("ticks")], nothing, {
    progress: shape.record({ until: shape.number() }),
    begin: ({ session }, { ticks }) => ({ until: session.now + ticks * SECONDS_PER_TIMER_TICK }),
    *step(uw, _, { until }) {
      if (uw.session.now >= until) return undefined;
      yield* idle(uw);
      uw.session.wakeIn(until - uw.session.now);
      return WAIT;
    },
  }),
};
