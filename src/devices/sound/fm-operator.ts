/** The first register of each bank that has one for every operator. */
const enum Bank {
  Character = 0x20,
  Level = 0x40,
  AttackDecay = 0x60,
  SustainRelease = 0x80,
  Waveform = 0xe0,
}

const enum Character {
  MultipleMask = 0x0f,
  ScaleRates = 0x10,
  Sustains = 0x20,
  Vibrato = 0x40,
  Tremolo = 0x80,
}

const enum Stage {
  Attack,
  Decay,
  Sustain,
  Release,
}

/** A channel's pitch, and the chip's settings that bear on its operators. */
export interface Voice {
  readonly frequency: number;
  readonly octave: number;
  /** From 0 to 15: higher notes have faster envelopes. */
  readonly rateScale: number;
  readonly waveformsEnabled: boolean;
}

/** Attenuation is counted in steps of 3/16 dB, 32 to a halving. */
const SILENT = 511;
const STEPS_PER_HALVING = 32;
const FULL_SWING = 4095;
const FASTEST_RATE = 60;
const WAVE_LENGTH = 1024;
const PHASE_FRACTION_BITS = 9;
const PHASE_MASK = (WAVE_LENGTH << PHASE_FRACTION_BITS) - 1;
const MULTIPLES = [0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 12, 12, 15, 15];
/** Attenuation in the top octave at 6 dB an octave, by the frequency's top four bits; and the share that is applied. */
const KEY_SCALE_LEVELS = [0, 96, 128, 148, 160, 172, 180, 188, 192, 200, 204, 208, 212, 216, 220, 224];
const KEY_SCALE_SHARES = [0, 0.5, 0.25, 1];

export interface FmTables {
  /** Sine, half sine, rectified sine and rising quarters, one after the other. */
  readonly waves: Float32Array;
  /** The swing at each attenuation. */
  readonly swings: Float32Array;
}

export function createFmTables(): FmTables {
  const waves = Float32Array.from({ length: 4 * WAVE_LENGTH }, (_, index) => {
    const sine = Math.sin(((index + 0.5) * 2 * Math.PI) / WAVE_LENGTH);
    const rising = index % (WAVE_LENGTH / 2) < WAVE_LENGTH / 4;
    return [sine, Math.max(sine, 0), Math.abs(sine), rising ? Math.abs(sine) : 0][Math.floor(index / WAVE_LENGTH)];
  });
  const swings = Float32Array.from({ length: SILENT }, (_, steps) => FULL_SWING * 2 ** (-steps / STEPS_PER_HALVING));
  return { waves, swings };
}

/** One of the OPL2's 18 oscillators, with its envelope. */
export class FmOperator {
  private phase = 0;
  private stage = Stage.Release;
  private envelope = SILENT;
  /** The fraction of a step that the envelope has moved. */
  private progress = 0;
  private keyed = false;

  private character = 0;
  private frequency = 0;
  private phaseScale = 0;
  private attenuation = 0;
  private sustainLevel = 0;
  private waveStart = 0;
  /** Steps a sample, by stage. */
  private readonly speeds = new Float64Array(4);

  constructor(
    private readonly tables: FmTables,
    /** Of its registers within each bank. */
    private readonly offset: number,
  ) {}

  get silent(): boolean {
    return this.envelope >= SILENT && this.stage !== Stage.Attack;
  }

  /** Where it is in its wave, from 0 to 1023. */
  get position(): number {
    return this.phase >> PHASE_FRACTION_BITS;
  }

  configure(registers: Uint8Array, voice: Voice, keyed: boolean): void {
    const read = (bank: Bank): number => registers[bank + this.offset];
    const character = read(Bank.Character);
    const keyScale = Math.max(0, KEY_SCALE_LEVELS[voice.frequency >> 6] - (7 - voice.octave) * STEPS_PER_HALVING);
    const sustain = read(Bank.SustainRelease) >> 4;
    this.character = character;
    this.frequency = voice.frequency;
    this.phaseScale = (MULTIPLES[character & Character.MultipleMask] * (1 << voice.octave)) / 2;
    this.attenuation = (read(Bank.Level) & 0x3f) * 4 + Math.floor(keyScale * KEY_SCALE_SHARES[read(Bank.Level) >> 6]);
    this.sustainLevel = (sustain === 15 ? 31 : sustain) * 16;
    this.waveStart = voice.waveformsEnabled ? (read(Bank.Waveform) & 3) * WAVE_LENGTH : 0;

    const rateScale = character & Character.ScaleRates ? voice.rateScale : voice.rateScale >> 2;
    const rate = (setting: number): number => setting && Math.min(FASTEST_RATE, 4 * setting + rateScale);
    const attack = rate(read(Bank.AttackDecay) >> 4);
    const release = rate(read(Bank.SustainRelease) & 0xf);
    this.speeds[Stage.Attack] = attack === FASTEST_RATE ? SILENT : speed(attack);
    this.speeds[Stage.Decay] = speed(rate(read(Bank.AttackDecay) & 0xf));
    this.speeds[Stage.Sustain] = character & Character.Sustains ? 0 : speed(release);
    this.speeds[Stage.Release] = speed(release);

    if (keyed && !this.keyed) this.phase = 0;
    if (keyed !== this.keyed) this.stage = keyed ? Stage.Attack : Stage.Release;
    this.keyed = keyed;
  }

  /** Moves on by one sample. `vibrato` is from -1 to 1 at full depth. */
  advance(vibrato: number): void {
    const bend = this.character & Character.Vibrato ? Math.trunc((this.frequency >> 7) * vibrato) : 0;
    this.phase = (this.phase + (this.frequency + bend) * this.phaseScale) & PHASE_MASK;
    if (this.stage === Stage.Decay && this.envelope >= this.sustainLevel) this.stage = Stage.Sustain;
    this.progress += this.speeds[this.stage];
    let steps = Math.floor(this.progress);
    this.progress -= steps;
    if (this.stage !== Stage.Attack) {
      this.envelope = Math.min(SILENT, this.envelope + steps);
      return;
    }
    for (; steps > 0 && this.envelope > 0; steps--) this.envelope -= (this.envelope >> 3) + 1;
    if (this.envelope === 0) this.stage = Stage.Decay;
  }

  /** Its output at a position in the wave. `tremolo` is an attenuation. */
  output(position: number, tremolo: number): number {
    const attenuation = this.envelope + this.attenuation + (this.character & Character.Tremolo ? tremolo : 0);
    if (attenuation >= SILENT) return 0;
    return (this.tables.waves[this.waveStart + (position & (WAVE_LENGTH - 1))] * this.tables.swings[attenuation]) | 0;
  }
}

/** Envelope steps a sample. The speed doubles with every fourth rate. */
function speed(rate: number): number {
  return rate && ((4 + (rate & 3)) << (rate >> 2)) / 0x8000;
}
