import test from "ava";
import fc from "fast-check";
import { Key } from "../../src/devices/keyboard/layout.js";
import { PitCounter } from "../../src/devices/pit-counter.js";
import { createRig, END_OF_INTERRUPT, START_TIME, type Rig } from "./rig.js";

/** CLI; JMP $. The test then plays the part of the CPU. */
const SPIN = [0xfa, 0xeb, 0xfe];
const EOI = 0x20;

function createQuietRig() {
  const rig = createRig({ ticksPerSecond: 2_000_000 });
  rig.load(SPIN);
  return rig;
}

test("the interrupt controllers serve by priority, and hold lower requests until the end of an interrupt", (t) => {
  const { pic, out, input } = createQuietRig();
  out(0x21, 0);
  out(0xa1, 0);
  for (const irq of [5, 12, 9, 1]) pic.pulse(irq);
  t.is(input(0x20), 0b0010_0110);
  t.is(pic.acknowledge(), 0x09);
  t.false(pic.pending);
  out(0x20, EOI);
  t.is(pic.acknowledge(), 0x71);
  pic.pulse(0);
  t.is(pic.acknowledge(), 0x08);
  out(0x20, 0x0b);
  t.is(input(0x20), 0b0000_0101);
  out(0x20, EOI, EOI);
  out(0xa0, EOI);
  t.is(pic.acknowledge(), 0x74);
  out(0x20, 0x62);
  t.is(pic.acknowledge(), 0x0d);
});

test("an interrupt controller masks, polls, rotates, and can be set up again", (t) => {
  const { pic, out, input } = createQuietRig();
  pic.pulse(3);
  t.false(pic.pending);
  out(0x21, 0);
  out(0x20, 0x0c);
  t.is(input(0x20), 0x83);
  pic.pulse(6);
  out(0x21, 0x08);
  out(0x20, 0x68);
  t.true(pic.pending, "the special mask mode lets lower levels in");

  out(0x20, 0x11);
  out(0x21, 0x50, 0x04, 0x03);
  out(0x20, 0xc4);
  for (const irq of [0, 4, 5]) pic.pulse(irq);
  t.deepEqual([pic.acknowledge(), pic.acknowledge(), pic.acknowledge()], [0x55, 0x50, 0x54]);
  pic.setLine(3, true);
  pic.setLine(3, false);
  t.is(pic.acknowledge(), 0x57, "a request that has gone is spurious");
});

/** Count and output for each cycle from the one that loads the count, as in the 8254's timing diagrams. */
function waveform(mode: number, count: number, cycles: number, events: Record<number, (c: PitCounter) => void> = {}) {
  const counter = new PitCounter();
  counter.setControl(0x10 | (mode << 1), -1);
  counter.write(count, -1);
  if (mode === 1 || mode === 5) [false, true].forEach((gate) => counter.setGate(gate, -1));
  return Array.from({ length: cycles }, (_, cycle) => {
    events[cycle]?.(counter);
    return `${counter.read(cycle).toString(16)}${counter.output(cycle) ? "H" : "L"}`;
  }).join(" ");
}

test("the timer's six modes", (t) => {
  t.is(waveform(0, 3, 6), "3L 2L 1L 0H ffH feH");
  t.is(waveform(1, 3, 6), "3L 2L 1L 0H ffH feH");
  t.is(waveform(2, 3, 7), "3H 2H 1L 3H 2H 1L 3H");
  t.is(waveform(3, 4, 6), "4H 2H 4L 2L 4H 2H");
  t.is(waveform(3, 5, 7), "4H 2H 0H 4L 2L 4H 2H");
  t.is(waveform(4, 3, 6), "3H 2H 1H 0L ffH feH");
  t.is(waveform(5, 3, 6), "3H 2H 1H 0L ffH feH");
});

test("the timer's gate pauses or restarts a count, and a new count waits for the period's end", (t) => {
  const pause = { 1: (c: PitCounter) => c.setGate(false, 1), 3: (c: PitCounter) => c.setGate(true, 3) };
  t.is(waveform(0, 3, 7, pause), "3L 2L 2L 2L 1L 0H ffH");
  t.regex(waveform(2, 3, 7, pause), /^3H 2H 2H .H 3H 2H 1L$/);
  t.is(waveform(2, 4, 8, { 1: (c) => c.write(2, 1) }), "4H 3H 2H 1L 2H 1L 2H 1L");
  t.is(waveform(3, 4, 8, { 0: (c) => c.write(6, 0) }), "4H 2H 6L 4L 2L 6H 4H 2H");
});

test("the timer latches counts and status, and counts in BCD", (t) => {
  const { out, input, run } = createQuietRig();
  out(0x61, 1);
  out(0x43, 0xb1);
  out(0x42, 0x00, 0x50);
  // The write that latches takes the millisecond's last microsecond.
  run(0.000_999);
  out(0x43, 0x80);
  run(0.01);
  out(0x43, 0xc8);
  t.deepEqual([input(0x42), input(0x42), input(0x42)], [0xb1, 0x08, 0x38], "5000 less 1192");
  t.is(input(0x61) & 0x20, 0x20);
});

test("IRQ 0 comes at 18.2 Hz, or at the rate that a program sets", (t) => {
  const { hook, run, out } = createRig();
  const interrupts = hook(0x08, END_OF_INTERRUPT);
  run(100);
  t.is(interrupts(), 1820);
  out(0x43, 0x34);
  out(0x40, 1193 & 0xff, 1193 >> 8);
  run(0.0001);
  const before = interrupts();
  run(10);
  t.is(interrupts() - before, 10_001);
  out(0x43, 0x30);
  out(0x40, 0, 1);
  run(1);
  t.is(interrupts() - before, 10_002, "mode 0 interrupts once");
});

test("the refresh bit toggles every 15 microseconds, exactly when the port says it will", (t) => {
  const { ports, board, clock, input } = createQuietRig();
  for (let toggles = 0; toggles < 1000; toggles++) {
    const before = input(0x61);
    const change = ports.handlerOf(0x61).steadyUntil?.(0x61) ?? 0;
    board.runUntil(change - 1);
    t.is(input(0x61), before);
    board.runUntil(change);
    t.is(input(0x61), before ^ 0x10);
  }
  t.is(Math.round(clock.seconds * 1e6), 15_086);
});

function drainKeyboard({ input, run }: Rig) {
  const bytes = [];
  for (run(0.002); input(0x64) & 1; run(0.002)) bytes.push(input(0x60));
  return Buffer.from(bytes).toString("hex");
}

test("the keyboard sends set 1 codes, and answers commands", (t) => {
  const rig = createQuietRig();
  const { keyboard, out, input, run } = rig;
  keyboard.strike([Key.Shift, 0xe048]);
  keyboard.strike([Key.Pause]);
  keyboard.strike([Key.Ctrl, Key.Pause]);
  t.is(drainKeyboard(rig), "2ae048e0c8aa" + "e11d45e19dc5" + "1de046e0c69d");
  const answer = (...bytes: number[]) => bytes.map((byte) => (out(0x60, byte), drainKeyboard(rig))).join(" ");
  t.is(answer(0xf2, 0xed, 0x07, 0xee, 0xff), "faab41 fa fa ee faaa");

  out(0x64, 0xad);
  keyboard.strike([Key.Escape]);
  t.is(drainKeyboard(rig), "");
  out(0x64, 0xae);
  run(0.01);
  t.deepEqual([input(0x60), input(0x60)], [0x01, 0x01], "a chained handler reads the same code");
  t.is(drainKeyboard(rig), "81");
  t.false(rig.keyboardController.busy);
});

test("the key pressed last repeats while it is held, at the rate that was set", (t) => {
  const { keyboard, bios, run, call, load } = createRig();
  const [a, b] = [0x1e, 0x30];
  const typedIn = (seconds: number) => {
    run(seconds);
    let text = "";
    while (!bios.keyBuffer.empty) text += String.fromCharCode(Number(bios.keyBuffer.take()) & 0xff);
    return text;
  };
  keyboard.press(a);
  t.deepEqual([typedIn(0.49), typedIn(1)], ["a", "a".repeat(11)]);
  keyboard.press(b);
  t.is(typedIn(0.55), "bb");
  keyboard.release(b);
  t.is(typedIn(1), "");

  call(0x16, { ax: 0x0305, bx: 0 });
  load([]);
  keyboard.press(b);
  t.deepEqual([typedIn(0.24), typedIn(0.33)], ["b", "b".repeat(10)]);
});

test("the keyboard controller and port 92h work the A20 gate", (t) => {
  const { memory, out, input } = createQuietRig();
  memory.write8(0x500, 0x42);
  const wraps = () => memory.read8(0xffff0 + 0x510) === 0x42;
  t.true(wraps());
  out(0x64, 0xd1);
  out(0x60, 0xdf);
  t.deepEqual([wraps(), input(0x92)], [false, 2]);
  out(0x92, 0);
  out(0x64, 0xd0);
  t.deepEqual([wraps(), input(0x60) & 3], [true, 1]);

  const xt = createRig({ model: "8086" });
  xt.out(0x92, 2);
  t.false(xt.memory.a20);
});

test("the real-time clock runs from the start date, in every format", (t) => {
  const { out, input, run, rtc } = createRig({ startTime: Date.UTC(1999, 11, 31, 23, 59, 58) });
  const read = (...indexes: number[]) => indexes.map((index) => (out(0x70, index), input(0x71)));
  t.deepEqual(read(0x32, 9, 8, 7, 6, 4, 2, 0), [0x19, 0x99, 0x12, 0x31, 6, 0x23, 0x59, 0x58]);
  run(1.9999);
  t.deepEqual(read(0x0a), [0xa6]);
  run(0.0002);
  t.deepEqual(read(0x32, 9, 8, 7, 6, 4, 2, 0, 0x0a), [0x20, 0, 1, 1, 7, 0, 0, 0, 0x26]);
  rtc.write(0x0b, 0x84);
  rtc.time = Date.UTC(2001, 9, 25, 13, 45, 59);
  run(5);
  rtc.write(0x0b, 0x04);
  run(1);
  t.deepEqual(read(8, 7, 4, 2, 0), [10, 25, 0x81, 46, 0]);
});

test("the real-time clock interrupts periodically, and only once until it is read", (t) => {
  const { rtc, out, run, hook } = createRig();
  const endBoth = [0x50, 0xb0, EOI, 0xe6, 0xa0, 0xe6, 0x20, 0x58];
  const interrupts = hook(0x70, [0x50, 0xb0, 0x0c, 0xe6, 0x70, 0xe4, 0x71, 0x58, ...endBoth]);
  out(0xa1, 0);
  rtc.write(0x0b, 0x42);
  run(1.0001);
  t.is(interrupts(), 1024);
  hook(0x70, endBoth);
  run(1);
  t.is(interrupts(), 1025);
});

test("a joystick's pulse lasts as long as its position says", (t) => {
  const { gamePort, out, input, clock } = createRig();
  t.is(input(0x201), 0xff);
  gamePort.setJoystick(1, { x: -1, y: 0, button1: false, button2: true });
  const microseconds = (bit: number) => {
    const start = clock.seconds;
    out(0x201, 0);
    while (input(0x201) & bit);
    return Math.round((clock.seconds - start) * 1e6);
  };
  t.deepEqual([microseconds(0x04), microseconds(0x08), input(0x201)], [25, 575, 0x73]);
});

test("the serial port sends, receives by interrupt at the baud rate, and loops back", (t) => {
  const { serial, out, input, run, hook, memory } = createRig();
  const sent: number[] = [];
  serial.sent.listen((byte) => sent.push(byte));
  // Stores each byte at 0:600h.
  const receive = [0x50, 0x52, 0xba, 0xf8, 0x03, 0xec, 0xa2, 0x00, 0x06, 0x5a, 0x58];
  const interrupts = hook(0x0c, [...receive, ...END_OF_INTERRUPT]);
  out(0x21, 0xef);
  out(0x3f9, 0x01);
  out(0x3fc, 0x0b);
  out(0x3f8, 1, 2);
  serial.receive(Array.from({ length: 200 }, (_, index) => index));
  run(0.1005);
  t.deepEqual([sent, interrupts(), memory.read8(0x600)], [[1, 2], 96, 95]);

  out(0x3fa, 0x07);
  out(0x3fc, 0x1a);
  out(0x3f8, 7, 8);
  t.deepEqual([0x3fe, 0x3fa, 0x3fd, 0x3f8, 0x3f8, 0x3fd].map(input), [0x92, 0xc4, 0x61, 7, 8, 0x60]);
  out(0x3f9, 0x02);
  t.deepEqual([input(0x3fa), input(0x3fa), sent.length], [0xc2, 0xc1, 2]);
});

const PORTS = [0, 0x20, 0x40, 0x60, 0x70, 0x80, 0xa0, 0x201, 0x226, 0x378, 0x388, 0x3f8];
const accesses = fc.array(
  fc.tuple(
    fc.oneof(
      fc.tuple(fc.constantFrom(...PORTS), fc.nat(11)).map(([base, offset]) => base + offset),
      fc.constantFrom(0x40, 0x42, 0x43, 0x61, 0x71, 0x22c, 0x388, 0x389),
    ),
    fc.nat(255),
    fc.nat(400),
  ),
  { minLength: 300, maxLength: 300 },
);

function access(rig: Rig, [port, value, ticks]: [number, number, number]) {
  rig.out(port, value);
  rig.board.runUntil(rig.clock.now + ticks);
  return rig.input(port ^ (ticks & 3));
}

test("no port access throws or hangs, and a restored board answers as the original does", (t) => {
  const property = fc.property(accesses, accesses, (before, after) => {
    const [original, copy] = [createRig(), createRig()];
    original.mixer.listen(8000, () => {});
    for (const step of before) access(original, step);
    copy.memory.writeBytes(0, original.memory.readBytes(0, 0x1_0000));
    copy.board.states.restore(structuredClone(original.board.states.save()));
    const { ax, bx, cx, dx, si, cs, ds, ip, ss, sp, flags, halted } = original.cpu;
    Object.assign(copy.cpu, { ax, bx, cx, dx, si, cs, ds, ip, ss, sp, flags, halted });
    const [expected, actual] = [original, copy].map((rig) => after.map((step) => access(rig, step)));
    t.deepEqual(actual, expected);
  });
  fc.assert(property, { numRuns: 25, seed: START_TIME, endOnFailure: true });
});

test("the timer moves on between two accesses, since the bus is slower than its clock", (t) => {
  const { out, input } = createRig();
  out(0x43, 0x34);
  out(0x40, 0, 0x10);
  const counts = Array.from({ length: 20 }, () => {
    out(0x43, 0);
    return input(0x40) | (input(0x40) << 8);
  });
  t.true(counts.every((count, index) => index === 0 || count < counts[index - 1]));
});
