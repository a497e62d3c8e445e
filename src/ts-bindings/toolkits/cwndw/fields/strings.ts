// Fields that are formatted without being edited.
import {
  address,
  addressOf,
  advance,
  byte,
  int,
  long,
  text,
  textBuffer,
  word,
  type FarPointer,
  type Ref,
} from "realmode/host-calls";
import { formatDate, isValidDate, parseDate } from "./calendar.js";
import { Failure, Format } from "../constants.js";
import { routine, type Cwndw } from "../context.js";
import {
  applyMask,
  fieldWidth,
  isFormat,
  isNumeric,
  layOut,
  maskSlots,
  matchesMask,
  numberFits,
  trimEnd,
  type Layout,
} from "./formats.js";
import { checked } from "../screen/keys.js";
import { openDialog, refuse, refuseParameter } from "../screen/messages.js";
import { attribute, format, source } from "../types.js";

const SMALLEST_PRIME = 11;
const LARGEST_PRIME = 29_999_999;

export const layoutParameters = [word("len"), word("dec")] as const;

/** A script's own object has no address, and counts as 1. */
export function pointerTo(value: object): FarPointer {
  return addressOf(value) ?? 1;
}

export function formatField(cw: Cwndw, field: Ref<string>, layout: Layout): string {
  return layout.just === Format.date
    ? formatDate(cw.readDate(field), cw.conventions)
    : layOut(field.value, layout, cw.conventions);
}

/** The message and code for an entry that does not suit its field. */
export function objectionTo(cw: Cwndw, entry: string, layout: Layout): [string, number] | undefined {
  const { conventions } = cw;
  if (layout.just === Format.date && !isValidDate(parseDate(entry, conventions)))
    return [" Invalid date in month or day ", 340];
  if (isNumeric(layout.just) && !numberFits(entry, layout, conventions.period))
    return [" The number is too big for the field ", 341];
  return undefined;
}

export function primeFrom(least: number): number {
  const isPrime = (candidate: number): boolean => {
    for (let factor = 2; factor * factor <= candidate; factor++) if (candidate % factor === 0) return false;
    return true;
  };
  let prime = Math.max(least, SMALLEST_PRIME);
  while (!isPrime(prime)) prime++;
  return prime;
}

export const stringRoutines = {
  justify: checked(
    "Lays `s2` out in `s1`, and gives `s1` or null. Decimals are cut, and a number that is too big becomes stars.",
    [format("just"), textBuffer("s1"), source("s2"), ...layoutParameters],
    address(byte),
    (cw, layout) => {
      if (!isFormat(layout.just)) return refuse(cw, " Unsupported justify() type ", 309, 0);
      if (fieldWidth(layout) === 0) return refuseParameter(cw, "justify", 308, 0);
      layout.s1.value = formatField(cw, layout.s2, layout);
      return pointerTo(layout.s1);
    },
  ),
  fld_len: routine("The length of a field in that format.", [format("just"), ...layoutParameters], int, (_, layout) =>
    fieldWidth(layout),
  ),
  validate: checked(
    "1 if a date exists or a number has room; otherwise a message and 0.",
    [text("line"), format("just"), ...layoutParameters],
    int,
    (cw, layout) => {
      const objection = objectionTo(cw, layout.line, layout);
      if (objection && !cw.session.scripted) openDialog(cw, "notice", ...objection);
      return Number(!objection);
    },
  ),
  concat: routine(
    "Leaves 0, 1 or 2 blanks at the end of a string, and gives that end; to TypeScript, the length.",
    [textBuffer("field"), int("spaces")],
    address(byte),
    (_, { field, spaces }) => {
      field.value = trimEnd(field.value) + " ".repeat(Math.max(0, Math.min(spaces, 2)));
      return advance(addressOf(field) ?? 0, field.value.length);
    },
  ),
  primenbr: routine(
    "The first prime from there on, at least 11; -1 beyond 29,999,999.",
    [long("source")],
    long,
    (_, { source }) => (source < 0 || source > LARGEST_PRIME ? Failure.General : primeFrom(source)),
  ),
  maskfield: routine(
    "Puts characters in the places of a mask and counts those: `A` letter, `C` letter or digit, `N` digit, `X` hex, `S` any.",
    [textBuffer("dest"), text("src"), text("mask")],
    int,
    (_, { dest, src, mask }) => {
      if (mask === "") return Failure.Parameter;
      dest.value = applyMask(src, mask);
      return maskSlots(mask).length;
    },
  ),
  maskvalid: checked("Whether a string suits a mask.", [text("field"), text("mask")], int, (cw, { field, mask }) =>
    mask === "" ? refuseParameter(cw, "maskvalid", 611, 0) : Number(matchesMask(field, mask)),
  ),
  dispmask: checked(
    "Displays a string through a mask.",
    [text("field"), int("rx"), int("ry"), attribute("atb"), text("mask")],
    int,
    (cw, { field, rx, ry, atb, mask }) => {
      if (mask === "") return refuseParameter(cw, "dispmask", 610, Failure.Parameter);
      if (maskSlots(mask).length === 0) return refuse(cw, " Error in mask in dispmask() ", 609, Failure.General);
      cw.desk.display(applyMask(field, mask), rx, ry, atb);
      return 0;
    },
  ),
};
