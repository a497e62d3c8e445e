// The cards at their ports. Expected values are from IBM's VGA and Hercules's technical references.
import test from "ava";
import fc from "fast-check";
import { present, videoPc } from "./video-pc.js";

const SEQUENCER = 0x3c4;
const GRAPHICS = 0x3ce;
const CRTC = 0x3d4;
const TEXT = 0xb8000;
const PIXELS = 0xa0000;

function inMode(mode: number) {
  const pc = videoPc();
  pc.bios.setMode(mode);
  return pc;
}

/** How often a bit of a status port comes on in an emulated second. */
function pulsesPerSecond({ ports, clock }: ReturnType<typeof videoPc>, port: number, bit: number) {
  const end = clock.now + clock.ticksPerSecond;
  let pulses = 0;
  for (let last = bit; clock.now < end;) {
    const now = ports.read8(port) & bit;
    if (now > last) pulses++;
    last = now;
  }
  return pulses;
}

test("retrace comes 70 times a second in 400 lines and 60 in 480, and lines at 31.47 kHz", (t) => {
  t.is(pulsesPerSecond(inMode(3), 0x3da, 8), 70);
  t.is(pulsesPerSecond(inMode(0x0d), 0x3da, 8), 70);
  t.is(pulsesPerSecond(inMode(0x12), 0x3da, 8), 60);
  t.true(Math.abs(pulsesPerSecond(inMode(0x13), 0x3da, 1) - (31_469 * 400) / 449) < 60);
});

test("the status port holds its value for as long as it promises, and retrace comes when announced", (t) => {
  const { ports, clock, adapter } = inMode(0x13);
  for (let step = 0; step < 3000; step++) {
    const value = ports.read8(0x3da);
    const until = present(ports.handlerOf(0x3da).steadyUntil?.(0x3da, 0xff));
    if (until <= clock.now) continue;
    clock.charge(until - 1 - clock.now);
    t.is(ports.read8(0x3da), value);
  }
  clock.charge(adapter.ticksUntilRetrace());
  t.is(ports.read8(0x3da), 9);
});

test("the card answers at the colour ports or the monochrome ones", (t) => {
  const { ports, bios, memory } = inMode(3);
  t.deepEqual([ports.read8(0x3ba), ports.read8(0x3b5), memory.read8(0xb0000)], [0xff, 0xff, 0xff]);
  bios.setMode(7);
  t.deepEqual([ports.read8(0x3da), ports.read8(0x3d5), memory.read8(TEXT)], [0xff, 0xff, 0xff]);
});

test("the protect bit locks CRTC registers 0 to 7, all but the line compare bit", (t) => {
  const { out, ports, adapter } = inMode(3);
  out(CRTC, 1, 39);
  out(CRTC, 7, 0);
  t.is(ports.read8(CRTC + 1), 0x0f);
  t.is(adapter.describe().columns, 80);
  out(CRTC, 0x11, 0x0e);
  out(CRTC, 1, 39);
  t.is(adapter.describe().columns, 40);
});

test("the DAC steps through entries, masks to six bits, and obeys its pixel mask", (t) => {
  const { ports, memory, colourAt } = inMode(0x13);
  ports.write8(0x3c8, 255);
  for (const value of [0xff, 0, 0x15, 1, 2, 3]) ports.write8(0x3c9, value);
  t.is(ports.read8(0x3c8), 1);
  ports.write8(0x3c7, 255);
  t.deepEqual(
    [0, 0, 0, 0, 0, 0].map(() => ports.read8(0x3c9)),
    [0x3f, 0, 0x15, 1, 2, 3],
  );
  memory.write8(PIXELS, 255);
  t.is(colourAt(0, 0), 0xff0055);
  ports.write8(0x3c6, 0x02);
  t.is(colourAt(0, 0), 0x00aa00);
});

test("colour select picks a page of the DAC", (t) => {
  const { bios, setAttribute, colourAt } = inMode(0x12);
  bios.writePixel(0, 0, 1);
  bios.palette.setDac(0x81, [63, 0, 0]);
  bios.palette.setDac(0xb1, [0, 63, 0]);
  setAttribute(0x14, 0x0b);
  t.is(colourAt(0, 0), 0xff0000);
  setAttribute(0x10, 0x81);
  t.is(colourAt(0, 0), 0x00ff00);
});

test("write mode 3 applies the logical operation", (t) => {
  const { bios, out, memory, pixels } = inMode(0x12);
  present(bios.surface()).fillSpan(0, 0, 8, 0b0110);
  out(GRAPHICS, 0, 0b0011);
  out(GRAPHICS, 3, 0x18);
  out(GRAPHICS, 5, 3);
  memory.read8(PIXELS);
  memory.write8(PIXELS, 0xf0);
  t.deepEqual(pixels(2, 0, 4), [5, 5, 6, 6]);
});

test("mode 13h counts its start address in fours, and uses every fourth cell of each plane", (t) => {
  const { memory, out, pixels } = inMode(0x13);
  memory.writeBytes(
    PIXELS,
    Uint8Array.from({ length: 64000 }, (_, at) => at % 251),
  );
  out(CRTC, 0x0d, 3);
  t.deepEqual(pixels(0, 0, 2), [12, 13]);
  out(SEQUENCER, 4, 6);
  out(GRAPHICS, 4, 1);
  t.deepEqual([...memory.readBytes(PIXELS + 60000, 5)], [60001 % 251, 0, 0, 0, 60005 % 251]);
});

test("the lower part of a split screen stays put only if asked to", (t) => {
  const { bios, out, setAttribute, pixels } = inMode(0x12);
  bios.writePixel(2, 0, 9);
  out(CRTC, 0x18, 99);
  out(CRTC, 7, 0);
  out(CRTC, 9, 0);
  setAttribute(0x13, 2);
  t.deepEqual(
    [pixels(0, 0, 3), pixels(0, 100, 3)],
    [
      [9, 0, 0],
      [9, 0, 0],
    ],
  );
  setAttribute(0x10, 0x21);
  t.deepEqual(pixels(0, 100, 3), [0, 0, 9]);
});

test("text has a ninth dot for box characters only, and scrolls smoothly both ways", (t) => {
  const { bios, out, setAttribute, pixels, memory } = inMode(3);
  bios.fonts.load(Uint8Array.of(0, 0, 0x81), 3, 0x41);
  bios.fonts.load(Uint8Array.of(0, 0, 0x81), 3, 0xc4);
  memory.writeBytes(TEXT, [0x41, 0x1e, 0xc4, 0x1e]);
  t.deepEqual(pixels(0, 2, 18), [14, 1, 1, 1, 1, 1, 1, 14, 1, 14, 1, 1, 1, 1, 1, 1, 14, 14]);
  out(CRTC, 8, 2);
  setAttribute(0x13, 6);
  t.deepEqual(pixels(0, 0, 3), [14, 1, 14]);
});

test("a font written straight to plane 2 shows, and attribute bit 3 picks between two fonts", (t) => {
  const { out, memory, pixels } = inMode(3);
  memory.fill(TEXT, 4000, 0x07);
  memory.writeBytes(TEXT, [1, 0x07, 1, 0x0f]);
  const access = (mask: number, layout: number, mode: number, window: number) => {
    out(SEQUENCER, 2, mask);
    out(SEQUENCER, 4, layout);
    out(GRAPHICS, 5, mode);
    out(GRAPHICS, 6, window);
  };
  access(4, 7, 0, 4);
  memory.write8(PIXELS + 32, 0x80);
  memory.write8(PIXELS + 0x6000 + 32, 0x40);
  access(3, 3, 0x10, 0x0e);
  out(SEQUENCER, 3, 0x24);
  t.deepEqual(
    [pixels(0, 0, 2), pixels(9, 0, 2)],
    [
      [7, 0],
      [0, 15],
    ],
  );
  t.is(memory.read8(TEXT + 3999), 0x07);
});

test("text and cursor blink on the emulated clock, and only when animated", (t) => {
  const { memory, adapter, text, clock, bios, pixels } = inMode(3);
  memory.writeBytes(TEXT + 2, [0xdb, 0x9e]);
  const seen = new Set<string>();
  const still = adapter.revision();
  for (let step = 0; step < 40; step++) {
    clock.charge(clock.ticksIn(1 / 70));
    const frame = adapter.render({ animate: true });
    seen.add(`${frame.pixels[9]} ${frame.pixels[13 * 720]}`);
    t.deepEqual([pixels(9, 0, 1), pixels(0, 13, 1)], [[14], [7]]);
  }
  t.deepEqual([...seen].sort(), ["1 0", "1 7", "14 0", "14 7"]);
  t.is(adapter.revision(), still);
  bios.palette.setBlink(false);
  t.like(text().styleOf(0x9e), { background: 9, blink: false });
});

test("the revision grows with the picture, whichever way memory is written", (t) => {
  const { adapter, memory, ports } = inMode(0x13);
  const changes = (action: () => void) => {
    const before = adapter.revision();
    action();
    return adapter.revision() > before;
  };
  t.true(changes(() => memory.write8(PIXELS, 1)));
  t.true(changes(() => memory.fill(PIXELS, 64000, 2)));
  t.true(memory.isPlainToRead(PIXELS, 64000));
  t.true(changes(() => memory.write8(PIXELS + 63999, 3)));
  t.false(changes(() => memory.write8(PIXELS + 63999, 3)));
  t.false(changes(() => ports.read8(0x3da)));
  t.true(changes(() => ports.write8(0x3c6, 1)));
});

test("RGBA frames have the bytes in a canvas's order", (t) => {
  const { bios, adapter } = inMode(0x13);
  bios.writePixel(1, 0, 6);
  t.deepEqual([...adapter.renderRgba().data.subarray(0, 8)], [0, 0, 0, 255, 0xaa, 0x55, 0, 255]);
});

test("a Hercules card shows graphics once they are allowed, on either page", (t) => {
  const pc = videoPc("hercules");
  const { ports, out, memory, adapter, pixels, bios } = pc;
  t.deepEqual(adapter.describe(), { kind: "text", width: 720, height: 350, colours: 16, columns: 80, rows: 25 });
  t.true(Math.abs(pulsesPerSecond(pc, 0x3ba, 0x80) - 50) <= 1);
  ports.write8(0x3b8, 0x0a);
  t.is(adapter.describe().kind, "text");
  t.is(memory.read8(0xb8000), 0xff);
  ports.write8(0x3bf, 3);
  ports.write8(0x3b8, 0x8a);
  [0x35, 0x2d, 0x2e, 0x07, 0x5b, 0x02, 0x57, 0x57, 0x02, 0x03].forEach((value, index) => out(0x3b4, index, value));
  t.like(adapter.describe(), { kind: "graphics", width: 720, height: 348, colours: 2 });
  memory.write8(0xb8000 + 0x2000 * (347 % 4) + 90 * (347 >> 2) + 89, 0x05);
  t.deepEqual(pixels(716, 347, 4), [0, 1, 0, 1]);
  t.is(bios.createSurface(present(bios.displayedLayout())).get(719, 347), 1);
});

test("a Hercules card's attributes are those of an MDA", (t) => {
  const { styleOf } = videoPc("hercules").text();
  const look = (attribute: number) => Object.values(styleOf(attribute)).map(Number);
  t.deepEqual([0x00, 0x01, 0x1e, 0x70, 0x87].map(look), [
    [0, 0, 0, 0],
    [7, 0, 0, 1],
    [15, 0, 0, 0],
    [0, 7, 0, 0],
    [7, 0, 1, 0],
  ]);
});

const byte = fc.integer({ min: 0, max: 255 });
const ACTIONS = fc.array(
  fc.oneof(
    fc.tuple(fc.constant("out"), fc.integer({ min: 0x3b0, max: 0x3df }), byte),
    fc.tuple(fc.constant("in"), fc.integer({ min: 0x3b0, max: 0x3df }), byte),
    ...[0x3b4, 0x3c0, 0x3d4].map((port) => fc.tuple(fc.constant(port), fc.nat(0x34), byte)),
    ...[0x3c4, 0x3ce].map((port) => fc.tuple(fc.constant(port), fc.nat(8), byte)),
    fc.tuple(fc.constant("fill"), fc.integer({ min: 0xa0000, max: 0xbf000 }), byte),
  ),
  { minLength: 20, maxLength: 60 },
);
type Action = readonly [string | number, number, number];

function act({ ports, memory }: ReturnType<typeof videoPc>, [kind, where, value]: Action) {
  if (kind === "out") ports.write8(where, value);
  else if (kind === "in") ports.read8(where);
  else if (kind === "fill") memory.fill(where, 1200, value);
  else if (kind === 0x3c0) for (const part of [where, value]) ports.write8(kind, part);
  else ports.write16(kind as number, (value << 8) | where);
}

for (const kind of ["vga", "hercules"] as const) {
  test(`random register writes leave a bounded picture that a snapshot reproduces (${kind})`, (t) => {
    const [pc, slow, copy] = [videoPc(kind), videoPc(kind), videoPc(kind)];
    // A watched card never maps its memory as RAM, so this also compares the two ways of storing.
    slow.adapter.watchStores(() => {});
    const modes = fc.constantFrom(3, 4, 6, 7, 0x0d, 0x12, 0x13, 0x101, 0x102);
    const check = fc.property(modes, ACTIONS, (mode, actions) => {
      for (const machine of [pc, slow]) {
        machine.bios.setMode(mode);
        for (const action of actions) act(machine, action);
      }
      copy.states.restore(structuredClone(pc.states.save()));
      const [frame, ...others] = [pc, slow, copy].map(({ adapter }) => adapter.render());
      t.true(frame.width > 0 && frame.width <= 4096 && frame.height > 0 && frame.height <= 1024);
      for (const other of others) {
        t.is(Buffer.compare(frame.pixels, other.pixels), 0);
        t.deepEqual(frame.palette, other.palette);
      }
      t.is(pc.adapter.readText() === undefined, pc.adapter.describe().kind === "graphics");
      t.true(pc.adapter.ticksUntilRetrace() > 0 && pc.adapter.ticksUntilRetrace() < 33e6);
      const layout = pc.bios.displayedLayout();
      for (const { bios } of layout ? [pc, slow] : []) bios.createSurface(present(layout)).fillSpan(-5, 0, 5000, 1);
    });
    fc.assert(check, { seed: 1987, numRuns: 80 });
  });
}
