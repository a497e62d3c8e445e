import { decodeCp437, encodeCp437 } from "../../base/cp437.js";
import { linearOf, SEGMENT_SIZE, type FarPointer } from "../../bus/address.js";
import { ADDRESS, advance, type Guest } from "./guest.js";
import { char } from "./numbers.js";
import { definePointer, nullable, type Ref } from "./pointers.js";
import { defineType, wrongArgument, type Type } from "./type.js";

export const LONGEST_PASCAL_STRING = 255;
const LONGEST_C_STRING = SEGMENT_SIZE - 1;
const MOST_LISTED_STRINGS = 1024;

/** Reads a string as the program's language keeps it: counted in Pascal, ended by a zero elsewhere. */
export function readText({ memory, dialect }: Guest, at: FarPointer, longest = LONGEST_C_STRING): string {
  const start = linearOf(at);
  if (!dialect.pascalData) return memory.readString(start, longest);
  return decodeCp437(memory.readBytes(start + 1, Math.min(memory.read8(start), longest)));
}

export function writeText({ memory, dialect }: Guest, at: FarPointer, value: string, longest = LONGEST_C_STRING): void {
  const bytes = encodeCp437(value).subarray(0, dialect.pascalData ? Math.min(longest, LONGEST_PASCAL_STRING) : longest);
  const start = linearOf(at);
  memory.writeBytes(dialect.pascalData ? start + 1 : start, bytes);
  if (dialect.pascalData) memory.write8(start, bytes.length);
  else memory.write8(start + bytes.length, 0);
}

function acceptText(given: unknown, where: string): string {
  if (typeof given !== "string") throw wrongArgument(where, "a string", given);
  return decodeCp437(encodeCp437(given));
}

/** `char *` or `string`, to be read. A null pointer reads as empty. It can be a result too. */
export const text = definePointer<string>({
  pointee: char,
  form: "text",
  pascalParameter: (name) => `${name}: string`,
  at: (guest, pointer) => (pointer === 0 ? "" : readText(guest, pointer)),
  locate: (guest, value) => guest.placeText(value),
  blank: () => "",
  accept: acceptText,
});

/** `char *` or `var s: string`, to be read and written. */
export const textBuffer = definePointer<Ref<string>>({
  pointee: char,
  pascalParameter: (name) => `var ${name}: string`,
  at: (guest, pointer) => ({
    [ADDRESS]: pointer,
    get value(): string {
      return readText(guest, pointer);
    },
    set value(value: string) {
      writeText(guest, pointer, value);
    },
  }),
  blank: () => ({ value: "" }),
  accept(given, where) {
    if (typeof given?.value !== "string") throw wrongArgument(where, 'an object such as { value: "" }', given);
    return given;
  },
});

/** A string that lies in a record or a variable: `char s[length + 1]` or `string[length]`. */
export function fixedText(length: number): Type<string> {
  return defineType<string>({
    c: (declarator) => `char ${declarator}[${length + 1}]`,
    pascal: `string[${length}]`,
    definitions: [],
    form: "array",
    size: () => length + 1,
    load: (guest, at) => readText(guest, at, length),
    store: (guest, at, value) => writeText(guest, at, value, length),
    blank: () => "",
    accept: (given, where) => acceptText(given, where).slice(0, length),
  });
}

const textOrEnd = nullable(text);

/** `char *lines[]`, up to a null pointer. `list(text)` is the same without an end. */
export const textList = definePointer<readonly string[]>({
  pointee: text,
  pascalParameter: (name) => `var ${name}`,
  at(guest, first) {
    const lines: string[] = [];
    while (first !== 0 && lines.length < MOST_LISTED_STRINGS) {
      const line = textOrEnd.load(guest, advance(first, lines.length * text.size(guest.dialect)));
      if (line === null) break;
      lines.push(line);
    }
    return lines;
  },
  blank: () => [],
  accept(given, where) {
    if (!Array.isArray(given)) throw wrongArgument(where, "an array of strings", given);
    return given.map((line, index) => acceptText(line, `${where}[${index}]`));
  },
});
