import { RealmodeError } from "../base/errors.js";

export const enum Vector {
  DivideError = 0,
  SingleStep = 1,
  Breakpoint = 3,
  Overflow = 4,
  BoundRange = 5,
  InvalidOpcode = 6,
  NoCoprocessor = 7,
  DoubleFault = 8,
  StackFault = 12,
  GeneralProtection = 13,
}

/** Thrown to abandon an instruction. It is no Error, because a stack trace would cost more than the fault itself. */
export class Fault {
  constructor(readonly vector: Vector) {}
}

/** `deed` completes the sentence "The program ...". */
export function protectedModeError(deed: string): RealmodeError {
  return new RealmodeError(
    `the program ${deed} in protected mode, as DOS extenders do; realmode runs real-mode programs only, ` +
      "so use a real-mode build of it",
  );
}
