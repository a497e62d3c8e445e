import type { Memory } from "./memory.js";

/**
 * The state of a VGA's path between the CPU and its four planes, as indexes of 32-bit words. It lies in shared memory,
 * because programs in the 16-colour modes and mode X write a register and a byte for every pixel or few, and compiled
 * code does that without calling the card.
 */
export const enum Path {
  Latches,
  WriteMode,
  Rotation,
  Operation,
  ReadMode,
  ReadPlane,
  /** These six are masks that span the four planes. */
  BitMask,
  SetReset,
  EnableSetReset,
  ColourCompare,
  ColourCare,
  MapMask,
  /** How many bytes from A0000h on each address one cell. While this is 0, only the card may touch any of this state. */
  PlanarSize,
  /** Where in `Memory.buffer` the cell at A0000h lies. A cell has a byte for each plane, plane 0 lowest. */
  FirstCell,
  /** Not 0 once a cell has changed. */
  Changed,
  /** Not 0 while the card must be told of each change. */
  Watched,
  /** Bytes: the chip's index, then its registers. */
  Graphics,
  Sequencer = Graphics + 3,
  Count = Sequencer + 2,
}

/** How the CPU's data is combined with the latches. */
export const enum PathOperation {
  Replace,
  And,
  Or,
  Xor,
}

export const enum GraphicsRegister {
  SetReset,
  EnableSetReset,
  ColourCompare,
  DataRotate,
  ReadMap,
  Mode,
  Miscellaneous,
  ColourCare,
  BitMask,
}

/** The bits that each of those has. */
export const GRAPHICS_WIDTHS = [0x0f, 0x0f, 0x0f, 0x1f, 0x03, 0x7b, 0x0f, 0x0f, 0xff];
export const EVERY_PLANE = 0x01010101;
/** Multiplying by this moves bit n of four to bit 8n. */
export const SPREAD_TO_PLANES = 0x204081;

export function allocatePath(memory: Memory): Int32Array {
  return new Int32Array(memory.buffer, memory.allocateShared(4 * Path.Count), Path.Count);
}

export function registerBytes(path: Int32Array, chip: Path.Graphics | Path.Sequencer): Uint8Array {
  return new Uint8Array(path.buffer, path.byteOffset + 4 * chip);
}
