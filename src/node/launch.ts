import { RealmodeError } from "../base/errors.js";
import { MemoryDrive, type FileContents } from "../drives/memory-drive.js";
import { timestampFromDate } from "../drives/timestamp.js";
import { Machine, pcOf } from "../scripting/machine.js";
import { specificationOf, type MachineOptions } from "../pc/options.js";
import type { Extension } from "../pc/pc.js";
import { driveLetter, memorySource, planRun, type Media, type Source, type Target } from "../pc/plan.js";
import { startPc } from "../pc/start.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { hostCalls } from "../ts-bindings/install.js";
import { mouseMenus } from "../mouse-menus/install.js";
import { mountPath, mountProgram, targetKind, type Mount } from "./drives/mount.js";
import { wantsMenus, type MenuOptions } from "./menus/options.js";
import { wantsSavedRuns, type SavedRunOptions } from "./saved-runs/options.js";

export interface LaunchOptions extends MachineOptions, MenuOptions, SavedRunOptions {
  /** The path of a program, folder, archive or disk image. */
  readonly target?: string;
  /** By letter: the path of a folder, archive or image, or the files of a drive in memory. */
  readonly drives?: Readonly<Record<string, string | FileContents>>;
  /** Whether to run under FreeDOS: the diskette that REALMODE_FREEDOS names, or one that is downloaded once. */
  readonly freedos?: boolean;
  /** Whether changes to disk images are written back on closing. */
  readonly write?: boolean;
  /** A folder that keeps changes to archives and images, and whose files are laid over them at launch. */
  readonly save?: string;
  /** A WAV file to record the sound in. It is complete once the machine is closed. */
  readonly audio?: string;
  /** Host calls of your own, beside the toolkits that every machine has. */
  readonly toolkits?: readonly AnyToolkit[];
  /** Told on closing of changes that were dropped. */
  readonly onNotice?: (line: string) => void;
}

/** The host's files behind one machine. */
class Mounts {
  readonly all: Mount[] = [];

  constructor(private readonly options: LaunchOptions) {}

  async target(path: string): Promise<Target> {
    if (targetKind(path) !== "program") return { source: await this.path(path, "C") };
    const { mount, program } = await mountProgram(path);
    this.all.push(mount);
    return { source: mount, program };
  }

  async drives(): Promise<Record<string, Source>> {
    const sources: Record<string, Source> = {};
    for (const [name, content] of Object.entries(this.options.drives ?? {})) {
      const letter = driveLetter(name);
      if (letter in sources) throw new RealmodeError(`drive ${letter}: is given twice; use another letter`);
      sources[letter] = typeof content === "string" ? await this.path(content, letter) : this.memory(content);
    }
    return sources;
  }

  private async path(path: string, letter: string): Promise<Mount> {
    const { write } = this.options;
    let { save } = this.options;
    if (save !== undefined && this.all.some(({ kind }) => kind !== "folder")) {
      save = (await import("./drives/save-folder.js")).saveFolderOfDrive(save, letter);
    }
    const mount = await mountPath(path, { write, save });
    this.all.push(mount);
    return mount;
  }

  private memory(files: FileContents): Source {
    const start = new Date(specificationOf(this.options).startTime).toISOString().replace("Z", "");
    return memorySource(new MemoryDrive(files, timestampFromDate(new Date(start))));
  }
}

async function startAfresh(media: Media, options: LaunchOptions, extensions: Extension[]): Promise<Machine> {
  const dos = options.freedos ? await (await import("./freedos/load.js")).loadFreeDos() : undefined;
  return new Machine(await startPc(planRun(media, options, dos), options, extensions));
}

/** Makes a PC. Its program, if it has one, starts to run with the first action or wait. */
export async function launch(options: LaunchOptions = {}): Promise<Machine> {
  if (typeof options !== "object")
    throw new RealmodeError('launch takes options, as in launch({ target: "game.zip" })');
  const mounts = new Mounts(options);
  const target = options.target === undefined ? undefined : await mounts.target(options.target);
  const given = { target, drives: await mounts.drives() };
  const saved = wantsSavedRuns(options)
    ? new (await import("./saved-runs/saved-runs.js")).SavedRuns(options)
    : undefined;
  const media = (await saved?.prepare(given)) ?? given;
  const extensions = [hostCalls(options.toolkits), mouseMenus];
  const machine = (await saved?.resume(media, extensions)) ?? (await startAfresh(media, options, extensions));
  for (const mount of mounts.all) {
    pcOf(machine).afterClose.push(() => {
      const notice = mount.finish();
      if (notice) options.onNotice?.(notice);
    });
  }
  if (wantsMenus(options)) await (await import("./menus/apply.js")).applyMenuOptions(machine, options);
  await saved?.attach(pcOf(machine));
  if (options.audio !== undefined) (await import("./audio-file.js")).recordAudioFile(pcOf(machine), options.audio);
  return machine;
}
