// Builds dist/: node scripts/build.js [--if-stale] [--types]
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bundle } from "./bundle.js";

const SOURCES = ["src", "firmware", "scripts"];
const TOOLKITS = "src/ts-bindings/toolkits";
const COMMAND = "dist/realmode.cjs";
/** Made last, so it stands for a finished build. */
const CODE_CACHE = "dist/cli.cache";
const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

function isStale() {
  if (!existsSync(CODE_CACHE)) return true;
  const built = statSync(CODE_CACHE).mtimeMs;
  const files = SOURCES.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  return ["package.json", ...files].some((file) => statSync(file).mtimeMs > built);
}

function buildLibrary() {
  const toolkits = (existsSync(TOOLKITS) ? readdirSync(TOOLKITS) : [])
    .map((name) => [`toolkits/${name}`, `${TOOLKITS}/${name}/index.ts`])
    .filter(([, source]) => existsSync(source));
  bundle({
    entryPoints: {
      index: "src/node/index.ts",
      "host-calls": "src/ts-bindings/index.ts",
      ...Object.fromEntries(toolkits),
    },
    outdir: "dist",
  });
}

/** One CommonJS file, which Node loads fastest. What the source imports lazily is still evaluated only on demand. */
function buildCommand() {
  // Bundled: yargs because every start needs it, and fast-png because `require` cannot load it.
  const external = Object.keys(dependencies).filter((name) => !["yargs", "fast-png"].includes(name));
  bundle({
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.cjs",
    format: "cjs",
    splitting: false,
    packages: "bundle",
    external,
    alias: { "yargs/yargs": createRequire(import.meta.url).resolve("yargs/yargs") },
    supported: { "dynamic-import": false },
    define: { REALMODE_VERSION: JSON.stringify(version), "import.meta.url": "moduleUrl" },
  });
  copyFileSync("src/cli/realmode.cjs", COMMAND);
  chmodSync(COMMAND, 0o755);
}

function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const options = ["--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
  execFileSync(process.execPath, [tsc, ...options], { stdio: "inherit" });
}

/** A real run shows V8 which functions a start needs. */
function buildCodeCache() {
  execFileSync(process.execPath, [COMMAND, "run", "examples/hello/hello.com"], {
    env: { ...process.env, REALMODE_WRITE_CODE_CACHE: "1" },
    stdio: ["ignore", "ignore", "inherit"],
  });
}

if (!process.argv.includes("--if-stale") || isStale()) {
  rmSync("dist", { recursive: true, force: true });
  buildLibrary();
  buildCommand();
  if (process.argv.includes("--types")) buildTypes();
  buildCodeCache();
}
