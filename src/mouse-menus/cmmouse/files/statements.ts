// What BDF and MMM files have in common: lines, quotes, DOIF and SET.
import { RealmodeError } from "../../../base/errors.js";
import { quoted, ScriptError, sourceLines, type Place } from "../../source.js";
import type { ScriptFile } from "../../stored/cm-scripts.js";
import type { Run } from "../script/run.js";
import { act, type Task } from "../script/task.js";
import { Arguments, closingBrace, comparison, LONGEST_STRING } from "../script/text.js";

const MOST_LINES = 32_000;
const NEEDS_A_HOST = /&\{ *(chars|word|num|[hms]row|[hms]col|popup|sid)\b/i;

const isComment = (line: string): boolean => line.trimStart().startsWith("*");

/** The manual lets a REXX program go on after a minus too. Elsewhere, comments end in rows of them. */
function isContinued(text: string): boolean {
  if (isComment(text)) return false;
  if (!text.endsWith("-")) return text.endsWith("+");
  return [...text.matchAll(/\{&?rexx/gi)].some(({ index }) => closingBrace(text, index) < 0);
}

/** A line with its continuations. */
export class Statement extends Arguments {
  /** `parts` say where in the file each piece of the text began. */
  constructor(
    text: string,
    private readonly parts: readonly (Place & { readonly offset: number })[],
  ) {
    super(text, (problem, offset) => new ScriptError(this.placeAt(offset), problem));
  }

  get place(): Place {
    return this.placeAt(this.text.search(/\S|$/));
  }

  get isComment(): boolean {
    return isComment(this.text);
  }

  /** What is wrong with a button definition that begins at an offset. That costs only its own button or line. */
  faultIn(run: Run, definition: string, offset: number): ScriptError | undefined {
    const fault = run.faultIn(definition);
    return fault && new ScriptError(this.placeAt(offset + fault.offset), fault.problem);
  }

  placeAt(wanted: number): Place {
    const { file, line, column, offset } = this.parts.findLast((part) => part.offset <= wanted) ?? this.parts[0];
    return { file, line, column: column + wanted - offset };
  }

  /** From here to the last double quote, or to the end if there is no second one. The rest is a comment. */
  quotation(what: string): { text: string; offset: number; comment: string } {
    if (!this.match(/"/)) throw this.expected(`${what} in double quotes`);
    const { offset, rest } = this;
    const end = rest.lastIndexOf('"');
    return {
      offset,
      text: end < 0 ? rest.trimEnd() : rest.slice(0, end),
      comment: end < 0 ? "" : rest.slice(end + 1).trim(),
    };
  }
}

/** Reads the rest of a statement. It may take further statements from `following`. */
export type Reader<Draft> = (statement: Statement, draft: Draft, following: Iterator<Statement>) => Task | undefined;

export interface Language<Draft> {
  readonly statements: Readonly<Record<string, Reader<Draft>>>;
  /** Whether substitutions may look at a host. */
  readonly hasHost: boolean;
}

export const COMMON_STATEMENTS = ["DOIF", "ENDIF", "SET"] as const;

function* statementsOf({ name: file, source }: ScriptFile): Generator<Statement, void> {
  const lines = sourceLines(source, file);
  if (lines.length > MOST_LINES + 1) {
    throw new ScriptError({ file, line: MOST_LINES + 1, column: 1 }, `expected at most ${MOST_LINES} lines`);
  }
  for (let row = 0; row < lines.length; row++) {
    if (lines[row].trim() === "") continue;
    const parts = [{ file, line: row + 1, column: 1, offset: 0 }];
    let text = lines[row].trimEnd();
    while (isContinued(text) && row + 1 < lines.length && text.length <= LONGEST_STRING + 1) {
      const next = lines[++row];
      parts.push({ file, line: row + 1, column: next.length - next.trimStart().length + 1, offset: text.length - 1 });
      text = text.slice(0, -1) + next.trim();
    }
    const statement = new Statement(text, parts);
    if (text.length > LONGEST_STRING && !statement.isComment) {
      throw statement.complain(`expected a statement of at most ${LONGEST_STRING} characters`, LONGEST_STRING);
    }
    yield statement;
  }
}

/** Runs a task, and puts a place before any error that has none. */
export function* at<Result>(place: Place, task: Task<Result>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    throw error instanceof RealmodeError && !(error instanceof ScriptError)
      ? new ScriptError(place, error.message)
      : error;
  }
}

export function* presubstituted(
  run: Run,
  statement: Statement,
  text: string,
  offset: number,
  hasHost = true,
): Task<string> {
  const runtime = text.indexOf("{&");
  if (runtime >= 0) throw statement.complain("expected a presubstitution, &{...}, not a runtime one", offset + runtime);
  const needy = hasHost ? null : NEEDS_A_HOST.exec(text);
  if (needy) {
    const problem = `expected a substitution that needs no host session, but found ${quoted(needy[1])}`;
    throw statement.complain(problem, offset + needy.index);
  }
  return yield* at(statement.placeAt(offset), run.presubstitute(text));
}

function* set(run: Run, statement: Statement, hasHost: boolean): Task {
  const name = statement.match(/[^\s"]+/);
  if (!name) throw statement.expected("a variable's name");
  const literal = statement.accept("LITERAL");
  const { text, offset } = statement.quotation("a value");
  const value = literal ? text : yield* presubstituted(run, statement, text, offset, hasHost);
  yield* act(() => run.set(name, value));
}

function* holds(run: Run, statement: Statement, hasHost: boolean): Task<boolean> {
  const { offset, rest } = statement;
  const text = yield* presubstituted(run, statement, rest, offset, hasHost);
  return comparison(
    new Arguments(text, (problem, own) => statement.complain(problem, offset + Math.min(own, rest.length))),
  );
}

export function* readStatements<Draft>(run: Run, file: ScriptFile, language: Language<Draft>, draft: Draft): Task {
  const keywords = [...Object.keys(language.statements), ...COMMON_STATEMENTS];
  const open: { statement: Statement; skipping: boolean }[] = [];
  const statements = statementsOf(file);
  for (const statement of statements) {
    if (statement.isComment) continue;
    const skipping = open.at(-1)?.skipping ?? false;
    const keyword = skipping ? statement.accept("DOIF", "ENDIF") : statement.choose(keywords);
    if (keyword === "DOIF") {
      open.push({ statement, skipping: skipping || !(yield* holds(run, statement, language.hasHost)) });
    } else if (keyword === "ENDIF") {
      if (!open.pop()) throw new ScriptError(statement.place, "expected a DOIF before this ENDIF");
    } else if (keyword === "SET") {
      yield* set(run, statement, language.hasHost);
    } else if (keyword) {
      const task = language.statements[keyword](statement, draft, statements);
      if (task) yield* task;
    }
  }
  if (open.length > 0) throw new ScriptError(open[open.length - 1].statement.place, "expected an ENDIF for this DOIF");
}
