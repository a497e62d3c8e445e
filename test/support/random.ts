import { createHash } from "node:crypto";

/** A stream of random numbers that depends on its seed alone. */
export class Random {
  private count = 0;

  constructor(private readonly seed: string | number) {}

  /** From 0 up to `limit`, which is at most 2 ** 32. */
  below(limit: number): number {
    return createHash("sha1").update(`${this.seed} ${this.count++}`).digest().readUIntBE(0, 6) % limit;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** One of the words of a text. */
  word(words: string): string {
    return this.pick(words.split(" "));
  }
}
