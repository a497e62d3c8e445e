// The text of button definitions.
import { RealmodeError } from "../../../base/errors.js";
import { foldCase } from "../../matching.js";
import { oneOf, quoted } from "../../source.js";

export const LONGEST_STRING = 4000;
const PRIVATE_USE = 0xe000;

/**
 * Substituted text is read again as script, and what comes from the screen or from a prompt must stay text. So its
 * punctuation travels as private-use characters, one for one, until it is typed or used.
 */
export function inert(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, (mark) => String.fromCharCode(PRIVATE_USE + mark.charCodeAt(0)));
}

export function plain(text: string): string {
  return text.replace(/[\ue021-\ue07e]/g, (mark) => String.fromCharCode(mark.charCodeAt(0) - PRIVATE_USE));
}

/** The index of the brace that closes the one at `open`, or -1. */
export function closingBrace(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at;
  }
  return -1;
}

/** Anything but a whole number counts as zero. */
export function numberIn(text: string): number {
  return /^\s*[-+]?\d+\s*$/.test(text) ? Number(text) : 0;
}

/** Reads the parameters of a word or a statement, from left to right. */
export class Arguments {
  /** `complain` makes the error for a problem at an offset in the text. */
  constructor(
    readonly text: string,
    readonly complain: (problem: string, offset: number) => Error = (problem) => new RealmodeError(problem),
    public offset = 0,
  ) {}

  /** All that is left, with its blanks, and with inert text still inert. */
  get rest(): string {
    return this.text.slice(this.offset);
  }

  get atEnd(): boolean {
    return this.skipBlanks() >= this.text.length;
  }

  expected(what: string): Error {
    const found = this.atEnd ? "nothing" : quoted(plain(this.rest.split(" ")[0]));
    return this.complain(`expected ${what}, but found ${found}`, this.offset);
  }

  /** Takes what a pattern matches here, if it does. */
  match(pattern: RegExp): string | undefined {
    this.skipBlanks();
    const found = new RegExp(`^(?:${pattern.source})`, "i").exec(this.rest)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  word(what: string): string {
    const word = this.match(/\S+/);
    if (word === undefined) throw this.expected(what);
    return plain(word);
  }

  /** Takes the next word if it is one of these, in any letter case. */
  accept<Keyword extends string>(...keywords: readonly Keyword[]): Keyword | undefined {
    this.skipBlanks();
    const next = foldCase(plain(this.rest.slice(0, 32)));
    const isNext = (keyword: string): boolean =>
      next.startsWith(keyword.toUpperCase()) && !/[\w+-]/.test(next[keyword.length] ?? "");
    const keyword = keywords.find(isNext);
    this.offset += keyword?.length ?? 0;
    return keyword;
  }

  choose<Keyword extends string>(keywords: readonly Keyword[]): Keyword {
    const keyword = this.accept(...keywords);
    if (keyword === undefined) throw this.expected(oneOf(keywords));
    return keyword;
  }

  integer(what: string, lowest = -32768, highest = 32767): number {
    this.skipBlanks();
    const [digits] = /^[-+]?\d+(?![\w.,])/.exec(plain(this.rest)) ?? ["NaN"];
    const number = Number(digits);
    if (!(number >= lowest && number <= highest)) {
      throw this.expected(Number.isNaN(number) ? what : `${what} from ${lowest} to ${highest}`);
    }
    this.offset += digits.length;
    return number;
  }

  /** Any character that the string lacks may delimit it. */
  string(what = "a string"): string {
    const end = this.atEnd ? -1 : this.text.indexOf(this.text[this.offset], this.offset + 1);
    if (end < 0) throw this.expected(`${what} between two like characters, such as quotes`);
    const string = this.text.slice(this.offset + 1, end);
    this.offset = end + 1;
    return plain(string);
  }

  end(): void {
    if (!this.atEnd) throw this.expected("no more parameters");
  }

  skipBlanks(): number {
    while (this.text[this.offset] === " ") this.offset++;
    return this.offset;
  }
}

const COMPARISONS: Readonly<Record<string, (left: string, right: string) => boolean>> = {
  "!=#": (left, right) => numberIn(left) !== numberIn(right),
  "!==": (left, right) => left !== right,
  "!=": (left, right) => foldCase(left) !== foldCase(right),
  "=#": (left, right) => numberIn(left) === numberIn(right),
  "==": (left, right) => left === right,
  "=": (left, right) => foldCase(left) === foldCase(right),
  "<=": (left, right) => numberIn(left) <= numberIn(right),
  ">=": (left, right) => numberIn(left) >= numberIn(right),
  "<": (left, right) => numberIn(left) < numberIn(right),
  ">": (left, right) => numberIn(left) > numberIn(right),
};

/** Reads two strings with an operator between them, and applies it. */
export function operation<Result>(
  args: Arguments,
  operators: Readonly<Record<string, (left: string, right: string) => Result>>,
): Result {
  const left = args.string();
  args.skipBlanks();
  const operator = Object.keys(operators).find((sign) => args.rest.startsWith(sign));
  if (!operator) throw args.expected(`one of ${Object.keys(operators).join(" ")}`);
  args.offset += operator.length;
  return operators[operator](left, args.string());
}

export function comparison(args: Arguments): boolean {
  return operation(args, COMPARISONS);
}
