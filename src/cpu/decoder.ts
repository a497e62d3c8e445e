import {
  isMemory,
  LONGEST_INSTRUCTION,
  maskOf,
  memoryOperand,
  Operand,
  Register,
  registerOperand,
  Repeat,
  Segment,
  signExtend,
  type Instruction,
  type Size,
} from "./instruction.js";
import { Generation, type ModelTraits } from "./models.js";
import { OpcodeTable, TWO_BYTE_OPCODES, type Form, type OperandForm, type Operation } from "./opcodes.js";

/** The most bytes that the decoder looks at, even in an instruction that turns out too long. */
export const DECODER_REACH = 2 * LONGEST_INSTRUCTION;

const TWO_BYTE_ESCAPE = 0x0f;
const HOST_TRAP = [0xfe, 0x38];
const FIRST_REGISTER_MODRM = 0xc0;

// prettier-ignore
const BASES_16 = [
  Register.BX, Register.BX, Register.BP, Register.BP, Register.SI, Register.DI, Register.BP, Register.BX,
];
const INDEXES_16 = [Register.SI, Register.DI, Register.SI, Register.DI];
const SEGMENT_FORMS: readonly OperandForm[] = ["ES", "CS", "SS", "DS", "FS", "GS"];

// prettier-ignore
const LOCKABLE: readonly Operation[] = [
  "add", "or", "adc", "sbb", "and", "sub", "xor", "inc", "dec", "not", "neg", "xchg", "bt", "bts", "btr", "btc",
];

/** Turns bytes into instructions as one model does. */
export class Decoder {
  /** Of the instruction decoded last, for the disassembler. */
  segmentOverride: Segment | -1 = -1;
  locked = false;

  private readonly table: OpcodeTable;
  private bytes: Uint8Array = new Uint8Array(0);
  private start = 0;
  private position = 0;
  private operandSize: Size = 2;
  private opcode = 0;
  private modrm = 0;
  private valid = true;

  constructor(private readonly traits: ModelTraits) {
    this.table = OpcodeTable.of(traits.generation);
  }

  /** Fills a fresh instruction from the bytes at `start`. Only in ROM do FE 38 mean the host trap. */
  decode(instruction: Instruction, bytes: Uint8Array, start: number, inRom: boolean): void {
    if (inRom && bytes[start] === HOST_TRAP[0] && bytes[start + 1] === HOST_TRAP[1]) {
      return this.replace(instruction, "trap", HOST_TRAP.length);
    }
    this.bytes = bytes;
    this.start = this.position = start;
    this.operandSize = 2;
    this.segmentOverride = -1;
    this.locked = false;
    this.valid = true;

    do this.opcode = bytes[this.position++];
    while (this.position - start <= LONGEST_INSTRUCTION && this.takePrefix(instruction));
    this.decodeForm(instruction, this.readForm());
    instruction.length = this.position - start;

    if (instruction.length > this.traits.longestInstruction) {
      // The early chips take any number of prefixes. So many must repeat each other, so the first can be skipped.
      if (this.traits.generation < Generation.I286) this.replace(instruction, "nop", 1);
      else this.replace(instruction, "overlong", LONGEST_INSTRUCTION);
    } else if (!this.valid || (this.locked && !this.allowsLock(instruction))) {
      this.replace(instruction, this.traits.generation === Generation.I8086 ? "nop" : "invalid", instruction.length);
    }
  }

  private replace(instruction: Instruction, operation: Operation, length: number): void {
    instruction.operation = operation;
    instruction.length = instruction.displacementStart = instruction.immediateStart = length;
    instruction.destination = instruction.source = instruction.third = Operand.None;
  }

  private allowsLock({ operation, destination }: Instruction): boolean {
    return this.traits.generation < Generation.I386 || (isMemory(destination) && LOCKABLE.includes(operation));
  }

  private takePrefix(instruction: Instruction): boolean {
    const { opcode } = this;
    const { generation } = this.traits;
    if ((opcode & 0xe7) === 0x26) this.segmentOverride = (opcode >> 3) & 3;
    else if (opcode === 0xf2) instruction.repeat = Repeat.WhileNotEqual;
    else if (opcode === 0xf3) instruction.repeat = Repeat.WhileEqual;
    else if (opcode === 0xf0 || (opcode === 0xf1 && generation === Generation.I8086)) this.locked = true;
    else if ((opcode & 0xfc) !== 0x64 || generation < Generation.I386) return false;
    else if (opcode === 0x66) this.operandSize = 4;
    else if (opcode === 0x67) instruction.addressMask = -1;
    else this.segmentOverride = Segment.FS + (opcode & 1);
    return true;
  }

  private readForm(): Form {
    if (this.opcode === TWO_BYTE_ESCAPE && this.traits.generation >= Generation.I286) {
      this.opcode = TWO_BYTE_OPCODES + this.bytes[this.position++];
    }
    const forms = this.table.formsOf(this.opcode);
    this.modrm = forms[0].hasModrm ? this.bytes[this.position++] : FIRST_REGISTER_MODRM;
    return forms[forms.length > 1 ? (this.modrm >> 3) & 7 : 0];
  }

  private decodeForm(instruction: Instruction, { operation, operands, isByte }: Form): void {
    instruction.operation = operation;
    instruction.size = isByte ? 1 : this.operandSize;
    instruction.detail = operation === "esc" ? (this.opcode << 8) | this.modrm : this.opcode & 0xf;
    instruction.displacementStart = this.position - this.start;
    if (this.modrm < FIRST_REGISTER_MODRM && operation !== "movSystem") {
      if (instruction.addressMask === 0xffff) this.readAddress16(instruction);
      else this.readAddress32(instruction);
    }
    instruction.immediateStart = this.position - this.start;
    if (operands.length > 0) instruction.destination = this.readOperand(instruction, operands[0]);
    if (operands.length > 1) instruction.source = this.readOperand(instruction, operands[1]);
    if (operands.length > 2) instruction.third = this.readOperand(instruction, operands[2]);
    if (this.segmentOverride !== -1) instruction.segment = this.segmentOverride;
    if (instruction.destination === Operand.Segment + Segment.CS && operation === "mov") {
      this.valid &&= this.traits.generation === Generation.I8086;
    }
  }

  private readAddress16(instruction: Instruction): void {
    const mode = this.modrm >> 6;
    const rm = this.modrm & 7;
    if (mode === 0 && rm === 6) return this.readDisplacement(instruction, 2);
    instruction.base = BASES_16[rm];
    if (rm < INDEXES_16.length) instruction.index = INDEXES_16[rm];
    if (instruction.base === Register.BP) instruction.segment = Segment.SS;
    if (mode !== 0) this.readDisplacement(instruction, mode as Size);
  }

  private readAddress32(instruction: Instruction): void {
    const mode = this.modrm >> 6;
    let base: Register = this.modrm & 7;
    if (base === Register.SP) {
      const sib = this.bytes[this.position++];
      base = sib & 7;
      if (((sib >> 3) & 7) !== Register.SP) instruction.index = (sib >> 3) & 7;
      instruction.scale = sib >> 6;
      instruction.displacementStart++;
    }
    if (mode === 0 && base === Register.BP) return this.readDisplacement(instruction, 4);
    instruction.base = base;
    if (base === Register.BP || base === Register.SP) instruction.segment = Segment.SS;
    if (mode !== 0) this.readDisplacement(instruction, mode === 1 ? 1 : 4);
  }

  private readDisplacement(instruction: Instruction, size: Size): void {
    instruction.displacement = this.readSigned(size);
    instruction.immediateStart = this.position - this.start;
  }

  private readOperand(instruction: Instruction, form: OperandForm): Operand {
    const { operandSize } = this;
    const reg = (this.modrm >> 3) & 7;
    switch (form) {
      case "Ev":
        return this.registerOrMemory(operandSize);
      case "Gv":
        return registerOperand(reg, operandSize);
      case "Zv":
        return registerOperand(this.opcode & 7, operandSize);
      case "Jb":
        return this.immediate(instruction, this.readSigned(1));
      case "Is":
        return this.immediate(instruction, this.readSigned(1) & maskOf(operandSize));
      case "Iv":
        return this.immediate(instruction, this.readSigned(operandSize) & maskOf(operandSize));
      case "Jv":
        return this.immediate(instruction, this.readSigned(operandSize));
      case "Eb":
        return this.registerOrMemory(1);
      case "Gb":
        return Operand.Byte + reg;
      case "Ib":
        return this.immediate(instruction, this.readSigned(1) & 0xff);
      case "eAX":
        return registerOperand(Register.AX, operandSize);
      case "AL":
        return Operand.AL;
      case "Zb":
        return Operand.Byte + (this.opcode & 7);
      case "Ob":
      case "Ov":
        this.readDisplacement(instruction, instruction.addressMask === 0xffff ? 2 : 4);
        return memoryOperand(instruction.size);
      case "M":
        this.valid &&= this.modrm < FIRST_REGISTER_MODRM;
        return memoryOperand(operandSize);
      case "Ew":
        return this.registerOrMemory(2);
      case "Ex":
        return this.registerOrMemory(this.modrm < FIRST_REGISTER_MODRM ? 2 : operandSize);
      case "Sw":
        return this.segmentRegister(reg);
      case "Iw":
        return this.immediate(instruction, this.readSigned(2) & 0xffff);
      case "1":
        return this.immediate(instruction, 1);
      case "CL":
        return Operand.CL;
      case "DX":
        return Operand.DX;
      case "Ap":
        instruction.immediate = this.readSigned(operandSize) & maskOf(operandSize);
        instruction.detail = this.readSigned(2) & 0xffff;
        return Operand.Immediate;
      case "Il":
        instruction.detail = this.readSigned(1) & 0x1f;
        return Operand.None;
      case "Xb":
        instruction.base = Register.BX;
        return Operand.Memory8;
      case "Rd":
        return Operand.Dword + (this.modrm & 7);
      case "Cd":
        return Operand.Control + reg;
      case "Dd":
        return Operand.Debug + reg;
      case "Td":
        return Operand.Test + reg;
      case "b":
      case "v":
        return Operand.None;
      default:
        return Operand.Segment + SEGMENT_FORMS.indexOf(form);
    }
  }

  private registerOrMemory(size: Size): Operand {
    return this.modrm < FIRST_REGISTER_MODRM ? memoryOperand(size) : registerOperand(this.modrm & 7, size);
  }

  private segmentRegister(reg: number): Operand {
    const { generation } = this.traits;
    if (generation < Generation.I286) return Operand.Segment + (reg & 3);
    this.valid &&= reg <= (generation === Generation.I386 ? Segment.GS : Segment.DS);
    return Operand.Segment + reg;
  }

  private immediate(instruction: Instruction, value: number): Operand {
    instruction.immediate = value;
    return Operand.Immediate;
  }

  private readSigned(size: Size): number {
    let value = 0;
    for (let shift = 0; shift < 8 * size; shift += 8) value |= this.bytes[this.position++] << shift;
    return signExtend(value, size);
  }
}
