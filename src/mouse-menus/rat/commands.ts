import { RealmodeError } from "../../base/errors.js";
import { Flag } from "../../cpu/cpu.js";
import { attempt, DosCallError, type DosCalls } from "../../dos/calls.js";
import type { HostProgram } from "../../dos/shell/api.js";
import { Environment } from "../../dos/shell/environment.js";
import { exitWith, printLine } from "../../dos/shell/externals/program.js";
import type { Pc } from "../../pc/pc.js";
import type { GuestTask } from "../../services/tasks.js";
import { dosCommand } from "../dos-command.js";
import { engineOf } from "../engine.js";
import { LARGEST_SCRIPT, tooLarge } from "../source.js";
import { compile, readCompiled } from "./binary.js";
import { loadRat, SNOW_VARIABLE } from "./resident.js";

const MKRAT_USAGE = "MKRAT name  compiles name.MNU into name.BIN, for RAT.";
const RAT_USAGE = "RAT name  loads the mouse menus in name.BIN, which MKRAT makes.";

/** The one file that a command names, without the extension, which is optional. */
function stemOf(tail: string, usage: string): string {
  if (!/^\S+$/.test(tail.trim())) throw new RealmodeError(usage);
  return tail
    .trim()
    .toUpperCase()
    .replace(/\.(MNU|BIN)$/, "");
}

function* readScript(dos: DosCalls, path: string, remedy: string): GuestTask<Uint8Array> {
  const [entry] = yield* dos.find(path);
  if (entry && entry.size > LARGEST_SCRIPT) throw tooLarge(path);
  const bytes = entry && (yield* attempt(dos.readFile(path, LARGEST_SCRIPT)));
  if (!bytes) throw new RealmodeError(`Cannot read ${path}; ${remedy}`);
  return bytes;
}

export const mkratCommand: HostProgram = dosCommand(MKRAT_USAGE, {
  start: () => ({}),
  *step({ dos, tail }) {
    const stem = stemOf(tail, MKRAT_USAGE);
    const source = yield* readScript(dos, `${stem}.MNU`, "check the name and the directory");
    yield* dos.writeFile(`${stem}.BIN`, compile(source, `${stem}.MNU`));
    yield* printLine(dos, `Wrote ${stem}.BIN`);
    return exitWith(0);
  },
});

/** Whether a shell that RAT opened would hold up the rest of an unattended run. */
function isScripted({ commands }: Pc): boolean {
  const job = commands.current;
  return commands.queued > 0 || !(job?.type === "prompt" || (job?.type === "command" && /^\s*RAT\b/i.test(job.line)));
}

/** RAT stays for as long as its child does: the program of EXECUTE, or else a shell, which EXIT leaves. */
export function ratCommand(pc: Pc): HostProgram {
  const engine = engineOf(pc);
  return dosCommand(RAT_USAGE, {
    start: () => ({ hasChild: false }),
    *step(context, state, { ax, flags }) {
      const { dos, tail } = context;
      if (state.hasChild) {
        engine.unload("rat");
        if (flags & Flag.Carry) throw new DosCallError(ax);
        return exitWith((yield* dos.childStatus()) & 0xff);
      }
      const path = `${stemOf(tail, RAT_USAGE)}.BIN`;
      const program = readCompiled(yield* readScript(dos, path, "make it with MKRAT"), path);
      const environment = new Environment(context);
      const replacing = engine.find("rat") !== undefined;
      loadRat(pc, program, environment.get(SNOW_VARIABLE));
      if (program.execute === null) {
        const opensShell = !replacing && !isScripted(pc);
        yield* printLine(dos, `RAT has loaded ${path}.${opensShell ? " Type EXIT to remove it." : ""}`);
        if (!opensShell) return exitWith(0);
      }
      state.hasChild = true;
      const shellTail = program.execute === null ? "" : ` /C ${program.execute}`;
      return { kind: "dos", inputs: yield* dos.prepareExec(environment.get("COMSPEC") ?? "", shellTail) };
    },
  });
}
