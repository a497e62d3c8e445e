import { isMemory, Operand, Register } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import { Generation } from "../../models.js";
import { ControlWord, Exception, FpuLayout, Operation, Order, Rounding, StatusWord } from "../../x87/layout.js";
import { DataType } from "../../x87/transfer.js";
import type { Builder } from "../builder.js";
import { DOUBLES } from "../locals.js";
import { Hazard, HostCall } from "../shared-state.js";
import * as w from "../wasm/code.js";
import { Op, type Code } from "../wasm/code.js";
import { giveUpOn } from "./bits.js";
import { plainAddress, Use } from "./memory.js";
import { offsetOf } from "./operands.js";
import type { Translations } from "./translation.js";
import { loadExtended, storeExtended } from "./x87-extended.js";
import { InlineFpu } from "./x87-stack.js";

const FNCLEX = 0xdbe2;
const FNSTSW_AX = 0xdfe0;
const SIZES = [4, 4, 8, 2, 8, 10];
/** By opcode, with the reg field as a third hex digit: the loads and popping stores of the two longest types. */
const LONG_FORMS: Partial<Record<number, DataType>> = {
  0xdb5: DataType.Extended,
  0xdb7: DataType.Extended,
  0xdf5: DataType.Int64,
  0xdf7: DataType.Int64,
};
const SMALLEST_SINGLE = 2 ** -126;
const [FIRST, SECOND, OUTCOME] = DOUBLES;

/** Common x87 work is done in place, as `FpuLayout` allows. For everything else the code calls the host. */
export const x87 = {
  wait(b) {
    if (!b.fpuKnowledge) giveUpOn(b, Hazard.CoprocessorTrapped);
  },

  esc(b, i) {
    const { fpu, traits } = b.cpu;
    if (!b.fpuKnowledge) giveUpOn(b, Hazard.CoprocessorTrapped);
    if (fpu && i.detail === FNSTSW_AX) {
      const { statusWord } = new InlineFpu(b, fpu.base);
      if (traits.generation >= Generation.I286) b.setRegister(Operand.Word + Register.AX, statusWord);
    } else if (fpu && i.detail === FNCLEX) {
      const inline = new InlineFpu(b, fpu.base);
      inline.set(FpuLayout.Status, w.and(inline.get(FpuLayout.Status), StatusWord.Conditions));
      if (b.fpuKnowledge) b.fpuKnowledge.roundsSilently = false;
    } else if (!fpu) {
      callHost(b, i);
    } else if (b.isOftenSlow) {
      // The segment's locals are loaded here, so that they are valid on both paths.
      b.segmentBase(i.segment);
      const [done, failure] = [new w.Label(), new w.Label()];
      b.enclose(done, () => {
        b.enclose(failure, () => tryInline(new InlineFpu(b, fpu.base, failure), i) && b.emit(w.branch(done)));
        callHost(b, i);
      });
    } else if (!tryInline(new InlineFpu(b, fpu.base), i)) {
      callHost(b, i);
    }
  },
} satisfies Translations;

function callHost(b: Builder, i: CachedInstruction): void {
  const faulted = b.temporary();
  b.emit(b.callHost(HostCall.Escape, faulted, i.address, 1));
  b.giveUpIf(faulted);
  b.fpuKnowledge = undefined;
}

/** Returns false, having emitted nothing, if the instruction is not a common one. */
function tryInline(fpu: InlineFpu, i: CachedInstruction): boolean {
  return isMemory(i.destination) ? withMemory(fpu, i) : withRegisters(fpu, i);
}

function withRegisters(fpu: InlineFpu, i: CachedInstruction): boolean {
  const opcode = i.detail >> 8;
  const operation: Operation = (i.detail >> 3) & 7;
  const index = i.detail & 7;
  if (opcode === 0xd8 || opcode === 0xdc || opcode === 0xde) {
    if (opcode === 0xde && operation === Operation.CompareAndPop && index !== 1) return false;
    calculate(fpu, operation, opcode === 0xd8 ? 0 : index, fpu.read(index, SECOND));
    if (opcode === 0xde) fpu.pop();
  } else if (!moveRegister(fpu, i.detail & ~7, index) && !applyFunction(fpu, i.detail)) {
    return false;
  }
  fpu.remember(i);
  return true;
}

function moveRegister(fpu: InlineFpu, group: number, index: number): boolean {
  switch (group) {
    case 0xd9c0: // FLD
      fpu.push(fpu.readExact(index, FIRST));
      return true;
    case 0xd9c8: // FXCH
      fpu.readExact(0, FIRST);
      fpu.write(0, fpu.readExact(index, SECOND));
      fpu.write(index, FIRST);
      return true;
    case 0xddd0: // FST
    case 0xddd8: // FSTP
      fpu.write(index, fpu.readExact(0, FIRST));
      if (group === 0xddd8) fpu.pop();
      return true;
    default:
      return false;
  }
}

function applyFunction(fpu: InlineFpu, encoding: number): boolean {
  switch (encoding) {
    case 0xd9e0: // FCHS
    case 0xd9e1: // FABS
      fpu.write(0, w.apply(encoding & 1 ? Op.AbsF64 : Op.NegateF64, fpu.readExact(0, FIRST)));
      return true;
    case 0xd9e4: // FTST
      calculate(fpu, Operation.Compare, 0, w.float(0));
      return true;
    case 0xd9e5: {
      // FXAM
      const value = fpu.readExact(0, FIRST);
      const isNegative = w.apply(Op.LessF64, w.apply(Op.CopySignF64, w.float(1), value), w.float(0));
      setConditions(fpu, w.or(w.select(isZero(value), StatusWord.C3, StatusWord.C2), w.mul(isNegative, StatusWord.C1)));
      return true;
    }
    case 0xd9e8: // FLD1
    case 0xd9ee: // FLDZ
      fpu.push(w.float(encoding === 0xd9e8 ? 1 : 0));
      return true;
    case 0xd9fc: // FRNDINT
      roundToInteger(fpu, fpu.readExact(0, FIRST));
      fpu.write(0, OUTCOME);
      return true;
    case 0xd9fa: // FSQRT
      fpu.requireSilentRounding();
      fpu.require(w.apply(Op.GreaterOrEqualF64, fpu.read(0, FIRST), w.float(0)));
      fpu.write(0, w.apply(Op.SqrtF64, FIRST));
      return true;
    default:
      return false;
  }
}

function withMemory(fpu: InlineFpu, i: CachedInstruction): boolean {
  const { b } = fpu;
  const opcode = i.detail >> 8;
  const reg = (i.detail >> 3) & 7;
  const longType = LONG_FORMS[(opcode << 4) | reg];
  const type: DataType = longType ?? (opcode >> 1) & 3;
  const locate = (size: number, use: Use): Code =>
    plainAddress(b, i.segment, offsetOf(b, i), size, use, (isSlow) => fpu.require(w.not(isSlow)));
  if (opcode & 1 && reg >= 4 && !longType) return moveWord(fpu, (opcode << 4) | reg, (use) => locate(2, use));
  if (opcode & 1 && reg === 1) return false;

  const stores = (opcode & 1) === 1 && (reg & 2) !== 0;
  const address = locate(SIZES[type], stores ? Use.Write : Use.Read);
  if (type === DataType.Extended) (stores ? storeExtended : loadExtended)(fpu, address);
  else if (stores) storeNumber(fpu, type, address);
  else if (opcode & 1) fpu.push(loadNumber(fpu, type, address));
  else calculate(fpu, reg, 0, loadNumber(fpu, type, address));
  if (stores && reg & 1) fpu.pop();
  fpu.remember(i, address);
  return true;
}

/** `form` is the opcode, then the reg field as a third hex digit. */
function moveWord(fpu: InlineFpu, form: number, locate: (use: Use) => Code): boolean {
  const { b } = fpu;
  switch (form) {
    case 0xd95: {
      // FLDCW, unless it has an exception to signal or withdraw
      const control = b.keep(w.load(2, 0, locate(Use.Read)));
      const worries = w.or(w.and(w.invert(control), Exception.All), StatusWord.ErrorSummary | StatusWord.Busy);
      fpu.require(w.not(w.and(fpu.get(FpuLayout.Status), worries)));
      const is8087 = b.cpu.traits.generation < Generation.I286;
      const writable = ControlWord.Writable | (is8087 ? ControlWord.InterruptsDisabled : 0);
      b.fpuKnowledge = undefined;
      fpu.set(FpuLayout.Control, w.or(w.and(control, writable), ControlWord.AlwaysSet));
      return true;
    }
    case 0xd97: // FNSTCW
    case 0xdd7: // FNSTSW
      b.emit(w.store(2, 0, locate(Use.Write), form === 0xdd7 ? fpu.statusWord : fpu.get(FpuLayout.Control)));
      return true;
    default:
      return false;
  }
}

const isZero = (value: Code): Code => w.apply(Op.EqualF64, value, w.float(0));

function setConditions(fpu: InlineFpu, codes: Code): void {
  fpu.set(FpuLayout.Status, w.or(w.and(fpu.get(FpuLayout.Status), ~StatusWord.Conditions), codes));
}

/** Combines ST(0) with another number, and leaves the result in ST(target). */
function calculate(fpu: InlineFpu, operation: Operation, target: number, other: Code): void {
  const top = fpu.read(0, FIRST);
  if (operation === Operation.Compare || operation === Operation.CompareAndPop) {
    const [isLess, isEqual] = [w.apply(Op.LessF64, top, other), w.apply(Op.EqualF64, top, other)];
    fpu.require(w.or(w.apply(Op.GreaterOrEqualF64, top, other), isLess));
    setConditions(fpu, w.or(w.mul(isLess, Order.Less), w.mul(isEqual, Order.Equal)));
    if (operation === Operation.CompareAndPop) fpu.pop();
    return;
  }
  const isReversed = operation === Operation.SubtractReversed || operation === Operation.DivideReversed;
  const [left, right] = isReversed ? [other, top] : [top, other];
  const op =
    operation < Operation.Compare
      ? [Op.AddF64, Op.MultiplyF64][operation]
      : operation < Operation.Divide
        ? Op.SubtractF64
        : Op.DivideF64;
  const isSum = op === Op.AddF64 || op === Op.SubtractF64;
  fpu.requireSilentRounding();
  fpu.b.emit(OUTCOME.set(w.apply(op, left, right)));
  fpu.requireNormal(OUTCOME, isSum ? isZero(OUTCOME) : w.and(isZero(OUTCOME), w.or(isZero(left), isZero(right))));
  fpu.write(target, OUTCOME);
}

function loadNumber(fpu: InlineFpu, type: DataType, address: Code): Code {
  const size = SIZES[type];
  if (type === DataType.Int16 || type === DataType.Int32) {
    fpu.b.emit(SECOND.set(w.apply(Op.IntegerToF64, w.signed(w.load(size, 0, address), size))));
  } else if (type === DataType.Int64) {
    fpu.b.emit(SECOND.set(w.apply(Op.Integer64ToF64, w.apply(Op.Load64, address))));
    fpu.require(w.apply(Op.LessF64, w.apply(Op.AbsF64, SECOND), w.float(Number.MAX_SAFE_INTEGER)));
  } else {
    const isSingle = type === DataType.Single;
    fpu.b.emit(
      SECOND.set(isSingle ? w.apply(Op.F32ToF64, w.apply(Op.LoadF32, address)) : w.apply(Op.LoadF64, address)),
    );
    fpu.requireNormal(SECOND, isZero(SECOND), isSingle ? SMALLEST_SINGLE : undefined);
  }
  return SECOND;
}

function storeNumber(fpu: InlineFpu, type: DataType, address: Code): void {
  const { b } = fpu;
  const value = fpu.readExact(0, FIRST);
  if (type === DataType.Double) return b.emit(w.apply(Op.StoreF64, address, value));
  if (type === DataType.Single) {
    const single = w.apply(Op.F64ToF32, value);
    fpu.requireSilentRounding();
    b.emit(OUTCOME.set(w.apply(Op.F32ToF64, single)));
    fpu.requireNormal(OUTCOME, isZero(value), SMALLEST_SINGLE);
    return b.emit(w.apply(Op.StoreF32, address, single));
  }
  const size = SIZES[type];
  roundToInteger(fpu, value);
  fpu.require(w.apply(Op.LessF64, w.apply(Op.AbsF64, OUTCOME), w.float(2 ** (8 * size - 1))));
  if (type === DataType.Int64) b.emit(w.apply(Op.Store64, address, w.apply(Op.F64ToInteger64, OUTCOME)));
  else b.emit(w.store(size, 0, address, w.apply(Op.F64ToInteger, OUTCOME)));
}

/** Into `OUTCOME`. */
function roundToInteger(fpu: InlineFpu, value: Code): void {
  const { b } = fpu;
  const control = fpu.get(FpuLayout.Control);
  const rounding = b.keep(w.and(w.shr(control, ControlWord.RoundingShift), 3));
  const rounded = (mode: Rounding, op: Op, otherwise: Code): Code =>
    w.select(w.equal(rounding, mode), w.apply(op, value), otherwise);
  const directed = rounded(
    Rounding.Down,
    Op.FloorF64,
    rounded(Rounding.Up, Op.CeilF64, w.apply(Op.TruncateF64, value)),
  );
  b.emit(OUTCOME.set(rounded(Rounding.Nearest, Op.NearestF64, directed)));
  const inexactIsNoNews = w.and(w.and(control, fpu.get(FpuLayout.Status)), Exception.Precision);
  fpu.require(w.or(inexactIsNoNews, w.apply(Op.EqualF64, OUTCOME, value)));
}
