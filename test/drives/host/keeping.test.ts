// --write and --save: all that the guest changed comes back, and nothing else is lost.
import test, { type ExecutionContext } from "ava";
import fs from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../../src/base/errors.js";
import { versionOf } from "../../../src/base/stored/format.js";
import { Attribute, type Drive } from "../../../src/drives/drive.js";
import { readTree, writeFile } from "../../../src/drives/files.js";
import { packTimestamp } from "../../../src/drives/timestamp.js";
import { openImage } from "../../../src/loader/medium.js";
import { mountPath } from "../../../src/node/drives/mount.js";
import { SAVE_MANIFEST } from "../../../src/node/drives/save/manifest.js";
import { type LaunchOptions, run } from "../../../src/node/index.js";
import { realmode } from "../../support/command-line.js";
import { assertShapeIsRecorded } from "../../support/shape-lock.js";
import { archiveOf, contents, disketteOf, folderWith, hostText, put } from "../support.js";

const NOON = { year: 1994, month: 6, day: 1, hour: 12, minute: 0, second: 0 };
const listing = (...path: string[]) => fs.readdirSync(join(...path)).sort();
const onImage = (...path: string[]) => contents(openImage(fs.readFileSync(join(...path)), "").drive);
const refusal = (message: RegExp) => ({ instanceOf: RealmodeError, message });
const sorted = (drive: Drive) => readTree(drive).sort((a, b) => (a.path.join() < b.path.join() ? -1 : 1));

async function savedMedium(t: ExecutionContext, kind: "zip" | "img", files: Record<string, string>) {
  const folder = folderWith(t, { [`a.${kind}`]: kind === "zip" ? await archiveOf(files) : disketteOf(files) });
  const [path, save] = [join(folder, `a.${kind}`), join(folder, "saves")];
  return { folder, path, save, mount: () => mountPath(path, { save }) };
}

test("of two runs that write one image, the later is told and kept beside", async (t) => {
  const folder = folderWith(t, { "a.img": disketteOf({}) });
  const mounts = [];
  for (const name of ["ONE", "TWO", "THREE"]) {
    mounts.push(await mountPath(join(folder, "a.img"), { write: true }));
    put(mounts.at(-1).drive, name, "");
  }
  mounts[0].finish();
  t.throws(mounts[1].finish, refusal(/left as it was: something else has changed it.*a\.unsaved-1\.img$/));
  t.throws(mounts[2].finish, refusal(/a\.unsaved-2\.img$/));
  t.deepEqual(
    listing(folder).map((name) => onImage(folder, name)),
    [{ ONE: "" }, { TWO: "" }, { THREE: "" }],
  );
});

test("a change to an image counts by its content, not by its time", async (t) => {
  const path = join(folderWith(t, { "a.img": disketteOf({}) }), "a.img");
  const touched = await mountPath(path, { write: true });
  put(touched.drive, "A", "guest");
  fs.utimesSync(path, 1000, 1000);
  touched.finish();

  const edited = await mountPath(path, { write: true });
  const { mtime } = fs.statSync(path);
  put(edited.drive, "B", "guest");
  fs.writeFileSync(path, disketteOf({ A: "host" }));
  fs.utimesSync(path, mtime, mtime);
  t.throws(edited.finish, refusal(/changed it/));
  t.deepEqual(onImage(path), { A: "host" });
});

test("processes that write one image at once each keep their file or fail", async (t) => {
  const folder = folderWith(t, { "a.img": disketteOf({}) });
  const names = ["A", "B", "C", "D"];
  const write = (name: string) => realmode(["run", join(folder, "a.img"), "--write", "--exec", `ECHO> ${name}`]);
  for (const [index, { status, stderr }] of (await Promise.all(names.map(write))).entries()) {
    const image = status === 0 ? "a.img" : /a\.unsaved-\d\.img/.exec(stderr)[0];
    t.true(names[index] in onImage(folder, image));
    t.is(status, stderr ? 125 : 0);
  }
});

test("a lock that a kill has left does not stop the next run", async (t) => {
  const folder = folderWith(t, { "a.img": disketteOf({}), ".realmode-lock.part": "" });
  fs.utimesSync(join(folder, ".realmode-lock.part"), 1000, 1000);
  await run({ target: join(folder, "a.img"), write: true, exec: "MD NEW" });
  t.deepEqual([listing(folder), onImage(folder, "a.img")], [["a.img"], { "NEW/": "" }]);
});

test("one image under two letters is one disk", async (t) => {
  const folder = folderWith(t, { "a.img": disketteOf({ X: "x" }) });
  fs.symlinkSync("a.img", join(folder, "b.img"));
  await run({
    drives: { A: join(folder, "a.img"), B: join(folder, "b.img") },
    write: true,
    exec: ["MD A:1", "MD B:2"],
  });
  t.deepEqual(onImage(folder, "a.img"), { X: "x", "1/": "", "2/": "" });
});

for (const kind of ["zip", "img"] as const) {
  test(`names, attributes and times come back from --save onto a ${kind}`, async (t) => {
    const { mount } = await savedMedium(t, kind, { "DIR/A": "a", KEPT: "k", "WAS/DIR": "d", WASFILE: "f" });
    const steps: ((drive: Drive) => void)[] = [
      (drive) => {
        for (const name of ["MY GAME.SAV", "A B/C D", "CON.TXT", "LONGNA~1", "DIR/B"]) put(drive, name, name);
        writeFile(drive, ["NO_DATE"], Uint8Array.of(1), 0);
        writeFile(drive, ["FEB_30"], Uint8Array.of(2), packTimestamp({ ...NOON, month: 2, day: 30 }));
        drive.makeDirectory(["EMPTY"], packTimestamp(NOON));
        drive.setAttributes(["KEPT"], 0);
        drive.setAttributes(["DIR"], Attribute.Hidden | Attribute.ReadOnly);
        drive.remove(["WAS", "DIR"]);
        drive.removeDirectory(["WAS"]);
        drive.rename(["WASFILE"], ["WAS"]);
        put(drive, "WASFILE/NOW", "a directory");
      },
      (drive) => {
        drive.setAttributes(["DIR"], 0);
        drive.rename(["WASFILE", "NOW"], ["EMPTY", "FULL"]);
        drive.removeDirectory(["WASFILE"]);
        drive.remove(["WAS"]);
        drive.rename(["A B"], ["WAS"]);
      },
    ];
    for (const step of steps) {
      const { drive, finish } = await mount();
      step(drive);
      finish();
      // A directory that the archive or image has under that name keeps its time from there.
      const comparable = (one: Drive) =>
        sorted(one).map((entry) => (entry.path.join() === "WAS" ? { ...entry, modified: 0 } : entry));
      t.deepEqual(comparable((await mount()).drive), comparable(drive));
    }
  });
}

test("a hidden directory stays hidden when a file in it is saved", async (t) => {
  const { path, mount } = await savedMedium(t, "img", { "DIR/A": "a" });
  await run({ target: path, write: true, exec: "ATTRIB +H DIR" });
  const first = await mount();
  put(first.drive, "DIR/A", "new");
  first.finish();
  t.is((await mount()).drive.stat(["DIR"]).attributes, Attribute.Directory | Attribute.Hidden);
});

test("what fitted a diskette fits it again", async (t) => {
  const big = "x".repeat(300_000);
  const { mount } = await savedMedium(t, "img", { OLD: big });
  const { drive, finish } = await mount();
  t.throws(() => put(drive, "NEW", big), refusal(/no room/));
  t.throws(() => put(drive, "OLD", big + big), refusal(/no room/));
  t.deepEqual(contents(drive), { OLD: big });
  put(drive, "OLD", "short");
  put(drive, "NEW", big);
  finish();
  t.deepEqual(contents((await mount()).drive), { OLD: "short", NEW: big });
});

test("two runs with one --save folder keep both their changes, and are told of a clash", async (t) => {
  const { save, mount } = await savedMedium(t, "zip", { A: "", B: "", C: "" });
  const [one, two, three] = [await mount(), await mount(), await mount()];
  one.drive.remove(["A"]);
  put(one.drive, "SCORE", "1");
  two.drive.remove(["B"]);
  put(two.drive, "TWO", "2");
  put(three.drive, "SCORE", "3");
  put(three.drive, "THREE", "3");
  one.finish();
  two.finish();
  t.throws(three.finish, refusal(/^cannot save SCORE to .*changed it.*SCORE can be found in .*unsaved-1$/));
  t.deepEqual(contents((await mount()).drive), { C: "", SCORE: "1", THREE: "3", TWO: "2" });
  t.is(hostText(save, "unsaved-1", "SCORE"), "3");
});

test("a saved file that was edited during the run is not deleted with the guest's", async (t) => {
  const { save, mount } = await savedMedium(t, "zip", { A: "" });
  fs.mkdirSync(save);
  fs.writeFileSync(join(save, "NOTES"), "old");
  const { drive, finish } = await mount();
  drive.remove(["NOTES"]);
  fs.writeFileSync(join(save, "NOTES"), "new");
  t.throws(finish, refusal(/NOTES/));
  t.is(hostText(save, "NOTES"), "new");
});

test("a directory that a saved file has hidden stays away when the guest deletes that file", async (t) => {
  const { save, mount } = await savedMedium(t, "zip", { KEPT: "", "DIR/SUB/A": "" });
  fs.mkdirSync(save);
  fs.writeFileSync(join(save, "DIR"), "a file");
  const { drive, finish } = await mount();
  drive.remove(["DIR"]);
  finish();
  t.deepEqual(contents((await mount()).drive), { KEPT: "" });
});

test("a save folder that goes during the run is made again", async (t) => {
  const { save, mount } = await savedMedium(t, "zip", { A: "" });
  const { drive, finish } = await mount();
  put(drive, "DIR/B", "b");
  fs.rmSync(save, { recursive: true });
  finish();
  t.is(hostText(save, "DIR", "B"), "b");
});

test("no link leads --save out of its folder", async (t) => {
  const { folder, path, save, mount } = await savedMedium(t, "zip", { A: "" });
  const outside = folderWith(t, { file: "private" });
  fs.mkdirSync(save);
  const link = (name: string, target: string) => fs.symlinkSync(join(outside, target), join(save, name));
  for (const [name, target] of Object.entries({ FILE: "file", lower: "file", DIR: "", DANGLING: "new" }))
    link(name, target);
  const { drive, finish } = await mount();
  const files = { DANGLING: "1", "DIR/FILE": "2", FILE: "3", LOWER: "4" };
  for (const [name, text] of Object.entries(files)) put(drive, name, text);
  t.throws(finish, refusal(/taken on the host by a link/));
  t.like(contents((await mountPath(join(save, "unsaved-1"))).drive), files);

  link("drive-d.saved", "");
  fs.copyFileSync(path, join(folder, "d.zip"));
  await t.throwsAsync(run({ drives: { C: path, D: join(folder, "d.zip") }, save }), refusal(/it is a link/));
  link(".realmode-save.json", "file");
  await t.throwsAsync(mount(), refusal(/is not a plain file/));
  t.deepEqual([listing(outside), hostText(outside, "file")], [["file"], "private"]);
});

test("each drive finds its saved files, in whichever order the drives are given", async (t) => {
  const folder = folderWith(t, { "a.img": disketteOf({}), "b.img": disketteOf({}) });
  const [A, B, save] = ["a.img", "b.img", "saves"].map((name) => join(folder, name));
  await run({ drives: { A, B }, save, exec: ["ECHO a> A:X", "ECHO b> B:X"] });
  t.is((await run({ drives: { B, A }, save, exec: ["TYPE A:X", "TYPE B:X"] })).stdout, "a\r\nb\r\n");
});

test("--save says that it cannot keep a boot sector, and keeps the image beside", async (t) => {
  const { folder, save, mount } = await savedMedium(t, "img", {});
  const { drive, finish } = await mount();
  put(drive, "KERNEL.SYS", "k");
  drive.volume.writeSectors(0, drive.volume.readSectors(0, 1).with(0x100, 0x42));
  t.throws(finish, refusal(/boot sector.*kept as .*a\.unsaved-1\.img$/));
  t.deepEqual([listing(save), fs.readFileSync(join(folder, "a.unsaved-1.img"))[0x100]], [["KERNEL.SYS"], 0x42]);
});

test("--save tells of raw sectors that no file owns, but not of those that a deleted file had", async (t) => {
  const DATA = 12;
  const text = Buffer.alloc(512, "x");
  /** A FAT in which the first cluster has this entry. */
  const table = (entry: number) => Buffer.concat([Uint8Array.of(0xfd, 0xff, 0xff, entry & 0xff, entry >> 8)], 512);
  const finishAfter = async (...writes: [number, Uint8Array][]) => {
    const { drive, watch, finish } = await (await savedMedium(t, "img", {})).mount();
    watch(drive);
    for (const write of writes) drive.volume.writeSectors(...write);
    return finish;
  };
  const told = refusal(/raw sectors written to .*kept as .*a\.unsaved-1\.img$/);
  t.throws(await finishAfter([DATA, text]), told);
  t.throws(await finishAfter([DATA, text], [1, table(0xff7)]), told);
  t.notThrows(await finishAfter([DATA, text], [1, table(0xfff)], [1, table(0)]));
  t.notThrows(await finishAfter([DATA, new Uint8Array(disketteOf({}).subarray(DATA * 512, (DATA + 1) * 512))]));
});

for (const option of ["write", "save"] as const) {
  test(`a snapshot of release cc287de is stored by --${option}, and what it replaces is kept`, async (t) => {
    const { folder, path, save } = await savedMedium(t, "img", { EDITED: "old", GONE: "gone" });
    const kept = option === "write" ? { write: true } : { save };
    const notices: string[] = [];
    const restore = "test/drives/samples/cc287de/edited-image.snapshot";
    await run({ drives: { A: path }, ...kept, restore, onNotice: (line) => notices.push(line) });
    t.deepEqual(contents((await mountPath(path, kept)).drive), { EDITED: "new\r\n" });
    const copy = option === "write" ? join(folder, "a.replaced-1.img") : join(save, "replaced-1");
    t.deepEqual(contents((await mountPath(copy)).drive), { EDITED: "old", GONE: "gone" });
    t.deepEqual(notices, [`${restore} replaces or removes EDITED, GONE on ${path}; what was there is kept in ${copy}`]);
  });
}

test("a snapshot that was taken over saved files is stored onto the bare image", async (t) => {
  const { folder, path, save } = await savedMedium(t, "img", { SCORE: "0" });
  const [drives, snapshot] = [{ A: path }, join(folder, "snapshot")];
  await run({ drives, save, exec: "ECHO 1> SCORE" });
  await run({ drives, save, snapshot, exec: "ECHO 2> SCORE" });
  await run({ drives, write: true, restore: snapshot });
  t.deepEqual(onImage(path), { SCORE: "2\r\n" });
});

test("the save folder's manifest has the shape that was recorded for its version", (t) => {
  assertShapeIsRecorded(t, "save-folder", versionOf(SAVE_MANIFEST), SAVE_MANIFEST.shape.text);
});

test("a save folder that release cc287de wrote opens whole", async (t) => {
  const folder = folderWith(t);
  fs.cpSync("test/drives/samples/cc287de", folder, { recursive: true });
  const [C, D, save] = ["c.zip", "d.zip", "saves"].map((name) => join(folder, name));
  const { drive } = await mountPath(C, { save });
  t.deepEqual(contents(drive), {
    "KEPT.TXT": "kept",
    "SCORE.TXT": "9000\r\n",
    "NEW/": "",
    "NEW/MOVED.TXT": "level",
    "MY GAME.SAV": "9000\r\n",
    "SECRET.TXT": "hush\r\n",
  });
  t.is(drive.stat(["SECRET.TXT"]).attributes, Attribute.Archive | Attribute.Hidden | Attribute.System);
  t.is((await run({ drives: { C, D }, save, exec: "TYPE D:KEPT.TXT" })).stdout, "second\r\n");
});

for (const [kind, option] of [
  ["img", "write"],
  ["img", "save"],
  ["zip", "save"],
] as const) {
  const prepare = async (t: ExecutionContext, files: Record<string, string>) => {
    const { folder, path, save } = await savedMedium(t, kind, files);
    const plain: LaunchOptions = { drives: { A: path } };
    const kept = { ...plain, ...(option === "write" ? { write: true } : { save }) };
    const present = async () => contents((await mountPath(path, kept)).drive);
    return { plain, kept, present, snapshot: join(folder, "snapshot") };
  };

  test(`a snapshot's files are stored by --${option} onto the ${kind} that it came from`, async (t) => {
    const { plain, kept, present, snapshot } = await prepare(t, { EDITED: "old", GONE: "" });
    await run({ ...plain, snapshot, exec: ["ECHO 1> EDITED", "DEL GONE"] });
    await run({ restore: snapshot, snapshot, exec: "ECHO 2>> EDITED" });
    for (const line of ["3", "4"]) await run({ ...kept, restore: snapshot, snapshot, exec: `ECHO ${line}>> EDITED` });
    t.deepEqual(await present(), { EDITED: "1\r\n2\r\n3\r\n4\r\n" });
  });

  test(`a snapshot is not stored by --${option} over a newer or another ${kind}`, async (t) => {
    const { plain, kept, present, snapshot } = await prepare(t, {});
    await run({ ...kept, snapshot, exec: "ECHO early> WORK" });
    await run({ ...kept, exec: "ECHO later> WORK" });
    await t.throwsAsync(run({ ...kept, restore: snapshot }), refusal(new RegExp(`--${option} would lose WORK;`)));
    t.is((await run({ ...plain, restore: snapshot, snapshot, exec: "TYPE WORK" })).stdout, "early\r\n");
    await t.throwsAsync(run({ ...kept, restore: snapshot }), refusal(/would lose WORK;/));
    t.deepEqual(await present(), { WORK: "later\r\n" });

    const other = await prepare(t, { LETTER: "the only copy" });
    await t.throwsAsync(run({ ...other.kept, restore: snapshot }), refusal(/would lose LETTER;/));
  });
}
