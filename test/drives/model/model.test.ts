// Random file commands, through each DOS onto each kind of drive, while disks fill, the host fails and runs are killed.
// REALMODE_MODEL_SEEDS=200 tries that many seeds for each; "40-40" repeats one.
import test, { type ExecutionContext } from "ava";
import { external, testNeeding } from "../../support/needs.js";
import { folderWith } from "../support.js";
import { KINDS, type Tally, Trial } from "./trial.js";

const DISKETTE = external("freedosbootdisks/bootdisks/freedos.boot.disk.1.4MB.img");
process.env.REALMODE_FREEDOS = DISKETTE.path;

async function tryAll(t: ExecutionContext, freedos: boolean, usualSeeds: number): Promise<void> {
  const range = (process.env.REALMODE_MODEL_SEEDS ?? String(usualSeeds)).split("-").map(Number);
  const tally: Tally = {};
  for (let seed = range.at(-2) ?? 1; seed <= range.at(-1); seed++) {
    t.timeout(300_000);
    for (const kind of KINDS) await new Trial(folderWith(t), kind, freedos, seed, tally).perform();
  }
  t.log(JSON.stringify(tally));
  const mishaps = range.length > 1 ? [] : ["no room", "error", "full disk", "kill", "not kept"];
  for (const event of ["done", "refused", ...mishaps]) {
    t.true(tally[event] > 0, `no trial came to "${event}"`);
  }
}

test.serial("on the built-in DOS every file is as it was or as the guest left it", (t) => tryAll(t, false, 4));

testNeeding(DISKETTE).serial("under FreeDOS every file is as it was or as the guest left it", (t) =>
  tryAll(t, true, 1),
);
