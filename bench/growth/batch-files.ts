// Whether a batch file costs in proportion to its length. Each ends by printing "done".
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Settings } from "../compare.js";
import { type Job, timeGrowth } from "./growth.js";

function repeated(step: (index: number, count: number) => string[]): (count: number) => string[] {
  return (count) => Array.from({ length: count }, (_, index) => step(index, count)).flat();
}

/** Runs the lines from a host folder. D: is in memory, and has an empty file for each step. */
function batchFile(linesFor: (count: number) => string[]): Job {
  return async (folder, count) => {
    writeFileSync(join(folder, "LONG.BAT"), ["@ECHO OFF", ...linesFor(count), "ECHO done"].join("\r\n"));
    writeFileSync(join(folder, "SUB.BAT"), "GOTO end\r\nECHO skipped\r\n:end\r\n");
    const D = Object.fromEntries(Array.from({ length: count }, (_, index) => [`F${index}.OLD`, ""]));
    return [{ drives: { C: folder, D }, exec: "LONG" }, (stdout) => assert.equal(stdout, "done\r\n")];
  };
}

const JOBS: Record<string, Job> = {
  "plain lines": batchFile(repeated((index) => [`SET N=${index}`])),
  "GOTO forwards": batchFile(repeated((index) => [`GOTO L${index}`, "ECHO skipped", `:L${index}`])),
  "GOTO backwards": batchFile((count) => [
    `GOTO L${count}`,
    ...repeated((index) => [`:L${index + 1}`, `GOTO L${index}`])(count),
    ":L0",
  ]),
  "GOTO and a log": batchFile(repeated((index) => [`ECHO ${index} >> LOG`, `GOTO L${index}`, `:L${index}`])),
  "GOTO and CALL": batchFile(repeated((index) => ["CALL SUB", `GOTO L${index}`, `:L${index}`])),
  "IF EXIST": batchFile(repeated((index) => [`IF NOT EXIST D:F${index}.OLD ECHO missing`])),
  "FOR over files": batchFile(() => ["FOR %%F IN (D:*.OLD) DO IF NOT EXIST %%F ECHO missing"]),
  "DIR, COPY and DEL": batchFile(() => ["DIR /ON D: > NUL", "COPY D:*.OLD D:*.NEW > NUL", "DEL D:*.OLD"]),
};

export const timeBatchFiles = (settings: Settings) => timeGrowth("batch files", "steps", JOBS, settings);
