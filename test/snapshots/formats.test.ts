// Files of every format stay usable.
import test from "ava";
import { readFileSync } from "node:fs";
import { byteString } from "../../src/base/binary.js";
import { versionOf } from "../../src/base/stored/format.js";
import { pack, unpack } from "../../src/snapshots/container.js";
import { decodePlainData, encodePlainData } from "../../src/snapshots/plain-data.js";
import { RECORDING } from "../../src/snapshots/recording/saved-recording.js";
import { SNAPSHOT, type SavedMachine } from "../../src/snapshots/saved-machine.js";
import { launch, runGuest } from "../support/guest.js";
import { BUSY } from "./programs/programs.js";
import { SAMPLES, sampleSnapshot } from "./samples.js";

function trapsIn({ memory }: SavedMachine): string[] {
  const rom = memory.runs.map(({ bytes }) => byteString(bytes)).join("");
  return [...rom.matchAll(/\xfe8([^])(?=([a-z]+\.[\w.]+))/g)].map(([, length, name]) =>
    name.slice(0, length.charCodeAt(0)),
  );
}

const open = (file: Uint8Array) => unpack(SNAPSHOT, file, "it");
const versionsOf = (format: typeof SNAPSHOT | typeof RECORDING) =>
  Array.from({ length: versionOf(format) }, (_, index) => index + 1);

for (const version of versionsOf(SNAPSHOT)) {
  const snapshot = readFileSync(`${SAMPLES}/format-${version}.snapshot`);

  test(`a snapshot of format ${version} runs on`, async (t) => {
    const machine = await launch({ restore: snapshot });
    t.is((await machine.waitForExit()).exitCode, 42);
    t.deepEqual(machine.files.read("LOG.DAT"), (await runGuest(BUSY)).machine.files.read("LOG.DAT"));
    t.regex((await machine.exec("DIR /B *.DAT | SORT")).stdout, /^LOCKED.DAT\r\nLOG.DAT/);
  });

  test(`the traps in the ROM of format ${version} still have handlers`, async (t) => {
    const traps = trapsIn(await open(await sampleSnapshot()));
    t.true(traps.includes("task.resume"));
    t.deepEqual(
      trapsIn(await open(snapshot)).filter((name) => !traps.includes(name)),
      [],
    );
  });
}

for (const version of versionsOf(RECORDING)) {
  test(`a recording of format ${version} plays`, async (t) => {
    const machine = await launch({ replay: readFileSync(`${SAMPLES}/format-${version}.recording`) });
    await machine.waitForReplay();
    t.regex(machine.files.readText("TALLY.TXT"), /02/);
    t.deepEqual(
      ["A:SORTED", "D:A.TXT", "D:B.TXT"].map((path) => machine.files.readText(path)),
      ["a\r\nb\r\n", "zipped", "written"],
    );
  });
}

const atPrompt = launch({ prompt: true }).then((machine) => machine.snapshot());

/** Restores a snapshot in which the field at a path has another value, or with undefined is left out. */
async function restoreWith(path: string, value: unknown) {
  const saved = await open(await atPrompt);
  const names = path.split("/");
  const holder = names.slice(0, -1).reduce((fields, name) => Reflect.get(fields, name), saved as object);
  if (value === undefined) Reflect.deleteProperty(holder, names.at(-1) as string);
  else Reflect.set(holder, names.at(-1) as string, value);
  return launch({ restore: await pack(SNAPSHOT, encodePlainData(saved)) });
}

test("a part that the file lacks starts as on a new machine", async (t) => {
  const machine = await restoreWith("parts/gamePort", undefined);
  await t.notThrowsAsync(machine.play("ECHO %COMSPEC%{Enter}{until Z:\\COMMAND.COM}"));
});

const DAMAGE: [string, unknown, RegExp][] = [
  ["parts/keyboard/replies", null, /damaged \(keyboard\.replies is not a list/],
  ["parts/cpu/limits", undefined, /damaged \(cpu\.limits is missing/],
  ["parts/pit/renamed", 1, /damaged \(pit\.renamed is not declared/],
  ["parts/clock/now", NaN, /damaged \(clock\.now is not/],
  ["parts/clock/now", Infinity, /damaged \(clock\.now is not/],
  ["parts/clock/deadlines/pit", NaN, /damaged \(clock\.deadlines\.pit is not/],
  ["parts/pit.0/run/count", -5, /damaged \(pit\.0\.run\.count is not integer 1\.\.65536/],
  ["parts/pit.0/run/count", 0, /damaged \(pit\.0\.run\.count is not integer 1\.\.65536/],
  ["parts/soundBlaster.stream/samplePeriod", 0, /damaged \(soundBlaster\.stream\.samplePeriod is not/],
  ["parts/ems.pages/map/0", { handle: 9, page: 0 }, /damaged \(ems\.pages breaks the rule/],
  ["parts/dos.searches/nextDirectory", 99, /damaged \(dos\.searches breaks the rule/],
  ["memory/rom/0/start", 0, /damaged \(snapshot\.memory\.rom\.0\.start is not/],
  ["versions/cpu", undefined, /damaged \(cpu has no version/],
  ["versions/cpu", 99, /cpu is in version 99 .* upgrade realmode/],
  ["parts/warp drive", {}, /"warp drive" that this release lacks; upgrade realmode/],
];

for (const [path, value, message] of DAMAGE) {
  test(`a snapshot is refused if ${path} is ${typeof value === "object" ? JSON.stringify(value) : value}`, async (t) => {
    await t.throwsAsync(restoreWith(path, value), { message });
  });
}

test("plain data comes back as it was, and what was shared still is", (t) => {
  const shared = { $: "Map", sparse: new Uint16Array(9000).fill(7, 5000, 5001) };
  const value = [shared, new Map([[shared, new Set([-0, NaN, -Infinity, 2n ** 70n])]]), undefined, null, "\ud800"];
  const back = decodePlainData(encodePlainData(value)) as [object, Map<object, unknown>];
  t.deepEqual(back, value as never);
  t.true(back[1].has(back[0]));
});
