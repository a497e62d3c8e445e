import anyTest from "ava";
import { readFileSync } from "node:fs";
import { Key, keyNamed } from "../../src/devices/keyboard/layout.js";
import { clocksAndMachineFigures } from "../corpus/masks.js";
import { engineDifference, settledPicture, Tally } from "../corpus/tally.js";
import { hardDiskWith, MTOOLS } from "../support/outside/mtools.js";
import { testNeeding } from "../support/needs.js";
import type { Picture } from "../support/outside/v86-screen.js";
import { SEABIOS } from "../support/outside/v86.js";
import { compareWithV86, firstDifference, type Observation } from "./harness.js";
import { type ComparedPc, runFor, strike } from "./machines.js";
import { pictureDifference, rowsOf } from "./pictures.js";

const test = testNeeding(SEABIOS, MTOOLS);
const BUFFER = { address: 0x8000, length: 512 };
const BIOS_DATE = { address: 0xffff5, length: 8 };

function guest() {
  const hardDisk = hardDiskWith({ "NOTE.TXT": "???? was here" });
  const sector = hardDisk.indexOf("???? was here") / 512;
  const floppy = Buffer.concat([readFileSync("test/differential/boot.bin")], 1440 * 1024);
  floppy.set([(sector % 63) + 1, 0, 0x80, Math.floor(sector / 63)], 5);
  return { floppy, hardDisk, instructionsPerSecond: 10_000_000 };
}

const typing = (...keys: number[]) =>
  async function script(pc: ComparedPc) {
    await pc.runUntil(() => pc.serial === ">" || pc.seconds > 10);
    for (const key of keys) {
      await strike(pc, key);
      await runFor(pc, 0.2);
    }
  };

test.serial("a boot sector leaves the same output, file, screen and memory as on v86", async (t) => {
  const script = typing(...[..."ada"].map((letter) => keyNamed(letter) as number), Key.Enter);
  const { theirs, difference } = await compareWithV86(guest(), { script, memory: [BUFFER] });
  t.is(difference, undefined);
  t.is(theirs.output, ">ada\r.");
  t.is(theirs.files["NOTE.TXT"].toString(), "ada\r was here");
  t.is(rowsOf(theirs.picture)[0].trim(), ">ada");
});

test.serial("graphics are compared by colour, and a real difference is found", async (t) => {
  const { ours, theirs, difference } = await compareWithV86(guest(), { script: typing(Key.F1), memory: [BIOS_DATE] });
  t.is(pictureDifference(ours.picture, theirs.picture), undefined);
  t.true(new Set(theirs.picture.points).size > 100);
  t.regex(String(difference), /^memory differs at FFFF.h\n {2}actual: .*\n {2}expected: /);
});

test.serial("neither machine loses the interrupts of a fast timer", async (t) => {
  const floppy = Buffer.concat([readFileSync("test/differential/timer.bin")], 1440 * 1024);
  async function script(pc: ComparedPc) {
    await typing()(pc);
    await runFor(pc, 0.5);
  }
  const { ours, theirs } = await compareWithV86(
    { ...guest(), floppy },
    { script, memory: [{ address: 0x500, length: 2 }] },
  );
  for (const { memory } of [ours, theirs]) {
    const count = Buffer.from(memory.get(0x500) ?? []).readUInt16LE();
    t.true(count > 250 && count < 300, `${count} interrupts in half a second`);
  }
});

function text(row: string, attribute = 7): Picture {
  const points = Uint32Array.from(row.padEnd(40), (character) => (attribute << 8) | character.charCodeAt(0));
  return { kind: "text", width: 40, height: 1, points };
}

anyTest("the report names the first difference of each kind", (t) => {
  const expected: Observation = {
    output: "a\nb",
    files: { A: Uint8Array.of(1) },
    picture: text("abc"),
    memory: new Map(),
  };
  const report = (change: Partial<Observation>) => firstDifference({ ...expected, ...change }, expected);
  t.is(report({}), undefined);
  t.is(report({ output: "a\nc" }), 'the output differs in line 2\n  actual:   "c"\n  expected: "b"');
  t.is(report({ files: {} }), "A is missing");
  t.is(report({ files: { A: Uint8Array.of(1, 2) } }), "A differs at 00001h\n  actual:   02\n  expected: the end");
  t.regex(
    String(report({ picture: text("abd") })),
    /^the screen differs at row 0, column 2\n.*abd.*\n.*abc.*\n {14}\^$/,
  );
  t.regex(String(report({ picture: text("abc", 0x0f) })), /attribute 0F/);
});

anyTest("the corpus masks clocks and machine figures, and nothing else", (t) => {
  const matches = (ours: string, theirs: string) =>
    !pictureDifference(text(ours), text(theirs), clocksAndMachineFigures);
  t.true(matches("Time 10:10:07", "Time 10:10:08"));
  t.true(matches("98,304 bytes free", "600,000 bytes free"));
  t.true(matches("DOS version 5.00", "DOS version 7.10"));
  t.true(matches("Total 641024", "Total 627376"));
  t.false(matches("Total 12", "Total 13"));
  t.false(matches("Score 12", "Score 13"));
  t.false(matches("12 bytes free", "12 files free"));
});

anyTest("only v86's outcome takes a program out of the corpus's count", (t) => {
  const session = (...rows: string[]) => ({ loaded: true, looks: rows.map((row) => text(row)) });
  t.is(settledPicture({ ...session("a"), loaded: false }), "load error");
  t.is(settledPicture(session("a", "b")), "never settles");
  t.is(settledPicture(session("", "")), "blank screen");
  const expected = settledPicture(session("1:01", "1:02")) as Picture;
  const tally = new Tally();
  for (const outcome of [session("1:02"), session("1:03"), session(""), { refusal: "no" }])
    tally.add(outcome, expected);
  t.is(String(tally), "2 of 4 match (50.0%), 1 of them with a mask");
  t.false(tally.passed);
  t.truthy(engineDifference(session("1:01", "a"), session("1:02", "a")));
});
