// Runs one job on an emulator that is a library, in a process of its own: worker.js v86|js-dos FOLDER JOB
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { Emulators } from "emulators/dist/types/emulators.js";
import { batchLines, type DosJob, filesIn, OUTPUT_FILE, writeFiles } from "../test/support/dos-job.js";
import { dosboxConfiguration } from "../test/support/outside/dosbox.js";
import { filesOnImage, hardDiskWith } from "../test/support/outside/mtools.js";
import { freeDosRunning, V86Pc } from "../test/support/outside/v86.js";
import { type Cost, stopwatch } from "./measure.js";

const [emulator, folder, json] = process.argv.slice(2);
const job: DosJob & { builds?: string } = JSON.parse(json);

/** The cost between the guest's two marks, which it prints before and after the job. */
let cost: Cost | undefined;
let elapsed: (() => Cost) | undefined;
const marked = (device: string) => [`ECHO {${device}`, ...batchLines(job), `ECHO }${device}`];

function watchForMarks(text: string): void {
  if (text.includes("{")) elapsed ??= stopwatch();
  if (text.includes("}")) cost ??= elapsed?.();
}

async function runOnV86(): Promise<void> {
  const pc = await V86Pc.start({ floppy: freeDosRunning(marked(">COM1")), hardDisk: hardDiskWith(filesIn(folder)) });
  pc.onSerial = watchForMarks;
  await pc.runUntil(() => cost !== undefined, Infinity);
  writeFiles(folder, filesOnImage(pc.hardDisk as Uint8Array));
}

async function runOnJsDos(): Promise<void> {
  const require = createRequire(import.meta.url);
  require("emulators");
  const { emulators } = globalThis as unknown as { emulators: Emulators };
  emulators.pathPrefix = `${dirname(require.resolve("emulators"))}/`;
  const settings = { cpu: { core: "auto", cycles: "fixed 1000000" } };
  const dosboxConf = dosboxConfiguration(["@ECHO OFF", "mount C .", ...marked("")], settings);
  // js-dos takes the whole buffer behind an array, and Node's small buffers share one.
  const files = Object.entries(filesIn(folder)).map(([path, bytes]) => ({ path, contents: new Uint8Array(bytes) }));
  const machine = await emulators.dosboxNode([{ dosboxConf, jsdosConf: { version: emulators.version } }, ...files]);
  await new Promise<void>((resolve) =>
    machine.events().onStdout((text) => {
      watchForMarks(text);
      if (cost) resolve();
    }),
  );
  const path = job.builds ?? OUTPUT_FILE;
  writeFiles(folder, { [path]: await machine.fsReadFile(path) });
}

await (emulator === "v86" ? runOnV86() : runOnJsDos());
process.stdout.write(`\n${JSON.stringify(cost)}`, () => process.exit());
