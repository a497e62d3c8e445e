// The runs behind the files in samples/.
import JSZip from "jszip";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openToolkit } from "../../src/ts-bindings/host/script-calls.js";
import { loadAllToolkits } from "../../src/cli/toolkit-listing.js";
import { rat } from "../../src/mouse-menus/rat/index.js";
import { blankDiskette } from "../drives/support.js";
import { launch, TEST_DATE } from "../support/guest.js";
import { BUSY, MENU_FILES, TALLY } from "./programs/programs.js";

export const SAMPLES = "test/snapshots/samples";

/** Every toolkit is in use, and BUSY is under way. */
export async function sampleSnapshot(): Promise<Uint8Array> {
  const machine = await launch({ drives: { C: { "BUSY.COM": BUSY, ...MENU_FILES } }, date: TEST_DATE });
  for (const toolkit of await loadAllToolkits()) await openToolkit(machine, toolkit);
  const menus = ["MOUSEKB /Q", "CMMOUSE BDF=PAD.BDF BDFDIR=C:\\ MMMDIR=C:\\"];
  for (const line of menus) await machine.exec(line);
  rat(machine, MENU_FILES["pad.mnu"]);
  machine.start("BUSY");
  await machine.waitFor(() => machine.files.exists("LOG.DAT") && machine.files.read("LOG.DAT").length > 0);
  return machine.snapshot().finally(() => machine.close());
}

/** TALLY counts to 2 on a machine with the other video card and the other kinds of drive. */
export async function sampleRecording(): Promise<Uint8Array> {
  // Paths are recorded as they are given, so this one is relative.
  const scratch = mkdtempSync(join("build", "sample-"));
  try {
    const [A, C, D, record] = ["a.img", "folder", "d.zip", "run"].map((name) => join(scratch, name));
    mkdirSync(C);
    writeFileSync(join(C, "tally.com"), TALLY);
    writeFileSync(A, blankDiskette());
    writeFileSync(D, await new JSZip().file("A.TXT", "zipped").generateAsync({ type: "uint8array" }));
    const machine = await launch({ drives: { A, C, D }, video: "hercules", date: TEST_DATE, record });
    await machine.exec("SORT > A:SORTED", { stdin: "b\r\na\r\n" });
    machine.files.write("D:B.TXT", "written");
    machine.setJoystick(0, { x: 1 });
    machine.sendSerial("x");
    machine.start("TALLY");
    await machine.play("{Up}{click 28,13}s{Esc}");
    await machine.waitForExit();
    await machine.close();
    return readFileSync(record);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
