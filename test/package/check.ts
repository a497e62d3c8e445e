// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a stranger would.
// It needs the npm registry, so it is no part of `npm test`: run `npm run check-package`.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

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

const scratch = mkdtempSync(join(tmpdir(), "realmode-package-"));

function execute(cwd: string, file: string, ...args: string[]): string {
  return execFileSync(file, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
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
  execute(
    project,
    resolve("node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "typed.ts",
  );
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
  await checkInstall("git", `git+${pathToFileURL(resolve("."))}`);
} finally {
  rmSync(scratch, { recursive: true });
}
