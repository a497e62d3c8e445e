// The machine's connections to the host: its jobs, its standard input, and what it has asked for.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { anyDword, moment } from "./units.js";

const { boolean, count, integer, oneOf, record, text } = shape;

/** Minus infinity stands for never. */
const pastMoment = shape.number(-Infinity, 2 ** 52);

export const jobFields = [
  { type: oneOf("command"), line: text },
  { type: oneOf("program"), path: text, tail: text },
  { type: oneOf("prompt") },
] as const;
const job = shape.either(record(jobFields[0]), record(jobFields[1]), record(jobFields[2]));

const output = storedFormat(record({ linesInBatch: count }));

export const HOST_PARTS = {
  commands: storedFormat(record({ jobs: shape.list(job), exitCode: shape.byte, failure: shape.nullable(text) })),
  stdin: storedFormat(
    record({
      redirected: boolean,
      ended: boolean,
      readAsFile: boolean,
      lentKey: integer(-1, 0xffff),
      afterReturn: boolean,
      bytes: shape.bytes(),
    }),
  ),
  stdout: output,
  stderr: output,
  /** Kept by `InputDemand`. */
  attention: storedFormat(
    record({ keyPolls: count, mousePolls: count, askedAt: pastMoment, blockedAt: pastMoment, keyCameUnasked: boolean }),
    (old: object) => ({ ...old, keyCameUnasked: false }),
  ),
  idlePolling: storedFormat(
    record({
      lastPoll: moment,
      lastNap: moment,
      streak: count,
      registers: anyDword,
      memory: anyDword,
      probePollsLeft: integer(),
      comparisonsLeft: integer(),
      idleUntil: shape.number(0),
      busyUntil: shape.number(0),
      busySeconds: shape.number(0, 1),
    }),
  ),
};
