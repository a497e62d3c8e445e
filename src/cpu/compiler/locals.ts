import { Local, Type } from "./wasm/code.js";

let count = 0;
const declare = (type?: Type): Local => new Local(count++, type);
const declareMany = (length: number, type?: Type): Local[] => Array.from({ length }, () => declare(type));

/** The function's parameter: the number of the entry to dispatch to. */
export const ENTRY = declare();
/** Ticks left in the slice at the start of the current block. */
export const BUDGET = declare();
/** Where and why the region is being left. */
export const DEPARTURE = declare();
export const REGISTERS = declareMany(8);
/** Of each segment, from its first use in a block on. */
export const [BASES, REACHES] = [declareMany(6), declareMany(6)];
/** The operands and result of the last instruction that set the flags, and carries that had to be worked out. */
export const [LEFT, RIGHT, RESULT, CARRIES, CARRY] = declareMany(5);
/** The top of the x87's stack when the block first used it. */
export const FPU_TOP = declare();
/** Each holds a value for the length of one instruction. */
export const TEMPORARIES = declareMany(20);
export const QUADWORD = declare(Type.Int64);
export const DOUBLES = declareMany(3, Type.Float64);
/** The x87's registers, by their position from `FPU_TOP`. */
export const FPU_REGISTERS = declareMany(8, Type.Float64);
