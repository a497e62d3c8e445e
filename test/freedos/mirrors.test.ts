// The guest's part is played by calls on the copy, so these need no FreeDOS.
import test, { type ExecutionContext } from "ava";
import fc from "fast-check";
import fs from "node:fs";
import { join } from "node:path";
import { Attribute, type Drive, DriveError, DriveFault } from "../../src/drives/drive.js";
import { MEGABYTE } from "../../src/drives/limits.js";
import { MemoryDrive } from "../../src/drives/memory-drive.js";
import { toDrivePath } from "../../src/drives/names.js";
import { openImage } from "../../src/loader/medium.js";
import { HostDrive } from "../../src/node/host/folder/host-drive.js";
import { Mirrors } from "../../src/pc/systems/freedos/mirrors/mirrors.js";
import { Mishap } from "../drives/model/mishap.js";
import { blankDiskette, contents, folderWith, get, hostText, put } from "../drives/support.js";

const mirrorsOf = (drives: Record<string, Drive>) => new Mirrors(drives, openImage(blankDiskette(), "boot").disk);
const rename = (drive: Drive, from: string, to: string) => drive.rename(toDrivePath(from), toDrivePath(to));
const remove = (drive: Drive, path: string) => drive.remove(toDrivePath(path));

function onFolder(t: ExecutionContext, files: Record<string, string>, links: Record<string, string> = {}) {
  const folder = folderWith(t, files);
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(folder, name));
  const mirrors = mirrorsOf({ C: new HostDrive(folder) });
  const onHost = () => {
    const paths = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
    const plain = paths.filter((path) => fs.lstatSync(join(folder, path)).isFile());
    return Object.fromEntries(plain.map((path) => [path, hostText(folder, path)]));
  };
  return { folder, mirrors, copy: mirrors.volume("C"), onHost };
}

test("a rename takes along long names, modes, links and what the guest cannot see", (t) => {
  const files = { "draft/Long name.txt": "long", "run.sh": "run" };
  const { folder, mirrors, copy, onHost } = onFolder(t, files, { "draft/outside": "/", "latest.sh": "draft/gone" });
  fs.chmodSync(join(folder, "run.sh"), 0o755);
  rename(copy, "draft", "final");
  rename(copy, "run.sh", "final/go.sh");
  mirrors.copyBack();
  t.is(fs.readlinkSync(join(folder, "FINAL/outside")), "/");
  fs.unlinkSync(join(folder, "FINAL/outside"));
  t.deepEqual(onHost(), { "FINAL/Long name.txt": "long", "FINAL/GO.SH": "run" });
  t.is(fs.statSync(join(folder, "FINAL/GO.SH")).mode & 0o777, 0o755);
});

test("a name that the host holds for something else costs no file", (t) => {
  const links = { "sent.txt": "/nowhere", final: "/nowhere", "new.txt": "/nowhere" };
  const { mirrors, copy, onHost } = onFolder(t, { "letter.txt": "letter", "draft/one": "one" }, links);
  rename(copy, "letter.txt", "sent.txt");
  rename(copy, "draft", "final");
  put(copy, "final/two", "two");
  put(copy, "new.txt", "new");
  t.throws(() => mirrors.copyBack(), { message: /C:\\DRAFT was not renamed to FINAL.*is kept as C:\\NEW_1.TXT/ });
  const expected = { "letter.txt": "letter", "draft/one": "one", "draft/TWO": "two", "NEW_1.TXT": "new" };
  t.deepEqual(onHost(), expected);
  mirrors.copyIn();
  t.deepEqual(onHost(), expected);
  t.is(get(copy, "draft/two"), "two");
});

test("what the host changed meanwhile is neither replaced nor deleted", (t) => {
  const { folder, mirrors, copy, onHost } = onFolder(t, { both: "old", gone: "old", moved: "old", "dir/x": "old" });
  for (const name of ["both", "gone", "moved", "made", "dir/y"]) fs.writeFileSync(join(folder, name), "new");
  for (const name of ["both", "made", "other"]) put(copy, name, "guest");
  for (const name of ["gone", "dir/x"]) remove(copy, name);
  copy.removeDirectory(["DIR"]);
  rename(copy, "moved", "there");
  t.throws(() => mirrors.copyBack(), { message: /C:\\BOTH was not written \(it was changed on the host.*and 1 more$/ });
  const hosts = { both: "new", gone: "new", THERE: "new", made: "new", "dir/y": "new" };
  t.deepEqual(onHost(), { ...hosts, BOTH_1: "guest", MADE_1: "guest", OTHER: "guest" });
});

test("nothing is deleted while a moved file has not arrived", (t) => {
  const [from, to] = [new MemoryDrive({ file: "only copy" }), new MemoryDrive()];
  to.restore({ ...to.save(), spareEntries: 0 });
  const mirrors = mirrorsOf({ C: from, D: to });
  put(mirrors.volume("D"), "file", "only copy");
  remove(mirrors.volume("C"), "file");
  t.throws(() => mirrors.copyBack(), { message: /C:\\FILE was not deleted.*D:\\FILE was not written/ });
  t.deepEqual(contents(from), { FILE: "only copy" });
});

test("an image keeps a file that was moved off it and did not arrive", (t) => {
  const [from, to] = [openImage(blankDiskette(), "a").drive, new MemoryDrive()];
  put(from, "file", "only copy");
  to.restore({ ...to.save(), spareEntries: 0 });
  const mirrors = mirrorsOf({ A: from, C: to });
  put(mirrors.volume("C"), "file", "only copy");
  remove(mirrors.volume("A"), "file");
  t.throws(() => mirrors.copyBack(), { message: /A: was not written.*C:\\FILE was not written/ });
  put(mirrors.volume("A"), "later", "");
  mirrors.copyBack();
  t.deepEqual(contents(from), { FILE: "only copy", LATER: "" });
  remove(mirrors.volume("A"), "file");
  mirrors.copyBack();
  t.deepEqual(contents(from), { LATER: "" });
});

test("a file outlives a move between two letters of one folder, and a link that takes its name", (t) => {
  const folder = folderWith(t, { FILE: "file", NOTES: "notes" });
  fs.symlinkSync("NOTES", join(folder, "LINK"));
  const mirrors = mirrorsOf({ C: new HostDrive(folder), D: new HostDrive(folder) });
  const [c, d] = [mirrors.volume("C"), mirrors.volume("D")];
  put(d, "file", "file");
  remove(c, "file");
  mirrors.copyBack();
  t.is(hostText(folder, "FILE"), "file");
  mirrors.copyIn();
  remove(c, "notes");
  rename(c, "link", "notes");
  t.throws(() => mirrors.copyBack(), { message: /LINK was not renamed/ });
  t.is(hostText(folder, "NOTES"), "notes");
});

test.serial("a kill during a swap leaves a name that explains itself, and the next run tells of it", async (t) => {
  const { folder, mirrors, copy, onHost } = onFolder(t, { "a.txt": "a", "b.txt": "b" });
  rename(copy, "a.txt", "spare");
  rename(copy, "b.txt", "a.txt");
  rename(copy, "spare", "b.txt");
  await t.throwsAsync(new Mishap("kill", 1).during(() => mirrors.copyBack()));
  const leftover = Object.keys(onHost()).find((name) => /^[AB]_1 \(set aside by realmode\)\.TXT$/.test(name));
  t.deepEqual(Object.values(onHost()).sort(), ["a", "b"]);
  const next = new HostDrive(folder);
  t.is(get(next, `${leftover[0]}_1.TXT`), leftover[0].toLowerCase());
  t.true(next.finish().startsWith(`${join(folder, leftover)} is left from a rename`));
});

test("a drive that fails for one directory still gets the other changes", (t) => {
  const source = new MemoryDrive({ "bad/a": "old", z: "old" });
  const mirrors = mirrorsOf({ C: source });
  for (const path of ["bad/a", "bad/b", "z"]) put(mirrors.volume("C"), path, "new");
  const stat = source.stat.bind(source);
  source.stat = (path) => {
    if (path[0] === "BAD") throw new DriveError(DriveFault.GeneralFailure, "I/O error");
    return stat(path);
  };
  t.throws(() => mirrors.copyBack(), { message: /BAD\\A was not written \(I\/O error\); C:\\BAD\\B was not written/ });
  t.deepEqual([get(source, "bad/a"), get(source, "z")], ["old", "new"]);
});

test("attributes and times come back without a rewrite", (t) => {
  const source = new MemoryDrive({ a: "a", b: "b" });
  const mirrors = mirrorsOf({ C: source });
  mirrors.volume("C").setAttributes(["A"], Attribute.ReadOnly | Attribute.Hidden);
  mirrors.volume("C").open(["B"], true).setModified(0x2222_3333);
  mirrors.copyBack();
  t.like(source.list([]), [{ attributes: Attribute.ReadOnly | Attribute.Hidden }, { modified: 0x2222_3333 }]);
});

test("any run of renames, writes and deletions leaves the drive as the guest left its copy", (t) => {
  const path = fc.array(fc.constantFrom("A", "B", "C"), { minLength: 1, maxLength: 2 });
  const step = fc.tuple(fc.constantFrom("rename", "rename", "rename", "put", "remove", "md", "rd", "sync"), path, path);
  const property = fc.property(fc.array(step, { minLength: 10, maxLength: 40 }), (steps) => {
    const source = new MemoryDrive({ "a/a": "1", "a/b": "2", b: "3" });
    const mirrors = mirrorsOf({ C: source });
    const copy = mirrors.volume("C");
    for (const [action, first, second] of steps) {
      try {
        if (action === "rename") copy.rename(first, second);
        else if (action === "put") put(copy, first.join("/"), second.join("").slice(1));
        else if (action === "remove") copy.remove(first);
        else if (action === "md") copy.makeDirectory(first, 0);
        else if (action === "rd") copy.removeDirectory(first);
        else mirrors.copyIn();
      } catch (error) {
        if (!(error instanceof DriveError)) throw error;
      }
    }
    mirrors.copyBack();
    t.deepEqual(contents(source), contents(copy));
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.MIRROR_RUNS ?? 150) });
});

test("files that did not fit on the copy are not taken for deleted", (t) => {
  const source = new MemoryDrive();
  const mirrors = mirrorsOf({ C: source });
  for (let number = 0; number < 600; number++) put(source, `F${number}`, "");
  t.throws(() => mirrors.copyIn(), { message: /cannot copy C: to FreeDOS/ });
  mirrors.copyBack();
  t.is(source.list([]).length, 600);
});

test("a new boot sector for a folder is announced, once", (t) => {
  const mirrors = mirrorsOf({ C: new MemoryDrive() });
  const { volume } = mirrors.volume("C");
  volume.writeSectors(0, volume.readSectors(0, 1).with(0x100, 1));
  t.throws(() => mirrors.copyBack(), { message: /the boot sector of C: was changed only on a copy/ });
  t.notThrows(() => mirrors.copyBack());
});

test("a damaged disk does not come back", (t) => {
  const source = new MemoryDrive({ file: "x".repeat(5000) });
  const mirrors = mirrorsOf({ C: source });
  const volume = mirrors.volume("C");
  put(volume, "NEW", "");
  volume.volume.writeSectors(1, volume.volume.readSectors(1, 1).with(6, 2));
  t.throws(() => mirrors.copyBack(), { message: /FAT chain of FILE loops; its changes are dropped/ });
  t.deepEqual(Object.keys(contents(source)), ["FILE"]);
});

test("a folder that does not fit is refused", (t) => {
  const folder = folderWith(t, { huge: "" });
  fs.truncateSync(join(folder, "huge"), 600 * MEGABYTE);
  t.throws(() => mirrorsOf({ D: new HostDrive(folder) }), { message: /D: is too large for FreeDOS/ });
});
