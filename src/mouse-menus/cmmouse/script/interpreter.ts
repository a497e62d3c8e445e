// Carries out button definitions.
import { RealmodeError } from "../../../base/errors.js";
import { oneOf, quoted } from "../../source.js";
import { CONTROL_WORDS, WORDS_THAT_WAIT } from "../words/control.js";
import { SUBSTITUTION_WORDS } from "../words/substitution.js";
import { hostWordNamed } from "./host-keys.js";
import { Run, type Fault, type Word } from "./run.js";
import { act, type Task } from "./task.js";
import { Arguments, closingBrace, LONGEST_STRING, plain } from "./text.js";

/** Past these, a script is feeding on its own results. */
const MOST_SUBSTITUTIONS = 20_000;
const DEEPEST_NESTING = 400;
const LONGEST_NAME = 3;
const HOST_WORD = /^\[([a-z]\w*)\]/i;
/** The manual writes {pause 2000} in square brackets in one example. */
const BRACKETED_WAIT = new RegExp(`^\\[((?:${Object.keys(WORDS_THAT_WAIT).join("|")}) [^[\\]]*)\\]`, "i");
/** Their parameters are in another language. */
const FOREIGN_PARAMETERS = /^\s*(rexx|dde\b)/i;

/**
 * Finds the word that a body such as "clip to 1 1" begins with. A name has up to three parts; {lock} means on. A line
 * that ends in "rexx+" leaves no blank before the program.
 */
function lookUp<Value>(
  table: Readonly<Record<string, Word<Value>>>,
  body: string,
): { name: string; word: Word<Value>; parameters: string } | undefined {
  for (let parts = LONGEST_NAME; parts >= 1; parts--) {
    const [written = ""] = new RegExp(`^ *(?:\\?|rexx|[a-z]+(?: +[a-z]+){${parts - 1}}(?!\\w))`, "i").exec(body) ?? [];
    const wanted = written.trim().replace(/ +/g, " ").toLowerCase();
    const meant = wanted === "lock" ? "lock on" : wanted;
    const name = Object.keys(table).find((candidate) => candidate.toLowerCase() === meant);
    if (name) return { name, word: table[name], parameters: body.slice(written.length) };
  }
  return undefined;
}

/** The names that begin as a body does, for a word that has several forms. */
function formsOf(table: object, body: string): string[] {
  const first = /^ *([a-z]+)/i.exec(body)?.[1].toLowerCase();
  return Object.keys(table).filter((name) => name.startsWith(`${first} `));
}

function unknownWord(table: object, body: string): string {
  const forms = formsOf(table, body);
  const kind = table === CONTROL_WORDS ? "a control word such as {seek}" : "a substitution word such as &{word}";
  return `expected ${forms.length > 0 ? oneOf(forms) : kind}, but found ${quoted(plain(body))}`;
}

/** A substitution word may lack its &, as {word first} does in the manual's ISPF sample. It is then done in its turn. */
function lacksAmpersand(body: string): boolean {
  return !lookUp(CONTROL_WORDS, body) && lookUp(SUBSTITUTION_WORDS, body) !== undefined;
}

function unknownKey(name: string): string {
  return `expected a host key word such as [enter] or [pf3], but found ${quoted(`[${name}]`)}`;
}

/** The first word that opens with a marker and holds no other. */
function innermost(text: string, marker: "&{" | "{&"): { start: number; end: number; body: string } | undefined {
  let found;
  for (let start = text.indexOf(marker); start >= 0 && start < (found?.end ?? Infinity);) {
    const close = closingBrace(text, start + marker.indexOf("{"));
    if (close < 0) throw new RealmodeError(`expected a closing brace for ${quoted(plain(text.slice(start)))}`);
    found = { start, end: close + 1, body: text.slice(start + marker.length, close) };
    start = text.indexOf(marker, start + marker.length);
  }
  return found;
}

function limited(text: string): string {
  if (text.length <= LONGEST_STRING) return text;
  throw new RealmodeError(`expected at most ${LONGEST_STRING} characters after substitution`);
}

export class Interpreter extends Run {
  private substitutions = 0;
  private depth = 0;

  *execute(definition: string): Task {
    yield* this.perform(yield* this.presubstitute(definition));
  }

  *presubstitute(text: string): Task<string> {
    for (let found; (found = innermost(limited(text), "&{"));) {
      if (found.body.includes("{&")) throw new RealmodeError("a presubstitution cannot hold a runtime substitution");
      const value = yield* this.evaluate(found.body);
      text = text.slice(0, found.start) + value + text.slice(found.end);
    }
    return text;
  }

  *substitute(text: string): Task<string> {
    for (let found; (found = innermost(limited(text), "{&"));) {
      const value = yield* this.presubstitute(yield* this.evaluate(found.body));
      text = text.slice(0, found.start) + value + text.slice(found.end);
    }
    return text;
  }

  *perform(definition: string): Task {
    for (let rest = definition; rest !== "";) {
      const [bracketed, name] = HOST_WORD.exec(rest) ?? [];
      if (BRACKETED_WAIT.test(rest)) {
        rest = rest.replace(BRACKETED_WAIT, "{$1}");
      } else if (bracketed) {
        const word = hostWordNamed(name);
        if (!word) throw new RealmodeError(unknownKey(name));
        yield* act(() => this.press(word));
        rest = rest.slice(bracketed.length);
      } else if (rest.startsWith("{")) {
        const close = closingBrace(rest, 0);
        if (close < 0) throw new RealmodeError(`expected a closing brace for ${quoted(plain(rest))}`);
        rest = limited((yield* this.performWord(rest.slice(1, close))) + rest.slice(close + 1));
      } else {
        const [text] = /^.[^{[]*/s.exec(rest) ?? [rest];
        yield* act(() => this.type(plain(text)));
        rest = rest.slice(text.length);
      }
    }
  }

  faultIn(definition: string): Fault | undefined {
    // Brackets are keys only outside braces, and in the branches of {if}.
    let textUntil = 0;
    let foreignUntil = 0;
    for (const { 0: opening, 1: key, index } of definition.matchAll(/&\{|\{&?|\[([a-z]\w*)\]/gi)) {
      if (key !== undefined) {
        if (index >= textUntil && !hostWordNamed(key)) return { problem: unknownKey(key), offset: index };
        continue;
      }
      if (opening === "{" && index < foreignUntil) continue;
      const close = closingBrace(definition, index + opening.indexOf("{"));
      if (close < 0) return { problem: "expected a closing brace for this word", offset: index };
      const body = definition.slice(index + opening.length, close);
      const table: Readonly<Record<string, Word>> =
        opening === "{" && !lacksAmpersand(body) ? CONTROL_WORDS : SUBSTITUTION_WORDS;
      const name = lookUp(table, body)?.name;
      // A substitution may supply the name, or the rest of it.
      const nameToCome =
        /^ *([a-z]+ +)?(&\{|\{&)/i.test(body) && (/^ *[&{]/.test(body) || formsOf(table, body).length > 0);
      if (!name && !nameToCome) return { problem: unknownWord(table, body), offset: index };
      textUntil = Math.max(textUntil, name === "if" ? index + body.search(/\{then\}|$/i) : close);
      if (FOREIGN_PARAMETERS.test(body)) foreignUntil = Math.max(foreignUntil, close);
    }
    return undefined;
  }

  /** Returns the text that takes the word's place. */
  private *performWord(body: string): Task<string> {
    const name = lookUp(CONTROL_WORDS, body)?.name ?? "";
    if (!Object.hasOwn(WORDS_THAT_WAIT, name)) yield* this.settle();
    if (body.startsWith("&") || lacksAmpersand(body)) {
      return yield* this.presubstitute(yield* this.evaluate(yield* this.substitute(body.replace(/^&/, ""))));
    }
    // The branches of {if} do their own substitutions, when they run.
    yield* this.call(CONTROL_WORDS, name === "if" ? body : yield* this.substitute(body));
    return "";
  }

  private *evaluate(body: string): Task<string> {
    if (++this.substitutions > MOST_SUBSTITUTIONS) {
      throw new RealmodeError("the substitutions never end; does a variable substitute itself?");
    }
    return String(yield* this.call(SUBSTITUTION_WORDS, body));
  }

  private *call<Value>(table: Readonly<Record<string, Word<Value>>>, body: string): Task<Value> {
    const found = lookUp(table, body);
    if (!found) throw new RealmodeError(unknownWord(table, body));
    if (this.depth >= DEEPEST_NESTING)
      throw new RealmodeError("words or menus are nested too deeply; does one use itself?");
    this.depth++;
    try {
      const complain = (problem: string): Error => new RealmodeError(`{${found.name}}: ${problem}`);
      return yield* found.word(this, new Arguments(found.parameters, complain));
    } finally {
      this.depth--;
    }
  }
}
