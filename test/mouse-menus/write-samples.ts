// Saves each of the moments with a built release: node scripts/run.js test/mouse-menus/write-samples.ts DIST VERSION
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { MOMENTS, PAD_FILE } from "./moments.js";

const [dist, version] = process.argv.slice(-2);
const { launch } = await import(pathToFileURL(resolve(dist, "index.js")).href);

for (const [name, { files, exec, options, before }] of Object.entries(MOMENTS)) {
  const machine = await launch({ drives: { C: { ...PAD_FILE, ...files } }, exec, date: "1994-06-01", ...options });
  await before(machine);
  writeFileSync(`test/mouse-menus/samples/${name}-v${version}.snapshot`, await machine.snapshot());
  await machine.close();
}
