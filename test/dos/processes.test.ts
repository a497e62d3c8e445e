import test from "ava";
import { readFileSync } from "node:fs";
import { encodeCp437 } from "../../src/base/cp437.js";
import { linear, linearOf } from "../../src/bus/address.js";
import { wordAt } from "../../src/base/binary.js";
import { DriveError, DriveFault } from "../../src/drives/drive.js";
import { MemoryDrive } from "../../src/drives/memory-drive.js";
import { BUFFER, Rig } from "./rig.js";

const PROGRAMS = { "P.COM": new Uint8Array(readFileSync("test/dos/programs.com")) };
/** mov ax, 4C07h / int 21h */
const EXIT_7 = [0xb8, 0x07, 0x4c, 0xcd, 0x21];

/** One page, of which two paragraphs are the header; the word at offset 6 of the image is relocated. */
function exe({ signature = "MZ", lastPage = 40, least = 1, most = 1 } = {}) {
  const header = [lastPage, 1, 1, 2, least, most, 0, 0x100, 0, 0, 0, 0x1c, 0, 6, 0];
  const fields = header.flatMap((word) => [word & 0xff, word >> 8]);
  return Uint8Array.of(...encodeCp437(signature), ...fields, ...EXIT_7, 0, 0x05, 0x00);
}

function largestFree(rig: Rig) {
  return rig.call({ ah: 0x48, bx: 0xffff }).bx;
}

/** Loads without starting, as a debugger does. */
function load(rig: Rig, name: string) {
  const block = rig.place(rig.parameters());
  const { error } = rig.call({ ax: 0x4b01, dx: name, bx: block });
  const psp = rig.dos.currentPsp;
  return { error, psp, end: rig.memory.read16(linear(psp, 2)), cs: rig.memory.read16(rig.at(block + 0x14)) };
}

function returnCode(rig: Rig) {
  return rig.call({ ah: 0x4d }).ax;
}

test("a program starts with the registers, PSP and environment of MS-DOS", (t) => {
  const rig = new Rig(PROGRAMS);
  const block = rig.parameters(" a", ["\x03FIRST   TXT", "\x11SECOND     "]);
  t.like(rig.call({ ax: 0x4b00, dx: "p.com", bx: block, si: 0x1111 }), { carry: false, si: 0x1111, sp: 0xfffe });
  const bytes = encodeCp437(rig.stdout);
  const [ax, cx, psp, si, di, bp, sp] = Array.from({ length: 7 }, (_, index) => wordAt(bytes, 2 * index));
  t.deepEqual({ ax, cx, si, di, bp, sp }, { ax: 0xff00, cx: 0xff, si: 0x100, di: 0xfffe, bp: 0x91c, sp: 0xfffe });
  t.is(rig.memory.readString(linear(psp - 1, 8), 8), "P");
  const prefix = rig.stdout.slice(14, 14 + 0x100);
  t.is(wordAt(bytes, 14 + 0x16), rig.psp);
  t.is(prefix.slice(0x18, 0x1d), "\x01\x01\x01\x00\x02");
  t.is(prefix.slice(0x5c, 0x68) + prefix.slice(0x6c, 0x78), "\x03FIRST   TXT\x11SECOND     ");
  t.is(prefix.slice(0x80, 0x84), "\x02 a\r");
  t.true(rig.stdout.slice(14 + 0x100).startsWith("PATH=C:\\\0\0\x01\0C:\\P.COM\0"));
  t.deepEqual([returnCode(rig), returnCode(rig)], [42, 0]);
});

test("a COM file can end with RET and use the CP/M call, and its memory comes back", (t) => {
  const rig = new Rig(PROGRAMS);
  const before = largestFree(rig);
  t.false(rig.execute("P.COM", " b").carry);
  t.false(rig.execute("P.COM", " f").carry);
  t.is(rig.stdout, "5");
  t.is(largestFree(rig), before);
});

test("over 600 KB is free", (t) => {
  const rig = new Rig();
  t.true(rig.call({ ah: 0x4a, bx: 0xffff }).bx * 16 > 620 * 1024);
});

test("the signature decides the type, and ZM is one", (t) => {
  const rig = new Rig({ "A.COM": exe({ signature: "ZM" }), "B.EXE": Uint8Array.from(EXIT_7) });
  for (const name of ["A.COM", "B.EXE"]) {
    rig.execute(name);
    t.is(returnCode(rig), 7);
  }
});

test("an EXE gets whole pages less the header, and is relocated", (t) => {
  const rig = new Rig({ "A.EXE": exe() });
  const { psp, end, cs } = load(rig, "A.EXE");
  t.is(end - psp, 0x10 + 30 + 1);
  t.is(cs, psp + 0x10);
  t.is(rig.memory.read16(linear(cs, 6)), cs + 5);
});

test("an EXE that asks for no memory loads high, and one that asks for too much does not load", (t) => {
  const rig = new Rig({ "HIGH.EXE": exe({ least: 0, most: 0 }), "HUGE.EXE": exe({ least: 0xf000 }), "NONE.EXE": "" });
  const before = largestFree(rig);
  t.is(load(rig, "HUGE.EXE").error, 8);
  t.regex(rig.dos.lastRefusal?.message ?? "", /C:\\HUGE.EXE needs more/);
  t.is(load(rig, "NONE.EXE").error, 11);
  t.is(largestFree(rig), before);
  t.like(load(rig, "HIGH.EXE"), { end: 0x9fff, cs: 0x9fff - 30 });
});

test("an overlay is relocated by the factor given", (t) => {
  const rig = new Rig({ "A.OVL": exe() });
  t.false(rig.call({ ax: 0x4b03, dx: "A.OVL", bx: [0x00, 0x50, 0x00, 0x12] }).carry);
  t.deepEqual([...rig.memory.readBytes(0x50000, 8)], [...EXIT_7, 0, 0x05, 0x12]);
});

test("a resident program keeps its handler and its memory", (t) => {
  const rig = new Rig(PROGRAMS);
  const before = largestFree(rig);
  rig.execute("P.COM", " c");
  t.is(returnCode(rig), 0x300);
  const kept = before - largestFree(rig);
  t.true(kept > 0x10 && kept < 0x30);
  rig.execute("P.COM", " a");
  t.is(rig.call({}, 0x60).ax, 0x1234);
});

test("a division by zero ends the program with a message", (t) => {
  const rig = new Rig(PROGRAMS);
  rig.execute("P.COM", " d");
  t.is(rig.stderr, "\r\nDivide overflow\r\n");
  t.is(returnCode(rig) & 0xff, 0x7f);
});

test("Ctrl-C ends a program, unless the handler returns with IRET or without carry", (t) => {
  const results = [undefined, [0xcf], [0xf8, 0xcb], [0xf9, 0xcb]].map((handler) => {
    const rig = new Rig(PROGRAMS);
    if (handler) rig.call({ ax: 0x2523, dx: handler });
    rig.type("\x03A");
    rig.execute("P.COM", " e");
    t.is(rig.screenRow(0), "^C");
    return returnCode(rig);
  });
  t.deepEqual(results, [0x100, 0x41, 0x41, 0x100]);
});

test("Ctrl-Break is Ctrl-C, and with BREAK on every call looks for it", (t) => {
  const rig = new Rig();
  rig.call({ ax: 0x2523, dx: [0xcf] });
  rig.call({}, 0x1b);
  rig.call({ ah: 0x30 });
  t.is(rig.stderr, "");
  rig.call({ ax: 0x3301, dx: 1 });
  t.is(rig.call({ ah: 0x30 }).ax, 0x1606);
  t.is(rig.stderr, "^C\r\n");
});

test("a write-protected disk goes to INT 24h, which may fail, retry or abort", (t) => {
  function attempt(answer?: number) {
    const diskette = new MemoryDrive();
    const create = diskette.create.bind(diskette);
    diskette.create = () => {
      diskette.create = create;
      throw new DriveError(DriveFault.WriteProtected, "protected");
    };
    const rig = new Rig(PROGRAMS, { drives: { A: diskette } });
    // mov [cs:BUFFER], ax / mov [cs:BUFFER+2], di / mov al, answer / iret
    const handler = [0x2e, 0xa3, 0, BUFFER >> 8, 0x2e, 0x89, 0x3e, 2, BUFFER >> 8, 0xb0, answer ?? 0, 0xcf];
    rig.memory.write32(rig.at(BUFFER), 0xffff_ffff);
    if (answer !== undefined) rig.call({ ax: 0x2524, dx: handler });
    rig.execute("P.COM", " g");
    return { code: returnCode(rig), created: !!diskette.stat(["X"]), seen: rig.memory.read32(rig.at(BUFFER)) };
  }
  t.like(attempt(), { code: 5, created: false });
  t.like(attempt(1), { code: 5, created: true });
  t.deepEqual(attempt(2), { code: 0x200, created: false, seen: 0x0000_1f00 });
});

test("output goes through a hooked INT 29h, and the host still gets the program's bytes", (t) => {
  const rig = new Rig(PROGRAMS);
  rig.execute("P.COM", " h");
  t.like(rig.call({ ah: 0x09, dx: "HAL$" }), { al: 0x24, sp: 0xfffe });
  t.deepEqual([rig.screenRow(0), rig.stdout], ["IBM", "HAL"]);
});

test("a resident program can call DOS from INT 28h while a line is being typed", (t) => {
  const rig = new Rig(PROGRAMS);
  rig.execute("P.COM", " h");
  rig.execute("P.COM", " i");
  rig.type("a");
  rig.memory.write8(rig.at(BUFFER), 10);
  rig.begin({ ah: 0x0a, dx: BUFFER });
  t.false(rig.run(0.2));
  rig.type("b\r");
  t.is(rig.finish().sp, 0xfffe);
  t.is(rig.text(BUFFER + 1, 4), "\x02ab\r");
  t.regex(rig.stdout, /^a1+b\r$/);
});

test("free neighbours merge, a resize leaves the segment in AX, and the strategies differ", (t) => {
  const rig = new Rig();
  const allocate = (bx: number) => rig.call({ ah: 0x48, bx }).ax;
  const [first, second, , small] = [0x10, 0x10, 1, 8, 1].map(allocate);
  for (const es of [first, second, small]) rig.call({ ah: 0x49, es });
  rig.call({ ax: 0x5801, bx: 1 });
  t.is(allocate(8), small);
  rig.call({ ax: 0x5801, bx: 0 });
  t.is(allocate(0x21), first);
  t.like(rig.call({ ah: 0x4a, es: first, bx: 4 }), { carry: false, ax: first });
  t.like(rig.call({ ah: 0x4a, es: first, bx: 0x100 }), { error: 8, bx: 0x21 });
  rig.call({ ax: 0x5801, bx: 2 });
  t.is(allocate(0x10), 0x9fff - 0x10);
  t.is(rig.call({ ah: 0x49, es: first + 1 }).error, 9);
  rig.memory.write8(linear(small - 1, 0), 0);
  t.is(rig.call({ ah: 0x48, bx: 1 }).error, 7);
});

test("upper memory is used once it is linked", (t) => {
  const rig = new Rig();
  t.is(rig.dos.memory.allocate(0x100, 8, 0x40), 0xc801);
  t.is(rig.call({ ax: 0x5802 }).al, 0);
  rig.call({ ax: 0x5803, bx: 1 });
  rig.call({ ax: 0x5801, bx: 0x80 });
  t.is(rig.call({ ah: 0x48, bx: 0x100 }).ax, 0xc902);
});

test("the list of lists leads to the devices, the drives and the open files", (t) => {
  const rig = new Rig({ "SUB/A.TXT": "abc" });
  const { memory } = rig;
  rig.call({ ah: 0x3b, dx: "SUB" });
  const handle = rig.open("A.TXT");
  const { es, bx } = rig.call({ ah: 0x52 });
  const list = linear(es, bx);
  const names = [];
  for (let device = list + 0x22; memory.read16(device + 4) & 0x8000; device = linearOf(memory.read32(device))) {
    names.push(memory.readString(device + 10, 8).trim());
  }
  t.is(names.join(" "), "NUL CON AUX PRN CLOCK$ COM1 LPT1 LPT2 LPT3 COM2 COM3 COM4");
  t.is(memory.readString(linearOf(memory.read32(list + 0x16)) + 2 * 0x58, 67), "C:\\SUB");
  t.is(memory.read8(linearOf(memory.read32(list))), 2);
  const index = memory.read8(rig.at(0x18 + handle));
  const entry = linearOf(memory.read32(list + 4)) + 6 + index * 0x3b;
  t.deepEqual([memory.readString(entry + 0x20, 11), memory.read32(entry + 0x11)], ["A       TXT", 3]);
  const found = rig.call({ ax: 0x1216, bx: index }, 0x2f);
  t.is(linear(found.es, found.di), entry);
});

test("dates can be set, and pass at midnight", (t) => {
  const rig = new Rig();
  t.like(rig.call({ ah: 0x2a }), { cx: 1994, dx: 0x051f, al: 2 });
  rig.call({ ah: 0x2b, cx: 1999, dx: 0x0c1f });
  rig.call({ ah: 0x2d, cx: 0x173b, dx: 0x3b00 });
  t.like(rig.call({ ah: 0x2c }), { cx: 0x173b });
  rig.begin({ ah: 0x08 });
  rig.run(2);
  rig.type("a");
  rig.finish();
  t.like(rig.call({ ah: 0x2a }), { cx: 2000, dx: 0x0101, al: 6 });
});

test("the trace has one readable line a call", (t) => {
  const rig = new Rig({ "A.TXT": "abc" });
  const lines: string[] = [];
  rig.board.trace.written.listen((line) => lines.push(line));
  rig.read(rig.open("a.txt"), 9);
  rig.call({ ah: 0x41, dx: "B.TXT" });
  rig.call({ ax: 0x7160 });
  t.deepEqual(lines, [
    'INT 21h/3Dh open "a.txt" mode=02h -> handle=5',
    "INT 21h/3Fh read handle=5 count=9 -> 3",
    'INT 21h/41h delete "B.TXT" -> error 2: file not found',
    "INT 21h/71h unsupported",
  ]);
});
