import { PALETTE_COLOURS, paletteEntries, remapTable, wholePalette } from "realmode/formats";

interface Coloured {
  readonly pixels: Uint8Array;
  readonly palette: Uint8Array;
}

/**
 * Entries 1 to 255 go to the colours that most pixels have, and other colours take the nearest of them. Colour 0 stays
 * black and gains no pixels, since sprites are transparent there.
 */
export function mergePalettes(pictures: readonly Coloured[]): { palette: Uint8Array; pixels: Uint8Array[] } {
  const tallies = new Map<string, { levels: Uint8Array; count: number }>();
  for (const { pixels, palette } of pictures) {
    const counts = new Uint32Array(PALETTE_COLOURS);
    for (const colour of pixels) counts[colour]++;
    for (let entry = 1; entry < PALETTE_COLOURS; entry++) {
      const levels = paletteEntries(palette, entry, entry);
      const count = counts[entry] + (tallies.get(levels.join())?.count ?? 0);
      if (count > 0) tallies.set(levels.join(), { levels, count });
    }
  }
  const commonest = [...tallies.values()].sort((one, other) => other.count - one.count).slice(0, PALETTE_COLOURS - 1);
  const chosen = Uint8Array.from(commonest.flatMap(({ levels }) => [...levels]));
  const recolour = ({ pixels, palette }: Coloured): Uint8Array => {
    const table = remapTable(palette, chosen);
    return pixels.map((colour) => colour && table[colour] + 1);
  };
  return { palette: wholePalette([0, 0, 0, ...chosen]), pixels: pictures.map(recolour) };
}
