// How the two engines fare when a run is very short, and when it is ten times as long.
import { inFolder } from "../test/support/dos-job.js";
import { GNU_TIME, peakMegabytes, type Settings } from "./compare.js";
import { runNode } from "./emulators.js";
import { printRow, stopwatch } from "./measure.js";
import { PROGRAMS } from "./programs.js";

const TICKS_PER_SECOND = 33e6;
/** Around the points at which the baseline starts, and the first region is compiled. */
const SHORT_RUNS = [20e3, 40e3, 80e3, 200e3, 1e6, 5e6];
const LONG_RUN = 1e9;
/** The differences are small, so it takes more runs to see past the noise. */
const FEWEST_RUNS = 9;

type Run = (instructions: number, engine: string, wrapper?: string[]) => void;

/** Gives a function that runs lzw, which is compiled C, until it has executed so many instructions. */
function withProgram(use: (run: Run) => void): void {
  const { files = {}, commands } = PROGRAMS.filter(({ name }) => name === "lzw")[0].job();
  inFolder(files, (folder) =>
    use((instructions, engine, wrapper) => {
      const options = ["--exec", commands[0], "--engine", engine, "--duration", `${instructions / TICKS_PER_SECOND}`];
      runNode(["dist/realmode.cjs", "run", folder, ...options], wrapper);
    }),
  );
}

/** The jobs take turns, so that a busy spell hurts all alike. */
function bestTimes(jobs: (() => void)[], runs: number, { clock }: Settings): number[] {
  const best = jobs.map(() => Infinity);
  for (let run = 0; run < runs; run++) {
    jobs.forEach((job, index) => {
      const elapsed = stopwatch();
      job();
      best[index] = Math.min(best[index], elapsed()[clock]);
    });
  }
  return best;
}

export function compareShortRuns(settings: Settings): void {
  console.log();
  printRow("ms, whole process", ["realmode", "interpreter", "ratio"]);
  withProgram((run) => {
    for (const length of SHORT_RUNS) {
      const jobs = ["auto", "interpreter"].map((engine) => () => run(length, engine));
      const [auto, alone] = bestTimes(jobs, Math.max(settings.runs, FEWEST_RUNS), settings);
      printRow(`${length / 1000}K instructions`, [auto.toFixed(0), alone.toFixed(0), (auto / alone).toFixed(2)]);
    }
  });
}

export function compareRunLengths(settings: Settings): void {
  console.log();
  printRow("without start-up", ["ms", "peak MB"]);
  withProgram((run) => {
    const lengths = [LONG_RUN / 10, LONG_RUN];
    const jobs = [1, ...lengths].map((length) => () => run(length, "auto"));
    const [startUp, ...times] = bestTimes(jobs, settings.runs, settings);
    lengths.forEach((length, index) => {
      const peak = GNU_TIME.present ? peakMegabytes((wrapper) => run(length, "auto", wrapper)) : "skipped";
      printRow(`${length / 1e6}M instructions`, [(times[index] - startUp).toFixed(0), peak]);
    });
  });
}
