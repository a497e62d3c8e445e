import {
  address,
  callInterrupt,
  int,
  nothing,
  nullable,
  offsetOf,
  ref,
  segmentOf,
  shape,
  signed16,
  WAIT,
  word,
  type GuestTask,
  type Ref,
  type RegisterInputs,
} from "realmode/host-calls";
import { routine, task, waiting } from "./context.js";

const VECTOR_SIZE = 4;
const CALIBRATE = -1;
/** The least that the manual gives for it. */
const CALIBRATION_SECONDS = 3;
const VECTOR_BITS = 0xff;
const REGISTERS = ["ax", "bx", "cx", "dx", "si", "di", "ds", "es"] as const;

type RegisterPlaces = { readonly [Name in (typeof REGISTERS)[number] as `${Name}reg`]?: Ref<number> | null };

const [unsigned, signed] = [nullable(ref(word)), nullable(ref(int))];

/** `wrap` makes a register's bits a value of the caller's type. */
function* interrupt(vector: number, places: RegisterPlaces, wrap: (bits: number) => number): GuestTask<number> {
  const given = REGISTERS.flatMap((name) => {
    const place = places[`${name}reg`];
    return place ? [{ name, place }] : [];
  });
  const inputs: RegisterInputs = Object.fromEntries(given.map(({ name, place }) => [name, place.value & 0xffff]));
  const results = yield* callInterrupt(vector & VECTOR_BITS, inputs);
  for (const { name, place } of given) place.value = wrap(results[name]);
  return results.ax;
}

export const systemRoutines = {
  Comp_Interrupt86: task(
    "Raises an interrupt, loading and storing six registers. Gives AX.",
    [
      int("intno"),
      unsigned("axreg"),
      unsigned("bxreg"),
      unsigned("cxreg"),
      unsigned("dxreg"),
      unsigned("sireg"),
      unsigned("direg"),
    ],
    int,
    (_, given) => interrupt(given.intno, given, (bits) => bits),
  ),
  Comp_Interrupt86ext: task(
    "Raises an interrupt, loading and storing six registers and DS and ES. Gives AX.",
    [
      int("intno"),
      signed("axreg"),
      signed("bxreg"),
      signed("cxreg"),
      signed("dxreg"),
      signed("sireg"),
      signed("direg"),
      signed("dsreg"),
      signed("esreg"),
    ],
    int,
    (_, given) => interrupt(given.intno, given, signed16),
  ),
  Comp_GetVector: routine(
    "The address of an interrupt's handler.",
    [word("vec")],
    address().far,
    ({ session }, { vec }) => session.memory.read32(VECTOR_SIZE * (vec & VECTOR_BITS)),
  ),
  Comp_GetSegment: routine("A pointer's segment.", [address()("val")], word, (_, { val }) => segmentOf(val)),
  Comp_GetOffset: routine("A pointer's offset.", [address()("val")], word, (_, { val }) => offsetOf(val)),
  Comp_Delay: waiting("Waits for that many milliseconds.", [int("ticks")], nothing, {
    progress: shape.record({ until: shape.number() }),
    begin: ({ session }, { ticks }) => ({
      until: session.now + (ticks === CALIBRATE ? CALIBRATION_SECONDS : ticks / 1000),
    }),
    *step({ session }, _, { until }) {
      if (session.now >= until) return undefined;
      session.wakeIn(until - session.now);
      return WAIT;
    },
  }),
};
