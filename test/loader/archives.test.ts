import test from "ava";
import fc from "fast-check";
import JSZip from "jszip";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { RealmodeError } from "../../src/base/errors.js";
import { Attribute } from "../../src/drives/drive.js";
import { readFile } from "../../src/drives/files.js";
import { expandReduced } from "../../src/loader/archives/reduce.js";
import { openImage, openMedium } from "../../src/loader/medium.js";
import { mountPath } from "../../src/node/drives/mount.js";
import { contents, folderWith, hostText, put } from "../drives/support.js";
import { command, external, shared, testNeeding } from "../support/needs.js";
import { lhaEntry, literalBlock } from "./lha.js";

const SAMPLES = shared("archives");
const sample = (name: string) => fs.readFileSync(join(SAMPLES.path, name));
const unpacked = async (bytes: Uint8Array, name = "a.zip") => contents((await openMedium(bytes, name)).drive);
const TEXT = "Some text that is worth packing. ".repeat(20);

async function zipOf(files: Record<string, string | Uint8Array>, options = {}): Promise<Buffer> {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(files)) zip.file(name, content, { createFolders: false });
  return zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE", ...options });
}

/** A copy with a field of the first central header replaced. */
function withField(zip: Buffer, offset: number, value: number, length = 4): Buffer {
  const copy = Buffer.from(zip);
  copy.writeUIntLE(value, copy.indexOf("PK\x01\x02") + offset, length);
  return copy;
}

/** The sample's first entry with other fields and data, and its header's CRC made good. */
function arjWith(change: (header: Buffer) => void, packed?: Buffer): Buffer {
  const arj = sample("bla.arj");
  const header = arj.subarray(0x39, 0x72);
  change(header);
  arj.writeUInt32LE(crc32(header), 0x72);
  return packed ? Buffer.concat([arj.subarray(0, 0x78), packed, arj.subarray(0x96)]) : arj;
}

testNeeding(SAMPLES)("shrunk, imploded, ARJ and LHA archives open", async (t) => {
  t.deepEqual(Object.keys(await unpacked(sample("SHRUNK.ZIP"))), ["TEST1.XML", "TEST2.XML"]);
  t.is(Object.values(await unpacked(sample("imploding-4Kdict-2trees.zip"))).length, 1);
  t.is((await unpacked(sample("bla.arj"), "no extension"))["TEST1.XML"], '<?xml version="1.0"?>\n<empty/>');
  t.is((await unpacked(sample("test-msdos-l1.lha"), "a.lha"))["DIR1-2/TEST2.TXT"], "Hello World!\r\n");
  t.falsy(process.exitCode);
});

testNeeding(SAMPLES)("an imploded member that states an impossible size is refused unread", async (t) => {
  const zip = Buffer.from(sample("imploding-4Kdict-2trees.zip"));
  zip.writeUInt32LE(200_000_000, zip.indexOf("PK\x01\x02", 0, "latin1") + 24);
  await t.throwsAsync(unpacked(zip), { message: /HEADER.TXT is too short for its stated size/ });
});

testNeeding(SAMPLES)("packed ARJ and LHA entries open beside stored ones", async (t) => {
  const packed = literalBlock(TEXT, 5);
  const arj = arjWith((header) => {
    header[5] = 1;
    [packed.length, TEXT.length, crc32(TEXT)].forEach((value, index) => header.writeUInt32LE(value, 12 + index * 4));
  }, packed);
  t.like(await unpacked(arj, "a.arj"), { "TEST1.XML": TEXT, "TEST2.XML": '<?xml version="1.0"?>\n<empty/>\n' });
  const lha = Buffer.concat([
    lhaEntry("-lh5-", "D\\CAF\x90", TEXT, literalBlock(TEXT, 4)),
    lhaEntry("-lh0-", "B", "b", Buffer.from("b")),
    lhaEntry("-lh5-", "C", "ccc", literalBlock("ccc", 4)),
  ]);
  t.deepEqual(await unpacked(lha, "a.lzh"), { "D/": "", "D/CAFÉ": TEXT, B: "b", C: "ccc" });
});

test("Reduce expands escapes and matches at each factor", (t) => {
  for (const factor of [1, 2, 3, 4]) {
    const noFollowers = new Uint8Array((256 * 6) / 8);
    const longest = 0xff >> factor;
    const packed = Uint8Array.of(...noFollowers, 0x90, 0, 65, 66, 0x90, 1, 1, 0x90, longest, 2, 0, 67);
    const expected = `\x90ABABAB${"B".repeat(longest + 5)}C`;
    t.is(Buffer.from(expandReduced(packed, expected.length, factor)).toString("latin1"), expected);
  }
});

const PC_SIG = external("pcjs-pcsig8a-disks/pcx86/shareware/pcsig08");
const CONVERTER = shared("tools/pcjs-to-img.mjs");
testNeeding(PC_SIG, CONVERTER)("archives made by PKZIP 0.9 and LHarc 1 pass their CRC checks", async (t) => {
  for (const [disk, name, count] of [["0199", "PCCP.ZIP", 12] as const, ["0782", "GT1500_1.LZH", 29] as const]) {
    const input = fs.readFileSync(join(PC_SIG.path, `DISK${disk}.json`));
    const { drive } = openImage(execFileSync(process.execPath, [CONVERTER.path], { input }), disk);
    t.is(Object.keys(await unpacked(readFile(drive, [name]), name)).length, count);
  }
});

test("ZIP names are CP437 unless marked as UTF-8, and dates and attributes are kept", async (t) => {
  t.deepEqual(await unpacked(await zipOf({ "café.txt": "1" })), { "CAFÉ.TXT": "1" });
  const zip = await zipOf({ "CAF#.TXT": "1" });
  zip[zip.lastIndexOf("CAF#") + 3] = 0x90;
  const { drive } = await openMedium(withField(withField(zip, 12, 0x1cc1_63c5), 38, Attribute.Hidden), "a.zip");
  t.deepEqual(drive.list([]), [{ name: "CAFÉ.TXT", attributes: 0x22, size: 1, modified: 0x1cc1_63c5 }]);
});

test("a single top folder is taken off, and no name escapes", async (t) => {
  const wrapped = await zipOf({ "My Game/go.bat": "1", "My Game/data/a": "2", "__MACOSX/My Game/._go.bat": "" });
  t.deepEqual(await unpacked(wrapped), { "GO.BAT": "1", "DATA/": "", "DATA/A": "2" });
  const hostile = await zipOf({ "../../a": "1", "/b": "2", "C:\\..\\c": "3", "..": "4", d: "5", "d/e": "6" });
  t.deepEqual(await unpacked(hostile), { A: "1", B: "2", C: "3", D: "5", "D~1/": "", "D~1/E": "6" });
});

testNeeding(command("zip"))("what Info-ZIP makes opens, unless it is encrypted or split", async (t) => {
  const folder = folderWith(t, { a: TEXT, big: Buffer.alloc(100_000) });
  const zip = (name: string, ...options: string[]) => {
    execFileSync("zip", ["-q", name, ...options], { cwd: folder });
    return fs.readFileSync(join(folder, name));
  };
  t.deepEqual(await unpacked(zip("64.zip", "-fz", "a")), { A: TEXT });
  t.deepEqual(await unpacked(zip("streamed.zip", "-fd", "a")), { A: TEXT });
  t.deepEqual(await unpacked(Buffer.concat([Buffer.from("MZ stub"), zip("plain.zip", "a")])), { A: TEXT });
  await t.throwsAsync(unpacked(zip("secret.zip", "-P", "word", "a")), { message: /encrypted/ });
  await t.throwsAsync(unpacked(zip("split.zip", "-0", "-s", "64k", "big")), { message: /multi-part/ });
  await t.throwsAsync(unpacked(fs.readFileSync(join(folder, "split.z01")), "split.z01"), { message: /multi-part/ });
});

testNeeding(SAMPLES)("bad archives are refused with their cause", async (t) => {
  const zip = await zipOf({ "a\x1b.txt": TEXT });
  const lha = sample("test-msdos-l1.lha");
  const cases: [Uint8Array, RegExp][] = [
    [zip.subarray(0, -30), /cut off/],
    [Buffer.from("<html>Not found</html>"), /not a ZIP archive/],
    [withField(zip, 16, 1), /a\?\.txt fails its CRC check/],
    [withField(zip, 24, 4_000_000_000), /would unpack to 3815 MB, above the limit of 256 MB/],
    [withField(zip, 24, 10), /unpacks past its stated size/],
    [withField(zip, 10, 98, 2), /unsupported compression method 98/],
    [withField(sample("SHRUNK.ZIP"), 16, 1), /TEST1.XML fails its CRC check/],
    [withField(sample("SHRUNK.ZIP"), 24, 5), /CRC check/],
    [sample("bla.arj").subarray(0, 0x90), /cut off/],
    [sample("bla.arj").with(0x80, 0), /test1.xml fails its CRC check/],
    [arjWith((header) => (header[4] |= 1)), /encrypted/],
    [arjWith((header) => (header[4] |= 4)), /multi-part/],
    [lha.subarray(0, 0xa0), /cut off/],
    [lha.with(0xa0, 0), /test1.txt fails its CRC check/],
    [Buffer.from("Rar!\x1a\x07\0"), /RAR archive/],
  ];
  for (const [bytes, message] of cases) await t.throwsAsync(unpacked(bytes), { instanceOf: RealmodeError, message });
  t.falsy(process.exitCode);
});

testNeeding(SAMPLES)("mangled archives open or are refused", async (t) => {
  const zip = await zipOf({ a: TEXT, "b/c": "c" });
  const originals = [zip, withField(zip, 10, 5, 2), sample("test-msdos-l1.lha"), lhaEntry("-lh1-", "A", TEXT, zip)];
  const damage = fc.array(fc.tuple(fc.nat(10_000), fc.nat(255)), { minLength: 1, maxLength: 3 });
  for (const [index, changes] of fc.sample(damage, { seed: 4, numRuns: 800 }).entries()) {
    const bytes = Buffer.from(originals[index % originals.length]);
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    await unpacked(bytes).then(t.truthy, (error) => t.true(error instanceof RealmodeError, error.stack));
  }
});

test("--save keeps changes beside an archive and lays them over it next time", async (t) => {
  const zip = await zipOf({ same: "1", edited: "2", "dir/gone": "3", "dir/kept": "4" });
  const folder = folderWith(t, { "a.zip": zip });
  const [path, save] = [join(folder, "a.zip"), join(folder, "saves", "a")];
  for (const options of [{}, { save }]) {
    const { drive, finish } = await mountPath(path, options);
    put(drive, "EDITED", "new");
    put(drive, "NEW/FILE", "5");
    drive.setAttributes(["EDITED"], Attribute.Hidden);
    drive.remove(["DIR", "GONE"]);
    const dropped = `changes to ${path} (EDITED, NEW, NEW\\FILE and 1 more) were dropped; use --save DIR to keep them`;
    t.is(finish(), "save" in options ? undefined : dropped);
  }
  t.deepEqual(fs.readdirSync(save).sort(), [".realmode-save.json", "EDITED", "NEW"]);
  t.is(hostText(save, "NEW", "FILE"), "5");

  const second = await mountPath(path, { save });
  const kept = { SAME: "1", EDITED: "new", "DIR/": "", "DIR/KEPT": "4" };
  t.deepEqual(contents(second.drive), { ...kept, "NEW/": "", "NEW/FILE": "5" });
  t.truthy(second.drive.stat(["EDITED"]).attributes & Attribute.Hidden);
  second.drive.remove(["NEW", "FILE"]);
  second.drive.removeDirectory(["NEW"]);
  put(second.drive, "NEW", "a file");
  put(second.drive, "DIR/GONE", "back");
  second.finish();
  t.deepEqual(contents((await mountPath(path, { save })).drive), { ...kept, NEW: "a file", "DIR/GONE": "back" });
  t.deepEqual(fs.readFileSync(path), zip);
});

test("version 1 of the save folder still loads, and others are refused", async (t) => {
  const folder = folderWith(t, {
    "a.zip": await zipOf({ a: "1", b: "2", "d/c": "3" }),
    "one/.realmode-save.json": '{"version":1,"removed":["D\\\\C","D"],"attributes":{"A":4}}\n',
    "one/a": "saved",
    "two/.realmode-save.json": '{"version":2}',
    "bad/.realmode-save.json": "{",
  });
  const mount = (save: string) => mountPath(join(folder, "a.zip"), { save: join(folder, save) });
  const { drive } = await mount("one");
  t.deepEqual(contents(drive), { A: "saved", B: "2" });
  t.truthy(drive.stat(["A"]).attributes & Attribute.System);
  await t.throwsAsync(mount("two"), { message: /newer realmode/ });
  await t.throwsAsync(mount("bad"), { message: /damaged/ });
  await t.throwsAsync(mount("a.zip"), { message: /cannot save to/ });
});
