import type { Step } from "./step.js";
import { Label, NOTHING, type Code } from "../wasm/code.js";

/** A bit for each general register, and this one for the flags. */
export const FLAGS_BIT = 1 << 8;

/** Steps that are only ever entered at the first. */
export class Block {
  readonly steps: Step[] = [];
  /** For jumps from earlier blocks. */
  readonly label = new Label();
  /** Set if the block starts a loop that cannot be entered anywhere else. */
  loop: { label: Label; last: Block } | undefined;
  code: Code = NOTHING;
  /** What must be valid on entry: registers in their locals, and the flags in memory. */
  needs = 0;
  /** The jumps to other blocks, each with what has been overwritten by then. */
  readonly edges: { target: Block; overwritten: number }[] = [];

  constructor(readonly index: number) {}

  get first(): Step {
    return this.steps[0];
  }
}

/** Cuts ordered steps into blocks, and returns the block of each step by position. */
export function formBlocks(steps: readonly Step[]): { blocks: Block[]; blockAt: Block[] } {
  const blocks: Block[] = [];
  const blockAt = steps.map((step, position) => {
    const { isEntry, predecessors } = step;
    const continues = !isEntry && predecessors.length === 1 && predecessors[0].position === position - 1;
    if (!continues) blocks.push(new Block(blocks.length));
    const block = blocks[blocks.length - 1];
    block.steps.push(step);
    return block;
  });
  for (const block of blocks) findLoop(block, blocks, blockAt);
  return { blocks, blockAt };
}

/** Other backward jumps go through the region's dispatcher. As all loop heads are entries, these loops never nest. */
function findLoop(head: Block, blocks: readonly Block[], blockAt: readonly Block[]): void {
  const start = head.first.position;
  const sources = head.first.predecessors
    .filter((step) => step.position >= start)
    .map((step) => blockAt[step.position]);
  if (sources.length === 0) return;
  for (let index = head.index; index < blocks.length; index++) {
    const block = blocks[index];
    const { isEntry, predecessors } = block.first;
    if (block !== head && (isEntry || predecessors.some((step) => step.position < start))) return;
    if (sources.includes(block)) head.loop = { label: new Label(), last: block };
  }
}

/** Adds to each block's needs those of the blocks that it leads to. */
export function spreadNeeds(blocks: readonly Block[]): void {
  for (let changed = true; changed;) {
    changed = false;
    for (let index = blocks.length - 1; index >= 0; index--) {
      const block = blocks[index];
      const before = block.needs;
      for (const { target, overwritten } of block.edges) block.needs |= target.needs & ~overwritten;
      changed ||= block.needs !== before;
    }
  }
}
