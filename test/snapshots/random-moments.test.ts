import test, { type ExecutionContext } from "ava";
import JSZip from "jszip";
import { join } from "node:path";
import type { Machine } from "../../src/scripting/machine.js";
import { blankDiskette } from "../drives/support.js";
import { scratchFolder } from "../support/command-line.js";
import { testNeeding } from "../support/needs.js";
import { FREEDOS } from "../support/toolkits.js";
import { BUSY, echoingDiskette, MENU_FILES, TALLY } from "./programs/programs.js";
import { restoreAtRandom, startFinisher, type Scenario } from "./random-moments.js";

const MOMENTS = process.env.SNAPSHOTS_THOROUGH === undefined ? 3 : 25;
const finisher = await startFinisher();
test.after.always(() => void finisher.stop());

const toItsEnd = (machine: Machine) => machine.waitForExit();
const playing = (script: string) => (machine: Machine) => machine.play(script);
const fileWith = (t: ExecutionContext, name: string, bytes: Uint8Array) =>
  join(scratchFolder(t, { [name]: bytes }), name);

async function check(t: ExecutionContext, scenario: Scenario, text: RegExp) {
  const record = join(scratchFolder(t), "run.recording");
  const { unbroken, restored, replayWasExact } = await restoreAtRandom(finisher, scenario, record, MOMENTS);
  t.regex([unbroken.text, ...unbroken.files].join("\n"), text);
  t.true(replayWasExact);
  t.true(restored.length > MOMENTS / 2);
  for (const outcome of restored) t.deepEqual(outcome, unbroken);
}

test.serial("in mid-computation, with open files", (t) =>
  check(t, { options: { drives: { C: { "BUSY.COM": BUSY } }, exec: "BUSY" }, play: toItsEnd }, /LOCKED.DAT 33/),
);

test.serial("from the interpreter to the compiler, in an archive", async (t) => {
  const zip = await new JSZip().file("BUSY.COM", BUSY).generateAsync({ type: "uint8array" });
  await check(t, { options: { target: fileWith(t, "a.zip", zip), engine: "interpreter" }, play: toItsEnd }, /LOG.DAT/);
});

test.serial("at the prompt, and in batch files and pipes on a diskette", (t) => {
  const C = { "GO.BAT": "FOR %%F IN (C B A) DO ECHO %%F>>A:LIST\r\nTYPE A:LIST | SORT > A:SORTED\r\nPAUSE\r\nDIR A:" };
  const options = { drives: { C, A: fileWith(t, "a.img", blankDiskette()) }, prompt: true, speed: 1 };
  return check(t, { options, play: playing("GP{Backspace}O{Enter}x{until SORTED }") }, /A:\/SORTED/);
});

test.serial("with keys and mouse", (t) => {
  const options = { drives: { C: { "TALLY.COM": TALLY } }, exec: "TALLY" };
  return check(t, { options, play: playing("{Up}{click 28,13}s{Up}{until Count: 03}") }, /TALLY.TXT/);
});

test.serial("on a Hercules card, with a pipe half read", (t) => {
  const stdin = "line\r\n".repeat(500);
  const options = { exec: ['FIND "line" > FOUND', "DIR"], stdin, video: "hercules", cpu: "8086", speed: 1 } as const;
  return check(t, { options, play: toItsEnd }, /FOUND +3,?000/);
});

test.serial("on a booted disk", (t) => {
  const target = fileWith(t, "boot.img", echoingDiskette());
  return check(t, { options: { target }, play: playing("boo{wait 50}ted{until booted}") }, /booted/);
});

const MENUS: Record<string, [string[], Scenario["play"], RegExp]> = {
  MOUSEKB: [["MOUSEKB /Q /L042"], playing("{until F3=Exit}{click 45,14}{click 47,15}"), /\*\n +\*/],
  "a menu of RAT": [
    ["MKRAT PAD", "RAT PAD"],
    async (machine) => {
      await machine.waitForText("F3=Exit");
      await machine.mouse.down({ button: "right" });
      await machine.play("{wait 500}{move 40,13}{move 40,14}{wait 500}");
    },
    /Clear all/,
  ],
  "a menu and a question of CM Mouse": [
    ["CMMOUSE BDF=PAD.BDF BDFDIR=C:\\ MMMDIR=C:\\"],
    playing("{until F3=Exit}{rightclick 5,5}{wait 400}{click 9,8}{until greet}Ada{wait 400}{Enter}{until Dear Ada}"),
    /Dear Ada/,
  ],
};
for (const [name, [lines, play, text]] of Object.entries(MENUS)) {
  test.serial(`in ${name}`, (t) =>
    check(t, { options: { drives: { C: MENU_FILES }, exec: [...lines, "PAD"] }, play }, text),
  );
}

testNeeding(FREEDOS).serial("under FreeDOS, from its boot on", (t) => {
  const options = { drives: { C: { "BUSY.COM": BUSY } }, exec: ["BUSY", "DIR > LIST"], freedos: true };
  return check(t, { options, play: toItsEnd }, /C:\/LIST/);
});
