const MOST_COUNTS = 100_000;
const ODD_FACTOR = 0x9e3779b1;

/** What the planner has learnt about a block. */
export interface BlockCount {
  /** Apart from those that the heat table still holds. */
  runs: number;
  /** How often compiled code that started here has been lost. */
  losses: number;
}

/**
 * Counts by a block's address and first bytes, so that they go on when a compiler's pass is loaded again for the next
 * file, and do not mix with those of the other passes. A chance collision only changes what is compiled.
 */
export class BlockCounts {
  private readonly counts = new Map<number, BlockCount>();

  constructor(private readonly ram: DataView) {}

  find(address: number): BlockCount | undefined {
    return this.counts.get(this.keyOf(address));
  }

  at(address: number): BlockCount {
    const known = this.find(address);
    if (known) return known;
    if (this.counts.size >= MOST_COUNTS) this.counts.clear();
    const count = { runs: 0, losses: 0 };
    this.counts.set(this.keyOf(address), count);
    return count;
  }

  /** Of 30 bits, which JavaScript engines hold unboxed. */
  private keyOf(address: number): number {
    return (Math.imul(this.ram.getInt32(address, true), ODD_FACTOR) >>> 2) ^ address;
  }
}
