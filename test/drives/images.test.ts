import test from "ava";
import fc from "fast-check";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../src/base/errors.js";
import { DriveError, DriveFault } from "../../src/drives/drive.js";
import type { FatDrive } from "../../src/drives/fat/fat-drive.js";
import { MEGABYTE } from "../../src/drives/limits.js";
import { openDiskImage } from "../../src/loader/disk-image.js";
import { createHardDisk } from "../../src/loader/hard-disk.js";
import { openImage } from "../../src/loader/medium.js";
import type { Machine } from "../../src/scripting/machine.js";
import { mountPath, targetKind } from "../../src/node/drives/mount.js";
import { assemble, launch, NASM } from "../support/guest.js";
import { filesOnImage, hardDiskWith, MTOOLS, withFiles } from "../support/outside/mtools.js";
import { command, external, testNeeding } from "../support/needs.js";
import { blankDiskette, contents, folderWith, FSCK, fsckComplaints, get, hostText, MKFS, put } from "./support.js";

const GEOMETRIES = { 160: [40, 1, 8], 180: [40, 1, 9], 320: [40, 2, 8], 360: [40, 2, 9], 720: [80, 2, 9] };
const HIGH_DENSITY = { 1200: [80, 2, 15], 1440: [80, 2, 18], 2880: [80, 2, 36] };
const FIRST_FAT = 512;
const ROOT_OF_1440K = 19 * 512;
const LONG_TEXT = "0123456789".repeat(500);

testNeeding(FSCK, MTOOLS)("diskettes of every size are formatted and written so that other tools accept them", (t) => {
  for (const [size, geometry] of Object.entries({ ...GEOMETRIES, ...HIGH_DENSITY })) {
    t.deepEqual(Object.values(openDiskImage(new Uint8Array(Number(size) * 1024), "").geometry), geometry);
    const bytes = blankDiskette(Number(size));
    const { drive } = openImage(bytes, "a.img");
    for (let index = 0; index < 40; index++) put(drive, `DIR/${index}.TXT`, LONG_TEXT.slice(0, index * 100));
    t.deepEqual(fsckComplaints(t, bytes), []);
    t.is(String(filesOnImage(bytes)["DIR/39.TXT"]), LONG_TEXT.slice(0, 3900));
  }
});

testNeeding(FSCK, MTOOLS)("a partitioned disk is read and written, and long names go with their files", (t) => {
  const bytes = hardDiskWith({ "A long name.text": LONG_TEXT, "Another long one": "2", "Some folder/inner": "3" });
  const { drive, disk, bootable } = openImage(bytes, "c.img");
  t.like(disk, { kind: "hard disk", geometry: { cylinders: 20, heads: 16, sectorsPerTrack: 63 }, changed: false });
  t.false(bootable);
  t.is(get(drive, "ALONGN~1.TEX"), LONG_TEXT);
  drive.remove(["ALONGN~1.TEX"]);
  drive.rename(["ANOTHE~1"], ["SHORT"]);
  put(drive, "NEW/FILE", "4");
  drive.rename(["SOMEFO~1"], ["NEW", "MOVED"]);
  t.deepEqual(fsckComplaints(t, bytes.subarray(63 * 512)), []);
  t.deepEqual(Object.keys(filesOnImage(bytes)).sort(), ["NEW/FILE", "NEW/MOVED/INNER", "SHORT"].sort());
});

testNeeding(FSCK, MKFS)("volumes from mkfs.fat mount and do not boot; FAT32 is refused by name", (t) => {
  const make = (kilobytes: number, ...options: string[]) => {
    const path = join(folderWith(t), "image");
    execFileSync(MKFS.path, ["-C", "-n", "MY DISK", ...options, path, String(kilobytes)], { stdio: "pipe" });
    return fs.readFileSync(path);
  };
  for (const bytes of [make(1440), make(1000), make(20_000, "-F", "16")]) {
    const { drive, bootable } = openImage(bytes, "a.img");
    put(drive, "A/B", LONG_TEXT);
    t.deepEqual([drive.label, bootable, fsckComplaints(t, bytes)], ["MY DISK", false, []]);
  }
  t.throws(() => openImage(make(34_000, "-F", "32"), "a.img").drive, { message: /no FAT12 or FAT16/ });
});

testNeeding(FSCK)("a hard disk of ours has a drive for each logical partition", (t) => {
  const { bytes } = createHardDisk([10, 12, 11].map((size) => ({ bytes: size * MEGABYTE, rootEntries: 600 })));
  const { drive, moreDrives } = openImage(bytes, "c.img");
  t.is(moreDrives.length, 2);
  for (const one of [drive, ...moreDrives]) {
    put(one, "FILE", LONG_TEXT);
    t.deepEqual(fsckComplaints(t, one.volume.readSectors(0, Infinity)), []);
  }
});

testNeeding(MTOOLS)("a DOS 1 diskette is known by its media byte", (t) => {
  for (const size of [160, 320]) {
    const bytes = withFiles(blankDiskette(size), { "OLD.TXT": LONG_TEXT }).fill(0, 0, 512);
    const { drive } = openImage(bytes, "a.img");
    put(drive, "NEW.TXT", "new");
    t.deepEqual(contents(drive), { "OLD.TXT": LONG_TEXT, "NEW.TXT": "new" });
  }
});

testNeeding(FSCK)("a full diskette takes a short write, and a full root refuses a name", (t) => {
  const bytes = blankDiskette(360);
  const { drive } = openImage(bytes, "a.img");
  t.is(drive.create(["BIG"], 0, 0x210000).write(0, new Uint8Array(400_000)), 362_496);
  t.throws(() => drive.makeDirectory(["DIR"], 0), { instanceOf: DriveError });
  for (let index = 1; index < 112; index++) put(drive, `F${index}`, "");
  t.like(
    t.throws(() => put(drive, "ONEMORE", "")),
    { fault: DriveFault.AccessDenied },
  );
  t.deepEqual(fsckComplaints(t, bytes), []);
});

test("a FAT drive follows writes to its sectors, and a restore", (t) => {
  const drive = openImage(blankDiskette(), "a.img").drive as FatDrive;
  put(drive, "A", "text");
  const saved = structuredClone(drive.save());
  drive.volume.writeSectors(19, drive.volume.readSectors(19, 1).with(0, 0x42));
  t.deepEqual(contents(drive), { B: "text" });
  drive.restore(saved);
  t.deepEqual(contents(drive), { A: "text" });
});

test("bad images are refused with their cause", (t) => {
  const refusal = (bytes: Uint8Array) =>
    t.throws(() => openImage(bytes, "a.img"), { instanceOf: RealmodeError }).message;
  t.regex(refusal(new Uint8Array(100_000)), /unknown image size \(100000 bytes\)/);
  t.regex(refusal(blankDiskette().subarray(0, 720 * 1024)), /cut off/);
  t.regex(refusal(createHardDisk([{ bytes: 10 * MEGABYTE, rootEntries: 0 }]).bytes.subarray(0, MEGABYTE)), /cut off/);

  const chain = blankDiskette();
  put(openImage(chain, "").drive, "FILE", LONG_TEXT);
  chain[FIRST_FAT + 6] = 2;
  t.regex(refusal(chain), /FAT chain of FILE loops/);

  const tree = blankDiskette();
  put(openImage(tree, "").drive, "DIR/FILE", "");
  tree.copyWithin(33 * 512 + 64, ROOT_OF_1440K, ROOT_OF_1440K + 32);
  t.regex(refusal(tree), /DIR\\DIR loops/);
});

test("mangled volumes fail only with our own errors", (t) => {
  const whole = blankDiskette(160);
  for (const path of ["A", "D/B", "D/E/C"]) put(openImage(whole, "").drive, path, LONG_TEXT.slice(0, 700));
  const offset = fc.oneof(...[11, 512, 1536, 4608].map((min) => fc.integer({ min, max: min + 95 })));
  for (const damage of fc.sample(fc.array(fc.tuple(offset, fc.nat(255)), { minLength: 3 }), {
    seed: 3,
    numRuns: 500,
  })) {
    const bytes = whole.slice();
    for (const [at, value] of damage) bytes[at] = value % 3 ? value % 16 : value;
    try {
      const { drive } = openImage(bytes, "a.img");
      put(drive, "D/NEW", LONG_TEXT);
      drive.open(["A"], true).write(900, new Uint8Array(900));
      drive.remove(["D", "B"]);
      t.truthy(contents(drive));
    } catch (error) {
      t.true(error instanceof RealmodeError || error instanceof DriveError, (error as Error).stack);
    }
  }
});

const FREEDOS = external("images/freedos722.img");
testNeeding(FREEDOS)("a system diskette boots only while it has its kernel", (t) => {
  const bytes = fs.readFileSync(FREEDOS.path);
  const { drive, bootable } = openImage(bytes, "a.img");
  drive.setAttributes(["KERNEL.SYS"], 0);
  drive.remove(["KERNEL.SYS"]);
  t.deepEqual([bootable, openImage(bytes, "a.img").bootable], [true, false]);
});

testNeeding(MTOOLS)("boot code of the user's own boots, and that of mformat does not", (t) => {
  const path = join(folderWith(t), "a.img");
  execFileSync("mformat", ["-C", "-f", "1440", "-i", path, "::"]);
  const bytes = fs.readFileSync(path);
  t.false(openImage(bytes, "a.img").bootable);
  bytes.fill(0, 0x3e, 0x1be).set([0xb8, 0x21, 0x0e, 0xcd, 0x10, 0xf4], 0x3e);
  t.true(openImage(bytes, "a.img").bootable);
});

test("an image changes only with --write, and otherwise says that changes were dropped", async (t) => {
  const folder = folderWith(t, { "a.img": blankDiskette() });
  const path = join(folder, "link.img");
  fs.symlinkSync("a.img", path);
  t.is((await mountPath(path)).finish(), undefined);
  for (const write of [false, true]) {
    const mount = await mountPath(path, { write });
    put(mount.drive, "NEW", "text");
    t.is(mount.finish(), write ? undefined : `changes to ${path} were dropped; use --write to keep them`);
    t.deepEqual(contents((await mountPath(join(folder, "a.img"))).drive), write ? { NEW: "text" } : {});
  }
  t.deepEqual(fs.readdirSync(folder).sort(), ["a.img", "link.img"]);
});

testNeeding(command("sh", "dash"))("an image stays whole when the host has no room for the new one", (t) => {
  const folder = folderWith(t, { "a.img": blankDiskette() });
  const before = hostText(folder, "a.img");
  const run = [process.execPath, "dist/realmode.cjs", "run", join(folder, "a.img"), "--write", "--exec", "MD NEW"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 500; exec "$@"', "sh", ...run], { encoding: "utf8" });
  t.is(status, 125);
  t.regex(stderr, /cannot write .*a\.img, which is left as it was/);
  t.true(hostText(folder, "a.img") === before);
  t.deepEqual(fs.readdirSync(folder), ["a.img"]);
});

test("a file past the limit is refused before it is read", (t) => {
  const folder = folderWith(t, { "a.img": "", "a.zip": "" });
  for (const name of ["a.img", "a.zip"]) {
    fs.truncateSync(join(folder, name), 5000 * MEGABYTE);
    t.throws(() => targetKind(join(folder, name)), { message: /5000 MB, above the limit of (512|256) MB/ });
  }
});

testNeeding(NASM)("INT 13h and DOS see one diskette, before and after a snapshot", async (t) => {
  const bytes = blankDiskette();
  put(openImage(bytes, "a.img").drive, "KEY.TXT", "key 0");
  const path = join(folderWith(t, {}), "a.img");
  fs.writeFileSync(path, bytes);
  // Adds one to the digit in the first data sector of a 1.44M diskette.
  const count = assemble(`
    mov ax, 0201h
    call transfer
    inc byte [sector + 4]
    mov ax, 0301h
transfer:
    mov cx, 16
    mov dx, 0100h
    mov bx, sector
    int 13h
    ret
sector:`);
  const countAndType = async (pc: Machine) => (await pc.exec("C:\\COUNT"), (await pc.exec("TYPE A:KEY.TXT")).stdout);

  const pc = await launch({ drives: { A: path, C: { "COUNT.COM": count } } });
  t.is(await countAndType(pc), "key 1");
  t.is(await countAndType(await launch({ restore: await pc.snapshot() })), "key 2");
  t.true(fs.readFileSync(path).equals(bytes), "the file on the host is as it was");
});
