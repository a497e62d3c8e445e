// npm run vectors -- DIR [--engine interpreter|baseline|compiler]
import { parseArgs } from "node:util";
import { runVectors } from "./runner.js";

const MOST_FAILURES_SHOWN = 200;

const { positionals, values } = parseArgs({ allowPositionals: true, options: { engine: { type: "string" } } });
const { engine = "interpreter" } = values;
if (positionals.length !== 1 || (engine !== "interpreter" && engine !== "baseline" && engine !== "compiler")) {
  console.error("usage: npm run vectors -- DIR [--engine interpreter|baseline|compiler]");
  process.exit(2);
}

const [folder] = positionals;
const { passed, failures, fellBack } = runVectors(folder, engine);
for (const failure of failures.slice(0, MOST_FAILURES_SHOWN)) console.log(failure);
if (passed + failures.length === 0) console.error(`${folder} has no cases; they belong in 8086/, 186/, 286/ or 386/`);
if (engine !== "interpreter") console.log(`${fellBack} fell back to the interpreter`);
console.log(`${passed} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 || passed === 0 ? 1 : 0;
