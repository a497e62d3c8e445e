import { RealmodeError } from "../../../base/errors.js";
import type { RexxProcess } from "../../grants.js";
import { entryOf, quoted, sourceLines } from "../../source.js";
import type { RexxMessage, RexxReply } from "../../stored/cm-jobs.js";
import { popUp } from "../files/mmm.js";
import { findScript } from "../files/parameters.js";
import { completes, type Run } from "../script/run.js";
import { act, Discarded, until, type Task } from "../script/task.js";
import { Arguments, LONGEST_STRING, plain } from "../script/text.js";
import { prompt } from "../words/prompt.js";
import { search } from "../words/search.js";
import * as wire from "./wire.js";

/** Each program that is called runs in a process of its own. */
const DEEPEST_CALL = 8;
const CALLS = /\bcall\s+([a-z]\w{0,7})\b|\b([a-z]\w{0,7})\(/gi;

function succeeded(success: boolean, result = ""): RexxReply {
  return { result, variables: { [wire.RETURN_CODE]: success ? "0" : "1" } };
}

function* answered(question: Task<string>): Task<RexxReply> {
  try {
    return succeeded(true, plain(yield* question));
  } catch (error) {
    if (error instanceof Discarded) return succeeded(false);
    throw error;
  }
}

function readScreen({ terminal, job }: Run, wanted: string): RexxReply {
  const lines = terminal.lines();
  const complain = (problem: string): Error => new RealmodeError(`CmmGetScreen: ${problem}`);
  const only = wanted.trim() === "" ? undefined : new Arguments(wanted, complain).integer("a line", 1, lines.length);
  const rows = [`${job.session} ${lines.length} ${lines[0]?.length ?? 0}`, ...lines].map(
    (text, row) => [row, text] as const,
  );
  const chosen = rows.filter(([row]) => row === 0 || row === (only ?? row));
  return { variables: Object.fromEntries(chosen.map(([row, text]) => [wire.SCREEN_STEM + row, text])) };
}

export const REXX_FUNCTIONS: Readonly<Record<string, (run: Run, first: string, second: string) => Task<RexxReply>>> = {
  *CmmSearch(run, parameters) {
    return succeeded(yield* search(run, new Arguments(`${parameters} NOQUIT`)));
  },
  CmmGetScreen: (run, line) => act(() => readScreen(run, line)),
  CmmInfo: (run) =>
    act(() => {
      const { job, terminal, setup } = run;
      const lines = terminal.lines();
      const places = [terminal.cursor, job.pointer].flatMap(({ x, y }) => [y + 1, x + 1]);
      const size = [lines.length, lines[0]?.length ?? 0];
      return { result: [job.session, ...places, ...size, terminal.kind ?? "3270", setup.parameters.editor].join(" ") };
    }),
  *CmmExec(run, definition) {
    try {
      return succeeded(yield* completes(run.execute(definition)));
    } catch (error) {
      if (!(error instanceof RealmodeError)) throw error;
      yield* act(() => run.desk.emit({ type: "error", message: `CmmExec: ${error.message}` }));
      return succeeded(false);
    }
  },
  // Nothing else competes for a session, so "*", which lets go of it, has nothing to do.
  CmmConnect: ({ desk, job }, session) =>
    act(() => {
      const letter = session === "*" ? job.session : session.toUpperCase();
      if (desk.terminals.has(letter)) job.session = letter;
      return succeeded(job.session === letter);
    }),
  CmmPopup: (run, name) => answered(popUp(run, name, true)),
  CmmPrompt: (run, text) => answered(prompt(run, text)),
  CmmGet: (run, name) => act(() => ({ result: plain(run.get(name)) })),
  CmmPut: (run, name, value) =>
    act(() => {
      if (value.length > LONGEST_STRING)
        throw new RealmodeError(`CmmPut: expected at most ${LONGEST_STRING} characters`);
      run.set(name, value);
      return {};
    }),
};

function externalProgram({ engine, setup }: Run, name: string): string | undefined {
  const file = findScript(engine.pc, setup, setup.parameters.bdfdir, `${name}.CMD`);
  return file && sourceLines(file.source, file.name).join("\n");
}

function start(run: Run, source: string, args: readonly string[]): RexxProcess {
  const { startRexx } = run.engine.grants;
  if (!startRexx) {
    throw new RealmodeError("{rexx} is off, as REXX can read your files; allow it with --allow-rexx or allowRexx");
  }
  const called = new Set(Array.from(source.matchAll(CALLS), (call) => (call[1] ?? call[2]).toUpperCase()));
  const externals = [...called].filter((name) => externalProgram(run, name) !== undefined);
  return startRexx(wire.wholeProgram(source, args, Object.keys(REXX_FUNCTIONS), externals));
}

/** The machine stands still while REXX works, so that how fast the host is leaves no mark on the run. */
function nextMessage({ engine }: Run, process: () => RexxProcess): Task<RexxMessage> {
  let message: RexxMessage | undefined;
  let asked = false;
  return until(() => {
    if (!asked)
      engine.pc.board.standStillFor(
        process()
          .next()
          .then((arrived) => (message = arrived)),
      );
    asked = true;
    return message;
  });
}

function* serve(run: Run, request: string, [first = "", ...others]: readonly string[]): Task<RexxReply> {
  if (request === wire.CALL_REQUEST) {
    return { result: yield* runProgram(run, yield* act(() => externalProgram(run, first) ?? ""), others) };
  }
  const cmmFunction = entryOf(REXX_FUNCTIONS, request);
  if (!cmmFunction) throw new RealmodeError(`{rexx}: there is no function ${quoted(request)}`);
  yield* run.settle();
  return yield* cmmFunction(run, first, others[0] ?? "");
}

/** Gives the value of the program's EXIT. */
function* runProgram(run: Run, source: string, args: readonly string[]): Task<string> {
  let started: RexxProcess | undefined;
  const process = (): RexxProcess => {
    if (started) return started;
    throw new RealmodeError("{rexx}: the program was running when the machine was saved, and cannot go on");
  };
  try {
    if (++run.rexxDepth > DEEPEST_CALL) throw new RealmodeError(`{rexx}: programs may nest ${DEEPEST_CALL} deep`);
    yield* act(() => void (started = start(run, source, args)));
    for (;;) {
      const message = yield* nextMessage(run, process);
      if (message.kind === "end" && message.error === null) return "";
      if (message.kind === "end") throw new RealmodeError(`{rexx}: ${wire.asWritten(message.error ?? "")}`);
      if (!message.text.startsWith(wire.REQUEST_MARK)) {
        yield* run.tell(message.text);
        continue;
      }
      const [request, ...fields] = message.text.slice(wire.REQUEST_MARK.length).split(" ");
      const values = fields.map(wire.fromHex);
      if (request === wire.EXIT_REQUEST) return values[0] ?? "";
      const { result = "", variables = {} } = yield* serve(run, request, values);
      const assignments = Object.entries(variables).flatMap(([variable, value]) => [variable, wire.toHex(value)]);
      yield* act(() => process().send([wire.toHex(result), ...assignments].join(" ")));
    }
  } finally {
    run.rexxDepth--;
    started?.stop();
  }
}

export function rexx(run: Run, text: string): Task<string> {
  return runProgram(run, wire.inlineSource(text), []);
}
