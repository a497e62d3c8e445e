import { beginLine, editedLineShape, editLine, Key, keyCode, SECONDS_PER_TIMER_TICK } from "realmode/engines";
import {
  attempt,
  Bda,
  DeviceInfo,
  Handle,
  int,
  KeyboardMode,
  nothing,
  SeekFrom,
  shape,
  textBuffer,
  WAIT,
  word,
  type GuestTask,
} from "realmode/host-calls";
import { MOUSE_KEYS, SPECIAL_KEY } from "./constants.js";
import { colours, procedure, routine, task, waiting, type Pcw } from "./context.js";

const enum Event {
  None,
  Redirected,
  Key,
  Mouse,
}

const TIMED_OUT = -1;
const LINE_FEED = 0x0a;
const END_OF_FILE = 0x1a;
const LONGEST_FIELD = 255;
const BELL_HERTZ = 900;
const BELL_SECONDS = 0.1;

/** Whether standard input is a file with something in it. The host's own stream reaches the keyboard instead. */
export function* isInputFromFile({ session: { dos } }: Pcw): GuestTask<boolean> {
  if ((yield* dos.deviceInfo(Handle.Input)) & DeviceInfo.Device) return false;
  const position = yield* dos.seek(Handle.Input, 0, SeekFrom.Current);
  const size = yield* dos.seek(Handle.Input, 0, SeekFrom.End);
  yield* dos.seek(Handle.Input, position);
  return size > position;
}

/** As `keyCode` gives it, with a mouse key as itself. */
function* takeKey({ state, session, keyboard }: Pcw): GuestTask<number | undefined> {
  if (state.mouseKey !== 0) {
    const key = MOUSE_KEYS.LEFT_MOUSE_KEY + state.mouseKey - 1;
    state.mouseKey = 0;
    return key;
  }
  if (state.redirected) {
    const read = function* (): GuestTask<number | undefined> {
      return (yield* attempt(session.dos.readSome(Handle.Input, 1)))?.[0];
    };
    let byte = yield* read();
    if (byte === LINE_FEED && state.afterReturn) byte = yield* read();
    state.afterReturn = byte === Key.Enter;
    if (byte === LINE_FEED) return Key.Enter;
    if (byte !== undefined && byte !== END_OF_FILE) return byte;
    state.redirected = false;
  }
  const key = keyboard.take();
  return key === undefined ? undefined : keyCode(key);
}

function pcwKey(key: number): number {
  return key > 0xff && (key & 0xff) === 0 ? SPECIAL_KEY + (key >> 8) : key;
}

const readKey = waiting("Waits for a mouse key, a character of redirected input, or a key.", [], int, {
  *step(pcw) {
    const key = yield* takeKey(pcw);
    return key === undefined ? WAIT : pcwKey(key);
  },
});

export const keyRoutines = {
  keypressed: routine(
    "0 for nothing, 1 for redirected input, 2 for a key, 3 for a mouse key.",
    [],
    int,
    ({ state, keyboard }) => {
      if (state.redirected) return Event.Redirected;
      return keyboard.ready ? Event.Key : state.mouseKey !== 0 ? Event.Mouse : Event.None;
    },
  ),
  readkey: readKey,
  keyin: readKey,
  keywait: waiting("Waits for a key as `readkey` does, but gives -1 after that many seconds.", [int("seconds")], int, {
    progress: shape.record({ until: shape.number() }),
    begin: ({ session }, { seconds }) => ({ until: session.now + seconds }),
    *step(pcw, _, { until }) {
      const key = yield* takeKey(pcw);
      if (key !== undefined) return pcwKey(key);
      if (pcw.session.now >= until) return TIMED_OUT;
      pcw.session.wakeIn(until - pcw.session.now);
      return WAIT;
    },
  }),
  isxkeybd: routine("Whether the BIOS reads F11 and F12.", [], int, ({ session }) =>
    Number((session.memory.read8(Bda.KeyboardMode) & KeyboardMode.Enhanced) !== 0),
  ),
  keybrd_flush: procedure("Drops the keys that are waiting.", [], ({ keyboard, state }) => {
    keyboard.flush();
    state.mouseKey = 0;
  }),
  ischar: {
    ...routine("Whether a key is a character.", [int("ch")], int, (_, { ch }) => Number(ch >= 0 && ch <= 0xff)),
    macro: "((unsigned) (ch) < 256)",
  },
  get_chars: waiting(
    "Edits a string of at most `len` characters. Gives 0 for Enter, and `ESC` for Esc.",
    [int("rw"), int("cl"), int("fclr"), int("bclr"), int("len"), textBuffer("buffr")],
    int,
    {
      progress: editedLineShape,
      begin: (_, { buffr, len }) => beginLine(buffr.value.slice(0, Math.max(0, Math.min(len, LONGEST_FIELD)))),
      *step(pcw, { rw, cl, fclr, bclr, len, buffr }, line) {
        const longest = Math.min(len, LONGEST_FIELD);
        for (;;) {
          pcw.screen.write(cl - 1, rw - 1, line.text.padEnd(longest), colours(fclr, bclr));
          pcw.screen.moveCursor(cl - 1 + line.cursor, rw - 1);
          const key = yield* takeKey(pcw);
          if (key === undefined) return WAIT;
          if (key === Key.Escape) return key;
          if (key === Key.Enter) break;
          const outcome = editLine(line, key, { longest });
          if (outcome === "refused" || outcome === "other") yield* pcw.speaker.beep(BELL_HERTZ, BELL_SECONDS);
        }
        buffr.value = line.text;
        return 0;
      },
    },
  ),
  _sound: procedure("Starts a tone.", [word("frequency")], ({ speaker }, { frequency }) => speaker.start(frequency)),
  _nosound: procedure("Stops the tone.", [], ({ speaker }) => speaker.stop()),
  rest: task("Waits for ticks of the 18.2 Hz timer.", [word("timer_ticks")], nothing, ({ session }, { timer_ticks }) =>
    session.sleep(timer_ticks * SECONDS_PER_TIMER_TICK),
  ),
  swait: task("Waits for seconds.", [word("seconds")], nothing, ({ session }, { seconds }) => session.sleep(seconds)),
  _delay: task("Waits for milliseconds.", [word("milliseconds")], nothing, ({ session }, { milliseconds }) =>
    session.sleep(milliseconds / 1000),
  ),
};
