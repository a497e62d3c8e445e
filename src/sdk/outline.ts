// What the generators of every language need to know about a toolkit.
import { image as gate } from "../../firmware/gate/image.js";
import { u16 } from "../base/binary.js";
import { farPointer, linearOf } from "../bus/address.js";
import { Memory } from "../bus/memory.js";
import { flagsOf, INTERFACE_VERSION } from "../ts-bindings/host/module-record.js";
import type { Routine, SdkOptions } from "../ts-bindings/host/routine.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import type { Variable } from "../ts-bindings/host/variables.js";
import { MEMORY_MODELS, type Dialect, type Guest, type MemoryModel } from "../ts-bindings/types/guest.js";
import type { Definition } from "../ts-bindings/types/type.js";

const LONGEST_BASE_NAME = 8;
const JUMP_FAR = 0xea;

/** The toolkit's name as DOS can hold it. */
export function baseName({ name }: AnyToolkit): string {
  return name.replaceAll("-", "").slice(0, LONGEST_BASE_NAME);
}

export function headersOf(toolkit: AnyToolkit): readonly string[] {
  return toolkit.headers ?? [`${baseName(toolkit)}.h`];
}

export function libraryOf(toolkit: AnyToolkit): string {
  return `${baseName(toolkit).toUpperCase()}.LIB`;
}

export function originalLibrariesOf({ sdk }: AnyToolkit, model: MemoryModel): string[] {
  return Object.entries(sdk?.libraries ?? {}).flatMap(([name, own]) => (own === model || own === "any" ? [name] : []));
}

export function unitOf(toolkit: AnyToolkit): string {
  return toolkit.unit ?? baseName(toolkit);
}

/** Every unit by which a program can name the toolkit. */
export function unitsOf(toolkit: AnyToolkit): string[] {
  return [unitOf(toolkit), ...(toolkit.sdk?.unitAliases ?? []), ...Object.keys(toolkit.sdk?.units ?? {})];
}

export function cNameOf([name, { cName }]: readonly [string, SdkOptions]): string {
  return cName ?? name;
}

export function cRoutinesOf({ routines, sdk }: AnyToolkit): [string, Routine][] {
  return Object.entries(routines).filter(([name]) => !sdk?.cLeavesOut?.includes(name));
}

export function asCdecl(toolkit: AnyToolkit): AnyToolkit {
  return { ...toolkit, farPascal: false };
}

export function cDialect({ farPascal }: AnyToolkit, model: MemoryModel): Dialect {
  if (farPascal) return { farCode: true, farData: true, pascalOrder: true, pascalData: false };
  return { ...MEMORY_MODELS[model], pascalOrder: false, pascalData: false };
}

/**
 * A name that only the library for that model defines. A header refers to the one for the model in use, so that the
 * wrong library fails to link instead of crashing. Far Pascal suits every model, and an object file several.
 */
export function modelSymbol(toolkit: AnyToolkit, model: MemoryModel): string | undefined {
  if (toolkit.farPascal || toolkit.sdk?.objectFiles) return undefined;
  return `${baseName(toolkit).toUpperCase()}_LIB_for_${model}_model`;
}

/** Every named type, each after those that it needs. */
export function definitionsOf({ types, variables, routines }: AnyToolkit): Definition[] {
  const used = [
    ...Object.values(types ?? {}),
    ...Object.values(variables ?? {}).map(({ type }) => type),
    ...Object.values(routines).flatMap(({ parameters, result }) => [...parameters.map(({ type }) => type), result]),
  ];
  const all = used.flatMap(({ definitions }) => definitions);
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

/** The module record up to its session number. */
export function moduleStart(dialect: Dialect): number[] {
  const returnJump = [JUMP_FAR, ...u16(gate.labels.returnGate), ...u16(gate.segment)];
  return [...returnJump, INTERFACE_VERSION, ...u16(flagsOf(dialect)), ...u16(0)];
}

/** A variable's first value, as it lies in memory. */
export function initialBytes({ type, initial }: Variable, dialect: Dialect): Uint8Array {
  const size = type.size(dialect);
  if (initial === undefined) return new Uint8Array(size);
  const refuse = (): never => {
    throw new TypeError("a variable cannot start out as a pointer to a string or a function");
  };
  const guest: Guest = {
    memory: new Memory(),
    dialect,
    dataSegment: 0,
    codeSegment: 0,
    placeText: refuse,
    call: refuse,
  };
  const at = farPointer(1, 0);
  type.store(guest, at, initial);
  return guest.memory.readBytes(linearOf(at), size);
}

export const GENERATED_MARK = 'Written by "realmode sdk".';

export function banner({ title }: AnyToolkit): string {
  return `${title}, for realmode. ${GENERATED_MARK}`;
}
