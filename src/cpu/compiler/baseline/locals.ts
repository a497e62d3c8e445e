import { BASES, REACHES, REGISTERS } from "../locals.js";

// The baseline leaves the guest's registers in memory, so the locals that hold them in a region are free.

/** Addresses: of the next byte of code, of the instruction, of its segment, and the last at which one surely fits. */
export const [PC, START, CODE_BASE, LAST_START] = REGISTERS;
/** The heat at which the next instruction stops the baseline, and the segment of its memory operand. */
export const [LIMIT, SEGMENT, OPCODE, MODRM] = REGISTERS.slice(4);
/** Registers share a buffer with RAM, so any operand has an address. The source comes as a value too. */
export const [DESTINATION_ADDRESS, SOURCE_ADDRESS, SOURCE, IMMEDIATE] = BASES;
/** Not 0 if the destination cannot simply be stored to. */
export const [GUARDS, OFFSET, SCRATCH] = REACHES;
