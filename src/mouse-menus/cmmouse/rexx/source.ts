// A REXX program as its author wrote it, which is how errors must show it.
import { RealmodeError } from "../../../base/errors.js";
import { quoted } from "../../source.js";
import { plain } from "../script/text.js";
import { confined, labelsOf } from "./confine.js";
import { clausesOf, RexxSyntaxError, type Clause } from "./tokens.js";
import { wholeProgram, type RexxArguments } from "./wire.js";

/** Outside a string, text from the screen may hold these as well as letters and digits. */
const HARMLESS = "@$#-_.";
const LONGEST_STATEMENT = 120;

/** An inline program as REXX reads it. Text from the screen cannot end the string that it is in. */
export function inlineText(text: string): string {
  let [source, quote, comments] = ["", "", 0];
  for (let at = 0; at < text.length; at++) {
    const [character, pair] = [text[at], text.slice(at, at + 2)];
    const meant = plain(character);
    if (meant !== character) {
      if (!quote && comments === 0 && !HARMLESS.includes(meant)) {
        throw new RealmodeError(
          `{rexx}: ${quoted(meant)} from the screen would be code; put the substitution in quotes`,
        );
      }
      source += comments > 0 ? " " : meant === quote ? meant + meant : meant;
    } else if (!quote && (pair === "/*" || (pair === "*/" && comments > 0))) {
      comments += pair === "/*" ? 1 : -1;
      source += pair;
      at++;
    } else {
      if (comments === 0 && `'"`.includes(character)) quote = quote === character ? "" : quote || character;
      source += character === "\r" ? "\n" : character;
    }
  }
  return source;
}

export class RexxSource {
  /** An inline program has no lines of its own, so each of its clauses counts as one. */
  readonly lines: readonly string[];
  private readonly code: string;
  private readonly labels: ReadonlySet<string>;

  /** `functions` are ours, which it may call as labels. `file` is undefined for an inline program. */
  constructor(
    text: string,
    private readonly functions: readonly string[],
    private readonly file?: string,
  ) {
    const clauses = this.explaining(() => clausesOf(text, file !== undefined));
    const numbered = file ? clauses : clauses.map((clause, index): Clause => ({ ...clause, line: index + 1 }));
    this.lines = file ? text.split("\n") : clauses.map((clause) => clause.text);
    this.labels = new Set([...labelsOf(clauses), ...functions.map((name) => name.toUpperCase())]);
    this.code = this.explaining(() => confined(numbered, this.labels));
  }

  /** For Regina. */
  program(args: RexxArguments): string {
    return wholeProgram(this.code, args, this.functions);
  }

  /** What INTERPRET may run for some text. */
  interpretable(text: string): string {
    return this.explaining(() => confined(clausesOf(text, false), this.labels).replaceAll("\n", ""));
  }

  /** Adds the statement to a complaint of the interpreter's. The last line that it names is the one at fault. */
  explain(complaint: string): RealmodeError {
    const line = Number([...complaint.matchAll(/\bline (\d+)/g)].at(-1)?.[1]);
    const problem = complaint.replace(/,? (?:on |at )?line \d+/g, "").replace(/; found "call\b.*/, "");
    // It notices a missing END only when the program is over.
    const unclosed = /^Error 14\b/.test(problem) ? this.lines.findLastIndex((own) => /\b(do|select)\b/i.test(own)) : -1;
    const faulty = unclosed < 0 ? line : unclosed + 1;
    return this.error(problem, { line: faulty, text: this.lines[faulty - 1] ?? "" });
  }

  private explaining<Result>(read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw error instanceof RexxSyntaxError ? this.error(error.message, error.clause) : error;
    }
  }

  private error(problem: string, { line, text }: RexxSyntaxError["clause"]): RealmodeError {
    const place = this.file === undefined ? "" : `${this.file}${line ? `:${line}` : ""}: `;
    const statement = text.trim().slice(0, LONGEST_STATEMENT);
    return new RealmodeError(`{rexx}: ${place}${problem}${statement && `, in: ${statement}`}`.replace(/\p{C}/gu, " "));
  }
}
