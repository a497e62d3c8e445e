// WebAssembly instructions as trees. Operations on constants are folded as the tree is built.

/** A number is a 32-bit constant, and an array a sequence. A function is asked for its code when that is encoded. */
export type Code = number | Node | readonly Code[] | (() => Code);

// prettier-ignore
export const enum Op {
  Unreachable = 0x00, Block = 0x02, Loop = 0x03, If = 0x04, Else = 0x05, End = 0x0b,
  Branch = 0x0c, BranchIf = 0x0d, BranchTable = 0x0e, Return = 0x0f, Call = 0x10, CallIndirect = 0x11,
  Drop = 0x1a, Select = 0x1b, LocalGet = 0x20, LocalSet = 0x21,
  Load32 = 0x28, Load64, LoadF32 = 0x2a, LoadF64 = 0x2b, Load8 = 0x2d, Load16 = 0x2f,
  Store32 = 0x36, Store64, StoreF32 = 0x38, StoreF64 = 0x39, Store8 = 0x3a, Store16 = 0x3b,
  Const = 0x41, ConstF64 = 0x44,
  IsZero = 0x45, Equal, NotEqual, Less, Below, Greater, Above, LessOrEqual, BelowOrEqual, GreaterOrEqual, AboveOrEqual,
  IsZero64 = 0x50, NotEqual64 = 0x52, EqualF64 = 0x61, NotEqualF64, LessF64, GreaterF64, LessOrEqualF64, GreaterOrEqualF64,
  LeadingZeros = 0x67, TrailingZeros, CountOnes, Add, Subtract, Multiply, DivideSigned, Divide,
  Remainder = 0x70, And, Or, Xor, ShiftLeft, ShiftRightSigned, ShiftRight, RotateLeft, RotateRight,
  Multiply64 = 0x7e, DivideSigned64, Divide64, Or64 = 0x84, ShiftLeft64 = 0x86, ShiftRight64 = 0x88,
  AbsF64 = 0x99, NegateF64, CeilF64, FloorF64, TruncateF64, NearestF64, SqrtF64,
  AddF64, SubtractF64, MultiplyF64, DivideF64, CopySignF64 = 0xa6,
  Narrow = 0xa7, F64ToInteger = 0xaa, WidenSigned = 0xac, Widen, F64ToInteger64 = 0xb0, F64ToF32 = 0xb6, IntegerToF64,
  Integer64ToF64 = 0xb9, Unsigned64ToF64, F32ToF64, F64ToBits = 0xbd, BitsToF64 = 0xbf,
  SignExtend8 = 0xc0, SignExtend16,
}

// prettier-ignore
export const enum Type { Int32 = 0x7f, Int64 = 0x7e, Float64 = 0x7c, None = 0x40 }

/** The target of a branch. The encoder notes how deeply it is nested. */
export class Label {
  depth = 0;
}

export const NOTHING: Code = [];

/** One instruction, after the code for its operands. */
export class Node {
  constructor(
    readonly op: Op,
    readonly first: Code | undefined,
    readonly second: Code | undefined,
    readonly immediate: number,
    readonly labels: readonly Label[] | undefined,
  ) {}
}

export function apply(op: Op, first?: Code, second?: Code, immediate = 0): Node {
  return new Node(op, first, second, immediate, undefined);
}

/** Locals are told apart by a number below this. A function's parameters have the first numbers. */
export const MOST_LOCALS = 0x80;
export const LOCAL_TYPE_SHIFT = 8;

/** A local variable, which stands for its own value. */
export class Local extends Node {
  constructor(number: number, type = Type.Int32) {
    super(Op.LocalGet, undefined, undefined, number | (type << LOCAL_TYPE_SHIFT), undefined);
  }

  set(value: Code): Code {
    return apply(Op.LocalSet, value, undefined, this.immediate);
  }
}

export function add(a: Code, b: Code): Code {
  if (b === 0 || a === 0) return b === 0 ? a : b;
  return typeof a === "number" && typeof b === "number" ? (a + b) | 0 : apply(Op.Add, a, b);
}

export function sub(a: Code, b: Code): Code {
  return typeof b === "number" ? add(a, -b | 0) : apply(Op.Subtract, a, b);
}

export function and(a: Code, b: Code): Code {
  if (b === -1) return a;
  return typeof a === "number" && typeof b === "number" ? a & b : apply(Op.And, a, b);
}

export function or(a: Code, b: Code): Code {
  if (b === 0 || a === 0) return b === 0 ? a : b;
  return typeof a === "number" && typeof b === "number" ? a | b : apply(Op.Or, a, b);
}

export function xor(a: Code, b: Code): Code {
  if (b === 0 || a === 0) return b === 0 ? a : b;
  return apply(Op.Xor, a, b);
}

export function shl(a: Code, count: Code): Code {
  if (count === 0) return a;
  return typeof a === "number" && typeof count === "number" ? a << count : apply(Op.ShiftLeft, a, count);
}

export const shr = (a: Code, count: Code): Code => (count === 0 ? a : apply(Op.ShiftRight, a, count));
export const sar = (a: Code, count: Code): Code => (count === 0 ? a : apply(Op.ShiftRightSigned, a, count));
export const mul = (a: Code, b: Code): Code => apply(Op.Multiply, a, b);
export const invert = (a: Code): Code => xor(a, -1);
export const bit = (a: Code, number: Code): Code => (number === 31 ? shr(a, 31) : and(shr(a, number), 1));

/** Each comparison's opposite, since a branch takes a comparison directly but not its negation. */
const OPPOSITES: Readonly<Partial<Record<Op, Op>>> = {
  [Op.Equal]: Op.NotEqual,
  [Op.NotEqual]: Op.Equal,
  [Op.Less]: Op.GreaterOrEqual,
  [Op.GreaterOrEqual]: Op.Less,
  [Op.Below]: Op.AboveOrEqual,
  [Op.AboveOrEqual]: Op.Below,
};

export function not(a: Code): Code {
  if (!(a instanceof Node)) return apply(Op.IsZero, a);
  if (a.op === Op.IsZero) return apply(Op.NotEqual, a.first, 0);
  const opposite = OPPOSITES[a.op];
  return opposite === undefined ? apply(Op.IsZero, a) : apply(opposite, a.first, a.second);
}

export const equal = (a: Code, b: Code): Code => apply(Op.Equal, a, b);
export const notEqual = (a: Code, b: Code): Code => apply(Op.NotEqual, a, b);
/** Signed. */
export const less = (a: Code, b: Code): Code => apply(Op.Less, a, b);
/** Unsigned. */
export const below = (a: Code, b: Code): Code => apply(Op.Below, a, b);
export const notBelow = (a: Code, b: Code): Code => apply(Op.AboveOrEqual, a, b);

/** Both values are computed. */
export function select(condition: Code, whenTrue: Code, whenFalse: Code): Code {
  if (typeof condition === "number") return condition ? whenTrue : whenFalse;
  return apply(Op.Select, [whenTrue, whenFalse], condition);
}

/** Signed. */
export const min = (a: Code, b: Code): Code => select(less(a, b), a, b);

/** Takes the low `size` bytes as a signed number. */
export function signed(value: Code, size: number): Code {
  if (size === 4) return value;
  if (typeof value === "number") return (value << (32 - 8 * size)) >> (32 - 8 * size);
  return apply(size === 1 ? Op.SignExtend8 : Op.SignExtend16, value);
}

/** Takes the low `size` bytes as an unsigned number. */
export function cut(value: Code, size: number): Code {
  const isCut = value instanceof Node && (value.op === Op.Load8 || (value.op === Op.Load16 && size === 2));
  return size === 4 || isCut ? value : and(value, size === 1 ? 0xff : 0xffff);
}

/** Zero-extends `size` bytes from `start + index`. */
export function load(size: number, start: number, index: Code = 0): Code {
  return apply(size === 4 ? Op.Load32 : size === 2 ? Op.Load16 : Op.Load8, index, undefined, start);
}

export function store(size: number, start: number, index: Code, value: Code): Code {
  return apply(size === 4 ? Op.Store32 : size === 2 ? Op.Store16 : Op.Store8, index, value, start);
}

export const END = apply(Op.End);
export const ELSE = apply(Op.Else);

/** Opens a block or loop that a later `END` closes. */
export function open(op: Op.Block | Op.Loop, label: Label): Code {
  return new Node(op, undefined, undefined, Type.None, [label]);
}

/** Opens a conditional that a later `ELSE` or `END` goes on from. */
export function openIf(condition: Code): Code {
  return apply(Op.If, condition, undefined, Type.None);
}

export function when(condition: Code, then: Code, otherwise?: Code): Code {
  const start = openIf(condition);
  return otherwise === undefined ? [start, then, END] : [start, then, ELSE, otherwise, END];
}

export function branch(label: Label): Code {
  return new Node(Op.Branch, undefined, undefined, 0, [label]);
}

export function branchIf(condition: Code, label: Label): Code {
  if (condition === 0) return NOTHING;
  return new Node(Op.BranchIf, condition, undefined, 0, [label]);
}

/** The last label takes every index that is out of range. */
export function branchTable(index: Code, labels: readonly Label[]): Code {
  return new Node(Op.BranchTable, index, undefined, 0, labels);
}

export const call = (functionIndex: number, ...values: Code[]): Code =>
  apply(Op.Call, values, undefined, functionIndex);
export const returns = (value: Code): Code => apply(Op.Return, value);
export const float = (value: number): Code => apply(Op.ConstF64, undefined, undefined, value);

/** Lays pieces of code out so that `head`, and each piece, can branch to the label of any later one. */
export function withForwardLabels(head: Code, pieces: readonly { label: Label; code: Code }[]): Code {
  const opened = pieces.map(({ label }) => open(Op.Block, label)).reverse();
  return [opened, head, pieces.map(({ code }) => [END, code])];
}
