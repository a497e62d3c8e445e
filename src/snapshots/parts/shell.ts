// The built-in COMMAND.COM, and the other programs whose logic runs in the host.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import type { ShellState } from "../../dos/shell/state.js";
import { anyDword } from "./units.js";

const { boolean, byte, count, either, list, nullable, oneOf, record, text, word } = shape;

const texts = list(text);

const job = either(record({ kind: oneOf("line"), text }), record({ kind: oneOf("file"), path: text, tail: text }));

const waiting = nullable(
  either(
    record({ kind: oneOf("prompt", "confirm-break") }),
    record({ kind: oneOf("child"), path: text }),
    record({
      kind: oneOf("reply"),
      command: text,
      question: record({ wants: oneOf("key", "line", "console"), memo: texts }),
    }),
  ),
);

const piped = record({ text, input: nullable(text), output: nullable(text), append: boolean });

const context = either(
  record({
    kind: oneOf("batch"),
    path: text,
    encoding: oneOf("cp437", "utf-8", "utf-16le", "utf-16be"),
    offset: count,
    parameters: texts,
    callerEcho: boolean,
  }),
  record({ kind: oneOf("for"), variable: text, items: texts, command: text }),
  record({ kind: oneOf("pipe"), commands: list(piped), files: texts }),
  record({ kind: oneOf("redirection"), handle: byte, entry: byte }),
  record({ kind: oneOf("caller"), ss: word, sp: word, psp: word, execStack: anyDword, waiting, line: text }),
  job,
  record({ kind: oneOf("command"), text, called: boolean }),
  record({ kind: oneOf("allocation"), strategy: word, linked: word }),
  record({ kind: oneOf("host-line"), text }),
  record({ kind: oneOf("confirm-break", "exit") }),
);

const startFailure = either(
  record({ kind: oneOf("not-found", "too-long"), command: text }),
  record({ kind: oneOf("foreign"), path: text, description: text }),
  record({ kind: oneOf("not-loaded"), path: text, error: word }),
);

const command = record({
  started: boolean,
  permanent: boolean,
  interrupted: boolean,
  echo: boolean,
  errorLevel: byte,
  exitCode: byte,
  failure: nullable(startFailure),
  frames: list(context),
  waiting,
}) satisfies shape.Shape<ShellState>;

/** The state of each program that can be saved between two of its steps. All others keep nothing. */
const PROGRAMS: Readonly<Record<string, shape.Shape>> = {
  COMMAND: command,
  CHOICE: record({ askedAt: nullable(anyDword), reading: boolean }),
  DELTREE: record({ paths: nullable(texts) }),
  LOADFIX: record({ started: boolean }),
  MORE: record({ lines: nullable(texts) }),
  RAT: record({ hasChild: boolean }),
  CMMOUSE: record({ job: count, quiet: boolean }),
  CMMSIM: record({ job: count }),
  CMMSIMC: record({ job: count }),
};
const NOTHING = record({});

const process = either(
  ...Object.entries(PROGRAMS).map(([name, state]) =>
    record({ name: oneOf(name), tail: text, state: nullable(state), stackTop: word }),
  ),
  record({
    name: shape.where(text, "it is none of those", (name) => !Object.hasOwn(PROGRAMS, name)),
    tail: text,
    state: nullable(NOTHING),
    stackTop: word,
  }),
);

export const SHELL_PARTS = {
  shell: storedFormat(record({ queue: list(job), prompting: boolean, running: boolean, atPrompt: boolean })),
  "shell.programs": storedFormat(
    record({ byPsp: shape.map(word, process) }),
    // Version 2 can also wait for the console.
    (old) => old,
  ),
};
