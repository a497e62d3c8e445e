// FSTENV, FLDENV, FSAVE and FRSTOR, in their real-mode layouts.
import { Exception, FpuLayout, Tag } from "./layout.js";
import type { FpuOperand } from "./operand.js";
import { EXTENDED, Kind, unpack } from "./real.js";
import { type FpuStack, isDenormal, isUnnormal } from "./stack.js";
import { readExtended, writeExtended } from "./transfer.js";

const FIELD_COUNT = 7;
const REGISTER_SIZE = 10;
const OPCODE_MASK = 0x7ff;
/** The 32-bit layout fills the upper half of a 16-bit field with ones. */
const PADDING = 0xffff0000;
/** An address is split: its low word has a field, and the rest starts at this bit of the next. */
const UPPER_ADDRESS_SHIFT = 12;

const enum SavedTag {
  Valid,
  Zero,
  Special,
  Empty,
}

function savedTag(stack: FpuStack, slot: number): SavedTag {
  if (stack.isEmpty(slot)) return SavedTag.Empty;
  const fields = stack.fields(slot);
  if (isDenormal(fields) || isUnnormal(fields)) return SavedTag.Special;
  const { kind } = unpack(fields, EXTENDED);
  return kind === Kind.Finite ? SavedTag.Valid : kind === Kind.Zero ? SavedTag.Zero : SavedTag.Special;
}

/** Checks the operand, and returns the size of one field of the environment. */
function checkedFieldSize(operand: FpuOperand, withRegisters: boolean): number {
  const size = operand.wide ? 4 : 2;
  operand.check(FIELD_COUNT * size + (withRegisters ? 8 * REGISTER_SIZE : 0));
  return size;
}

/** Leaves all exceptions masked, so that a handler can use the x87. */
export function saveEnvironment(stack: FpuStack, operand: FpuOperand, withRegisters: boolean): void {
  const size = checkedFieldSize(operand, withRegisters);
  const { status } = stack;
  let tagWord = 0;
  for (let slot = 0; slot < 8; slot++) tagWord |= savedTag(stack, slot) << (2 * slot);
  const split = (address: number, opcode: number): number[] => [
    address | PADDING,
    ((address >>> 16) << UPPER_ADDRESS_SHIFT) | opcode,
  ];
  const fields = [
    ...[status.control, status.statusWord, tagWord].map((word) => word | PADDING),
    ...split(status.words[FpuLayout.LastInstruction >> 2], status.words[FpuLayout.LastOpcode >> 2]),
    ...split(status.words[FpuLayout.LastOperand >> 2], 0),
  ];
  fields.forEach((field, index) => {
    if (operand.wide) operand.write32(index * size, field);
    else operand.write16(index * size, field & 0xffff);
  });
  for (let index = 0; withRegisters && index < 8; index++) {
    writeExtended(stack, stack.slot(index), operand, FIELD_COUNT * size + index * REGISTER_SIZE);
  }
  status.loadControl(status.control | Exception.All);
}

export function loadEnvironment(stack: FpuStack, operand: FpuOperand, withRegisters: boolean): void {
  const size = checkedFieldSize(operand, withRegisters);
  const { status, tags } = stack;
  const field = (index: number): number => (operand.wide ? operand.read32(index * size) : operand.read16(index * size));
  const address = (index: number): number =>
    (field(index) & 0xffff) | ((field(index + 1) >>> UPPER_ADDRESS_SHIFT) << 16);
  status.load(field(0) & 0xffff, field(1) & 0xffff);
  status.words[FpuLayout.LastInstruction >> 2] = address(3);
  status.words[FpuLayout.LastOpcode >> 2] = field(4) & OPCODE_MASK;
  status.words[FpuLayout.LastOperand >> 2] = address(5);
  for (let index = 0; withRegisters && index < 8; index++) {
    readExtended(stack, stack.slot(index), operand, FIELD_COUNT * size + index * REGISTER_SIZE);
  }
  for (let slot = 0; slot < 8; slot++) {
    const empty = ((field(2) >> (2 * slot)) & 3) === SavedTag.Empty;
    tags[slot] = (tags[slot] & Tag.Image) | (empty ? Tag.Empty : 0);
  }
}
