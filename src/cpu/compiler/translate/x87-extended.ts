// The 80-bit format, in which Borland's compilers keep constants and pass arguments.
import { Tag } from "../../x87/layout.js";
import { DOUBLE, EXTENDED } from "../../x87/real.js";
import { Image, SIGN_BIT } from "../../x87/stack.js";
import { DOUBLES, QUADWORD } from "../locals.js";
import * as w from "../wasm/code.js";
import { Op, type Code } from "../wasm/code.js";
import type { InlineFpu } from "./x87-stack.js";

const [VALUE] = DOUBLES;
const EXCESS_BITS = EXTENDED.precision - DOUBLE.precision;
const FRACTION_BITS = DOUBLE.precision - 1;
const EXPONENT_OFFSET = 8;

const widen = (value: Code): Code => w.apply(Op.Widen, value);

/** FLD, as `FpuStack.setImage` does it, of zero and of numbers well within the range of a double. */
export function loadExtended(fpu: InlineFpu, address: Code): void {
  const { b } = fpu;
  const [low, high] = [0, 4].map((offset) => w.load(4, offset, address));
  const top = b.keep(w.load(2, EXPONENT_OFFSET, address));
  const isZero = b.keep(w.not(w.or(w.or(low, high), w.and(top, ~SIGN_BIT))));
  const exponent = b.keep(w.select(isZero, 0, w.sub(w.and(top, ~SIGN_BIT), EXTENDED.bias)));
  const isInexact = b.keep(w.notEqual(w.shl(low, 32 - EXCESS_BITS), 0));
  const isLongInteger = w.below(w.sub(exponent, DOUBLE.precision), EXCESS_BITS);
  fpu.require(w.or(isZero, w.shr(high, 31)));
  fpu.require(w.below(w.add(exponent, DOUBLE.bias - 1), 2 * DOUBLE.bias - 1));
  fpu.require(w.not(w.and(isInexact, isLongInteger)));
  const signAndExponent = w.or(w.shr(w.and(top, SIGN_BIT), 4), w.add(exponent, DOUBLE.bias));
  const scale = w.apply(Op.BitsToF64, w.apply(Op.ShiftLeft64, widen(signAndExponent), widen(FRACTION_BITS)));
  const significand = w.apply(Op.Unsigned64ToF64, w.apply(Op.Load64, address));
  fpu.push(w.apply(Op.MultiplyF64, w.apply(Op.MultiplyF64, significand, w.float(2 ** -63)), scale));
  fpu.keepImageIf(isInexact, [low, high, top]);
}

/** FSTP, but for its pop, as `FpuStack.imageWord` does it. */
export function storeExtended(fpu: InlineFpu, address: Code): void {
  const { b } = fpu;
  fpu.read(0, VALUE);
  const upper = b.temporary();
  const exponent = w.and(w.shr(upper, FRACTION_BITS - 32), 2 * DOUBLE.bias + 1);
  const fromDouble = [
    QUADWORD.set(w.apply(Op.F64ToBits, VALUE)),
    upper.set(w.apply(Op.Narrow, w.apply(Op.ShiftRight64, QUADWORD, widen(32)))),
    w.apply(Op.Store64, address, w.apply(Op.ShiftLeft64, QUADWORD, widen(EXCESS_BITS))),
    w.store(4, 4, address, w.or(w.load(4, 4, address), w.select(exponent, 1 << 31, 0))),
    w.store(
      2,
      EXPONENT_OFFSET,
      address,
      w.or(w.and(w.shr(upper, 16), SIGN_BIT), w.select(exponent, w.add(exponent, EXTENDED.bias - DOUBLE.bias), 0)),
    ),
  ];
  const fromImage = [Image.Low, Image.High, Image.SignAndExponent].map((word) =>
    w.store(word === Image.SignAndExponent ? 2 : 4, 4 * word, address, fpu.imageWord(word)),
  );
  b.emit(w.when(w.and(fpu.topTag, Tag.Image), fromImage, fromDouble));
}
