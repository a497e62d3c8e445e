import { Instruction } from "../instruction.js";
import type { Handler } from "./handler.js";
import { HANDLERS } from "./handlers.js";

export const NOT_CACHED = -1;

/** The commonest 8- and 16-bit instructions, which the interpreter's inner loop does without calling a handler. */
export const enum Shortcut {
  None,
  Move8,
  Move16,
  LoadAddress,
  LoadSegment,
  LoadFar,
  Exchange16,
  Push,
  Pop,
  StoreString,
  LoadString,
  JumpIfEqual,
  JumpIfNotEqual,
  JumpIf,
  Jump,
  Loop,
  Call,
  Return,
  Add,
  AddWithCarry,
  Subtract,
  SubtractWithBorrow,
  Compare,
  Step,
  And,
  Or,
  Xor,
  Test,
  ShiftLeft,
  ShiftRight,
}

/** What an instruction does with its memory operand. */
export const enum Access {
  None,
  ReadsSource,
  ReadsDestination,
  WritesDestination,
}

/** An instruction at its place in memory, with what the engines have learnt about it. */
export class CachedInstruction extends Instruction {
  /** The physical address, until the bytes there change. */
  address = NOT_CACHED;
  execute: Handler = HANDLERS.invalid;
  /** Guesses at what runs next, which hold if their address is right: the one behind it, and the last jumped to. */
  next: CachedInstruction = this;
  target: CachedInstruction = this;

  shortcut = Shortcut.None;
  access = Access.None;
  /** For the shortcut: where in `Memory.buffer` the register operands lie. */
  to = 0;
  from = 0;

  /** Whether the program keeps changing its immediate or displacement, which are then read afresh each time. */
  isPatched = false;
  /** How often WebAssembly code has left it to the interpreter. */
  fallbacks = 0;
  /** How often it has met a case that compiled code is not quick at, such as video memory. */
  slowRuns = 0;
}
