// Whether work on a drive costs in proportion to the number of its files.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MEGABYTE } from "../../src/drives/limits.js";
import { MemoryDrive } from "../../src/drives/memory-drive.js";
import { writeZip } from "../../src/loader/archives/write-zip.js";
import { createHardDisk } from "../../src/loader/hard-disk.js";
import type { Settings } from "../compare.js";
import { type Job, timeGrowth } from "./growth.js";

const numbered = (count: number, name = (index: number) => `F${index}.OLD`) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [name(index), `file ${index}`]));

function folderOf(path: string, files: Record<string, string> = {}): string {
  mkdirSync(path);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(path, name), text);
  return path;
}

async function archiveIn(folder: string): Promise<string> {
  writeFileSync(join(folder, "a.zip"), await writeZip(new MemoryDrive({ "A.TXT": "" }).entries()));
  return join(folder, "a.zip");
}

/** It has room for the files in proportion to their number. */
function imageIn(folder: string, count: number): string {
  const bytes = Math.max(9 * MEGABYTE, count * 4096);
  writeFileSync(join(folder, "a.img"), createHardDisk([{ bytes, rootEntries: 0 }]).bytes);
  return join(folder, "a.img");
}

const holds = (folder: string, count: number) => () => assert.equal(readdirSync(folder).length, count);
const lists = (count: number) => (stdout: string) => assert.equal(stdout.match(/\.(OLD|NEW)\r/g)?.length ?? 0, count);

function saving(saved: boolean, line: string, kept: boolean): Job {
  return async (folder, count) => {
    const save = folderOf(join(folder, "saves"), saved ? numbered(count) : {});
    const drives = { C: await archiveIn(folder), D: numbered(count) };
    return [{ drives, save, exec: line }, holds(save, kept ? count : 0)];
  };
}

function inFolder(line: string, kept: boolean, name?: (index: number) => string): Job {
  return async (folder, count) => {
    const C = folderOf(join(folder, "c"), numbered(count, name));
    return [{ drives: { C }, exec: line }, holds(C, kept ? count : 0)];
  };
}

function onImage(lines: string[], kept: boolean): Job {
  return async (folder, count) => {
    const drives = { C: imageIn(folder, count), D: numbered(count) };
    const exec = ["MD BIG", "CD BIG", "COPY D:*.* > NUL", ...lines, "IF EXIST *.* DIR /B"];
    return [{ drives, write: true, exec }, lists(kept ? count : 0)];
  };
}

const JOBS: Record<string, Job> = {
  "--save, new": saving(false, "COPY D:*.*", true),
  "--save, replaced": saving(true, "COPY /Y D:*.*", true),
  "--save, renamed": saving(true, "REN *.OLD *.NEW", true),
  "--save, deleted": saving(true, "DEL *.OLD", false),
  "folder, copy to": async (folder, count) => {
    const C = folderOf(join(folder, "c"));
    return [{ drives: { C, D: numbered(count) }, exec: "COPY D:*.*" }, holds(C, count)];
  },
  "folder, two letters": async (folder, count) => {
    const C = folderOf(join(folder, "c"), numbered(count));
    return [{ drives: { C, D: C }, exec: "COPY *.OLD D:*.NEW" }, holds(C, 2 * count)];
  },
  "folder, long names": inFolder("DIR", true, (index) => `holiday picture ${index}.jpeg`),
  "folder, renamed": inFolder("REN *.OLD *.NEW", true),
  "folder, deleted": inFolder("DEL *.OLD", false),
  "image, copy to": onImage([], true),
  "image, renamed": onImage(["REN *.OLD *.NEW"], true),
  "image, deleted": onImage(["DEL *.OLD"], false),
  "image, appended": async (folder, count) => {
    const drives = { C: imageIn(folder, count), D: { ...numbered(count), "LINE.TXT": "x".repeat(2000) } };
    const exec = ["FOR %F IN (D:*.OLD) DO TYPE D:LINE.TXT >> LOG", "DIR LOG"];
    const size = new RegExp(` ${(count * 2000).toLocaleString("en").replaceAll(",", ",?")} `);
    return [{ drives, write: true, exec }, (stdout) => assert.match(stdout, size)];
  },
};

export const timeDrives = (settings: Settings) => timeGrowth("drives", "files", JOBS, settings);
