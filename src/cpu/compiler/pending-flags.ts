import { Flag } from "../cpu.js";
import { Carries } from "../flags.js";
import { Condition, type Size } from "../instruction.js";
import { CARRIES, CARRY, LEFT, RESULT, RIGHT } from "./locals.js";
import { Field, type SharedState } from "./shared-state.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";

/**
 * How the flags could be computed at some point in a block. Nothing is computed until something reads them, and they
 * are stored only on the way to code that needs them.
 */
export interface PendingFlags {
  /** As in `LazyFlags`. */
  readonly result: Code;
  readonly carries: Code;
  /** CF, as 0 or 1. */
  readonly carry: Code;
  /** Whether CF still comes from memory, as it was when the block began. */
  readonly inheritsCarry: boolean;
  /** Whether `carries` may invert the sign or the parity. */
  readonly mayBeInverted?: boolean;
  /** The size of a subtraction whose operands are in `LEFT` and `RIGHT`, which conditions can compare directly. */
  readonly comparison?: Size;
}

/** What `LEFT`, `RIGHT` and `RESULT` hold. The result is not cut to size. */
export type Arithmetic = "add" | "adc" | "sub" | "sbb" | "logic" | "inc" | "dec";

/** The ways in which flags can be pending. Each exists once, so that exits in the same state can share their code. */
export class FlagStates {
  readonly stored: PendingFlags;
  /** Worked out into `RESULT`, `CARRIES` and `CARRY`. */
  readonly explicit: PendingFlags = {
    result: RESULT,
    carries: CARRIES,
    carry: CARRY,
    inheritsCarry: false,
    mayBeInverted: true,
  };
  private readonly known = new Map<string, PendingFlags>();

  constructor(private readonly state: SharedState) {
    const carries = state.get(Field.Carries);
    this.stored = {
      result: state.get(Field.Result),
      carries,
      carry: w.shr(carries, 31),
      inheritsCarry: true,
      mayBeInverted: true,
    };
  }

  /** After INC and DEC, CF is in `CARRY` unless it is inherited. */
  after(kind: Arithmetic, size: Size, inheritsCarry = false): PendingFlags {
    const key = kind + (inheritsCarry ? -size : size);
    const flags = this.known.get(key) ?? this.describe(kind, size, inheritsCarry);
    this.known.set(key, flags);
    return flags;
  }

  store(flags: PendingFlags): Code {
    if (flags === this.stored) return w.NOTHING;
    return [this.state.set(Field.Carries, flags.carries), this.state.set(Field.Result, flags.result)];
  }

  private describe(kind: Arithmetic, size: Size, inheritsCarry: boolean): PendingFlags {
    const result = w.signed(RESULT, size);
    if (kind === "logic") return { result, carries: 0, carry: 0, inheritsCarry };
    if (kind === "inc" || kind === "dec") {
      const carry = inheritsCarry ? this.stored.carry : CARRY;
      const changed = w.xor(RESULT, w.add(RESULT, kind === "inc" ? -1 : 1));
      const overflow = w.equal(result, (-1 << (8 * size - 1)) ^ (kind === "inc" ? 0 : -1));
      return { result, carries: w.or(carriesFor(carry, overflow), auxiliaryIn(changed)), carry, inheritsCarry };
    }
    const carries = size === 4 ? wideCarries(kind === "add" || kind === "adc") : narrowCarries(size);
    if (kind === "sub") return { result, carries, carry: w.below(LEFT, RIGHT), inheritsCarry, comparison: size };
    const wideCarry = kind === "add" ? w.below(RESULT, LEFT) : w.shr(carries, 31);
    return { result, carries, carry: size === 4 ? wideCarry : w.bit(RESULT, 8 * size), inheritsCarry };
  }
}

/** Bit n is the carry into bit n. */
const CARRIES_IN = w.xor(w.xor(LEFT, RIGHT), RESULT);

function auxiliaryIn(carriesIn: Code): Code {
  return w.shl(w.and(carriesIn, Flag.Auxiliary), Carries.AuxiliaryShift - 4);
}

function narrowCarries(size: Size): Code {
  // The format is chosen so that for words one shift does it.
  return size === 2 ? w.shl(CARRIES_IN, 15) : w.or(w.shl(w.shr(CARRIES_IN, 7), 30), auxiliaryIn(CARRIES_IN));
}

function wideCarries(adds: boolean): Code {
  const left = adds ? LEFT : w.invert(LEFT);
  const outs = w.or(w.and(left, RIGHT), w.and(w.or(left, RIGHT), adds ? w.invert(RESULT) : RESULT));
  return w.or(w.and(outs, Carries.Out | Carries.IntoTop), auxiliaryIn(CARRIES_IN));
}

export function carriesFor(carry: Code, overflow: Code): Code {
  return w.or(w.shl(carry, 31), w.shl(w.xor(carry, overflow), 30));
}

export function overflowOf({ carries }: PendingFlags): Code {
  return carries === 0 ? 0 : w.shr(w.xor(carries, w.shl(carries, 1)), 31);
}

function inversion(flags: PendingFlags, bit: Carries): Code {
  return flags.mayBeInverted ? w.bit(flags.carries, bit >> 1) : 0;
}

function signOf(flags: PendingFlags): Code {
  return w.xor(w.shr(flags.result, 31), inversion(flags, Carries.InvertSign));
}

function parityOf(flags: PendingFlags): Code {
  const isEven = w.not(w.and(w.apply(w.Op.CountOnes, w.cut(flags.result, 1)), 1));
  return w.xor(isEven, inversion(flags, Carries.InvertParity));
}

/** Gives 0 or 1. */
export function test(flags: PendingFlags, condition: Condition): Code {
  if (condition & 1) return w.not(test(flags, condition & ~1));
  const size = flags.comparison;
  switch (condition) {
    case Condition.Equal:
      return size ? w.equal(LEFT, RIGHT) : w.not(flags.result);
    case Condition.Below:
      return flags.carry;
    case Condition.BelowOrEqual:
      return size ? w.notBelow(RIGHT, LEFT) : w.or(flags.carry, w.not(flags.result));
    case Condition.Less:
      return size ? w.less(w.signed(LEFT, size), w.signed(RIGHT, size)) : w.xor(signOf(flags), overflowOf(flags));
    case Condition.LessOrEqual:
      if (size) return w.not(w.less(w.signed(RIGHT, size), w.signed(LEFT, size)));
      return w.or(test(flags, Condition.Less), w.not(flags.result));
    case Condition.Sign:
      return signOf(flags);
    case Condition.Overflow:
      return overflowOf(flags);
    default:
      return parityOf(flags);
  }
}

/** The arithmetic flags at their places in FLAGS. */
export function pack(flags: PendingFlags): Code {
  const auxiliary = w.and(w.shr(flags.carries, Carries.AuxiliaryShift - 4), Flag.Auxiliary);
  const low = w.or(w.or(flags.carry, w.shl(parityOf(flags), 2)), w.or(auxiliary, w.shl(w.not(flags.result), 6)));
  return w.or(low, w.or(w.shl(signOf(flags), 7), w.shl(overflowOf(flags), 11)));
}

/** The reverse of `pack`, as `unpackFlags` does it. */
export function unpack(packed: Code): { result: Code; carries: Code; carry: Code } {
  const carry = w.and(packed, Flag.Carry);
  const inversions = w.or(w.bit(packed, 7), w.and(w.shr(w.invert(packed), 1), Carries.InvertParity));
  const carries = w.or(carriesFor(carry, w.bit(packed, 11)), w.or(auxiliaryIn(packed), inversions));
  return { result: w.shl(w.and(w.invert(packed), Flag.Zero), 2), carries, carry };
}
