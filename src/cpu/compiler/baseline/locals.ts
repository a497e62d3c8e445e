import { BUDGET, DEPARTURE, ENTRY, REGISTERS } from "../locals.js";

/** The address of the instruction behind its segment prefix, and where that prefix's addressing modes lie, or 0. */
export const [PC, OVERRIDE] = [ENTRY, DEPARTURE];
/** What a handler takes when it is a function of its own. */
export const HANDLER_PARAMETERS = [PC, BUDGET, OVERRIDE];

// The baseline leaves the guest's registers in memory, so the locals that hold them in a region are free.
/** The two bytes at PC. */
export const [HEAD] = REGISTERS;
/** The memory operand's offset, and four times the number of its segment. */
export const [OFFSET, SEGMENT] = REGISTERS.slice(1);
export const [IMMEDIATE, FAR_SEGMENT, SCRATCH] = REGISTERS.slice(3);
