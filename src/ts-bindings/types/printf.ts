import { cp437Character, encodeCp437 } from "../../base/cp437.js";
import { RealmodeError } from "../../base/errors.js";
import { formatPointer, linearOf, type FarPointer } from "../../bus/address.js";
import { advance, type Guest } from "./guest.js";
import { dword, word } from "./numbers.js";
import { text } from "./text.js";
import { defineType, wrongArgument } from "./type.js";

/** The arguments after a format, taken in turn. */
interface FormatArguments {
  integer(wide: boolean): number;
  real(): number;
  /** `far` is undefined if the format leaves the width to the memory model. */
  text(far: boolean | undefined): string;
  pointer(far: boolean | undefined): string;
}

const CONVERSION = /%([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?([FN]?)([hlL]?)(.?)/gs;
const LONGEST_FIELD = 4096;
const LONGEST_OUTPUT = 0x10000;
const MOST_DECIMALS = 99;
const USUAL_DECIMALS = 6;
const SMALLEST_PLAIN_EXPONENT = -4;
const RADIXES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };

interface Field {
  readonly flags: string;
  readonly precision: number | undefined;
  readonly letter: string;
}

/** A sign or prefix, and the digits that zero padding goes before. */
type Numeral = readonly [prefix: string, digits: string];

function signOf(negative: boolean, flags: string): string {
  return negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function integerNumeral(bits: number, wide: boolean, { flags, precision, letter }: Field): Numeral {
  const spareBits = wide ? 0 : 16;
  const signed = "di".includes(letter);
  const value = signed ? (bits << spareBits) >> spareBits : (bits << spareBits) >>> spareBits;
  const plain = value === 0 && precision === 0 ? "" : Math.abs(value).toString(RADIXES[letter]);
  const digits = (letter === "X" ? plain.toUpperCase() : plain).padStart(precision ?? 0, "0");
  if (signed) return [signOf(value < 0, flags), digits];
  if (!flags.includes("#") || value === 0 || letter === "u") return ["", digits];
  return [letter === "o" ? (digits.startsWith("0") ? "" : "0") : `0${letter}`, digits];
}

function scientific(magnitude: number, decimals: number): string {
  return magnitude.toExponential(decimals).replace(/e([+-])(\d)$/, "e$10$2");
}

function shortest(magnitude: number, significant: number, keepZeroes: boolean): string {
  const exponent = Number(magnitude.toExponential(significant - 1).split("e")[1]);
  const isPlain = exponent >= SMALLEST_PLAIN_EXPONENT && exponent < significant;
  const digits = isPlain
    ? magnitude.toFixed(Math.min(significant - 1 - exponent, MOST_DECIMALS))
    : scientific(magnitude, significant - 1);
  return keepZeroes || !digits.includes(".") ? digits : digits.replace(/\.?0*(e.*)?$/, "$1");
}

function realNumeral(value: number, { flags, precision, letter }: Field): Numeral {
  const magnitude = Math.abs(value);
  const decimals = Math.min(precision ?? USUAL_DECIMALS, MOST_DECIMALS);
  let digits: string;
  if (!Number.isFinite(value)) digits = Number.isNaN(value) ? "nan" : "inf";
  else if (letter === "f") digits = magnitude.toFixed(decimals);
  else if ("eE".includes(letter)) digits = scientific(magnitude, decimals);
  else digits = shortest(magnitude, Math.max(decimals, 1), flags.includes("#"));
  return [signOf(value < 0, flags), "EG".includes(letter) ? digits.toUpperCase() : digits];
}

/** C's `printf`, for 16-bit `int`, with the F and N modifiers of DOS compilers. */
function formatText(format: string, values: FormatArguments): string {
  let length = 0;
  const starred = (figure: string): number => (figure === "*" ? (values.integer(false) << 16) >> 16 : Number(figure));

  function convert(...[whole, flags, widthText, precisionText, distance, size, letter]: string[]): string {
    const signedWidth = starred(widthText ?? "0");
    const width = Math.min(Math.abs(signedWidth), LONGEST_FIELD);
    const figure = precisionText === undefined ? -1 : Math.min(starred(precisionText), LONGEST_FIELD);
    const field = { flags, letter, precision: figure < 0 ? undefined : figure };
    const far = distance === "" ? undefined : distance === "F";
    let numeral: Numeral;
    if (letter === "" || letter === "%") return letter;
    if (letter in RADIXES) numeral = integerNumeral(values.integer(size === "l"), size === "l", field);
    else if ("feEgG".includes(letter)) numeral = realNumeral(values.real(), field);
    else if (letter === "c") numeral = ["", cp437Character(values.integer(false) & 0xff)];
    else if (letter === "s") numeral = ["", values.text(far).slice(0, field.precision)];
    else if (letter === "p") numeral = ["", values.pointer(far)];
    else return whole;
    const [prefix, digits] = numeral;
    if (flags.includes("-") || signedWidth < 0) return (prefix + digits).padEnd(width);
    const zeroFilled = flags.includes("0") && !(letter in RADIXES && field.precision !== undefined);
    return zeroFilled ? prefix + digits.padStart(width - prefix.length, "0") : (prefix + digits).padStart(width);
  }

  return format.replace(CONVERSION, (...match: string[]) => {
    const converted = length < LONGEST_OUTPUT ? convert(...match) : "";
    length += converted.length;
    return converted;
  });
}

function stackArguments(guest: Guest, first: FarPointer): FormatArguments {
  let next = first;
  const take = (size: number): FarPointer => {
    const at = next;
    next = advance(next, size);
    return at;
  };
  const integer = (wide: boolean): number => (wide ? dword.load(guest, take(4)) : word.load(guest, take(2)));
  const pointer = (far = guest.dialect.farData): FarPointer => {
    const bits = integer(far);
    return far || bits === 0 ? bits : ((guest.dataSegment << 16) | bits) >>> 0;
  };
  return {
    integer,
    real: () => new DataView(guest.memory.readBytes(linearOf(take(8)), 8).buffer).getFloat64(0, true),
    text(far) {
      const at = pointer(far);
      return at === 0 ? "(null)" : guest.memory.readString(linearOf(at), LONGEST_FIELD);
    },
    pointer: (far = guest.dialect.farData) => formatPointer(pointer(far)).slice(far ? 0 : -4),
  };
}

function scriptArguments(values: readonly unknown[], where: string): FormatArguments {
  let taken = 0;
  const take = (): unknown => {
    if (taken === values.length) throw new RealmodeError(`${where} asks for more than ${values.length} values`);
    return values[taken++];
  };
  const real = (): number => {
    const value = take();
    if (typeof value !== "number") throw wrongArgument(`value ${taken} of ${where}`, "a number", value);
    return value;
  };
  return {
    integer: () => (typeof values[taken] === "string" ? characterCode(String(take())) : real()),
    real,
    text: () => String(take()),
    pointer: () => formatPointer(real()),
  };
}

function characterCode(character: string): number {
  return encodeCp437(character)[0] ?? 0;
}

/** What TypeScript passes for a `format` parameter and those after it. */
export type FormatGiven = readonly [format: string, ...values: (string | number)[]];

/** `char *format, ...` as a routine's last parameter. The body gets the finished text. Pascal passes that itself. */
export const format = defineType<string, FormatGiven>({
  ...text,
  c: (declarator) => `char *${declarator}, ...`,
  form: "format",
  load(guest, at) {
    const pattern = text.load(guest, at);
    if (guest.dialect.pascalData) return pattern;
    return formatText(pattern, stackArguments(guest, advance(at, text.size(guest.dialect))));
  },
  accept: ([pattern, ...values], where, guest) =>
    formatText(text.accept(pattern, where, guest), scriptArguments(values, where)),
});
