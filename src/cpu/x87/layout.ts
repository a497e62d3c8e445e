/**
 * The x87's state, as byte offsets from `Fpu.base` in the machine's shared memory.
 *
 * Compiled code may do an instruction itself, with one double operation, when all of this holds; otherwise it calls
 * the `Fpu`, before changing anything:
 *
 * - No operand's tag has `Tag.Empty`, and the register that a push fills has it.
 * - Every number loaded or computed is normal, or a zero that did not come from underflow. A register whose double
 *   will not do holds NaN, so this one test finds those too.
 * - For anything that can round: `Control & ControlWord.FastMask` is `ControlWord.Fast`, and `Status` already has
 *   `Exception.Precision`. FIST and FRNDINT may also round in the other directions.
 * - For anything but arithmetic, square roots and comparisons: the operand's tag is `Tag.Double`.
 *
 * It then sets the result's tag to `Tag.Double`, adds `Tag.Empty` to the tag of a register that it pops, and fills in
 * the three `Last` fields. Only comparisons, which clear C1, and FXAM change the condition codes.
 */
export const enum FpuLayout {
  /** A double for each physical register. ST(i) is register `(Top + i) & 7`. */
  Values = 0,
  /** A byte for each physical register. */
  Tags = 80,
  /** This field and the next five are 32-bit integers. */
  Top = 96,
  Control = 100,
  /** The status word without its TOP field. */
  Status = 104,
  /** The linear address of the last instruction that was not a control instruction. */
  LastInstruction = 108,
  /** Its eleven bits: `(opcode & 7) << 8 | modrm`. */
  LastOpcode = 112,
  /** The linear address of the last memory operand of such an instruction. */
  LastOperand = 116,
  /** Three 32-bit words for each register: low significand, high significand, sign and exponent. */
  Images = 120,
  Size = 240,
}

export const enum Tag {
  /** The double is the register's exact value, and is normal or zero. */
  Double = 0,
  Empty = 1,
  /** The exact value is the register's 80-bit image. The double is the nearest one, or NaN if that will not do. */
  Image = 2,
}

/** Flags of the status word, and their masks in the control word. */
export const enum Exception {
  Invalid = 0x01,
  Denormal = 0x02,
  ZeroDivide = 0x04,
  Overflow = 0x08,
  Underflow = 0x10,
  Precision = 0x20,
  All = 0x3f,
}

export const enum StatusWord {
  StackFault = 0x0040,
  ErrorSummary = 0x0080,
  C0 = 0x0100,
  C1 = 0x0200,
  C2 = 0x0400,
  C3 = 0x4000,
  Busy = 0x8000,
  Conditions = C0 | C1 | C2 | C3,
  TopShift = 11,
  TopMask = 7 << TopShift,
}

/** The condition codes after a comparison. */
export const enum Order {
  Greater = 0,
  Less = StatusWord.C0,
  Equal = StatusWord.C3,
  Unordered = StatusWord.C0 | StatusWord.C2 | StatusWord.C3,
}

export const enum ControlWord {
  /** Reserved, and always reads as 1. */
  AlwaysSet = 0x0040,
  /** Only the 8087 has this mask over all exceptions. */
  InterruptsDisabled = 0x0080,
  PrecisionShift = 8,
  /** Set for 53 and for 64 bits. */
  DoubleOrMore = 0x0200,
  RoundingShift = 10,
  RoundingMask = 3 << RoundingShift,
  /** Clear on an 8087 or 287: the two infinities are one. */
  Affine = 0x1000,
  Writable = 0x1f3f,
  Initial = 0x037f,
  Fast = DoubleOrMore | Exception.Precision,
  FastMask = Fast | RoundingMask,
}

export const enum Rounding {
  Nearest,
  Down,
  Up,
  Truncate,
}

/** The reg field of the arithmetic opcodes. The reversed forms compute `other - ST(0)` and `other / ST(0)`. */
export const enum Operation {
  Add,
  Multiply,
  Compare,
  CompareAndPop,
  Subtract,
  SubtractReversed,
  Divide,
  DivideReversed,
}
