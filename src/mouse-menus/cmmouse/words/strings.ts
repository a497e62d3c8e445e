// &{str} and &{math}. The string functions are those of REXX.
import { foldCase } from "../../matching.js";
import { instant, type Word } from "../script/run.js";
import { inert, LONGEST_STRING, numberIn, operation, plain, type Arguments } from "../script/text.js";

const position = (args: Arguments): number => args.integer("a position", 1, LONGEST_STRING) - 1;
const length = (args: Arguments): number => args.integer("a length", 0, LONGEST_STRING);
const character = (args: Arguments): string => plain(args.match(/\S/) ?? " ");
const wordsIn = (text: string, separator: string): string[] => text.split(separator).filter(Boolean);

const FUNCTIONS: Readonly<Record<string, (text: string, args: Arguments) => string | number>> = {
  substr(text, args) {
    const rest = text.slice(position(args));
    const wanted = args.atEnd ? rest.length : length(args);
    return rest.slice(0, wanted).padEnd(wanted);
  },
  strip(text, args) {
    const side = args.atEnd ? "B" : args.choose(["L", "T", "B"]);
    const unwanted = character(args);
    let [start, end] = [0, text.length];
    while (side !== "T" && text[start] === unwanted) start++;
    while (side !== "L" && text[end - 1] === unwanted) end--;
    return text.slice(start, end);
  },
  word(text, args) {
    const index = position(args);
    return wordsIn(text, character(args))[index] ?? "";
  },
  words: (text, args) => wordsIn(text, character(args)).length,
  right(text, args) {
    const wanted = length(args);
    return text.slice(Math.max(0, text.length - wanted)).padStart(wanted);
  },
  length: (text) => text.length,
  pos: (needle, args) => args.string().indexOf(needle || "\0") + 1,
  concat: (left, args) => left + args.string(),
  insert(addition, args) {
    const [target, after] = [args.string(), length(args)];
    return target.slice(0, after).padEnd(after) + addition + target.slice(after);
  },
  delete(text, args) {
    const start = position(args);
    return text.slice(0, start) + (args.atEnd ? "" : text.slice(start + length(args)));
  },
  upper: (text) => foldCase(text),
};

const whole = (apply: (left: number, right: number) => number) => (left: string, right: string) =>
  apply(numberIn(left) | 0, numberIn(right) | 0) | 0;

/** In 32 bits. A division by zero comes out as zero. */
const OPERATORS = {
  "+": whole((left, right) => left + right),
  "-": whole((left, right) => left - right),
  "/": whole((left, right) => left / right),
  "*": whole(Math.imul),
};

function stringWord(apply: (typeof FUNCTIONS)[string]): Word<string> {
  return instant((_run, args) => {
    const result = String(apply(args.string(), args));
    // What was made from inert text stays inert.
    return plain(args.text) === args.text ? result : inert(result);
  });
}

export const STRING_WORDS: Readonly<Record<string, Word<string | number>>> = {
  math: instant((_run, args) => operation(args, OPERATORS)),
  ...Object.fromEntries(Object.entries(FUNCTIONS).map(([name, apply]) => [`str ${name}`, stringWord(apply)])),
};
