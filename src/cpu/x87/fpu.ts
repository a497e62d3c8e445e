import type { Signal } from "../../base/events.js";
import type { Bus } from "../../bus/bus.js";
import type { CpuModel, Registers } from "../cpu.js";
import {
  changeSign,
  compare,
  examine,
  extractExponent,
  operate,
  roundTop,
  scaleTop,
  takeRemainder,
  takeSquareRoot,
} from "./arithmetic.js";
import { loadEnvironment, saveEnvironment } from "./environment.js";
import { ControlWord, FpuLayout, Operation, Tag } from "./layout.js";
import type { FpuOperand } from "./operand.js";
import { FpuStack, Slot } from "./stack.js";
import { ABANDONED, FpuStatus } from "./status.js";
import {
  arcTangent,
  powerOfTwoLessOne,
  pushConstant,
  scaledLogarithm,
  scaledLogarithmNearOne,
  tangentDivisor,
  trigonometric,
} from "./transcendental.js";
import { DataType, fetchOperand, storeTop } from "./transfer.js";

/** The coprocessor that matches a CPU: an 8087, a 287 or a 387. Reserved encodings do nothing. */
export class Fpu {
  /** Where the state that `FpuLayout` describes starts in the machine's memory buffer. */
  readonly base: number;

  private readonly status: FpuStatus;
  private readonly stack: FpuStack;

  constructor(
    { memory, states }: Bus,
    model: CpuModel,
    private readonly cpu: Pick<Registers, "ax">,
    /** Told when an unmasked exception raises the error line. */
    errorLine: Signal,
  ) {
    this.base = memory.allocateShared(FpuLayout.Size);
    this.status = new FpuStatus(memory.buffer, this.base, model, () => errorLine.emit());
    this.stack = new FpuStack(memory.buffer, this.base, this.status);
    states.add("x87", {
      save: () => ({ environment: this.status.save(), registers: this.stack.save() }),
      restore: ({ environment, registers }) => {
        this.status.restore(environment);
        this.stack.restore(registers);
      },
    });
    this.reset();
  }

  /** FNINIT. */
  reset(): void {
    this.status.initialise();
    for (let slot = 0; slot < 8; slot++) this.stack.tags[slot] |= Tag.Empty;
  }

  /** Executes D8 to DF with a ModR/M byte of C0 or more. `address` is the instruction's linear address. */
  executeRegister(opcode: number, modrm: number, address: number): void {
    if ((opcode === 0xdb || opcode === 0xdf) && (modrm & 0xf8) === 0xe0) return this.control((opcode << 8) | modrm);
    this.remember(opcode, modrm, address);
    try {
      if (opcode === 0xd9 && modrm >= 0xe0) this.executeFunction(modrm);
      else if (opcode & 1) this.moveRegister((opcode << 8) | (modrm & 0xf8), modrm & 7);
      else this.calculateWithRegister(opcode, (modrm >> 3) & 7, modrm & 7);
    } catch (error) {
      if (error !== ABANDONED) throw error;
    }
  }

  /** Executes D8 to DF with a memory operand. If the operand faults, nothing has changed. */
  executeMemory(opcode: number, modrm: number, address: number, operand: FpuOperand): void {
    const reg = (modrm >> 3) & 7;
    if ((opcode === 0xd9 || opcode === 0xdd) && reg >= 4) return this.transferState(opcode === 0xdd, reg, operand);
    const { stack } = this;
    const type: DataType = (opcode >> 1) & 3;
    try {
      if (opcode & 1) {
        this.transferNumber(type, reg, operand);
      } else {
        fetchOperand(stack, type, operand);
        this.calculate(reg, stack.slot(0), Slot.Temporary);
      }
    } catch (error) {
      if (error !== ABANDONED) throw error;
    }
    this.remember(opcode, modrm, address);
    this.status.words[FpuLayout.LastOperand >> 2] = operand.address;
  }

  private remember(opcode: number, modrm: number, address: number): void {
    this.status.words[FpuLayout.LastInstruction >> 2] = address;
    this.status.words[FpuLayout.LastOpcode >> 2] = ((opcode & 7) << 8) | modrm;
  }

  /** Combines ST(0) with the slot `other`. */
  private calculate(operation: Operation, target: number, other: number): void {
    const { stack } = this;
    switch (operation) {
      case Operation.Compare:
        return compare(stack, other);
      case Operation.CompareAndPop:
        compare(stack, other);
        return stack.pop();
      case Operation.SubtractReversed:
        return operate(stack, Operation.Subtract, target, other, stack.source(0));
      case Operation.DivideReversed:
        return operate(stack, Operation.Divide, target, other, stack.source(0));
      default:
        return operate(stack, operation, target, stack.source(0), other);
    }
  }

  private calculateWithRegister(opcode: number, operation: Operation, index: number): void {
    const { stack } = this;
    if (opcode === 0xda) {
      const isFucompp = operation === Operation.SubtractReversed && index === 1;
      return isFucompp ? this.compareUnordered(index, 2) : undefined;
    }
    if (opcode === 0xde && operation === Operation.CompareAndPop && index !== 1) return;
    this.calculate(operation, stack.slot(opcode === 0xd8 ? 0 : index), stack.source(index));
    if (opcode === 0xde) stack.pop();
  }

  private compareUnordered(index: number, pops: number): void {
    if (this.status.chip !== "387") return;
    compare(this.stack, this.stack.source(index), true);
    for (let count = 0; count < pops; count++) this.stack.pop();
  }

  /** `group` is the encoding for ST(0). The repeated cases are Intel's undocumented aliases. */
  private moveRegister(group: number, index: number): void {
    const { stack } = this;
    switch (group) {
      case 0xd9c0: // FLD
        return stack.push(stack.source(index));
      case 0xd9c8: // FXCH
      case 0xddc8:
      case 0xdfc8:
        return stack.exchange(index);
      case 0xddc0: // FFREE
        return stack.free(stack.slot(index));
      case 0xdfc0: // FFREEP
        stack.free(stack.slot(index));
        return stack.pop();
      case 0xddd0: // FST
        return stack.copy(stack.slot(index), stack.source(0));
      case 0xddd8: // FSTP
      case 0xd9d8:
      case 0xdfd0:
      case 0xdfd8:
        stack.copy(stack.slot(index), stack.source(0));
        return stack.pop();
      case 0xdde0: // FUCOM
        return this.compareUnordered(index, 0);
      case 0xdde8: // FUCOMP
        return this.compareUnordered(index, 1);
    }
  }

  /** D9 E0 to D9 FF. */
  private executeFunction(modrm: number): void {
    const { stack, status } = this;
    switch (modrm) {
      case 0xe0: // FCHS
      case 0xe1: // FABS
        return changeSign(stack, modrm === 0xe1);
      case 0xe4: // FTST
        stack.setDouble(Slot.Temporary, 0);
        return compare(stack, Slot.Temporary);
      case 0xe5:
        return examine(stack);
      case 0xe8: // FLD1
      case 0xee: // FLDZ
        stack.setDouble(Slot.Temporary, modrm === 0xe8 ? 1 : 0);
        return stack.push(Slot.Temporary);
      case 0xe9:
      case 0xea:
      case 0xeb:
      case 0xec:
      case 0xed:
        return pushConstant(stack, modrm - 0xe9);
      case 0xf0:
        return powerOfTwoLessOne(stack);
      case 0xf1:
        return scaledLogarithm(stack);
      case 0xf2: // FPTAN
        return trigonometric(stack, Math.tan, tangentDivisor);
      case 0xf3:
        return arcTangent(stack);
      case 0xf4:
        return extractExponent(stack);
      case 0xf6: // FDECSTP
      case 0xf7: // FINCSTP
        status.top += modrm === 0xf6 ? -1 : 1;
        return;
      case 0xf8:
        return takeRemainder(stack, false);
      case 0xf9:
        return scaledLogarithmNearOne(stack);
      case 0xfa:
        return takeSquareRoot(stack);
      case 0xfc:
        return roundTop(stack);
      case 0xfd:
        return scaleTop(stack);
      default:
        if (status.chip === "387") this.execute387Function(modrm);
    }
  }

  private execute387Function(modrm: number): void {
    switch (modrm) {
      case 0xf5:
        return takeRemainder(this.stack, true);
      case 0xfb:
        return trigonometric(this.stack, Math.sin, Math.cos);
      case 0xfe:
        return trigonometric(this.stack, Math.sin);
      case 0xff:
        return trigonometric(this.stack, Math.cos);
    }
  }

  /** The odd opcodes: loads have a reg field of 0, 4 or 5, and every store pops unless its reg field is 2. */
  private transferNumber(opcodeType: DataType, reg: number, operand: FpuOperand): void {
    const type = reg < 4 ? opcodeType : longType(opcodeType, reg);
    if (type === undefined || reg === 1) return;
    if (reg & 2) {
      storeTop(this.stack, type, operand);
      if (reg !== 2) this.stack.pop();
    } else {
      fetchOperand(this.stack, type, operand);
      this.stack.push(Slot.Temporary);
    }
  }

  /** D9 and DD with a reg field of 4 or more. */
  private transferState(isDd: boolean, reg: number, operand: FpuOperand): void {
    const { stack, status } = this;
    switch (reg) {
      case 4: // FLDENV, FRSTOR
        return loadEnvironment(stack, operand, isDd);
      case 5: // FLDCW
        if (isDd) return;
        operand.check(2);
        return status.loadControl(operand.read16(0));
      case 6: // FNSTENV, FNSAVE
        saveEnvironment(stack, operand, isDd);
        return isDd ? this.reset() : undefined;
      default: // FNSTCW, FNSTSW
        operand.check(2);
        return operand.write16(0, isDd ? status.statusWord : status.control);
    }
  }

  private control(encoding: number): void {
    const { status } = this;
    switch (encoding) {
      case 0xdbe0: // FNENI
        return status.loadControl(status.control & ~ControlWord.InterruptsDisabled);
      case 0xdbe1: // FNDISI
        return status.loadControl(status.control | ControlWord.InterruptsDisabled);
      case 0xdbe2:
        return status.clearExceptions();
      case 0xdbe3:
        return this.reset();
      case 0xdfe0: // FNSTSW AX
        if (status.chip !== "8087") this.cpu.ax = status.statusWord;
    }
  }
}

/** The type that DB and DF move when the reg field is 4 or more. */
function longType(opcodeType: DataType, reg: number): DataType | undefined {
  if (opcodeType === DataType.Int16) return reg & 1 ? DataType.Int64 : DataType.Decimal;
  return reg & 1 ? DataType.Extended : undefined;
}
