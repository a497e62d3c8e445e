import test from "ava";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadAllToolkits } from "../../src/cli/toolkit-listing.js";
import { generateSdk } from "../../src/sdk/sdk.js";
import { realmode, scratchFolder } from "../support/command-line.js";

test("every SDK has one library and one NASM include, under names that DOS can open", async (t) => {
  for (const toolkit of await loadAllToolkits()) {
    const names = Object.keys(generateSdk(toolkit, "small"));
    const count = (pattern: RegExp) => names.filter((name) => pattern.test(name)).length;
    t.deepEqual([/\.lib$/i, /\.inc$/i, /^\w{1,8}\.[\w-]{1,3}$/].map(count), [1, 1, names.length], toolkit.name);
  }
});

test("realmode sdk writes its files flat into the folder", async (t) => {
  const folder = scratchFolder(t, {});
  t.is((await realmode(["sdk", "vidmgr", "--model", "small", "--out", folder])).status, 0);
  t.deepEqual(readdirSync(folder).sort(), ["VIDMGR.LIB", "vidmgr.h", "vidmgr.inc", "vidmgr.pas"]);
});

test("realmode sdk tells a program from an unknown name", async (t) => {
  t.like(await realmode(["sdk", "nosuch"]), { status: 125, stdout: "" });
  t.regex((await realmode(["sdk", "rat"])).stderr, /^realmode: rat is a program .*--rat"\n$/);
});

test("realmode sdk replaces an earlier SDK, but no header or library of the user's", async (t) => {
  const folder = scratchFolder(t, { "KEYS.H": "own", "TCPCWMM.LIB": "original" });
  const read = (name: string) => readFileSync(join(folder, name), "latin1");
  await realmode(["sdk", "pcw", "--model", "small", "--out", folder]);
  const { status, stderr } = await realmode(["sdk", "pcw", "--model", "medium", "--out", folder]);
  t.deepEqual([status, read("KEYS.H"), read("TCPCWMM.LIB")], [0, "own", "original"]);
  t.regex(stderr, /left your own KEYS.H, TCPCWMM.LIB in place/);
  t.false(readdirSync(folder).includes("keys.h"));
  t.true(read("PCW.LIB").includes("PCW_LIB_for_medium_model"));
});
