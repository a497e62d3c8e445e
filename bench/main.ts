// Runs realmode and its peers side by side. `npm run bench -- --help` lists the options.
import { cpus } from "node:os";
import yargs from "yargs";
import type { Need } from "../test/support/prerequisites.js";
import { compareBuilding, compareRunning, type Settings } from "./compare.js";
import { buildWorkers, EMULATORS } from "./emulators.js";
import { PROGRAMS } from "./programs.js";
import { REPORTS } from "./reports.js";

const namesOf = (items: { name: string }[]) => items.map(({ name }) => name);
const atCommas = (lists: string[]) => [lists].flat().flatMap((list) => list.split(","));

const options = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .command("$0 [names..]", "Times the benchmarks; by default all of them, on every emulator")
  .positional("names", { type: "string", array: true, choices: namesOf([...PROGRAMS, ...REPORTS]) })
  .option("on", { type: "string", coerce: atCommas, choices: namesOf(EMULATORS), describe: "Emulators, with commas" })
  .option("runs", { type: "number", default: 2, describe: "Take the best of this many" })
  .option("cpu-time", { type: "boolean", describe: "Count CPU time, for a machine that is busy with other work" })
  .check(({ runs }) => (Number.isInteger(runs) && runs > 0) || "--runs takes a whole number from 1 up")
  .strict()
  .version(false)
  .parseSync();

/** Those that were asked for and have what they need. */
function chosen<Item extends { name: string; needs: Need[] }>(items: Item[], names: string[] = []): Item[] {
  return items.filter(({ name, needs }) => {
    if (names.length > 0 && !names.includes(name)) return false;
    const missing = needs.filter(({ present }) => !present).map(({ description }) => description);
    if (missing.length > 0) console.log(`${name}: skipped, needs ${missing.join(", ")}`);
    return missing.length === 0;
  });
}

const settings: Settings = {
  emulators: chosen(EMULATORS, options.on),
  runs: options.runs,
  clock: options.cpuTime ? "cpu" : "wall",
};
if (settings.emulators.length === 0) process.exit(1);
const programs = chosen(PROGRAMS, options.names);
const running = programs.filter(({ builds }) => !builds);
const building = programs.filter(({ builds }) => builds);

const machine = `${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}`;
console.log(`${machine}; ${options.cpuTime ? "CPU" : "elapsed"} time, best of ${options.runs}`);
console.log("lead: how many times faster the first column is than the fastest peer");
buildWorkers();
if (running.length > 0) compareRunning(running, settings);
if (building.length > 0) compareBuilding(building, settings);
for (const report of chosen(REPORTS, options.names)) await report.run(settings);
