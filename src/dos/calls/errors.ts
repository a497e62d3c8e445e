import type { GuestTask } from "../../services/tasks.js";

export const PATH_NOT_FOUND = 3;
export const NOT_ENOUGH_MEMORY = 8;
export const DISK_FULL = 39;

/** An INT 21h call came back with the carry flag set. */
export class DosCallError extends Error {
  override name = "DosCallError";

  constructor(readonly code: number) {
    super(`DOS error ${code}`);
  }
}

/** Runs a task, and gives undefined if one of its DOS calls fails. */
export function* attempt<Result>(task: GuestTask<Result>): GuestTask<Result | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (error instanceof DosCallError) return undefined;
    throw error;
  }
}

/** Runs a task, and gives 0 or the error code of the DOS call that failed. */
export function* errorOf(task: GuestTask<unknown>): GuestTask<number> {
  try {
    yield* task;
    return 0;
  } catch (error) {
    if (error instanceof DosCallError) return error.code;
    throw error;
  }
}
