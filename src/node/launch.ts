import { RealmodeError } from "../base/errors.js";
import { mouseMenus } from "../mouse-menus/install.js";
import type { MachineOptions } from "../pc/options.js";
import type { Extension, Pc } from "../pc/pc.js";
import { type Media, planRun } from "../pc/plan.js";
import { startPc } from "../pc/start.js";
import type { System } from "../pc/system.js";
import { Machine } from "../scripting/machine.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { hostCalls } from "../ts-bindings/install.js";
import { driveSeenBy } from "./drives/mount.js";
import { Mounts } from "./drives/mounts.js";
import type { DriveOptions } from "./drives/options.js";
import { forUser } from "./host/errors.js";
import { HostDrive } from "./host/folder/host-drive.js";
import { type Input, RunFiles } from "./host/run-files.js";
import { inputsOf } from "./inputs.js";
import { type MenuOptions, wantsMenus } from "./menus/options.js";
import { type SavedRunOptions, wantsSavedRuns } from "./saved-runs/options.js";

export interface LaunchOptions extends MachineOptions, DriveOptions, MenuOptions, SavedRunOptions {
  /** Whether to run under FreeDOS: the diskette that REALMODE_FREEDOS names, or one that is downloaded once. */
  readonly freedos?: boolean;
  /** A WAV file to record the sound in. It is complete once the machine is closed. */
  readonly audio?: string;
  /** Host calls of your own, beside the toolkits that every machine has. */
  readonly toolkits?: readonly AnyToolkit[];
  /** Told of changes that were dropped, and of files that were kept aside. */
  readonly onNotice?: (line: string) => void;
}

/** A machine that knows which files of the host it uses. */
class HostedMachine extends Machine {
  readonly #files: RunFiles;

  constructor(pc: Pc, files: RunFiles) {
    super(pc);
    this.#files = files;
  }

  static filesOf(machine: Machine): RunFiles {
    return machine instanceof HostedMachine ? machine.#files : new RunFiles(() => []);
  }
}

/** @internal */
export const { filesOf } = HostedMachine;

/** @internal `more` are the inputs that the options do not show. */
export function runFilesFor(options: LaunchOptions, more: readonly Input[] = []): RunFiles {
  return new RunFiles(() => [...inputsOf(options), ...more]);
}

const NO_ROOM_TO_COMPILE =
  "there is too little address space to compile code, so this run is slower; " +
  "raise ulimit -v, or set NODE_OPTIONS=--disable-wasm-trap-handler";

async function startAfresh(media: Media, options: LaunchOptions, extensions: Extension[]): Promise<Pc> {
  const dos = options.freedos ? await (await import("./freedos/load.js")).loadFreeDos(options.onNotice) : undefined;
  return startPc(
    forUser("start the run", () => planRun(media, options, dos)),
    options,
    extensions,
  );
}

/** Lets outputs know which of a folder's files the guest has opened. */
function witnessFor({ opening }: System, drive: HostDrive): (realPath: string) => boolean {
  if (!opening) return (realPath) => drive.hasOpened(realPath);
  const names = new Set<string>();
  opening.listen((name) => names.add(name));
  return (realPath) => drive.namesOf(realPath).some((name) => names.has(name));
}

function attachMounts(pc: Pc, mounts: Mounts, files: RunFiles, { onNotice }: LaunchOptions): void {
  pc.afterClose.push(() => mounts.finish(onNotice));
  for (const mount of mounts.all) {
    mount.watch?.(driveSeenBy(pc, mount));
    const drive = mount.kind === "folder" ? mount.drive : undefined;
    if (drive instanceof HostDrive) files.witnesses.push(witnessFor(pc.system, drive));
  }
}

/** @internal For a caller that has claimed outputs of its own among `files`. */
export async function launchWith(files: RunFiles, options: LaunchOptions): Promise<Machine> {
  if (options.onNotice) files.noticed.listen(options.onNotice);
  const mounts = new Mounts(options);
  const given = await mounts.open();
  const saved = wantsSavedRuns(options)
    ? new (await import("./saved-runs/saved-runs.js")).SavedRuns(options, files)
    : undefined;
  const audio = options.audio === undefined ? undefined : files.claim("--audio", options.audio);
  const media = (await saved?.prepare(given)) ?? given;
  const extensions = [hostCalls(options.toolkits), mouseMenus];
  const pc = (await saved?.resume(media, mounts.all, extensions)) ?? (await startAfresh(media, options, extensions));
  const machine = new HostedMachine(pc, files);
  attachMounts(pc, mounts, files, options);
  if (!pc.board.memory.wasm && typeof WebAssembly === "object" && options.engine !== "interpreter") {
    options.onNotice?.(NO_ROOM_TO_COMPILE);
  }
  if (wantsMenus(options)) await (await import("./menus/apply.js")).applyMenuOptions(machine, options);
  await saved?.attach(pc);
  if (audio) (await import("./audio-file.js")).recordAudioFile(pc, audio);
  return machine;
}

/** Makes a PC. Its program, if it has one, starts to run with the first action or wait. */
export async function launch(options: LaunchOptions = {}): Promise<Machine> {
  if (typeof options === "object") return launchWith(runFilesFor(options), options);
  throw new RealmodeError('launch takes options, as in launch({ target: "game.zip" })');
}
