// Button definition files.
import { RealmodeError } from "../../../base/errors.js";
import { LARGEST_SCRIPT, ScriptError } from "../../source.js";
import type { Clue, NameMapping, Origin, Rules, ScreenRule, ScriptFile } from "../../stored/cm-scripts.js";
import { BUTTONS, DRAG_TARGETS, type ButtonName, type Trigger } from "../buttons.js";
import { corners, rowAndColumn, type Run } from "../script/run.js";
import { act, type Task } from "../script/task.js";
import { findScript, missingScript, readScript, scriptPath, withExtension } from "./parameters.js";
import { readStatements, type Language, type Reader, type Statement } from "./statements.js";

const DEEPEST_INCLUDE = 4;
const MOST_INCLUDES = 32_000;
/** Of all files together, counted each time they are included. */
const MOST_BYTES = 2 * LARGEST_SCRIPT;
const MOST_WARNINGS = 20;
const NAME_MAPS = ["SEND-VM", "RECV-VM", "SEND-MVS", "RECV-MVS"];
/** A row whose source type begins with the wildcard. In column 1, only its "=" tells it from a comment. */
const NAME_MAP_ROW = /^(?: +\*\w* +\S+|\*\w* +\w*=[\w[\]]*) +\w/;
const SESSIONS = ["*", "3270", "5250", ..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

const CHORDS_AND_DOUBLES: readonly (readonly [ButtonName, ButtonName])[] = [
  ["LEFT+RIGHT", "DBLLEFT"],
  ["RIGHT+LEFT", "DBLRIGHT"],
  ["MIDDLE+LEFT", "DBLMIDDLE"],
];

/** The reading of one file. */
interface Draft {
  readonly run: Run;
  readonly rules: Rules;
  readonly totals: { includes: number; bytes: number };
  /** The paths of this file and of those that include it. */
  readonly chain: readonly string[];
  /** What MAP makes each button define as well. */
  twins: Map<Trigger, Trigger>;
}

function originOf(statement: Statement): Origin {
  return { place: statement.place, statement: statement.text.trim() };
}

function currentScreen(statement: Statement, { rules }: Draft): ScreenRule {
  const screen = rules.screens.at(-1);
  if (screen) return screen;
  throw new ScriptError(statement.place, "expected a SCREEN statement before this one");
}

function clueOf(statement: Statement): Clue {
  const [row, column] = rowAndColumn(statement);
  const mode = statement.choose(["EXACT", "LINE", "SCREEN"]);
  const session = statement.accept(...SESSIONS);
  if (!session) throw statement.expected("a session: a letter, *, 3270 or 5250");
  return { row, column, mode, session, text: statement.quotation("the text to find").text };
}

function furtherClue(joint: "AND-SCREEN" | "OR-SCREEN"): Reader<Draft> {
  return (statement, draft) => {
    const screen = currentScreen(statement, draft);
    if ((screen.joint ??= joint) !== joint) {
      throw new ScriptError(statement.place, `expected ${screen.joint}, as one SCREEN cannot have both kinds`);
    }
    screen.clues.push(clueOf(statement));
  };
}

function define(statement: Statement, { run, rules, twins }: Draft, trigger: Trigger): undefined {
  const { text, offset, comment } = statement.quotation("a button definition");
  const fault = statement.faultIn(run, text, offset);
  if (fault && run.warnings.length < MOST_WARNINGS) run.warnings.push(fault.message);
  const screen = rules.screens.at(-1);
  const definitions = screen?.hotSpots.at(-1)?.definitions ?? screen?.definitions ?? rules.defaults;
  const definition = { text, comment, place: statement.placeAt(offset) };
  definitions.set(trigger, definition).set(twins.get(trigger) ?? trigger, definition);
}

function* include(statement: Statement, draft: Draft): Task {
  const { run, totals, chain } = draft;
  const place = statement.placeAt(statement.skipBlanks());
  const name = withExtension(statement.word("a file's name"), "BDF");
  const { bdfdir } = run.setup.parameters;
  const file = yield* act(() => findScript(run.engine.pc, run.setup, bdfdir, name));
  const refuse = (problem: string): Error => new ScriptError(place, problem);
  if (!file) throw refuse(missingScript(bdfdir, name));
  if (chain.includes(file.path)) throw refuse(`expected another file, but ${file.name} includes itself`);
  if (chain.length > DEEPEST_INCLUDE) throw refuse(`expected INCLUDE to be nested at most ${DEEPEST_INCLUDE} deep`);
  if (++totals.includes > MOST_INCLUDES) throw refuse(`expected at most ${MOST_INCLUDES} INCLUDE statements in all`);
  if ((totals.bytes += file.source.length) > MOST_BYTES) throw refuse("expected at most 2 MB of included scripts");
  yield* readStatements(run, file, BDF, { ...draft, chain: [...chain, file.path], twins: new Map() });
}

export const BDF: Language<Draft> = {
  hasHost: false,
  statements: {
    SCREEN(statement, { rules }) {
      const clues = [clueOf(statement)];
      rules.screens.push({ ...originOf(statement), clues, joint: null, definitions: new Map(), hotSpots: [] });
    },
    "AND-SCREEN": furtherClue("AND-SCREEN"),
    "OR-SCREEN": furtherClue("OR-SCREEN"),
    AREA(statement, draft) {
      const { hotSpots } = currentScreen(statement, draft);
      hotSpots.push({ ...originOf(statement), corners: corners(statement), definitions: new Map() });
    },
    BUTTON: (statement, draft) => define(statement, draft, statement.choose(BUTTONS)),
    DRAG: (statement, draft) => define(statement, draft, `DRAG ${statement.choose(DRAG_TARGETS)}`),
    DROP: (statement, draft) => define(statement, draft, `DROP ${statement.choose(["FILE"])}`),
    INCLUDE: include,
    MAP(statement, draft) {
      const from = statement.choose(["OFF", "CHORD", "DCLICK"]);
      const pairs = from === "OFF" ? [] : CHORDS_AND_DOUBLES;
      if (from !== "OFF") for (const word of ["TO", from === "CHORD" ? "DCLICK" : "CHORD"]) statement.choose([word]);
      draft.twins = new Map(pairs.map(([chord, double]) => (from === "CHORD" ? [chord, double] : [double, chord])));
    },
    DEFINE(statement, { rules }, following) {
      statement.choose(["NAMEMAP"]);
      const mappings: NameMapping[] = [];
      rules.nameMaps.set(statement.choose(NAME_MAPS), mappings);
      for (;;) {
        const { done, value: row } = following.next() as IteratorResult<Statement, undefined>;
        if (done) throw new ScriptError(statement.place, "expected an ENDDEFINE for this DEFINE");
        if (row.accept("ENDDEFINE")) return;
        if (row.isComment && !NAME_MAP_ROW.test(row.text)) continue;
        mappings.push([row.word("a source type"), row.word("a target type"), row.word("a translation type")]);
      }
    },
    ENDDEFINE(statement) {
      throw new ScriptError(statement.place, "expected a DEFINE before this ENDDEFINE");
    },
  },
};

/** Reads the defaults file, if there is one, and then the primary file. */
export function* readRules(run: Run): Task<Rules> {
  const { engine, setup } = run;
  const { bdf, bdfdir, def } = setup.parameters;
  const rules: Rules = { defaults: new Map(), screens: [], nameMaps: new Map() };
  const read = (file: ScriptFile, path: string): Task =>
    readStatements(run, file, BDF, { run, rules, totals: { includes: 0, bytes: 0 }, chain: [path], twins: new Map() });

  const defaults = yield* act(() => readScript(engine.pc, setup, scriptPath("", def)));
  if (defaults) yield* read(defaults, def);
  const name = withExtension(bdf, "BDF");
  const primary = yield* act(() => findScript(engine.pc, setup, bdfdir, name));
  if (!primary) throw new RealmodeError(`CM Mouse ${missingScript(bdfdir, name)}; name the file with bdf= and bdfdir=`);
  yield* read(primary, primary.path);
  return rules;
}
