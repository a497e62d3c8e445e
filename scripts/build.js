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
import { bundle } from "./bundle.js";

const SOURCES = ["src", "firmware", "scripts"];
const TOOLKITS = "src/ts-bindings/toolkits";
const COMMAND = "dist/realmode.cjs";
const COMMAND_BUNDLE = "dist/cli.cjs";
const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

function isStale() {
  if (!existsSync(COMMAND)) return true;
  const built = statSync(COMMAND_BUNDLE).mtimeMs;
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
  const { outputFiles } = bundle({
    entryPoints: ["src/cli/main.ts"],
    write: false,
    minifyWhitespace: true,
    lineLimit: 500,
    format: "cjs",
    splitting: false,
    packages: "bundle",
    external,
    alias: {
      "yargs/yargs": createRequire(import.meta.url).resolve("yargs/yargs"),
      assert: "./scripts/lazy-assert.cjs",
    },
    supported: { "dynamic-import": false },
    define: { REALMODE_VERSION: JSON.stringify(version), "import.meta.url": "moduleUrl" },
  });
  // esbuild escapes strings, but not regular expressions.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const ascii = outputFiles[0].text.replace(/[\x80-\uffff]/g, escape);
  writeFileSync(COMMAND_BUNDLE, `(function (require, __dirname, moduleUrl) {${ascii}\n})`);
  copyFileSync("src/cli/realmode.cjs", COMMAND);
  chmodSync(COMMAND, 0o755);
}

function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const options = ["--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
  execFileSync(process.execPath, [tsc, ...options], { stdio: "inherit" });
}

/** The command makes its code cache after its first run. */
function buildCodeCache() {
  execFileSync(process.execPath, [COMMAND, "run", "examples/hello/hello.com"], {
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
