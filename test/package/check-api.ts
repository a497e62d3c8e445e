// Holds the public API to its record: npm run api. With `-- --record` it writes the record instead.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { apiReport } from "./api-report.js";

const RECORD = "test/package/api";

const report = new Map([...apiReport(".")].map(([section, text]) => [join(RECORD, `${section}.txt`), text]));

function record(): void {
  rmSync(RECORD, { recursive: true, force: true });
  for (const [file, text] of report) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}

function linesOnlyIn(text: string, other: string, mark: string): string[] {
  const others = new Set(other.split("\n"));
  return text.split("\n").flatMap((line) => (others.has(line) ? [] : [`${mark} ${line}`]));
}

function compare(): void {
  const recordedFiles = readdirSync(RECORD, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".txt"),
  );
  for (const file of new Set([...report.keys(), ...recordedFiles.map((name) => join(RECORD, name))])) {
    const [was, is] = [existsSync(file) ? readFileSync(file, "utf8") : "", report.get(file) ?? ""];
    if (was === is) continue;
    console.error([`${file} differs:`, ...linesOnlyIn(was, is, "-"), ...linesOnlyIn(is, was, "+")].join("\n"));
    process.exitCode = 1;
  }
  if (process.exitCode) console.error('If no released program can break by this, run "npm run api -- --record".');
}

if (process.argv.includes("--record")) record();
else compare();
