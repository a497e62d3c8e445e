import { cp437Character } from "../../../base/cp437.js";
import { Bda, TIMER_TICKS_PER_DAY } from "../../../bios/data-area.js";
import type { GuestTask } from "../../../services/tasks.js";
import { Handle, type DosCalls } from "../../calls.js";
import type { HostProgram, Wait } from "../api.js";
import { unquote, upperCase } from "../syntax.js";
import { exitWith, printLine, withUsage } from "./program.js";

const USAGE = "CHOICE [/C[:]keys] [/N] [/S] [/T[:]key,seconds] [text]";
const SECONDS_PER_DAY = 86400;
const FAILED = 255;
const END_OF_INPUT = "\x1a";

interface Request {
  readonly keys: string;
  readonly prompt: string;
  readonly fold: (text: string) => string;
  readonly timeout: { readonly key: string; readonly ticks: number } | undefined;
}

interface ChoiceState {
  /** The BIOS's tick count when the question was put. */
  askedAt: number | null;
  /** Whether the stub is reading a key. */
  reading: boolean;
}

function parseRequest(tail: string): Request | undefined {
  const switches = new Map<string, string>();
  const text = tail.replace(/"[^"]*"|\/(.):?([^ \t/]*)[ \t]*/g, (token, letter?: string, value?: string) => {
    if (letter === undefined) return token;
    switches.set(upperCase(letter), value ?? "");
    return "";
  });
  const fold = switches.has("S") ? String : upperCase;
  const keys = fold(switches.get("C") ?? "YN");
  const [, key, seconds] = /^(.),(\d+)$/.exec(fold(switches.get("T") ?? "")) ?? [];
  if (!keys || [...switches.keys()].some((letter) => !"CNST".includes(letter))) return undefined;
  if (switches.has("T") && !(key && keys.includes(key))) return undefined;
  const prompt = unquote(text.trimStart()) + (switches.has("N") ? "" : `[${[...keys].join(",")}]?`);
  const ticks = (Number(seconds) * TIMER_TICKS_PER_DAY) / SECONDS_PER_DAY;
  return { keys, prompt, fold, timeout: key ? { key, ticks } : undefined };
}

function* choose(dos: DosCalls, { keys }: Request, key: string): GuestTask<Wait> {
  yield* printLine(dos, key);
  return exitWith(keys.indexOf(key) + 1);
}

export const choice: HostProgram = withUsage<ChoiceState>(USAGE, {
  start: () => ({ askedAt: null, reading: false }),
  *step({ dos, memory, tail }, state, { ax }) {
    const request = parseRequest(tail);
    if (!request) {
      yield* printLine(dos, `Invalid switch. The syntax is ${USAGE}`, Handle.Error);
      return exitWith(FAILED);
    }
    const { timeout } = request;
    const now = memory.read32(Bda.TimerTicks);
    if (state.askedAt === null) yield* dos.write(Handle.Output, request.prompt);
    state.askedAt ??= now;
    if (state.reading) {
      const key = request.fold(cp437Character(ax & 0xff));
      if (request.keys.includes(key)) return yield* choose(dos, request, key);
      if (key === END_OF_INPUT) return timeout ? yield* choose(dos, request, timeout.key) : exitWith(FAILED);
      if (key === "\0") yield* dos.call({ ah: 0x07 });
    }
    state.reading = !timeout || ((yield* dos.call({ ah: 0x0b })).ax & 0xff) !== 0;
    if (!timeout || state.reading) return { kind: "dos", inputs: { ah: 0x08 } };
    const waited = (now - state.askedAt + TIMER_TICKS_PER_DAY) % TIMER_TICKS_PER_DAY;
    return waited >= timeout.ticks ? yield* choose(dos, request, timeout.key) : { kind: "idle" };
  },
});
