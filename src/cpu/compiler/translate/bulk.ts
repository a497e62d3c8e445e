import { Layout } from "../../../bus/memory.js";
import { Flag } from "../../cpu.js";
import { Operand, Register, registerOperand, Segment } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Builder } from "../builder.js";
import { BUDGET, QUADWORD } from "../locals.js";
import { Field } from "../shared-state.js";
import * as w from "../wasm/code.js";
import { Op, type Code } from "../wasm/code.js";

const CHUNK = 8;
const CX = Operand.Word + Register.CX;
/** By element size: what repeats an element through 32 bits. */
const REPEATERS = { 1: 0x01010101, 2: 0x00010001, 4: 1 };

/**
 * Does all but the last iteration of a forward REP MOVS or REP STOS eight bytes at a time, for as far as memory is
 * plain and the slice lasts. It counts CX and the ticks down, and returns how many bytes it did.
 */
export function transferInBulk(b: Builder, i: CachedInstruction): Code {
  const copies = i.operation === "movs";
  const shift = i.size >> 1;
  const [done, length, to, from] = [b.temporary(), b.temporary(), b.temporary(), b.temporary()];
  const [skip, again] = [new w.Label(), new w.Label()];

  const start = (address: w.Local, segment: Segment, pointer: Register): Code => {
    const offset = b.register(Operand.Word + pointer);
    const reach = b.segmentReach(segment);
    const room = w.sub(w.select(w.below(reach, 0xffff), reach, 0xffff), offset);
    return [address.set(w.add(b.segmentBase(segment), offset)), length.set(w.min(length, room))];
  };
  const setUp = [
    length.set(w.shl(w.min(w.sub(b.register(CX), 1), b.spareTicks), shift)),
    w.branchIf(w.less(length, CHUNK), skip),
    w.branchIf(w.and(b.state.get(Field.ControlFlags), Flag.Direction), skip),
    start(to, Segment.ES, Register.DI),
    // A destination just ahead of the source makes the copy repeat a pattern.
    copies
      ? [start(from, i.segment, Register.SI), w.branchIf(w.below(w.sub(to, from), CHUNK), skip)]
      : fillPattern(b, i),
  ];
  const hitsFetched = b.hitsFetched(to, length);
  if (hitsFetched !== 0) setUp.push(w.branchIf(hitsFetched, skip));

  b.emit([done.set(0), w.open(Op.Block, skip), setUp, w.open(Op.Loop, again)]);
  b.emit([
    w.branchIf(w.less(w.sub(length, done), CHUNK), skip),
    w.branchIf(w.not(w.apply(Op.IsZero64, w.apply(Op.Load64, w.add(to, done), undefined, Layout.GuardStart))), skip),
    w.apply(Op.Store64, w.add(to, done), copies ? w.apply(Op.Load64, w.add(from, done)) : QUADWORD),
    done.set(w.add(done, CHUNK)),
    w.branch(again),
  ]);
  b.emit([w.END, w.END, BUDGET.set(w.sub(BUDGET, w.shr(done, shift)))]);
  b.setRegister(CX, w.sub(b.register(CX), w.shr(done, shift)));
  return done;
}

function fillPattern(b: Builder, { size }: CachedInstruction): Code {
  const half = w.apply(Op.Widen, w.mul(b.register(registerOperand(Register.AX, size)), REPEATERS[size]));
  return QUADWORD.set(w.apply(Op.Or64, half, w.apply(Op.ShiftLeft64, half, w.apply(Op.Widen, 32))));
}
