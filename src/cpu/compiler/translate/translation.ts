import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import type { Operation } from "../../opcodes.js";
import type { Builder } from "../builder.js";

/** Emits the code of one instruction. It must do exactly what the interpreter's handler does, or give up. */
export type Translation = (b: Builder, instruction: CachedInstruction) => void;

export type Translations = Partial<Record<Operation, Translation>>;
