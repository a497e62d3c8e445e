// Bundles the tests and runs them with ava: node scripts/test.js [FOLDER or FILE ...] [--ava-option=value ...]
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.js";

const TEST_FILE = /\.test\.[jt]s$/;
const OUTPUT = "build/test";

function testsIn(path) {
  if (statSync(path).isFile()) return [path];
  return readdirSync(path, { recursive: true })
    .filter((name) => TEST_FILE.test(name))
    .map((name) => join(path, name));
}

const options = process.argv.slice(2).filter((argument) => argument.startsWith("-"));
const paths = process.argv.slice(2).filter((argument) => !argument.startsWith("-"));
const entryPoints = (paths.length > 0 ? paths : ["test", "examples"].filter(existsSync)).flatMap(testsIn);

if (options.some((option) => /^(-m|--match)/.test(option))) process.env.REALMODE_SOME_TESTS = "1";

rmSync(OUTPUT, { recursive: true, force: true });
bundle({ entryPoints, outbase: ".", outdir: OUTPUT, sourcemap: true, sourcesContent: false });
process.exitCode =
  spawnSync("npx", ["ava", ...options], { stdio: "inherit", shell: process.platform === "win32" }).status ?? 1;
