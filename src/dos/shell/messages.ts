import { DosCallError, NOT_ENOUGH_MEMORY } from "../calls.js";
import type { StartFailure } from "./api.js";

/** Ends a command. The message goes to standard error. */
export class CommandError extends Error {
  override name = "CommandError";
}

export const SYNTAX_ERROR = "Syntax error";
export const PARAMETER_MISSING = "Required parameter missing";
export const FILE_NOT_FOUND = "File not found";
export const INVALID_DRIVE = "Invalid drive specification";
export const DISK_FULL = "Insufficient disk space";
export const ONTO_ITSELF = "File cannot be copied onto itself";
export const WOULD_BE_LOST = "Content of destination would be lost before copy";
export const PIPE_FAILED = "Intermediate file error during pipe";
export const LINE_TOO_LONG = "Command line too long";
export const PRESS_ANY_KEY = "Press any key to continue . . .";

const DOS_ERRORS: Readonly<Record<number, string | undefined>> = {
  2: FILE_NOT_FOUND,
  3: "Path not found",
  4: "Too many open files",
  5: "Access denied",
  6: "Invalid handle",
  7: "Memory control blocks destroyed",
  8: "Insufficient memory",
  11: "Invalid format",
  15: INVALID_DRIVE,
  17: "Not same device",
  18: FILE_NOT_FOUND,
  19: "Write protect error",
  21: "Not ready",
  32: "Sharing violation",
  39: DISK_FULL,
  83: "Fail on INT 24",
};

export function dosErrorMessage(code: number): string {
  return DOS_ERRORS[code] ?? `Extended error ${code}`;
}

/** What to tell the user of a failed command. Any other error is a fault of ours, and is thrown on. */
export function failureMessage(error: unknown): string {
  if (error instanceof CommandError) return error.message;
  if (error instanceof DosCallError) return dosErrorMessage(error.code);
  throw error;
}

export function startFailureMessage(failure: StartFailure): string {
  if (failure.kind === "not-found") return "Bad command or file name";
  if (failure.kind === "too-long") return LINE_TOO_LONG;
  const tooBig = failure.kind === "not-loaded" && failure.error === NOT_ENOUGH_MEMORY;
  return tooBig ? "Program too big to fit in memory" : `Cannot execute ${failure.path}`;
}
