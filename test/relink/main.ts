// npm run relink -- [TOOLKIT ...] [COMPILER ...]
//
// Builds and runs every toolkit's guest program with every compiler, and prints the table of docs/toolkits.md.
import { CATALOGUE } from "../../src/ts-bindings/toolkits/catalogue.js";
import type { AnyToolkit } from "../../src/ts-bindings/host/toolkit.js";
import { COMPILERS, type PeriodCompiler } from "../support/outside/period-compilers.js";
import { guestProgram, trial, variantsOf } from "./trials.js";

const words = process.argv.slice(2);
const unknown = words.filter((word) => !Object.hasOwn(CATALOGUE, word) && !Object.hasOwn(COMPILERS, word));
if (unknown.length > 0) throw new Error(`neither a toolkit nor a compiler: ${unknown.join(", ")}`);

/** Those that the command line names, or else all. */
function chosen<Value>(all: Readonly<Record<string, Value>>): [string, Value][] {
  const named = Object.entries(all).filter(([name]) => words.includes(name));
  return named.length > 0 ? named : Object.entries(all);
}

const count = { passed: 0, failed: 0, skipped: 0 };

async function cell(toolkit: AnyToolkit, tool: PeriodCompiler): Promise<string> {
  const hasProgram = guestProgram(toolkit, tool) !== undefined;
  if (!hasProgram && tool.family === "assembler") return "";
  const variants = variantsOf(tool);
  if (![tool, ...(tool.family === "assembler" ? [COMPILERS.masm] : [])].every(({ present }) => present)) {
    count.skipped += variants.length;
    return "skipped";
  }
  const failedBefore = count.failed;
  for (const variant of variants) {
    try {
      await trial(toolkit, tool, variant);
      count.passed++;
    } catch (error) {
      count.failed++;
      console.error(`${toolkit.name}, ${tool.title}, ${JSON.stringify(variant)}: ${(error as Error).message.trim()}`);
    }
  }
  const failed = count.failed - failedBefore;
  return failed > 0 ? `${failed} of ${variants.length} fail` : hasProgram ? "runs" : "links";
}

const tools = chosen(COMPILERS).map(([, tool]) => tool);
const printRow = (cells: readonly string[]): void => console.log(`| ${cells.join(" | ")} |`);
printRow(["Toolkit", ...tools.map(({ title }) => title)]);
printRow(["---", ...tools.map(() => "---")]);
for (const [name, load] of chosen(CATALOGUE).sort(([one], [other]) => one.localeCompare(other))) {
  const { toolkit } = await load();
  const cells = [name];
  for (const tool of tools) cells.push(await cell(toolkit, tool));
  printRow(cells);
}
console.log(`\n${count.passed} builds passed, ${count.failed} failed and ${count.skipped} were skipped.`);
if (count.skipped > 0) console.error("Those skipped need dos_compilers in REALMODE_EXTERNAL.");
process.exitCode = count.failed + count.skipped > 0 ? 1 : 0;
