import type { Core } from "../core.js";
import type { Instruction } from "../instruction.js";
import type { Operation } from "../opcodes.js";

/** Executes an instruction. IP is already past it. If it faults, it has changed no register, some quirks of the 286 apart. */
export type Handler = (cpu: Core, instruction: Instruction) => void;

export type Handlers = Partial<Record<Operation, Handler>>;
