// What a mode set loads into the DAC.
import { DAC_BYTES } from "../../../vga/chips/dac.js";
import type { DacColour } from "../api.js";

export type ColourSet = "monochrome" | "cga" | "ega" | "256";

const STRONG = 0x2a;
const WEAK = 0x15;
const BROWN = 6;
const GREYS = [0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63];

/** The five levels of each ring of 24 hues: three saturations at each of three brightnesses. */
const RINGS = [
  [0, 16, 31, 47, 63],
  [31, 39, 47, 55, 63],
  [45, 49, 54, 58, 63],
  [0, 7, 14, 21, 28],
  [14, 17, 21, 24, 28],
  [20, 22, 24, 26, 28],
  [0, 4, 8, 12, 16],
  [8, 10, 12, 14, 16],
  [11, 12, 13, 15, 16],
];

/** Red's level round a ring that starts at blue. Green follows a third of a turn behind, and blue two thirds. */
const HUE_WAVE = [0, 1, 2, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0];

/** The bits are rgbRGB. */
function egaColour(index: number): DacColour {
  const level = (bit: number): number => ((index >> bit) & 1) * STRONG + ((index >> (bit + 3)) & 1) * WEAK;
  return [level(2), level(1), level(0)];
}

function cgaColour(colour: number): DacColour {
  if (colour === BROWN) return [STRONG, WEAK, 0];
  return egaColour((colour & 7) | (colour & 8 ? 0x38 : 0));
}

function grey(level: number): DacColour {
  return [level, level, level];
}

function colourOf256(index: number): DacColour {
  if (index < 16) return cgaColour(index);
  if (index < 32) return grey(GREYS[index - 16]);
  const levels = RINGS[Math.floor((index - 32) / HUE_WAVE.length)] as number[] | undefined;
  if (!levels) return grey(0);
  const level = (lead: number): number => levels[HUE_WAVE[(index - 32 + lead) % HUE_WAVE.length]];
  return [level(0), level(16), level(8)];
}

const COLOUR_SETS: Record<ColourSet, (index: number) => DacColour> = {
  monochrome: (index) => grey(index & 0x08 ? STRONG + (index & 0x10 ? WEAK : 0) : 0),
  // In 200-line modes bit 4 is the intensity.
  cga: (index) => cgaColour((index & 7) | ((index >> 1) & 8)),
  ega: egaColour,
  256: colourOf256,
};

/** All 256 entries. The sets for 16-colour modes fill 64, and the rest are black. */
export function defaultColours(set: ColourSet): Uint8Array {
  const components = new Uint8Array(DAC_BYTES);
  for (let index = 0; index < (set === "256" ? 256 : 64); index++) components.set(COLOUR_SETS[set](index), index * 3);
  return components;
}
