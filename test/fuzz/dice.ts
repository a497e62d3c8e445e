import { createHash } from "node:crypto";

const EDGES = [0, 1, 2, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xfffe, 0xffff];
const SCREEN_EDGES = [24, 25, 79, 80, 199, 200, 319, 320, 479, 639];

/** Seeded choices that lean towards the values at which code breaks. Fast enough to fill whole programs. */
export class Dice {
  private state: number;

  constructor(seed: string) {
    this.state = createHash("sha1").update(seed).digest().readInt32LE() || 1;
  }

  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** One of the words of a text. */
  word(words: string): string {
    return this.pick(words.split(" "));
  }

  times<Item>(count: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: count }, (_, index) => make(index));
  }

  bytes(count: number): Uint8Array {
    return new Uint8Array(count).map(() => this.below(0x100));
  }

  /** A 16-bit value, small more often than not. */
  number(): number {
    const kind = this.below(10);
    if (kind < 7) return this.below([3, 3, 8, 16, 25, 80, 320][kind]);
    return kind < 9 ? this.pick(kind === 7 ? EDGES : [...SCREEN_EDGES, ...EDGES]) : this.below(0x10000);
  }

  /** A copy with a few faults. Most fall in `hotSpots`, which are ranges that hold headers and tables. */
  mangle(original: Uint8Array, hotSpots: readonly [number, number][] = [[0, 160]]): Uint8Array {
    const bytes = Uint8Array.from(original);
    for (let faults = 1 + this.below(this.pick([2, 4, 24])); faults > 0; faults--) {
      const [start, end] = this.oneIn(3) ? [0, bytes.length] : this.pick(hotSpots);
      const at = start + this.below(end - start);
      const value = this.number();
      const kind = this.below(5);
      if (kind === 0) bytes[at] ^= 1 << this.below(8);
      else if (kind === 1) bytes.fill(this.pick([0, 0xff]), at, at + this.pick([2, 4, 32]));
      else if (kind === 2) [bytes[at], bytes[at + 1]] = [value, value >> 8];
      else bytes[at] = value;
    }
    return this.oneIn(8) ? bytes.subarray(0, this.below(bytes.length)) : bytes;
  }
}
