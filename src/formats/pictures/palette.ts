// A palette is red, green and blue for each entry in turn. Ranges include both ends.

export const PALETTE_COLOURS = 256;
export const PALETTE_SIZE = 3 * PALETTE_COLOURS;
/** The DAC's brightest level. */
export const FULL_LEVEL = 63;

/** A view of a range of entries, not a copy. */
export function paletteEntries(palette: Uint8Array, first: number, last: number): Uint8Array {
  return palette.subarray(3 * first, 3 * (last + 1));
}

/** From the levels of a picture file, 0 to 255, to those of the DAC. */
export function toSixBits(palette: Uint8Array): Uint8Array {
  return palette.map((level) => level >> 2);
}

/** Full scale stays full scale, and `toSixBits` undoes it. */
export function toEightBits(palette: Uint8Array): Uint8Array {
  return palette.map((level) => Math.round(((level & FULL_LEVEL) * 255) / FULL_LEVEL));
}

/** Moves every entry to the next higher number, or the next lower; the one that falls off comes in at the other end. */
export function rotatedPalette(entries: Uint8Array, upwards: boolean): Uint8Array {
  const shift = upwards ? entries.length - 3 : 3;
  return entries.map((_, at) => entries[(at + shift) % entries.length]);
}

/** Moves each level by one towards its goal. */
export function paletteSteppedTowards(entries: Uint8Array, goal: Uint8Array): Uint8Array {
  return entries.map((level, at) => level + Math.sign(goal[at] - level));
}

/** `share` is 0 for `from` and 1 for `to`. */
export function mixedPalette(from: Uint8Array, to: Uint8Array, share: number): Uint8Array {
  return from.map((level, at) => Math.round(level + (to[at] - level) * share));
}

/** The first entry that is closest to a colour. */
export function nearestEntry(palette: Uint8Array, red: number, green: number, blue: number): number {
  let nearest = 0;
  let least = Infinity;
  for (let at = 0; at < palette.length && least > 0; at += 3) {
    const distance = (palette[at] - red) ** 2 + (palette[at + 1] - green) ** 2 + (palette[at + 2] - blue) ** 2;
    if (distance >= least) continue;
    least = distance;
    nearest = at / 3;
  }
  return nearest;
}

/** For each entry of one palette, the closest of another. */
export function remapTable(from: Uint8Array, to: Uint8Array): Uint8Array {
  return Uint8Array.from({ length: from.length / 3 }, (_, entry) =>
    nearestEntry(to, from[3 * entry], from[3 * entry + 1], from[3 * entry + 2]),
  );
}
