// A toolkit with one routine for each thing that the layer can pass.
import {
  address,
  array,
  boolean,
  byte,
  callback,
  CHAIN,
  character,
  declarations,
  defineToolkit,
  fixedText,
  format,
  int,
  list,
  long,
  named,
  nothing,
  pointer,
  record,
  ref,
  registers,
  text,
  textBuffer,
  textList,
  variable,
  WAIT,
  word,
  type Session,
} from "../../src/ts-bindings/declare.js";
import { Keyboard } from "../../src/ts-bindings/engines/keyboard.js";

const point = record("point", { tag: byte, x: int, y: long });
const triple = named("triple", array(int, 3, 1));
const combiner = callback("combiner", [int("first"), long("second")], long);

const variables = {
  counter: variable("Counts.", int, 7),
  ticks: variable("Timer interrupts since `hook`.", word),
  origin: variable("A record.", point, { tag: 1, x: -2, y: 300_000 }),
  names: variable("Strings.", array(fixedText(5), 2, 1), ["one", "two"]),
};

type Sample = Session<typeof variables, { kept: number }>;
const { routine, procedure, calling, task, waiting } = declarations<Sample>();
const TIMER_VECTOR = 0x1c;

export const sample = defineToolkit({
  name: "sample",
  title: "Sample",
  usesProgramHeap: true,
  constants: { ANSWER: 42, BIG: 70_000, GREETING: 'it\'s "ü"' },
  types: { point, triple },
  variables,
  state: () => ({ kept: 0 }),
  context: (session: Sample) => session,
  *exit({ dos }) {
    yield* dos.write(1, "bye\r\n");
  },
  handlers: {
    tick({ globals }) {
      globals.ticks++;
      return CHAIN;
    },
  },
  routines: {
    minus: routine("Subtracts.", [long("first"), int("second")], long, (_, { first, second }) => first - second),
    bump: procedure("Adds to `counter`.", [byte("by")], ({ globals }, { by }) => (globals.counter += by)),
    swap2: procedure("Swaps.", [ref(int)("one"), ref(int)("other")], (_, { one, other }) => {
      [one.value, other.value] = [other.value, one.value];
    }),
    shout: routine("Upper case.", [text("words")], text, (_, { words }) => words.toUpperCase()),
    append2: procedure(
      "Appends.",
      [textBuffer("line"), character("last")],
      (_, { line, last }) => (line.value += last),
    ),
    scale: procedure("Scales.", [pointer(point)("p"), int("by")], (_, { p, by }) => (p.y = p.x * by)),
    sumof: routine("Sums a record.", [point("p")], long, (_, { p }) => p.tag + p.x + p.y),
    total: routine("Sums a list.", [list(int)("values"), int("count")], int, (_, { values, count }) =>
      Array.from({ length: count }, (_, index) => values[index]).reduce((sum, value) => sum + value, 0),
    ),
    last: routine("The third.", [triple("values")], int, (_, { values }) => values[2]),
    joined: routine("Joins.", [textList("lines")], text, (_, { lines }) => lines.join("+")),
    formatted: routine("Formats.", [format("pattern")], text, (_, { pattern }) => pattern),
    iseven: routine("Tests.", [int("value")], boolean, (_, { value }) => value % 2 === 0),
    halves: routine("Extra results.", [word("value")], registers, (_, { value }) => ({
      ax: value >> 8,
      dx: value & 255,
    })),
    keep: procedure("Keeps a callback.", [combiner("combine")], (session, { combine }) => {
      session.state.kept = session.retain(combine);
    }),
    apply: calling("Calls it.", [int("first")], long, function* (session, { first }) {
      const combine = session.recall(combiner, session.state.kept);
      return combine ? yield* combine(first, 100_000) : -1;
    }),
    block: calling("Allocates.", [word("size")], address(), ({ heap }, { size }) => heap.allocate(size)),
    say: task("Writes through DOS.", [text("words")], nothing, function* ({ dos }, { words }) {
      yield* dos.write(1, `${words}\r\n`);
    }),
    pause: task("Sleeps.", [word("ms")], nothing, (session, { ms }) => session.sleep(ms / 1000)),
    hook: procedure("Counts timer interrupts.", [], (session) => session.hookInterrupt(TIMER_VECTOR, "tick")),
    broken: routine("Fails.", [], int, (session) => session.fail("the picture is cut off", -1)),
    readword: waiting("Reads up to a space.", [], text, {
      begin: () => ({ word: "" }),
      *step(session, _, progress) {
        for (const key of new Keyboard(session).typed()) {
          if ((key & 0xff) === 0x20) return progress.word;
          progress.word += String.fromCharCode(key & 0xff);
        }
        return WAIT;
      },
    }),
  },
});
