import test from "ava";
import fc from "fast-check";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { applyChanges } from "../../src/drives/changes.js";
import { Attribute, type Drive, DriveError, DriveFault } from "../../src/drives/drive.js";
import { MAX_GROWTH_BYTES } from "../../src/drives/limits.js";
import { MemoryDrive } from "../../src/drives/memory-drive.js";
import { assignShortNames, isShortName, toPaddedName, toShortName } from "../../src/drives/names.js";
import { OverlayDrive } from "../../src/drives/overlay-drive.js";
import { packTimestamp, unpackTimestamp } from "../../src/drives/timestamp.js";
import { openImage } from "../../src/loader/medium.js";
import { HostDrive } from "../../src/node/host/folder/host-drive.js";
import { command, testNeeding } from "../support/needs.js";
import { blankDiskette, contents, folderWith, FSCK, fsckComplaints, get, hostText, put } from "./support.js";

const NOON = { year: 1994, month: 6, day: 1, hour: 12, minute: 30, second: 10 };
const TIME = packTimestamp(NOON);
const names = (drive: Drive, ...path: string[]) => drive.list(path).map(({ name }) => name);

function faultOf(action: () => unknown) {
  try {
    return void action();
  } catch (error) {
    if (error instanceof DriveError) return error.fault;
    throw error;
  }
}

test("typed names are cut to 8.3, and wildcards fill their part", (t) => {
  t.deepEqual(["longfilename.text", "é.c", "a.", "a*b", "a.b.c", ".a", ""].map(toShortName), [
    ...["LONGFILE.TEX", "É.C", "A"],
    ...Array(4).fill(undefined),
  ]);
  t.is(toPaddedName("A*.?X"), "A????????X ");
});

test("long names get the aliases that Windows gives them, and device names get one too", (t) => {
  const aliases = assignShortNames(["Long name two.html", "Long name one.html", ".profile", "a+b.c", "aux.c", "ok.c"]);
  t.deepEqual(Object.fromEntries(aliases), {
    "ok.c": "OK.C",
    ".profile": "PROFIL~1",
    "Long name one.html": "LONGNA~1.HTM",
    "Long name two.html": "LONGNA~2.HTM",
    "a+b.c": "A_B~1.C",
    "aux.c": "AUX~1.C",
  });
});

test("any names get distinct valid short names, in linear time", (t) => {
  const name = fc.oneof(fc.string({ unit: "grapheme", minLength: 1 }), fc.stringMatching(/^[aA~1. ]{1,10}$/));
  fc.assert(
    fc.property(fc.uniqueArray(name, { maxLength: 40 }), (longNames) => {
      const shortNames = [...assignShortNames(longNames).values()];
      return new Set(shortNames).size === longNames.length && shortNames.every(isShortName);
    }),
    { seed: 1 },
  );
  let tries = 0;
  const alike = Array.from({ length: 10_000 }, (_, index) => `holiday picture ${index}.jpeg`);
  t.is(new Set(assignShortNames(alike, () => ++tries < 0).values()).size, 10_000);
  t.is(tries, 10_000);
});

test("timestamps have FAT's layout and range", (t) => {
  t.is(TIME, 0x1cc1_63c5);
  t.deepEqual(unpackTimestamp(TIME), NOON);
  t.is(unpackTimestamp(packTimestamp({ ...NOON, year: 1970 })).year, 1980);
  t.is(unpackTimestamp(packTimestamp({ ...NOON, year: 3000 })).year, 2107);
});

const KINDS = {
  memory: () => new MemoryDrive(),
  FAT: () => openImage(blankDiskette(), "a.img").drive,
  host: (t) => new HostDrive(folderWith(t)),
};

for (const [kind, make] of Object.entries(KINDS)) {
  test(`a ${kind} drive refuses what DOS refuses`, (t) => {
    const drive: Drive = make(t);
    put(drive, "DIR/A", "a");
    drive.create(["LOCKED"], Attribute.ReadOnly, TIME).close();
    const denied = [
      () => drive.open(["DIR"], false),
      () => drive.open(["LOCKED"], true),
      () => drive.create(["LOCKED"], 0, TIME),
      () => drive.remove(["LOCKED"]),
      () => drive.remove(["DIR"]),
      () => drive.removeDirectory(["DIR"]),
      () => drive.removeDirectory([]),
      () => drive.makeDirectory(["DIR"], TIME),
      () => drive.rename(["DIR", "A"], ["LOCKED"]),
      () => drive.rename(["DIR"], ["DIR", "SUB"]),
    ];
    for (const action of denied) t.is(faultOf(action), DriveFault.AccessDenied, String(action));
    const open = (...path: string[]) => faultOf(() => drive.open(path, false));
    t.deepEqual(
      [open("NONE"), open("NONE", "A"), open("LOCKED", "A")],
      [DriveFault.FileNotFound, DriveFault.PathNotFound, DriveFault.PathNotFound],
    );
    t.deepEqual(drive.stat(["LOCKED"]), { name: "LOCKED", attributes: 0x21, size: 0, modified: TIME });
  });

  test(`on a ${kind} drive two opens share a file, gaps are zeros, and a full disk takes nothing`, (t) => {
    const drive: Drive = make(t);
    put(drive, "A", "abcdef");
    const [first, second] = [drive.open(["A"], true), drive.open(["A"], true)];
    first.resize(2);
    drive.makeDirectory(["D"], TIME);
    drive.rename(["A"], ["D", "B"]);
    second.write(4, Uint8Array.of(0x21));
    t.is(first.size, 5);
    t.is(first.write(MAX_GROWTH_BYTES, Uint8Array.of(1)), 0);
    first.resize(0xffff_ffff);
    first.close();
    second.close();
    t.deepEqual(contents(drive), { "D/": "", "D/B": "ab\0\0!" });
  });
}

testNeeding(FSCK)("random work gives the same on FAT and in memory as on the host, and passes fsck.fat", (t) => {
  const path = fc.array(fc.constantFrom("A", "B", "σ.É"), { minLength: 1, maxLength: 3 });
  const step = fc.tuple(fc.nat(7), path, path, fc.nat(3000), fc.nat(1500));
  const perform = (drive: Drive, [action, from, to, position, length]) => {
    if (action === 0) return drive.makeDirectory(from, TIME);
    if (action === 1) return drive.rename(from, to);
    if (action === 2) return drive.remove(from);
    if (action === 3) return drive.removeDirectory(from);
    const file = action === 4 ? drive.create(from, 0, TIME) : drive.open(from, true);
    if (action === 5) file.resize(position);
    else file.write(position, new Uint8Array(length).fill(length));
    file.close();
  };
  for (const steps of fc.sample(fc.array(step, { minLength: 300, maxLength: 300 }), { seed: 2, numRuns: 8 })) {
    const image = blankDiskette(360);
    const drives = [new HostDrive(folderWith(t)), new MemoryDrive(), openImage(image, "a.img").drive];
    const results = drives.map((drive) => [steps.map((one) => faultOf(() => perform(drive, one))), contents(drive)]);
    t.deepEqual(results.slice(1), [results[0], results[0]]);
    t.deepEqual(fsckComplaints(t, image), []);
  }
});

test("a memory drive leaves the arrays that it is given, and those that it saves, as they are", (t) => {
  const given = Uint8Array.of(65, 66);
  const drive = new MemoryDrive({ "src/a.c": given, "SRC/b.c": "b", "empty/": "" });
  drive.open(["SRC", "A.C"], true).write(0, Uint8Array.of(67));
  const saved = drive.save();
  drive.open(["SRC", "A.C"], true).write(0, Uint8Array.of(68));
  const restored = new MemoryDrive();
  restored.restore(structuredClone(saved));
  t.deepEqual(given, Uint8Array.of(65, 66));
  t.deepEqual(contents(restored), { "SRC/": "", "SRC/A.C": "CB", "SRC/B.C": "b", "EMPTY/": "" });
});

test("an overlay knows its changes, also after a restore", (t) => {
  const base = new MemoryDrive({ same: "s", changed: "old", "gone/file": "g" }).entries();
  const drive = new OverlayDrive(base);
  put(drive, "SAME", "s");
  put(drive, "CHANGED", "new");
  drive.remove(["GONE", "FILE"]);
  drive.removeDirectory(["GONE"]);
  put(drive, "GONE", "a file now");
  const restored = new OverlayDrive([]);
  restored.restore(structuredClone(drive.save()));
  const changes = restored.changes();
  t.deepEqual(changes.removed, [["GONE", "FILE"], ["GONE"]]);
  t.deepEqual(
    changes.written.map(({ path }) => path[0]),
    ["CHANGED", "GONE"],
  );
  const fresh = new OverlayDrive(base);
  applyChanges(fresh, changes);
  t.deepEqual(contents(fresh), { SAME: "s", CHANGED: "new", GONE: "a file now" });
});

test("host names of any case and script are reached, and keep their spelling", (t) => {
  const folder = folderWith(t, { "Src/main.c": "1", "cafe\u0301.txt": "2", "日本語.txt": "3", "two words.txt": "4" });
  const drive = new HostDrive(folder);
  t.deepEqual(names(drive), ["CAFÉ.TXT", "SRC", "TWOWOR~1.TXT", "___~1.TXT"]);
  t.is(get(drive, "TWO WORDS.TXT"), "4");
  drive.remove(["SRC", "MAIN.C"]);
  put(drive, "SRC/MAIN.C", "again");
  put(drive, "SRC/Ñ╬.TXT", "new");
  t.deepEqual(fs.readdirSync(join(folder, "Src")).sort(), ["main.c", "Ñ╬.TXT"]);
});

test("an alias stays with its file while others come and go", (t) => {
  const folder = folderWith(t, { "chapter two.txt": "2", "chapter three.txt": "3" });
  const drive = new HostDrive(folder);
  t.is(get(drive, "CHAPTE~2.TXT"), "2");
  fs.rmSync(join(folder, "chapter three.txt"));
  fs.writeFileSync(join(folder, "chapter four.txt"), "4");
  fs.writeFileSync(join(folder, "chapter one.txt"), "1");
  t.deepEqual(contents(drive), { "CHAPTE~1.TXT": "4", "CHAPTE~2.TXT": "2", "CHAPTE~3.TXT": "1" });
});

test("dates and the read-only attribute are the host's", (t) => {
  const folder = folderWith(t, { old: "" });
  const date = new Date(1994, 5, 1, 12, 30, 10);
  fs.utimesSync(join(folder, "old"), date, date);
  const drive = new HostDrive(folder);
  t.is(drive.stat(["OLD"])?.modified, TIME);
  drive.create(["NEW"], Attribute.ReadOnly | Attribute.Hidden, TIME).close();
  t.is(drive.stat(["NEW"])?.attributes, 0x23);
  t.like(fs.statSync(join(folder, "NEW")), { mtimeMs: date.getTime() });
  t.is(fs.statSync(join(folder, "NEW")).mode & 0o222, 0);
});

test("no name and no link leads out of a host folder", (t) => {
  const outer = folderWith(t, { secret: "outside", "drive/secret": "inside", "drive/sub/file": "", "drive2/x": "" });
  const links = { out: "../secret", up: "..", twin: "../drive2", dangling: "../made", loop: "loop", "sub/top": ".." };
  for (const [name, target] of Object.entries({ ...links, "sub/near": "../secret" })) {
    fs.symlinkSync(target, join(outer, "drive", name));
  }
  const drive = new HostDrive(join(outer, "drive"));
  t.deepEqual(contents(drive), { SECRET: "inside", "SUB/": "", "SUB/FILE": "", "SUB/NEAR": "inside" });
  const odd = [["..", "SECRET"], ["../SECRET"], ["..\\SECRET"], [".."], [""], ["A\0"], [join(outer, "secret")]];
  for (const path of [...odd, ["UP", "SECRET"], ["OUT"], ["DANGLING"], ["TWIN", "X"]]) {
    t.is(drive.stat(path), undefined);
    t.truthy(
      faultOf(() => drive.create(path, 0, TIME)),
      String(path),
    );
    t.truthy(
      faultOf(() => drive.rename(["SUB", "FILE"], path)),
      String(path),
    );
  }
  // One level up, the same link would name the file outside.
  drive.rename(["SUB", "NEAR"], ["NEAR"]);
  t.truthy(faultOf(() => drive.open(["NEAR"], false)));
  t.deepEqual(fs.readdirSync(outer).sort(), ["drive", "drive2", "secret"]);
  t.is(hostText(outer, "secret"), "outside");
});

testNeeding(command("mkfifo", "coreutils"))("pipes are not shown, and names that are not UTF-8 are CP437", (t) => {
  const folder = folderWith(t);
  execFileSync("mkfifo", [join(folder, "pipe")]);
  fs.writeFileSync(Buffer.from(`${folder}/caf\x82`, "latin1"), "old");
  t.deepEqual(contents(new HostDrive(folder)), { CAFÉ: "old" });
});
