import { RealmodeError } from "../../base/errors.js";
import { attempt, Handle } from "../../dos/calls.js";
import type { HostProgram, ProgramContext, Wait } from "../../dos/shell/api.js";
import { Environment } from "../../dos/shell/environment.js";
import { exitWith, printLine } from "../../dos/shell/externals/program.js";
import type { Pc } from "../../pc/pc.js";
import type { GuestTask } from "../../services/tasks.js";
import { dosCommand } from "../dos-command.js";
import type { Outcome } from "../stored/cm-jobs.js";
import type { Setup } from "../stored/cm-scripts.js";
import { newSetup, PARAMETER_NAMES, parseCommandLine } from "./files/parameters.js";
import { residentOn } from "./resident.js";
import { Arguments } from "./script/text.js";
import { CLICK_FORM, readClick } from "./script/work.js";

const USAGE = `CMMOUSE [parameter=value]...  with ${PARAMETER_NAMES.join(", ")}`;

function* setupOf(context: ProgramContext): GuestTask<Setup> {
  const entries = new Environment(context).entries().map((entry) => entry.split(/=(.*)/s, 2) as [string, string]);
  const setup = newSetup(parseCommandLine(context.tail), new Map(entries), null);
  // The current directory may have changed by the time a menu is read.
  for (const name of ["bdfdir", "mmmdir", "def"] as const) {
    const paths = [];
    for (const path of setup.parameters[name].split(";").filter(Boolean)) {
      // A folder on a server that is not there now is passed over, like any other that lacks the file.
      paths.push((yield* attempt(context.dos.fullPath(path.replace(/(?<=[^:\\])\\$/, "")))) ?? path);
    }
    setup.parameters[name] = paths.join(";");
  }
  return { ...setup, directory: yield* context.dos.fullPath(".") };
}

/** Undefined while the job goes on. */
function outcomeOf(pc: Pc, job: number): Outcome | undefined {
  const resident = residentOn(pc);
  resident.work();
  const outcome = resident.takeOutcome(job);
  if (outcome?.error) throw new RealmodeError(outcome.error);
  return outcome;
}

export function cmmouseCommand(pc: Pc): HostProgram {
  return dosCommand(USAGE, {
    start: () => ({ job: 0, quiet: false }),
    *step(context, state): GuestTask<Wait> {
      if (state.job === 0) {
        const setup = yield* setupOf(context);
        state.quiet = setup.parameters.quiet.toLowerCase() === "yes";
        state.job = residentOn(pc).begin({ kind: "load", setup }, true);
      }
      const outcome = outcomeOf(pc, state.job);
      if (!outcome) return { kind: "idle" };
      if (!outcome.completed) throw new RealmodeError("CM Mouse was cancelled while it read its scripts");
      for (const warning of outcome.warnings) yield* printLine(context.dos, warning, Handle.Error);
      const screens = residentOn(pc).state.shared.loaded?.rules.screens.length;
      if (!state.quiet) yield* printLine(context.dos, `CM Mouse is running. Screens that it knows: ${screens}`);
      return exitWith(0);
    },
  });
}

/** CMMSIM asks for its parameters if it is given none; CMMSIMC can wait for CM Mouse to start. */
export function simulatorCommand(pc: Pc, asks: boolean): HostProgram {
  const usage = asks ? `CMMSIM [${CLICK_FORM}]` : `CMMSIMC ${CLICK_FORM} [WAIT]`;
  return dosCommand(`${usage}  clicks for you, as in A 5 10 LEFT.`, {
    start: () => ({ job: 0 }),
    *step({ tail }, state): GuestTask<Wait> {
      if (state.job !== 0) return outcomeOf(pc, state.job) ? exitWith(0) : { kind: "idle" };
      const args = new Arguments(tail, (problem) => new RealmodeError(`${problem}; the form is ${usage}`));
      const click = asks && args.atEnd ? undefined : readClick(args);
      const waits = !asks && args.accept("WAIT");
      args.end();
      const resident = residentOn(pc);
      if (!resident.state.shared.loaded) {
        if (waits) return { kind: "idle" };
        throw new RealmodeError("CM Mouse is not running; start it with CMMOUSE");
      }
      if (!click) {
        state.job = resident.begin({ kind: "simulator" }, true);
        return { kind: "next" };
      }
      const at = { x: click.column - 1, y: click.row - 1 };
      resident.begin({ kind: "trigger", trigger: click.button }, false, at, click.session);
      resident.work();
      return exitWith(0);
    },
  });
}
