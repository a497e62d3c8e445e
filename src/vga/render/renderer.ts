// The VGA's ways of shifting cells of memory out as pixels.
import { spreadNibble, type LinePainter } from "./raster.js";

/** How the address counter reaches memory. */
export interface Fetch {
  readonly cells: Int32Array;
  readonly shift: number;
  readonly mask: number;
  /** The bits of the row scan that replace address bits 13 and 14. */
  readonly bankBits: number;
}

/** Writes the pixels of one cell, from word `at` on. */
type Shifter = (cell: number, words: Int32Array, at: number) => void;

const BANK_SHIFT = 13;

/** Eight pixels, with a bit in each plane. */
function shiftPlanar(cell: number, words: Int32Array, at: number): void {
  words[at] = gatherPlanes(cell >> 4);
  words[at + 1] = gatherPlanes(cell);
}

function gatherPlanes(nibbles: number): number {
  return (
    spreadNibble(nibbles) |
    (spreadNibble(nibbles >> 8) << 1) |
    (spreadNibble(nibbles >> 16) << 2) |
    (spreadNibble(nibbles >> 24) << 3)
  );
}

/** Four pixels from the even planes, then four from the odd ones, two bits from each. */
function shiftInterleaved(cell: number, words: Int32Array, at: number): void {
  words[at] = spreadPairs(cell) | (spreadPairs(cell >> 16) << 2);
  words[at + 1] = spreadPairs(cell >> 8) | (spreadPairs(cell >> 24) << 2);
}

function spreadPairs(byte: number): number {
  return ((byte >> 6) & 3) | ((byte & 0x30) << 4) | ((byte & 0x0c) << 14) | ((byte & 3) << 24);
}

/** Four pixels, one from each plane. */
function shiftBytes(cell: number, words: Int32Array, at: number): void {
  words[at] = cell;
}

export type ShiftMode = "planar" | "interleaved" | "bytes";

const SHIFTERS: Record<ShiftMode, Shifter> = { planar: shiftPlanar, interleaved: shiftInterleaved, bytes: shiftBytes };

export function graphicsPainter(mode: ShiftMode, { cells, shift, mask, bankBits }: Fetch): LinePainter {
  const shifter = SHIFTERS[mode];
  const wordsPerCell = mode === "bytes" ? 1 : 2;
  const counterMask = mask & ~(bankBits << BANK_SHIFT);
  return ({ words }, address, rowScan, count) => {
    const bank = (rowScan & bankBits) << BANK_SHIFT;
    for (let column = 0; column < count; column++) {
      shifter(cells[(((address + column) << shift) & counterMask) | bank], words, column * wordsPerCell);
    }
  };
}
