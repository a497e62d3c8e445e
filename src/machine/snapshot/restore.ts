import { RealmodeError } from "../../base/errors.js";
import { FIRST_HARD_DISK } from "../../bios/disk/disks.js";
import type { StoredEntry } from "../../drives/files.js";
import type { SavedDisk } from "../../loader/disk-image.js";
import { builtInDos, SYSTEM_DRIVE } from "../built-in-dos.js";
import { checkCommandLine, commandTail } from "../command-line.js";
import { Machine } from "../machine.js";
import { specificationOf, toInputData, type MachineOptions } from "../options.js";
import { wirePc, type Extension, type Pc, type PcSpecification } from "../pc.js";
import { driveLetter, type Media } from "../plan.js";
import { bootInstaller, dosSetup, freeLetter, type Recipe, type Source } from "../recipe.js";
import { connectHost } from "../start.js";
import type { SystemInstaller } from "../system.js";
import { blaming, unpack } from "./container.js";
import { isRecord } from "./plain-data.js";
import { checkEntries, diskOf, restoreFiles, restoreSource } from "./saved-drives.js";
import type { SavedMachine } from "./saved-machine.js";
import { restoreMemory } from "./saved-memory.js";

/** What the restorer brings. A snapshot by itself reaches nothing of the host. */
export interface Restoration {
  /** Of the file, for messages. */
  readonly name: string;
  readonly media: Media;
  readonly options: MachineOptions;
  readonly extensions: readonly Extension[];
}

const MILLION = 1_000_000;

/** Passes the saved hardware through the checks of a launch. Only the engine may differ, since no guest can tell. */
function specificationFor(saved: PcSpecification, options: MachineOptions): PcSpecification {
  const { cpu, video, drivers, ticksPerSecond, startTime } = saved;
  const date = new Date(startTime).toISOString().replace(/\..*/, "");
  const hardware = { cpu: cpu.model, fpu: cpu.fpu, video, speed: ticksPerSecond / MILLION, date, ...drivers };
  const own = { ...hardware, engine: options.engine };
  const specification = specificationOf(own);
  for (const name of Object.keys(hardware) as (keyof typeof hardware)[]) {
    const wanted = specificationOf({ ...own, [name]: options[name] ?? hardware[name] });
    if (JSON.stringify(wanted) === JSON.stringify(specification)) continue;
    throw new RealmodeError(`it was saved with ${name} ${hardware[name]}, which cannot change; leave that option out`);
  }
  return specification;
}

/** The target gets the letter that a launch would give it. */
function givenSources({ system, currentDrive }: SavedMachine, { target, drives }: Media): Record<string, Source> {
  if (!target) return drives;
  const letter = system === "disk" ? currentDrive : "C" in drives ? freeLetter(drives) : "C";
  return { ...drives, [letter]: target.source };
}

function recipeFor(saved: SavedMachine, media: Media, standIns: Media["drives"]): Recipe {
  const given = givenSources(saved, media);
  const extra = Object.keys(given).find((letter) => !(letter in saved.drives));
  if (extra) throw new RealmodeError(`it has no drive ${extra}: to take ${given[extra].name}; leave that drive out`);
  const sources = Object.entries(saved.drives).map(([letter, source]) => [
    driveLetter(letter),
    standIns[letter] ?? restoreSource(letter, source, given[letter]),
  ]);
  const { system, currentDrive, environment, extraPath } = saved;
  return { system, currentDrive, environment, extraPath, sources: Object.fromEntries(sources) };
}

async function installerFor(recipe: Recipe, { parts }: SavedMachine): Promise<SystemInstaller> {
  if (recipe.system === "disk") return bootInstaller(recipe);
  if (recipe.system === "built-in") return builtInDos(dosSetup(recipe));
  const { restoredFreeDos } = await import("../freedos/freedos.js");
  const { images } = parts["bios.disks"] as { images: Map<number, SavedDisk> };
  const [diskette, hardDisk] = [0, FIRST_HARD_DISK].map((unit) => diskOf(images.get(unit) as SavedDisk));
  (parts["freedos.files"] as StoredEntry[][]).forEach(checkEntries);
  return restoredFreeDos(dosSetup(recipe), diskette, hardDisk);
}

/** Compares saved fields with those of a new machine. A field that can be empty tells nothing while it is. */
function checkTypes(fresh: unknown, saved: unknown, path: string): void {
  if (fresh === null || fresh === undefined || saved === null || saved === undefined) return;
  if (Object.getPrototypeOf(fresh) !== Object.getPrototypeOf(saved)) throw new Error(`${path} is of the wrong type`);
  if (!isRecord(fresh) || !isRecord(saved)) return;
  for (const [name, field] of Object.entries(fresh)) checkTypes(field, saved[name], `${path}.${name}`);
}

/** Gives a machine that stands where the saved one stood. `standIns` take the place of its folders. */
export function rebuildPc(
  content: unknown,
  { name, media, options, extensions }: Restoration,
  standIns: Media["drives"] = {},
): Promise<Pc> {
  return blaming(name, async () => {
    const saved = content as SavedMachine;
    const specification = specificationFor(saved.specification, options);
    const recipe = recipeFor(saved, media, standIns);
    const pc = wirePc(specification, await installerFor(recipe, saved), extensions, saved.firmware);
    const { board } = pc;
    pc.recipe = recipe;
    checkTypes(board.states.save(), saved.parts, "parts");
    if (saved.systemDrive) restoreFiles(pc.system.drive(SYSTEM_DRIVE), saved.systemDrive);
    restoreMemory(board.memory, saved.memory);
    board.states.restore(saved.parts);
    await board.takeHostWork();
    pc.screen.text();
    pc.runner.explain = (error) => {
      if (error instanceof RealmodeError) return error;
      const cause = `the machine from ${name} failed (${String(error)})`;
      return new RealmodeError(`${cause}; unless the file was altered, please report it`, { cause: error });
    };
    connectHost(pc, options);
    return pc;
  });
}

/** Lines of `exec` are queued behind whatever was running. */
function queueJobs({ input, commands, recipe }: Pc, options: MachineOptions): void {
  const lines = [options.exec ?? []].flat();
  lines.forEach(checkCommandLine);
  const variable = Object.entries(options.env ?? {}).find(
    ([name, value]) => recipe?.environment[name.toUpperCase()] !== value,
  );
  if (variable) throw new RealmodeError(`a restored machine has its own variables; set ${variable[0]} with --exec`);
  const tail = commandTail(options.args ?? []);
  lines.forEach((line, index) =>
    input.send({ type: "command", line: index === lines.length - 1 ? line + tail : line }),
  );
  if (options.prompt && !commands.busy) input.send({ type: "prompt" });
}

export async function restoreMachine(snapshot: Uint8Array, restoration: Restoration): Promise<Machine> {
  const { name, options } = restoration;
  const pc = await rebuildPc(await unpack("snapshot", snapshot, name), restoration);
  if (options.stdin !== undefined) pc.stdin.resume(toInputData(options.stdin));
  queueJobs(pc, options);
  return new Machine(pc);
}
