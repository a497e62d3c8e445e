import { getSystemErrorMap } from "node:util";
import { RealmodeError } from "../../base/errors.js";
import { DriveError, DriveFault } from "../../drives/drive.js";

const FAULTS: Readonly<Record<string, DriveFault>> = {
  ENOENT: DriveFault.FileNotFound,
  ENOTDIR: DriveFault.PathNotFound,
  ENAMETOOLONG: DriveFault.PathNotFound,
  EMFILE: DriveFault.TooManyOpenFiles,
  ENFILE: DriveFault.TooManyOpenFiles,
  EIO: DriveFault.GeneralFailure,
  ENOMEM: DriveFault.GeneralFailure,
};

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "errno" in error;
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return isSystemError(error) && codes.includes(error.code ?? "");
}

/** Why the host or a drive refused. Any other error is a fault of ours, and is thrown on. */
export function reasonOf(error: unknown): string {
  if (error instanceof DriveError) return error.message;
  if (!isSystemError(error)) throw error;
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}

/** Runs host file calls for a guest, which gets their failure as a DOS error. */
export function forGuest<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new DriveError(FAULTS[error.code ?? ""] ?? DriveFault.AccessDenied, reasonOf(error));
  }
}

/** Runs host file calls for the user, who gets their failure as "cannot `purpose`: reason". */
export function forUser<Result>(purpose: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new RealmodeError(`cannot ${purpose}: ${reasonOf(error)}`);
  }
}

/** The result of a host call whose failure only means that there is nothing to see. */
export function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isSystemError(error) || error instanceof DriveError) return undefined;
    throw error;
  }
}

/** Undefined for what is gone or private. When it is the host that fails, a file must not pass for absent. */
export function ifVisible<Result>(look: () => Result): Result | undefined {
  try {
    return forGuest(look);
  } catch (error) {
    const isHostFailing = [DriveFault.GeneralFailure, DriveFault.TooManyOpenFiles];
    if (error instanceof DriveError && !isHostFailing.includes(error.fault)) return undefined;
    throw error;
  }
}

export function succeeds(work: () => void): boolean {
  return ifPossible(() => (work(), true)) ?? false;
}

/** For what the host would do but our rule does not allow. It is handled as the host's own refusals are. */
export function refused(reason: string): DriveError {
  return new DriveError(DriveFault.AccessDenied, reason);
}
