import { Operand, Register, registerOperand, upperHalf, type Size } from "../../instruction.js";
import { FLAGS_AFTER_DIVISION } from "../../interpreter/instructions/arithmetic.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Builder } from "../builder.js";
import { QUADWORD } from "../locals.js";
import { carriesFor } from "../pending-flags.js";
import * as w from "../wasm/code.js";
import { Op, type Code } from "../wasm/code.js";
import { Use } from "./memory.js";
import { locate, read } from "./operands.js";
import type { Translation, Translations } from "./translation.js";

type Calculation = (b: Builder, size: Size, left: Code, right: Code) => Code;

function binary(use: Use, calculate: Calculation): Translation {
  return (b, i) => {
    const destination = locate(b, i, i.destination, use);
    const right = i.source === Operand.None ? 0 : read(b, i, i.source);
    const result = calculate(b, i.size, destination.read(), right);
    if (use === Use.Write) destination.write(result);
  };
}

function sum(kind: "add" | "adc" | "sub" | "sbb", use = Use.Write): Translation {
  return binary(use, (b, size, left, right) => b.calculate(kind, size, left, right));
}

function logic(combine: (left: Code, right: Code) => Code, use = Use.Write): Translation {
  return binary(use, (b, size, left, right) => b.setResult("logic", size, combine(left, right)));
}

export const arithmetic = {
  add: sum("add"),
  adc: sum("adc"),
  sub: sum("sub"),
  sbb: sum("sbb"),
  cmp: sum("sub", Use.Read),
  and: logic(w.and),
  or: logic(w.or),
  xor: logic(w.xor),
  test: logic(w.and, Use.Read),
  inc: binary(Use.Write, (b, size, value) => b.setResult("inc", size, w.add(value, 1))),
  dec: binary(Use.Write, (b, size, value) => b.setResult("dec", size, w.sub(value, 1))),
  neg: binary(Use.Write, (b, size, value) => b.calculate("sub", size, 0, value)),
  not: binary(Use.Write, (_b, _size, value) => w.invert(value)),
  mul: (b, i) => multiplyAccumulator(b, i, false),
  imul: (b, i) => multiplyAccumulator(b, i, true),

  imulTruncated(b, i) {
    const factor = read(b, i, i.third === Operand.None ? i.destination : i.third);
    b.setRegister(i.destination, multiply(b, i.size, read(b, i, i.source), factor, true).low);
  },

  div: (b, i) => divide(b, i, false),
  idiv: (b, i) => divide(b, i, true),
} satisfies Translations;

const widen = (value: Code, signed: boolean): Code => w.apply(signed ? Op.WidenSigned : Op.Widen, value);
const narrow = (value: Code): Code => w.apply(Op.Narrow, value);
const THIRTY_TWO = widen(32, false);

function multiplyAccumulator(b: Builder, i: CachedInstruction, signed: boolean): void {
  const accumulator = registerOperand(Register.AX, i.size);
  const { low, high } = multiply(b, i.size, read(b, i, i.destination), b.register(accumulator), signed);
  b.setRegister(accumulator, low);
  b.setRegister(upperHalf(i.size), high);
}

function multiply(b: Builder, size: Size, left: Code, right: Code, signed: boolean): { low: Code; high: Code } {
  if (size === 4) b.emit(QUADWORD.set(w.apply(Op.Multiply64, widen(left, signed), widen(right, signed))));
  const product = signed ? w.mul(w.signed(left, size), w.signed(right, size)) : w.mul(left, right);
  const low = b.keep(size === 4 ? narrow(QUADWORD) : product);
  const upper = size === 4 ? narrow(w.apply(Op.ShiftRight64, QUADWORD, THIRTY_TWO)) : w.shr(low, 8 * size);
  const high = b.keep(w.signed(upper, size));
  const overflow = b.keep(w.notEqual(high, signed ? w.sar(w.signed(low, size), 31) : 0));
  b.setFlags({ result: high, carries: carriesFor(overflow, overflow), carry: overflow });
  return { low, high };
}

function divide(b: Builder, i: CachedInstruction, signed: boolean): void {
  const { size } = i;
  const accumulator = registerOperand(Register.AX, size);
  const extend = (value: Code): Code => (signed ? w.signed(value, size) : value);
  const divisor = b.keep(extend(read(b, i, i.destination)));
  const high = b.keep(extend(b.register(upperHalf(size))));
  const low = b.keep(b.register(accumulator));
  // The most negative dividend has no quotient that fits, and could make WebAssembly's own division trap.
  const mostNegative = -1 << (8 * size - 1);
  b.giveUpIf(signed ? w.or(w.not(divisor), w.equal(high, mostNegative)) : w.notBelow(high, divisor));

  let quotient: Code;
  if (size === 4) {
    const dividend = w.apply(Op.Or64, w.apply(Op.ShiftLeft64, widen(high, false), THIRTY_TWO), widen(low, false));
    b.emit(QUADWORD.set(w.apply(signed ? Op.DivideSigned64 : Op.Divide64, dividend, widen(divisor, signed))));
    quotient = b.keep(narrow(QUADWORD));
    if (signed) b.giveUpIf(w.apply(Op.NotEqual64, QUADWORD, widen(quotient, true)));
  } else {
    quotient = b.keep(w.apply(signed ? Op.DivideSigned : Op.Divide, w.or(w.shl(high, 8 * size), low), divisor));
    // The models differ on the most negative quotient.
    if (signed) b.giveUpIf(w.notBelow(w.add(quotient, ~mostNegative), -2 * mostNegative - 1));
  }
  b.setRegister(upperHalf(size), w.sub(low, w.mul(quotient, divisor)));
  b.setRegister(accumulator, quotient);
  b.setFlags({ ...FLAGS_AFTER_DIVISION, carry: 0 });
}
