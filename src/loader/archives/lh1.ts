// LHarc 1's method, which 7-Zip lacks: a 4 KB window, with literals and match lengths under an adaptive Huffman code.

const LITERALS = 256;
const SHORTEST_MATCH = 3;
const LONGEST_MATCH = 60;
const SYMBOLS = LITERALS + LONGEST_MATCH - SHORTEST_MATCH + 1;
const NODES = SYMBOLS * 2 - 1;
const ROOT = NODES - 1;
const WEIGHT_LIMIT = 0x8000;
/** The window starts full of these. */
const SPACE = 0x20;
const LOW_DISTANCE_BITS = 6;
/** The upper bits of a distance have a fixed prefix code: how many codes there are of 1, 2, ... 8 bits. */
const DISTANCE_CODES_BY_LENGTH = [0, 0, 1, 3, 8, 12, 24, 16];

interface TreeNode {
  weight: number;
  /** The index of the first of two children, or the complement of a leaf's symbol. */
  readonly content: number;
}

/** The nodes stay sorted by weight, with siblings side by side. */
class AdaptiveTree {
  private nodes: TreeNode[] = [];
  private readonly parents = new Int16Array(NODES);

  constructor() {
    this.build(Array.from({ length: SYMBOLS }, (_, symbol) => ({ weight: 1, content: ~symbol })));
  }

  decode(nextBit: () => number): number {
    let index = ROOT;
    while (this.nodes[index].content >= 0) index = this.nodes[index].content + nextBit();
    const leaf = this.nodes[index];
    if (this.nodes[ROOT].weight === WEIGHT_LIMIT) {
      const leaves = this.nodes.filter(({ content }) => content < 0);
      for (const node of leaves) node.weight = (node.weight + 1) >> 1;
      this.build(leaves);
      index = this.nodes.indexOf(leaf);
    }
    this.count(index);
    return ~leaf.content;
  }

  private build(leaves: TreeNode[]): void {
    const nodes = (this.nodes = leaves);
    for (let child = 0; nodes.length < NODES; child += 2) {
      const weight = nodes[child].weight + nodes[child + 1].weight;
      nodes.splice(nodes.findLastIndex((node) => node.weight <= weight) + 1, 0, { weight, content: child });
    }
    nodes.forEach((_, index) => this.adopt(index));
  }

  /** Adds one to a node and its ancestors, each first changing places with the last node of its old weight. */
  private count(leaf: number): void {
    const { nodes } = this;
    for (let index = leaf; index !== ROOT; index = this.parents[index]) {
      const node = nodes[index];
      let place = index;
      while (nodes[place + 1].weight === node.weight) place++;
      node.weight++;
      nodes[index] = nodes[place];
      nodes[place] = node;
      this.adopt(index);
      this.adopt((index = place));
    }
    nodes[ROOT].weight++;
  }

  private adopt(index: number): void {
    const { content } = this.nodes[index];
    if (content >= 0) this.parents[content] = this.parents[content + 1] = index;
  }
}

function readDistance(nextBit: () => number): number {
  let [code, distance] = [0, 0];
  for (const count of DISTANCE_CODES_BY_LENGTH) {
    code = code * 2 + nextBit();
    if (code < count) break;
    code -= count;
    distance += count;
  }
  distance += code;
  for (let bit = 0; bit < LOW_DISTANCE_BITS; bit++) distance = distance * 2 + nextBit();
  return distance + 1;
}

export function expandLh1(packed: Uint8Array, size: number): Uint8Array {
  let position = 0;
  const nextBit = (): number => (packed[position >>> 3] >> (7 - (position++ & 7))) & 1;
  const tree = new AdaptiveTree();
  const output = new Uint8Array(size);
  let at = 0;
  while (at < size && position < packed.length * 8) {
    const symbol = tree.decode(nextBit);
    if (symbol < LITERALS) {
      output[at++] = symbol;
      continue;
    }
    const distance = readDistance(nextBit);
    const end = Math.min(size, at + symbol - LITERALS + SHORTEST_MATCH);
    for (; at < end; at++) output[at] = at < distance ? SPACE : output[at - distance];
  }
  return output.subarray(0, at);
}
