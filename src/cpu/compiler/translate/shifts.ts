import { Carries } from "../../flags.js";
import { Operand, type Size } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Builder } from "../builder.js";
import { carriesFor } from "../pending-flags.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { Use } from "./memory.js";
import { locate, read } from "./operands.js";
import type { Translation, Translations } from "./translation.js";

interface Operands {
  readonly value: Code;
  /** From 1 to 31; if it is 0, the outcome is not used. */
  readonly count: Code;
  readonly width: number;
  readonly size: Size;
}

interface Shift {
  readonly isLeft: boolean;
  /** A rotation changes only CF and OF. */
  readonly rotates: boolean;
  result(operands: Operands, b: Builder): Code;
  carry(operands: Operands, result: Code): Code;
}

const lastOutOnRight = ({ value, count }: Operands): Code => w.bit(value, w.sub(count, 1));
const lastOutOnLeft = ({ value, count, width }: Operands): Code => w.bit(w.shl(value, w.sub(count, 1)), width - 1);

function rotateLeft({ value, width }: Operands, count: Code): Code {
  if (width === 32) return w.apply(w.Op.RotateLeft, value, count);
  const steps = w.and(count, width - 1);
  return w.or(w.shl(value, steps), w.shr(value, w.sub(width, steps)));
}

export const shifts = {
  shl: shift({ isLeft: true, rotates: false, result: (o) => w.shl(o.value, o.count), carry: lastOutOnLeft }),
  shr: shift({ isLeft: false, rotates: false, result: (o) => w.shr(o.value, o.count), carry: lastOutOnRight }),
  sar: shift({
    isLeft: false,
    rotates: false,
    result: (o) => w.sar(w.signed(o.value, o.size), o.count),
    carry: (o) => w.bit(w.signed(o.value, o.size), w.sub(o.count, 1)),
  }),
  rol: shift({ isLeft: true, rotates: true, result: (o) => rotateLeft(o, o.count), carry: (_, all) => w.and(all, 1) }),
  ror: shift({
    isLeft: false,
    rotates: true,
    result: (o) => rotateLeft(o, w.sub(32, o.count)),
    carry: (o, result) => w.bit(result, o.width - 1),
  }),
  rcl: (b, i) => emitShift(b, i, i.source, throughCarry(i, true)),
  rcr: (b, i) => emitShift(b, i, i.source, throughCarry(i, false)),

  shld(b, i) {
    const result = (o: Operands): Code => w.or(w.shl(o.value, o.count), w.shr(b.register(i.source), rest(o)));
    emitShift(b, i, i.third, { isLeft: true, rotates: false, result, carry: lastOutOnLeft });
  },

  shrd(b, i) {
    const result = (o: Operands): Code => w.or(w.shr(o.value, o.count), w.shl(b.register(i.source), rest(o)));
    emitShift(b, i, i.third, { isLeft: false, rotates: false, result, carry: lastOutOnRight });
  },
} satisfies Translations;

function throughCarry(i: CachedInstruction, isLeft: boolean): Shift {
  const [out, around] = isLeft ? [w.shl, w.shr] : [w.shr, w.shl];
  if (i.size === 4 || (i.source === Operand.Immediate && i.immediate === 1 && !i.isPatched)) {
    const result = (o: Operands, b: Builder): Code => {
      const carry = w.shl(b.readFlags().carry, isLeft ? w.sub(o.count, 1) : rest(o));
      return w.or(w.or(out(o.value, o.count), carry), o.count === 1 ? 0 : around(around(o.value, 1), rest(o)));
    };
    return { isLeft, rotates: true, result, carry: isLeft ? lastOutOnLeft : lastOutOnRight };
  }
  // A byte or word has room for CF above it.
  const result = ({ value, count, width }: Operands, b: Builder): Code => {
    const ring = b.keep(w.or(value, w.shl(b.readFlags().carry, width)));
    const steps = b.keep(w.apply(w.Op.Remainder, count, width + 1));
    return w.or(out(ring, steps), around(ring, w.sub(width + 1, steps)));
  };
  return { isLeft, rotates: true, result, carry: (o, ring) => w.bit(ring, o.width) };
}

function rest({ width, count }: Operands): Code {
  return w.sub(width, count);
}

function shift(kind: Shift): Translation {
  return (b, i) => emitShift(b, i, i.source, kind);
}

function emitShift(b: Builder, i: CachedInstruction, countOperand: Operand, kind: Shift): void {
  const { size } = i;
  const width = 8 * size;
  const count = b.keep(w.and(read(b, i, countOperand), b.cpu.traits.shiftCountMask));
  if (typeof count !== "number" && b.cpu.traits.shiftCountMask > 31) b.giveUpIf(w.below(31, count));
  const destination = locate(b, i, i.destination, Use.Write);
  // A count of zero must not store, which a device would notice.
  if (b.isOftenSlow) b.giveUpIf(w.not(count));
  const operands = { value: b.keep(destination.read()), count, width, size };
  if (count === 0) return;

  const result = b.keep(kind.result(operands, b));
  const carry = b.keep(kind.carry(operands, result));
  const sign = w.bit(result, width - 1);
  const carries = carriesFor(carry, w.xor(sign, kind.isLeft ? carry : w.bit(result, width - 2)));
  let flags = { result: w.signed(result, size), carries, carry };
  if (kind.rotates) {
    const old = b.readOtherFlags();
    flags = { result: old.result, carries: w.or(w.and(old.carries, ~(Carries.Out | Carries.IntoTop)), carries), carry };
  }
  if (typeof count !== "number") {
    const old = b.readFlags();
    flags = {
      result: w.select(count, flags.result, old.result),
      carries: w.select(count, flags.carries, old.carries),
      carry: w.select(count, carry, old.carry),
    };
  }
  b.setFlags(flags);
  destination.write(w.select(count, result, operands.value));
}
