// Runs cases, in a thread that the supervisor can stop if one of them hangs.
import { parentPort, workerData } from "node:worker_threads";
import { RealmodeError } from "../../src/base/errors.js";
import { Dice } from "./dice.js";
import { Sandbox } from "./sandbox.js";
import type { Assignment, Progress } from "./supervisor.js";
import { TARGETS } from "./targets.js";

const HEARTBEAT_MS = 100;

const { target, seed, first, end, folder } = workerData as Assignment;
const tell = (progress: Progress) => parentPort?.postMessage(progress);

// It beats only while the event loop turns, which is also what --timeout and signals depend on.
setInterval(() => tell({}), HEARTBEAT_MS).unref();

for (let index = first; index < end; index++) {
  tell({ started: index });
  const sandbox = new Sandbox(folder);
  try {
    await TARGETS[target].run(new Dice(`${target} ${seed} ${index}`), sandbox).catch((error) => {
      if (!(error instanceof RealmodeError)) throw error;
      tell({ refused: true });
    });
    sandbox.checkOutside();
  } catch (error) {
    tell({ fault: (error as Error).stack ?? String(error) });
  }
}
