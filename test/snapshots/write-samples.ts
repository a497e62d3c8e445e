// Writes the samples of the current format. Those of a format that has been released must stay as they are.
import { writeFileSync } from "node:fs";
import { VERSION } from "../../src/snapshots/upgrades.js";
import { sampleRecording, SAMPLES, sampleSnapshot } from "./samples.js";

writeFileSync(`${SAMPLES}/format-${VERSION}.snapshot`, await sampleSnapshot());
writeFileSync(`${SAMPLES}/format-${VERSION}.recording`, await sampleRecording());
