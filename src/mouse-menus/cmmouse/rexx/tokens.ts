// Splits REXX into clauses and tokens.
import { RealmodeError } from "../../../base/errors.js";
import { quoted } from "../../source.js";

export interface Token {
  readonly kind: "symbol" | "string" | "mark";
  readonly text: string;
  /** Whether a blank comes before it, which in REXX is an operator. */
  readonly spaced: boolean;
}

export interface Clause {
  readonly tokens: Token[];
  /** Where it begins, from 1. */
  readonly line: number;
  /** As it was written. */
  text: string;
}

export class RexxSyntaxError extends RealmodeError {
  constructor(
    problem: string,
    readonly clause: Pick<Clause, "line" | "text">,
  ) {
    super(problem);
  }
}

const SYMBOL_CHARACTER = "[\\w.!?@#$]";
const TOKEN = new RegExp(
  [
    `(?<string>(?:'(?:[^'\\n]|'')*'(?!')|"(?:[^"\\n]|"")*"(?!"))(?:[xb](?!${SYMBOL_CHARACTER}))?)`,
    `(?<symbol>${SYMBOL_CHARACTER}+)`,
    "(?<mark>[-+*/%|&=<>\\\\^~¬(),:])",
  ].join("|"),
  "iy",
);
/** Regina's addition to the language. Directly after a value, as in 5--3, it is arithmetic. */
const LINE_COMMENT = /(?<![\w)])--.*/y;

/** The index after a comment, which may hold others; -1 if it never ends. */
function commentEnd(source: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(source));) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

class Splitter {
  readonly clauses: Clause[] = [];
  private at = 0;
  private line = 1;
  private spaced = false;
  private open: { clause: Clause; start: number } | undefined;

  constructor(
    private readonly source: string,
    private readonly hasLineComments: boolean,
  ) {
    while (this.at < source.length) this.step();
  }

  private step(): void {
    const { source, at } = this;
    const character = source[at];
    const lineComment = this.hasLineComments ? this.match(LINE_COMMENT)?.[0] : undefined;
    if (source.startsWith("/*", at)) {
      const end = commentEnd(source, at);
      if (end < 0) throw this.fault("expected */ to close the comment");
      this.line += source.slice(at, end).split("\n").length - 1;
      this.at = end;
    } else if (lineComment) {
      this.at += lineComment.length;
    } else if (" \t;\n".includes(character)) {
      const continues = character === "\n" && this.open?.clause.tokens.at(-1)?.text === ",";
      if (continues) this.open?.clause.tokens.pop();
      else if (";\n".includes(character)) this.open = undefined;
      if (character === "\n") this.line++;
      this.spaced = true;
      this.at++;
    } else {
      this.takeToken();
    }
  }

  private takeToken(): void {
    const { source, at, line, spaced } = this;
    const found = this.match(TOKEN);
    if (!found) {
      throw this.fault(
        `'"`.includes(source[at]) ? "expected a closing quote" : `REXX has no use for ${quoted(source[at])}`,
      );
    }
    if (!this.open) this.clauses.push((this.open = { clause: { tokens: [], line, text: "" }, start: at }).clause);
    const { clause, start } = this.open;
    const kind = found.groups?.string ? "string" : found.groups?.symbol ? "symbol" : "mark";
    clause.tokens.push({ kind, text: kind === "mark" ? found[0].replace("¬", "\\") : found[0], spaced });
    this.at += found[0].length;
    this.spaced = false;
    clause.text = source.slice(start, this.at);
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.source);
  }

  private fault(problem: string): RexxSyntaxError {
    const { source, at, line, open } = this;
    return new RexxSyntaxError(problem, { line, text: source.slice(open?.start ?? at).split("\n")[0] });
  }
}

export function clausesOf(source: string, hasLineComments: boolean): Clause[] {
  return new Splitter(source, hasLineComments).clauses;
}
