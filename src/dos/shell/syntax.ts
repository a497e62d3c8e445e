import { CommandError, PARAMETER_MISSING, SYNTAX_ERROR } from "./messages.js";

/** A command with its redirections taken out. */
export interface SimpleCommand {
  text: string;
  input: string | null;
  output: string | null;
  append: boolean;
}

export interface Arguments {
  readonly words: string[];
  /** In upper case and without the slash, such as "W" or "A:D". */
  readonly switches: string[];
}

const PIPELINE_TOKEN = /"[^"]*"?|\||(>>|>|<)[ \t]*("[^"]*"|[^ \t,;=<>|/]*)|[^"|<>]+/g;
const WORD = /[^ \t,;=]+/g;
const WORD_OR_SWITCH = /"[^"]*"|\/[^ \t,;=/]*|[^ \t,;=/]+/g;

/** Only ASCII letters change, so that the result is always in code page 437. */
export function upperCase(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function skipDelimiters(text: string): string {
  return text.replace(/^[ \t,;=]+/, "");
}

/** Splits as batch parameters are split: quotes mean nothing. */
export function splitWords(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** The first word, and all that follows it. */
export function firstWord(text: string): [word: string, rest: string] {
  const start = skipDelimiters(text);
  const length = start.search(/[ \t,;=]|$/);
  return [start.slice(0, length), start.slice(length)];
}

export function unquote(word: string): string {
  return word.replace(/^"(.*)"$/, "$1");
}

/** Splits a line at its pipes. Quotes hide pipes and redirections. */
export function parsePipeline(line: string): SimpleCommand[] {
  const blank = (): SimpleCommand => ({ text: "", input: null, output: null, append: false });
  const commands = [blank()];
  for (const [token, operator, path] of line.matchAll(PIPELINE_TOKEN)) {
    const command = commands[commands.length - 1];
    if (token === "|") commands.push(blank());
    else if (!operator) command.text += token;
    else if (!path) throw new CommandError(SYNTAX_ERROR);
    else if (operator === "<") command.input = unquote(path);
    else Object.assign(command, { output: unquote(path), append: operator === ">>" });
  }
  if (commands.length > 1 && commands.some(({ text }) => !skipDelimiters(text))) throw new CommandError(SYNTAX_ERROR);
  return commands;
}

export function splitSwitches(text: string): string[] {
  return text.match(WORD_OR_SWITCH) ?? [];
}

/** Refuses a switch that `allowed` does not match, and a number of words outside the given range. */
export function parseArguments(text: string, fewest: number, most: number, allowed = /^$./): Arguments {
  const result: Arguments = { words: [], switches: [] };
  for (const token of splitSwitches(text)) {
    if (!token.startsWith("/")) {
      if (result.words.push(unquote(token)) > most) throw new CommandError(`Too many parameters - ${token}`);
    } else if (allowed.test(upperCase(token.slice(1)))) {
      result.switches.push(upperCase(token.slice(1)));
    } else {
      throw new CommandError(`Invalid switch - ${token}`);
    }
  }
  if (result.words.length < fewest) throw new CommandError(PARAMETER_MISSING);
  return result;
}
