import test from "ava";
import fc from "fast-check";
import { Bda } from "../../src/bios/data-area.js";
import { keyNamed } from "../../src/devices/keyboard/layout.js";
import { openDiskImage } from "../../src/loader/disk-image.js";
import { getVector } from "../../src/services/interrupts.js";
import { createRig, type Rig } from "../devices/rig.js";

const MODELS = ["8086", "186", "286", "386"] as const;

function strike({ keyboard, run, load }: Rig, ...chords: string[]) {
  load([]);
  for (const chord of chords) keyboard.strike(chord.split("+").map((name) => keyNamed(name) ?? NaN));
  run(0.02 * chords.length);
}

/** Empties the key buffer through functions 01h and 00h, or 11h and 10h. */
function readKeys({ call }: Rig, read = 0x10) {
  const keys = [];
  while (!call(0x16, { ah: read + 1 }).zero) keys.push(call(0x16, { ah: read }).ax);
  return keys;
}

test("the ROM has IBM's entry points, date and model byte", (t) => {
  const { memory, call } = createRig();
  const entries = { 2: 0xe2c3, 5: 0xff54, 8: 0xfea5, 9: 0xe987, 0x11: 0xf84d, 0x12: 0xf841, 0x13: 0xe3fe };
  const more = { 0x14: 0xe739, 0x15: 0xf859, 0x16: 0xe82e, 0x17: 0xefd2, 0x19: 0xe6f2, 0x1a: 0xfe6e, 0x1c: 0xff53 };
  for (const [vector, offset] of Object.entries({ ...entries, ...more, 0x1e: 0xefc7 })) {
    t.is(getVector(memory, Number(vector)), 0xf000_0000 + offset);
  }
  t.deepEqual([getVector(memory, 0x60), getVector(memory, 0x67)], [0, 0]);
  t.regex(memory.readString(0xffff5, 8), /^\d\d\/\d\d\/\d\d$/);
  const { es, bx, carry } = call(0x15, { ah: 0xc0 });
  t.deepEqual([carry, memory.read8(es * 16 + bx + 2), memory.read8(0xffffe)], [false, 0xfc, 0xfc]);
  t.is(createRig({ model: "8086" }).memory.read8(0xffffe), 0xfb);
  t.deepEqual([call(0x11).ax, call(0x12).ax], [0x4223, 640]);
});

for (const model of MODELS) {
  test(`time, keys and waits work on the ${model}`, (t) => {
    const rig = createRig({ model, startTime: Date.UTC(1994, 1, 28, 23, 59, 59) });
    const { call, run, hook, clock } = rig;
    const userTicks = hook(0x1c);
    run(2);
    t.like(call(0x1a, { ah: 0 }), { al: 1, cx: 0, dx: 18 });
    t.deepEqual([call(0x1a, { ah: 0 }).al, userTicks()], [0, 36]);
    t.like(call(0x1a, { ah: 4 }), { cx: 0x1994, dx: 0x0301, carry: false });
    strike(rig, "Shift+a");
    t.deepEqual(readKeys(rig), [0x1e41]);
    const start = clock.seconds;
    t.like(call(0x15, { ah: 0x86, cx: 250_000 >> 16, dx: 250_000 & 0xffff }), { returned: true, carry: false });
    t.is(Math.round((clock.seconds - start) * 1000), 250);
  });
}

test("functions 10h and 11h return grey keys with E0h, and F11 and F12; 00h and 01h do not", (t) => {
  const rig = createRig();
  const chords = ["Up", "F11", "Numpad8", "F12", "NumpadEnter", "NumpadDivide", "Alt+Esc", "Ctrl+Left", "Ctrl+Up"];
  strike(rig, ...chords);
  t.deepEqual(readKeys(rig), [0x48e0, 0x8500, 0x4800, 0x8600, 0xe00d, 0xe02f, 0x0100, 0x73e0, 0x8de0]);
  strike(rig, ...chords);
  t.deepEqual(readKeys(rig, 0), [0x4800, 0x4800, 0x1c0d, 0x352f, 0x7300]);
});

test("every byte of code page 437 can be typed", (t) => {
  const rig = createRig();
  for (let byte = 0; byte < 256; byte++) {
    rig.keyboard.typeByte(byte);
    t.is(rig.call(0x16, { ah: 0 }).al, byte);
  }
});

test("keys have the names of the web, and no others", (t) => {
  const names = ["KeyA", "A", "digit1", "F10", "ArrowUp", "Numpad0", "/", "constructor", "F13", "é", ""];
  t.deepEqual(names.map(keyNamed), [0x1e, 0x1e, 0x02, 0x44, 0xe048, 0x52, 0x35, ...Array(4).fill(undefined)]);
});

test("locks toggle, and shift flags follow both Ctrl and Alt keys", (t) => {
  const rig = createRig();
  strike(rig, "CapsLock", "NumLock", "a", "Shift+a", "1", "Numpad4", "Shift+Numpad4", "Left", "Numpad0", "Insert");
  t.deepEqual(readKeys(rig), [0x1e41, 0x1e61, 0x0231, 0x4b34, 0x4b00, 0x4be0, 0x5230, 0x52e0]);
  for (const key of [0xe01d, 0x1d, 0x38]) rig.keyboard.press(key);
  rig.keyboard.release(0x1d);
  rig.run(0.02);
  t.is(rig.call(0x16, { ah: 0x12 }).ax, 0x06ec);
  rig.keyboard.releaseAll();
  rig.run(0.02);
  t.is(rig.call(0x16, { ah: 0x02 }).al, 0xe0);
});

test("the key buffer holds 15 keys, and a read waits for one", (t) => {
  const rig = createRig();
  const results = Array.from({ length: 16 }, (_, index) => rig.call(0x16, { ah: 5, cx: index + 1 }).al);
  t.deepEqual([results.indexOf(1), readKeys(rig).length], [15, 15]);
  const wanted = new Set<boolean>();
  rig.board.keyWanted.listen((blocking) => wanted.add(blocking));
  t.false(rig.call(0x16, { ah: 0 }).returned);
  t.deepEqual([...wanted], [true]);
  rig.keyboard.typeByte(0x78);
  rig.run(0.01);
  t.is(rig.cpu.ax, 0x2d78);
});

test("a hook on INT 15h/4Fh can change or drop scan codes", (t) => {
  const rig = createRig();
  rig.hook(0x15, [0xfe, 0xc0]);
  strike(rig, "a");
  rig.hook(0x15, [0xf8, 0xca, 0x02, 0x00]);
  strike(rig, "b");
  t.deepEqual(readKeys(rig), [0x1f73]);
});

test("Ctrl-Break, Print Screen and SysReq raise their interrupts", (t) => {
  const rig = createRig();
  const [breaks, prints] = [rig.hook(0x1b), rig.hook(0x05)];
  const lines: string[] = [];
  rig.board.trace.written.listen((line) => lines.push(line));
  strike(rig, "a", "Ctrl+Pause", "PrintScreen", "Alt+PrintScreen");
  t.deepEqual(lines, ["INT 15h/85h SysReq key", "INT 15h/85h SysReq key"]);
  t.deepEqual([breaks(), prints(), rig.memory.read8(Bda.BreakFlag), readKeys(rig)], [1, 1, 0x80, [0]]);
});

test("Pause holds the program until a key, which is dropped", (t) => {
  const rig = createRig();
  strike(rig, "Pause");
  rig.keyboard.strike([0x2a]);
  rig.run(1);
  t.is(rig.cpu.cs, 0xf000);
  rig.keyboard.typeByte(0x20);
  rig.run(0.01);
  t.deepEqual([rig.cpu.cs, readKeys(rig)], [0x100, []]);
});

test("the clock can be set, and its alarm and event wait go off", (t) => {
  const { call, run, hook, rtc, memory } = createRig();
  const alarms = hook(0x4a);
  call(0x1a, { ah: 5, cx: 0x2003, dx: 0x1231 });
  call(0x1a, { ah: 3, cx: 0x0815, dx: 0x3000 });
  t.is(rtc.time, Date.UTC(2003, 11, 31, 8, 15, 30));
  t.false(call(0x1a, { ah: 6, cx: 0x0815, dx: 0x3300 }).carry);
  t.true(call(0x1a, { ah: 6 }).carry);
  t.false(call(0x15, { ax: 0x8300, es: 0x60, bx: 0, cx: 0, dx: 50_000 }).carry);
  t.true(call(0x15, { ax: 0x8300 }).carry);
  run(0.048);
  t.is(memory.read8(0x600), 0);
  run(0.004);
  t.deepEqual([memory.read8(0x600), alarms()], [0x80, 0]);
  run(5);
  t.is(alarms(), 1);
  t.like(call(0x1a, { ah: 2 }), { cx: 0x0815, dx: 0x3500 });
});

test("INT 15h reports, reaches and gates extended memory", (t) => {
  const { call, memory } = createRig();
  t.is(call(0x15, { ah: 0x88 }).ax, 15_360);
  t.like(call(0x15, { ax: 0xe801 }), { ax: 15_360, bx: 0, cx: 15_360, dx: 0, carry: false });
  t.like(call(0x15, { ax: 0xe820 }), { ah: 0x86, carry: true });
  memory.writeBytes(0x700, [1, 2, 3, 4, 5]);
  memory.writeBytes(0x610, [0xff, 0xff, 0x00, 0x07, 0x00, 0x93, 0, 0, 0xff, 0xff, 0x00, 0x08, 0x10, 0x93, 0, 0]);
  t.like(call(0x15, { ah: 0x87, cx: 2, es: 0x60, si: 0 }), { ah: 0, carry: false });
  t.deepEqual([call(0x15, { ax: 0x2402 }).ax, memory.read8(0x10_0800)], [0, 0]);
  call(0x15, { ax: 0x2401 });
  t.deepEqual([call(0x15, { ax: 0x2402 }).ax, ...memory.readBytes(0x10_0800, 5)], [1, 1, 2, 3, 4, 0]);

  const xt = createRig({ model: "8086" });
  t.deepEqual([xt.call(0x15, { ah: 0x88 }).ax, xt.call(0x15, { ah: 0x87 }).carry], [0, true]);
});

test("joysticks, the serial port and the printer answer through the BIOS", (t) => {
  const { call, run, gamePort, serial, printer, input, out } = createRig();
  gamePort.setJoystick(0, { x: -1, y: 1, button1: true, button2: false });
  t.is(call(0x15, { ah: 0x84, dx: 0 }).al, 0xe0);
  const axes = call(0x15, { ah: 0x84, dx: 1 });
  t.true(axes.ax > 0 && axes.bx > 10 * axes.ax && axes.cx === 0);

  const bytes: number[] = [];
  for (const port of [serial, printer]) port.sent.listen((byte) => bytes.push(byte));
  t.is(call(0x14, { ax: 0x00a3, dx: 0 }).ah, 0x60);
  out(0x3fb, 0x83);
  t.is(input(0x3f8), 115_200 / 2400);
  out(0x3fb, 0x03);
  call(0x14, { ax: 0x0141, dx: 0 });
  t.is(call(0x14, { ah: 2, dx: 0 }).ah & 0x80, 0x80);
  serial.receive([0x5a]);
  run(0.01);
  t.is(call(0x14, { ah: 2, dx: 0 }).ax, 0x005a);
  t.is(call(0x17, { ax: 0x0042, dx: 0 }).ah, 0x90);
  t.is(call(0x17, { ax: 0x0043, dx: 1 }).ah, 0x01);
  t.deepEqual(bytes, [0x41, 0x42]);
});

test("an unmasked x87 exception reaches INT 02h through IRQ 13", (t) => {
  const { hook, load, run, memory } = createRig();
  const errors = hook(0x02, [0xdb, 0xe2]);
  memory.write16(0x600, 0x037b);
  // FNINIT; FLDCW [600h]; FLD1; FLDZ; FDIVP
  load([0xdb, 0xe3, 0xd9, 0x2e, 0x00, 0x06, 0xd9, 0xe8, 0xd9, 0xee, 0xde, 0xf9]);
  run(0.001);
  t.is(errors(), 1);
});

test("a fault that nothing handles is reported once, and a chained interrupt is not", (t) => {
  for (const [code, reports] of [
    [[0x0f, 0xff], 1],
    [[0xa1, 0xff, 0xff], 1],
    [[0xcd, 0x0d, 0xcd, 0x0d], 0],
  ] as const) {
    const { bios, load, run } = createRig();
    const causes: string[] = [];
    bios.crashed.listen((cause) => causes.push(cause));
    load([...code]);
    run(0.001);
    t.is(causes.filter((cause) => cause.includes("0100:0000")).length, reports);
  }
});

test("an unsupported function shows in the trace", (t) => {
  const { board, call } = createRig();
  const lines: string[] = [];
  board.trace.written.listen((line) => lines.push(line));
  t.like(call(0x15, { ax: 0x5300 }), { ah: 0x86, carry: true });
  t.true(call(0x1a, { ax: 0xb101 }).carry);
  t.is(call(0x16, { ah: 0x92 }).ah, 0x80, "which is how programs find the enhanced functions");
  t.deepEqual(lines, ["INT 15h/53h unsupported", "INT 1Ah/B1h unsupported", "INT 16h/92h unsupported"]);
});

test("no register values make a service throw or hang", (t) => {
  const word = fc.oneof(fc.nat(0xffff), fc.constantFrom(0, 1, 0x80, 0xffff));
  const ah = fc.oneof(fc.nat(0x18), fc.integer({ min: 0x41, max: 0x48 }), fc.integer({ min: 0x83, max: 0x88 }));
  const registers = fc.record({ ax: word, ah, bx: word, cx: word, dx: word, si: word, ds: word, es: word });
  const calls = fc.array(fc.tuple(fc.integer({ min: 0x13, max: 0x1a }), registers), { minLength: 100, maxLength: 100 });
  const property = fc.property(calls, (list) => {
    const { bios, load, run } = createRig();
    for (const unit of [0, 0x80]) bios.attachDisk(unit, openDiskImage(new Uint8Array(368_640), "blank"));
    for (const [vector, values] of list) {
      load([0xcd, vector], values);
      run(0.00005);
    }
  });
  t.notThrows(() => fc.assert(property, { numRuns: 30, seed: 1 }));
});
