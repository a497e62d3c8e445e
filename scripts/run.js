// Runs a TypeScript tool: node scripts/run.js FILE.ts [arguments]
import { join, parse, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "./bundle.js";

const [entry] = process.argv.splice(2, 1);
const outdir = join("build", "tools", entry.replaceAll(/\W+/g, "-"));
bundle({ entryPoints: [entry], outdir });
await import(pathToFileURL(resolve(outdir, `${parse(entry).name}.js`)).href);
