import { realpathSync } from "node:fs";
import { basename, dirname, sep } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import type { Drive } from "../../drives/drive.js";
import { checkSize, MAX_ARCHIVE_BYTES, MAX_IMAGE_BYTES } from "../../drives/limits.js";
import { checkProgram } from "../../loader/executable.js";
import { extensionOf, type FileKind, identify, IDENTIFYING_BYTES } from "../../loader/identify.js";
import { type Medium, mediumOf, openMedium } from "../../loader/medium.js";
import type { Pc } from "../../pc/pc.js";
import { forUser } from "../host/errors.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { realPathOf } from "../host/paths.js";
import { readStart, readWhole, statFileOrFolder } from "../host/reading.js";
import type { Keeping } from "./keeping.js";
import type { MountOptions } from "./options.js";

export type Mount = Medium & Keeping;

/** An archive or image as a machine's guest sees it, which under FreeDOS is a copy. It must have a file system. */
export function driveSeenBy({ setup, system }: Pc, mount: Mount): Drive | undefined {
  const letter = Object.entries(setup?.sources ?? {}).find(([, source]) => source === mount)?.[0];
  return letter === undefined ? undefined : system.drive(letter);
}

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
  return { ...mediumOf("folder", path, drive), asidePrefix: realPathOf(path) + sep, finish: () => drive.finish() };
}

/** The folder that holds a program, and the program's short name there. A link stands for the file that it leads to. */
export function mountProgram(path: string): { mount: Mount; program: string } {
  for (const file of [path, forUser(`open ${path}`, () => realpathSync.native(path))]) {
    const drive = new HostDrive(dirname(file));
    const program = forUser(`open ${path}`, () => drive.shortNameOf(basename(file)));
    if (program) return { mount: mountFolder(drive.folder, drive), program };
  }
  throw new RealmodeError(`cannot list the folder that holds ${path}; check its permissions`);
}

/** Turns a folder, archive or image into a drive. `forItsProgram` looks inside a lone inner archive or image. */
export async function mountPath(path: string, options: MountOptions = {}, forItsProgram = false): Promise<Mount> {
  const kind = targetKind(path);
  if (kind === "folder") return mountFolder(path);
  if (kind === "program") throw new RealmodeError(`${path} is a program; a drive needs a folder, archive or image`);
  const { keepingOf } = await import("./keeping.js");
  const outer = await openMedium(readWhole(path, MAX_IMAGE_BYTES), path);
  // Changes cannot be kept inside another file.
  const looksInside = forItsProgram && !options.write && options.save === undefined;
  const medium = looksInside ? await (await import("../../loader/inner-medium.js")).innermostRunnable(outer) : outer;
  return Object.assign(medium, await keepingOf(medium, path, options));
}
