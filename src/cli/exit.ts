import { RealmodeError } from "../base/errors.js";
import { ScreenError } from "../pc/screen.js";
import { hostStreams } from "./host-streams.js";

export const enum Status {
  Success = 0,
  TimedOut = 124,
  /** Of realmode itself. */
  Failure = 125,
  /** Plus the number of a signal, as a shell reports it. */
  Signalled = 128,
}

/** How long a run that was cut short waits for a reader to take its last output. */
const LAST_OUTPUT_MS = 500;

/** Writes one line to standard error. Names in it may come from a guest or an archive, so control codes do not pass. */
export function report(line: string): void {
  hostStreams.stderr.write(`realmode: ${line.replace(/\p{Cc}+/gu, " ")}\n`);
}

export function reportFailure(error: unknown): void {
  if (error instanceof ScreenError) {
    hostStreams.stderr.write(`realmode: ${error.message}\n`);
  } else if (error instanceof RealmodeError || (error instanceof Error && "syscall" in error)) {
    report(error.message);
  } else {
    report(`internal error (${String(error)}); please report it, with the output of REALMODE_DEBUG=1`);
  }
  if (process.env.REALMODE_DEBUG && error instanceof Error) hostStreams.stderr.write(`${error.stack}\n`);
}

/** Ends the process once its output has been taken, even if standard input is still open. */
export async function exit(status: number, impatient = false): Promise<never> {
  if (impatient) setTimeout(() => process.exit(status), LAST_OUTPUT_MS);
  await hostStreams.drained();
  const { failure } = hostStreams;
  if (failure) report(`output was lost (${failure.message}); check where it is redirected`);
  await hostStreams.drained();
  process.exit(failure ? Status.Failure : status);
}
