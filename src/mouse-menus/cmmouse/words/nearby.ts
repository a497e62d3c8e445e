// The number, word or PF key that a click means, in one row of the screen. Columns count from 0.

export type Start = "pointer" | "first" | "last";

const LAST_FUNCTION_KEY = 24;
const KEY_NAME = /\d+|(?<![A-Za-z\d])ENTER(?![A-Za-z\d])/g;

interface Stretch {
  readonly first: number;
  readonly last: number;
  readonly text: string;
}

export function startOf(line: string, start: Start, pointer: number): number {
  if (start === "pointer") return pointer;
  return Math.max(0, start === "first" ? line.search(/\S/) : line.trimEnd().length - 1);
}

function stretches(line: string, pattern: RegExp): Stretch[] {
  return [...line.matchAll(pattern)].map(({ 0: text, index }) => ({
    first: index,
    last: index + text.length - 1,
    text,
  }));
}

function distance({ first, last }: Stretch, column: number): number {
  return Math.max(first - column, column - last, 0);
}

/** Under the column, or else to its left, or else to its right. */
export function numberNear(line: string, column: number): string {
  const numbers = stretches(line, /\d+/g);
  return (numbers.findLast(({ first }) => first <= column) ?? numbers[0])?.text ?? "";
}

/** Between two words, the right one wins. */
export function wordNear(line: string, column: number, belongs: (character: string) => boolean): string {
  const shape = line.replace(/./gs, (character) => (belongs(character) ? "x" : " "));
  const words = stretches(shape, /x+/g).reverse();
  const [nearest] = words.sort((one, other) => distance(one, column) - distance(other, column));
  return nearest ? line.slice(nearest.first, nearest.last + 1) : "";
}

/** The host key word, if there is one. `direction` is where the key's name lies from its description. */
export function functionKeyNear(line: string, column: number, direction: -1 | 1): string | undefined {
  const names = stretches(line, KEY_NAME);
  const reach = /[A-Za-z\d]/.test(line[column] ?? "") ? 0 : 1;
  const prefix = /^P?F/.exec(line.slice(column))?.[0].length;
  const isAfterPrefix = ({ first, text }: Stretch): boolean =>
    prefix !== undefined && text !== "ENTER" && first > column && first < column + prefix + 4;
  const name =
    names.find((own) => distance(own, column) <= reach) ??
    names.find(isAfterPrefix) ??
    (direction < 0 ? names.findLast(({ last }) => last < column) : names.find(({ first }) => first > column));
  if (name?.text === "ENTER") return "enter";
  const number = Number(name?.text);
  return number >= 1 && number <= LAST_FUNCTION_KEY ? `pf${number}` : undefined;
}
