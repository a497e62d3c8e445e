// A replay shows its guest what the recorded one saw of a host folder, whatever the host did to it meanwhile.
import test, { type ExecutionContext } from "ava";
import fc from "fast-check";
import { linkSync, mkdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../support/command-line.js";
import { launch, TEST_DATE } from "../../support/guest.js";

/** A DOS command line, or something that the host does in the folder. */
type Step = string | ((folder: string) => void);

const LONG_AGO = new Date(1993, 0, 1, 10);

async function recordAndReplay(t: ExecutionContext, steps: Step[]) {
  const scratch = scratchFolder(t, { "game/A.TXT": "first", "game/SAVES/B.TXT": "second" });
  const [folder, record] = [join(scratch, "game"), join(scratch, "run.recording")];
  utimesSync(join(folder, "SAVES"), LONG_AGO, LONG_AGO);
  const machine = await launch({ drives: { C: folder, D: folder }, date: TEST_DATE, record });
  let recorded = "";
  for (const step of steps) {
    if (typeof step === "string") recorded += (await machine.exec(step)).stdout;
    else step(folder);
  }
  await machine.close();
  rmSync(folder, { recursive: true });

  const replay = await launch({ replay: record });
  const exact = await replay.waitForReplay();
  t.deepEqual({ exact, output: (await replay.waitForExit()).stdout }, { exact: true, output: recorded });
  await replay.close();
  return recorded;
}

const write = (name: string, text: string) => (folder: string) => writeFileSync(join(folder, name), text);
const remove = (name: string) => (folder: string) => rmSync(join(folder, name), { recursive: true, force: true });

test("the host gives a directory a new time when the guest writes in it", async (t) => {
  const listings = await recordAndReplay(t, ["DIR", "ECHO 9> SAVES\\SCORE", "DIR", "MD NEW", "ECHO 1> NEW\\A", "DIR"]);
  t.is(listings.match(/^SAVES.*01-01-93/gm)?.length, 1);
});

test("the host rewrites a file within the second, at the same size", async (t) => {
  const steps = ["TYPE A.TXT", write("A.TXT", "FIRST"), "TYPE A.TXT", "ECHO abc>A.TXT", write("A.TXT", "12345")];
  t.is(await recordAndReplay(t, [...steps, "TYPE A.TXT"]), "firstFIRST12345");
});

test("one file is reached by two names", async (t) => {
  const link = (folder: string) => linkSync(join(folder, "A.TXT"), join(folder, "SAME.TXT"));
  const steps = [link, "TYPE SAME.TXT", "ECHO x>> A.TXT", "COPY A.TXT SAME.TXT >NUL", "TYPE D:\\SAME.TXT"];
  t.regex(await recordAndReplay(t, steps), /^first.*firstx/s);
});

test("the guest and the host take turns at random", async (t) => {
  const host: Step[] = [
    ...[write("A.TXT", "host"), write("C.TXT", "a longer text"), remove("A.TXT"), remove("SAVES"), remove("OLD")],
    (folder) => mkdirSync(join(folder, "SAVES/DEEP"), { recursive: true }),
  ];
  const guest = [
    ...["DIR /S", "DIR", "TYPE A.TXT", "TYPE C.TXT", "TYPE D:\\C.TXT", "TYPE SAVES\\B.TXT", "TYPE OLD\\B.TXT"],
    ...["ECHO a>> A.TXT", "ECHO c> C.TXT", "DEL C.TXT", "REN A.TXT C.TXT", "MOVE SAVES OLD", "COPY *.TXT SAVES"],
    ...["MD SAVES", "RD SAVES", "DEL SAVES\\*.TXT", "ATTRIB +H C.TXT", "ATTRIB -H C.TXT"],
  ];
  const steps = fc.array(fc.constantFrom(...guest, ...host), { minLength: 20, maxLength: 30 });
  for (const sample of fc.sample(steps, { numRuns: Number(process.env.REPEAT_RUNS ?? 5), seed: 12 })) {
    await recordAndReplay(t, [...sample, "DIR /S"]);
  }
});
