// How long FreeDOS takes to reach its prompt, on realmode and on v86.
import { external } from "../test/support/prerequisites.js";
import { FREEDOS_FLOPPY, SEABIOS } from "../test/support/outside/v86.js";
import type { Settings } from "./compare.js";
import { runNode, WORKERS } from "./emulators.js";
import { bestOf, printRow } from "./measure.js";

const PROMPT = "A:\\>";
const FLOPPIES = { "FreeDOS, minimal": FREEDOS_FLOPPY, "FreeDOS with HIMEM": external("images/freedos722.img") };

export const BOOT_NEEDS = [SEABIOS, ...Object.values(FLOPPIES)];

export function compareBooting({ runs, clock }: Settings): void {
  console.log();
  printRow("ms to the prompt", ["realmode", "v86", "lead"]);
  for (const [label, { path }] of Object.entries(FLOPPIES)) {
    const [ours, theirs] = [
      ["dist/realmode.cjs", "run", path, "--until", PROMPT],
      [`${WORKERS}/boot-worker.js`, path, PROMPT],
    ].map((options) => bestOf(runs, clock, () => runNode(options)));
    printRow(label, [ours.toFixed(0), theirs.toFixed(0), `${(theirs / ours).toFixed(2)}x`]);
  }
}
