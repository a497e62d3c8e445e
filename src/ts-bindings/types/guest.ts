import type { FarPointer } from "../../bus/address.js";
import type { GuestMemory } from "./memory.js";
import type { GuestTask } from "../../services/tasks.js";

/** How one program passes things: its memory model and its language's habits. */
export interface Dialect {
  readonly farCode: boolean;
  readonly farData: boolean;
  /** Arguments are pushed left to right and popped by the callee. */
  readonly pascalOrder: boolean;
  /** Strings start with their length, and records and string results are passed by address. */
  readonly pascalData: boolean;
}

export const MEMORY_MODELS = {
  small: { farCode: false, farData: false },
  medium: { farCode: true, farData: false },
  compact: { farCode: false, farData: true },
  large: { farCode: true, farData: true },
} as const;

export type MemoryModel = keyof typeof MEMORY_MODELS;

export const PASCAL_DIALECT: Dialect = { farCode: true, farData: true, pascalOrder: true, pascalData: true };
export const LARGE_C_DIALECT: Dialect = { farCode: true, farData: true, pascalOrder: false, pascalData: false };

/** The program whose values are being read and written. */
export interface Guest {
  readonly memory: GuestMemory;
  readonly dialect: Dialect;
  /** What near data pointers are relative to. */
  readonly dataSegment: number;
  /** What near code pointers are relative to. */
  readonly codeSegment: number;
  /** Puts a string where the program's pointers reach it. */
  placeText(text: string): FarPointer;
  /** Calls a function of the program with words in the order of their pushing, and gives DX:AX. */
  call(target: FarPointer, stackWords: readonly number[]): GuestTask<number>;
}

/** The key under which a view of guest memory keeps its address. */
export const ADDRESS = Symbol.for("realmode.address");

/** Where a record, list, buffer or callback lies in guest memory; undefined for one that TypeScript made. */
export function addressOf(view: unknown): FarPointer | undefined {
  return (view as { [ADDRESS]?: FarPointer } | null | undefined)?.[ADDRESS];
}

/** Moves a pointer within its segment. */
export function advance(pointer: FarPointer, distance: number): FarPointer {
  return ((pointer & 0xffff0000) | ((pointer + distance) & 0xffff)) >>> 0;
}
