// How text and numbers are laid out in a field.
import { DATE_WIDTH, type Conventions } from "./calendar.js";
import { Format } from "../constants.js";

export interface Layout {
  readonly just: number;
  /** Characters of text, or digits before the point. */
  readonly len: number;
  readonly dec: number;
}

export const LONGEST_TEXT = 254;
export const MOST_DIGITS = 24;
export const MOST_DECIMALS = 8;
const TIME_WIDTH = 7;

export function isSigned(just: number): boolean {
  return just >= Format.decimal && just <= Format.c_number;
}

export function isNumeric(just: number): boolean {
  return just === Format.code || isSigned(just);
}

export function isFormat(just: number): boolean {
  return just >= Format.left && just <= Format._time;
}

export function fieldWidth({ just, len, dec }: Layout): number {
  if (just === Format.date) return DATE_WIDTH;
  if (just === Format._time) return TIME_WIDTH;
  if (!isSigned(just)) return Math.min(len, LONGEST_TEXT);
  if (len === 0 && dec === 0) return 0;
  const digits = Math.max(1, Math.min(len, MOST_DIGITS));
  const commas = just === Format.decimal ? Math.floor((digits - 1) / 3) : 0;
  return 1 + digits + commas + (dec > 0 ? 1 + Math.min(dec, MOST_DECIMALS) : 0);
}

export function trimEnd(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

export function trim(text: string): string {
  return trimEnd(text).replace(/^ +/, "");
}

export function fit(text: string, width: number): string {
  return text.slice(0, Math.max(0, width)).padEnd(width);
}

/** An odd blank goes to the left. */
export function centred(text: string, width: number): string {
  return fit(" ".repeat(Math.max(0, Math.ceil((width - trim(text).length) / 2))) + trim(text), width);
}

export function digitsOf(text: string): string {
  return text.replace(/\D/g, "");
}

/** The last point and the last sign count, wherever they stand, and other characters count for nothing. */
export function parseNumber(text: string, period = "."): { negative: boolean; whole: string; fraction: string } {
  const point = text.includes(period) ? text.lastIndexOf(period) : text.length;
  return {
    negative: text.lastIndexOf("-") > text.lastIndexOf("+"),
    whole: digitsOf(text.slice(0, point)).replace(/^0+/, ""),
    fraction: digitsOf(text.slice(point)),
  };
}

/** Whether the digits before the point have room. A dBase number may use the place of its sign. */
export function numberFits(text: string, { just, len }: Layout, period: string): boolean {
  const { negative, whole } = parseNumber(text, period);
  if (just === Format.code) return digitsOf(text).replace(/^0+/, "").length <= len;
  return whole.length <= len + Number(just === Format.db_number && !negative);
}

/** Decimals are cut, not rounded. */
function layOutNumber(text: string, layout: Layout, { period, comma }: Conventions): string {
  const { just, dec } = layout;
  const width = fieldWidth(layout);
  if (!numberFits(text, layout, period)) return (just === Format.c_number ? " " : "").padEnd(width, "*");
  const { negative, whole, fraction } = parseNumber(text, period);
  const places = Math.min(dec, MOST_DECIMALS);
  const decimals = fraction.slice(0, places).padEnd(places, "0");
  const sign = negative && /[1-9]/.test(whole + decimals) ? "-" : "";
  const tail = places > 0 ? period + decimals : "";
  if (just !== Format.decimal) return (sign + (whole || "0") + tail).padStart(width);
  return ((whole || "0").replace(/\B(?=(\d{3})+$)/g, () => comma) + tail + (sign || " ")).padStart(width);
}

/** For every format but `date`, whose source is no text. */
export function layOut(text: string, layout: Layout, conventions: Conventions): string {
  const width = fieldWidth(layout);
  switch (layout.just) {
    case Format.left:
      return fit(trim(text), width);
    case Format.right:
      return trim(text).padStart(width).slice(-width);
    case Format.center:
      return centred(text, width);
    case Format.code:
      return (digitsOf(text).slice(-width).replace(/^0+/, "") || "0").padStart(width);
    default:
      return isSigned(layout.just) ? layOutNumber(text, layout, conventions) : fit(text, width);
  }
}

/** A number as text that `layOut` reads, rounded to `dec` places. */
export function numberText(value: number, dec: number, period: string): string {
  const plain = Math.abs(value) < 1e21 ? value.toFixed(Math.min(dec, MOST_DECIMALS)) : undefined;
  return (plain ?? (Number.isFinite(value) ? String(BigInt(value)) : "9".repeat(LONGEST_TEXT))).replace(
    ".",
    () => period,
  );
}

export function numberValue(text: string, period = "."): number {
  const { negative, whole, fraction } = parseNumber(text, period);
  const size = Number(`0${whole}.${fraction}`);
  return negative && size > 0 ? -size : size;
}

const MASK_SLOTS: Readonly<Record<string, { takes: RegExp; missing: string; wrong: string } | undefined>> = {
  A: { takes: /[a-z]/i, missing: "*", wrong: "*" },
  C: { takes: /[a-z\d]/i, missing: "*", wrong: "*" },
  N: { takes: /\d/, missing: "0", wrong: "#" },
  S: { takes: /./s, missing: " ", wrong: " " },
  X: { takes: /[\da-f]/i, missing: "0", wrong: "#" },
};

/** The places of a mask that take a character. */
export function maskSlots(mask: string): number[] {
  return [...mask].flatMap((letter, index) => (MASK_SLOTS[letter.toUpperCase()] ? [index] : []));
}

export function maskTakes(letter: string, character: string): boolean {
  return MASK_SLOTS[letter.toUpperCase()]?.takes.test(character) ?? false;
}

export function applyMask(text: string, mask: string): string {
  let taken = 0;
  return mask.replace(/./gs, (letter) => {
    const slot = MASK_SLOTS[letter.toUpperCase()];
    if (!slot) return letter;
    const character = text.charAt(taken++);
    return character === "" ? slot.missing : slot.takes.test(character) ? character : slot.wrong;
  });
}

export function matchesMask(text: string, mask: string): boolean {
  return maskSlots(mask).every((place, index) => maskTakes(mask[place], text.charAt(index)));
}
