import { cp437Byte, cp437Character } from "../../base/cp437.js";
import { defineScalar, defineType, plainSpelling, wrongArgument, type Type } from "./type.js";

/** As in C, a value may be given in the range of either signedness: -1 and FFFFh are the same word. */
function integer(c: string, pascal: string, size: number, signed: boolean): Type<number> {
  const spareBits = 32 - 8 * size;
  const lowest = -(2 ** (8 * size - 1));
  const highest = 2 ** (8 * size) - 1;
  const cut = (bits: number): number => (signed ? (bits << spareBits) >> spareBits : (bits << spareBits) >>> spareBits);
  return defineScalar<number>({
    ...plainSpelling(c, pascal),
    form: "number",
    size: () => size,
    pack: (_, value) => cut(value),
    unpack: (_, bits) => cut(bits),
    blank: () => 0,
    accept(given, where) {
      if (Number.isInteger(given) && given >= lowest && given <= highest) return cut(given);
      throw wrongArgument(where, `a whole number from ${lowest} to ${highest}`, given);
    },
  });
}

export const byte = integer("unsigned char", "Byte", 1, false);
export const signedByte = integer("signed char", "ShortInt", 1, true);
export const int = integer("int", "Integer", 2, true);
export const word = integer("unsigned", "Word", 2, false);
export const long = integer("long", "LongInt", 4, true);
export const dword = integer("unsigned long", "LongInt", 4, false);

function byteOfCharacter(given: unknown, where: string): number {
  const code = typeof given === "string" && given.length === 1 ? cp437Byte(given) : undefined;
  if (code === undefined) throw wrongArgument(where, "one character of code page 437", given);
  return code;
}

/** A C `char` used as a small number, from 0 to 255. TypeScript may give a character instead. */
export const char = defineType<number, number | string>({
  ...byte,
  ...plainSpelling("char", "Byte"),
  accept: (given, where, guest) =>
    typeof given === "string" ? byteOfCharacter(given, where) : byte.accept(given, where, guest),
});

/** A Pascal `Char`, as a string of one character. */
export const character = defineScalar<string>({
  ...plainSpelling("char", "Char"),
  form: "number",
  size: () => 1,
  pack: (_, value) => cp437Byte(value) ?? 0,
  unpack: (_, bits) => cp437Character(bits & 0xff),
  blank: () => "\0",
  accept: (given, where) => cp437Character(byteOfCharacter(given, where)),
});

/** A Pascal `Boolean`: one byte. */
export const boolean = defineScalar<boolean>({
  ...plainSpelling("unsigned char", "Boolean"),
  form: "number",
  size: () => 1,
  pack: (_, value) => Number(value),
  unpack: (_, bits) => (bits & 0xff) !== 0,
  blank: () => false,
  accept(given, where) {
    if (typeof given !== "boolean") throw wrongArgument(where, "true or false", given);
    return given;
  },
});

/** The result of a procedure. */
export const nothing = defineType<void>({
  ...plainSpelling("void", ""),
  form: "nothing",
  size: () => 0,
  load: () => undefined,
  store: () => undefined,
  accept: () => undefined,
  blank: () => undefined,
});

/** A C `enum`. Its members belong among the toolkit's constants too, for the other languages. */
export function enumeration(name: string, members: Readonly<Record<string, number>>): Type<number> {
  const list = Object.entries(members).map(([member, value]) => `  ${member} = ${value}`);
  const definition = { name, c: `enum ${name} {\n${list.join(",\n")}\n};`, pascal: "", members: Object.keys(members) };
  return defineType({ ...int, ...plainSpelling(`enum ${name}`, "Integer", [definition]) });
}

/** A result in AX with more in BX or DX. C and Pascal see AX alone. */
export type RegisterResult = Readonly<{ ax: number; bx?: number; dx?: number }>;

export const registers = defineType<RegisterResult>({
  ...word,
  load: (guest, at) => ({ ax: word.load(guest, at) }),
  store: (guest, at, value) => word.store(guest, at, value.ax),
  pack: (_, value) => value.ax,
  unpack: (_, bits) => ({ ax: bits & 0xffff }),
  at: undefined,
  accept: (given) => given,
  blank: () => ({ ax: 0 }),
});
