import { Decoder, DECODER_REACH } from "../../decoder.js";
import type { Operand } from "../../instruction.js";
import { isMemory, Register, registerOperand, Repeat, Segment, sizeOf } from "../../instruction.js";
import { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { ModelTraits } from "../../models.js";
import { OpcodeTable, type Form, type OperandForm, type Operation } from "../../opcodes.js";
import { isTranslatable } from "../translate/translations.js";

/** In a template, these stand for what only the instruction's bytes can tell. None is implied beside other operands. */
export const enum Placeholder {
  /** The register that ModR/M's r/m field or the opcode names; as a base, the offset of the memory operand. */
  Named = Register.SI,
  /** The register that ModR/M's reg field names. */
  RegField = Register.DI,
  DataSegment = Segment.GS,
}

/**
 * An instruction with placeholders for its registers and numbers. It stands for all that one handler does. They are all
 * of one length, so the host's processor can start on the next instruction before it has read this one.
 */
export interface Template {
  readonly instruction: CachedInstruction;
  readonly form: Form;
  /** As in the opcode table, such as "mov Gv,Ev". */
  readonly name: string;
  readonly hasPlaceholders: boolean;
}

export const FIRST_REGISTER_MODRM = 0xc0;
export const DIRECT_MODRM = 0x06;
const WORD_DISPLACEMENT_MODRM = 0x80;
const [MOD_FIELD, REG_FIELD] = [0xc0, 0x38];
const REPEAT_PREFIXES = [0xf2, 0xf3];
const STRINGS: readonly Operation[] = ["movs", "cmps", "stos", "lods", "scas"];

/** Calls to the host make a module slower to start, and code that makes many is soon compiled. */
const NEEDS_HOST: readonly Operation[] = ["in", "out", "esc"];
const NAMED = /^(E[bwvx]|M|Z[bv]|O[bv])$/;
const IN_REG_FIELD = /^G[bv]$/;

/** One ModR/M byte for all that have the same reg field and the same length. */
function typicalOf(modrm: number): number {
  const isDirect = (modrm & ~REG_FIELD) === DIRECT_MODRM;
  return (isDirect ? WORD_DISPLACEMENT_MODRM : modrm & MOD_FIELD) | (modrm & REG_FIELD);
}

/** Reads the templates of one model from its opcode table. */
export class Templates {
  private readonly table: OpcodeTable;
  private readonly decoder: Decoder;
  private readonly bytes = new Uint8Array(DECODER_REACH);
  private readonly byBytes = new Map<number, Template | undefined>();
  private readonly byKey = new Map<string, Template>();

  constructor(traits: ModelTraits) {
    this.decoder = new Decoder(traits);
    this.table = OpcodeTable.of(traits.generation);
  }

  /** For the instructions that start with these two bytes, unless the baseline leaves them to the interpreter. */
  of(first: number, second: number): Template | undefined {
    const isRepeated = REPEAT_PREFIXES.includes(first);
    const forms = this.table.formsOf(isRepeated ? second : first);
    const typical = isRepeated ? second : forms[0].hasModrm ? typicalOf(second) : 0;
    const form = forms[forms.length > 1 ? (typical & REG_FIELD) >> 3 : 0];
    if (isRepeated && !STRINGS.includes(form.operation)) return undefined;
    const bytes = (first << 8) | typical;
    if (!this.byBytes.has(bytes)) this.byBytes.set(bytes, this.generalise(this.decode([first, typical]), form));
    return this.byBytes.get(bytes);
  }

  decode(bytes: readonly number[]): CachedInstruction {
    const instruction = new CachedInstruction();
    this.bytes.fill(0).set(bytes);
    this.decoder.decode(instruction, this.bytes, 0, true);
    return instruction;
  }

  private generalise(i: CachedInstruction, form: Form): Template | undefined {
    const { operation, operands } = form;
    if (i.operation !== operation || NEEDS_HOST.includes(operation) || !isTranslatable(i)) return undefined;
    const replace = (operand: Operand, encoding: OperandForm | "" = ""): Operand => {
      if (IN_REG_FIELD.test(encoding)) return registerOperand(Placeholder.RegField, sizeOf(operand));
      if (!NAMED.test(encoding)) return operand;
      if (!isMemory(operand)) return registerOperand(Placeholder.Named, sizeOf(operand));
      Object.assign(i, { base: Placeholder.Named, index: Register.None });
      return operand;
    };
    i.destination = replace(i.destination, operands[0]);
    i.source = replace(i.source, operands[1]);
    i.segment = Placeholder.DataSegment as number;
    if (i.repeat !== Repeat.None && operation !== "cmps" && operation !== "scas") i.repeat = Repeat.WhileEqual;

    const name = [...(i.repeat === Repeat.None ? [] : ["rep"]), operation, operands].join(" ").trim();
    const key = [name, i.length, i.destination, i.source, i.repeat, operation === "j" ? i.detail : 0].join();
    const hasPlaceholders = operands.some((encoding) => NAMED.test(encoding));
    const template = this.byKey.get(key) ?? { instruction: i, form, name, hasPlaceholders };
    this.byKey.set(key, template);
    return template;
  }
}
