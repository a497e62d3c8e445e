import { RealmodeError } from "../../base/errors.js";
import type { FarPointer } from "../../bus/address.js";
import { ADDRESS, addressOf, advance, type Dialect, type Guest } from "./guest.js";
import {
  defineType,
  plainSpelling,
  wrongArgument,
  type AnyType,
  type Type,
  type TypeFacts,
  type ValueOf,
} from "./type.js";

export type Fields = Readonly<Record<string, AnyType>>;
export type RecordOf<Of extends Fields> = { -readonly [Name in keyof Of]: ValueOf<Of[Name]> };

/** A list has no length of its own, so it is taken to run as far as a segment can. */
export const LONGEST_LIST = 0x10000;

const GUEST = Symbol("guest");

interface View {
  [GUEST]: Guest;
  [ADDRESS]: FarPointer;
}

function fieldOffsets(fields: Fields, dialect: Dialect): number[] {
  const offsets = [0];
  for (const type of Object.values(fields)) offsets.push(offsets[offsets.length - 1] + type.size(dialect));
  return offsets;
}

/** The class of live views of one record layout. */
function viewClass(fields: Fields, offsets: readonly number[]): new (guest: Guest, at: FarPointer) => View {
  class RecordView implements View {
    declare [GUEST]: Guest;
    declare [ADDRESS]: FarPointer;

    constructor(guest: Guest, at: FarPointer) {
      this[GUEST] = guest;
      this[ADDRESS] = at;
    }
  }
  for (const [index, [name, type]] of Object.entries(fields).entries()) {
    const offset = offsets[index];
    Object.defineProperty(RecordView.prototype, name, {
      enumerable: true,
      get(this: View): unknown {
        return type.load(this[GUEST], advance(this[ADDRESS], offset));
      },
      set(this: View, value: unknown): void {
        type.store(this[GUEST], advance(this[ADDRESS], offset), value);
      },
    });
  }
  return RecordView;
}

function remembered<Result>(compute: (dialect: Dialect) => Result): (dialect: Dialect) => Result {
  const results: Result[] = [];
  // Only the widths of pointers change a layout.
  return (dialect) => (results[Number(dialect.farCode) * 2 + Number(dialect.farData)] ??= compute(dialect));
}

/**
 * A structure, packed. One in guest memory is a live view: reading a field reads memory. One from TypeScript is the
 * caller's own object, whose missing fields are filled with zero. `tag` is its C tag, if that differs from its name.
 */
export function record<Of extends Fields>(name: string, fields: Of, tag = name): Type<RecordOf<Of>> {
  const entries = Object.entries(fields);
  const offsets = remembered((dialect) => fieldOffsets(fields, dialect));
  const view = remembered((dialect) => viewClass(fields, offsets(dialect)));
  const cFields = entries.map(([field, type]) => `  ${type.c(field)};\n`).join("");
  const pascalFields = entries.map(([field, type]) => `    ${pascalName(field)}: ${type.pascal};\n`).join("");
  const definition = {
    name,
    c: `typedef struct ${tag} {\n${cFields}} ${name};`,
    pascal: `${name} = packed record\n${pascalFields}  end;`,
  };
  return defineType<RecordOf<Of>>({
    ...plainSpelling(name, name, [...entries.flatMap(([, type]) => type.definitions), definition]),
    form: "record",
    size: (dialect) => offsets(dialect)[entries.length],
    load: (guest, at) => new (view(guest.dialect))(guest, at) as RecordOf<Of>,
    store(guest, at, value) {
      const places = offsets(guest.dialect);
      entries.forEach(([field, type], index) => type.store(guest, advance(at, places[index]), value[field]));
    },
    blank: () => Object.fromEntries(entries.map(([field, type]) => [field, type.blank()])) as RecordOf<Of>,
    accept(given, where, guest) {
      if (typeof given !== "object" || given === null) throw wrongArgument(where, `a ${name} record`, given);
      if (addressOf(given) !== undefined) return given;
      const own: Record<string, unknown> = given;
      for (const [field, type] of entries) {
        const value = own[field] === undefined ? type.blank() : type.accept(own[field], `${where}.${field}`, guest);
        if (value !== own[field]) own[field] = value;
      }
      return given;
    },
  });
}

const PASCAL_WORDS = new Set(
  `and array asm begin case const constructor destructor div do downto else end exports file for function goto if
  implementation in inherited inline interface label library mod nil not object of operator or packed procedure program
  record repeat self set shl shr string then to type unit until uses var while with xor`.split(/\s+/),
);

/** A name that Pascal reserves gets a trailing underscore. */
export function pascalName(name: string): string {
  return PASCAL_WORDS.has(name.toLowerCase()) ? `${name}_` : name;
}

function indexIn(key: string | symbol, length: number): number | undefined {
  const index = typeof key === "string" ? Number(key) : NaN;
  return Number.isInteger(index) && index >= 0 && index < length ? index : undefined;
}

/** A live array over guest memory. Outside its length it reads as zeroes and ignores stores. */
export function guestArray<Value>(
  element: TypeFacts<Value, unknown>,
  guest: Guest,
  at: FarPointer,
  length: number,
): Value[] {
  const size = element.size(guest.dialect);
  return new Proxy<Value[]>([], {
    get(target, key) {
      const index = indexIn(key, length);
      if (index !== undefined) return element.load(guest, advance(at, index * size));
      if (key === ADDRESS) return at;
      if (key === "length") return length;
      return typeof key === "string" && !Number.isNaN(Number(key)) ? element.blank() : Reflect.get(target, key);
    },
    set(_, key, value: Value) {
      const index = indexIn(key, length);
      if (index !== undefined) element.store(guest, advance(at, index * size), value);
      return true;
    },
    has: (target, key) => indexIn(key, length) !== undefined || key in target,
  });
}

/** Checks every element of a TypeScript caller's array, in place. */
export function acceptElements<Value>(
  element: TypeFacts<Value, unknown>,
  given: Value[],
  where: string,
  guest: Guest,
): void {
  if (!Array.isArray(given)) throw wrongArgument(where, "an array", given);
  given.forEach((item, index) => {
    const value = element.accept(item, `${where}[${index}]`, guest);
    if (value !== item) given[index] = value;
  });
}

/** A caller's array that makes missing elements on demand, or else says which one is missing. */
export function scriptArray<Value>(given: Value[], where: string, make: (() => Value) | undefined): Value[] {
  return new Proxy(given, {
    get(target, key) {
      const value: unknown = Reflect.get(target, key);
      if (value !== undefined || typeof key !== "string" || Number.isNaN(Number(key))) return value;
      const index = indexIn(key, LONGEST_LIST);
      if (!make || index === undefined) throw new RealmodeError(`${where} has no element ${key}`);
      return (target[index] = make());
    },
  });
}

/** An array of fixed length; as a parameter, its address. `firstIndex` is Pascal's: TypeScript counts from 0. */
export function array<Value>(element: TypeFacts<Value, unknown>, length: number, firstIndex = 0): Type<Value[]> {
  return defineType<Value[]>({
    c: (declarator) => element.c(`${declarator.includes("*") ? `(${declarator})` : declarator}[${length}]`),
    pascal: `array[${firstIndex}..${firstIndex + length - 1}] of ${element.pascal}`,
    definitions: element.definitions,
    form: "array",
    size: (dialect) => length * element.size(dialect),
    load: (guest, at) => guestArray(element, guest, at, length),
    store(guest, at, values) {
      const size = element.size(guest.dialect);
      for (let index = 0; index < length; index++) {
        element.store(guest, advance(at, index * size), values[index] ?? element.blank());
      }
    },
    blank: () => Array.from({ length }, () => element.blank()),
    accept(given, where, guest) {
      if (addressOf(given) !== undefined) return given;
      acceptElements(element, given, where, guest);
      if (given.length > length) throw wrongArgument(`${where}.length`, `at most ${length}`, given.length);
      for (let index = 0; index < length; index++) given[index] ??= element.blank();
      return given;
    },
  });
}

/** A copy of a record or array that no longer follows guest memory. */
export function copyOf<Value>(view: Value): Value {
  if (Array.isArray(view)) return Array.from(view, copyOf) as Value;
  if (typeof view !== "object" || view === null) return view;
  const copy = {} as Value;
  for (const field in view) copy[field] = copyOf(view[field]);
  return copy;
}
