import { decodeCp437 } from "../../../base/cp437.js";
import { Bda } from "../../../bios/data-area.js";
import type { GuestTask } from "../../../services/tasks.js";
import { attempt, Handle, type DosCalls } from "../../calls.js";
import type { HostProgram } from "../api.js";
import { CommandError, FILE_NOT_FOUND } from "../messages.js";
import { isConsole, pageHeight } from "../screen.js";
import { parseArguments, upperCase } from "../syntax.js";
import { exitWith, printLine, simpleProgram, withUsage } from "./program.js";

const MOST_INPUT_BYTES = 16 << 20;
const MORE_PROMPT = "-- More --";
const FIND_FAILED = 2;

/** The lines of a file, or of standard input, up to a Ctrl-Z. */
function* readLines(dos: DosCalls, path?: string): GuestTask<string[]> {
  const bytes = yield* path === undefined ? dos.read(Handle.Input, MOST_INPUT_BYTES + 1) : dos.readFile(path);
  if (bytes.length > MOST_INPUT_BYTES) throw new CommandError("Insufficient memory");
  const lines = decodeCp437(bytes).split("\x1a", 1)[0].split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** Gives false if the disk is full. The shell that redirected the output says so. */
function* printLines(dos: DosCalls, lines: string[]): GuestTask<boolean> {
  const text = [...lines, ""].join("\r\n");
  return (yield* dos.write(Handle.Output, text)) === text.length;
}

export const sort = simpleProgram("SORT [/R] [/+column] [file]", function* ({ dos, tail }) {
  const { words, switches } = parseArguments(tail, 0, 1, /^(R|\+\d+)$/);
  const start = Math.max(0, Number(switches.findLast((text) => text !== "R") ?? 1) - 1);
  const direction = switches.includes("R") ? -1 : 1;
  // As in DOS's collating table, neither case nor accents count.
  const keyOf = (line: string): string => upperCase(line.slice(start).normalize("NFD").replace(/\p{M}/gu, ""));
  const keyed = (yield* readLines(dos, words[0])).map((line) => ({ line, key: keyOf(line) }));
  keyed.sort((a, b) => (Number(a.key > b.key) - Number(a.key < b.key)) * direction);
  const sorted = keyed.map(({ line }) => line);
  return (yield* printLines(dos, sorted)) ? 0 : 1;
});

export const find = simpleProgram('FIND [/V] [/C] [/N] [/I] "text" [file ...]', function* ({ dos, tail }) {
  const quoted = /"((?:[^"]|"")*)"/.exec(tail);
  if (!quoted) {
    yield* printLine(dos, "FIND: Parameter format not correct", Handle.Error);
    return FIND_FAILED;
  }
  const { words, switches } = parseArguments(tail.replace(quoted[0], " "), 0, Infinity, /^[VCNI]$/);
  const folded = (text: string): string => (switches.includes("I") ? text.toUpperCase() : text);
  const wanted = folded(quoted[1].replaceAll('""', '"'));
  let [matched, failed] = [false, false];
  for (const path of words.length > 0 ? words : [undefined]) {
    const lines = yield* attempt(readLines(dos, path));
    if (!lines) {
      yield* printLine(dos, `${FILE_NOT_FOUND} - ${upperCase(path ?? "")}`, Handle.Error);
      failed = true;
      continue;
    }
    const chosen = lines.flatMap((line, index) => {
      if (folded(line).includes(wanted) === switches.includes("V")) return [];
      return switches.includes("N") ? `[${index + 1}]${line}` : line;
    });
    matched ||= chosen.length > 0;
    const heading = path === undefined ? [] : [`\r\n---------- ${upperCase(path)}`];
    const report = switches.includes("C") ? [[...heading, chosen.length].join(": ")] : heading.concat(chosen);
    if (!(yield* printLines(dos, report))) return FIND_FAILED;
  }
  return failed ? FIND_FAILED : Number(!matched);
});

export const more: HostProgram = withUsage<{ lines: string[] | null }>("MORE [file]", {
  start: () => ({ lines: null }),
  *step({ dos, memory, tail }, state, { ax }) {
    if (state.lines) {
      if ((ax & 0xff) === 0) yield* dos.call({ ah: 0x07 });
      yield* dos.write(Handle.Error, `\r${" ".repeat(MORE_PROMPT.length)}\r`);
    } else {
      state.lines = yield* readLines(dos, parseArguments(tail, 0, 1).words[0]);
      // Standard input was the text, so keys have to come from where standard error goes.
      yield* dos.call({ ah: 0x46, bx: Handle.Error, cx: Handle.Input });
    }
    const columns = memory.read16(Bda.Columns) || 1;
    let room = (yield* isConsole(dos, Handle.Output)) ? pageHeight(memory) : Infinity;
    const overflow = state.lines.findIndex((line) => (room -= 1 + Math.floor(line.length / columns)) < 0);
    const page = state.lines.splice(0, overflow < 0 ? Infinity : Math.max(1, overflow));
    if (!(yield* printLines(dos, page))) return exitWith(1);
    if (state.lines.length === 0) return exitWith(0);
    yield* dos.write(Handle.Error, MORE_PROMPT);
    return { kind: "dos", inputs: { ah: 0x08 } };
  },
});
