import { Carries } from "../../flags.js";
import { Operand, Register } from "../../instruction.js";
import { Generation } from "../../models.js";
import type { Builder } from "../builder.js";
import { carriesFor } from "../pending-flags.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import type { Translations } from "./translation.js";

const AX = Operand.Word + Register.AX;

export const decimal = {
  daa: (b) => adjustPacked(b, 1),
  das: (b) => adjustPacked(b, -1),
  aaa: (b) => adjustUnpacked(b, 1),
  aas: (b) => adjustUnpacked(b, -1),

  aam(b) {
    b.giveUpIf(w.not(b.immediate));
    const al = b.keep(b.register(Operand.AL));
    const tens = b.keep(w.apply(w.Op.Divide, al, b.immediate));
    b.setRegister(AX, w.or(w.shl(tens, 8), b.setResult("logic", 1, w.sub(al, w.mul(tens, b.immediate)))));
  },

  aad(b) {
    const tens = w.cut(w.mul(b.register(Operand.AH), b.immediate), 1);
    b.setRegister(AX, w.cut(b.calculate("add", 1, b.register(Operand.AL), tens), 1));
  },
} satisfies Translations;

function auxiliary(b: Builder): Code {
  return w.bit(b.readOtherFlags().carries, Carries.AuxiliaryShift);
}

function lowDigitOverflowed(b: Builder): Code {
  return b.keep(w.or(w.below(9, w.and(b.register(Operand.AL), 0xf)), auxiliary(b)));
}

function setFlags(b: Builder, carry: Code, low: Code): void {
  const carries = w.or(carriesFor(carry, 0), w.shl(low, Carries.AuxiliaryShift));
  b.setFlags({ result: w.signed(b.register(Operand.AL), 1), carries, carry });
}

function adjustPacked(b: Builder, direction: 1 | -1): void {
  const is8086 = b.cpu.traits.generation === Generation.I8086;
  const al = b.register(Operand.AL);
  const low = lowDigitOverflowed(b);
  const high = b.keep(w.or(b.readFlags().carry, w.below(is8086 ? w.select(auxiliary(b), 0x9f, 0x99) : 0x99, al)));
  const carry = !is8086 && direction < 0 ? b.keep(w.or(high, w.and(low, w.below(al, 6)))) : high;
  b.setRegister(Operand.AL, w.add(al, w.add(w.mul(low, 6 * direction), w.mul(high, 0x60 * direction))));
  setFlags(b, carry, low);
}

function adjustUnpacked(b: Builder, direction: 1 | -1): void {
  const adjust = lowDigitOverflowed(b);
  const add = (register: Operand, amount: number): void =>
    b.setRegister(register, w.add(b.register(register), w.mul(adjust, amount * direction)));
  // From the 286 on, a carry out of AL reaches AH.
  add(b.cpu.traits.generation >= Generation.I286 ? AX : Operand.AL, 6);
  add(Operand.AH, 1);
  setFlags(b, adjust, adjust);
  b.setRegister(Operand.AL, w.and(b.register(Operand.AL), 0xf));
}
