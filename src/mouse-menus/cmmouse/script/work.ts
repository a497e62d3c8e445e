// What each kind of job does.
import { RealmodeError } from "../../../base/errors.js";
import { ScriptError } from "../../source.js";
import type { Outcome } from "../../stored/cm-jobs.js";
import type { Definitions, Setup } from "../../stored/cm-scripts.js";
import { BUTTONS, DRAG_TARGETS, type ButtonName, type Trigger } from "../buttons.js";
import { menuBox, messageBox } from "../dialogs.js";
import { readRules } from "../files/bdf.js";
import { matchRules } from "../files/rules.js";
import { at } from "../files/statements.js";
import { completes, SYSTEM_VARIABLES, type Run } from "./run.js";
import { act, Discarded, type Task } from "./task.js";
import { Arguments } from "./text.js";

const DRAG_LABELS = { FILE: "Folder", PRINT: "Printer", DISCARD: "Shredder" };
const DRAG_MENU = { title: "Drop on", frame: 0x70, bar: 0x0f };
export const CLICK_FORM = "Session Row Column Button";

/** The parameters of the button simulator. */
export function readClick(args: Arguments): { session: string; row: number; column: number; button: ButtonName } {
  const session = args.match(/[a-z](?= |$)/)?.toUpperCase();
  if (!session) throw args.expected("a session's letter");
  const [row, column] = [args.integer("a row", 1), args.integer("a column", 1)];
  return { session, row, column, button: args.choose(BUTTONS) };
}

function* load(run: Run, setup: Setup): Task {
  yield* act(() => Object.entries(SYSTEM_VARIABLES).forEach(([name, value]) => run.set(name, value)));
  const rules = yield* readRules(run);
  yield* act(() => {
    run.state.shared.loaded = { setup, rules };
    for (const message of run.warnings) run.desk.emit({ type: "warning", message });
    const session = setup.parameters.initsess.toUpperCase();
    if (session !== "*") run.desk.emit({ type: "window", session, actions: ["MAX", "ACTIVATE"] });
  });
}

function definitionsHere({ state, job, terminal }: Run): Definitions {
  const rules = state.shared.loaded?.rules;
  return rules ? matchRules(rules, job.session, terminal, job.pointer).definitions : new Map();
}

function* pull(run: Run, trigger: Trigger): Task {
  const definition = yield* act(() => {
    const found = definitionsHere(run).get(trigger);
    const { session, pointer } = run.job;
    const { trace } = run.engine.pc.board;
    const effect = found ? `${found.place.file}:${found.place.line}` : "not defined";
    if (trace.enabled) trace.line(`CM Mouse ${session} ${pointer.y + 1} ${pointer.x + 1} ${trigger} -> ${effect}`);
    return found;
  });
  if (!definition) throw new Discarded();
  const fault = run.faultIn(definition.text);
  if (fault) throw new ScriptError(definition.place, fault.problem);
  yield* at(definition.place, run.execute(definition.text));
}

/** There is no desktop to drop on, so a menu offers the targets. */
function* drag(run: Run): Task {
  const targets = yield* act(() => DRAG_TARGETS.filter((target) => definitionsHere(run).has(`DRAG ${target}`)));
  const items = targets.map((target) => ({ text: DRAG_LABELS[target], attribute: DRAG_MENU.frame, selectable: true }));
  const chosen = yield* run.ask(() => menuBox(run.engine, run.engine.pointerCell, { ...DRAG_MENU, items }, 0));
  yield* pull(run, `DRAG ${targets[Number(chosen)]}`);
}

function* simulate(run: Run): Task {
  const answer = yield* run.ask(() => messageBox(run.job.pointer, CLICK_FORM, ["OK", "Cancel"], `${run.job.session} `));
  const { session, row, column, button } = readClick(new Arguments(String(answer)));
  yield* act(() => {
    run.desk.terminal(session);
    Object.assign(run.job, { session, pointer: { x: column - 1, y: row - 1 } });
  });
  yield* pull(run, button);
}

function* carryOut(run: Run): Task {
  const { work } = run.job;
  if (work.kind === "load") yield* load(run, work.setup);
  else if (work.kind === "script") yield* run.execute(work.text);
  else if (work.kind === "trigger") yield* pull(run, work.trigger);
  else yield* work.kind === "drag" ? drag(run) : simulate(run);
}

export function* doJob(run: Run): Task<Outcome> {
  try {
    const completed = yield* completes(carryOut(run));
    yield* run.settle();
    return { completed, error: null, warnings: run.warnings };
  } catch (error) {
    if (!(error instanceof RealmodeError)) throw error;
    const { message } = error;
    const show = yield* act(() => {
      run.desk.emit({ type: "error", message });
      return !run.job.awaited && run.engine.overlay.usable;
    });
    if (show) yield* run.tell(message);
    return { completed: false, error: message, warnings: run.warnings };
  }
}
