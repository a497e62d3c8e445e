import ava from "ava";
import { decode } from "fast-png";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GifReader } from "omggif";
import { program } from "../support/programs/programs.js";
import { realmode, scratchFolder } from "../support/command-line.js";
import { TALLY } from "./programs/programs.js";

// Each test starts processes, so they take turns.
const test = ava.serial;
const run = (...args: string[]) => realmode(["run", ...args]);

test("--snapshot and --restore carry a program from one run to the next", async (t) => {
  const folder = scratchFolder(t, { "tally.com": TALLY });
  const [tally, saved] = [join(folder, "tally.com"), join(folder, "saved")];
  await run(tally, "--keys", "{Up}{Up}", "--until", "Count: 02", "--snapshot", saved);
  t.like(await run(tally, "--restore", saved, "--keys", "{Up}s{Esc}"), { stderr: "" });
  t.regex(readFileSync(join(folder, "TALLY.TXT"), "latin1"), /03/);
});

test("a restored prompt keeps its half-typed line, and takes keys or a pipe", async (t) => {
  const saved = join(scratchFolder(t), "saved");
  await run("--keys", "SET A=kept{Enter}ECHO %A", "--until", "ECHO %A", "--snapshot", saved);
  t.like(await run("--restore", saved, "--keys", "%!{Enter}", "--until", "kept!", "--duration", "5"), {
    stdout: "%!\r\r\nkept!\r\n\r\nC:\\>",
  });
  const piped = await realmode(["run", "--restore", saved], "%?\r\n");
  t.like(piped, { status: 0, stderr: "" });
  t.regex(piped.stdout, /kept\?/);
  t.regex((await run("--restore", saved, "--exec", "VER")).stderr, /was saved at its prompt/);
});

test("an idle machine takes --exec and a pipe", async (t) => {
  const saved = join(scratchFolder(t), "saved");
  await run("--exec", "SET ORDER=/R", "--snapshot", saved);
  t.like(await realmode(["run", "--restore", saved, "--exec", "SORT %ORDER%"], "a\r\nb\r\n"), { stdout: "b\r\na\r\n" });
});

test("--replay repeats what a pipe brought, and gives the same output and status", async (t) => {
  const folder = scratchFolder(t, { "cat.com": program("cat"), "tail.com": program("tail") });
  const record = join(scratchFolder(t), "run");
  const recorded = await realmode(
    ["run", folder, "--exec", "CAT", "--exec", "TAIL", "--record", record],
    "0123456789".repeat(20_000),
  );
  t.like(recorded, { status: 7, stderr: "\xb1" });
  t.deepEqual(await realmode(["run", "--replay", record], "not this"), recorded);
});

test("--gif shows the run in emulated time, across modes, and ends on the last screen", async (t) => {
  const folder = scratchFolder(t, { "paint.com": program("paint"), "tally.com": TALLY });
  const [gif, png, record] = ["run.gif", "last.png", "run"].map((name) => join(folder, name));
  const keys = "{wait 500}x{until Count}{wait 500}{Up}";
  await run(folder, "--exec", "PAINT", "--exec", "TALLY", "--keys", keys, "--duration", "3", "--record", record);
  t.like(await run("--replay", record, "--gif", gif, "--screenshot", png), { status: 0, stderr: "" });

  const reader = new GifReader(readFileSync(gif));
  const canvas = new Uint8Array(reader.width * reader.height * 4);
  const rgbAt = (x: number, y: number) =>
    canvas
      .subarray((y * reader.width + x) * 4)
      .slice(0, 3)
      .join();
  const colours = [];
  let hundredths = 0;
  for (let frame = 0; frame < reader.numFrames(); frame++) {
    reader.decodeAndBlitFrameRGBA(frame, canvas);
    colours.push(rgbAt(360, 20));
    hundredths += reader.frameInfo(frame).delay;
  }
  t.true(colours.includes("170,0,0"));
  // The last picture is held for two seconds more.
  t.true(Math.abs(hundredths - 500) <= 5);
  t.true(Buffer.from(canvas.filter((_, at) => at % 4 < 3)).equals(decode(readFileSync(png)).data as Uint8Array));
});
