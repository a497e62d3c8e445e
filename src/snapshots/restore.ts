import { RealmodeError } from "../base/errors.js";
import type { StoredParts } from "../base/state.js";
import { FIRST_HARD_DISK } from "../bios/disk/disks.js";
import { builtInDos, SYSTEM_DRIVE } from "../pc/systems/built-in-dos.js";
import {
  specificationOf,
  toInputData,
  type MachineOptions,
  type PcSpecification,
  type StdinData,
} from "../pc/options.js";
import { wirePc, type Extension, type Pc } from "../pc/pc.js";
import { jobsOf, type Media } from "../pc/plan.js";
import { bootInstaller, dosSetup, freeLetter, type SystemSetup, type Source } from "../pc/setup.js";
import { connectHost } from "../pc/start.js";
import type { SystemInstaller } from "../pc/system.js";
import { blaming, unpack, type Inflate } from "./container.js";
import { openDeclaredParts, openListedParts } from "./parts/catalogue.js";
import { diskOf, restoreFiles, restoreSource } from "./saved-drives.js";
import { SNAPSHOT, type SavedMachine } from "./saved-machine.js";
import { restoreMemory } from "./saved-memory.js";

/** What the restorer brings. A snapshot by itself reaches nothing of the host. */
export interface Restoration {
  /** Of the file, for messages. */
  readonly name: string;
  readonly media: Media;
  readonly options: MachineOptions;
  readonly extensions: readonly Extension[];
  readonly inflate?: Inflate;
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
    if (options[name] === undefined) continue;
    const wanted = specificationOf({ ...own, [name]: options[name] });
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

function setupFor(saved: SavedMachine, media: Media, standIns: Media["drives"]): SystemSetup {
  const given = givenSources(saved, media);
  const extra = Object.keys(given).find((letter) => !(letter in saved.drives));
  if (extra) throw new RealmodeError(`it has no drive ${extra}: to take ${given[extra].name}; leave that drive out`);
  const sources = Object.entries(saved.drives).map(([letter, source]) => [
    letter,
    standIns[letter] ?? restoreSource(letter, source, given[letter]),
  ]);
  const { system, currentDrive, environment, extraPath } = saved;
  return { system, currentDrive, environment, extraPath, sources: Object.fromEntries(sources) };
}

async function installerFor(setup: SystemSetup, parts: Partial<StoredParts>): Promise<SystemInstaller> {
  if (setup.system === "disk") return bootInstaller(setup);
  if (setup.system === "built-in") return builtInDos(dosSetup(setup));
  const { restoredFreeDos } = await import("../pc/systems/freedos/freedos.js");
  const [diskette, hardDisk] = [0, FIRST_HARD_DISK].map((unit) => parts["bios.disks"]?.images.get(unit));
  if (!diskette || !hardDisk) throw new Error("its FreeDOS lacks a disk");
  return restoredFreeDos(dosSetup(setup), diskOf(diskette), diskOf(hardDisk));
}

/** Gives a machine that stands where the saved one stood. `standIns` take the place of its folders. */
export function rebuildPc(
  saved: SavedMachine,
  { name, media, options, extensions }: Restoration,
  standIns: Media["drives"] = {},
): Promise<Pc> {
  return blaming(name, async () => {
    const parts = openListedParts(saved);
    const specification = specificationFor(saved.specification, options);
    const setup = setupFor(saved, media, standIns);
    const pc = wirePc(specification, await installerFor(setup, parts), extensions, saved.firmware);
    const { board } = pc;
    pc.setup = setup;
    const declaredParts = openDeclaredParts(saved, await board.states.declaredFormats());
    if (saved.systemDrive) restoreFiles(pc.system.drive(SYSTEM_DRIVE), saved.systemDrive);
    restoreMemory(board.memory, saved.memory);
    board.states.restore({ ...parts, ...declaredParts });
    await board.takeHostWork();
    // A fault in the video state shows now, while the file can be blamed. Reading text from pixels would be slow.
    if (pc.screen.mode.kind === "text") pc.screen.text();
    pc.runner.restoredFrom = name;
    connectHost(pc, options);
    return pc;
  });
}

/** As for a new machine, unless the guest is in the middle of a stream or of a program. */
function connectStandardInput({ stdin, commands }: Pc, given: StdinData | undefined): void {
  const data = given === undefined ? undefined : toInputData(given);
  const isInStream = stdin.unread > 0 || (data !== undefined && stdin.redirected && !stdin.exhausted);
  const startsAfresh = !commands.busy || (commands.current?.type === "prompt" && !isInStream);
  if (startsAfresh && (data || stdin.redirected)) stdin.open(data);
  else if (data) stdin.resume(data);
}

/** Lines of `exec` follow whatever was running. The target is only a drive. */
function queueJobs({ input, commands, setup }: Pc, { options, name }: Restoration): void {
  const variable = Object.entries(options.env ?? {}).find(
    ([variable, value]) => setup?.environment[variable.toUpperCase()] !== value,
  );
  if (variable) throw new RealmodeError(`a restored machine has its own variables; set ${variable[0]} with --exec`);
  const hasLines = [options.exec ?? []].flat().length > 0;
  if (hasLines && commands.current?.type === "prompt") {
    throw new RealmodeError(`${name} was saved at its prompt; type commands there, as with --keys, instead of --exec`);
  }
  // The arguments of the saved program may well be given again.
  const jobs =
    hasLines || !commands.busy ? jobsOf(undefined, "C", hasLines ? options : { prompt: options.prompt }) : [];
  for (const job of jobs) input.send(job);
}

export async function restorePc(snapshot: Uint8Array, restoration: Restoration): Promise<Pc> {
  const pc = await rebuildPc(await unpack(SNAPSHOT, snapshot, restoration.name, restoration.inflate), restoration);
  connectStandardInput(pc, restoration.options.stdin);
  queueJobs(pc, restoration);
  return pc;
}
