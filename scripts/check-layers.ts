// Checks that a folder of src/ imports only from the layers before it, and that no import cycle exists at run time.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const LAYERS = [
  ["base"],
  ["bus"],
  ["drives", "formats"],
  ["cpu"],
  ["services"],
  ["devices", "vga"],
  ["loader"],
  ["bios"],
  ["dos", "mouse"],
  ["pc"],
  ["snapshots"],
  ["scripting"],
  ["ts-bindings"],
  ["sdk", "mouse-menus"],
  ["node", "web"],
  ["cli"],
];
const MAY_USE_NODE = ["node", "cli"];
const IMPORT = /^(?:import|export)( type)?\b[^;"=]*?(?:from )?"([^"]+)";|\bimport\("([^"]+)"\)/gm;

const folderOf = (file: string): string => file.split("/")[1];
const layerOf = (file: string): number => LAYERS.findIndex((folders) => folders.includes(folderOf(file)));

const problems: string[] = [];
const loadedWith = new Map<string, string[]>();

function checkImports(file: string): void {
  const loaded: string[] = [];
  loadedWith.set(file, loaded);
  if (layerOf(file) < 0) problems.push(`${file} is in no layer`);
  for (const [, typeOnly, eager, lazy] of readFileSync(file, "utf8").matchAll(IMPORT)) {
    const specifier = eager ?? lazy;
    if (specifier.startsWith("node:") && !MAY_USE_NODE.includes(folderOf(file))) {
      problems.push(`${file} imports ${specifier}, which browsers lack`);
    }
    const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, ".ts");
    if (!specifier.startsWith(".") || !target.startsWith("src/")) continue;
    if (folderOf(target) !== folderOf(file) && layerOf(target) >= layerOf(file)) {
      problems.push(`${file} imports ${target}, which is not in an earlier layer`);
    }
    if (eager && !typeOnly) loaded.push(target);
  }
}

const cycleFree = new Set<string>();

function checkCycles(file: string, importers: string[]): void {
  if (cycleFree.has(file)) return;
  if (importers.includes(file)) {
    problems.push(`import cycle: ${[...importers.slice(importers.indexOf(file)), file].join(" -> ")}`);
    return;
  }
  for (const target of loadedWith.get(file) ?? []) checkCycles(target, [...importers, file]);
  cycleFree.add(file);
}

const files = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `src/${name.replaceAll("\\", "/")}`);
files.forEach(checkImports);
for (const file of files) checkCycles(file, []);

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
