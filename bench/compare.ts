// Times the programs on each emulator, and prints the tables.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type DosJob, inFolder, OUTPUT_FILE } from "../test/support/dos-job.js";
import { command } from "../test/support/prerequisites.js";
import { type Emulator, REALMODE, runNode } from "./emulators.js";
import { bestOf, type Cost, geometricMean, printRow, stopwatch } from "./measure.js";
import { EMPTY, type Program } from "./programs.js";

export interface Settings {
  emulators: Emulator[];
  runs: number;
  clock: keyof Cost;
}

interface Sample {
  /** The whole process. */
  total: number;
  /** Without start-up, where the emulator can tell. */
  inner?: number;
}

export const GNU_TIME = command("time");
/** A start-up is short, so it takes more runs to see past the noise. */
const START_UP_RUNS = 5;
const verifiedBuilds = new Set<string>();

/** Throws unless the emulator's run gives the program's checksum. */
function sample(emulator: Emulator, program: Program, job: DosJob, clock: keyof Cost, wrapper: string[] = []): Sample {
  return inFolder(job.files ?? {}, (folder) => {
    const { builds, checksum } = program;
    const elapsed = stopwatch();
    const inner = emulator.run({ folder, job, builds, wrapper });
    const total = elapsed()[clock];
    const result = readFileSync(join(folder, builds ?? OUTPUT_FILE), "latin1");
    if (!builds && result.trim().toUpperCase() !== checksum) {
      throw new Error(`printed ${JSON.stringify(result.trim())}, not ${checksum}`);
    }
    if (builds && !verifiedBuilds.has(result)) {
      const built = { files: { [builds]: Buffer.from(result, "latin1") }, commands: [builds] };
      sample(REALMODE, { ...program, builds: undefined }, built, clock);
      verifiedBuilds.add(result);
    }
    return { total, inner: inner?.[clock] };
  });
}

/** The best time of each emulator, which take turns so that a busy spell hurts all alike. NaN where a run failed. */
function bestTimes(program: Program, settings: Settings, timeOf: (sample: Sample, index: number) => number): number[] {
  const job = program.job();
  const best = settings.emulators.map(() => Infinity);
  for (let run = 0; run < settings.runs; run++) {
    settings.emulators.forEach((emulator, index) => {
      if (Number.isNaN(best[index])) return;
      try {
        best[index] = Math.min(best[index], timeOf(sample(emulator, program, job, settings.clock), index));
      } catch (error) {
        console.error(`${program.name} on ${emulator.name}: ${(error as Error).message}`);
        process.exitCode = 1;
        best[index] = NaN;
      }
    });
  }
  return best;
}

const milliseconds = (time: number) => (Number.isNaN(time) ? "failed" : time.toFixed(0));
const times = (ratio: number) => (Number.isFinite(ratio) ? `${ratio.toFixed(2)}x` : "");

/** How many times faster the first emulator, if it is ours, is than the fastest peer. */
function leadOf(row: number[], { emulators }: Settings): number {
  return emulators[0].isOurs ? Math.min(...row.filter((_, index) => !emulators[index].isOurs)) / row[0] : NaN;
}

function printHeading(title: string, { emulators }: Settings, last = "lead"): void {
  console.log();
  printRow(title, [...emulators.map(({ name }) => name), last]);
}

export function compareRunning(programs: Program[], settings: Settings): void {
  const { emulators } = settings;
  const timedFromOutside = emulators.filter(({ timesItself }) => !timesItself);
  const startUps = bestTimes(EMPTY, { ...settings, emulators: timedFromOutside, runs: 3 }, ({ total }) => total);
  const startUpOf = (index: number) => startUps[timedFromOutside.indexOf(emulators[index])];
  printHeading("ms, without start-up", settings);
  const rows = programs.map((program) => {
    const row = bestTimes(
      program,
      settings,
      ({ total, inner }, index) => inner ?? Math.max(1, total - startUpOf(index)),
    );
    printRow(program.name, [...row.map(milliseconds), times(leadOf(row, settings))]);
    return row;
  });
  const means = emulators.map((_, index) => geometricMean(rows.map((row) => row[index])));
  printRow("geometric mean", [
    ...means.map(milliseconds),
    times(geometricMean(rows.map((row) => leadOf(row, settings)))),
  ]);
  printRow(
    `against ${emulators[0].name}`,
    means.map((mean) => times(mean / means[0])),
  );
}

export function compareBuilding(programs: Program[], settings: Settings): void {
  printHeading("ms, whole process", settings);
  for (const program of programs) {
    const row = bestTimes(program, settings, ({ total }) => total);
    printRow(program.name, [...row.map(milliseconds), times(leadOf(row, settings))]);
  }
}

export function peakMegabytes(run: (wrapper: string[]) => void): string {
  return inFolder({}, (folder) => {
    run([GNU_TIME.path, "--format=%M", `--output=${join(folder, "peak")}`]);
    return (Number(readFileSync(join(folder, "peak"), "latin1")) / 1024).toFixed(0);
  });
}

export function compareStartUp(settings: Settings): void {
  const { emulators, clock } = settings;
  const runs = Math.max(settings.runs, START_UP_RUNS);
  const bareNode = (wrapper?: string[]) => runNode(["-e", "0"], wrapper);
  printHeading("the empty program", settings, "node -e 0");
  const row = bestTimes(EMPTY, { ...settings, runs }, ({ total }) => total);
  printRow("ms, whole process", [...row, bestOf(runs, clock, bareNode)].map(milliseconds));
  if (!GNU_TIME.present) return console.log(`peak memory: skipped, needs ${GNU_TIME.description}`);
  const peaks = emulators.map((emulator) =>
    peakMegabytes((wrapper) => sample(emulator, EMPTY, EMPTY.job(), clock, wrapper)),
  );
  printRow("peak memory, MB", [...peaks, peakMegabytes(bareNode)]);
}
