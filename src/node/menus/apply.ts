import { spawn } from "node:child_process";
import { basename } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { pcOf, type Machine } from "../../scripting/machine.js";
import type { MachineOptions } from "../../pc/options.js";
import type { Grants } from "../../mouse-menus/grants.js";
import { slotOf } from "../../mouse-menus/slot.js";
import { grantFolder, readScriptFile, scriptsBeside } from "./files.js";
import type { MenuOptions } from "./options.js";
import { startRegina } from "./regina.js";

interface Options extends MenuOptions, Pick<MachineOptions, "env"> {
  readonly onNotice?: (line: string) => void;
}

/** No shell is involved, so the arguments reach the program as they are. */
function programStarter({ allowPrograms = [], transferFolder, onNotice }: Options): Grants["startProgram"] {
  return (name, args) => {
    const allowed = allowPrograms.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
    if (allowed === undefined || args.some((arg) => arg.includes("\0"))) return false;
    const child = spawn(allowed, args, { cwd: transferFolder, stdio: "ignore" });
    child.on("error", (error) => onNotice?.(`cannot start ${allowed}: ${error.message}`)).unref();
    return child.pid !== undefined;
  };
}

async function startCmMouse(machine: Machine, path: string, { env, onNotice }: Options): Promise<void> {
  const { beginLoading } = await import("../../mouse-menus/cmmouse/loading.js");
  const { residentOn } = await import("../../mouse-menus/cmmouse/resident.js");
  const pc = pcOf(machine);
  const job = beginLoading(pc, { bdf: basename(path) }, env, scriptsBeside(path));
  const resident = residentOn(pc);
  const tell = (message: string): void => onNotice?.(message.replace(/\p{C}/gu, "?"));
  let isLoading = true;
  resident.desk.announced.listen((event) => {
    if (event.type === "warning" || (event.type === "error" && !isLoading)) tell(event.message);
    if (event.type === "edit") tell(`{editmmm} opens no editor; edit ${event.file} and start again`);
    if (event.type === "program" && !event.started) tell("{sys} started nothing; see --allow-program");
  });
  resident.work();
  isLoading = false;
  const error = resident.takeOutcome(job)?.error;
  if (error) throw new RealmodeError(error);
}

export async function applyMenuOptions(machine: Machine, options: Options): Promise<void> {
  const { mousekb, rat, cmmouse, transferFolder, allowRexx, env } = options;
  slotOf(pcOf(machine)).grants = {
    folder: transferFolder === undefined ? undefined : grantFolder(transferFolder),
    startRexx: allowRexx === true ? startRegina : undefined,
    startProgram: programStarter(options),
  };
  if (mousekb !== undefined) (await import("../../mouse-menus/mousekb/index.js")).mousekb(machine, mousekb);
  if (rat !== undefined) {
    const snow = env?.SNOW;
    (await import("../../mouse-menus/rat/index.js")).rat(machine, readScriptFile(rat), { name: rat, snow });
  }
  if (cmmouse !== undefined) await startCmMouse(machine, cmmouse, options);
}
