import { wordsOfText } from "../key-words.js";
import { entryOf, oneOf, ScriptError, type Place } from "../source.js";
import type { Action, Condition, Program, Variable } from "../stored/rat.js";
import { keyNamed } from "./keys.js";
import { asMenuText, EVENTS, LAST_MENU, MENU_COLUMNS, MENU_ROWS, SLOWEST } from "./language.js";
import { Scanner } from "./scanner.js";

const MOST_MENU_CHARACTERS = 3500;
const LONGEST_TYPED = 10;
const LAST_CELL = 255;
const LARGEST_VALUE = 0xffff;
const LONGEST_COMMAND = 120;
/** RAT held a program in 64 KB. */
const MOST_TOKENS = 0x10000;
const COLOURS = ["BLACK", "BLUE", "GREEN", "CYAN", "RED", "MAGENTA", "BROWN", "LIGHTGRAY"];

/** What has been read so far. */
interface Draft {
  readonly scanner: Scanner;
  readonly program: Program;
  /** Menus may be named before they are defined. */
  readonly mentions: Map<number, Place>;
  characters: number;
}

function cell(scanner: Scanner): { x: number; y: number } {
  const x = scanner.number("a column", 0, LAST_CELL);
  scanner.expect(",");
  return { x, y: scanner.number("a row", 0, LAST_CELL) };
}

function assigned(scanner: Scanner): number {
  scanner.expect("=");
  return scanner.bracketed(() => scanner.number("a number", 0, LARGEST_VALUE));
}

function equals(variable: Variable): (scanner: Scanner) => Condition {
  return (scanner) => ({ kind: "equals", variable, value: assigned(scanner) });
}

function menuNumber(scanner: Scanner): number {
  const number = Number(/^TEXT(\d+)$/.exec(scanner.word)?.[1]);
  if (!(number >= 1 && number <= LAST_MENU)) throw scanner.expected(`a menu from TEXT1 to TEXT${LAST_MENU}`);
  scanner.takeWord();
  return number;
}

function mentionedMenu({ scanner, mentions }: Draft): number {
  const { place } = scanner;
  const number = menuNumber(scanner);
  if (!mentions.has(number)) mentions.set(number, place);
  return number;
}

function typedKeys(scanner: Scanner): number[] {
  if (scanner.atString) return wordsOfText(scanner.string(LONGEST_TYPED));
  const key = keyNamed(scanner.word);
  if (key === undefined) throw scanner.expected("a key name such as CR, F1, CTLA or DARR, or a string in quotes");
  scanner.takeWord();
  return [key];
}

const CONDITIONS: Readonly<Record<string, (scanner: Scanner) => Condition>> = {
  MENU: equals("menu"),
  STATE: equals("state"),
  X: equals("x"),
  Y: equals("y"),
  MATCH: (scanner) =>
    scanner.bracketed(() => {
      const at = cell(scanner);
      scanner.expect(",");
      return { kind: "text", ...at, text: scanner.string(LAST_CELL) };
    }),
  MATCH_CURSOR: (scanner) => scanner.bracketed(() => ({ kind: "highlighted", text: scanner.string(LAST_CELL) })),
  MATCH_ATTRIBUTE: (scanner) =>
    scanner.bracketed(() => {
      const at = cell(scanner);
      scanner.expect(",");
      const colour = scanner.word ? scanner.choose(COLOURS) : scanner.number("a colour", 0, COLOURS.length - 1);
      return { kind: "background", ...at, colour };
    }),
};

/** Each reads what follows its keyword, up to the semicolon. */
const ACTIONS: Readonly<Record<string, (draft: Draft, place: Place) => Action[]>> = {
  SHOW: (draft) => [{ kind: "show", menu: draft.scanner.bracketed(() => mentionedMenu(draft)) }],
  HIDE(draft) {
    const { scanner } = draft;
    const read = (): number | "all" => (scanner.word === "ALL" && scanner.takeWord() ? "all" : mentionedMenu(draft));
    return [{ kind: "hide", menu: scanner.bracketed(read) }];
  },
  STATE: ({ scanner }) => [{ kind: "state", value: assigned(scanner) }],
  TYPE: ({ scanner }) => [{ kind: "type", keys: scanner.bracketed(() => typedKeys(scanner)) }],
  SPEED: ({ scanner }) =>
    scanner.bracketed(() => {
      const x = scanner.number("a speed", 1, SLOWEST);
      scanner.expect(",");
      return [{ kind: "speed", x, y: scanner.number("a speed", 1, SLOWEST) }];
    }),
  EXECUTE({ scanner, program }, place) {
    if (program.execute !== null) throw new ScriptError(place, "expected at most one EXECUTE in a menu program");
    const read = (): string => (scanner.atString ? scanner.string(LONGEST_COMMAND) : scanner.bare("a program's name"));
    program.execute = scanner.bracketed(read);
    if (program.execute.trim() !== "" && program.execute.length <= LONGEST_COMMAND) return [];
    throw new ScriptError(place, `expected a command of 1 to ${LONGEST_COMMAND} characters`);
  },
};

const END_OF_BLOCK = "ENDDEF";
const END_OF_MENU = "ENDTEXT";

function action(draft: Draft, alternatives: readonly string[]): Action[] {
  const { scanner } = draft;
  const { place } = scanner;
  const read = entryOf(ACTIONS, scanner.word);
  if (!read) throw scanner.expected(oneOf([...alternatives, ...Object.keys(ACTIONS)]));
  checkSize(scanner);
  scanner.takeWord();
  const actions = read(draft, place);
  scanner.expect(";");
  return actions;
}

function checkSize(scanner: Scanner): void {
  if (scanner.tokens.length > MOST_TOKENS) throw scanner.expected("the program to end, as it has filled 64 KB");
}

function conditionList(scanner: Scanner): Condition[] {
  const conditions: Condition[] = [];
  if (!scanner.accept("(") || scanner.accept(")")) return conditions;
  do {
    checkSize(scanner);
    conditions.push(Object.values(CONDITIONS)[scanner.choose(Object.keys(CONDITIONS))](scanner));
  } while (scanner.accept(","));
  scanner.expect(")");
  return conditions;
}

const DEFINITIONS: Readonly<Record<string, (draft: Draft) => void>> = {
  DEFINE(draft) {
    const { scanner } = draft;
    checkSize(scanner);
    scanner.takeWord();
    const event = EVENTS[scanner.choose(EVENTS)];
    const conditions = conditionList(scanner);
    scanner.expect(";");
    const actions: Action[] = [];
    while (scanner.word !== END_OF_BLOCK) actions.push(...action(draft, [END_OF_BLOCK]));
    draft.program.blocks.push({ event, conditions, actions });
  },
  TEXTn(draft) {
    const { scanner, program } = draft;
    const { place } = scanner;
    const number = menuNumber(scanner);
    if (program.menus.has(number))
      throw new ScriptError(place, `expected a new menu, but TEXT${number} is defined twice`);
    const at = scanner.bracketed(() => cell(scanner));
    scanner.expect(";");
    const rows: string[] = [];
    while (scanner.word !== END_OF_MENU) {
      const { place: rowPlace } = scanner;
      if (rows.length === MENU_ROWS) throw scanner.expected(`${END_OF_MENU}, as a menu has at most ${MENU_ROWS} lines`);
      if (!scanner.atString) throw scanner.expected(`${END_OF_MENU} or a line of the menu in single quotes`);
      rows.push(asMenuText(scanner.string(MENU_COLUMNS)));
      draft.characters += rows[rows.length - 1].length;
      if (draft.characters > MOST_MENU_CHARACTERS) {
        throw new ScriptError(rowPlace, `expected at most ${MOST_MENU_CHARACTERS} characters in all menus together`);
      }
      scanner.expect(";");
    }
    const width = Math.max(0, ...rows.map((row) => row.length));
    program.menus.set(number, { ...at, rows: rows.map((row) => row.padEnd(width)) });
  },
};

/** Every keyword that the parser acts on. The scanner drops REM. */
export const KEYWORDS: readonly string[] = [
  ...new Set([...[DEFINITIONS, CONDITIONS, ACTIONS].flatMap(Object.keys), ...EVENTS, END_OF_BLOCK, END_OF_MENU, "REM"]),
];

/** `tokens` are the program without its remarks and layout. */
export function parseMenuProgram(lines: readonly string[], file: string): { program: Program; tokens: string[] } {
  const scanner = new Scanner(lines, file);
  const program: Program = { menus: new Map(), blocks: [], setup: [], execute: null };
  const draft: Draft = { scanner, program, mentions: new Map(), characters: 0 };
  if (scanner.atEnd) throw scanner.expected(oneOf(Object.keys(DEFINITIONS)));
  while (!scanner.atEnd) {
    const define = entryOf(DEFINITIONS, scanner.word.replace(/^TEXT\d*$/, "TEXTn"));
    if (!define) {
      program.setup.push(...action(draft, Object.keys(DEFINITIONS)));
      continue;
    }
    define(draft);
    scanner.takeWord();
    scanner.expect(";");
  }
  for (const [number, place] of draft.mentions) {
    if (!program.menus.has(number))
      throw new ScriptError(place, `expected a defined menu, but there is no TEXT${number}`);
  }
  return { program, tokens: scanner.tokens };
}
