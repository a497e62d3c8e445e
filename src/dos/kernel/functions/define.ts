import type { GuestTask } from "../../../services/tasks.js";
import { DosError, Fault } from "../errors.js";
import type { Kernel } from "../kernel.js";

/** `resumed` says that the call has waited and is being run again. A body that calls guest code returns a task. */
type Body = ((kernel: Kernel, resumed: boolean) => GuestTask) | ((kernel: Kernel, resumed: boolean) => void);

/** One function of INT 21h. */
export interface DosFunction {
  /** Its line in the trace: the name, the inputs, and after " -> " the results. See tracing.ts for the fields. */
  readonly trace: string;
  /** How it reports a fault: in the carry flag and AX, or by a value in a register. */
  readonly failure?: "carry" | { readonly register: "al" | "ax"; readonly value: number };
  readonly run: Body;
}

/** Functions that share AH, by AL. */
export interface Subfunctions {
  readonly byAl: Readonly<Record<number, DosFunction | undefined>>;
  readonly otherwise: DosFunction;
}

export type FunctionTable = Readonly<Record<number, DosFunction | Subfunctions | undefined>>;

/** A function that leaves the flags alone and cannot fail. */
export function plain(trace: string, run: Body): DosFunction {
  return { trace, run };
}

/** A function that clears the carry flag, or sets it with an error code in AX. */
export function withCarry(trace: string, run: Body): DosFunction {
  return { trace, run, failure: "carry" };
}

/** A function in the style of DOS 1, which fails with a value in AL. */
export function withStatus(trace: string, run: Body, value = 0xff): DosFunction {
  return { trace, run, failure: { register: "al", value } };
}

export const INVALID = withCarry("unsupported", () => {
  throw new DosError(Fault.InvalidFunction);
});

export function subfunctions(byAl: Subfunctions["byAl"], otherwise = INVALID): Subfunctions {
  return { byAl, otherwise };
}

export function doNothing(): void {}
