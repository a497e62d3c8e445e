// Takes a codec to a DOS file, and turns whatever goes wrong into the running routine's failure.
import { DosCallError } from "../../dos/calls.js";
import type { GuestTask } from "../../services/tasks.js";
import { FormatError } from "../../base/binary.js";
import type { DosServices } from "../host/session/dos.js";

/** What this needs of a session. */
export interface FileUser {
  readonly dos: DosServices;
  fail<Result>(cause: string, result: Result): Result;
}

const DOS_COMPLAINTS: Readonly<Record<number, string>> = {
  2: "does not exist",
  3: "is in a directory that does not exist",
  4: "cannot be opened, as too many files are open",
  5: "is read-only or a directory",
  8: "is too large",
  39: "does not fit on the disk",
};

/** Gives undefined if the work meets a DOS error or a `FormatError`. */
export function* onFile<Result>(user: FileUser, name: string, work: GuestTask<Result>): GuestTask<Result | undefined> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof FormatError) return user.fail(`${name} ${error.message}`, undefined);
    if (!(error instanceof DosCallError)) throw error;
    return user.fail(`${name} ${DOS_COMPLAINTS[error.code] ?? `gives DOS error ${error.code}`}`, undefined);
  }
}

export function loadFile<Result>(
  user: FileUser,
  name: string,
  decode: (file: Uint8Array) => Result,
): GuestTask<Result | undefined> {
  function* load(): GuestTask<Result> {
    return decode(yield* user.dos.readFile(name));
  }
  return onFile(user, name, load());
}

/** Tells whether it worked. The file is not touched unless `encode` succeeds. */
export function* saveFile(user: FileUser, name: string, encode: () => Uint8Array): GuestTask<boolean> {
  function* save(): GuestTask<boolean> {
    yield* user.dos.writeFile(name, encode());
    return true;
  }
  return (yield* onFile(user, name, save())) ?? false;
}
