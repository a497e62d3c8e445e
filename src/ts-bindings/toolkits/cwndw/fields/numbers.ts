// Fields that hold binary numbers, and arithmetic on money, which counts hundredths.
import {
  address,
  byte,
  int,
  long,
  ref,
  signedByte,
  text,
  textBuffer,
  word,
  type Ref,
  type Type,
} from "realmode/host-calls";
import { LONG_MAX } from "./calendar.js";
import { Failure, Format } from "../constants.js";
import { routine, type Cwndw, type Declared, type Takes } from "../context.js";
import { beginEntry, entryShape } from "./editor.js";
import { runEntry } from "./fields.js";
import {
  digitsOf,
  isNumeric,
  isSigned,
  layOut,
  MOST_DECIMALS,
  MOST_DIGITS,
  numberText,
  numberValue,
  type Layout,
} from "./formats.js";
import { checked, interactive } from "../screen/keys.js";
import { refuse, refuseParameter } from "../screen/messages.js";
import { layoutParameters, pointerTo } from "./strings.js";
import { attribute, double, format, money } from "../types.js";

export const CENTS = 100;
const MOST_MONEY = 999_999_999;
const WHOLE_PERCENT = 100 * CENTS;

interface Kind {
  readonly name: string;
  readonly type: Type<number>;
  readonly digits: number;
  readonly dec: number;
  /** The error codes of its two routines. */
  readonly codes: readonly [number, number];
}

const CHAR: Kind = { name: "char", type: signedByte, digits: 2, dec: 0, codes: [555, 561] };
const INT: Kind = { name: "int", type: int, digits: 4, dec: 0, codes: [556, 562] };
const LONG: Kind = { name: "long", type: long, digits: 9, dec: 0, codes: [557, 563] };
const MONEY: Kind = { name: "mony", type: money, digits: 7, dec: 2, codes: [558, 564] };

const look = [format("just"), attribute("atb"), word("len")] as const;
const place = [int("rx"), int("ry"), attribute("atb"), format("just")] as const;

function showNumber({ conventions }: Cwndw, value: number, layout: Layout): string {
  return layOut(numberText(value, layout.dec, conventions.period), layout, conventions);
}

function suits({ digits, dec }: Kind, just: number, len: number): boolean {
  return (dec > 0 ? isSigned(just) : isNumeric(just)) && len >= 1 && len <= digits;
}

function suitsDouble({ just, len, dec }: Layout): boolean {
  return isNumeric(just) && len <= MOST_DIGITS && dec <= MOST_DECIMALS && (just === Format.code ? len : len + dec) > 0;
}

function accepting(kind: Kind): Declared<readonly [Takes<"field", Ref<number>>, ...typeof look], "waiting"> {
  const { name, type, dec, codes, digits } = kind;
  return interactive(`\`accept\` for a \`${name}\` of up to ${digits} digits.`, [ref(type)("field"), ...look], int, {
    progress: entryShape,
    begin(cw, { field, just, atb, len }) {
      if (!suits(kind, just, len)) return refuseParameter(cw, `acpt${name}`, codes[0], null);
      return beginEntry(cw, showNumber(cw, field.value / 10 ** dec, { just, len, dec }), { just, len, dec }, atb);
    },
    step: (cw, { field }, entry) =>
      runEntry(
        cw,
        entry,
        (entered) => (field.value = Math.round(numberValue(entered, cw.conventions.period) * 10 ** dec)),
      ),
  });
}

function displaying(
  kind: Kind,
): Declared<readonly [Takes<"field", number>, ...typeof place, Takes<"len", number>], "calling"> {
  const { name, type, dec, codes } = kind;
  return checked(
    `Displays a \`${name}\`. Gives 0, or -1 for a wrong argument.`,
    [type("field"), ...place, word("len")],
    int,
    (cw, { field, rx, ry, atb, just, len }) => {
      if (!suits(kind, just, len)) return refuseParameter(cw, `disp${name}`, codes[1], Failure.General);
      cw.desk.display(showNumber(cw, field / 10 ** dec, { just, len, dec }), rx, ry, atb);
      return 0;
    },
  );
}

export const numberRoutines = {
  acptchar: accepting(CHAR),
  acptint: accepting(INT),
  acptlong: accepting(LONG),
  acptdbl: interactive(
    "`accept` for a `double`.",
    [ref(double)("field"), format("just"), attribute("atb"), ...layoutParameters],
    int,
    {
      progress: entryShape,
      begin(cw, layout) {
        if (!suitsDouble(layout)) return refuseParameter(cw, "acptdbl", 554, null);
        return beginEntry(cw, showNumber(cw, layout.field.value, layout), layout, layout.atb);
      },
      step: (cw, { field }, entry) =>
        runEntry(cw, entry, (entered) => (field.value = numberValue(entered, cw.conventions.period))),
    },
  ),
  dispchar: displaying(CHAR),
  dispint: displaying(INT),
  displong: displaying(LONG),
  dispdbl: checked(
    "Displays a `double`, rounded.",
    [double("field"), ...place, ...layoutParameters],
    int,
    (cw, layout) => {
      if (!suitsDouble(layout)) return refuse(cw, " Invalid parameters for dispdbl() ", 560, Failure.General);
      cw.desk.display(showNumber(cw, layout.field, layout), layout.rx, layout.ry, layout.atb);
      return 0;
    },
  ),
};

/** Halves go away from zero. */
function toMoney(cents: number): number {
  const size = Math.round(Math.abs(cents));
  return size <= MOST_MONEY ? Math.sign(cents) * size : LONG_MAX;
}

function arithmetic(
  summary: string,
  compute: (amount: number, other: number) => number,
): Declared<readonly [Takes<"amount", number>, Takes<"other", number>], "plain"> {
  const limit = "It is rounded, and `LONG_MAX` beyond 9,999,999.99.";
  return routine(`${summary} ${limit}`, [money("amount"), money("other")], money, (_, { amount, other }) =>
    toMoney(compute(amount, other)),
  );
}

export const moneyRoutines = {
  acptmony: accepting(MONEY),
  dispmony: displaying(MONEY),
  monymult: arithmetic("The product of two amounts.", (amount, other) => (amount * other) / CENTS),
  monydiv: arithmetic("The quotient, or 0 if `other` is.", (amount, other) => other && (amount * CENTS) / other),
  monypercent: arithmetic(
    "The amount as a percentage of the other.",
    (amount, other) => other && (amount * WHOLE_PERCENT) / other,
  ),
  monymarkup: arithmetic(
    "The amount plus a percentage.",
    (amount, other) => (amount * (WHOLE_PERCENT + other)) / WHOLE_PERCENT,
  ),
  monydisc: arithmetic(
    "The amount less a percentage.",
    (amount, other) => (amount * (WHOLE_PERCENT - other)) / WHOLE_PERCENT,
  ),
  monyratio: routine("The amount times a ratio.", [money("amount"), double("ratio")], money, (_, { amount, ratio }) =>
    toMoney(amount * ratio),
  ),
  ftom: routine("Money from a `double`.", [double("dsrc")], money, (_, { dsrc }) => toMoney(dsrc * CENTS)),
  atom: routine("Money from the digits of a string, wherever its point is.", [text("text")], money, (_, { text }) =>
    toMoney(Number(digitsOf(text)) * (text.includes("-") ? -1 : 1)),
  ),
  mtoascii: routine(
    "Writes money as a string.",
    [textBuffer("dest"), money("msrc")],
    address(byte),
    (cw, { dest, msrc }) => {
      dest.value = numberText(msrc / CENTS, MONEY.dec, cw.conventions.period).replace(/^(-?)0/, "$1");
      return pointerTo(dest);
    },
  ),
};
