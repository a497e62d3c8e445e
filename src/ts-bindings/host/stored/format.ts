// How the "host calls" part of a machine is stored. What lies inside a toolkit's state is that toolkit's to declare.
import { storedFormat } from "../../../base/stored/format.js";
import * as shape from "../../../base/stored/shape.js";

const { boolean, farPointer, list, map, nullable, record, text, word } = shape;

const toolkitsOwn = shape.checkedBy("its toolkit");
const sessionId = shape.integer(1, 0xffff);

/** One program's, or TypeScript's, use of one toolkit. */
export const storedSession = record({
  id: sessionId,
  toolkit: text,
  /** Of the toolkit's own stored data: `state`, and the progress of each wait. */
  version: shape.integer(1),
  state: toolkitsOwn,
  /** The module record; 0 for TypeScript. */
  module: farPointer,
  /** The PSP of the program. */
  program: word,
  dialect: record({ farCode: boolean, farData: boolean, pascalOrder: boolean, pascalData: boolean }),
  dataSegment: word,
  allocate: farPointer,
  release: farPointer,
  variables: map(text, farPointer),
  /** What the toolkit has allocated, from the program's own heap or else from DOS. */
  blocks: map(farPointer, record({ size: shape.number(0), fromProgram: boolean })),
  /** By the address of their stack frame. The routine is null until it has been read from that frame. */
  waits: map(farPointer, record({ routine: nullable(text), progress: toolkitsOwn })),
  /** The wait that TypeScript was in when the machine was saved. Calling that routine next takes it up. */
  scriptWait: nullable(record({ routine: text, progress: toolkitsOwn })),
  /** How many objects of a script the state has numbers for. */
  retainedCount: shape.count,
  /** The tick at which each handler is due. */
  alarms: map(text, shape.number(0, Infinity)),
  /** The handler that each hooked vector had before. */
  hooks: map(shape.integer(), farPointer),
});

/** What an address in ROM leads to. The vector is null for a far procedure. */
export const storedEntry = record({ session: sessionId, handler: text, vector: nullable(shape.integer()) });

export const storedHostCalls = record({
  nextId: sessionId,
  sessions: list(storedSession),
  entries: list(nullable(storedEntry)),
  /** Programs whose end we have hooked, innermost last, with where DOS was to go on. */
  programs: list(record({ psp: word, endAddress: farPointer })),
  /** The first control block of each chain of DOS memory; empty until DOS has been asked. */
  memoryChains: list(word, 2),
});

/** Version 1 had no versions for toolkits, and kept a wait's progress without the name of its routine. */
function nameWaits(old: { sessions: { waits: Map<number, unknown> }[] }): unknown {
  const sessions = old.sessions.map((session) => ({
    ...session,
    version: 1,
    waits: new Map([...session.waits].map(([frame, progress]) => [frame, { routine: null, progress }])),
  }));
  return { ...old, sessions };
}

export const format = storedFormat(storedHostCalls, nameWaits);
