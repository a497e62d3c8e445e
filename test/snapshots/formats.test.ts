// Files of every format stay usable.
import test from "ava";
import { readFileSync } from "node:fs";
import { byteString } from "../../src/base/binary.js";
import { pack, unpack } from "../../src/snapshots/container.js";
import { decodePlainData, encodePlainData, isRecord } from "../../src/snapshots/plain-data.js";
import type { SavedMachine } from "../../src/snapshots/saved-machine.js";
import { upgrade, VERSION } from "../../src/snapshots/upgrades.js";
import { launch, runGuest } from "../support/guest.js";
import { BUSY } from "./programs.js";
import { sampleRecording, SAMPLES, sampleSnapshot } from "./samples.js";

const ADVICE =
  "Add an upgrade to src/machine/snapshot/upgrades.ts, then run `node scripts/run.js test/snapshots/write-samples.ts`.";
/** Where a restore fills in what is missing. */
const MAY_GROW = /^(\.start)?\.parts(\.\[[^\]]+\]|\.\[clock\]\.deadlines|\.\[host calls\]\.sessions\.[\w-]+\.state)?$/;

function entriesOf(value: unknown, path: string): Map<unknown, unknown> | undefined {
  if (value instanceof Map) return value;
  if (Array.isArray(value)) return new Map(value.map((item, index) => [item?.toolkit ?? index, item]));
  if (!isRecord(value)) return undefined;
  return new Map(Object.entries(value).map(([name, field]) => [path.endsWith(".parts") ? `[${name}]` : name, field]));
}

/** The fields that today's code would miss in an old file, and those of the file that it would ignore. */
function differences(old: unknown, today: unknown, path = ""): string[] {
  const [before, after] = [entriesOf(old, path), entriesOf(today, path)];
  if (!before || !after) return [];
  const named = isRecord(old) || path.endsWith(".firmware");
  const gone = named && !path.endsWith(".labels") ? [...before.keys()].filter((key) => !after.has(key)) : [];
  const added = named && !MAY_GROW.test(path) ? [...after.keys()].filter((key) => !before.has(key)) : [];
  return [
    ...gone.map((key) => `${path}.${key} is gone`),
    ...added.map((key) => `${path}.${key} is new`),
    ...[...before].flatMap(([key, field]) => differences(field, after.get(key), `${path}.${key}`)),
  ];
}

function trapsIn({ memory }: SavedMachine): string[] {
  const rom = memory.runs.map(({ bytes }) => byteString(bytes)).join("");
  return [...rom.matchAll(/\xfe8([^])(?=([a-z]+\.[\w.]+))/g)].map(([, length, name]) =>
    name.slice(0, length.charCodeAt(0)),
  );
}

const open = async (file: Uint8Array) => (await unpack("snapshot", file, "it")) as SavedMachine;

for (let version = 1; version <= VERSION; version++) {
  const [snapshot, recording] = ["snapshot", "recording"].map((kind) =>
    readFileSync(`${SAMPLES}/format-${version}.${kind}`),
  );

  test(`a snapshot of format ${version} runs on`, async (t) => {
    const machine = await launch({ restore: snapshot });
    t.is((await machine.waitForExit()).exitCode, 42);
    t.deepEqual(machine.files.read("LOG.DAT"), (await runGuest(BUSY)).machine.files.read("LOG.DAT"));
    t.regex((await machine.exec("DIR /B *.DAT | SORT")).stdout, /^LOCKED.DAT\r\nLOG.DAT/);
  });

  test(`a recording of format ${version} plays`, async (t) => {
    const machine = await launch({ replay: recording });
    await machine.waitForReplay();
    t.regex(machine.files.readText("TALLY.TXT"), /02/);
    t.deepEqual(
      ["A:SORTED", "D:A.TXT", "D:B.TXT"].map((path) => machine.files.readText(path)),
      ["a\r\nb\r\n", "zipped", "written"],
    );
  });

  test(`the fields, labels and traps of format ${version} are those that this release knows`, async (t) => {
    const [old, today] = [await open(snapshot), await open(await sampleSnapshot())];
    t.deepEqual(differences(old, today), [], ADVICE);
    const traps = trapsIn(today);
    t.true(traps.includes("task.resume"));
    t.deepEqual(
      trapsIn(old).filter((name) => !traps.includes(name)),
      [],
      "An old ROM needs handlers for these.",
    );
    const [oldRun, newRun] = [recording, await sampleRecording()].map((file) => unpack("recording", file, "it"));
    const withoutInputs = async (run: Promise<unknown>) => ({ ...((await run) as object), inputs: null });
    t.deepEqual(differences(await withoutInputs(oldRun), await withoutInputs(newRun)), [], ADVICE);
  });
}

test("parts and fields may be missing or unknown", async (t) => {
  const saved = await open(await (await launch({ prompt: true })).snapshot());
  const parts = saved.parts as Record<string, Record<string, unknown>>;
  delete parts.gamePort;
  delete parts.cpu.limits;
  delete parts.commands.failure;
  Object.assign(parts, { retired: { a: 1 }, pit: { ...parts.pit, retired: 1 } });
  const machine = await launch({ restore: await pack("snapshot", encodePlainData(saved)) });
  await t.notThrowsAsync(machine.play("ECHO %COMSPEC%{Enter}{until Z:\\COMMAND.COM}"));
});

test("a list that has been replaced by nothing is refused", async (t) => {
  const saved = await open(await (await launch({ prompt: true })).snapshot());
  const { keyboard } = saved.parts as Record<string, Record<string, unknown>>;
  for (const nothing of [null, undefined]) {
    keyboard.replies = nothing;
    const restore = await pack("snapshot", encodePlainData(saved));
    await t.throwsAsync(launch({ restore }), { message: /keyboard\.replies is of the wrong type/ });
  }
});

test("a clock that holds what is not a time is refused", async (t) => {
  const saved = await open(await (await launch({ prompt: true })).snapshot());
  const clock = saved.parts.clock as object;
  for (const damage of [{ now: NaN }, { now: Infinity }, { deadlines: { pit: NaN } }]) {
    const parts = { ...saved.parts, clock: { ...clock, ...damage } };
    const restore = await pack("snapshot", encodePlainData({ ...saved, parts }));
    await t.throwsAsync(launch({ restore }), { message: /its clock holds what is not a time/ });
  }
});

test("upgrades run in order, from a file's own format on", (t) => {
  const step = (mark: string) => ({
    machine: (saved: Record<string, unknown>) => void (saved.seen += mark),
    recording: (saved: Record<string, unknown>) => void (saved.seen += mark.toUpperCase()),
  });
  const [snapshot, recording] = [{ seen: "" }, { seen: "", start: { seen: "" } }];
  upgrade("snapshot", snapshot, 1, [..."abc"].map(step));
  upgrade("recording", recording, 2, [..."abc"].map(step));
  t.deepEqual([snapshot, recording], [{ seen: "abc" }, { seen: "BC", start: { seen: "bc" } }]);
});

test("plain data comes back as it was, and what was shared still is", (t) => {
  const shared = { $: "Map", sparse: new Uint16Array(9000).fill(7, 5000, 5001) };
  const value = [shared, new Map([[shared, new Set([-0, NaN, -Infinity, 2n ** 70n])]]), undefined, null, "\ud800"];
  const back = decodePlainData(encodePlainData(value)) as [object, Map<object, unknown>];
  t.deepEqual(back, value as never);
  t.true(back[1].has(back[0]));
});
