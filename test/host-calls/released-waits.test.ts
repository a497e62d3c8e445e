// What a release has saved inside a toolkit's menu or field runs on to its end.
import test from "ava";
import { readdirSync, readFileSync } from "node:fs";
import { launch } from "../../src/node/index.js";
import { SAMPLES, WAITS } from "./waits.js";

for (const commit of readdirSync(SAMPLES)) {
  for (const file of readdirSync(`${SAMPLES}/${commit}`)) {
    const { after, expected } = WAITS[file.replace(".snapshot", "")];
    test(`${file}, saved by ${commit}, and again today`, async (t) => {
      const restored = await launch({ restore: readFileSync(`${SAMPLES}/${commit}/${file}`) });
      for (const machine of [await launch({ restore: await restored.snapshot() }), restored]) {
        t.teardown(() => machine.close());
        await machine.play(after);
        t.like(await machine.waitForExit(), expected);
      }
    });
  }
}
