// The clock, the CPU and the services that suspend it.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { anyDword, moment } from "./units.js";

const { boolean, fixedList, record, word } = shape;

const SEGMENT_REGISTERS = 6;
const X87_REGISTERS = 8;

const x87Environment = shape.where(
  shape.array(Int32Array, 6),
  "its top of stack is a register",
  ([top]) => top >= 0 && top < X87_REGISTERS,
);
/** The low and the high half of the significand, the sign and exponent, and whether the register is empty. */
const x87Register = fixedList(anyDword, 4);

export const PROCESSOR_PARTS = {
  clock: storedFormat(record({ now: moment, idleTicks: moment, deadlines: shape.dictionary(moment) })),
  bus: storedFormat(record({ a20: boolean })),
  cpu: storedFormat(
    record({
      general: fixedList(anyDword, 8),
      selectors: fixedList(word, SEGMENT_REGISTERS),
      bases: fixedList(anyDword, SEGMENT_REGISTERS),
      limits: fixedList(anyDword, SEGMENT_REGISTERS),
      ip: word,
      flags: anyDword,
      halted: boolean,
      inShadow: boolean,
      system: record({
        status: anyDword,
        descriptorTableBase: anyDword,
        descriptorTableLimit: word,
        interruptTableBase: anyDword,
        interruptTableLimit: word,
        others: fixedList(anyDword, 24),
        protectedSince: moment,
      }),
    }),
  ),
  x87: storedFormat(record({ environment: x87Environment, registers: fixedList(x87Register, X87_REGISTERS) })),
  /** For each task that waits for guest code, the registers with which the guest can begin it again. */
  tasks: storedFormat(
    shape.list(
      record({
        ...{ ax: word, bx: word, cx: word, dx: word, si: word, di: word, bp: word, sp: word },
        ...{ cs: word, ds: word, es: word, ss: word, ip: word, flags: anyDword },
      }),
    ),
  ),
};
