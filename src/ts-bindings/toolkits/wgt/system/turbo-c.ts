// What WGT programs take from Turbo C's library, for compilers that lack it.
import { Speaker } from "realmode/engines";
import { address, Bda, declarations, dword, int, nothing, pointer, shape, word } from "realmode/host-calls";
import type { Wgt } from "../context.js";
import { statePart, type StateOf } from "../state.js";
import { timeOfDay } from "../types.js";

export const turboCState = statePart({ randomSeed: shape.integer() }, () => ({ randomSeed: 1 }));
type TurboWgt = Wgt<unknown, StateOf<typeof turboCState>>;

const { routine, procedure, calling, task } = declarations<TurboWgt>();

/** Declares the routines whose names a program may well use for its own. Without it they still link. */
export const TURBO_C_HEADER = "turboc.h";

const DOS_GET_TIME = 0x2c;
const RANDOM_MULTIPLIER = 22_695_477;
const RANDOM_RANGE = 0x8000;

const farMemory = address().far;
const hidden = { hidden: true };
const undeclared = { hidden: true, header: TURBO_C_HEADER };

/** Those with a prefix would otherwise take the place of Turbo C's own, on which its `malloc` rests. */
export const turboCRoutines = {
  wgt_gettime: {
    ...task("", [pointer(timeOfDay)("now")], nothing, function* ({ session }, { now }) {
      const { cx, dx } = yield* session.dos.call({ ah: DOS_GET_TIME });
      Object.assign(now, { ti_hour: cx >> 8, ti_min: cx & 0xff, ti_sec: dx >> 8, ti_hund: dx & 0xff });
    }),
    ...hidden,
  },
  wgt_farmalloc: {
    ...calling("", [dword("size")], farMemory, ({ session }, { size }) => session.heap.allocateFar(size)),
    ...hidden,
  },
  wgt_farfree: { ...calling("", [farMemory("memory")], nothing, (wgt, { memory }) => wgt.free(memory)), ...hidden },
  wgt_farcoreleft: {
    ...task("", [], dword, function* ({ session }) {
      return 16 * (yield* session.dos.largestFree());
    }),
    ...hidden,
  },
  delay: { ...task("", [word("ms")], nothing, ({ session }, { ms }) => session.sleep(ms / 1000)), ...undeclared },
  sound: {
    ...procedure("", [word("hertz")], (wgt, { hertz }) => new Speaker(wgt.session).start(hertz)),
    ...undeclared,
  },
  nosound: { ...procedure("", [], ({ session }) => new Speaker(session).stop()), ...undeclared },
  randomize: {
    ...procedure("", [], ({ state, memory }) => (state.randomSeed = memory.read16(Bda.TimerTicks))),
    ...undeclared,
  },
  random: {
    ...routine("", [int("limit")], int, ({ state }, { limit }) => {
      state.randomSeed = Math.imul(state.randomSeed, RANDOM_MULTIPLIER) + 1;
      return Math.trunc((((state.randomSeed >>> 16) % RANDOM_RANGE) * limit) / RANDOM_RANGE);
    }),
    ...undeclared,
  },
};
