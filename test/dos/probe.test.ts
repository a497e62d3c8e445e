// The same calls on realmode, FreeDOS and DOSBox.
import { readFileSync } from "node:fs";
import { DOSBOX, runOnDosbox } from "../support/outside/dosbox.js";
import { assemble, NASM, runGuest } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { runOnV86, V86_WITH_FREEDOS } from "../support/outside/v86.js";

/** Where this FreeDOS departs from MS-DOS, the line that the documented behaviour of MS-DOS gives. */
const AS_IN_MS_DOS = [
  "open pattern:! 0002",
  "create pattern:! 0002",
  "read NUL: 0000",
  "extended error: 0002 0803",
  " ;longerthan8.text: 0000 0012 004C4F4E4745525448544558",
  "q:a*.?: 00FF 0006 11413F3F3F3F3F3F3F3F2020",
  ".x: 0000 0002 11413F3F3F3F3F3F3F582020",
  "a\\b: 0000 0001 004120202020202020202020",
  "fewer handles:! 0004",
  "break checking: 0000",
  "country information: 0029 0126000100B5010000",
];

/** The starts of titles. DOSBox has its own ways with attributes, file times and the rarer errors. */
const MODELLED_BY_DOSBOX = [
  ...["open missing", "open in", "open on", "open nothing", "open NUL", "write", "cut", "extend:", "size", "short"],
  ...["seek from", "seek past", "close", "make directory", "make it", "remove", "change to", "change:", "find dot"],
  ...["find no", "find missing", "find in", "find directory", "find device", "FCB open", "FCB read", "FCB size"],
  ...["FCB create", "FCB write", "country", "code page", "break checking"],
];

const titleOf = (line: string) => line.slice(0, line.lastIndexOf(":"));

async function probe() {
  const program = assemble(readFileSync("test/dos/probe.asm", "latin1"));
  const files = { "DATA.TXT": "0123456789" };
  const ours = (await runGuest(program, { files })).stdout.trimEnd().split("\n");
  return { ours, job: { files: { ...files, "GUEST.COM": program }, commands: ["GUEST"] } };
}

testNeeding(NASM, ...V86_WITH_FREEDOS)("results and error codes are those of FreeDOS", async (t) => {
  const { ours, job } = await probe();
  const theirs = (await runOnV86(job)).output.trimEnd().split("\n");
  const expected = theirs.map((line) => AS_IN_MS_DOS.find((other) => titleOf(other) === titleOf(line)) ?? line);
  t.true(expected.length > 150);
  t.deepEqual(ours, expected);
});

testNeeding(NASM, DOSBOX)("the calls that DOSBox models closely give its results", async (t) => {
  const { ours, job } = await probe();
  const chosen = (lines: string[]) =>
    lines.filter((line) => MODELLED_BY_DOSBOX.some((start) => line.startsWith(start)));
  t.true(chosen(ours).length > 50);
  t.deepEqual(chosen(ours), chosen(runOnDosbox(job).output.split("\n")));
});
