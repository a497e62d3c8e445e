// Snapshots and the host: folders, bad files, and writes that fail.
import test, { type ExecutionContext } from "ava";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../src/base/errors.js";
import { pack, unpack } from "../../src/snapshots/container.js";
import { encodePlainData } from "../../src/snapshots/plain-data.js";
import { RECORDING } from "../../src/snapshots/recording/saved-recording.js";
import { SNAPSHOT } from "../../src/snapshots/saved-machine.js";
import { saveSnapshot } from "../../src/node/index.js";
import { REALMODE, scratchFolder } from "../support/command-line.js";
import { launch, TEST_DATE } from "../support/guest.js";
import { command, testNeeding } from "../support/needs.js";
import { BUSY } from "./programs/programs.js";

async function busyIn(folder: string) {
  const machine = await launch({ target: folder, exec: "BUSY", date: TEST_DATE });
  await machine.waitFor(() => machine.files.exists("LOG.DAT") && machine.files.read("LOG.DAT").length > 0);
  return machine;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a forger does not keep to the types
async function forge(snapshot: Uint8Array, alter: (saved: any) => void) {
  const saved = await unpack(SNAPSHOT, snapshot, "it");
  alter(saved);
  return pack(SNAPSHOT, encodePlainData(saved));
}

const refused = (t: ExecutionContext, options: Parameters<typeof launch>[0], message: RegExp) =>
  t.throwsAsync(launch(options), { instanceOf: RealmodeError, message });

test("open files go on in the folder that is given, even a read-only and a deleted one", async (t) => {
  const [folder, copy] = [scratchFolder(t, { "busy.com": BUSY }), scratchFolder(t)];
  const machine = await busyIn(folder);
  const path = join(scratchFolder(t), "saved");
  await saveSnapshot(machine, path);
  cpSync(folder, copy, { recursive: true });
  const restored = await launch({ restore: path, target: copy, onNotice: t.fail });
  for (const one of [machine, restored]) await one.waitForExit().finally(() => one.close());
  t.is(readFileSync(join(copy, "LOCKED.DAT")).length, 480);
  t.deepEqual(readdirSync(copy), readdirSync(folder));
  for (const name of readdirSync(folder)) t.deepEqual(readFileSync(join(copy, name)), readFileSync(join(folder, name)));

  const notices: string[] = [];
  await (await launch({ restore: path, target: folder, onNotice: (line) => notices.push(line) })).close();
  t.regex(notices.join(), /^C:\\LOG.DAT was open when .* was saved, and has changed or gone since$/);
});

test("a folder keeps its aliases, its attributes and its free space", async (t) => {
  const folder = scratchFolder(t, {
    "long name a.txt": "a",
    "sub dir/long name a.txt": "a",
    "sub dir/long name b.txt": "b",
  });
  const machine = await launch({ drives: { C: folder } });
  machine.files.write("BIG", new Uint8Array(100_000));
  await machine.exec("DEL SUBDIR~1\\LONGNA~1.TXT");
  await machine.exec("ATTRIB +H LONGNA~1.TXT");
  const restored = await launch({ restore: await machine.snapshot(), drives: { C: folder } });
  t.is(restored.files.readText("SUBDIR~1/LONGNA~2.TXT"), "b");
  for (const line of ["DIR", "ATTRIB"]) t.is((await restored.exec(line)).stdout, (await machine.exec(line)).stdout);
});

test("a snapshot reaches no folder that was not given, whatever it names", async (t) => {
  const root = scratchFolder(t, { "given/busy.com": BUSY, "SECRET.TXT": "secret" });
  const given = join(root, "given");
  const snapshot = await (await busyIn(given)).snapshot();
  await refused(t, { restore: snapshot }, /its C: was the folder .*given, .* give it with --drive C=/);
  await refused(t, { restore: snapshot, drives: { C: given, D: root } }, /it has no drive D:/);
  await refused(t, { restore: snapshot, drives: { C: {} } }, /its C: was a folder, but/);

  const upwards = await forge(snapshot, ({ parts }) => {
    const [, locked] = parts["dos.files"].records.values();
    locked.location.path = ["..", "SECRET.TXT"];
  });
  await refused(t, { restore: upwards, target: given }, /is damaged .*location.path.0 .* a DOS name/);

  const restore = await forge(snapshot, ({ drives }) => {
    drives.C.name = root;
    drives.C.notes.entries = [
      { path: ["LOG.DAT"], hostName: "../SECRET.TXT", attributes: null },
      { path: ["UP"], hostName: "..", attributes: null },
      { path: ["NEW"], hostName: "../NEW", attributes: null },
    ];
  });
  const machine = await launch({ restore, target: given });
  await machine.waitForExit();
  machine.files.write("NEW", "");
  t.false(machine.files.exists("UP"));
  t.deepEqual(readdirSync(root).sort(), ["SECRET.TXT", "given"]);
  t.is(readFileSync(join(root, "SECRET.TXT"), "latin1"), "secret");
});

test("a bad file gets an error that names the cause", async (t) => {
  const snapshot = Buffer.from(await (await launch()).snapshot());
  const heading = (text: string) => Buffer.concat([Buffer.from(text), snapshot.subarray(snapshot.indexOf("\n"))]);
  const flipped = snapshot.map((byte, at) => (at === 5000 ? ~byte : byte));
  const cases: [Uint8Array | string, RegExp][] = [
    ["no such file", /no such file/],
    [new Uint8Array(0), /is not a realmode snapshot/],
    [BUSY, /is not a realmode snapshot/],
    [snapshot.subarray(0, -1), /is damaged/],
    [flipped, /is damaged/],
    [heading("realmode snapshot 999 whatever comes"), /is in format 999 .* upgrade realmode/],
    [heading("realmode recording 1 1 1"), /is a recording; use --replay/],
    [heading("realmode snapshot 1 10 10"), /is damaged/],
    [heading("realmode snapshot 1 10 99999999999"), /above the limit/],
    [await forge(snapshot, ({ parts }) => (parts.cpu.ip = "x")), /cpu.ip is not integer/],
    [await forge(snapshot, ({ drives }) => (drives["\x1b[2J"] = drives.C)), /drives.\?\[2J .* a drive letter/],
  ];
  for (const [restore, message] of cases) await refused(t, { restore }, message);
  await refused(t, { restore: snapshot, cpu: "286" }, /saved with cpu 386, which cannot change/);
  await refused(t, { snapshot: join(scratchFolder(t), "no folder", "x") }, /cannot write/);
});

testNeeding(command("sh"))("a full disk leaves the old snapshot whole", (t) => {
  const folder = scratchFolder(t, { saved: "old" });
  const line = 'ulimit -f 4; exec "$0" "$1" run --exec VER --snapshot saved';
  const { status, stderr } = spawnSync("sh", ["-c", line, process.execPath, REALMODE], {
    cwd: folder,
    encoding: "utf8",
  });
  t.is(status, 125);
  t.regex(stderr, /cannot write saved, which is left as it was/);
  t.deepEqual([readdirSync(folder), readFileSync(join(folder, "saved"), "latin1")], [["saved"], "old"]);
});

test("a kill in mid-write leaves the old snapshot whole", (t) => {
  const dying = `const fs = require("fs"), write = fs.writeFileSync;
    fs.writeFileSync = (file, bytes) => {
      write(file, bytes.subarray(0, 100));
      write("died", "");
      process.kill(process.pid, "SIGKILL");
    };`;
  const folder = scratchFolder(t, { saved: "old", "dying.cjs": dying });
  spawnSync(process.execPath, ["-r", "./dying.cjs", REALMODE, "run", "--exec", "VER", "--snapshot", "saved"], {
    cwd: folder,
  });
  t.true(existsSync(join(folder, "died")));
  t.is(readFileSync(join(folder, "saved"), "latin1"), "old");
});

test("a recording holds what the guest saw of a folder, and its replay touches none", async (t) => {
  const folder = scratchFolder(t, { "in.txt": "b\r\na\r\n", "private.txt": "never opened", "old/x.txt": "x" });
  const record = join(scratchFolder(t), "run");
  const exec = ["SORT < IN.TXT > OUT.TXT", "REN IN.TXT WAS.TXT", "COPY OLD\\*.* .", "DEL OLD\\X.TXT", "RD OLD", "DIR"];
  const machine = await launch({ target: folder, exec, record });
  const { stdout } = await machine.waitForExit();
  await machine.close();
  rmSync(join(folder, "OUT.TXT"));

  const replayed = await launch({ replay: record });
  t.true(await replayed.waitForReplay());
  t.is((await replayed.waitForExit()).stdout, stdout);
  t.is(replayed.files.readText("OUT.TXT"), "a\r\nb\r\n");
  t.notRegex(replayed.files.readText("PRIVATE.TXT"), /never/);
  await replayed.close();
  t.false(existsSync(join(folder, "OUT.TXT")));
});

test("a replay that comes out otherwise says so", async (t) => {
  const record = join(scratchFolder(t), "run");
  const machine = await launch({ prompt: true, record });
  await machine.play("ECHO a{Enter}{wait 50}");
  await machine.close();
  const saved = await unpack(RECORDING, readFileSync(record), "it");
  saved.inputs.splice(-4);
  t.false(await (await launch({ replay: await pack(RECORDING, encodePlainData(saved)) })).waitForReplay());
});

test("a hundred machines from one snapshot do not touch each other", async (t) => {
  const restore = await (await launch({ drives: { C: { "N.TXT": "n=" } } })).snapshot();
  const machines = await Promise.all(Array.from({ length: 100 }, () => launch({ restore })));
  await Promise.all(machines.map((machine, index) => machine.exec(`SET N=${index}.`)));
  await Promise.all(machines.map((machine) => machine.exec("ECHO %N%>>N.TXT")));
  machines.forEach((machine, index) => t.is(machine.files.readText("N.TXT"), `n=${index}.\r\n`));
  await Promise.all(machines.map((machine) => machine.close()));
});
