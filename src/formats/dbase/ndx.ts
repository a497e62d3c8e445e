// dBase III's index files: a B-tree of 512-byte blocks, whose leaves hold keys and record numbers.
import { encodeCp437 } from "../../base/cp437.js";
import { ByteReader, check, joinBytes, u16, u32 } from "../../base/binary.js";

export interface IndexEntry {
  /** Dates are numbers too: Julian days. */
  key: string | number;
  record: number;
}

export interface NdxIndex {
  expression: string;
  keyLength: number;
  numeric: boolean;
  unique: boolean;
  /** In the order of their keys. */
  entries: IndexEntry[];
}

export const LONGEST_NDX_KEY = 100;
export const NDX_NUMERIC_KEY_SIZE = 8;
const BLOCK_SIZE = 512;
const POINTERS_SIZE = 8;
const EXPRESSION_AT = 24;
const DEEPEST = 32;

export function decodeNdx(file: Uint8Array): NdxIndex {
  const reader = new ByteReader(file);
  const root = reader.u32();
  const keyLength = reader.seek(12).u16();
  const numeric = reader.skip(2).u16() !== 0;
  const entrySize = reader.u16();
  const unique = reader.skip(2).u16() !== 0;
  const expression = reader
    .text(BLOCK_SIZE - EXPRESSION_AT)
    .split("\0")[0]
    .trim();
  const keySize = numeric ? NDX_NUMERIC_KEY_SIZE : keyLength;
  check(
    keyLength > 0 && keyLength <= LONGEST_NDX_KEY && entrySize >= keySize + POINTERS_SIZE,
    "is not a dBase III index",
  );
  const entries: IndexEntry[] = [];
  const visited = new Set([0]);

  function visit(block: number, depth: number): void {
    check(!visited.has(block) && depth < DEEPEST, "has a damaged tree");
    visited.add(block);
    const count = reader.seek(block * BLOCK_SIZE).u16();
    const isBranch = reader.skip(2).u32() !== 0;
    check(count * entrySize < BLOCK_SIZE, "has a damaged block");
    // A branch has one more child than keys.
    for (let place = 0; place < count + Number(isBranch); place++) {
      const child = reader.seek(block * BLOCK_SIZE + 4 + place * entrySize).u32();
      if (isBranch) {
        if (child !== 0) visit(child, depth + 1);
        continue;
      }
      const record = reader.u32();
      const key = numeric ? new Float64Array(Uint8Array.from(reader.bytes(keySize)).buffer)[0] : reader.text(keySize);
      entries.push({ key, record });
    }
  }

  visit(root, 0);
  return { expression, keyLength, numeric, unique, entries };
}

function padded(bytes: Uint8Array, size: number): Uint8Array {
  const whole = new Uint8Array(size);
  whole.set(bytes.subarray(0, size));
  return whole;
}

/** Shares items among the fewest groups of at most that size, evenly, so that no branch has a single child. */
function grouped<Item>(items: readonly Item[], most: number): Item[][] {
  const count = Math.max(1, Math.ceil(items.length / most));
  const edge = (index: number): number => Math.floor((index * items.length) / count);
  return Array.from({ length: count }, (_, index) => items.slice(edge(index), edge(index + 1)));
}

export function encodeNdx({ expression, keyLength, numeric, unique, entries }: NdxIndex): Uint8Array {
  const entrySize = POINTERS_SIZE + 4 * Math.ceil(keyLength / 4);
  const perBlock = Math.floor((BLOCK_SIZE - POINTERS_SIZE) / entrySize);
  const blocks: Uint8Array[] = [];
  let level = entries.map((entry) => ({ ...entry, child: 0 }));
  do {
    const isBranch = blocks.length > 0;
    level = grouped(level, perBlock).map((group) => {
      const keyed = isBranch ? group.slice(0, -1) : group;
      const slots = keyed.map(({ child, record, key }) => {
        const bytes = typeof key === "number" ? new Uint8Array(Float64Array.of(key).buffer) : encodeCp437(key);
        return padded(joinBytes([u32(child, record), bytes]), entrySize);
      });
      const last = group.at(-1);
      blocks.push(padded(joinBytes([u32(keyed.length), ...slots, u32(last?.child ?? 0)]), BLOCK_SIZE));
      return { key: last?.key ?? "", record: 0, child: blocks.length };
    });
  } while (level.length > 1);
  const layout = u16(keyLength, perBlock, Number(numeric), entrySize, 0);
  const header = joinBytes([u32(blocks.length, blocks.length + 1, 0), layout, [0, Number(unique)], expression]);
  return joinBytes([padded(header, BLOCK_SIZE), ...blocks]);
}
