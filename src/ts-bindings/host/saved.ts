// The layer's state. It is plain data, and its field names are part of the snapshot format.
import type { FarPointer } from "../../bus/address.js";
import type { Dialect } from "../types/guest.js";

export interface SavedBlock {
  size: number;
  /** From the program's own heap, and not from DOS. */
  fromProgram: boolean;
}

/** One program's, or TypeScript's, use of one toolkit. */
export interface SavedSession {
  id: number;
  toolkit: string;
  /** The module record; 0 for TypeScript. */
  module: FarPointer;
  /** The PSP of the program. */
  program: number;
  dialect: Dialect;
  dataSegment: number;
  allocate: FarPointer;
  release: FarPointer;
  variables: Map<string, FarPointer>;
  blocks: Map<FarPointer, SavedBlock>;
  /** The progress of waiting routines, by the address of their stack frame. */
  waits: Map<FarPointer, unknown>;
  /** The wait that TypeScript was in when the machine was saved. Calling that routine next takes it up. */
  scriptWait: { routine: string; progress: unknown } | null;
  /** How many objects of a script the state has numbers for. */
  retainedCount: number;
  /** The tick at which each handler is due. */
  alarms: Map<string, number>;
  /** The handler that each hooked vector had before. */
  hooks: Map<number, FarPointer>;
  state: object;
}

export interface SavedEntry {
  session: number;
  handler: string;
  /** Null for a far procedure. */
  vector: number | null;
}

export interface SavedHostCalls {
  nextId: number;
  sessions: SavedSession[];
  entries: (SavedEntry | null)[];
  /** Programs whose end we have hooked, innermost last, with where DOS was to go on. */
  programs: { psp: number; endAddress: FarPointer }[];
  /** The first control block of each chain of DOS memory; empty until DOS has been asked. */
  memoryChains: number[];
}

export function emptyHostCalls(): SavedHostCalls {
  return { nextId: 1, sessions: [], entries: [], programs: [], memoryChains: [] };
}
