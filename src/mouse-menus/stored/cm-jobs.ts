// A CM Mouse script that is under way: what it was asked to do, and a journal of what each of its steps gave.
import * as shape from "../../base/stored/shape.js";
import { definition, scriptFileFields, setup, trigger } from "./cm-scripts.js";
import { point } from "./common.js";

export const session = shape.where(shape.text, "it is a capital letter", (text) => /^[A-Z]$/.test(text));

const work = shape.either(
  shape.record({ kind: shape.oneOf("load"), setup }),
  shape.record({ kind: shape.oneOf("script"), text: shape.text }),
  /** `file` is the file that was dropped. */
  shape.record({ kind: shape.oneOf("trigger"), trigger, file: shape.optional(shape.text) }),
  /** A drag with the mouse, whose target is still to be asked for. */
  shape.record({ kind: shape.oneOf("drag") }),
  /** The button simulator's questions. */
  shape.record({ kind: shape.oneOf("simulator") }),
);

/** Rows of text, and where they lie on the screen. */
export const block = shape.record({ at: point, lines: shape.list(shape.text) });

const foundScript = shape.record({ ...scriptFileFields, path: shape.text });

/** What a REXX program gets back from a function of ours. */
const rexxReply = shape.record({
  result: shape.optional(shape.text),
  /** REXX variables to set. */
  variables: shape.optional(shape.dictionary(shape.text)),
});

/** A line of a REXX program's standard output, or its end. */
const rexxMessage = shape.either(
  shape.record({ kind: shape.oneOf("line"), text: shape.text }),
  shape.record({ kind: shape.oneOf("end"), error: shape.nullable(shape.text) }),
);

const simple = [shape.boolean, shape.number(), shape.text, shape.oneOf(null)] as const;

/** All that a step which acts can give. */
const effect = shape.either(
  ...simple,
  point,
  shape.list(point),
  shape.list(shape.text),
  block,
  definition,
  shape.record(scriptFileFields),
  foundScript,
  /** A menu's file, and the colours of menus that name none. */
  shape.record({ file: foundScript, usual: shape.text }),
  rexxReply,
);

/** All that a step can give. A step that acts gives a list, which is empty if the act had no result. */
const stepResult = shape.either(...simple, rexxMessage, shape.list(effect, 1));

const journalEntry = shape.either(shape.record({ value: stepResult }), shape.record({ error: shape.text }));

export const job = shape.record({
  id: shape.integer(1),
  work,
  /** Whether someone waits for the outcome. Otherwise an error is shown on the screen. */
  awaited: shape.boolean,
  journal: shape.list(journalEntry),
  session,
  /** Where the click was. */
  pointer: point,
  /** Whether keys have been typed since the host was last given time for them. */
  typed: shape.boolean,
});

export const outcome = shape.record({
  /** False if the script was cancelled, or none was defined. */
  completed: shape.boolean,
  error: shape.nullable(shape.text),
  /** Of a job that reads scripts: the definitions that cannot be carried out. */
  warnings: shape.list(shape.text),
});

export type Work = shape.Stored<typeof work>;
export type Block = shape.Stored<typeof block>;
export type FoundScript = shape.Stored<typeof foundScript>;
export type RexxReply = shape.Stored<typeof rexxReply>;
export type RexxMessage = shape.Stored<typeof rexxMessage>;
export type Effect = shape.Stored<typeof effect>;
export type StepResult = shape.Stored<typeof stepResult>;
export type JournalEntry = shape.Stored<typeof journalEntry>;
export type Job = shape.Stored<typeof job>;
export type Outcome = shape.Stored<typeof outcome>;
