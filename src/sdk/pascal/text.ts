// Pascal's notation, as every compiler from Turbo Pascal 4 on reads it.
import { encodeCp437 } from "../../base/cp437.js";
import { hex } from "../../base/numbers.js";

/** Turbo Pascal reads no more of a line. */
const LONGEST_LINE = 120;
const LARGEST_INTEGER = 0x7fff;

export function hexWord(value: number): string {
  return `$${hex(value, 4)}`;
}

export function literal(value: number | string): string {
  if (typeof value === "number") return value > LARGEST_INTEGER ? hexWord(value) : String(value);
  const spell = (byte: number): string =>
    /[ -&(-~]/.test(String.fromCharCode(byte)) ? `'${String.fromCharCode(byte)}'` : `#${byte}`;
  return Array.from(encodeCp437(value), spell).join("").replaceAll("''", "") || "''";
}

export function section(keyword: string, lines: readonly string[]): string {
  return lines.length > 0 ? `${keyword}\n${lines.map((line) => `  ${line}`).join("\n")}` : "";
}

function wrap(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  const cut = Math.max(line.lastIndexOf("; ", LONGEST_LINE - 1), line.lastIndexOf(", ", LONGEST_LINE - 1)) + 1;
  return cut === 0 ? line : `${line.slice(0, cut)}\n${wrap(`    ${line.slice(cut + 1)}`)}`;
}

/** Joins the parts that are there, with blank lines between them. */
export function sourceOf(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n").split("\n").map(wrap).join("\n");
}
