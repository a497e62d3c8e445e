// Boots a floppy on v86 until the screen shows a text: boot-worker.js IMAGE TEXT
import { readFileSync } from "node:fs";
import { rowsOf } from "../test/differential/pictures.js";
import { V86Pc } from "../test/support/outside/v86.js";

const SECONDS_BETWEEN_LOOKS = 0.02;
const LONGEST_BOOT_SECONDS = 60;
const [image, text] = process.argv.slice(2);

const pc = await V86Pc.start({ floppy: readFileSync(image) });
while (!rowsOf(pc.picture()).some((row) => row.includes(text))) {
  if (pc.seconds > LONGEST_BOOT_SECONDS) throw new Error(`v86 never showed ${text}`);
  await pc.runFor(SECONDS_BETWEEN_LOOKS);
}
process.exit();
