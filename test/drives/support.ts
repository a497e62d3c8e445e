import type { ExecutionContext } from "ava";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { decodeCp437, encodeCp437 } from "../../src/base/cp437.js";
import type { Drive } from "../../src/drives/drive.js";
import { readFile, readTree, writeFile } from "../../src/drives/files.js";
import { MemoryDrive } from "../../src/drives/memory-drive.js";
import { toDrivePath } from "../../src/drives/names.js";
import { isDirectory } from "../../src/drives/tree-drive.js";
import { writeZip } from "../../src/loader/archives/write-zip.js";
import { openImage } from "../../src/loader/medium.js";
import { blankDiskette } from "../support/diskette.js";
import { command } from "../support/prerequisites.js";

export { blankDiskette };

export const FSCK = command("fsck.fat", "dosfstools");
export const MKFS = command("mkfs.fat", "dosfstools");

/** A folder that is removed when the test ends. */
export function folderWith(t: ExecutionContext, files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "realmode-drives-"));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const put = (drive: Drive, path: string, text: string) => writeFile(drive, toDrivePath(path), encodeCp437(text));
export const get = (drive: Drive, path: string) => decodeCp437(readFile(drive, toDrivePath(path)));
export const hostText = (...path: string[]) => readFileSync(join(...path), "latin1");

/** Every file's text by path; a directory is "NAME/". */
export function contents(drive: Drive): Record<string, string> {
  const entries = readTree(drive).map((entry) => [
    entry.path.join("/") + (isDirectory(entry) ? "/" : ""),
    decodeCp437(entry.bytes),
  ]);
  return Object.fromEntries(entries);
}

/** What fsck.fat has to say about a volume, beyond its banner and its summary. */
export function fsckComplaints(t: ExecutionContext, volume: Uint8Array): string[] {
  const image = join(folderWith(t, { image: volume }), "image");
  return execFileSync(FSCK.path, ["-n", image], { encoding: "latin1" }).trim().split("\n").slice(1, -1);
}

/** A ZIP file. The one folder that holds everything is unwrapped when it is opened. */
export function archiveOf(files: Record<string, string>): Promise<Uint8Array> {
  const wrapped = Object.entries({ "": "", ...files }).map(([path, text]) => [`TOP/${path}`, text]);
  return writeZip(new MemoryDrive(Object.fromEntries(wrapped)).entries());
}

/** A 360K diskette. */
export function disketteOf(files: Record<string, string>): Uint8Array {
  const bytes = blankDiskette(360);
  const { drive } = openImage(bytes, "a.img");
  for (const [path, text] of Object.entries(files)) put(drive, path, text);
  return bytes;
}
