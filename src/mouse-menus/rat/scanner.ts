import { cp437Byte, cp437Glyph } from "../../base/cp437.js";
import { oneOf, quoted, ScriptError, type Place } from "../source.js";

const WORD = /[a-z_]\w*/iy;
const NUMBER = /\d+/y;
const STRING = /'(?:[^']|'')*'(?!')/y;
const REMARK = /rem(?!\w)/iy;
const ANY_TOKEN = /\w+|./y;

/** Reads the tokens of a .MNU file, and records those that it has passed. */
export class Scanner {
  readonly tokens: string[] = [];
  private row = 0;
  private column = 0;
  private tokenEnd: Place;

  constructor(
    private readonly lines: readonly string[],
    private readonly file: string,
  ) {
    this.tokenEnd = this.position;
    this.skipBlanks();
  }

  get atEnd(): boolean {
    return this.row >= this.lines.length;
  }

  /** Of the next token. */
  get place(): Place {
    return this.atEnd ? this.tokenEnd : this.position;
  }

  /** The next token in upper case, if it is a word. */
  get word(): string {
    return this.peek(WORD)?.toUpperCase() ?? "";
  }

  get atString(): boolean {
    return this.peek(/'/y) !== undefined;
  }

  expected(what: string, place = this.place): ScriptError {
    const found = this.atEnd ? "the end of the file" : quoted(this.peek(ANY_TOKEN) ?? "");
    return new ScriptError(place, `expected ${what}, but found ${found}`);
  }

  takeWord(): string {
    const { word } = this;
    this.advance(word);
    return word;
  }

  /** Returns the index of the next word among the choices. */
  choose(choices: readonly string[]): number {
    const index = choices.findIndex((choice) => choice.toUpperCase() === this.word);
    if (index < 0) throw this.expected(oneOf(choices));
    this.takeWord();
    return index;
  }

  accept(mark: string): boolean {
    const present = !this.atEnd && this.lines[this.row][this.column] === mark;
    if (present) this.advance(mark);
    return present;
  }

  /** A mark that is missing at the end of a line is reported there. */
  expect(mark: string): void {
    if (this.accept(mark)) return;
    throw this.expected(`"${mark}"`, this.place.line === this.tokenEnd.line ? this.place : this.tokenEnd);
  }

  bracketed<Result>(read: () => Result): Result {
    this.expect("(");
    const result = read();
    this.expect(")");
    return result;
  }

  number(what: string, lowest: number, highest: number): number {
    const digits = this.peek(NUMBER) ?? "NaN";
    if (!(Number(digits) >= lowest && Number(digits) <= highest)) {
      throw this.expected(`${what} from ${lowest} to ${highest}`);
    }
    this.advance(digits);
    return Number(digits);
  }

  /** Two quotes in a row stand for one. */
  string(longest: number): string {
    if (!this.atString) throw this.expected("a string in single quotes");
    const { place } = this;
    const token = this.peek(STRING);
    if (token === undefined) throw new ScriptError(place, "expected a closing quote for this string on the same line");
    const text = token.slice(1, -1).replaceAll("''", "'");
    if (text.length > longest) {
      throw new ScriptError(place, `expected a string of at most ${longest} characters, but found ${text.length}`);
    }
    const foreign = [...text].find((character) => cp437Byte(character) === undefined);
    if (foreign) throw new ScriptError(place, `expected characters of code page 437, but found ${quoted(foreign)}`);
    this.advance(token);
    return text.replace(/[^ -~]/g, (character) => cp437Glyph(cp437Byte(character) ?? 0));
  }

  /** Anything up to a closing bracket. */
  bare(what: string): string {
    const text = this.peek(/[^);]+/y)?.trimEnd();
    if (!text) throw this.expected(what);
    this.advance(text);
    return text;
  }

  private get position(): Place {
    return { file: this.file, line: this.row + 1, column: this.column + 1 };
  }

  private peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.column;
    return this.atEnd ? undefined : pattern.exec(this.lines[this.row])?.[0];
  }

  private advance(token: string): void {
    this.tokens.push(token);
    this.column += token.length;
    this.tokenEnd = this.position;
    this.skipBlanks();
  }

  private skipBlanks(): void {
    for (; !this.atEnd; this.row++, this.column = 0) {
      this.column += this.peek(/\s*/y)?.length ?? 0;
      // A program in brackets may well be called REM.
      const remark =
        this.peek(REMARK) !== undefined && !(this.tokens.at(-1) === "(" && this.tokenEnd.line === this.row + 1);
      if (this.column < this.lines[this.row].length && !remark) return;
    }
  }
}
