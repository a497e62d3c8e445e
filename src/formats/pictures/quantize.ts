import { nearestEntry, PALETTE_COLOURS, PALETTE_SIZE } from "./palette.js";

/** A colour as 0xRRGGBB, and how many pixels have it. */
type Tally = readonly [colour: number, count: number];

const SHIFTS = [16, 8, 0];
const levelOf = (colour: number, shift: number): number => (colour >> shift) & 0xff;

/** Colours that will share an entry. */
class Group {
  readonly mean: number[];
  /** The channel in which they differ most, and the squared error there. */
  readonly widest: number;
  readonly error: number;

  constructor(readonly tallies: Tally[]) {
    const total = (weigh: (colour: number) => number): number =>
      tallies.reduce((sum, [colour, count]) => sum + weigh(colour) * count, 0);
    this.mean = SHIFTS.map((shift) => total((colour) => levelOf(colour, shift)) / total(() => 1));
    const errors = SHIFTS.map((shift, channel) =>
      total((colour) => (levelOf(colour, shift) - this.mean[channel]) ** 2),
    );
    this.error = Math.max(...errors);
    this.widest = errors.indexOf(this.error);
  }

  split(): Group[] {
    const isLow = ([colour]: Tally): boolean => levelOf(colour, SHIFTS[this.widest]) <= this.mean[this.widest];
    return [new Group(this.tallies.filter(isLow)), new Group(this.tallies.filter((tally) => !isLow(tally)))];
  }
}

/** Chooses 256 colours for red, green and blue triples. It loses nothing if there are no more than that. */
export function quantize(rgb: Uint8Array): { pixels: Uint8Array; palette: Uint8Array } {
  const colours = Int32Array.from({ length: rgb.length / 3 }, (_, pixel) =>
    SHIFTS.reduce((colour, shift, channel) => colour | (rgb[3 * pixel + channel] << shift), 0),
  );
  const counts = new Map<number, number>();
  for (const colour of colours) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const groups = [new Group([...counts])];
  while (groups.length < PALETTE_COLOURS) {
    const worst = groups.reduce((one, other) => (other.error > one.error ? other : one));
    if (!(worst.error > 0)) break;
    groups.splice(groups.indexOf(worst), 1, ...worst.split());
  }
  const used = Uint8Array.from(groups.flatMap(({ mean }) => mean.map(Math.round)));
  const entries = new Map<number, number>();
  for (const colour of counts.keys()) {
    entries.set(colour, nearestEntry(used, levelOf(colour, 16), levelOf(colour, 8), levelOf(colour, 0)));
  }
  const palette = new Uint8Array(PALETTE_SIZE);
  palette.set(used);
  return { pixels: Uint8Array.from(colours, (colour) => entries.get(colour) ?? 0), palette };
}
