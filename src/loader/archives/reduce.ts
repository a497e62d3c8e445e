// PKZIP 0.9's "reduce", methods 2 to 5: bytes are coded by what tends to follow the byte before, and the result holds
// back references behind an escape byte. Section 5.2 of PKWARE's APPNOTE.TXT describes it.

const ESCAPE = 0x90;
const SHORTEST_MATCH = 3;
const FOLLOWER_COUNT_BITS = 6;

/** Lowest bit first. Past the end come zeros. */
class BitReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get isSpent(): boolean {
    return this.position >= this.bytes.length * 8;
  }

  /** At most eight bits. */
  read(count: number): number {
    const at = this.position >>> 3;
    const window = (this.bytes[at] | (this.bytes[at + 1] << 8)) >> (this.position & 7);
    this.position += count;
    return window & ((1 << count) - 1);
  }
}

function followerDecoder(bits: BitReader): () => number {
  const followers = Array.from({ length: 256 }, () =>
    Uint8Array.from({ length: bits.read(FOLLOWER_COUNT_BITS) }, () => bits.read(8)),
  ).reverse();
  let last = 0;
  return () => {
    const set = followers[last];
    const isLiteral = set.length === 0 || bits.read(1) === 1;
    last = isLiteral ? bits.read(8) : (set[bits.read(Math.max(1, 32 - Math.clz32(set.length - 1)))] ?? 0);
    return last;
  };
}

/** `factor`, from 1 to 4, is how many bits of a match's first byte belong to its distance. */
export function expandReduced(packed: Uint8Array, size: number, factor: number): Uint8Array {
  const bits = new BitReader(packed);
  const next = followerDecoder(bits);
  const lengthMask = 0xff >> factor;
  const output = new Uint8Array(size);
  let at = 0;
  while (at < size && !bits.isSpent) {
    const byte = next();
    const match = byte === ESCAPE ? next() : 0;
    if (match === 0) {
      output[at++] = byte;
      continue;
    }
    const shortLength = match & lengthMask;
    const length = shortLength + (shortLength === lengthMask ? next() : 0) + SHORTEST_MATCH;
    const distance = (match >> (8 - factor)) * 256 + next() + 1;
    for (const end = Math.min(size, at + length); at < end; at++)
      output[at] = at < distance ? 0 : output[at - distance];
  }
  return output.subarray(0, at);
}
