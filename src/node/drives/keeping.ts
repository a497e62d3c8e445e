// What becomes of the guest's changes to an archive or image when the run ends.
import { sep } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { sameBytes } from "../../base/binary.js";
import type { Drive } from "../../drives/drive.js";
import { FatDrive } from "../../drives/fat/fat-drive.js";
import { StraySectors } from "../../drives/fat/stray-sectors.js";
import { MAX_IMAGE_BYTES } from "../../drives/limits.js";
import { treeOf } from "../../drives/memory-drive.js";
import type { DiskImage } from "../../loader/disk-image.js";
import type { Medium } from "../../loader/medium.js";
import { entryAt, realPathOf, stampOf } from "../host/paths.js";
import { readStart } from "../host/reading.js";
import { checkWritable, keepBeside, prefixBeside, writeWhole } from "../host/writing.js";
import { damageTo, digestOf, digestOfTree, outsideOfFiles } from "./contents.js";
import { noticeOfDroppedChanges } from "./notices.js";
import type { MountOptions } from "./options.js";

export interface Keeping extends Pick<Medium, "origin"> {
  /** The option by which changes reach the host, if they do. */
  readonly keptBy?: "--write" | "--save";
  /** How the paths begin under which files are kept that would otherwise be lost. Present if changes reach the host. */
  readonly asidePrefix?: string;
  /** Called before the run with the drive as the guest sees it, which under FreeDOS is a copy. */
  watch?(drive: Drive | undefined): void;
  /** Ends every run. Keeps the changes, or throws if it cannot, or returns the notice that nobody asked for them. */
  finish(): string | undefined;
}

function digestOfFile(path: string): string {
  return digestOf(readStart(path, Math.min(entryAt(path)?.size ?? 0, MAX_IMAGE_BYTES + 1)));
}

/** Few runs are asked for their origin, so it is worked out only then. */
function originOf(medium: Medium, path: string): Keeping["origin"] {
  let digest: string | undefined;
  if (!medium.disk) {
    const tree = treeOf(medium.drive);
    return () => (digest ??= digestOfTree(tree));
  }
  const file = realPathOf(path);
  const stamp = stampOf(file);
  return () => (digest ??= stampOf(file) === stamp ? digestOfFile(file) : undefined);
}

function writingBack(disk: DiskImage, name: string): Keeping {
  checkWritable(name);
  const file = realPathOf(name);
  const origin = digestOf(disk.bytes);
  const finish = (): undefined => {
    const result = disk.changed ? digestOf(disk.bytes) : origin;
    if (result === origin) return;
    const isUnchanged = (): boolean => !entryAt(file) || [origin, result].includes(digestOfFile(file));
    writeWhole(file, disk.bytes, { name, isUnchanged });
  };
  return { keptBy: "--write", asidePrefix: prefixBeside(file), origin: () => origin, finish };
}

/** Lays the saved files over a medium, and gives the function that stores its changes. */
type OpenFolder = () => () => void;

function savingArchive(medium: Medium, openFolder: OpenFolder): Keeping {
  const store = openFolder();
  return { origin: originOf(medium, medium.name), finish: () => void store() };
}

/** `--save` holds files. If more than those has changed, or they cannot be read, the whole image is kept. */
function savingImage(medium: Medium, disk: DiskImage, openFolder: OpenFolder): Keeping {
  const bare = digestOf(disk.bytes);
  const store = openFolder();
  const origin = disk.changed ? `${bare} ${digestOf(disk.bytes)}` : bare;
  const outside = outsideOfFiles(medium);
  let strays: StraySectors | undefined;
  const watch: Keeping["watch"] = (drive) => {
    if (drive instanceof FatDrive) strays = new StraySectors(drive);
  };
  const withImageKept = (problem: string): RealmodeError => {
    const kept = keepBeside(realPathOf(medium.name), disk.bytes);
    return new RealmodeError(`${problem}; ${kept ? `the changed image is kept as ${kept}` : "use --write"}`);
  };
  const finish = (): undefined => {
    if (!disk.changed) return;
    const damage = damageTo(medium);
    if (damage) throw withImageKept(`cannot save the files of ${medium.name}: ${damage}`);
    if (!strays?.exist && sameBytes(outside, outsideOfFiles(medium))) return void store();
    const complaint = withImageKept(
      `--save cannot keep the boot sector, label or raw sectors written to ${medium.name}`,
    );
    store();
    throw complaint;
  };
  return { origin: () => origin, watch, finish };
}

async function saving(medium: Medium, folder: string): Promise<Keeping> {
  if (medium.moreDrives.length > 0) {
    throw new RealmodeError(`--save cannot keep the several partitions of ${medium.name}; use --write`);
  }
  const { openSaveFolder } = await import("./save/save-folder.js");
  const openFolder: OpenFolder = () => openSaveFolder(folder, medium.drive);
  const keeping = medium.disk ? savingImage(medium, medium.disk, openFolder) : savingArchive(medium, openFolder);
  return { ...keeping, keptBy: "--save", asidePrefix: realPathOf(folder) + sep };
}

/** `path` is the file that the medium has just been read from. */
export async function keepingOf(medium: Medium, path: string, { write, save }: MountOptions): Promise<Keeping> {
  if (write && medium.disk) return writingBack(medium.disk, medium.name);
  if (save !== undefined) return saving(medium, save);
  return { origin: originOf(medium, path), finish: () => noticeOfDroppedChanges(medium) };
}
