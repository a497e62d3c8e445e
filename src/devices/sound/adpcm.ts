import { clamp } from "../../base/numbers.js";

/** Bits a sample. At "3", which Creative calls 2.6, every third sample lacks its lowest bit. */
export type AdpcmBits = 2 | 3 | 4;

/** What the card's converter holds, and the index of the step that the next difference is scaled by. */
export interface AdpcmState {
  sample: number;
  scale: number;
}

/** A sample is a sign and a magnitude. A magnitude of 0 shrinks the step, and one of `grow` or more enlarges it. */
const FORMATS = {
  2: { steps: [1, 2, 4, 8, 16, 32], grow: 1 },
  3: { steps: [1, 2, 4, 8, 10], grow: 3 },
  4: { steps: [1, 2, 4, 8], grow: 5 },
};

export function samplesPerByte(bits: number): number {
  return Math.ceil(8 / bits);
}

/** Moves `state` on by the sample with the given index in a byte of Creative ADPCM. */
export function decodeAdpcm(state: AdpcmState, bits: AdpcmBits, byte: number, index: number): void {
  const { steps, grow } = FORMATS[bits];
  const aligned = (byte << (index * bits)) & 0xff;
  const magnitude = (aligned & 0x7f) >> (8 - bits);
  const step = steps[Math.min(state.scale, steps.length - 1)];
  const difference = magnitude * step + (step >> 1);
  state.sample = clamp(state.sample + (aligned & 0x80 ? -difference : difference), 0, 0xff);
  state.scale = clamp(state.scale + (magnitude === 0 ? -1 : Number(magnitude >= grow)), 0, steps.length - 1);
}
