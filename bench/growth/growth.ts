// Whether work costs in proportion to its size: each job is timed at one size and at ten times that.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run, type LaunchOptions } from "../../src/node/index.js";
import type { Settings } from "../compare.js";
import { printRow, stopwatch, type Cost } from "../measure.js";

const SMALL = 2000;
const FACTOR = 10;
const MOST_GROWTH = 12;

/** Prepares a scratch folder, and gives the run to be timed and the check of its result. */
export type Job = (folder: string, count: number) => Promise<[LaunchOptions, (stdout: string) => void]>;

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

export async function timeGrowth(
  title: string,
  unit: string,
  jobs: Record<string, Job>,
  { runs, clock }: Settings,
): Promise<void> {
  printRow(`${title}, ms`, [`${SMALL} ${unit}`, `${SMALL * FACTOR} ${unit}`, "times"]);
  for (const [name, job] of Object.entries(jobs)) {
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
