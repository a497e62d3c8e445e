import test from "ava";
import fc from "fast-check";
import { linear } from "../../src/bus/address.js";
import { MemoryDrive } from "../../src/drives/memory-drive.js";
import { BUFFER, Rig } from "./rig.js";

const FOUND_NAME = 0x1e;

function* search(rig: Rig, pattern: string, dta = BUFFER) {
  rig.call({ ah: 0x1a, dx: dta });
  for (let step = rig.call({ ah: 0x4e, dx: pattern }); !step.carry; step = rig.call({ ah: 0x4f })) {
    yield rig.string(dta + FOUND_NAME);
    rig.call({ ah: 0x1a, dx: dta });
  }
}

function numbered(count: number) {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`F${index}.TXT`, ""]));
}

function fcb(name: string) {
  return `\0${name}`.padEnd(37, "\0");
}

test("closed standard handles are reused, and writing nothing cuts a file", (t) => {
  const rig = new Rig({ "A.TXT": "abcdef" });
  rig.call({ ah: 0x3e, bx: 1 });
  t.is(rig.open("A.TXT"), 1);
  rig.read(1, 2);
  rig.write(1, "");
  t.is(rig.file("A.TXT"), "ab");
  t.like(rig.call({ ax: 0x4400, bx: 1 }), { ax: 2, dx: 2 });
});

test("device names exist in every directory that exists, with any extension", (t) => {
  const rig = new Rig({ "SUB/A": "" });
  const errors = ["SUB\\NUL", "sub/nul.txt", "\\DEV\\CON", "LPT1:", "NONE\\NUL", "Q:NUL"].map(
    (name) => rig.call({ ax: 0x3d00, dx: name }).error,
  );
  t.deepEqual(errors, [0, 0, 0, 0, 3, 3]);
  t.is(rig.read(5, 10), "");
});

test("a program has 20 handles, and after 67h as many as the 128 files of the system", (t) => {
  const rig = new Rig({ A: "" });
  const openAll = () => {
    let count = 0;
    while (!rig.call({ ax: 0x3d00, dx: "A" }).carry) count++;
    t.like(rig.call({ ah: 0x59, bx: 0 }), { ax: 4, bh: 1 });
    return count;
  };
  t.is(openAll(), 15);
  rig.call({ ah: 0x67, bx: 255 });
  t.is(openAll(), 124 - 15);
  t.is(rig.call({ ah: 0x67, bx: 20 }).error, 4);
});

test("a written file gets the time and the archive bit, unless its time was set", (t) => {
  const rig = new Rig({ A: "", B: "" });
  rig.call({ ax: 0x4301, cx: 0, dx: "A" });
  const [a, b] = [rig.open("A"), rig.open("B")];
  rig.call({ ax: 0x5701, bx: b, cx: 0x1234, dx: 0x0821 });
  for (const handle of [a, b]) rig.write(handle, "x");
  rig.dos.closeFiles();
  const stamp = rig.drive.stat(["A"]);
  t.deepEqual([(stamp?.modified ?? 0) >>> 16, stamp?.attributes], [(14 << 9) | (5 << 5) | 31, 0x20]);
  t.is(rig.drive.stat(["B"])?.modified, 0x0821_1234);
});

test("CP437 names survive create and find", (t) => {
  const rig = new Rig();
  rig.create("Ä░ñ.É");
  t.deepEqual([...search(rig, "*.*")], ["Ä░Ñ.É"]);
});

test("searches live in the DTA: several run at once, and a copy goes on from its place", (t) => {
  const rig = new Rig({ "A.C": "", "B.C": "", "C.C": "", "A.H": "", "B.H": "" });
  const [sources, headers] = [search(rig, "*.C"), search(rig, "*.H", BUFFER + 0x80)];
  t.deepEqual([sources.next().value, headers.next().value], ["A.C", "A.H"]);
  const copy = rig.memory.readBytes(rig.at(BUFFER), 21);
  t.deepEqual([...sources, ...headers], ["B.C", "C.C", "B.H"]);
  rig.call({ ah: 0x1a, dx: BUFFER });
  rig.memory.writeBytes(rig.at(BUFFER), copy);
  t.like(rig.call({ ah: 0x4f }), { carry: false, ax: 0 });
  t.is(rig.string(BUFFER + FOUND_NAME), "B.C");
});

test("deleting during a search skips nothing, and what was deleted is not found", (t) => {
  const rig = new Rig({ A: "", B: "", C: "", D: "" });
  const seen = [];
  for (const name of search(rig, "*")) {
    seen.push(name);
    for (const doomed of [name, "C"]) rig.call({ ah: 0x41, dx: doomed });
  }
  t.deepEqual(seen, ["A", "B", "D"]);
});

test("a search lists its directory once, however many files there are", (t) => {
  const rig = new Rig(numbered(3000));
  const list = rig.drive.list.bind(rig.drive);
  let listings = 0;
  rig.drive.list = (path) => (listings++, list(path));
  t.is(new Set(search(rig, "*.TXT")).size, 3000);
  t.is(listings, 1);
});

test("hidden files and the label are found only when asked for", (t) => {
  const rig = new Rig({ A: "", H: "" });
  rig.drive.label = "MY DISK ONE";
  rig.call({ ax: 0x4301, cx: 2, dx: "H" });
  t.deepEqual([...search(rig, "*.*")], ["A"]);
  const first = (cx: number, dx: string) => !rig.call({ ah: 0x4e, cx, dx }).carry && rig.string(BUFFER + FOUND_NAME);
  t.deepEqual([first(2, "H"), first(8, "*.*")], ["H", "MY DISK.ONE"]);
});

test("free space stays within 7FFFh clusters and 2 GB", (t) => {
  const rig = new Rig();
  rig.drive.space = () => ({ bytesPerSector: 512, sectorsPerCluster: 64, totalClusters: 1e6, freeClusters: 9e5 });
  const { ax, bx, cx, dx } = rig.call({ ah: 0x36, dx: 0 });
  t.true(bx > 0 && bx <= 0x7fff && ax * cx * dx < 2 ** 31);
});

test("parsing a name with a bad drive gives FFh, and SI still moves", (t) => {
  const rig = new Rig();
  const si = rig.place("q:name.c x");
  t.like(rig.call({ ax: 0x2900, si, di: BUFFER }), { al: 0xff, si: si + 8 });
  t.is(rig.text(BUFFER, 12), "\x11NAME    C  ");
});

test("opening an FCB writes nothing from offset 32 on, and FCBs that are never closed all keep working", (t) => {
  const rig = new Rig({ "A.TXT": "first", ...numbered(200) });
  rig.memory.writeBytes(rig.at(BUFFER), Buffer.from(fcb("A       TXT").slice(0, 32) + "\0GUARD"));
  t.is(rig.call({ ah: 0x0f, dx: BUFFER }).al, 0);
  t.is(rig.text(BUFFER + 33, 5), "GUARD");
  for (let index = 0; index < 200; index++) t.is(rig.call({ ah: 0x0f, dx: fcb(`F${index}`.padEnd(8) + "TXT") }).al, 0);
  t.is(rig.call({ ah: 0x14, dx: BUFFER }).al, 3);
  t.is(rig.string(0x80), "first");
});

test("a lock keeps other opens out of its region until the file is closed", (t) => {
  const rig = new Rig({ A: "abcdef" });
  const [one, other] = [rig.open("A"), rig.open("A")];
  const lock = (bx: number, dx: number) => rig.call({ ax: 0x5c00, bx, cx: 0, dx, si: 0, di: 2 }).error;
  t.deepEqual([lock(one, 0), lock(other, 1), lock(other, 2)], [0, 0x21, 0]);
  t.is(rig.call({ ah: 0x3f, bx: other, cx: 1, dx: BUFFER }).error, 5);
  rig.call({ ah: 0x3e, bx: one });
  t.is(rig.read(other, 3), "abc");
});

test("temporary files get names of their own", (t) => {
  const rig = new Rig({ "TMP/A": "" });
  const names = [0, 1].map(() => {
    const dx = rig.place("\\TMP\\".padEnd(20, "\0"));
    rig.call({ ah: 0x5a, dx });
    return rig.string(dx);
  });
  t.regex(names[0], /^\\TMP\\\w{8}$/);
  t.is(rig.drive.list(["TMP"]).length, 3);
});

test("open files and searches are plain data, and work after a restore", (t) => {
  const files = { "A.TXT": "abcdef", "B.TXT": "" };
  const [rig, other] = [new Rig(files), new Rig({ "C.TXT": "abcdef", "B.TXT": "" })];
  const handle = rig.open("A.TXT");
  rig.read(handle, 2);
  rig.call({ ah: 0x56, dx: "A.TXT", di: "C.TXT" });
  const first = search(rig, "*.TXT", BUFFER + 0x80).next().value;
  other.memory.writeBytes(0, rig.memory.readBytes(0, 0xa0000));
  other.board.states.restore(structuredClone(rig.board.states.save()));
  t.is(other.read(handle, 9), "cdef");
  other.call({ ah: 0x4f });
  t.deepEqual([first, other.string(BUFFER + 0x80 + FOUND_NAME)].sort(), ["B.TXT", "C.TXT"]);
});

test("a current directory that a program has overwritten cannot lead off the drive", (t) => {
  const rig = new Rig();
  const { es, bx } = rig.call({ ah: 0x52 });
  const table = rig.memory.read32(linear(es, bx + 0x16));
  rig.memory.writeBytes(linear(table >>> 16, table) + 2 * 0x58, Buffer.from("C:\\..\\../ETC\0"));
  rig.call({ ah: 0x60, si: "A", di: BUFFER });
  t.is(rig.string(BUFFER), "C:\\A");
});

test("no registers make a call throw in the host", (t) => {
  const word = fc.oneof(fc.nat(0xffff), fc.nat(8), fc.constant(0xffff));
  const pointer = fc.oneof(word, fc.constantFrom("A", "SUB", "*.*", "CLOCK$", "..", "\0A          ", "\0???????????"));
  const call = fc.record({
    ah: fc.integer({ min: 1, max: 0x6c }).filter((ah) => ah !== 0x31 && ah !== 0x4c),
    al: fc.oneof(fc.nat(0x11), fc.nat(0xff)),
    ...{ bx: word, cx: word, dx: pointer, si: pointer, di: pointer },
  });
  const property = fc.property(fc.array(call, { minLength: 100, maxLength: 100 }), (calls) => {
    const rig = new Rig({ A: "\xeb\xfe", "SUB/B": "b" });
    for (const inputs of calls) {
      rig.begin(inputs);
      rig.board.runUntil(rig.board.clock.now + 2);
    }
  });
  t.notThrows(() => fc.assert(property, { numRuns: 20, seed: 21, endOnFailure: true }));
});

test("INT 25h and 26h move the sectors of a FAT volume, and refuse a drive without any", (t) => {
  const sectors = new Uint8Array(4 * 512).fill(0x41, 512, 1024);
  const volume = {
    sectorCount: 4,
    readSectors: (first: number, count: number) => sectors.slice(first * 512, (first + count) * 512),
    writeSectors: (first: number, bytes: Uint8Array) => sectors.set(bytes, first * 512),
  };
  const rig = new Rig({}, { drives: { A: Object.assign(new MemoryDrive(), { volume }) } });
  // The caller's flags stay on the stack.
  t.like(rig.call({ al: 0, cx: 1, dx: 1, bx: BUFFER }, 0x25), { carry: false, sp: 0xfffc });
  const packet = [3, 0, 0, 0, 1, 0, 0, BUFFER >> 8, rig.psp & 0xff, rig.psp >> 8];
  t.false(rig.call({ al: 0, cx: 0xffff, bx: packet }, 0x26).carry);
  t.is(sectors[3 * 512], 0x41);
  t.is(rig.call({ al: 0, cx: 2, dx: 3, bx: BUFFER }, 0x25).error, 0x0408);
  t.true(rig.call({ al: 2, cx: 1, dx: 0, bx: BUFFER }, 0x25).carry);
});

test("a drive without a size of its own reports no more sectors than DOS 3 could count", (t) => {
  const { ax, bx, dx } = new Rig().call({ ah: 0x36, dx: 0 });
  t.true(ax * dx <= 0xffff && bx < dx && ax * bx > 50_000);
});

test("blanks on either side of a name are ignored", (t) => {
  const rig = new Rig({ "A.TXT": "abc" });
  t.is(rig.read(rig.open("  A.TXT  "), 3), "abc");
});

test("a malformed last name is a missing file to open and create, and a missing path to the other calls", (t) => {
  const rig = new Rig({ "SUB/A": "" });
  const errors = (name: string) => [0x3d00, 0x3c00, 0x4100, 0x4e00].map((ax) => rig.call({ ax, dx: name }).error);
  t.deepEqual(errors("\r"), [2, 2, 3, 3]);
  t.deepEqual(errors("SUB\\A<B"), [2, 2, 3, 3]);
  t.deepEqual(errors("A<B\\A"), [3, 3, 3, 3]);
});
