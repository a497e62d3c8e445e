import { RealmodeError } from "../../base/errors.js";
import { linearOf, type FarPointer } from "../../bus/address.js";
import type { Dialect, Guest } from "./guest.js";

/** A named type, as the header and the unit spell it. */
export interface Definition {
  readonly name: string;
  readonly c: string;
  readonly pascal: string;
  /** Constants that the C text defines by itself. */
  readonly members?: readonly string[];
}

/** How a type is written in the generated SDK. */
export interface Spelling {
  /** Wraps a declarator, such as "x" or "*p", in the C type. */
  c(declarator: string): string;
  readonly pascal: string;
  /** As a Pascal parameter, if that is not "name: type". Such a parameter reaches the host as an address. */
  pascalParameter?(name: string): string;
  /** The named types that this one rests on, each after those that it needs. */
  readonly definitions: readonly Definition[];
}

/** What a routine's body sees is a `Value`; what a TypeScript caller passes is a `Given`. */
export interface TypeFacts<Value, Given> extends Spelling {
  readonly form: "nothing" | "number" | "pointer" | "text" | "format" | "record" | "array";
  size(dialect: Dialect): number;
  load(guest: Guest, at: FarPointer): Value;
  store(guest: Guest, at: FarPointer, value: Value): void;
  /** Checks a TypeScript caller's value. `where` names it in the error. */
  accept(given: Given, where: string, guest: Guest): Value;
  /** The value of zeroed memory. */
  blank(): Value;
  /** For a type that fits in DX:AX: its bits. */
  pack?(guest: Guest, value: Value): number;
  unpack?(guest: Guest, bits: number): Value;
  /** For a pointer: what it means when it points at an address. */
  at?(guest: Guest, pointer: FarPointer): Value;
}

export interface Parameter<Name extends string = string, Value = unknown, Given = unknown> {
  readonly name: Name;
  readonly type: TypeFacts<Value, Given>;
}

/** A type of the guest's. Called with a name, it declares a parameter. */
export interface Type<Value = unknown, Given = Value> extends TypeFacts<Value, Given> {
  <Name extends string>(name: Name): Parameter<Name, Value, Given>;
}

/** What a last parameter of the form "format" is given: all the remaining arguments. */
export type Spread<Values extends unknown[]> = Values & { readonly spread: true };

export type AnyType = TypeFacts<unknown, unknown>;
export type ValueOf<Of extends AnyType> = ReturnType<Of["blank"]>;
export type GivenOf<Of extends AnyType> = Parameters<Of["accept"]>[0];

export function defineType<Value, Given = Value>(facts: TypeFacts<Value, Given>): Type<Value, Given> {
  return Object.assign(<Name extends string>(name: Name) => ({ name, type: facts }), facts);
}

type ScalarFacts<Value, Given> = Omit<TypeFacts<Value, Given>, "load" | "store"> &
  Required<Pick<TypeFacts<Value, Given>, "pack" | "unpack">>;

/** A type of one, two or four bytes, defined by its bits. */
export function defineScalar<Value, Given = Value>(facts: ScalarFacts<Value, Given>): Type<Value, Given> {
  return defineType({
    ...facts,
    load(guest, at) {
      const { memory } = guest;
      const size = facts.size(guest.dialect);
      const address = linearOf(at);
      if (size === 2) return facts.unpack(guest, memory.read16(address));
      return facts.unpack(guest, size === 1 ? memory.read8(address) : memory.read32(address));
    },
    store(guest, at, value) {
      const size = facts.size(guest.dialect);
      const bits = facts.pack(guest, value);
      if (size === 1) guest.memory.write8(linearOf(at), bits);
      else if (size === 2) guest.memory.write16(linearOf(at), bits);
      else guest.memory.write32(linearOf(at), bits);
    },
  });
}

export function plainSpelling(c: string, pascal: string, definitions: readonly Definition[] = []): Spelling {
  return { c: (declarator) => `${c} ${declarator}`.trim(), pascal, definitions };
}

/** Gives a type a name in the header and the unit, as `typedef` does. */
export function named<Value, Given>(name: string, type: Type<Value, Given>): Type<Value, Given> {
  const definition = { name, c: `typedef ${type.c(name)};`, pascal: `${name} = ${type.pascal};` };
  return defineType({ ...type, ...plainSpelling(name, name, [...type.definitions, definition]) });
}

export function wrongArgument(where: string, wanted: string, given: unknown): RealmodeError {
  const isObject = typeof given === "object" && given !== null;
  const shown = typeof given === "string" ? JSON.stringify(given) : isObject ? "an object" : String(given);
  return new RealmodeError(`${where} must be ${wanted}, not ${typeof given === "function" ? "a function" : shown}`);
}
