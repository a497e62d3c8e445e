import { RealmodeError } from "../base/errors.js";
import { Handle } from "../dos/calls.js";
import type { HostProgram } from "../dos/shell/api.js";
import { exitWith, printLine, withUsage } from "../dos/shell/externals/program.js";

/** Makes a program answer "/?", and end with a message and exit code 1 on a mistake of the user's. */
export function dosCommand<State>(usage: string, program: HostProgram<State>): HostProgram<State> {
  return withUsage(usage, {
    start: program.start,
    *step(context, state, results) {
      try {
        return yield* program.step(context, state, results);
      } catch (error) {
        if (!(error instanceof RealmodeError)) throw error;
        yield* printLine(context.dos, error.message, Handle.Error);
        return exitWith(1);
      }
    },
  });
}
