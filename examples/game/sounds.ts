// The game's effects, as VOC files, and its tune, as a CMF file.
const ascii = (text: string): number[] => [...text].map((character) => character.charCodeAt(0));
const words = (...values: number[]): number[] => values.flatMap((value) => [value & 0xff, value >> 8]);

const SAMPLE_RATE = 10_000;

/** A square wave that fades. `hertzAt` is given the share of the time that has passed. */
export function effect(seconds: number, hertzAt: (share: number) => number): Uint8Array {
  const length = seconds * SAMPLE_RATE;
  let phase = 0;
  const samples = Array.from({ length }, (_, index) => {
    phase = (phase + hertzAt(index / length) / SAMPLE_RATE) % 1;
    return 128 + Math.round((phase < 0.5 ? 40 : -40) * (1 - index / length));
  });
  const header = [...ascii("Creative Voice File\x1a"), ...words(26, 0x010a, 0x1129)];
  const timeConstant = 256 - 1e6 / SAMPLE_RATE;
  return Uint8Array.from([...header, 1, ...words(samples.length + 2), 0, timeConstant, 0, ...samples, 0]);
}

/** OPL2 registers 20h, 40h, 60h, 80h and E0h for each of two operators, then C0h. */
const BELL = [0x02, 0x01, 0x1c, 0x06, 0xf4, 0xf3, 0x46, 0x46, 0, 0, 0x04];
const BASS = [0x01, 0x01, 0x14, 0x04, 0xf5, 0xf4, 0x57, 0x57, 0, 0, 0x08];

/** MIDI notes, one to a step. */
const MELODY = [72, 76, 79, 76, 81, 79, 76, 72, 74, 77, 81, 77, 79, 74, 71, 74];
const BASS_LINE = [48, 55, 45, 52, 50, 57, 43, 50];
const TICKS_PER_SECOND = 96;
const TICKS_PER_STEP = 20;
const [NOTE_ON, PROGRAM, END_OF_TRACK] = [0x90, 0xc0, [0xff, 0x2f, 0]];
const HEADER_SIZE = 40;

export function tune(): Uint8Array {
  const instruments = [BELL, BASS].flatMap((registers) => [...registers, 0, 0, 0, 0, 0]);
  const steps = MELODY.flatMap((note, step) => {
    const notes = step % 2 === 0 ? [note, BASS_LINE[step / 2]] : [note];
    const presses = notes.flatMap((key, channel) => [0, NOTE_ON + channel, key, 100]);
    const releases = notes.flatMap((key, channel) => [channel === 0 ? TICKS_PER_STEP : 0, NOTE_ON + channel, key, 0]);
    return [...presses, ...releases];
  });
  const fields = words(0x0101, HEADER_SIZE, HEADER_SIZE + instruments.length, 2 * TICKS_PER_STEP, TICKS_PER_SECOND);
  const channelsInUse = Array.from({ length: 16 }, (_, channel) => Number(channel < 2));
  const header = [...ascii("CTMF"), ...fields, ...words(0, 0, 0), ...channelsInUse, ...words(2, 144)];
  return Uint8Array.from([...header, ...instruments, 0, PROGRAM, 0, 0, PROGRAM + 1, 1, ...steps, 0, ...END_OF_TRACK]);
}
