import { Layout } from "../../../bus/memory.js";
import { Operand, Register, Segment, type Size } from "../../instruction.js";
import type { OperandForm } from "../../opcodes.js";
import { byteRegisterOffset } from "../../register-file.js";
import { overlaps, type Target } from "../builder.js";
import { Area } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import type { Data } from "../wasm/encoder.js";
import { LONGEST, NO_OVERRIDE, type Ways } from "./handler-builder.js";
import { DESTINATION_ADDRESS, GUARDS, IMMEDIATE, MODRM, OFFSET, OPCODE, PC, SCRATCH } from "./locals.js";
import { SEGMENT, SOURCE, SOURCE_ADDRESS, START } from "./locals.js";
import type { Template, Templates } from "./templates.js";

/** The bytes of an entry in the table of addressing modes, which ModR/M indexes. */
const enum Mode {
  /** Offsets in the register file. */
  Base,
  Index,
  DefaultSegment,
  /** Of ModR/M and the displacement. */
  Length,
  /** Moves the displacement to the top of a 32-bit number, or clears it. */
  Factor,
  SizeShift = 3,
}

const FIRST_REGISTER_MODRM = 0xc0;
const MOV_TO_REGISTER = 0x8b;
const HAS_MODRM = /^(E[bwvx]|M)$/;
export const REG_FIELD = w.and(w.shr(MODRM, 3), 7);

/** Writes the code that reads an instruction's operands, from PC on, into the locals that its handler uses. */
export class OperandReader {
  private readonly readOffset: Code;

  constructor(
    private readonly target: Target,
    private readonly ways: Ways,
  ) {
    const field = (at: Mode, size = 1): Code => w.load(size, Area.AddressingModes + at, SCRATCH);
    const register = (at: Mode): Code => w.load(2, target.cpu.registersAddress, field(at));
    const displacement = w.sar(w.mul(w.load(2, 1, PC), field(Mode.Factor, 4)), w.sub(8, w.shl(field(Mode.Length), 3)));
    this.readOffset = [
      SCRATCH.set(w.shl(MODRM, Mode.SizeShift)),
      OFFSET.set(w.cut(w.add(w.add(register(Mode.Base), register(Mode.Index)), displacement), 2)),
      segmentOr(field(Mode.DefaultSegment)),
      advance(field(Mode.Length)),
    ];
  }

  read({ operands, instruction: { operation, size } }: Template): Code {
    if (operation === "xlat" || operands[0] === "b" || operands[0] === "v") return segmentOr(Segment.DS);
    // A return has an immediate or not, and one handler.
    if (operands.length === 0) return IMMEDIATE.set(0);
    return [
      operands.some((form) => HAS_MODRM.test(form)) ? MODRM.set(w.load(1, 0, PC)) : w.NOTHING,
      operands.map((form, position) => this.readOperand(form, position, size)),
    ];
  }

  private readOperand(form: OperandForm, position: number, size: Size): Code {
    const value = position === 1 ? SOURCE : IMMEDIATE;
    const address = position === 0 ? DESTINATION_ADDRESS : SOURCE_ADDRESS;
    const loadSource = position === 0 ? w.NOTHING : SOURCE.set(w.load(size, 0, address));
    const register = (number: Code): Code => [
      address.set(w.add(registerOffset(number, size), this.target.cpu.registersAddress)),
      position === 0 ? GUARDS.set(0) : w.NOTHING,
    ];
    const isRegister = w.notBelow(MODRM, FIRST_REGISTER_MODRM);
    switch (form) {
      case "Eb":
      case "Ev":
      case "Ew":
      case "Ex":
        return [
          w.when(isRegister, [register(w.and(MODRM, 7)), advance(1)], [this.readOffset, this.locate(address, size)]),
          loadSource,
        ];
      case "M":
        return [w.branchIf(isRegister, this.ways.interpret), this.readOffset, SOURCE.set(OFFSET)];
      case "Ob":
      case "Ov":
        return [take(OFFSET, 2), segmentOr(Segment.DS), this.locate(address, size), loadSource];
      case "Gb":
      case "Gv":
        return [register(REG_FIELD), loadSource];
      case "Zb":
      case "Zv":
        return [register(w.and(OPCODE, 7)), loadSource];
      case "AL":
      case "eAX":
        return [register(Register.AX), loadSource];
      case "CL":
        return SOURCE.set(w.load(1, this.target.cpu.registersAddress + byteRegisterOffset(Operand.CL)));
      case "Ib":
        return take(value, 1);
      case "Iv":
      case "Iw":
      case "Jv":
        return take(value, 2);
      case "Is":
      case "Jb":
        return [value.set(w.cut(w.signed(w.load(1, 0, PC), 1), 2)), advance(1)];
      case "Il":
        return [take(SCRATCH, 1), w.branchIf(SCRATCH, this.ways.interpret)];
      case "Ap":
        return [take(IMMEDIATE, 2), take(SOURCE, 2)];
      default:
        return w.NOTHING;
    }
  }

  /** Turns `SEGMENT` and `OFFSET` into an address in plain RAM. */
  private locate(address: w.Local, size: Size): Code {
    const { state, cpu } = this.target;
    const { queueLength } = cpu.traits;
    const hitsQueue = queueLength && overlaps(address, size, START, LONGEST + queueLength);
    return [
      w.branchIf(w.notBelow(OFFSET, state.reach(SEGMENT)), this.ways.slow),
      address.set(w.add(state.base(SEGMENT), OFFSET)),
      address === SOURCE_ADDRESS ? w.NOTHING : GUARDS.set(w.or(w.load(size, Layout.GuardStart, address), hitsQueue)),
    ];
  }
}

/** The table of addressing modes, as the decoder has them. */
export function addressingModes(templates: Templates): Data {
  const bytes = new Uint8Array(FIRST_REGISTER_MODRM << Mode.SizeShift);
  for (let modrm = 0; modrm < FIRST_REGISTER_MODRM; modrm++) {
    const { base, index, segment, length } = templates.decode([MOV_TO_REGISTER, modrm]);
    const entry = bytes.subarray(modrm << Mode.SizeShift);
    entry.set([4 * base, 4 * index, segment, length - 1]);
    if (length > 2) entry[Mode.Factor + 4 - (length - 2)] = 1;
  }
  return { address: Area.AddressingModes, bytes };
}

export function take(into: w.Local, size: Size): Code {
  return [into.set(w.load(size, 0, PC)), advance(size)];
}

function advance(length: Code): Code {
  return PC.set(w.add(PC, length));
}

function segmentOr(usual: Code): Code {
  return SEGMENT.set(w.select(w.equal(SEGMENT, NO_OVERRIDE), usual, SEGMENT));
}

function registerOffset(number: Code, size: Size): Code {
  if (size > 1 || number === Register.AX) return w.shl(number, 2);
  return w.or(w.shl(w.and(number, 3), 2), w.shr(number, 2));
}
