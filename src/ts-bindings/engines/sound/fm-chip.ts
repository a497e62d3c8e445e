// The OPL2 in terms of instruments and notes.
import type { IoPorts } from "../../host/session/capabilities.js";

const ADDRESS_PORT = 0x388;
const SAMPLE_HERTZ = 3_579_545 / 72;
export const FM_VOICES = 9;
/** Each voice's modulator. Its carrier is three further on. */
const MODULATORS = [0x00, 0x01, 0x02, 0x08, 0x09, 0x0a, 0x10, 0x11, 0x12];
const CARRIER_DISTANCE = 3;

const enum Register {
  Test = 0x01,
  NoteSelect = 0x08,
  Character = 0x20,
  Level = 0x40,
  AttackDecay = 0x60,
  SustainRelease = 0x80,
  FrequencyLow = 0xa0,
  FrequencyHigh = 0xb0,
  Rhythm = 0xbd,
  Connection = 0xc0,
  Waveform = 0xe0,
}

/** An instrument has a byte for each of these for the modulator and the carrier in turn, then the connection. */
const OPERATOR_REGISTERS = [
  Register.Character,
  Register.Level,
  Register.AttackDecay,
  Register.SustainRelease,
  Register.Waveform,
];
const CONNECTION_BYTE = 10;
const ALLOW_WAVEFORMS = 0x20;
const KEY_ON = 0x20;
const QUIETEST = 0x3f;
const FASTEST_RELEASE = 0xff;
const HIGHEST_BLOCK = 7;
const HIGHEST_NUMBER = 0x3ff;
const CONCERT_A = { note: 69, hertz: 440 };

export const enum Operator {
  Modulator = 0,
  Carrier = 1,
}

/** The OPL2 at its usual ports. */
export class FmChip {
  constructor(private readonly ports: IoPorts) {}

  /** Silences every voice at once, and leaves rhythm mode. */
  reset(): void {
    this.write(Register.Test, ALLOW_WAVEFORMS);
    this.write(Register.NoteSelect, 0);
    this.setRhythm(0);
    MODULATORS.forEach((modulator, voice) => {
      for (const slot of [modulator, modulator + CARRIER_DISTANCE]) {
        this.write(Register.SustainRelease + slot, FASTEST_RELEASE);
      }
      this.write(Register.FrequencyHigh + voice, 0);
    });
  }

  /** Register BDh. */
  setRhythm(bits: number): void {
    this.write(Register.Rhythm, bits);
  }

  setInstrument(voice: number, instrument: ArrayLike<number>, velocity: number): void {
    this.setOperator(voice, Operator.Modulator, instrument, Operator.Modulator);
    this.setOperator(voice, Operator.Carrier, instrument, Operator.Carrier, velocity);
    this.write(Register.Connection + voice, instrument[CONNECTION_BYTE]);
  }

  /** Gives an operator one half of an instrument. The lowest velocity halves its level, as the register counts it. */
  setOperator(voice: number, operator: Operator, instrument: ArrayLike<number>, half: Operator, velocity = 127): void {
    const slot = MODULATORS[voice] + operator * CARRIER_DISTANCE;
    OPERATOR_REGISTERS.forEach((register, index) => {
      const value = instrument[2 * index + half];
      const loudness = Math.round(((QUIETEST - (value & QUIETEST)) * (velocity | 0x80)) / 0xff);
      this.write(register + slot, register === Register.Level ? (value & ~QUIETEST) | (QUIETEST - loudness) : value);
    });
  }

  /** `note` is a MIDI number, which may have a fraction. */
  setNote(voice: number, note: number, keyOn: boolean): void {
    const hertz = CONCERT_A.hertz * 2 ** ((note - CONCERT_A.note) / 12);
    // An instrument's key scaling expects each octave in a block of its own.
    const block = Math.max(0, Math.min(Math.floor(note / 12) - 1, HIGHEST_BLOCK));
    const number = Math.min(Math.round((hertz * 2 ** (20 - block)) / SAMPLE_HERTZ), HIGHEST_NUMBER);
    this.write(Register.FrequencyLow + voice, number & 0xff);
    this.write(Register.FrequencyHigh + voice, (keyOn ? KEY_ON : 0) | (block << 2) | (number >> 8));
  }

  private write(register: number, value: number): void {
    this.ports.write8(ADDRESS_PORT, register);
    this.ports.write8(ADDRESS_PORT + 1, value);
  }
}
