import { join } from "node:path";
import { attemptAll } from "../../base/attempts.js";
import { RealmodeError } from "../../base/errors.js";
import { type FileContents, MemoryDrive } from "../../drives/memory-drive.js";
import { timestampFromDate } from "../../drives/timestamp.js";
import { type MachineOptions, specificationOf } from "../../pc/options.js";
import { checkDriveLetter, type Media, memorySource, type Source, type Target } from "../../pc/plan.js";
import { ifPossible } from "../host/errors.js";
import { entryAt, identityOf } from "../host/paths.js";
import type { SavedRunOptions } from "../saved-runs/options.js";
import { type Mount, mountPath, mountProgram, targetKind } from "./mount.js";
import type { Moves } from "./moves.js";
import type { DriveOptions } from "./options.js";

const TARGET_LETTER = "C";

function ownSaveFolder(save: string, letter: string): string {
  return join(save, `drive-${letter.toLowerCase()}.saved`);
}

/** The host's files behind one machine. */
export class Mounts {
  readonly all: Mount[] = [];
  /** The images that are written back, by identity. Two copies of one would each undo the other's changes. */
  private readonly written = new Map<string, Mount>();
  /** The drive whose changes lie in the save folder itself. */
  private firstSaved: string | undefined;
  /** Present if a file could be lost between two drives. */
  private moves: Moves | undefined;

  constructor(private readonly options: DriveOptions & MachineOptions & SavedRunOptions) {}

  async open(): Promise<Media> {
    const { target, drives = {}, save } = this.options;
    const given = Object.entries(drives).map(([name, content]) => [checkDriveLetter(name), content] as const);
    if (save !== undefined) this.chooseFirstSaved(save, [[TARGET_LETTER, target], ...given]);
    const mountedTarget = target === undefined ? undefined : await this.target(target);
    const sources: Record<string, Source> = {};
    for (const [letter, content] of given) {
      if (letter in sources) throw new RealmodeError(`drive ${letter}: is given twice; use another letter`);
      sources[letter] = typeof content === "string" ? await this.path(content, letter) : this.memory(content);
    }
    await this.watchMoves();
    return { target: mountedTarget, drives: sources };
  }

  /** Ends the run. Stores all that can be stored, and then throws if that was not everything. */
  finish(onNotice?: (line: string) => void): Promise<void> {
    const finish = (mount: Mount): void => {
      const notice = mount.finish();
      if (notice) onNotice?.(notice);
    };
    return attemptAll(this.moves?.steps(finish) ?? this.all.map((mount) => () => finish(mount)));
  }

  private async watchMoves(): Promise<void> {
    const { all } = this;
    const isFolder = ({ kind }: Mount): boolean => kind === "folder";
    if (all.length < 2 || all.every(isFolder) || !all.some((mount) => isFolder(mount) || mount.keptBy)) return;
    this.moves = new (await import("./moves.js")).Moves(all, this.options.snapshot !== undefined);
  }

  /** Passing over those with a folder of their own keeps each drive with its files when they come in another order. */
  private chooseFirstSaved(save: string, given: (readonly [string, unknown])[]): void {
    const isMedium = (path: unknown): boolean => typeof path === "string" && /archive|image/.test(targetKind(path));
    const letters = given.filter(([, path]) => isMedium(path)).map(([letter]) => letter);
    this.firstSaved = letters.find((letter) => !ifPossible(() => entryAt(ownSaveFolder(save, letter)))) ?? letters[0];
  }

  private saveFolderOf(letter: string): string | undefined {
    const { save } = this.options;
    if (save === undefined || letter === this.firstSaved) return save;
    const folder = ownSaveFolder(save, letter);
    if (!ifPossible(() => entryAt(folder))?.isSymbolicLink()) return folder;
    throw new RealmodeError(`cannot save to ${folder}: it is a link; put the folder itself there`);
  }

  private async target(path: string): Promise<Target> {
    const hasCommands = [this.options.exec ?? []].flat().length > 0;
    if (targetKind(path) !== "program") return { source: await this.path(path, TARGET_LETTER, !hasCommands) };
    const { mount, program } = mountProgram(path);
    this.all.push(mount);
    return { source: mount, program };
  }

  private async path(path: string, letter: string, forItsProgram = false): Promise<Mount> {
    const { write } = this.options;
    const twin = write ? this.written.get(identityOf(path)) : undefined;
    if (twin) return twin;
    const mount = await mountPath(path, { write, save: this.saveFolderOf(letter) }, forItsProgram);
    if (mount.keptBy === "--write") this.written.set(identityOf(path), mount);
    this.all.push(mount);
    return mount;
  }

  private memory(files: FileContents): Source {
    const start = new Date(specificationOf(this.options).startTime).toISOString().replace("Z", "");
    return memorySource(new MemoryDrive(files, timestampFromDate(new Date(start))));
  }
}
