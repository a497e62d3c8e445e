import test, { type ExecutionContext } from "ava";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { joinBytes, u16 } from "../../../../src/base/binary.js";
import { decodeVoc } from "../../../../src/formats/sounds/voc.js";
import { scratchFolder } from "../../../support/command-line.js";
import { pcOf, type GuestOptions } from "../../../support/guest.js";
import { command, testNeeding } from "../../../support/needs.js";
import { bytesAt, expectations, open, sample, SAMPLES, sha256 } from "../kit.js";

const SOX = command("sox");
const RATE = 20_000;

const block = (type: number, ...parts: ArrayLike<number>[]) => {
  const body = joinBytes(parts);
  return joinBytes([[type, ...u16(body.length), body.length >> 16], body]);
};
const voc = (...blocks: Uint8Array[]) =>
  joinBytes(["Creative Voice File\x1a", u16(26, 0x010a, 0x1129), ...blocks, [0]]);
/** At 10,000 samples a second. */
const sine = (hertz: number, milliseconds: number) =>
  new Uint8Array(10 * milliseconds).map((_, index) => 128 + 100 * Math.sin((index * hertz * Math.PI) / 5000));
const tone = (hertz: number, milliseconds: number) => block(1, [156, 0], sine(hertz, milliseconds));

/** At 100 ticks a second, with one instrument: a pure tone. */
const cmf = (...events: number[][]) =>
  joinBytes([
    "CTMF",
    u16(0x0101, 40, 56, 50, 100, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 120),
    [0x21, 0x21, 0x3f, 0, 0, 0xf0, 0x0f, 0x0f, 0, 0, 0, 0, 0, 0, 0, 0],
    ...events,
    [0, 0xff, 0x2f, 0],
  ]);
/** Concert A for half a second, marker 7, and the A above for another half. */
const SONG = cmf([0, 0x90, 69, 127], [50, 69, 0], [0, 0xb0, 0x66, 7], [0, 0x90, 81, 127], [50, 81, 0]);

/** To the nearest ten hertz, from upward zero crossings; 0 for silence. */
function pitchOf(samples: ArrayLike<number>, rate = RATE) {
  const levels = Array.from(samples);
  if (levels.every((level) => Math.abs(level) < 300)) return 0;
  const crossings = levels.flatMap((level, index) => (levels[index - 1] < 0 && level >= 0 ? [index] : []));
  return 10 * Math.round(((crossings.length - 1) * rate) / (crossings[crossings.length - 1] - crossings[0]) / 10);
}

async function openCard(t: ExecutionContext, files: GuestOptions["files"]) {
  const { kit, machine } = await open(t, { files });
  t.deepEqual([kit.winitsb(7), kit.wfindfm()], [0, 0]);
  kit.wfmreset();
  /** The pitch in the second half of some time. */
  async function hear(milliseconds: number) {
    const samples: number[] = [];
    const stop = pcOf(machine).chipset.mixer.listen(RATE, (part) => samples.push(...part));
    await machine.runFor(milliseconds);
    stop();
    return pitchOf(samples.slice(samples.length >> 1));
  }
  return { kit, machine, hear };
}

test("the card is found only at its own address and interrupt", async (t) => {
  const { kit } = await open(t, { files: { "A.VOC": voc(tone(500, 100)) } });
  t.is(kit.winitsb(5), -2);
  kit.waddr(0x240);
  t.is(kit.winitsb(7), -2);
  const voice = await kit.wloadvoc("A.VOC");
  t.throws(() => kit.wplayvoc(voice), { message: /winitsb has not found the card/ });
  kit.waddr(0x220);
  t.deepEqual([kit.winitsb(7), kit.wfindfm(), kit.fmint], [0, 0, 0x80]);
  t.deepEqual([kit.wsbversion(), kit.wfmversion()], [0x020a, 0x0116]);
});

test("a VOC file plays, pauses, resumes and stops", async (t) => {
  const { kit, hear } = await openCard(t, { "A.VOC": voc(tone(500, 500)), "B.VOC": voc(tone(1000, 500)) });
  const [low, high] = [await kit.wloadvoc("A.VOC"), await kit.wloadvoc("B.VOC")];
  const after = async (milliseconds: number) => [await hear(milliseconds), kit.sbstat];
  kit.wplayvoc(low);
  kit.wplayvoc(high);
  t.deepEqual(await after(200), [500, 255]);
  kit.wpausevoc();
  t.deepEqual(await after(1000), [0, 255]);
  kit.wresumevoc();
  t.deepEqual(await after(290), [500, 255]);
  t.is((await after(20))[1], 0);
  kit.wplayvoc(low);
  kit.wstopvoc();
  t.deepEqual(await after(100), [0, 0]);
  kit.wplayvoc(high);
  kit.wsetspeaker(0);
  t.deepEqual(await after(100), [0, 255]);
  kit.wsetspeaker(1);
  t.deepEqual(await after(100), [1000, 255]);
  kit.wfreevoc(high);
  t.deepEqual([await after(100), await kit.wloadvoc("B.VOC")], [[0, 0], high]);
  kit.wplayvoc(low);
  kit.wdeinitsb();
  t.deepEqual(await after(100), [0, 0]);
});

test("a VOC file may loop, fall silent, go on in another block and pass 64 KB", async (t) => {
  const looped = [block(6, u16(1)), tone(500, 100), block(3, u16(1999), [156]), block(7)];
  const file = voc(block(5, "text\0"), ...looped, tone(1000, 100), block(2, sine(250, 7000)));
  const { kit, machine, hear } = await openCard(t, { "A.VOC": file });
  kit.wplayvoc(await kit.wloadvoc("A.VOC"));
  const pitches = [];
  for (const milliseconds of [100, 200, 100, 200, 100, 200]) pitches.push(await hear(milliseconds));
  t.deepEqual(pitches, [500, 0, 500, 0, 1000, 250]);
  await machine.runFor(6690);
  t.deepEqual([await hear(100), kit.sbstat], [250, 255]);
  await machine.runFor(20);
  t.is(kit.sbstat, 0);
});

test("a song has its pitches, markers and length, at any speed", async (t) => {
  const { kit, machine, hear } = await openCard(t, { "A.CMF": SONG });
  const song = await kit.wloadcmf("A.CMF");
  const after = async (milliseconds: number) => [await hear(milliseconds), kit.fmstat];
  kit.wplaycmf(song);
  t.deepEqual([...(await after(490)), ...(await after(500)), ...(await after(100))], [440, 255, 880, 7, 0, 0]);
  kit.wplaycmf(song);
  // Half of the timer's 11,932 cycles to a hundredth of a second.
  kit.wfmsongspeed(5966);
  t.deepEqual([...(await after(240)), ...(await after(250)), ...(await after(100))], [440, 255, 880, 7, 0, 0]);
  for (const stop of [kit.wfmstopmusic, kit.wfmreset, () => kit.wfreecmf(song)]) {
    kit.wplaycmf(song);
    await machine.runFor(50);
    stop();
    t.deepEqual(await after(100), [0, 0]);
  }
  t.is(await kit.wloadcmf("A.CMF"), song);
  // The first byte of the BIOS's area for programs.
  kit.wfmsetstatus(0xf0, 0x40);
  kit.wplaycmf(song);
  t.deepEqual([machine.readMemory(0x4f0, 1)[0], kit.fmstat], [255, 0]);
});

test("a song bends its notes and plays the bass drum, and a VOC file may be ADPCM", async (t) => {
  const bends = [
    [0, 0x90, 81, 127],
    [20, 0xe0, 0x7f, 0x7f],
    [20, 0xe0, 0, 0x40],
    [0, 0xb0, 0x69, 127],
    [20, 0x80, 81, 0],
  ];
  const drum = [
    [0, 0xb0, 0x67, 1],
    [0, 0x9b, 57, 127],
    [20, 57, 0],
  ];
  // Two samples a byte: four steps up, then four down.
  const adpcm = block(
    1,
    [156, 1, 128],
    new Uint8Array(1000).map((_, index) => (index % 4 < 2 ? 0x44 : 0xcc)),
  );
  const { kit, hear } = await openCard(t, { "A.CMF": cmf(...bends, ...drum), "A.VOC": voc(adpcm) });
  kit.wplaycmf(await kit.wloadcmf("A.CMF"));
  // A semitone either side of 880 Hz is 932 and 831.
  t.deepEqual([await hear(195), await hear(200), await hear(200), await hear(200)], [880, 930, 830, 220]);
  await hear(100);
  kit.wplayvoc(await kit.wloadvoc("A.VOC"));
  t.is(await hear(190), 1250);
});

test("a cut-off or foreign sound is refused", async (t) => {
  const { kit } = await openCard(t, { "A.VOC": voc(tone(500, 100)).slice(0, -9), "A.CMF": SONG.slice(0, -9) });
  await t.throwsAsync(kit.wloadvoc("A.VOC"), { message: /A.VOC is cut off/ });
  await t.throwsAsync(kit.wloadcmf("A.CMF"), { message: /A.CMF is cut off/ });
  await t.throwsAsync(kit.wloadvoc("A.CMF"), { message: /is not a VOC file/ });
  await t.throwsAsync(kit.wloadcmf("A.VOC"), { message: /is not a CMF file/ });
});

testNeeding(SAMPLES)("the sample sounds load and play", async (t) => {
  const { kit, machine, hear } = await openCard(t, {});
  for (const [name, expected] of expectations<{ sampleRate: number; pcmBytes: number; pcmSha256: string }>("voc")) {
    const file = sample(`voc/${name}`);
    machine.files.write(name, file);
    const voice = await kit.wloadvoc(name);
    const blocks = decodeVoc(bytesAt(machine, voice, file.length));
    t.is(sha256(joinBytes(blocks.map((one) => (one.kind === "sound" ? one.samples : [])))), expected.pcmSha256);
    kit.wplayvoc(voice);
    t.not(await hear((1000 * expected.pcmBytes) / expected.sampleRate - 5), 0);
    t.is(kit.sbstat, 255);
    await machine.runFor(10);
    t.is(kit.sbstat, 0);
  }
  for (const name of ["2.CMF", "SNDTRACK.CMF"]) {
    machine.files.write(name, sample(`cmf/${name}`));
    kit.wplaycmf(await kit.wloadcmf(name));
    t.not(await hear(2000), 0, name);
    await machine.runFor(30_000);
    t.not(kit.fmstat, 0, name);
    await machine.waitFor(() => kit.fmstat === 0, { timeout: 600_000 });
  }
});

testNeeding(SOX)("a stereo 16-bit VOC file from SoX plays, and SoX reads the recording", async (t) => {
  const folder = scratchFolder(t);
  const [source, audio] = [join(folder, "A.VOC"), join(folder, "a.wav")];
  execFileSync(SOX.path, ["-n", ..."-r 20000 -c 2 -b 16".split(" "), source, ..."synth 1 sine 700 gain -3".split(" ")]);
  const { kit, machine } = await open(t, { drives: { C: folder }, audio });
  kit.winitsb(7);
  kit.wplayvoc(await kit.wloadvoc("A.VOC"));
  await machine.runFor(500);
  await machine.close();
  const raw = execFileSync(SOX.path, [audio, ..."-t s16 -r 8000 - trim 0.2".split(" ")]);
  t.is(pitchOf(new Int16Array(Uint8Array.from(raw).buffer), 8000), 700);
});
