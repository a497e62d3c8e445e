// The key expressions of dBase indexes: fields, literals and a few functions, joined by plus signs.
import { check } from "realmode/formats";
import { dayNumber, parseDbaseDate } from "../fields/calendar.js";
import type { Column } from "./dbase.js";
import { fit, numberText, numberValue } from "../fields/formats.js";

export type IndexKey = string | number;

/** A date is kept as YYYYMMDD until its use is known. */
interface Value {
  readonly text: string;
  readonly kind: "text" | "number" | "date";
}

const JULIAN_DAY_OF_EPOCH = 2_444_240;
const USUAL_STR_LENGTH = 10;
const LONGEST_TERM = 254;
const LONGEST_EXPRESSION = 220;
const TOKEN = /[a-z_]\w*|\d+(?:\.\d+)?|"[^"]*"|'[^']*'|\S/gi;

const asText = (text: string): Value => ({ text, kind: "text" });
const asNumber = (value: number): Value => ({ text: numberText(value, 8, "."), kind: "number" });
const size = (value: Value | undefined, usual: number): number =>
  value ? Math.min(Math.abs(numberValue(value.text)), LONGEST_TERM) : usual;

const FUNCTIONS: Readonly<Record<string, ((values: (Value | undefined)[], text: string) => Value) | undefined>> = {
  UPPER: (_, text) => asText(text.replace(/[a-z]/g, (letter) => letter.toUpperCase())),
  LOWER: (_, text) => asText(text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())),
  LEFT: ([, count], text) => asText(text.slice(0, size(count, 0))),
  RIGHT: ([, count], text) => asText(text.slice(Math.max(0, text.length - size(count, 0)))),
  SUBSTR: ([, start, count], text) => asText(text.slice(size(start, 1) - 1).slice(0, size(count, text.length))),
  DTOS: (_, text) => asText(text),
  DTOC: (_, text) => asText(`${text.slice(4, 6)}/${text.slice(6, 8)}/${text.slice(2, 4)}`),
  VAL: (_, text) => asNumber(parseFloat(text) || 0),
  STR([, length, decimals], text) {
    const width = size(length, USUAL_STR_LENGTH);
    const digits = numberText(numberValue(text), size(decimals, 0), ".");
    return asText(digits.length > width ? "*".repeat(width) : digits.padStart(width));
  },
};

/** The numbers of the fields that an expression names, in its order. */
export function fieldsIn(expression: string, columns: readonly Column[]): number[] {
  const tokens = expression.toUpperCase().match(TOKEN) ?? [];
  const names = tokens.filter((_, place) => tokens[place + 1] !== "(");
  return names.map((token) => columns.findIndex(({ name }) => name === token)).filter((number) => number >= 0);
}

/** Throws `FormatError` for an expression that is beyond us. */
export function evaluateKey(expression: string, columns: readonly Column[], record: Uint8Array): IndexKey {
  const tokens = (expression.match(TOKEN) ?? []).reverse();
  const complaint = `has a key that cannot be worked out: ${expression}`;
  check(expression.length <= LONGEST_EXPRESSION, "has a key expression that is too long");
  const takes = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;

  function call(name: string): Value {
    const values = [sum()];
    while (takes(",")) values.push(sum());
    const known = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
    check(known && takes(")"), complaint);
    return known(values, values[0].text);
  }

  function term(): Value {
    const token = tokens.pop() ?? "";
    if (/^["']./s.test(token)) return asText(token.slice(1, -1));
    if (/^\d/.test(token)) return { text: token, kind: "number" };
    if (takes("(")) return call(token.toUpperCase());
    const column = columns.find(({ name }) => name === token.toUpperCase());
    check(column, complaint);
    return { text: column.textIn(record), kind: column.isNumber ? "number" : column.type === "D" ? "date" : "text" };
  }

  function sum(): Value {
    let total = term();
    while (takes("+")) {
      const next = term();
      const isArithmetic = total.kind === "number" && next.kind === "number";
      total = isArithmetic
        ? asNumber(numberValue(total.text) + numberValue(next.text))
        : asText(total.text + next.text);
    }
    return total;
  }

  const { text, kind } = sum();
  check(tokens.length === 0, complaint);
  if (kind === "date") return Math.max(0, dayNumber(parseDbaseDate(fit(text, 8))) + JULIAN_DAY_OF_EPOCH);
  return kind === "number" ? numberValue(text) : text;
}
