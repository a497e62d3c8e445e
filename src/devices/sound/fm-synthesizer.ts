import { createFmTables, FmOperator } from "./fm-operator.js";

const enum Register {
  Test = 0x01,
  NoteSelect = 0x08,
  /** This and the next two are the first of nine, one for each channel. */
  FrequencyLow = 0xa0,
  KeyAndOctave = 0xb0,
  Connection = 0xc0,
  Rhythm = 0xbd,
}

const enum Rhythm {
  HiHat = 0x01,
  Cymbal = 0x02,
  TomTom = 0x04,
  Snare = 0x08,
  BassDrum = 0x10,
  Enabled = 0x20,
  DeepVibrato = 0x40,
  DeepTremolo = 0x80,
}

const ENABLE_WAVEFORMS = 0x20;
const SPLIT_BY_SECOND_BIT = 0x40;
const KEY_ON = 0x20;
const ADDITIVE = 0x01;
const CHANNELS = 9;
const FIRST_DRUM_CHANNEL = 6;
/** The drums that key the two operators of channels 6, 7 and 8. */
const DRUM_KEYS = [Rhythm.BassDrum, Rhythm.BassDrum, Rhythm.HiHat, Rhythm.Snare, Rhythm.TomTom, Rhythm.Cymbal];
/** Vibrato takes these steps at 6.1 Hz; tremolo is a triangle at 3.7 Hz. */
const VIBRATO_WAVE = [0, 0.5, 1, 0.5, 0, -0.5, -1, -0.5];
const VIBRATO_STEP_SAMPLES = 1024;
const TREMOLO_STEPS = 210;
const TREMOLO_STEP_SAMPLES = 64;

interface Channel {
  readonly modulator: FmOperator;
  readonly carrier: FmOperator;
  connection: number;
  /** The modulator's last two outputs, for feedback. */
  latest: number;
  earlier: number;
}

/** The OPL2's sound: nine channels of two operators, or six and five drums. */
export class FmSynthesizer {
  private readonly channels: Channel[];
  private time = 0;
  private tremolo = 0;
  private noise = 1;

  constructor(private readonly registers: Uint8Array) {
    const tables = createFmTables();
    this.channels = Array.from({ length: CHANNELS }, (_, index) => {
      const offset = Math.floor(index / 3) * 8 + (index % 3);
      const [modulator, carrier] = [new FmOperator(tables, offset), new FmOperator(tables, offset + 3)];
      return { modulator, carrier, connection: 0, latest: 0, earlier: 0 };
    });
    this.readRegisters();
  }

  get silent(): boolean {
    return this.channels.every(({ modulator, carrier }) => modulator.silent && carrier.silent);
  }

  /** To be called after any register has changed. */
  readRegisters(): void {
    const { registers } = this;
    const drums = registers[Register.Rhythm] & Rhythm.Enabled ? registers[Register.Rhythm] : 0;
    const splitBit = registers[Register.NoteSelect] & SPLIT_BY_SECOND_BIT ? 8 : 9;
    const waveformsEnabled = (registers[Register.Test] & ENABLE_WAVEFORMS) !== 0;
    this.channels.forEach((channel, index) => {
      const key = registers[Register.KeyAndOctave + index];
      const frequency = ((key & 3) << 8) | registers[Register.FrequencyLow + index];
      const octave = (key >> 2) & 7;
      const voice = { frequency, octave, rateScale: 2 * octave + ((frequency >> splitBit) & 1), waveformsEnabled };
      channel.connection = registers[Register.Connection + index];
      [channel.modulator, channel.carrier].forEach((operator, slot) => {
        const drum = index < FIRST_DRUM_CHANNEL ? 0 : drums & DRUM_KEYS[2 * (index - FIRST_DRUM_CHANNEL) + slot];
        operator.configure(registers, voice, ((key & KEY_ON) | drum) !== 0);
      });
    });
  }

  nextSample(): number {
    const { channels } = this;
    const rhythm = this.registers[Register.Rhythm];
    const step = Math.floor(++this.time / TREMOLO_STEP_SAMPLES) % TREMOLO_STEPS;
    this.tremolo = Math.min(step, TREMOLO_STEPS - step) >> (rhythm & Rhythm.DeepTremolo ? 2 : 4);
    const swing = VIBRATO_WAVE[Math.floor(this.time / VIBRATO_STEP_SAMPLES) % VIBRATO_WAVE.length];
    const vibrato = rhythm & Rhythm.DeepVibrato ? swing : swing / 2;
    for (const { modulator, carrier } of channels) {
      modulator.advance(vibrato);
      carrier.advance(vibrato);
    }

    const melodic = rhythm & Rhythm.Enabled ? FIRST_DRUM_CHANNEL : CHANNELS;
    let sum = melodic < CHANNELS ? 2 * this.drums() : 0;
    for (let index = 0; index < melodic; index++) {
      const channel = channels[index];
      sum += this.carrierOutput(channel);
      if (channel.connection & ADDITIVE) sum += channel.latest;
    }
    return sum;
  }

  /** Runs both operators of a channel. The modulator's own output is left in `latest`. */
  private carrierOutput(channel: Channel): number {
    const { modulator, carrier, connection } = channel;
    const feedback = (connection >> 1) & 7;
    const selfModulation = feedback && (channel.latest + channel.earlier) >> (9 - feedback);
    channel.earlier = channel.latest;
    channel.latest = modulator.output(modulator.position + selfModulation, this.tremolo);
    return carrier.output(carrier.position + (connection & ADDITIVE ? 0 : channel.latest), this.tremolo);
  }

  /** Hi-hat, snare and cymbal jump between a few points of their waves, chosen by noise and by bits of two phases. */
  private drums(): number {
    const { channels, tremolo } = this;
    const { modulator: hiHat, carrier: snare } = channels[FIRST_DRUM_CHANNEL + 1];
    const { modulator: tomTom, carrier: cymbal } = channels[FIRST_DRUM_CHANNEL + 2];
    const noise = this.noise & 1;
    this.noise = (this.noise >> 1) | (((noise ^ (this.noise >> 14)) & 1) << 22);
    const [hat, top] = [hiHat.position, cymbal.position];
    const ring = (((hat >> 2) ^ (hat >> 7)) | ((hat >> 3) ^ (top >> 5)) | ((top >> 3) ^ (top >> 5))) & 1;
    const rattle = (hat >> 8) & 1;
    return (
      this.carrierOutput(channels[FIRST_DRUM_CHANNEL]) +
      hiHat.output((ring << 9) | (ring ^ noise ? 0xd0 : 0x34), tremolo) +
      snare.output((rattle << 9) | ((rattle ^ noise) << 8), tremolo) +
      tomTom.output(tomTom.position, tremolo) +
      cymbal.output((ring << 9) | 0x80, tremolo)
    );
  }
}
