import type { FarPointer } from "../../../bus/address.js";
import { callFar, type GuestTask, type RegisterInputs, type RegisterValues } from "../../../services/tasks.js";

/** The reserved bit that is always set. */
const PLAIN_FLAGS = 0x0002;

/** Calls FreeDOS's own INT 21h handler, past our hook and any of the guest's. */
export function callKernel(entry: FarPointer, inputs: RegisterInputs): GuestTask<RegisterValues> {
  return callFar(entry, inputs, [PLAIN_FLAGS]);
}
