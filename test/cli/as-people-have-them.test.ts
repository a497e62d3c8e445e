// Files and hosts that are not as tidy as our samples.
import test from "ava";
import JSZip from "jszip";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeTextFile } from "../../src/base/text-file.js";
import { run } from "../../src/node/index.js";
import { program, PROGRAMS } from "../support/programs/programs.js";
import { echoingDiskette } from "../snapshots/programs/programs.js";
import { REALMODE, realmode, scratchFolder } from "../support/command-line.js";
import { launch } from "../support/guest.js";

const HELLO = readFileSync("examples/hello/hello.com");
const APPLE_DOUBLE = Buffer.from("\0\x05\x16\x07\0\x02\0\0Mac OS X        \0\0", "latin1");
const KEYS = `${PROGRAMS}/keys.com`;

function zipOf(files: Record<string, Uint8Array | string>) {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(files)) zip.file(name, content);
  return zip.generateAsync({ type: "uint8array" });
}

test("a text file means the same in each encoding and with each line end", (t) => {
  const marked = "\ufeffé\r\nb\r\n";
  const utf16 = () => Buffer.from(marked, "utf16le");
  const files = [
    Buffer.from("é\nb\r"),
    Buffer.from(marked),
    utf16(),
    utf16().swap16(),
    Buffer.from("\x82\nb\n", "latin1"),
  ];
  for (const file of files) t.is(decodeTextFile(file), "é\nb\n");
});

test("a key script may come from a Windows editor", async (t) => {
  const script = "\ufeffa\r\n{Esc}\r\n";
  const file = join(scratchFolder(t, { keys: Buffer.from(script, "utf16le") }), "keys");
  const typed = { status: 3, stdout: "Ready: 1E61 1C0D ", stderr: "" };
  t.deepEqual(await realmode(["run", KEYS, "--keys", script.slice(0, -1)]), typed);
  t.deepEqual(await realmode(["run", KEYS, "--keys-file", file]), typed);
  t.regex((await realmode(["run", KEYS, "--keys", "\ufffd\ufffda"])).stderr, /byte order mark.*--keys-file/);

  const pc = await launch({ drives: { C: { "KEYS.COM": program("keys") } }, exec: "KEYS" });
  await pc.play(script);
  t.is((await pc.waitForExit()).stdout, typed.stdout);
});

test("what a Mac keeps beside a program is no program", async (t) => {
  const files = { "Game/HI.COM": HELLO, "Game/._HI.COM": APPLE_DOUBLE, "__MACOSX/._GO.EXE": APPLE_DOUBLE };
  const folder = scratchFolder(t, { ...files, "mac.zip": await zipOf({ ...files, "._Game": APPLE_DOUBLE }) });
  for (const target of [folder, join(folder, "mac.zip")]) t.regex((await run({ target })).stdout, /Hello/);
  t.deepEqual((await launch({ target: join(folder, "mac.zip") })).files.list(), ["HI.COM"]);
  await t.throwsAsync(run({ target: join(folder, "Game/._HI.COM") }), { message: /macOS/ });
});

test("a lone archive or image inside another is opened, and several are named", async (t) => {
  const inner = await zipOf({ "HI.COM": HELLO });
  const folder = scratchFolder(t, {
    "twice.zip": await zipOf({ "README.TXT": "", "a/middle.zip": await zipOf({ "inner.zip": inner }) }),
    "image.zip": await zipOf({ "boot.img": echoingDiskette() }),
    "set.zip": await zipOf({ "disk1.zip": inner, "disk2.rar": "Rar!" }),
  });
  const target = join(folder, "twice.zip");
  t.regex((await run({ target })).stdout, /Hello/);
  t.is((await run({ target, exec: "DIR /B A" })).stdout, "MIDDLE.ZIP\r\n");
  await t.throwsAsync(run({ target, save: join(folder, "saved") }), { message: /A\\MIDDLE\.ZIP/ });
  await t.throwsAsync(run({ target: join(folder, "set.zip") }), { message: /DISK1\.ZIP, DISK2\.RAR/ });

  const booted = await launch({ target: join(folder, "image.zip") });
  await booted.play("hi{until hi}");
});

(process.platform === "linux" ? test : test.skip)("under ulimit -v a program runs on the interpreter", (t) => {
  const command = [process.execPath, REALMODE, "run", "examples/hello/hello.com"];
  const limited = spawnSync("sh", ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", ...command], { encoding: "utf8" });
  t.is(limited.status, 0);
  t.regex(limited.stdout, /Hello/);
  t.regex(limited.stderr, /^realmode: .*address space.*ulimit -v.*\n$/);
});
