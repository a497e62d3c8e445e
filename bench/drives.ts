// Whether work on a drive costs in proportion to its size: each job is timed at one size and at ten times that.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MEGABYTE } from "../src/drives/limits.js";
import { MemoryDrive } from "../src/drives/memory-drive.js";
import { writeZip } from "../src/loader/archives/write-zip.js";
import { createHardDisk } from "../src/loader/hard-disk.js";
import { run, type LaunchOptions } from "../src/node/index.js";
import type { Settings } from "./compare.js";
import { printRow, stopwatch, type Cost } from "./measure.js";

const SMALL = 2000;
const FACTOR = 10;
const MOST_GROWTH = 12;

/** Prepares a scratch folder, and gives the run to be timed and the check of its result. */
type Job = (folder: string, count: number) => Promise<[LaunchOptions, (stdout: string) => void]>;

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

async function costOf(job: Job, count: number, clock: keyof Cost): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "realmode-bench-"));
  try {
    const [options, check] = await job(folder, count);
    const elapsed = stopwatch();
    const { stdout } = await run({ ...options, timeout: Infinity });
    const cost = elapsed()[clock];
    check(stdout);
    return cost;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function timeDrives({ runs, clock }: Settings): Promise<void> {
  printRow("drives, ms", [`${SMALL} files`, `${SMALL * FACTOR} files`, "times"]);
  for (const [name, job] of Object.entries(JOBS)) {
    const best = [Infinity, Infinity];
    for (let round = 0; round < runs; round++) {
      for (const [index, count] of [SMALL, SMALL * FACTOR].entries()) {
        best[index] = Math.min(best[index], await costOf(job, count, clock));
      }
    }
    const growth = best[1] / best[0];
    const verdict = growth > MOST_GROWTH ? [`above ${MOST_GROWTH}`] : [];
    printRow(name, [...best.map((cost) => cost.toFixed(0)), growth.toFixed(1), ...verdict]);
  }
}
