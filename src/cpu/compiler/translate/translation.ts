import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Operation } from "../../opcodes.js";
import type { BlockBuilder } from "../block-builder.js";

/** Emits the code of one instruction. It must do exactly what the interpreter's handler does, or give up. */
export type Translation = (b: BlockBuilder, instruction: CachedInstruction) => void;

export type Translations = Partial<Record<Operation, Translation>>;
