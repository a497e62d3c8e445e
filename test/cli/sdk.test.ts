import test from "ava";
import { readdirSync } from "node:fs";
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
