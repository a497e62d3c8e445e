// The logic between the CPU and the planes. A cell of video memory is one 32-bit word with a byte for each plane,
// plane 0 lowest, so that all four are handled at once.
import { EVERY_PLANE, GraphicsRegister, Path, PathOperation, SPREAD_TO_PLANES } from "../bus/planar-path.js";

/** FFh in each plane whose bit is set. */
export function planeMask(bits: number): number {
  return Math.imul(Math.imul(bits & 0x0f, SPREAD_TO_PLANES) & EVERY_PLANE, 0xff);
}

export function configurePath(path: Int32Array, register: GraphicsRegister, value: number): void {
  switch (register) {
    case GraphicsRegister.BitMask:
      path[Path.BitMask] = Math.imul(value, EVERY_PLANE);
      break;
    case GraphicsRegister.SetReset:
      path[Path.SetReset] = planeMask(value);
      break;
    case GraphicsRegister.EnableSetReset:
      path[Path.EnableSetReset] = planeMask(value);
      break;
    case GraphicsRegister.ColourCompare:
      path[Path.ColourCompare] = planeMask(value);
      break;
    case GraphicsRegister.ColourCare:
      path[Path.ColourCare] = planeMask(value);
      break;
    case GraphicsRegister.DataRotate:
      path[Path.Rotation] = value & 7;
      path[Path.Operation] = value >> 3;
      break;
    case GraphicsRegister.ReadMap:
      path[Path.ReadPlane] = value;
      break;
    case GraphicsRegister.Mode:
      path[Path.WriteMode] = value & 3;
      path[Path.ReadMode] = (value >> 3) & 1;
  }
}

/** The cell that a byte from the CPU becomes, before the map mask picks the planes that take it. */
export function cellToWrite(path: Int32Array, byte: number): number {
  const latches = path[Path.Latches];
  const mode = path[Path.WriteMode];
  if (mode === 1) return latches;
  let mask = path[Path.BitMask];
  let data: number;
  if (mode === 2) {
    data = planeMask(byte);
  } else {
    const rotated = Math.imul((((byte << 8) | byte) >> path[Path.Rotation]) & 0xff, EVERY_PLANE);
    if (mode === 0) {
      data = blend(rotated, path[Path.SetReset], path[Path.EnableSetReset]);
    } else {
      data = path[Path.SetReset];
      mask &= rotated;
    }
  }
  const operation: PathOperation = path[Path.Operation];
  if (operation === PathOperation.And) data &= latches;
  else if (operation === PathOperation.Or) data |= latches;
  else if (operation === PathOperation.Xor) data ^= latches;
  return blend(latches, data, mask);
}

/** The byte that the CPU gets from a cell: one plane, or in read mode 1 the pixels that have a certain colour. */
export function byteToRead(path: Int32Array, cell: number, plane: number): number {
  if (path[Path.ReadMode] === 0) return (cell >> (plane << 3)) & 0xff;
  const differences = (cell ^ path[Path.ColourCompare]) & path[Path.ColourCare];
  const folded = differences | (differences >> 16);
  return ~(folded | (folded >> 8)) & 0xff;
}

/** `fresh` where the mask has ones, `old` elsewhere. */
export function blend(old: number, fresh: number, mask: number): number {
  return old ^ ((old ^ fresh) & mask);
}
