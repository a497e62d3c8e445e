// Menu files, which are read each time they are shown.
import { RealmodeError } from "../../../base/errors.js";
import { attributeOf } from "../../../ts-bindings/engines/text-screen.js";
import { ScriptError } from "../../source.js";
import type { MenuLooks } from "../../stored/cmmouse.js";
import { menuBox } from "../dialogs.js";
import type { Run } from "../script/run.js";
import { act, type Task } from "../script/task.js";
import { Arguments, inert, numberIn, plain } from "../script/text.js";
import { findScript, missingScript, withExtension } from "./parameters.js";
import { presubstituted, readStatements, type Language, type Statement } from "./statements.js";

/** In the order of the PC's colour numbers. */
const COLOURS = [
  ...["BLACK", "DBLUE", "DGREEN", "DCYAN", "DRED", "DMAGENTA", "DYELLOW", "GRAY"],
  ...["DGRAY", "BLUE", "GREEN", "CYAN", "RED", "MAGENTA", "YELLOW", "WHITE"],
];
const USUAL_COLOURS = "WHITE DBLUE BLACK GRAY";
const SPARE_BACKGROUNDS = ["GRAY", "BLACK", "DCYAN"].map((name) => COLOURS.indexOf(name));
const COLOURS_VARIABLE = "MENU-COLORS";
const LONGEST_TEXT = 250;

interface Line {
  readonly text: string;
  readonly definition: string;
  readonly fault?: ScriptError;
  /** Its own foreground and background, as far as it has them. */
  readonly colours: readonly number[];
}

interface Draft {
  readonly run: Run;
  readonly lines: Line[];
  title: string;
  colours: readonly number[];
  bar: number | "KEEP";
  row: number | null;
  column: number | null;
}

function fourColours(args: Arguments): number[] {
  return Array.from({ length: 4 }, () => COLOURS.indexOf(args.choose(COLOURS)));
}

/** A bright background would blink, so it is shown dark, in a colour that the text and its surroundings lack. */
function attribute(foreground: number, background: number, surroundings?: number): number {
  const dark = background & 7;
  const isDistinct = (colour: number): boolean => colour !== foreground && colour !== surroundings;
  return attributeOf(foreground, dark === background ? dark : ([dark, ...SPARE_BACKGROUNDS].find(isDistinct) ?? dark));
}

function* shownText(run: Run, statement: Statement, text: string, offset: number): Task<string> {
  const shown = plain(yield* presubstituted(run, statement, text, offset));
  if (shown.length <= LONGEST_TEXT) return shown;
  throw statement.complain(`expected a text of at most ${LONGEST_TEXT} characters`, offset);
}

export const MMM: Language<Draft> = {
  hasHost: true,
  statements: {
    BAR(statement, draft) {
      draft.bar = statement.accept("KEEP") ?? statement.integer("KEEP or a line's number", 1);
    },
    COLORS(statement, draft) {
      draft.colours = fourColours(statement);
    },
    *LINE(statement, { run, lines }) {
      const colours = [statement.accept(...COLOURS), statement.accept(...COLOURS)].flatMap((name) =>
        name ? [COLOURS.indexOf(name)] : [],
      );
      if (statement.atEnd) return void lines.push({ text: "", definition: "", colours });
      if (!statement.match(/"/)) throw statement.expected("a colour, or the line's text in double quotes");
      const { offset, rest } = statement;
      const [label] = rest.split('"');
      const definition = rest.slice(label.length + 1).replace(/"$/, "");
      const fault = statement.faultIn(run, definition, offset + label.length + 1);
      lines.push({ text: yield* shownText(run, statement, label, offset), definition, fault, colours });
    },
    PLACE(statement, draft) {
      draft.row = statement.accept("*") ? null : statement.integer("a row or *");
      draft.column = statement.accept("*") ? null : statement.integer("a column or *");
    },
    *TITLE(statement, draft) {
      const { text, offset } = statement.quotation("a title");
      draft.title = yield* shownText(draft.run, statement, text, offset);
    },
  },
};

function looksOf({ title, lines, colours: [foreground, background, ...bar] }: Draft): MenuLooks {
  const frame = attribute(foreground, background);
  return {
    title,
    frame,
    bar: attribute(bar[0], bar[1], frame >> 4),
    items: lines.map(({ text, definition, colours }) => ({
      text,
      attribute: attribute(colours[0] ?? foreground, colours[1] ?? background),
      selectable: definition !== "",
    })),
  };
}

/** Shows a menu, and gives the definition of the line that is chosen. `asData` if it need not be a script. */
export function* popUp(run: Run, menuName: string, asData = false): Task<string> {
  const name = withExtension(menuName, "MMM");
  const { file, usual } = yield* act(() => {
    const { mmmdir } = run.setup.parameters;
    const found = findScript(run.engine.pc, run.setup, mmmdir, name);
    if (!found) throw new RealmodeError(missingScript(mmmdir, name));
    run.state.shared.lastMenu = { name, path: found.path };
    return { file: found, usual: run.get(COLOURS_VARIABLE) || USUAL_COLOURS };
  });
  const colours = fourColours(new Arguments(usual, (problem) => new RealmodeError(`${COLOURS_VARIABLE}: ${problem}`)));
  const draft: Draft = { run, lines: [], title: "", colours, bar: 1, row: null, column: null };
  yield* readStatements(run, file, MMM, draft);
  if (draft.lines.length === 0)
    throw new ScriptError({ file: file.name, line: 1, column: 1 }, "expected a LINE statement");

  const { bar, row, column } = draft;
  const chosen = yield* run.ask(() => {
    const { pointer } = run.job;
    const fixed = run.point(row ?? 1, column ?? 1);
    const corner = { x: column === null ? pointer.x + 1 : fixed.x, y: row === null ? pointer.y + 1 : fixed.y };
    return menuBox(
      run.engine,
      corner,
      looksOf(draft),
      (bar === "KEEP" ? numberIn(plain(run.get(file.path))) : bar) - 1,
    );
  });
  if (bar === "KEEP") yield* act(() => run.set(file.path, inert(String(Number(chosen) + 1))));
  const { definition, fault } = draft.lines[Number(chosen)];
  if (fault && !asData) throw fault;
  return definition;
}
