import type { Need } from "../support/prerequisites.js";
import type { Dice } from "./dice.js";
import {
  ARCHIVES,
  mangledArchive,
  mangledImage,
  mangledPicture,
  mangledProgram,
  mangledSound,
  MEDIA,
} from "./files.js";
import { randomBatch, randomCode, randomPorts, randomServices } from "./guests.js";
import { mangledToolkitFiles, randomHostCalls } from "./host-calls.js";
import type { Sandbox } from "./sandbox.js";
import { mangledRecording, mangledSnapshot } from "./saved-runs.js";

interface Target {
  /** May reject with a `RealmodeError`, and with nothing else. */
  run(dice: Dice, sandbox: Sandbox): Promise<void>;
  /** How many cases the test suite runs. */
  cases: number;
  needs?: Need[];
}

export const TARGETS: Record<string, Target> = {
  code: { run: randomCode, cases: 15 },
  services: { run: randomServices, cases: 40 },
  ports: { run: randomPorts, cases: 30 },
  batch: { run: randomBatch, cases: 20 },
  "host-calls": { run: randomHostCalls, cases: 40 },
  "toolkit-files": { run: mangledToolkitFiles, cases: 15, needs: [MEDIA] },
  programs: { run: mangledProgram, cases: 50 },
  archives: { run: mangledArchive, cases: 50, needs: [ARCHIVES] },
  images: { run: mangledImage, cases: 50 },
  pictures: { run: mangledPicture, cases: 200, needs: [MEDIA] },
  sounds: { run: mangledSound, cases: 100, needs: [MEDIA] },
  snapshots: { run: mangledSnapshot, cases: 25 },
  recordings: { run: mangledRecording, cases: 15 },
};
