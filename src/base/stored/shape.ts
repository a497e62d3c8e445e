// The words in which stored data is declared. A shape only checks and never converts, so objects that are shared in a
// file stay shared. Its text is what CI compares with that of the released versions.
import * as v from "valibot";

/** The type and the range of a stored value. */
export interface Shape<Value = unknown> {
  /** The same for equal shapes, and different for all others. */
  readonly text: string;
  /** Whether a value has this shape. */
  is(value: unknown): value is Value;
  /** @internal */
  readonly schema: v.GenericSchema;
}

/** The type of the values that have a shape. */
export type Stored<Of> = Of extends Shape<infer Value> ? Value : never;

type Fields = Readonly<Record<string, Shape>>;
type MayBeAbsent<Of extends Fields> = {
  [Name in keyof Of]: unknown extends Stored<Of[Name]> ? never : undefined extends Stored<Of[Name]> ? Name : never;
}[keyof Of];
type Flat<Of> = { [Name in keyof Of]: Of[Name] };
type StoredFields<Of extends Fields> = Flat<
  { -readonly [Name in Exclude<keyof Of, MayBeAbsent<Of>>]: Stored<Of[Name]> } & {
    -readonly [Name in MayBeAbsent<Of>]?: Stored<Of[Name]>;
  }
>;

function define<Value>(text: string, schema: v.GenericSchema): Shape<Value> {
  return { text, schema, is: (value): value is Value => v.is(schema, value) };
}

function tested<Value>(text: string, test: (value: unknown) => boolean): Shape<Value> {
  return define(text, v.custom(test, `is not ${text}`));
}

const indented = (text: string): string => text.replaceAll("\n", "\n  ");

export const boolean = tested<boolean>("boolean", (value) => typeof value === "boolean");
export const text = tested<string>("text", (value) => typeof value === "string");
export const bigint = tested<bigint>("bigint", (value) => typeof value === "bigint");
/** Any number at all, NaN too, for one that the host only hands back to the guest. */
export const anyNumber = tested<number>("number", (value) => typeof value === "number");

/** A number in a range that includes its ends, which may be infinite. */
export function number(least = -Number.MAX_VALUE, most = Number.MAX_VALUE): Shape<number> {
  const name = least === -Number.MAX_VALUE && most === Number.MAX_VALUE ? "finite" : `number ${least}..${most}`;
  return tested(name, (value) => typeof value === "number" && value >= least && value <= most);
}

/** A whole number in a range that includes its ends. */
export function integer(least = Number.MIN_SAFE_INTEGER, most = Number.MAX_SAFE_INTEGER): Shape<number> {
  const [from, to] = [least, most].map((end) => (Math.abs(end) === Number.MAX_SAFE_INTEGER ? "" : end));
  return tested(
    from === "" && to === "" ? "integer" : `integer ${from}..${to}`,
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  );
}

export const count = integer(0);
export const byte = integer(0, 0xff);
export const word = integer(0, 0xffff);
export const signedWord = integer(-0x8000, 0x7fff);
export const dword = integer(0, 0xffff_ffff);
/** Segment and offset in 32 bits, of either sign. */
export const farPointer = integer(-0x8000_0000, 0xffff_ffff);

export function oneOf<const Choices extends readonly (string | number | boolean | null | undefined)[]>(
  ...choices: Choices
): Shape<Choices[number]> {
  const names = choices.map((choice) => JSON.stringify(choice) ?? "undefined");
  return tested(names.join(" | "), (value) => (choices as readonly unknown[]).includes(value));
}

export function nullable<Value>(of: Shape<Value>): Shape<Value | null> {
  return define(`${of.text} | null`, v.nullable(of.schema));
}

/** Undefined, or as a field of a record also absent. */
export function optional<Value>(of: Shape<Value>): Shape<Value | undefined> {
  return define(`${of.text} | undefined`, v.optional(of.schema));
}

export function either<const Choices extends readonly Shape[]>(...choices: Choices): Shape<Stored<Choices[number]>> {
  const schemas = choices.map(({ schema }) => schema);
  return define(choices.map((choice) => choice.text).join(" | "), v.union(schemas, "has none of its possible shapes"));
}

/** Narrows a shape by a rule that ranges cannot express. `rule` completes "it must be so that". */
export function where<Value>(of: Shape<Value>, rule: string, holds: (value: Value) => boolean): Shape<Value> {
  const check = v.check((value: unknown) => holds(value as Value), `breaks the rule that ${rule}`);
  return define(`${of.text} where ${rule}`, v.pipe(of.schema, check));
}

export function list<Value>(of: Shape<Value>, most?: number): Shape<Value[]> {
  const any = define<Value[]>(`list(${of.text})`, v.array(of.schema, "is not a list"));
  return most === undefined ? any : where(any, `its length is at most ${most}`, ({ length }) => length <= most);
}

export function fixedList<Value>(of: Shape<Value>, size: number): Shape<Value[]> {
  return where(list(of), `its length is ${size}`, ({ length }) => length === size);
}

export function tuple<const Items extends readonly Shape[]>(
  ...items: Items
): Shape<{ -readonly [Index in keyof Items]: Stored<Items[Index]> }> {
  const schemas = items.map(({ schema }) => schema);
  const name = `[${items.map((item) => item.text).join(", ")}]`;
  return define(name, v.strictTuple(schemas, `is not a list of ${items.length}`));
}

export function map<Key, Value>(key: Shape<Key>, value: Shape<Value>): Shape<Map<Key, Value>> {
  return define(`map(${key.text}, ${value.text})`, v.map(key.schema, value.schema, "is not a map"));
}

export function set<Value>(of: Shape<Value>): Shape<Set<Value>> {
  return define(`set(${of.text})`, v.set(of.schema, "is not a set"));
}

const plainObject = v.custom(
  (value) =>
    typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value)),
  "is not a record",
);

/** An object with just these fields. */
export function record<Of extends Fields>(fields: Of): Shape<StoredFields<Of>> {
  const names = Object.keys(fields).sort();
  const lines = names.map((name) => `\n${name}: ${fields[name].text}`);
  const entries = Object.fromEntries(names.map((name) => [name, fields[name].schema]));
  const complaint = ({ expected }: v.BaseIssue<unknown>): string =>
    expected === "never" ? "is not declared" : "is missing";
  return define(`{${indented(lines.join(""))}\n}`, v.pipe(plainObject, v.strictObject(entries, complaint) as never));
}

/** An object whose fields have any names, and one shape. */
export function dictionary<Value>(of: Shape<Value>, name: Shape<string> = text): Shape<Record<string, Value>> {
  const entries = v.record(name.schema as v.GenericSchema<string>, of.schema);
  return define(`dictionary(${name.text}, ${of.text})`, v.pipe(plainObject, entries as never));
}

/** A typed array, of one length if that is given. */
export function array<Of extends ArrayLike<unknown>>(
  Type: { readonly prototype: Of; readonly name: string } & (new (length: number) => unknown),
  length?: number,
): Shape<Of> {
  return tested(
    `${Type.name}(${length ?? ""})`,
    (value) => value instanceof Type && (length === undefined || (value as Of).length === length),
  );
}

export function bytes(length?: number): Shape<Uint8Array> {
  return array(Uint8Array, length);
}

/** A shape that holds itself, as a tree does. `build` gets a stand-in for it. */
export function recursive<Value>(build: (self: Shape<Value>) => Shape<Value>): Shape<Value> {
  const whole: Shape<Value> = build(
    define(
      "self",
      v.lazy((): v.GenericSchema => whole.schema),
    ),
  );
  return define(`recursive(${whole.text})`, whole.schema);
}

/** A value that something else checks, such as a part with a version of its own. */
export function checkedBy(checker: string): Shape<unknown> {
  return define(`checked by ${checker}`, v.unknown());
}
