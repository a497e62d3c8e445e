// DOS memory, taken straight from its chain of control blocks. That needs no guest code, so TypeScript can allocate
// in a plain call, and it works on any DOS.
import { linear, PARAGRAPH_SIZE } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import type { DosCalls } from "../../../dos/calls.js";
import type { GuestTask } from "../../../services/tasks.js";

const enum Mcb {
  Signature = 0,
  Owner = 1,
  Size = 3,
  Middle = 0x4d,
  Last = 0x5a,
  Free = 0,
}

export const SYSTEM_OWNER = 8;
const GET_LIST_OF_LISTS = 0x52;
const FIRST_BLOCK_FIELD = -2;
const FIRST_UPPER_BLOCK_FIELD = 0x66;
const END_OF_REAL_MODE = 0xffff;
const COM_PARAGRAPHS = 0x1000;

interface Block {
  segment: number;
  owner: number;
  size: number;
  last: boolean;
}

/** The first control blocks of conventional and of upper memory. */
export function* findMemoryChains(memory: Memory, dos: DosCalls): GuestTask<number[]> {
  const { es, bx } = yield* dos.call({ ah: GET_LIST_OF_LISTS });
  return [FIRST_BLOCK_FIELD, FIRST_UPPER_BLOCK_FIELD].map((field) => memory.read16(linear(es, bx + field)));
}

function readBlock(memory: Memory, segment: number): Block | undefined {
  const at = linear(segment, 0);
  const signature = memory.read8(at + Mcb.Signature);
  if (segment >= END_OF_REAL_MODE || (signature !== Mcb.Middle && signature !== Mcb.Last)) return undefined;
  const [owner, size] = [memory.read16(at + Mcb.Owner), memory.read16(at + Mcb.Size)];
  return { segment, owner, size, last: signature === Mcb.Last };
}

function writeBlock(memory: Memory, { segment, owner, size, last }: Block): void {
  const at = linear(segment, 0);
  memory.write8(at + Mcb.Signature, last ? Mcb.Last : Mcb.Middle);
  memory.write16(at + Mcb.Owner, owner);
  memory.write16(at + Mcb.Size, size);
}

function nextBlock(memory: Memory, block: Block): Block | undefined {
  return block.last ? undefined : readBlock(memory, block.segment + 1 + block.size);
}

/** The free blocks of a chain up to `end`, with neighbours joined as DOS would join them. */
function freeBlocks(memory: Memory, first: number, end: number): Block[] {
  const free: Block[] = [];
  for (let block = readBlock(memory, first); block && block.segment < end; block = nextBlock(memory, block)) {
    if (block.owner !== Mcb.Free) continue;
    for (let next = nextBlock(memory, block); next?.owner === Mcb.Free; next = nextBlock(memory, block)) {
      block.size += 1 + next.size;
      block.last = next.last;
      writeBlock(memory, block);
    }
    free.push(block);
  }
  return free;
}

/** Cuts a block down to `size` and makes a new one of the rest. */
function split(memory: Memory, block: Block, size: number, restOwner: number): Block {
  const rest = { segment: block.segment + 1 + size, owner: restOwner, size: block.size - size - 1, last: block.last };
  memory.fill(linear(rest.segment, 0), PARAGRAPH_SIZE, 0);
  writeBlock(memory, rest);
  writeBlock(memory, { ...block, size, last: false });
  return rest;
}

/** Takes from the top, so that the program's own block can still grow. Gives a segment, or 0 if nothing fits. */
export function allocateBlock(memory: Memory, chains: readonly number[], paragraphs: number, owner: number): number {
  for (const [index, first] of chains.entries()) {
    const block = freeBlocks(memory, first, chains[index + 1] || Infinity).findLast(({ size }) => size >= paragraphs);
    if (!block) continue;
    if (block.size > paragraphs) return split(memory, block, block.size - paragraphs - 1, owner).segment + 1;
    writeBlock(memory, { ...block, owner });
    return block.segment + 1;
  }
  return 0;
}

export function freeBlock(memory: Memory, segment: number): void {
  if (readBlock(memory, segment - 1)) memory.write16(linear(segment - 1, Mcb.Owner), Mcb.Free);
}

export function ownerOfBlock(memory: Memory, segment: number): number | undefined {
  return readBlock(memory, segment - 1)?.owner;
}

/** A COM program starts out owning all memory. Gives what lies beyond its 64 KB back to DOS. */
export function trimComProgram(memory: Memory, psp: number): void {
  const block = readBlock(memory, psp - 1);
  if (block && block.size > COM_PARAGRAPHS) split(memory, block, COM_PARAGRAPHS, Mcb.Free);
}
