// The nine functions through which a REXX program works CM Mouse.
import { RealmodeError } from "../../../base/errors.js";
import type { RexxReply } from "../../stored/cm-jobs.js";
import { popUp } from "../files/mmm.js";
import { completes, type Run } from "../script/run.js";
import { act, Discarded, type Task } from "../script/task.js";
import { Arguments, inert, LONGEST_STRING } from "../script/text.js";
import { prompt } from "../words/prompt.js";
import { search } from "../words/search.js";
import type { Provenance } from "./provenance.js";
import { RETURN_CODE, SCREEN_STEM } from "./wire.js";

export interface Caller {
  readonly run: Run;
  readonly provenance: Provenance;
}

type CmmFunction = (caller: Caller, first: string, second: string) => Task<RexxReply>;

function succeeded(success: boolean, result = ""): RexxReply {
  return { result, variables: { [RETURN_CODE]: success ? "0" : "1" } };
}

function* answered({ provenance }: Caller, question: Task<string>): Task<RexxReply> {
  try {
    return succeeded(true, provenance.given(yield* question));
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
  return { variables: Object.fromEntries(chosen.map(([row, text]) => [SCREEN_STEM + row, text])) };
}

export const REXX_FUNCTIONS: Readonly<Record<string, CmmFunction>> = {
  *CmmSearch({ run }, parameters) {
    const complain = (problem: string): Error => new RealmodeError(`CmmSearch: ${problem}`);
    return succeeded(yield* search(run, new Arguments(`${parameters} NOQUIT`, complain)));
  },
  *CmmGetScreen({ run, provenance }, line) {
    const reply = yield* act(() => readScreen(run, line));
    provenance.given(inert(Object.values(reply.variables ?? {}).join("")));
    return reply;
  },
  CmmInfo: ({ run }) =>
    act(() => {
      const { job, terminal, setup } = run;
      const lines = terminal.lines();
      const places = [terminal.cursor, job.pointer].flatMap(({ x, y }) => [y + 1, x + 1]);
      const size = [lines.length, lines[0]?.length ?? 0];
      return { result: [job.session, ...places, ...size, terminal.kind ?? "3270", setup.parameters.editor].join(" ") };
    }),
  *CmmExec({ run, provenance }, definition) {
    try {
      return succeeded(yield* completes(run.execute(provenance.marked(definition))));
    } catch (error) {
      if (!(error instanceof RealmodeError)) throw error;
      yield* act(() => run.desk.emit({ type: "error", message: `CmmExec: ${error.message}` }));
      return succeeded(false);
    }
  },
  // Nothing else competes for a session, so "*", which lets go of it, has nothing to do.
  CmmConnect: ({ run: { desk, job } }, session) =>
    act(() => {
      const letter = session === "*" ? job.session : session.toUpperCase();
      if (desk.terminals.has(letter)) job.session = letter;
      return succeeded(job.session === letter);
    }),
  CmmPopup: (caller, name) => answered(caller, popUp(caller.run, name, true)),
  CmmPrompt: (caller, text) => answered(caller, prompt(caller.run, text)),
  *CmmGet({ run, provenance }, name) {
    const { result } = yield* act(() => ({ result: run.get(name) }));
    return { result: provenance.given(result) };
  },
  CmmPut: ({ run, provenance }, name, value) =>
    act(() => {
      if (value.length > LONGEST_STRING) {
        throw new RealmodeError(`CmmPut: expected at most ${LONGEST_STRING} characters`);
      }
      run.set(name, provenance.marked(value));
      return {};
    }),
};
