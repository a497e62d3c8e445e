// Runs the sample on every machine and reports. `npm run corpus -- --help` lists the options.
import { encode } from "fast-png";
import yargs from "yargs";
import { rowsOf } from "../differential/pictures.js";
import { writeFiles } from "../support/dos-job.js";
import type { Picture } from "../support/outside/v86-screen.js";
import { V86_WITH_FREEDOS } from "../support/outside/v86.js";
import type { Runner } from "./runner.js";
import { DISKETTES, drawPrograms, type ProgramName } from "./sample.js";
import { engineDifference, lastLook, settledPicture, Tally } from "./tally.js";

const SYSTEMS = { "built-in": "built-in", freedos: "boot" } as const;
const DEFAULT_COUNT = 300;
/** Of the sample, at least this much must stay in the count. */
const LEAST_COUNTED = 2 / 3;

function parseOptions() {
  return yargs(process.argv.slice(2))
    .scriptName("npm run corpus --")
    .command("$0 [programs..]", "Compares shareware on realmode with v86 and FreeDOS")
    .positional("programs", { type: "string", array: true, describe: "In place of a sample: DISK0042/CHESS.EXE" })
    .option("seed", { type: "string", default: "1" })
    .option("count", { type: "number", default: DEFAULT_COUNT })
    .option("dos", { choices: ["built-in", "freedos", "both", "none"], default: "both", describe: "Which to compare" })
    .option("engines", { type: "boolean", describe: "Also check that the interpreter gives identical screens" })
    .option("save", { type: "string", describe: "A folder for the screens that differ" })
    .strict()
    .version(false)
    .parseSync();
}

function savePicture(folder: string, name: string, picture: Picture): void {
  const { kind, width, height, points } = picture;
  if (kind === "text") return writeFiles(folder, { [`${name}.txt`]: `${rowsOf(picture).join("\n")}\n` });
  const data = new Uint8Array(3 * points.length).map((_, at) => points[Math.floor(at / 3)] >> (16 - 8 * (at % 3)));
  writeFiles(folder, { [`${name}.png`]: encode({ width, height, data, channels: 3 }) });
}

/** Returns whether everything is within bounds. */
export async function survey(runner: Runner): Promise<boolean> {
  const options = parseOptions();
  const missing = [DISKETTES, ...V86_WITH_FREEDOS].filter(({ present }) => !present);
  if (missing.length > 0) {
    console.error(`the corpus needs ${missing.map(({ description }) => description).join(", ")}`);
    return false;
  }
  const programs = options.programs?.length ? options.programs : drawPrograms(options.seed, options.count);
  const systems = Object.entries(SYSTEMS)
    .filter(([label]) => options.dos === "both" || options.dos === label)
    .map(([label, system]) => ({ label, system, tally: new Tally() }));
  const leftOut = new Map<string, number>();
  let [hostFailures, engineMismatches] = [0, 0];

  async function examine(name: ProgramName): Promise<void> {
    const expected = settledPicture(await runner.reference(name));
    if (typeof expected === "string") leftOut.set(expected, (leftOut.get(expected) ?? 0) + 1);
    for (const { label, system, tally } of systems) {
      const outcome = await runner.run(name, { system, engine: "auto" });
      const failure = "crash" in outcome ? outcome.crash : undefined;
      if (failure) hostFailures++;
      const difference = typeof expected === "string" ? failure : tally.add(outcome, expected);
      if (difference) console.log(`${name}, ${label}: ${difference}`);
      const picture = lastLook(outcome);
      if (difference && picture && typeof expected !== "string" && options.save) {
        savePicture(options.save, `${name}.${label}`, picture);
        savePicture(options.save, `${name}.v86`, expected);
      }
      if (!options.engines) continue;
      const disagreement = engineDifference(outcome, await runner.run(name, { system, engine: "interpreter" }));
      if (!disagreement) continue;
      engineMismatches++;
      console.log(`${name}, ${label}, between the engines: ${disagreement}`);
    }
  }

  for (const [index, name] of programs.entries()) {
    if (process.stderr.isTTY) process.stderr.write(`${index + 1}/${programs.length}\r`);
    await examine(name);
  }

  const counted = programs.length - [...leftOut.values()].reduce((sum, count) => sum + count, 0);
  console.log(`\n${programs.length} programs, ${counted} counted`);
  for (const [reason, count] of leftOut) console.log(`left out by v86's run: ${count}, ${reason}`);
  for (const { label, tally } of systems) console.log(`${label}: ${tally}`);
  console.log(`exceptions or hangs in the host: ${hostFailures}`);
  if (options.engines) console.log(`runs in which the engines differ: ${engineMismatches}`);
  const enough = counted >= LEAST_COUNTED * programs.length;
  return enough && hostFailures + engineMismatches === 0 && systems.every(({ tally }) => tally.passed);
}
