import { Decoder, DECODER_REACH } from "../../decoder.js";
import { Operand, Register, registerOperand, Repeat, Segment } from "../../instruction.js";
import { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { ModelTraits } from "../../models.js";
import { OpcodeTable, type Form, type OperandForm, type Operation } from "../../opcodes.js";
import { isTranslatable } from "../translate/translations.js";

/** In a template, these stand for what only the instruction's bytes can tell. None is implied beside other operands. */
export const enum Placeholder {
  Source = Register.SI,
  Destination = Register.DI,
  DataSegment = Segment.GS,
}

/** An instruction with placeholders for its operands. It stands for all that one handler does. */
export interface Template {
  readonly instruction: CachedInstruction;
  readonly operands: readonly OperandForm[];
  readonly hasPlaceholders: boolean;
  /** The same for templates that can share their handler. */
  readonly key: string;
}

/** What chooses among the members of a family. */
export const enum Choice {
  RegField,
  /** The opcode's upper bits. */
  Row,
  /** The opcode behind a REP prefix, counted from the first string opcode. */
  NextOpcode,
}

/** What an opcode can turn out to be. */
export interface Family {
  /** What the baseline does not do is undefined. */
  readonly members: readonly (Template | undefined)[];
  readonly choice: Choice;
  /** The same for opcodes that can share all their code. */
  readonly key: string;
}

export const FIRST_STRING_OPCODE = 0xa4;
const STRING_OPCODES = 12;
const REPEAT_PREFIXES = [0xf2, 0xf3];
/** Below it, the first six of every eight opcodes are one arithmetic operation in its six forms. */
const ARITHMETIC_END = 0x40;
const ARITHMETIC_FORMS = 6;
/** Calls to the host make a module slower to start, and code that makes many is soon compiled. */
const NEEDS_HOST: readonly Operation[] = ["in", "out", "esc"];
const ADDRESSED = /^([EGZO][bwvx]|AL|eAX)$/;
const VALUED = /^(I[bvs]|CL)/;

/** Reads the templates of one model from its opcode table. */
export class Templates {
  private readonly table: OpcodeTable;
  private readonly decoder: Decoder;
  private readonly bytes = new Uint8Array(DECODER_REACH);

  constructor(traits: ModelTraits) {
    this.decoder = new Decoder(traits);
    this.table = new OpcodeTable(traits.generation);
  }

  familyOf(opcode: number): Family {
    if (REPEAT_PREFIXES.includes(opcode)) {
      const members = Array.from({ length: STRING_OPCODES }, (_, at) => this.of(FIRST_STRING_OPCODE + at, opcode)[0]);
      // TEST lies among them.
      return family(
        members.map((member) => (member?.operands.length === 1 ? member : undefined)),
        Choice.NextOpcode,
      );
    }
    if (opcode >= ARITHMETIC_END || (opcode & 7) >= ARITHMETIC_FORMS) return family(this.of(opcode), Choice.RegField);
    const members = Array.from({ length: 8 }, (_, row) => this.of(8 * row + (opcode & 7))[0]);
    return family(members, Choice.Row);
  }

  decode(bytes: readonly number[]): CachedInstruction {
    const instruction = new CachedInstruction();
    this.bytes.fill(0).set(bytes);
    this.decoder.decode(instruction, this.bytes, 0, true);
    return instruction;
  }

  private of(opcode: number, prefix?: number): Family["members"] {
    const forms = this.table.formsOf(opcode);
    const members = forms[0].operands.includes("Sw") ? new Array<Form>(8).fill(forms[0]) : forms;
    return members.map((form, reg) => {
      if (form.operation === "invalid" || NEEDS_HOST.includes(form.operation)) return undefined;
      const instruction = this.decode(prefix === undefined ? [opcode, reg << 3] : [prefix, opcode]);
      return isTranslatable(instruction) ? generalise(instruction, form.operands) : undefined;
    });
  }
}

function family(members: Family["members"], choice: Choice): Family {
  return { members, choice, key: members.map((member) => `${member?.operands} ${member?.key}`).join() };
}

function generalise(i: CachedInstruction, operands: readonly OperandForm[]): Template {
  const [first = "", second = ""] = i.operation === "xlat" ? [] : operands;
  const hasDestination = ADDRESSED.test(first);
  const hasOffset = first === "M" || second === "M";
  const hasSource = ADDRESSED.test(second) || VALUED.test(second);
  if (hasDestination) i.destination = registerOperand(Placeholder.Destination, i.size);
  if (hasSource) i.source = registerOperand(Placeholder.Source, i.size);
  if (hasOffset) i.base = Placeholder.Source as number;
  if (hasOffset) i.index = Register.None;
  if (i.repeat !== Repeat.None && i.operation !== "cmps" && i.operation !== "scas") i.repeat = Repeat.WhileEqual;
  i.segment = Placeholder.DataSegment as number;
  const detail = i.operation === "j" ? i.detail : i.source === Operand.Immediate ? i.immediate : 0;
  const key = [i.operation, i.size, i.destination, i.source, i.third, i.repeat, detail].join();
  return { instruction: i, operands, hasPlaceholders: hasDestination || hasSource || hasOffset, key };
}
