// npm run fuzz -- [TARGET ...] [--seed TEXT] [--cases N] [--first N] [--hang SECONDS]
import { parseArgs } from "node:util";
import { buildWorker, fuzz } from "./supervisor.js";
import { TARGETS } from "./targets.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    cases: { type: "string" },
    first: { type: "string", default: "0" },
    hang: { type: "string", default: "3" },
  },
});
const unknown = positionals.find((name) => !(name in TARGETS));
if (unknown) throw new Error(`there is no target ${unknown}; choose from ${Object.keys(TARGETS).join(", ")}`);

const worker = buildWorker("build/fuzz");
const first = Number(values.first);
for (const target of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
  const count = Number(values.cases ?? (TARGETS[target].parses ? 20_000 : 2000));
  const cases = { target, seed: values.seed, first, end: first + count };
  const { refused, faults } = await fuzz(worker, cases, Number(values.hang));
  console.log(`${target}: ${count} cases, ${refused} refused with a clear error, ${faults.length} faults`);
  const byPlace = new Map(faults.map((found) => [found.fault.split("\n")[1] ?? found.index, found]));
  for (const { index, fault } of byPlace.values()) {
    console.log(`  npm run fuzz -- ${target} --seed ${values.seed} --first ${index} --cases 1`);
    console.log(fault.replace(/^/gm, "    "));
    process.exitCode = 1;
  }
}
