import { farPointer, offsetOf, type FarPointer } from "../../bus/address.js";
import { acceptElements, guestArray, LONGEST_LIST, scriptArray } from "./aggregates.js";
import { ADDRESS, addressOf, type Guest } from "./guest.js";
import { nothing } from "./numbers.js";
import { defineScalar, wrongArgument, type Spelling, type Type, type TypeFacts } from "./type.js";

/** A variable that a routine may change. From TypeScript it is any object with a `value`. */
export interface Ref<Value> {
  value: Value;
}

/** What a kind of pointer points at. */
export interface Target<Value, Given> extends Pick<TypeFacts<Value, Given>, "accept" | "blank"> {
  readonly pointee: Spelling;
  readonly form?: "text";
  pascalParameter?(name: string): string;
  at(guest: Guest, pointer: FarPointer): Value;
  /** Where a value lies, if `addressOf` cannot tell. */
  locate?(guest: Guest, value: Value): FarPointer;
}

export interface PointerType<Value, Given = Value> extends Type<Value, Given> {
  /** The same pointer with a segment, in every memory model. */
  readonly far: Type<Value, Given>;
}

function pointerOfWidth<Value, Given>(target: Target<Value, Given>, alwaysFar: boolean): Type<Value, Given> {
  const isFar = (guest: Guest): boolean => alwaysFar || guest.dialect.farData;
  return defineScalar<Value, Given>({
    c: (declarator) => target.pointee.c(`${alwaysFar ? "REALMODE_FAR " : ""}*${declarator}`),
    pascal: "Pointer",
    pascalParameter: target.pascalParameter,
    definitions: target.pointee.definitions,
    form: target.form ?? "pointer",
    size: (dialect) => (alwaysFar || dialect.farData ? 4 : 2),
    pack(guest, value) {
      const pointer = target.locate?.(guest, value) ?? addressOf(value) ?? 0;
      return isFar(guest) ? pointer : offsetOf(pointer);
    },
    unpack: (guest, bits) =>
      target.at(guest, isFar(guest) ? bits >>> 0 : offsetOf(bits) && farPointer(guest.dataSegment, bits)),
    at: target.at,
    accept: target.accept,
    blank: target.blank,
  });
}

/** A pointer as wide as the memory model makes it. A near one reaches the body with its segment; null stays 0. */
export function definePointer<Value, Given = Value>(target: Target<Value, Given>): PointerType<Value, Given> {
  return Object.assign(pointerOfWidth(target, false), { far: pointerOfWidth(target, true) });
}

/** Pascal wants a type's name in a parameter list, so anything else goes untyped. */
export function varParameter({ pascal }: Spelling): (name: string) => string {
  return (name) => (/^\w+$/.test(pascal) ? `var ${name}: ${pascal}` : `var ${name}`);
}

/** A pointer that stays a number, on both sides: a handle, or a block that the toolkit made. */
export function address(pointee: Spelling = nothing): PointerType<FarPointer, FarPointer | null> {
  return definePointer<FarPointer, FarPointer | null>({
    pointee,
    at: (_, pointer) => pointer,
    locate: (_, pointer) => pointer,
    blank: () => 0,
    accept(given, where) {
      if (given === null || given === given >>> 0) return given ?? 0;
      throw wrongArgument(where, "a far pointer or null", given);
    },
  });
}

class GuestRef<Value> implements Ref<Value> {
  declare readonly [ADDRESS]: FarPointer;

  constructor(
    private readonly type: TypeFacts<Value, unknown>,
    private readonly guest: Guest,
    pointer: FarPointer,
  ) {
    this[ADDRESS] = pointer;
  }

  get value(): Value {
    return this.type.load(this.guest, this[ADDRESS]);
  }

  set value(value: Value) {
    this.type.store(this.guest, this[ADDRESS], value);
  }
}

/** `int *x` or `var x: Integer`. */
export function ref<Value>(type: TypeFacts<Value, unknown>): PointerType<Ref<Value>> {
  return definePointer<Ref<Value>>({
    pointee: type,
    pascalParameter: varParameter(type),
    at: (guest, pointer) => new GuestRef(type, guest, pointer),
    blank: () => ({ value: type.blank() }),
    accept(given, where, guest) {
      if (typeof given !== "object" || given === null || !("value" in given)) {
        throw wrongArgument(where, "an object with a value, such as { value: 0 }", given);
      }
      given.value = type.accept(given.value, `${where}.value`, guest);
      return given;
    },
  });
}

/** A pointer to a record or to an array of fixed length, which the body sees as that record or array. */
export function pointer<Value, Given>(type: Type<Value, Given>): PointerType<Value, Given> {
  // C passes an array as the address of its first element.
  const decayed = { ...type, c: (declarator: string) => type.c(declarator.replace(/^(REALMODE_FAR )?\*/, "$1")) };
  return definePointer<Value, Given>({
    pointee: type.form === "array" ? decayed : type,
    pascalParameter: varParameter(type),
    at: type.load,
    blank: type.blank,
    accept: type.accept,
  });
}

function listOf<Value>(element: TypeFacts<Value, unknown>, grows: boolean): PointerType<Value[]> {
  return definePointer<Value[]>({
    pointee: element,
    pascalParameter: (name) => `var ${name}`,
    at: (guest, first) => guestArray(element, guest, first, LONGEST_LIST),
    blank: () => [],
    accept(given, where, guest) {
      if (addressOf(given) !== undefined) return given;
      acceptElements(element, given, where, guest);
      return scriptArray(given, where, grows ? element.blank : undefined);
    },
  });
}

/** A pointer to the first of several elements. A body indexes it, and never trusts its `length`. */
export function list<Value>(element: TypeFacts<Value, unknown>): PointerType<Value[]> {
  return listOf(element, false);
}

/** A list that the routine fills. A TypeScript caller's array grows as needed. */
export function outputList<Value>(element: TypeFacts<Value, unknown>): PointerType<Value[]> {
  return listOf(element, true);
}

/** A pointer that may be null. */
export function nullable<Value, Given>(type: Type<Value, Given>): Type<Value | null, Given | null> {
  const { pack, unpack, at } = type;
  if (!pack || !unpack || !at) throw new TypeError("only a pointer can be nullable");
  return defineScalar<Value | null, Given | null>({
    ...type,
    pack: (guest, value) => (value === null ? 0 : pack(guest, value)),
    unpack: (guest, bits) => (bits === 0 ? null : unpack(guest, bits)),
    at: (guest, target) => (target === 0 ? null : at(guest, target)),
    blank: () => null,
    accept: (given, where, guest) => (given === null ? null : type.accept(given, where, guest)),
  });
}
