// INT 10h. Expected values are from IBM's BIOS interface reference and the VESA 1.2 standard.
import test from "ava";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { linear, linearOf } from "../../src/bus/address.js";
import { present, videoPc } from "./video-pc.js";

const BUFFER = 0x20000;
const AT_BUFFER = { es: 0x2000, di: 0, bp: 0 };
const GRAPHICS_MODES = [4, 5, 6, 0x0d, 0x0e, 0x0f, 0x10, 0x11, 0x12, 0x13];
const VESA_MODES = [0x100, 0x101, 0x102, 0x103, 0x104, 0x105, 0x106, 0x107];

test("every mode has its documented size, in the picture and in the data area", (t) => {
  const { int10, adapter, memory } = videoPc();
  const sizes = [0, 3, 7, ...GRAPHICS_MODES, ...VESA_MODES].map((mode) => {
    int10(mode < 0x100 ? { ax: mode } : { ax: 0x4f02, bx: mode });
    t.is(int10({ ax: 0x4f03 }).bx, mode);
    const { width, height } = adapter.describe();
    return `${width}x${height} ${int10({ ax: 0x0f00 }).ah}x${memory.read8(0x484) + 1}`;
  });
  t.is(
    sizes.join(", "),
    "360x400 40x25, 720x400 80x25, 720x400 80x25, 320x200 40x25, 320x200 40x25, 640x200 80x25, 320x200 40x25, " +
      "640x200 80x25, 640x350 80x25, 640x350 80x25, 640x480 80x30, 640x480 80x30, 320x200 40x25, 640x400 80x25, " +
      "640x480 80x30, 800x600 100x37, 800x600 100x37, 1024x768 128x48, 1024x768 128x48, 1280x1024 160x64, " +
      "1280x1024 160x64",
  );
});

test("an unknown mode or function changes nothing, and shows in the trace", (t) => {
  const { int10, board, bios } = videoPc();
  const lines: string[] = [];
  board.trace.written.listen((line) => lines.push(line));
  int10({ ax: 0x0008 });
  t.like(int10({ ax: 0xfe00, es: 0xb800, di: 0 }), { ax: 0xfe00, es: 0xb800, di: 0 });
  t.is(int10({ ax: 0x4f0a }).ax, 0x4f0a);
  t.is(bios.mode.number, 3);
  t.deepEqual(
    lines.filter((line) => line.endsWith("unsupported")),
    ["video mode 08h unsupported", "INT 10h/FEh unsupported", "INT 10h/4Fh AL=0Ah unsupported"],
  );
});

test("bit 7 of the mode keeps memory, and is reported back", (t) => {
  const { int10, print, lines } = videoPc();
  print("kept");
  int10({ ax: 0x0083 });
  t.is(lines()[0], "kept");
  t.is(int10({ ax: 0x0f00 }).al, 0x83);
});

test("output and scrolling take the screen's size from the data area", (t) => {
  const { memory, print, int10 } = videoPc();
  memory.write16(0x44a, 4);
  memory.write8(0x484, 1);
  print("abcdefghij");
  const characters = () => String.fromCharCode(...memory.readBytes(0xb8000, 20).filter((_, at) => at % 2 === 0));
  t.is(characters(), "efghij    ");
  t.like(int10({ ax: 0x0300 }), { dl: 2, dh: 1 });
  int10({ ax: 0x0701, bx: 0x0700, dx: 0x184f });
  t.is(characters(), "    efgh  ");
});

test("function 1Bh reports the number of rows, not one less", (t) => {
  const { int10, memory } = videoPc();
  t.is(int10({ ax: 0x1b00, ...AT_BUFFER }).al, 0x1b);
  t.deepEqual([...memory.readBytes(BUFFER + 0x22, 16)], [25, 16, 0, 8, 0, 16, 0, 8, 2, 0, 0, 0x31, 0, 0, 0, 3]);
  t.deepEqual([...memory.readBytes(BUFFER + 4, 3)], [3, 80, 0]);
  t.deepEqual([...memory.readBytes(linearOf(memory.read32(BUFFER)), 3)], [0xff, 0xe0, 0x0f]);
});

test("the 8 by 8 font gives 50 rows, or 43 in 350 lines, and the 8 by 14 font 28", (t) => {
  const { int10, adapter, print, lines } = videoPc();
  const rows = (scanLines: number, font: number) => {
    t.is(int10({ ax: 0x1200 + scanLines, bx: 0x30 }).al, 0x12);
    int10({ ax: 3 });
    int10({ ax: font });
    return [adapter.describe().rows, int10({ ax: 0x1130 }).dl + 1];
  };
  t.deepEqual(
    [rows(0, 0x1112), rows(1, 0x1112), rows(2, 0x1111), rows(2, 0x1112)].flat(),
    [25, 25, 43, 43, 28, 28, 50, 50],
  );
  print(`top${"\n".repeat(49)}end`);
  t.deepEqual([lines()[0], lines()[49]], ["top", "   end"]);
});

test("cursor shapes for eight lines are fitted to the cell", (t) => {
  const { int10, text } = videoPc();
  const lines = (cx: number) => {
    int10({ ax: 0x0100, cx });
    const cursor = text().cursor;
    return cursor && [cursor.firstLine, cursor.lastLine];
  };
  t.deepEqual([0x0607, 0x0007, 0x0407, 0x0001, 0x2000].map(lines), [[13, 14], [0, 15], [8, 15], [0, 1], undefined]);
  int10({ ax: 0x1201, bx: 0x34 });
  t.deepEqual(lines(0x0607), [6, 7]);
  t.is(int10({ ax: 0x0300 }).cx, 0x0607);
});

test("each page has its own cursor, and the shown page's is the card's", (t) => {
  const { int10, text } = videoPc();
  int10({ ax: 0x0200, bx: 0x0200, dx: 0x0305 });
  t.like(text().cursor, { column: 0, row: 0 });
  int10({ ax: 0x0502 });
  t.like(text().cursor, { column: 5, row: 3 });
  int10({ ax: 0x0200, bx: 0x0200, dx: 0x1900 });
  t.is(text().cursor, undefined);
});

test("characters drawn in any graphics mode are read back, and XOR rubs them out", (t) => {
  const { int10, bios, adapter } = videoPc();
  for (const mode of [...GRAPHICS_MODES, ...VESA_MODES]) {
    bios.setMode(mode);
    int10({ ax: 0x0200, dx: ((bios.rows - 1) << 8) | (bios.columns - 1) });
    for (const character of [0x41, 0xe1]) {
      int10({ ax: 0x0900 | character, bx: 1, cx: 1 });
      t.is(int10({ ax: 0x0800 }).al, character);
    }
    int10({ ax: 0x09e1, bx: 0x81, cx: 1 });
    t.is(adapter.render().pixels.includes(bios.mode.colours === 256 ? 0x81 : 1), bios.mode.colours === 256);
  }
});

test("surfaces draw what the card shows, and clip, in every graphics mode", (t) => {
  const { bios, pixels } = videoPc();
  for (const mode of [...GRAPHICS_MODES, ...VESA_MODES]) {
    bios.setMode(mode);
    for (const [line, surface] of [
      present(bios.surface()),
      bios.createSurface(present(bios.displayedLayout())),
    ].entries()) {
      const { width } = surface;
      const y = surface.height - 1 - line;
      const top = surface.colours - 1;
      surface.fillSpan(width - 19, y, 100, top);
      surface.writeSpan(-1, y, Uint8Array.of(1, top, 0, 1));
      surface.set(width - 2, y, 0);
      t.deepEqual(pixels(width - 20, y, 20), [0, ...new Array(17).fill(top), 0, top]);
      t.deepEqual(pixels(0, y, 4), [top, 0, 1, 0]);
      const read = new Uint8Array(4).fill(9);
      surface.readSpan(width - 3, y, read);
      t.deepEqual([...read, surface.get(2, y), surface.get(-1, y)], [top, 0, top, 0, 1, 0]);
    }
  }
});

test("function 0Bh picks the CGA's palettes and background", (t) => {
  const { int10, colourAt } = videoPc();
  int10({ ax: 4 });
  for (const colour of [1, 2, 3]) int10({ ax: 0x0c00 | colour, cx: colour });
  const colours = () => [0, 1, 2, 3].map((x) => colourAt(x, 0));
  t.deepEqual(colours(), [0, 0x55ffff, 0xff55ff, 0xffffff]);
  int10({ ax: 0x0b00, bx: 0x0100 });
  int10({ ax: 0x0b00, bx: 0x0009 });
  t.deepEqual(colours(), [0x5555ff, 0x00aa00, 0xaa0000, 0xaa5500]);
});

test("in mode 6, function 0Bh sets the background and tints the foreground, as on v86", (t) => {
  const { int10, colourAt } = videoPc();
  int10({ ax: 6 });
  int10({ ax: 0x0c01, cx: 1 });
  const colours = (bx: number) => (int10({ ax: 0x0b00, bx }), [colourAt(0, 0), colourAt(1, 0)]);
  t.deepEqual(colours(0x10), [0, 0xffffff]);
  t.deepEqual(colours(0x01), [0x0000aa, 0xaaaaaa]);
  colours(0x100);
  t.deepEqual(colours(0x0f), [0xffffff, 0xaa5500]);
});

test("function 10h sets and reads the palette and the DAC", (t) => {
  const { int10, memory } = videoPc();
  int10({ ax: 0x1001, bx: 0x0900 });
  int10({ ax: 0x1009, ...AT_BUFFER });
  t.deepEqual([...memory.readBytes(BUFFER + 5, 12)], [5, 0x14, 7, 0x38, 0x39, 0x3a, 0x3b, 0x3c, 0x3d, 0x3e, 0x3f, 9]);
  memory.writeBytes(BUFFER, [1, 2, 3, 63, 0, 0]);
  int10({ ax: 0x1012, bx: 7, cx: 2, ...AT_BUFFER });
  t.like(int10({ ax: 0x1015, bx: 7 }), { dh: 1, ch: 2, cl: 3 });
  int10({ ax: 0x101b, bx: 8, cx: 1 });
  int10({ ax: 0x1017, bx: 8, cx: 1, ...AT_BUFFER });
  t.deepEqual([...memory.readBytes(BUFFER, 3)], [19, 19, 19]);
  int10({ ax: 0x1013, bx: 0x0100 });
  int10({ ax: 0x1013, bx: 0x0b01 });
  t.is(int10({ ax: 0x101a }).bx, 0x0b01);
  int10({ ax: 0x1201, bx: 0x31 });
  int10({ ax: 0x13 });
  t.like(int10({ ax: 0x1015, bx: 7 }), { dh: 1, ch: 2, cl: 3 });
});

test("the ROM has its signature, checksum and fonts where programs look", (t) => {
  const { int10, memory } = videoPc();
  t.is(memory.read16(0xc0000), 0xaa55);
  t.is(memory.readString(0xc001e, 3), "IBM");
  t.is(memory.readBytes(0xc0000, memory.read8(0xc0002) * 512).reduce((sum, value) => sum + value) & 0xff, 0);
  for (const [code, height] of [
    [2, 14],
    [3, 8],
    [6, 16],
  ]) {
    const { es, bp } = int10({ ax: 0x1130, bx: code << 8 });
    t.true(readFileSync(`firmware/fonts/cp437-8x${height}.bin`).equals(memory.readBytes(linear(es, bp), 256 * height)));
  }
  const halves = [memory.readBytes(0xffa6e, 1024), memory.readBytes(linearOf(memory.read32(0x1f * 4)), 1024)];
  t.true(readFileSync("firmware/fonts/cp437-8x8.bin").equals(Buffer.concat(halves)));
  t.like(int10({ ax: 0x1a00 }), { al: 0x1a, bx: 8 });
  t.like(int10({ ax: 0x1200, bx: 0xff10 }), { bx: 3, cl: 9 });
});

test("a mode set uses a program's own parameter table and font", (t) => {
  const { int10, memory, bios, pixels } = videoPc();
  const pointers = memory.readBytes(linearOf(memory.read32(0x4a8)), 28);
  memory.writeBytes(BUFFER, pointers);
  memory.writeBytes(BUFFER + 0x100, memory.readBytes(linearOf(memory.read32(BUFFER)), 29 * 64));
  memory.write8(BUFFER + 0x100 + 0x18 * 64 + 35, 0x04);
  memory.writeBytes(BUFFER + 0x40, [16, 0, 1, 0, 0x20, 0, 0x60, 0, 0, 0x20, 0xff, 3, 0xff]);
  memory.write8(BUFFER + 0x60, 0x80);
  memory.write32(BUFFER, 0x2000_0100);
  memory.write32(BUFFER + 8, 0x2000_0040);
  memory.write32(0x4a8, 0x2000_0000);
  int10({ ax: 3 });
  t.is(bios.palette.getRegister(0), 4);
  t.deepEqual(pixels(0, 0, 2), [7, 0]);
});

test("function 1Ch saves and restores the state, within the size that it gives", (t) => {
  const { int10, memory, adapter, bios } = videoPc();
  int10({ ax: 0x13 });
  bios.palette.setDac(5, [1, 2, 3]);
  const size = int10({ ax: 0x1c00, cx: 7 }).bx * 64;
  memory.fill(BUFFER + size, 2000, 0xee);
  t.is(int10({ ax: 0x1c01, cx: 7, ...AT_BUFFER }).al, 0x1c);
  t.true(memory.readBytes(BUFFER + size, 2000).every((value) => value === 0xee));
  int10({ ax: 3 });
  int10({ ax: 0x1c02, cx: 4, ...AT_BUFFER });
  t.deepEqual([bios.palette.getDac(5), bios.mode.number], [[1, 2, 3], 3]);
  int10({ ax: 0x1c02, cx: 7, ...AT_BUFFER });
  t.deepEqual([adapter.describe().width, bios.mode.number], [320, 0x13]);
});

test("VESA lists its modes, and each one's last pixel is where its information says", (t) => {
  const { int10, memory, pixels, ports } = videoPc();
  t.is(int10({ ax: 0x4f00, ...AT_BUFFER }).ax, 0x004f);
  t.deepEqual([memory.readString(BUFFER, 4), memory.read16(BUFFER + 4)], ["VESA", 0x0102]);
  const list = memory.readBytes(linearOf(memory.read32(BUFFER + 14)), 18);
  t.deepEqual([...new Uint16Array(list.buffer)], [...VESA_MODES, 0xffff]);
  for (const mode of VESA_MODES) {
    int10({ ax: 0x4f01, cx: mode, ...AT_BUFFER });
    const [granularity, segment, pitch, width, height] = [4, 8, 16, 18, 20].map((at) => memory.read16(BUFFER + at));
    int10({ ax: 0x4f02, bx: mode });
    const last = pitch * height - 1;
    t.is(int10({ ax: 0x4f05, dx: Math.floor(last / 1024 / granularity) }).ax, 0x004f);
    ports.write16(0x3c4, memory.read8(BUFFER + 24) === 4 ? 0x0102 : 0x0f02);
    memory.write8(linear(segment, last), 1);
    t.deepEqual(pixels(width - 2, height - 1, 2), [0, 1]);
  }
  t.is(int10({ ax: 0x4f05, dx: 32 }).ax, 0x014f);
  t.is(int10({ ax: 0x4f02, bx: 0x110 }).ax, 0x014f);
});

test("VESA's window function can be called, and its screen widened and moved", (t) => {
  const { int10, memory, pixels, cpu, board, clock } = videoPc();
  int10({ ax: 0x4f02, bx: 0x101 });
  int10({ ax: 0x4f01, cx: 0x101, ...AT_BUFFER });
  t.like(int10({ ax: 0x4f06, cx: 1024 }), { ax: 0x004f, bx: 1024, cx: 1024, dx: 2048 });
  memory.writeBytes(0x8000, [0x9a, ...memory.readBytes(BUFFER + 12, 4), 0xf4]);
  Object.assign(cpu, { ip: 0x8000, halted: false, bx: 0, dx: 2 });
  board.runUntil(clock.now + 100);
  memory.fill(0xa0000 + 5, 2000, 77);
  int10({ ax: 0x4f07, cx: 3, dx: 128 });
  t.deepEqual(pixels(0, 0, 3), [0, 0, 77]);
  t.like(int10({ ax: 0x4f07, bx: 1 }), { cx: 3, dx: 128 });
});

test("800 by 600 scrolls through the CRTC's registers too", (t) => {
  const { int10, out, memory, pixels } = videoPc();
  int10({ ax: 0x6a });
  out(0x3d4, 0x13, 52);
  out(0x3d4, 0x0d, 3);
  memory.write8(0xa0000 + 104 + 3, 0x80);
  t.deepEqual(pixels(0, 1, 2), [15, 0]);
});

test("BEL sounds the speaker for a while, and prints nothing", (t) => {
  const { print, ports, clock, text } = videoPc();
  print("\x07");
  t.is(ports.read8(0x61) & 3, 3);
  clock.charge(clock.ticksIn(1));
  clock.fireDueTimers();
  t.is(ports.read8(0x61) & 3, 0);
  t.like(text().cursor, { column: 0, row: 0 });
});

test("printing is no takeover of the screen, and anything more is", (t) => {
  const { bios, int10, print, memory } = videoPc();
  const takesOver = (action: () => unknown) => {
    let told = 0;
    bios.watchForTakeover(() => told++);
    action();
    return told;
  };
  t.is(
    takesOver(() => print("line\r\n".repeat(200))),
    0,
  );
  t.is(
    takesOver(() => int10({ ax: 0x0200, dx: 0x1805 })),
    0,
  );
  t.is(
    takesOver(() => int10({ ax: 0x0200, dx: 0x0105 })),
    1,
  );
  t.is(
    takesOver(() => memory.fill(0xb8000, 100, 1)),
    1,
  );
  t.is(
    takesOver(() => int10({ ax: 0x0600, dx: 0x184f })),
    1,
  );
  t.is(
    takesOver(() => int10({ ax: 3 })),
    1,
  );
});

test("with a Hercules card the BIOS knows mode 7 and nothing of a VGA", (t) => {
  const { int10, print, lines, memory } = videoPc("hercules");
  int10({ ax: 3 });
  print(`${"\n".repeat(30)}mono`);
  t.is(lines()[24], "mono");
  t.is(int10({ ax: 0x0f00 }).ax, 0x5007);
  t.is(int10({ ax: 0x1a00 }).al, 0);
  t.is(int10({ ax: 0x1200, bx: 0x10 }).bl, 0x10);
  t.deepEqual([memory.read8(0x410) & 0x30, memory.read16(0x463), memory.read16(0xc0000)], [0x30, 0x3b4, 0]);
});

test("no registers and no data area make INT 10h throw, or keep it from setting a mode afterwards", (t) => {
  const { int10, memory, adapter, bios } = videoPc();
  const word = fc.oneof(fc.nat(0xffff), fc.nat(0x400), fc.nat(8));
  const ax = fc.oneof(
    fc.nat(0x1cff),
    fc.nat(0x13),
    ...[0x1000, 0x1100, 0x1c00, 0x4f00].map((ah) => fc.nat(0x30).map((al) => ah + al)),
  );
  const call = fc.record({ ax, bx: word, cx: fc.nat(0x400), dx: word, bp: word, di: word });
  const damage = fc.array(
    fc.tuple(fc.oneof(fc.integer({ min: 0x449, max: 0x466 }), fc.integer({ min: 0x484, max: 0x48a })), fc.nat(255)),
  );
  const modes = fc.constantFrom(3, 7, ...GRAPHICS_MODES, 0x101, 0x102);
  const check = fc.property(modes, damage, fc.array(call, { minLength: 20, maxLength: 20 }), (mode, bytes, calls) => {
    bios.setMode(mode);
    for (const [address, value] of bytes) memory.write8(address, value);
    for (const registers of calls) int10({ ...registers, es: 0x2000 });
    adapter.render();
    bios.reset();
    t.like(adapter.describe(), { kind: "text", columns: 80, rows: 25 });
  });
  fc.assert(check, { seed: 1987, numRuns: 100 });
});
