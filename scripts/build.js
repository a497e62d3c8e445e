// Builds dist/: node scripts/build.js [--if-stale] [--types]
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bundleCommand } from "./bundle-command.js";
import { bundleWeb } from "./bundle-web.js";
import { bundle } from "./bundle.js";

const SOURCES = ["src", "firmware", "scripts"];
const TOOLKITS = "src/ts-bindings/toolkits";
const MOUSE_MENUS = "src/mouse-menus";
const TYPES = "dist/types";
const COMMAND = "dist/realmode.cjs";
const COMMAND_BUNDLE = "dist/cli.cjs";

function isStale() {
  if (!existsSync(COMMAND)) return true;
  const built = statSync(COMMAND_BUNDLE).mtimeMs;
  const files = SOURCES.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  return ["package.json", ...files].some((file) => statSync(file).mtimeMs > built);
}

/** The entry points that work in Node and in browsers alike. */
function sharedEntries() {
  const toolkits = [TOOLKITS, MOUSE_MENUS]
    .flatMap((folder) => readdirSync(folder).map((name) => [`toolkits/${name}`, `${folder}/${name}/index.ts`]))
    .filter(([, source]) => existsSync(source));
  return {
    "host-calls": "src/sdk/index.ts",
    engines: "src/ts-bindings/engines/index.ts",
    formats: "src/formats/index.ts",
    ...Object.fromEntries(toolkits),
  };
}

/** Constants for the bundles that hold a CPU. */
function constants() {
  const baseline = execFileSync(process.execPath, ["scripts/run.js", "scripts/print-baseline.ts"], {
    encoding: "latin1",
  });
  return { REALMODE_BASELINE: JSON.stringify(baseline) };
}

function buildLibrary(define) {
  bundle({ entryPoints: { index: "src/node/index.ts", ...sharedEntries() }, outdir: "dist", define });
}

async function buildCommand(define) {
  await bundleCommand(COMMAND_BUNDLE, "dist/cli-lazy.cjs", define);
  copyFileSync("src/cli/realmode.cjs", COMMAND);
  chmodSync(COMMAND, 0o755);
}

function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const options = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", TYPES];
  execFileSync(process.execPath, [tsc, ...options], { stdio: "inherit" });
  // A project with `isolatedModules` may not use a declared `const enum`, and the bundles hold each as an object.
  for (const name of readdirSync(TYPES, { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    const file = join(TYPES, name);
    writeFileSync(file, readFileSync(file, "utf8").replaceAll("declare const enum", "declare enum"));
  }
}

/** The command makes its code cache after its first run. */
function buildCodeCache() {
  execFileSync(process.execPath, [COMMAND, "run", "examples/hello/hello.com"], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}

if (!process.argv.includes("--if-stale") || isStale()) {
  rmSync("dist", { recursive: true, force: true });
  const define = constants();
  buildLibrary(define);
  await bundleWeb("dist/web", sharedEntries(), define);
  await buildCommand(define);
  buildCodeCache();
}
if (process.argv.includes("--types") && !existsSync(TYPES)) buildTypes();
