// What a release has saved, in whatever state, runs on to its end.
import test, { type ExecutionContext } from "ava";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { launch } from "../../src/node/index.js";
import { external, testNeeding } from "../support/needs.js";
import { FIRST_RELEASE, history, importRelease } from "../support/release.js";
import { SAMPLES } from "./samples.js";
import { FREEDOS_SCENES, SCENES, snapshotOf, type Scene } from "./scenes.js";

const FREEDOS = external("freedosbootdisks/bootdisks/freedos.boot.disk.1.4MB.img");
process.env.REALMODE_FREEDOS = FREEDOS.path;

async function runOn(t: ExecutionContext, restore: Uint8Array, { after, expected, endless }: Scene) {
  const machine = await launch({ restore });
  t.teardown(() => machine.close());
  await machine.play(after);
  t.regex(endless ? machine.screen.text() : (await machine.waitForExit()).stdout, expected);
}

for (const commit of readdirSync(`${SAMPLES}/releases`)) {
  for (const file of readdirSync(`${SAMPLES}/releases/${commit}`)) {
    const name = basename(file, ".snapshot");
    test(`${name}, saved by ${commit}`, (t) =>
      runOn(t, readFileSync(`${SAMPLES}/releases/${commit}/${file}`), SCENES[name]));
  }
}

for (const [name, scene] of Object.entries(SCENES)) {
  test(`${name}, saved today`, async (t) => runOn(t, await snapshotOf(launch, scene), scene));
}

for (const [name, scene] of Object.entries(FREEDOS_SCENES)) {
  testNeeding(FREEDOS, history(FIRST_RELEASE))(`${name}, saved by ${FIRST_RELEASE} and today`, async (t) => {
    for (const release of [await importRelease(FIRST_RELEASE), { launch }]) {
      await runOn(t, await snapshotOf(release.launch, scene), scene);
    }
  });
}
