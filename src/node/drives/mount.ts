import { accessSync, constants, realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { checkSize, MAX_ARCHIVE_BYTES, MAX_IMAGE_BYTES } from "../../drives/limits.js";
import { formatPath } from "../../drives/names.js";
import { OverlayDrive } from "../../drives/overlay-drive.js";
import type { DiskImage } from "../../loader/disk-image.js";
import { checkProgram } from "../../loader/executable.js";
import { extensionOf, type FileKind, identify, IDENTIFYING_BYTES } from "../../loader/identify.js";
import { type Medium, mediumOf, openMedium } from "../../loader/medium.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { forUser } from "../host/errors.js";
import { readStart, statFileOrFolder } from "../host/reading.js";
import { writeWhole } from "../host/writing.js";

export interface MountOptions {
  /** Replace an image's file with what the guest made of it. */
  readonly write?: boolean;
  /** A folder that keeps the changed files of an archive or image. */
  readonly save?: string;
}

export interface Mount extends Medium {
  /** Keeps the guest's changes as the options ask, or returns the notice that they are dropped. Ends every run. */
  finish(): string | undefined;
}

const NAMES_IN_NOTICE = 3;

/** What a path holds. Refuses a program that could not run, and a file that is too large. */
export function targetKind(path: string): "folder" | FileKind {
  const stats = statFileOrFolder(path);
  if (stats.isDirectory()) return "folder";
  const kind = identify(readStart(path, IDENTIFYING_BYTES), path, stats.size);
  checkSize(`${path} has`, stats.size, kind === "image" ? MAX_IMAGE_BYTES : MAX_ARCHIVE_BYTES);
  if (kind === "program" && extensionOf(path) !== "bat") checkProgram(readStart(path, stats.size), path);
  return kind;
}

function mountFolder(path: string, drive = new HostDrive(path)): Mount {
  return { ...mediumOf("folder", path, drive), finish: () => void drive.closeFiles() };
}

/** The folder that holds a program, and the program's short name there. A link stands for the file that it leads to. */
export function mountProgram(path: string): { mount: Mount; program: string } {
  for (const file of [path, forUser(`open ${path}`, () => realpathSync.native(path))]) {
    const drive = new HostDrive(dirname(file));
    const program = drive.shortNameOf(basename(file));
    if (program) return { mount: mountFolder(drive.folder, drive), program };
  }
  throw new RealmodeError(`cannot list the folder that holds ${path}; check its permissions`);
}

function writeBack(path: string, disk: DiskImage): () => undefined {
  forUser(`write ${path}`, () => {
    for (const needed of [path, dirname(realpathSync(path))]) accessSync(needed, constants.W_OK);
  });
  return () => {
    if (disk.changed) writeWhole(path, disk.bytes);
    disk.changed = false;
  };
}

function noticeOfDroppedChanges(medium: Medium): string | undefined {
  if (medium.disk) {
    return medium.disk.changed ? `changes to ${medium.name} were dropped; use --write to keep them` : undefined;
  }
  if (!(medium.drive instanceof OverlayDrive)) return undefined;
  const { removed, written } = medium.drive.changes();
  const names = [...written.map(({ path }) => path), ...removed].map(formatPath);
  if (names.length === 0) return undefined;
  const others = names.length > NAMES_IN_NOTICE ? ` and ${names.length - NAMES_IN_NOTICE} more` : "";
  const list = names.slice(0, NAMES_IN_NOTICE).join(", ") + others;
  return `changes to ${medium.name} (${list}) were dropped; use --save DIR to keep them`;
}

async function finisher(medium: Medium, { write, save }: MountOptions): Promise<Mount["finish"]> {
  if (write && medium.disk) return writeBack(medium.name, medium.disk);
  if (save === undefined) return () => noticeOfDroppedChanges(medium);
  if (medium.moreDrives.length > 0) {
    throw new RealmodeError(`--save cannot keep the several partitions of ${medium.name}; use --write`);
  }
  const { SaveFolder } = await import("./save-folder.js");
  const folder = new SaveFolder(save, medium.drive);
  return () => void folder.store();
}

/** Turns a folder, archive or image into a drive. */
export async function mountPath(path: string, options: MountOptions = {}): Promise<Mount> {
  const kind = targetKind(path);
  if (kind === "folder") return mountFolder(path);
  if (kind === "program") throw new RealmodeError(`${path} is a program; a drive needs a folder, archive or image`);
  const medium = await openMedium(readStart(path, statFileOrFolder(path).size), path);
  return Object.assign(medium, { finish: await finisher(medium, options) });
}
