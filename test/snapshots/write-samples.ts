// node scripts/run.js test/snapshots/write-samples.ts [COMMIT]
// Without a commit, writes the samples of today's formats. With one, has that release save every scene.
import { mkdirSync, writeFileSync } from "node:fs";
import { versionOf } from "../../src/base/stored/format.js";
import { RECORDING } from "../../src/snapshots/recording/saved-recording.js";
import { SNAPSHOT } from "../../src/snapshots/saved-machine.js";
import { importRelease } from "../support/release.js";
import { sampleRecording, SAMPLES, sampleSnapshot } from "./samples.js";
import { SCENES, snapshotOf } from "./scenes.js";

const [commit] = process.argv.slice(2);
if (commit) {
  const { launch } = await importRelease(commit);
  mkdirSync(`${SAMPLES}/releases/${commit}`, { recursive: true });
  for (const [name, scene] of Object.entries(SCENES)) {
    writeFileSync(`${SAMPLES}/releases/${commit}/${name}.snapshot`, await snapshotOf(launch, scene));
  }
} else {
  writeFileSync(`${SAMPLES}/format-${versionOf(SNAPSHOT)}.snapshot`, await sampleSnapshot());
  writeFileSync(`${SAMPLES}/format-${versionOf(RECORDING)}.recording`, await sampleRecording());
}
