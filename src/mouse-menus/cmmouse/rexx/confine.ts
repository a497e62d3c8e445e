// Regina's restricted mode runs no commands and writes no files, but reads any file of the host. So it is never given
// a program as it was written. Each clause is written afresh from its tokens, and each call in it is left alone only
// if it names a label of the program's or a function that computes and nothing else. All others come to us.
import { encodeCp437 } from "../../../base/cp437.js";
import { RexxSyntaxError, type Clause, type Token } from "./tokens.js";
import { hexLiteral, Routine } from "./wire.js";

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const HARMLESS_FUNCTIONS = words(`ABBREV ABS ADDRESS ARG B2X BITAND BITOR BITXOR C2D C2X CENTER CENTRE CHANGESTR COMPARE
  CONDITION COPIES COUNTSTR D2C D2X DATATYPE DATE DELSTR DELWORD DIGITS ERRORTEXT FIND FORM FORMAT FUZZ INDEX INSERT
  JUSTIFY LASTPOS LEFT LENGTH LOWER MAX MIN OVERLAY POS QUEUED RANDOM REVERSE RIGHT SIGN SPACE STRIP SUBSTR SUBWORD
  SYMBOL TIME TRACE TRANSLATE TRUNC UPPER VERIFY WORD WORDINDEX WORDLENGTH WORDPOS WORDS X2B X2C X2D XRANGE`);
/** A bracket may follow these directly, and then begins an expression. */
const KEYWORDS = words("BY DO DROP ELSE EXPOSE FOR IF OTHERWISE PUSH QUEUE RETURN SAY THEN TO UNTIL WHEN WHILE");
const BEFORE_INSTRUCTION = words(": THEN ELSE OTHERWISE");
const BEFORE_VALUE_KEYWORD = words("PARSE UPPER LOWER CASELESS SIGNAL TRACE FORM");
const TAKES_TEMPLATE = words("ARG PARSE PULL");

const spelling = (token: Token | undefined): string => token?.text.toUpperCase() ?? "";
const isValue = (token: Token | undefined): boolean => token !== undefined && token.kind !== "mark";
const opensAtOnce = (token: Token | undefined): boolean => token?.text === "(" && !token.spaced;

/** Bytes that are not plain ASCII might end the line or the file. */
function literal({ text }: Token): string {
  if (/^[ -~]*$/.test(text)) return text;
  const quote = text[0];
  return hexLiteral(encodeCp437(text.slice(1, text.lastIndexOf(quote)).replaceAll(quote + quote, quote)));
}

/** The index of the bracket that closes the one at `open`, or -1. */
function closingBracket(tokens: readonly Token[], open: number): number {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if (tokens[at].text === "(") depth++;
    else if (tokens[at].text === ")" && --depth === 0) return at;
  }
  return -1;
}

class ClauseWriter {
  private readonly tokens: Token[];
  private code = "";
  private ending = "";
  private at = 0;
  /** In a template, a bracket after a name holds a pattern. That of PARSE VALUE begins after WITH. */
  private template: "none" | "after WITH" | "open" = "none";

  constructor(
    private readonly clause: Clause,
    private readonly labels: ReadonlySet<string>,
  ) {
    this.tokens = [...clause.tokens];
  }

  write(): string {
    this.checkBrackets();
    for (; this.at < this.tokens.length; this.at++) {
      this.code += this.gap();
      this.code += this.instruction() ?? this.term();
    }
    return `${this.code}${this.ending};`;
  }

  private checkBrackets(): void {
    let depth = 0;
    for (const { text } of this.tokens) {
      depth += Number(text === "(") - Number(text === ")");
      if (depth < 0) throw new RexxSyntaxError('expected a "(" for each ")"', this.clause);
    }
    if (depth > 0) throw new RexxSyntaxError('expected a ")" for each "("', this.clause);
  }

  /** Keeps two tokens from running together, or into the start of a comment. */
  private gap(): string {
    const [before, token] = [this.tokens[this.at - 1], this.tokens[this.at]];
    if (token.spaced || ["/*", "--"].includes(spelling(before) + token.text)) return " ";
    return isValue(before) && isValue(token) ? "/**/" : "";
  }

  /** For the keyword of an instruction that has to change. It may take further tokens. */
  private instruction(): string | undefined {
    const { tokens, at } = this;
    const [keyword, next] = [spelling(tokens[at]), spelling(tokens[at + 1])];
    if ((at > 0 && !BEFORE_INSTRUCTION.has(spelling(tokens[at - 1]))) || next === "=" || next === ":") return undefined;
    if (TAKES_TEMPLATE.has(keyword)) {
      this.template = tokens.slice(at + 1, at + 3).some((token) => spelling(token) === "VALUE") ? "after WITH" : "open";
    }
    switch (keyword) {
      case "CALL":
        return next === "ON" || next === "OFF" ? undefined : this.call();
      // A process can end only with a number, so the value is sent first.
      case "EXIT":
        return `call ${Routine.Exit} `;
      case "INTERPRET":
        this.ending += ")";
        return `interpret ${Routine.Confined}(`;
      // No environment takes commands, so only a command that follows matters, for its error.
      case "ADDRESS":
        this.at += Number(isValue(tokens[at + 1]));
        return this.at + 1 < tokens.length && next !== "VALUE" ? "'' " : "cmmUnused_ = '' ";
      case "OPTIONS":
        return "cmmUnused_ = '' ";
      default:
        return undefined;
    }
  }

  private call(): string {
    const { tokens } = this;
    const target = tokens[++this.at];
    if (!isValue(target)) throw new RexxSyntaxError("expected a routine's name after CALL", this.clause);
    // The manual writes "Call CmmInfo();".
    if (opensAtOnce(tokens[this.at + 1]) && closingBracket(tokens, this.at + 1) === tokens.length - 1) {
      tokens.splice(this.at + 1, Infinity, ...tokens.slice(this.at + 2, -1));
    }
    const routine = this.ownRoutine(target);
    if (routine) return `call ${routine} `;
    return `call ${Routine.Call} ${this.nameOf(target)}${this.at + 1 < tokens.length ? "," : ""} `;
  }

  private term(): string {
    const { tokens, at } = this;
    const token = tokens[at];
    const written = token.kind === "string" ? literal(token) : token.text;
    if (this.template === "after WITH" && spelling(token) === "WITH") this.template = "open";
    if (!isValue(token) || !opensAtOnce(tokens[at + 1])) return written;

    const isValueKeyword = spelling(token) === "VALUE" && BEFORE_VALUE_KEYWORD.has(spelling(tokens[at - 1]));
    if (this.template === "open" || isValueKeyword || KEYWORDS.has(spelling(token))) return `${written} `;
    const routine = this.ownRoutine(token);
    if (routine) return routine;
    this.at++;
    return `${Routine.Call}(${this.nameOf(token)}${tokens[at + 2].text === ")" ? "" : ","}`;
  }

  /** What to call, if REXX may run it by itself. A name in quotes never means a label. */
  private ownRoutine(token: Token): string | undefined {
    if (token.kind === "symbol" && this.labels.has(spelling(token))) return token.text;
    const name = spelling(token).replace(/^(['"])(\w+)\1$/, "$2");
    if (name === "VALUE") return Routine.Value;
    return HARMLESS_FUNCTIONS.has(name) ? `'${name}'` : undefined;
  }

  private nameOf(token: Token): string {
    return token.kind === "string" ? literal(token) : `'${spelling(token)}'`;
  }
}

/** In upper case. */
export function labelsOf(clauses: readonly Clause[]): string[] {
  return clauses.flatMap(({ tokens }) => {
    const labels = [];
    for (let at = 0; tokens[at]?.kind === "symbol" && tokens[at + 1]?.text === ":"; at += 2) {
      labels.push(spelling(tokens[at]));
    }
    return labels;
  });
}

/** The clauses as Regina may run them, each on the line that it came from. `labels` are all that can be called. */
export function confined(clauses: readonly Clause[], labels: ReadonlySet<string>): string {
  let line = 1;
  const written = clauses.map((clause) => {
    const breaks = "\n".repeat(clause.line - line);
    line = clause.line;
    return breaks + new ClauseWriter(clause, labels).write();
  });
  return written.join("");
}
