// Compares what a program built on probe.inc prints here and on DOSBox.
import { readFileSync } from "node:fs";
import { DOSBOX, runOnDosbox } from "./outside/dosbox.js";
import { runGuest } from "./guest.js";
import { testNeeding } from "./needs.js";

export function testProbeAgainstDosbox(title: string, file: string): void {
  testNeeding(DOSBOX)(title, async (t) => {
    const program = readFileSync(file);
    const expected = runOnDosbox({ files: { "GUEST.COM": program }, commands: ["GUEST"] }).output.split("\r\n");
    const { machine } = await runGuest(program, { exec: "GUEST >OUT.TXT" });
    t.is(expected.at(-2), "end");
    t.deepEqual(machine.files.readText("OUT.TXT").split("\r\n"), expected);
  });
}
