import { Flag } from "../../cpu.js";
import { Carries } from "../../flags.js";
import { Condition, isMemory, Operand } from "../../instruction.js";
import type { Builder } from "../builder.js";
import { carriesFor, overflowOf, pack, unpack } from "../pending-flags.js";
import { Field, Hazard } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import { locateMemory, Use } from "./memory.js";
import { drop, locate, offsetOf, peek, push, read, readFarPointer } from "./operands.js";
import type { Translation, Translations } from "./translation.js";

/** Instructions on single bits, those of FLAGS included, and the two that only test. */
export const bits = {
  bt: testBit(),
  bts: testBit(w.or),
  btr: testBit((value, bit) => w.and(value, w.invert(bit))),
  btc: testBit(w.xor),
  bsf: scan((value) => w.apply(w.Op.TrailingZeros, value)),
  bsr: scan((value) => w.sub(31, w.apply(w.Op.LeadingZeros, value))),
  set: (b, i) => locate(b, i, i.destination, Use.Write).write(b.condition(i.detail)),

  clc: (b) => setCarry(b, 0),
  stc: (b) => setCarry(b, 1),
  cmc: (b) => setCarry(b, b.keep(w.xor(b.readFlags().carry, 1))),
  cld: (b) => clearControlFlags(b, Flag.Direction),
  std: (b) => setControlFlags(b, Flag.Direction),
  cli: (b) => clearControlFlags(b, Flag.Interrupt),

  // The budget's spare tick sees to it that the slice does not end in the shadow of this, or of a load of SS.
  sti(b) {
    giveUpOn(b, Hazard.InterruptPending);
    setControlFlags(b, Flag.Interrupt);
  },

  lahf: (b) => b.setRegister(Operand.AH, wholeFlags(b)),
  sahf: (b) => b.setFlags(unpack(b.keep(w.or(b.register(Operand.AH), w.shl(overflowOf(b.readOtherFlags()), 11))))),
  salc: (b) => b.setRegister(Operand.AL, w.sub(0, b.readFlags().carry)),
  pushf: (b, i) => push(b, i.size, [wholeFlags(b)]),

  popf(b, { size }) {
    loadFlags(b, peek(b, size, 1)[0]);
    drop(b, size);
  },

  into: (b) => b.giveUpIf(b.condition(Condition.Overflow)),

  bound(b, i) {
    const [lower, upper, index] = [...readFarPointer(b, i), b.register(i.destination)].map((word) => w.signed(word, 2));
    b.giveUpIf(w.or(w.less(index, lower), w.less(upper, index)));
  },
} satisfies Translations;

export function giveUpOn(b: Builder, hazard: Hazard): void {
  b.giveUpIf(w.and(b.state.get(Field.Hazards), hazard));
}

export function wholeFlags(b: Builder): Code {
  return w.or(w.or(pack(b.readFlags()), b.state.get(Field.ControlFlags)), b.cpu.traits.fixedFlags);
}

/** Gives up if the new flags let a trap or an interrupt in. */
export function loadFlags(b: Builder, value: Code): void {
  const { state } = b;
  const isPending = w.and(state.get(Field.Hazards), Hazard.InterruptPending);
  b.giveUpIf(w.and(value, w.select(isPending, Flag.Trap | Flag.Interrupt, Flag.Trap)));
  b.setFlags(unpack(value));
  b.emit(state.set(Field.ControlFlags, w.and(value, b.cpu.traits.controlFlags)));
}

export function clearControlFlags({ state, code }: Builder, flags: number): void {
  code.push(state.set(Field.ControlFlags, w.and(state.get(Field.ControlFlags), ~flags)));
}

function setControlFlags({ state, code }: Builder, flags: number): void {
  code.push(state.set(Field.ControlFlags, w.or(state.get(Field.ControlFlags), flags)));
}

function setCarry(b: Builder, carry: Code): void {
  const old = b.readOtherFlags();
  const others = w.and(old.carries, ~(Carries.Out | Carries.IntoTop));
  b.setFlags({ result: old.result, carries: w.or(others, carriesFor(carry, overflowOf(old))), carry });
}

function testBit(change?: (value: Code, bit: Code) => Code): Translation {
  return (b, i) => {
    const use = change ? Use.Write : Use.Read;
    const source = read(b, i, i.source);
    // A bit number in a register reaches beyond the operand, in either direction.
    const beyond = i.source === Operand.Immediate ? 0 : w.and(w.sar(w.signed(source, i.size), 3), -i.size);
    const destination = isMemory(i.destination)
      ? locateMemory(b, i.segment, offsetOf(b, i, beyond), i.size, use)
      : locate(b, i, i.destination, use);
    const number = b.keep(w.and(source, 8 * i.size - 1));
    const value = b.keep(destination.read());
    setCarry(b, b.keep(w.bit(value, number)));
    if (change) destination.write(change(value, w.shl(1, number)));
  };
}

function scan(find: (value: Code) => Code): Translation {
  return (b, i) => {
    const value = b.keep(read(b, i, i.source));
    b.setFlags(unpack(b.keep(w.or(w.and(pack(b.readFlags()), ~Flag.Zero), w.select(value, 0, Flag.Zero)))));
    b.setRegister(i.destination, w.select(value, find(value), b.register(i.destination)));
  };
}
