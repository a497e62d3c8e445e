import type { Need } from "../support/prerequisites.js";
import type { Dice } from "./dice.js";
import {
  ARCHIVES,
  mangledArchive,
  mangledImage,
  mangledPicture,
  mangledProgram,
  mangledSound,
  mangledTable,
  MEDIA,
} from "./files.js";
import { randomBatch, randomCode, randomPorts, randomServices } from "./guests.js";
import { mangledToolkitFiles, randomHostCalls } from "./host-calls.js";
import type { Sandbox } from "./sandbox.js";
import { mangledRecording, mangledSnapshot } from "./saved-runs.js";
import { mangledCmMouseFiles, mangledKeys, mangledRatMenu, mangledSaveFolder } from "./texts.js";

interface Target {
  /** May reject with a `RealmodeError`, and with nothing else. */
  run(dice: Dice, sandbox: Sandbox): Promise<void>;
  /** How many cases the test suite runs. */
  cases: number;
  needs?: Need[];
  /** Whether it feeds a parser, and so gets ten times as many cases from `npm run fuzz`. */
  parses?: true;
}

export const TARGETS: Record<string, Target> = {
  code: { run: randomCode, cases: 15 },
  services: { run: randomServices, cases: 40 },
  ports: { run: randomPorts, cases: 30 },
  batch: { run: randomBatch, cases: 20 },
  "host-calls": { run: randomHostCalls, cases: 40 },
  "toolkit-files": { run: mangledToolkitFiles, cases: 15, needs: [MEDIA] },
  programs: { run: mangledProgram, cases: 200, parses: true },
  archives: { run: mangledArchive, cases: 200, parses: true, needs: [ARCHIVES] },
  images: { run: mangledImage, cases: 200, parses: true },
  pictures: { run: mangledPicture, cases: 200, parses: true, needs: [MEDIA] },
  sounds: { run: mangledSound, cases: 100, parses: true, needs: [MEDIA] },
  tables: { run: mangledTable, cases: 200, parses: true, needs: [MEDIA] },
  keys: { run: mangledKeys, cases: 200, parses: true },
  rat: { run: mangledRatMenu, cases: 200, parses: true },
  cmmouse: { run: mangledCmMouseFiles, cases: 50, parses: true },
  "save-folders": { run: mangledSaveFolder, cases: 100, parses: true },
  snapshots: { run: mangledSnapshot, cases: 50, parses: true },
  recordings: { run: mangledRecording, cases: 50, parses: true },
};
