import { DriveError } from "../../drives/drive.js";
import { Data } from "./layout.js";
import type { Variables } from "./variables.js";

export const enum Fault {
  InvalidFunction = 0x01,
  FileNotFound = 0x02,
  PathNotFound = 0x03,
  TooManyOpenFiles = 0x04,
  AccessDenied = 0x05,
  InvalidHandle = 0x06,
  ArenaDestroyed = 0x07,
  NoMemory = 0x08,
  InvalidBlock = 0x09,
  BadEnvironment = 0x0a,
  BadFormat = 0x0b,
  InvalidAccess = 0x0c,
  InvalidData = 0x0d,
  InvalidDrive = 0x0f,
  CurrentDirectory = 0x10,
  NotSameDevice = 0x11,
  NoMoreFiles = 0x12,
  WriteProtected = 0x13,
  GeneralFailure = 0x1f,
  LockViolation = 0x21,
  NoRoomForLocks = 0x24,
  FileExists = 0x50,
  FailedByHandler = 0x53,
}

// prettier-ignore
const enum Class { OutOfResource = 1, Authorization = 3, Application = 7, NotFound = 8, BadFormat = 9, Locked = 10, Media = 11, Exists = 12, Unknown = 13 }
// prettier-ignore
const enum Action { RetryLater = 2, AskAgain = 3, Abort = 4, AbortAtOnce = 5, Intervene = 7 }
// prettier-ignore
const enum Locus { Unknown = 1, Disk = 2, Memory = 5 }

const DETAILS: Record<Fault, readonly [text: string, Class, Action, Locus]> = {
  [Fault.InvalidFunction]: ["invalid function", Class.Application, Action.Abort, Locus.Unknown],
  [Fault.FileNotFound]: ["file not found", Class.NotFound, Action.AskAgain, Locus.Disk],
  [Fault.PathNotFound]: ["path not found", Class.NotFound, Action.AskAgain, Locus.Disk],
  [Fault.TooManyOpenFiles]: ["too many open files", Class.OutOfResource, Action.Abort, Locus.Unknown],
  [Fault.AccessDenied]: ["access denied", Class.Authorization, Action.AskAgain, Locus.Disk],
  [Fault.InvalidHandle]: ["invalid handle", Class.Application, Action.Abort, Locus.Unknown],
  [Fault.ArenaDestroyed]: ["memory blocks destroyed", Class.Application, Action.AbortAtOnce, Locus.Memory],
  [Fault.NoMemory]: ["not enough memory", Class.OutOfResource, Action.Abort, Locus.Memory],
  [Fault.InvalidBlock]: ["invalid memory block", Class.Application, Action.Abort, Locus.Memory],
  [Fault.BadEnvironment]: ["invalid environment", Class.Application, Action.Abort, Locus.Memory],
  [Fault.BadFormat]: ["invalid format", Class.BadFormat, Action.AskAgain, Locus.Unknown],
  [Fault.InvalidAccess]: ["invalid access mode", Class.Application, Action.Abort, Locus.Unknown],
  [Fault.InvalidData]: ["invalid data", Class.BadFormat, Action.Abort, Locus.Unknown],
  [Fault.InvalidDrive]: ["invalid drive", Class.NotFound, Action.AskAgain, Locus.Disk],
  [Fault.CurrentDirectory]: ["is the current directory", Class.Authorization, Action.AskAgain, Locus.Disk],
  [Fault.NotSameDevice]: ["not the same drive", Class.Unknown, Action.AskAgain, Locus.Disk],
  [Fault.NoMoreFiles]: ["no more files", Class.NotFound, Action.AskAgain, Locus.Disk],
  [Fault.WriteProtected]: ["write-protected", Class.Media, Action.Intervene, Locus.Disk],
  [Fault.GeneralFailure]: ["general failure", Class.Unknown, Action.Abort, Locus.Disk],
  [Fault.LockViolation]: ["lock violation", Class.Locked, Action.RetryLater, Locus.Disk],
  [Fault.NoRoomForLocks]: ["too many locks", Class.OutOfResource, Action.Abort, Locus.Memory],
  [Fault.FileExists]: ["file exists", Class.Exists, Action.AskAgain, Locus.Disk],
  [Fault.FailedByHandler]: ["failed by INT 24h", Class.Unknown, Action.Abort, Locus.Unknown],
};

/** Fails the DOS call in progress. */
export class DosError extends Error {
  override name = "DosError";

  constructor(readonly fault: Fault) {
    super(faultText(fault));
  }
}

export function faultText(fault: Fault): string {
  return DETAILS[fault][0];
}

/** The DOS error code for something thrown. Anything else is a fault of the host, and is thrown on. */
export function faultOf(error: unknown): Fault {
  if (error instanceof DosError || error instanceof DriveError) return error.fault as Fault;
  throw error;
}

/** Whether the fault goes to the INT 24h handler. */
export function isCritical(fault: Fault): boolean {
  return fault === Fault.WriteProtected || fault === Fault.GeneralFailure;
}

/** Notes a fault for function 59h. */
export function recordFault(variables: Variables, fault: Fault): void {
  const [, errorClass, action, locus] = DETAILS[fault];
  variables.setWord(Data.ErrorCode, fault);
  variables.setByte(Data.ErrorClass, errorClass);
  variables.setByte(Data.ErrorAction, action);
  variables.setByte(Data.ErrorLocus, locus);
}
