// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a stranger would.
// It needs the npm registry, so it is no part of `npm test`: run `npm run check-package`.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { entryPointsOf } from "./api-report.js";

const SCRIPT = `import { launch, run } from "realmode";
import { declarations } from "realmode/host-calls";
import { open } from "realmode/toolkits/vidmgr";

const pc = await launch();
const vm = await open(pc);
vm.vm_puts(1, 1, (await run({ target: "hello.com" })).stdout.trim().slice(0, 5));
console.log(pc.screen.text().trim(), typeof declarations);
await pc.close();
`;
const TYPE_CHECK = `${SCRIPT}
// @ts-expect-error: the text is missing
vm.vm_puts(1, 1);

const { createPlayer } = await import("realmode/web");
const { connectPlayer } = await import("realmode/web/worker");
const shown: string = await createPlayer(document.body, { target: "game.zip", cpu: "286" }).screenText();
connectPlayer({ script: async (machine) => void (await open(machine)).vm_puts(1, 1, shown) });
`;

const TOOLKITS = "src/ts-bindings/toolkits";
/** Each copy must open, and offer what the package's own toolkit offers. */
const COPIES_SCRIPT = `import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { launch } from "realmode";

for (const name of readdirSync("built")) {
  const [copy, own] = await Promise.all([import(\`./built/\${name}/index.js\`), import(\`realmode/toolkits/\${name}\`)]);
  const names = [];
  for (const { open } of [copy, own]) {
    const machine = await launch();
    names.push(Object.keys(await open(machine)));
    await machine.close();
  }
  assert.deepEqual(...names);
}
const machine = await launch();
(await (await import("./built/vidmgr/index.js")).open(machine)).vm_puts(1, 1, "copied");
console.log(machine.screen.text().trim());
await machine.close();
`;

const scratch = mkdtempSync(join(tmpdir(), "realmode-package-"));

function execute(cwd: string, file: string, ...args: string[]): string {
  return execFileSync(file, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/** As strictly as a user might, with the package's own declarations checked too. */
function compile(project: string, options: object, ...include: string[]): void {
  const strictly = {
    strict: true,
    skipLibCheck: false,
    verbatimModuleSyntax: true,
    module: "nodenext",
    target: "es2022",
  };
  const compilerOptions = { ...strictly, typeRoots: [resolve("node_modules/@types")], types: ["node"], ...options };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, include }));
  execFileSync(resolve("node_modules/.bin/tsc"), { cwd: project, stdio: "inherit" });
}

function checkNodeOnlyTypes(project: string): void {
  const entries = [...entryPointsOf(join(project, "node_modules/realmode")).keys()].filter(
    (name) => !name.startsWith("/web"),
  );
  writeFileSync(
    join(project, "entries.ts"),
    entries.map((name, index) => `export * as entry${index} from "realmode${name}";\n`).join(""),
  );
  compile(project, { lib: ["es2022"], noEmit: true }, "entries.ts");
  console.log(`${entries.length} entry points compile without the DOM's types`);
}

function checkCopiedToolkits(project: string): void {
  const folders = readdirSync(TOOLKITS, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  for (const { name } of folders) cpSync(join(TOOLKITS, name), join(project, "copied", name), { recursive: true });
  compile(project, { lib: ["es2023"], rootDir: "copied", outDir: "built" }, "copied");
  writeFileSync(join(project, "copies.js"), COPIES_SCRIPT);
  assert.equal(execute(project, "node", "copies.js"), "copied\n");
  execute(
    project,
    "node_modules/.bin/realmode",
    "sdk",
    "./built/vidmgr/toolkit.js",
    "--model",
    "small",
    "--out",
    "copy-sdk",
  );
  for (const file of readdirSync(join(project, "sdk"))) {
    assert.deepEqual(
      ...(["sdk", "copy-sdk"].map((folder) => readFileSync(join(project, folder, file))) as [Buffer, Buffer]),
    );
  }
  console.log(`${folders.length} toolkits, copied out of the repository, build against the package alone and open`);
}

async function checkServer(project: string, realmode: string): Promise<void> {
  const server = spawn(realmode, ["serve", "hello.com", "--port", "0"], {
    cwd: project,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [line] = await once(server.stdout, "data");
    const page = await fetch(/http:\S+/.exec(String(line))?.[0] ?? assert.fail(`no address in ${line}`));
    const script = /<script[^>]* src="([^"]+)"/.exec(await page.text())?.[1] ?? assert.fail("the page has no script");
    assert.equal((await fetch(new URL(script, page.url))).status, 200);
  } finally {
    server.kill();
  }
}

async function checkInstall(name: string, source: string): Promise<void> {
  const project = join(scratch, name);
  const realmode = join(project, "node_modules/.bin/realmode");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module", "private": true }');
  writeFileSync(join(project, "script.js"), SCRIPT);
  writeFileSync(join(project, "typed.ts"), TYPE_CHECK);
  copyFileSync("examples/hello/hello.com", join(project, "hello.com"));
  execute(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);

  const greeting = execute(project, realmode, "run", "hello.com");
  assert.equal(greeting, execute(".", "dist/realmode.cjs", "run", "examples/hello/hello.com"));
  assert.equal(execute(project, "node", "script.js"), `${greeting.trim().slice(0, 5)} function\n`);
  compile(project, { lib: ["es2022", "dom"], noEmit: true }, "typed.ts");
  execute(project, realmode, "sdk", "vidmgr", "--model", "small", "--out", "sdk");
  assert.deepEqual(readdirSync(join(project, "sdk")).sort(), ["VIDMGR.LIB", "vidmgr.h", "vidmgr.inc", "vidmgr.pas"]);
  await checkServer(project, realmode);
  const contents = readdirSync(join(project, "node_modules/realmode")).filter((entry) => entry !== "node_modules");
  assert.deepEqual(contents.sort(), ["LICENSE", "README.md", "dist", "package.json"]);
  console.log(`installed from ${name}: it runs a program, writes an SDK, has its types and serves the player`);
}

try {
  const tarball = execute(".", "npm", "pack", "--silent", "--pack-destination", scratch).trim();
  await checkInstall("tarball", join(scratch, tarball));
  checkNodeOnlyTypes(join(scratch, "tarball"));
  checkCopiedToolkits(join(scratch, "tarball"));
  await checkInstall("git", `git+${pathToFileURL(resolve("."))}`);
} finally {
  rmSync(scratch, { recursive: true });
}
