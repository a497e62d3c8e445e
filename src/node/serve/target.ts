import { createHash } from "node:crypto";
import { basename, resolve } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { Attribute, type DriveEntry, type DrivePath } from "../../drives/drive.js";
import { NO_BYTES, readEntry, walk } from "../../drives/files.js";
import { checkSize, MAX_ARCHIVE_BYTES, MAX_ENTRIES } from "../../drives/limits.js";
import { EARLIEST_TIMESTAMP } from "../../drives/timestamp.js";
import { writeZip } from "../../loader/archives/write-zip.js";
import { openMedium } from "../../loader/medium.js";
import { forUser } from "../host/errors.js";
import { HostDrive } from "../host/folder/host-drive.js";
import { targetKind } from "../drives/mount.js";
import { readStart, statFileOrFolder } from "../host/reading.js";
import type { Resource } from "./server.js";

/** Such as .git and .env. */
const HIDDEN = /^\./;
/** An archive's one top folder is unwrapped, so the served files get one to lose. */
const WRAPPER = { path: ["C"], attributes: Attribute.Directory, modified: EARLIEST_TIMESTAMP, bytes: NO_BYTES };
const KEY_DIGITS = 12;

function listFolder(drive: HostDrive, path: string): [DrivePath, DriveEntry][] {
  const found: [DrivePath, DriveEntry][] = [];
  let size = 0;
  for (const item of walk(drive)) {
    if (found.push(item) >= MAX_ENTRIES) throw new RealmodeError(`${path} has too many files; serve a smaller folder`);
    checkSize(`${path} holds at least`, (size += item[1].size), MAX_ARCHIVE_BYTES);
  }
  return found;
}

/** What a guest would see in the folder, so no link leads out of it. */
function zipFolder(path: string): Promise<Uint8Array> {
  const drive = new HostDrive(path, { hidden: HIDDEN });
  const entries = forUser(`read ${path}`, () => listFolder(drive, path).map((item) => readEntry(drive, ...item)));
  return writeZip([WRAPPER, ...entries.map((entry) => ({ ...entry, path: [...WRAPPER.path, ...entry.path] }))]);
}

/** A target and its address. It is checked now, and read anew for each request, so a reload picks up a new build. */
export async function targetResource(path: string): Promise<[address: string, Resource]> {
  const isFolder = targetKind(path) === "folder";
  const read = async (): Promise<Uint8Array> =>
    targetKind(path) === "folder" ? zipFolder(path) : readStart(path, statFileOrFolder(path).size);
  const bytes = await read();
  if (!isFolder) await openMedium(bytes, path);
  // The browser keeps changes by address, and two targets of one name must not share them.
  const key = createHash("sha256").update(resolve(path)).digest("hex").slice(0, KEY_DIGITS);
  const name = encodeURIComponent(basename(resolve(path))) + (isFolder ? "/" : "");
  return [`/target/${key}/${name}`, { type: "application/octet-stream", read }];
}
