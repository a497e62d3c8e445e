// The record by which a program names its toolkit and its variables. See docs/host-calls.md.
import { farPointer, linearOf, offsetOf, segmentOf, type FarPointer } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import type { Dialect } from "../types/guest.js";

export const INTERFACE_VERSION = 1;
/** The routine that a Pascal unit calls at its start-up. It does nothing but attach the module. */
export const START_ROUTINE = "@start";

export const enum ModuleField {
  ReturnJump = 0,
  Version = 5,
  Flags = 6,
  Session = 8,
  Allocate = 10,
  Release = 14,
  VariableCount = 18,
  Variables = 20,
}

export const enum ModuleFlag {
  FarCode = 1,
  FarData = 2,
  PascalOrder = 4,
  PascalData = 8,
  /** The host is to give the variables their first values. */
  Unset = 16,
}

export const POINTER_SIZE = 4;
const MOST_VARIABLES = 1024;

export interface ModuleRecord {
  readonly version: number;
  readonly toolkit: string;
  readonly dialect: Dialect;
  readonly unset: boolean;
  readonly allocate: FarPointer;
  readonly release: FarPointer;
  readonly variables: Map<string, FarPointer>;
}

export function flagsOf({ farCode, farData, pascalOrder, pascalData }: Dialect): number {
  return (
    (farCode ? ModuleFlag.FarCode : 0) |
    (farData ? ModuleFlag.FarData : 0) |
    (pascalOrder ? ModuleFlag.PascalOrder : 0) |
    (pascalData ? ModuleFlag.PascalData | ModuleFlag.Unset : 0)
  );
}

export function readName(memory: Memory, address: number): string {
  return memory.readString(address + 1, memory.read8(address));
}

export function readModuleRecord(memory: Memory, module: FarPointer, dataSegment: number): ModuleRecord {
  const start = linearOf(module);
  // A pointer without a segment needs no relocation, so that COM programs can hold one.
  const pointerAt = (field: number, segment: number): FarPointer => {
    const pointer = memory.read32(start + field);
    return segmentOf(pointer) === 0 ? farPointer(segment, offsetOf(pointer)) : pointer;
  };
  const routineAt = (field: number): FarPointer => memory.read32(start + field) && pointerAt(field, segmentOf(module));
  const flags = memory.read16(start + ModuleField.Flags);
  const count = Math.min(memory.read16(start + ModuleField.VariableCount), MOST_VARIABLES);
  let nextName = start + ModuleField.Variables + count * POINTER_SIZE;
  const takeName = (): string => {
    const name = readName(memory, nextName);
    nextName += 1 + memory.read8(nextName);
    return name;
  };
  const toolkit = takeName();
  const variables = new Map<string, FarPointer>();
  for (let index = 0; index < count; index++) {
    variables.set(takeName(), pointerAt(ModuleField.Variables + index * POINTER_SIZE, dataSegment));
  }
  return {
    version: memory.read8(start + ModuleField.Version),
    toolkit,
    dialect: {
      farCode: (flags & ModuleFlag.FarCode) !== 0,
      farData: (flags & ModuleFlag.FarData) !== 0,
      pascalOrder: (flags & ModuleFlag.PascalOrder) !== 0,
      pascalData: (flags & ModuleFlag.PascalData) !== 0,
    },
    unset: (flags & ModuleFlag.Unset) !== 0,
    allocate: routineAt(ModuleField.Allocate),
    release: routineAt(ModuleField.Release),
    variables,
  };
}
