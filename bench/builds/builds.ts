// Whole builds with compilers of the time, beside DOSBox's dynamic core.
import { cpSync } from "node:fs";
import { filesIn, inFolder, writeFiles } from "../../test/support/dos-job.js";
import { runDosboxIn } from "../../test/support/outside/dosbox.js";
import type { Settings } from "../compare.js";
import { runNode } from "../emulators.js";
import { geometricMean, printRow, stopwatch } from "../measure.js";
import { BUILD_JOBS, type BuildJob } from "./jobs.js";
import { writeSources } from "./sources.js";

const MODULES = 20;
const SEED = 1;

/** Each runs BUILD.BAT in a new process. */
const RUNNERS: ((sources: string, tools: string) => void)[] = [
  (sources, tools) => runNode(["dist/realmode.cjs", "run", sources, "--drive", `D=${tools}`, "--exec", "BUILD"]),
  (sources, tools) => runDosboxIn(sources, { commands: ["CALL BUILD >NUL"], mounts: { D: tools } }),
];

/** For each emulator, the best time to start once for each batch of modules and build them. */
function timeBatches(job: BuildJob, batches: number[][], { runs, clock }: Settings): number[] {
  const best = RUNNERS.map(() => Infinity);
  const outputs = new Set<string>();
  inFolder({}, (tools) => {
    cpSync(job.tools.path, tools, { recursive: true });
    for (let round = 0; round < runs; round++) {
      RUNNERS.forEach((run, index) =>
        inFolder({}, (sources) => {
          writeSources(sources, MODULES, SEED);
          const elapsed = stopwatch();
          for (const modules of batches) {
            const lines = modules.map((module) => `${job.line.replaceAll("#", `${module}`)} >NUL`);
            const batch = ["@ECHO OFF", "PATH D:\\;D:\\BIN", "SET TMP=C:\\", ...lines, ""];
            writeFiles(sources, { "BUILD.BAT": batch.join("\r\n") });
            run(sources, tools);
          }
          best[index] = Math.min(best[index], elapsed()[clock]);
          // Some tools stamp the time into their output, so only its size is compared.
          const made = Object.entries(filesIn(sources)).filter(([name]) => name.endsWith(job.makes));
          if (made.length !== batches.flat().length) throw new Error(`${job.name} made only ${made.length} files`);
          outputs.add(`${made.map(([name, bytes]) => `${name} ${bytes.length}`).sort()}`);
        }),
      );
    }
  });
  if (outputs.size > 1) throw new Error(`${job.name} made other files than on DOSBox`);
  return best;
}

function availableJobs(): BuildJob[] {
  for (const { name, tools } of BUILD_JOBS)
    if (!tools.present) console.log(`${name}: skipped, needs ${tools.description}`);
  return BUILD_JOBS.filter(({ tools }) => tools.present);
}

/** Prints the two times and the lead, which it also gives. */
function printTimes(name: string, [ours, theirs]: number[]): number {
  printRow(name, [ours.toFixed(0), theirs.toFixed(0), `${(theirs / ours).toFixed(2)}x`]);
  return theirs / ours;
}

const ALL_MODULES = Array.from({ length: MODULES }, (_, module) => module);

export function compareBuilds(settings: Settings): void {
  const jobs = availableJobs();
  if (jobs.length === 0) return;
  console.log();
  printRow(`${MODULES} modules, ms`, ["realmode", "dosbox", "lead"]);
  const startUps = timeBatches(jobs[0], [[]], settings);
  const leads = jobs.map((job) => {
    const times = timeBatches(job, [ALL_MODULES], settings).map((time, index) => time - startUps[index]);
    return printTimes(job.name, times);
  });
  printRow("geometric mean", ["", "", `${geometricMean(leads).toFixed(2)}x`]);
  printTimes("start-up, left out", startUps);
}

/** As a makefile does it: the emulator starts anew for each file. */
export function compareMake(settings: Settings): void {
  const batches = ALL_MODULES.slice(0, 5).map((module) => [module]);
  const jobs = availableJobs();
  console.log();
  printRow(`${batches.length} starts, ms`, ["realmode", "dosbox", "lead"]);
  for (const job of jobs) printTimes(job.name, timeBatches(job, batches, settings));
}
