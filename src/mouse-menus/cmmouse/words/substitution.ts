import type { Point } from "../../../ts-bindings/engines/pointer.js";
import { popUp } from "../files/mmm.js";
import { instant, rowAndColumn, type Run, type Word } from "../script/run.js";
import { inert, LONGEST_STRING, type Arguments } from "../script/text.js";
import { numberNear, startOf, wordNear, type Start } from "./nearby.js";
import { prompt } from "./prompt.js";
import { rexx } from "../rexx/program.js";
import { STRING_WORDS } from "./strings.js";

type Substitution = Word<string | number>;

const LETTER_OR_DIGIT = /[A-Za-z\d]/;
const USUAL_EXTRAS = "@$#-_";

/** The two digits at some place in the guest's date, written as 1994-06-01T12:00:00. */
function dateDigits(offset: number): Substitution {
  return instant(({ engine }) => new Date(engine.pc.chipset.rtc.time).toISOString().slice(offset, offset + 2));
}

function wordIn(line: string, column: number, args: Arguments): string {
  const option = args.accept("DELIMIT", "INCLUDE");
  const listed = option ? args.string("the characters") : USUAL_EXTRAS;
  return wordNear(line, column, (character) =>
    option === "DELIMIT" ? !listed.includes(character) : LETTER_OR_DIGIT.test(character) || listed.includes(character),
  );
}

/** The four forms of &{num} or of &{word}. */
function nearby(name: string, find: typeof wordIn): Record<string, Substitution> {
  const form = (start: Start, place: (run: Run, args: Arguments) => Point = ({ job }) => job.pointer): Substitution =>
    instant((run, args) => {
      const { x, y } = place(run, args);
      const line = run.terminal.lines()[y] ?? "";
      return inert(find(line, startOf(line, start, x), args));
    });
  return {
    [name]: form("pointer"),
    [`${name} first`]: form("first"),
    [`${name} last`]: form("last"),
    [`${name} at`]: form("pointer", (run, args) => run.point(...rowAndColumn(args))),
  };
}

export const SUBSTITUTION_WORDS: Readonly<Record<string, Substitution>> = {
  ...STRING_WORDS,
  ...nearby("num", numberNear),
  ...nearby("word", wordIn),
  chars: instant((run, args) => {
    const { x, y } = run.point(...rowAndColumn(args));
    const length = args.integer("a length", 0, LONGEST_STRING);
    return inert(
      run.terminal
        .lines()
        .slice(y)
        .join("")
        .slice(x, x + length),
    );
  }),
  hrow: instant(({ terminal }) => terminal.cursor.y + 1),
  hcol: instant(({ terminal }) => terminal.cursor.x + 1),
  mrow: instant(({ job }) => job.pointer.y + 1),
  mcol: instant(({ job }) => job.pointer.x + 1),
  srow: instant((run) => run.get("SYSTEM_SROW")),
  scol: instant((run) => run.get("SYSTEM_SCOL")),
  rows: instant(({ terminal }) => terminal.lines().length),
  cols: instant(({ terminal }) => terminal.lines()[0]?.length ?? 0),
  sid: instant(({ job }) => job.session),

  year: dateDigits(2),
  month: dateDigits(5),
  day: dateDigits(8),
  hour: dateDigits(11),
  min: dateDigits(14),
  sec: dateDigits(17),

  break: instant(() => "\r"),
  editor: instant(({ setup }) => inert(setup.parameters.editor)),
  env: instant(({ setup }, args) => inert(setup.environment.get(args.word("a variable's name").toUpperCase()) ?? "")),
  var: instant((run, args) => run.get(args.word("a variable's name"))),
  mmm: instant(({ state }) => inert(state.shared.lastMenu?.path ?? "")),
  popup(run, args) {
    const name = args.word("a menu's name");
    args.end();
    return popUp(run, name);
  },
  "?": (run, args) => prompt(run, args.rest),
  rexx: (run, args) => rexx(run, args.rest),
};
