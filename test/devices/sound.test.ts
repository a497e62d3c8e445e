import test from "ava";
import { decodeAdpcm, type AdpcmBits } from "../../src/devices/sound/adpcm.js";
import { recordWav } from "../../src/devices/sound/wav.js";
import { createRig, END_OF_INTERRUPT, type Rig } from "./rig.js";

const BUS_CYCLE_SECONDS = 1e-6;
const RATE = 44_100;
const BUFFER = 0x2_0000;

/** Records what `play` does as a WAV file, and reads the samples back from it. */
function record(rig: Rig, play: () => void) {
  const file = Buffer.alloc(1 << 20);
  let size = 0;
  const recording = recordWav(rig.mixer, (bytes, position) => {
    file.set(bytes, position);
    size = Math.max(size, position + bytes.length);
  });
  play();
  recording.finish();
  const samples = Array.from({ length: file.readUInt32LE(40) / 2 }, (_, index) => file.readInt16LE(44 + 2 * index));
  return { file: file.subarray(0, size), samples };
}

function listen(rig: Rig, seconds: number) {
  return record(rig, () => rig.run(seconds)).samples;
}

/** In hertz, from the upward zero crossings after the first 50 ms. */
function pitch(samples: number[]) {
  const crossings = samples.flatMap((sample, index) =>
    index > RATE / 20 && samples[index - 1] < 0 && sample >= 0 ? [index - sample / (sample - samples[index - 1])] : [],
  );
  return ((crossings.length - 1) * RATE) / (crossings[crossings.length - 1] - crossings[0]);
}

/** The amplitude of one frequency. */
function strength(samples: number[], hertz: number) {
  const part = (wave: (angle: number) => number) =>
    samples.reduce((sum, sample, index) => sum + sample * wave((2 * Math.PI * hertz * index) / RATE), 0);
  return (2 * Math.hypot(part(Math.sin), part(Math.cos))) / samples.length;
}

const peak = (samples: number[]) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
const decibels = (ratio: number) => 20 * Math.log10(ratio);
const near = (actual: number, expected: number, tolerance: number) =>
  [Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`] as const;

function opl(rig: Rig, registers: Record<number, number>) {
  for (const [register, value] of Object.entries(registers)) rig.ports.write16(0x388, (value << 8) | Number(register));
}

/** A plain sine on the carrier of channel 0, at F-number 580 in octave 4: 580 * 49716 / 2^16 = 440.0 Hz. */
function playA440(changes: Record<number, number> = {}) {
  const rig = createRig();
  opl(rig, { 0x23: 0x21, 0x43: 0, 0x63: 0xf0, 0x83: 0x0f, 0xa0: 580 & 0xff, 0xb0: 0x20 | (4 << 2) | 2, ...changes });
  return rig;
}

function setUpDma({ out }: Rig, mode: number, length: number) {
  out(0x0a, 0x05);
  out(0x0c, 0);
  out(0x0b, mode | 1);
  out(0x02, 0, 0);
  out(0x83, BUFFER >> 16);
  out(0x03, length - 1, (length - 1) >> 8);
  out(0x0a, 0x01);
}

/** A card at 10,000 samples a second, with a 500 Hz sine in its buffer and a handler that counts its interrupts. */
function createCard() {
  const rig = createRig();
  const acknowledge = [0x50, 0x52, 0xba, 0x2e, 0x02, 0xec, 0x5a, 0x58];
  const interrupts = rig.hook(0x0f, [...acknowledge, ...END_OF_INTERRUPT]);
  const sine = Array.from({ length: 4000 }, (_, index) => Math.round(128 + 100 * Math.sin((index * Math.PI) / 10)));
  rig.memory.writeBytes(BUFFER, sine);
  rig.out(0x21, 0x38);
  const dsp = (...bytes: number[]) => rig.out(0x22c, ...bytes);
  dsp(0xd1, 0x40, 256 - 100);
  return { ...rig, dsp, interrupts, dmaCount: () => rig.input(0x03) | (rig.input(0x03) << 8) };
}

test("a speaker tone has the pitch of its divisor in the recorded WAV", (t) => {
  const rig = createRig();
  // MOV AL,B6h; OUT 43h,AL; MOV AX,1193; OUT 42h,AL; MOV AL,AH; OUT 42h,AL; MOV AL,3; OUT 61h,AL
  rig.load([0xb0, 0xb6, 0xe6, 0x43, 0xb8, 0xa9, 0x04, 0xe6, 0x42, 0x88, 0xe0, 0xe6, 0x42, 0xb0, 0x03, 0xe6, 0x61]);
  t.true(...near(pitch(listen(rig, 0.5)), 1_193_182 / 1193, 0.1));
  rig.out(0x61, 0);
  t.is(peak(listen(rig, 0.1)), 0);
});

test("an OPL2 note has the pitch of its F-number in the recorded WAV", (t) => {
  t.true(...near(pitch(listen(playA440(), 0.5)), 440, 0.1));
  t.true(...near(pitch(listen(playA440({ 0x23: 0x23 }), 0.5)), 1320, 0.3));
  t.true(...near(pitch(listen(playA440({ 0x23: 0x20 }), 0.5)), 220, 0.1));
});

test("a WAV file has the canonical header and the length of the run", (t) => {
  const rig = createRig();
  const { file } = record(rig, () => rig.run(0.1));
  const header = "52494646 98220000 57415645 666d7420 10000000 0100 0100 44ac0000 88580100 0200 1000 64617461 74220000";
  t.is(file.toString("hex", 0, 44), header.replaceAll(" ", ""));
  t.is(file.length, 44 + 2 * 4410);
});

test("the speaker plays pulse widths and direct toggling", (t) => {
  const pulsed = createRig();
  pulsed.out(0x43, 0x90);
  pulsed.out(0x61, 3);
  const { samples } = record(pulsed, () => {
    for (let index = 0; index < 4000; index++) {
      pulsed.out(0x42, Math.round(30 + 25 * Math.sin((index * 2 * Math.PI * 400) / 20_000)));
      pulsed.run(1 / 20_000 - BUS_CYCLE_SECONDS);
    }
  });
  t.true(strength(samples, 400) > 4000 && strength(samples, 600) < 100);

  const toggled = createRig();
  const square = record(toggled, () => {
    for (let index = 0; index < 200; index++) {
      toggled.out(0x61, index % 2 ? 2 : 0);
      toggled.run(0.001);
    }
  });
  t.true(...near(pitch(square.samples), 500, 0.5));
});

test("AdLib's detection finds an OPL2, with reads of the port as its delay", (t) => {
  const rig = createRig();
  opl(rig, { 4: 0x60 });
  opl(rig, { 4: 0x80 });
  opl(rig, { 2: 0xff, 4: 0x21 });
  const statuses = Array.from({ length: 100 }, () => rig.input(0x388));
  t.deepEqual([statuses[0], statuses[99]], [0x06, 0xc6]);
  opl(rig, { 4: 0x60 });
  opl(rig, { 4: 0x80 });
  opl(rig, { 3: 0xf6, 4: 0x42 });
  rig.run(0.0031);
  t.is(rig.input(0x228), 0x06);
  rig.run(0.0002);
  t.is(rig.input(0x228), 0xa6);
});

test("OPL2 levels fall by total level, sustain level and key scaling", (t) => {
  const level = (changes: Record<number, number>) => strength(listen(playA440(changes), 0.2).slice(4410), 440);
  const full = level({});
  t.true(...near(decibels(level({ 0x43: 16 }) / full), -12, 0.1));
  t.true(...near(decibels(level({ 0x63: 0xff, 0x83: 0x3f }) / full), -9, 0.3));
  // Key scaling of 3 dB an octave takes 9.75 dB from this note.
  t.true(...near(decibels(level({ 0x43: 0x40 }) / full), -9.75, 0.1));
});

test("OPL2 envelopes keep their pace", (t) => {
  // On Nuked OPL3 the first note loses 21.9 dB in 0.2 s; the second has 77% of its level at 0.7 s, and all at 1 s.
  const decay = listen(playA440({ 0x63: 0xf6, 0x83: 0xff }), 0.3);
  const at = (samples: number[], seconds: number) => peak(samples.slice(seconds * RATE, seconds * RATE + 110));
  t.true(...near(decibels(at(decay, 0.25) / at(decay, 0.05)), -21.9, 0.5));
  const attack = listen(playA440({ 0x63: 0x20 }), 1.2);
  t.true(...near(at(attack, 0.7) / at(attack, 1.15), 0.77, 0.05));
  t.true(...near(at(attack, 1) / at(attack, 1.15), 1, 0.02));

  const rig = playA440();
  const released = record(rig, () => {
    rig.run(0.05);
    opl(rig, { 0xb0: 0x12 });
    rig.run(0.15);
  });
  t.true(at(released.samples, 0.04) > 3500 && at(released.samples, 0.19) === 0);
});

test("OPL2 modulation, feedback and waveforms add their harmonics", (t) => {
  const second = (changes: Record<number, number>) => strength(listen(playA440(changes), 0.1), 880);
  const modulator = { 0x20: 0x21, 0x40: 0x18, 0x60: 0xf0 };
  t.true(second({}) < 30);
  t.true(second(modulator) > 500);
  t.true(second({ ...modulator, 0xc0: 0x01 }) < 30);
  t.true(second({ ...modulator, 0xc0: 0x0d }) > 100);
  t.true(second({ 0xe3: 2 }) < 30, "waveforms need enabling");
  t.true(...near(second({ 0x01: 0x20, 0xe3: 2 }), (4095 * 4) / (3 * Math.PI), 40));
});

test("each drum sounds in rhythm mode only", (t) => {
  for (const drum of [0x01, 0x02, 0x04, 0x08, 0x10]) {
    const rig = createRig();
    for (let offset = 0x10; offset <= 0x15; offset++) opl(rig, { [0x20 + offset]: 0x21, [0x60 + offset]: 0xf0 });
    opl(rig, { 0xa6: 0x57, 0xa7: 0x03, 0xa8: 0x57, 0xb6: 0x09, 0xb7: 0x0a, 0xb8: 0x09, 0xbd: drum });
    t.is(peak(listen(rig, 0.02)), 0);
    opl(rig, { 0xbd: 0x20 | drum });
    t.true(peak(listen(rig, 0.05)) > 4000, `drum ${drum}`);
  }
});

test("the Sound Blaster answers a reset, its version and its tests", (t) => {
  const { out, input, dsp, run, interrupts } = createCard();
  t.is(input(0x22e) & 0x80, 0);
  out(0x226, 1, 0);
  t.is(input(0x22e) & 0x80, 0x80);
  dsp(0xe1, 0xe0, 0x5a, 0xe4, 0x42, 0xe8, 0xd8, 0xf2);
  t.deepEqual(
    Array.from({ length: 6 }, () => input(0x22a)),
    [0xaa, 2, 1, 0xa5, 0x42, 0],
  );
  run(0.001);
  t.is(interrupts(), 1);
});

test("a single DMA block plays at its rate and interrupts at its end", (t) => {
  const card = createCard();
  setUpDma(card, 0x48, 4000);
  card.dsp(0x14, 3999 & 0xff, 3999 >> 8);
  t.true(...near(pitch(listen(card, 0.39995)), 500, 0.2));
  t.deepEqual([card.interrupts(), card.dmaCount(), card.input(0x08)], [0, 0, 0]);
  card.run(0.1);
  t.deepEqual([card.interrupts(), card.dmaCount(), card.input(0x08)], [1, 0xffff, 0x02]);
});

test("auto-initialised DMA repeats, pauses, waits for a masked channel and ends", (t) => {
  const card = createCard();
  const after = (seconds: number) => (card.run(seconds), card.interrupts());
  setUpDma(card, 0x58, 2000);
  card.dsp(0x48, 999 & 0xff, 999 >> 8, 0x1c);
  t.deepEqual([after(0.55), card.dmaCount()], [5, 499]);
  card.dsp(0xd0);
  t.is(after(1), 5);
  card.out(0x0a, 0x05);
  card.dsp(0xd4);
  t.is(after(1), 5);
  card.out(0x0a, 0x01);
  t.is(after(0.1), 6);
  card.dsp(0xda);
  t.is(after(1), 7);
});

test("the direct DAC plays only while the speaker is on", (t) => {
  const card = createCard();
  const play = () => {
    for (let index = 0; index < 400; index++) {
      card.dsp(0x10, index % 2 ? 0x40 : 0xc0);
      card.run(0.0005);
    }
  };
  t.true(...near(pitch(record(card, play).samples), 1000, 1));
  card.dsp(0xd3);
  t.is(peak(record(card, play).samples), 0);
});

test("recording fills the buffer with silence", (t) => {
  const card = createCard();
  setUpDma(card, 0x44, 4);
  card.dsp(0x24, 3, 0);
  card.run(0.01);
  t.deepEqual([...card.memory.readBytes(BUFFER, 6), card.interrupts()], [128, 128, 128, 128, 223, 228, 1]);
});

test("ADPCM adapts its step, and plays several samples a byte", (t) => {
  const decode = (bits: AdpcmBits, bytes: number[]) => {
    const state = { sample: 128, scale: 0 };
    const indexes = [0, 1, 2, 3].slice(0, Math.ceil(8 / bits));
    return bytes.flatMap((byte) => indexes.map((index) => (decodeAdpcm(state, bits, byte, index), state.sample)));
  };
  t.deepEqual(decode(4, [0x77, 0x7f, 0x01]), [135, 150, 180, 120, 124, 130]);
  t.deepEqual(decode(3, [0b011_011_11]), [131, 138, 128]);
  t.deepEqual(decode(2, [0b01_01_11_00]), [129, 132, 126, 130]);

  const card = createCard();
  card.memory.writeBytes(BUFFER, [128, ...Array.from({ length: 1000 }, (_, index) => (index % 4 < 2 ? 0x44 : 0xcc))]);
  setUpDma(card, 0x48, 1001);
  card.dsp(0x75, 1000 & 0xff, 1000 >> 8);
  t.true(...near(pitch(listen(card, 0.19)), 10_000 / 8, 2));
  card.run(0.011);
  t.is(card.interrupts(), 1);
});

test("listening changes nothing that the guest can see, and costs no timer otherwise", (t) => {
  const play = (listening: boolean) => {
    const card = createCard();
    if (listening) card.mixer.listen(48_000, () => {});
    setUpDma(card, 0x58, 777);
    card.dsp(0x48, 100, 0, 0x7d);
    card.out(0x61, 3);
    const counts = Array.from({ length: 20 }, () => (card.run(0.0123), card.dmaCount()));
    return { counts, interrupts: card.interrupts(), idleTicks: card.clock.idleTicks };
  };
  t.deepEqual(play(true), play(false));
  t.deepEqual(Object.keys(createRig().clock.save().deadlines), ["pit"]);
});

test("sound goes on from a restored state", (t) => {
  const playing = playA440();
  playing.run(3);
  const rig = createRig();
  const { samples } = record(rig, () => {
    rig.board.states.restore(structuredClone(playing.board.states.save()));
    rig.run(0.3);
  });
  t.is(samples.length, 0.3 * RATE);
  t.true(...near(pitch(samples), 440, 0.2));
});

test("the Sound Blaster interrupts on IRQ 5 for a program that listens only there", (t) => {
  const card = createCard();
  const onIrq5 = card.hook(0x0d, [0x50, 0x52, 0xba, 0x2e, 0x02, 0xec, 0x5a, 0x58, ...END_OF_INTERRUPT]);
  const counts = [0x98, 0x18, 0x38].map((mask) => {
    card.out(0x21, mask);
    card.dsp(0xf2);
    card.run(0.001);
    return [onIrq5(), card.interrupts()];
  });
  t.deepEqual(counts.flat(), [1, 0, 1, 1, 1, 2]);
});

test("64 reads of the OPL2's status outlast its 80 µs timer, at each of its ports", (t) => {
  for (const port of [0x388, 0x228, 0x220]) {
    const { ports, input } = createRig();
    ports.write16(port, 0xff02);
    ports.write16(port, 0x2104);
    const statuses = Array.from({ length: 64 }, () => input(port) & 0xe0);
    t.deepEqual([statuses[0], statuses[63]], [0, 0xc0]);
  }
});
