import type { GuestTask } from "../../../services/tasks.js";
import { Handle, type DosCalls } from "../../calls.js";
import type { HostProgram, ProgramContext, Wait } from "../api.js";

export function exitWith(code: number): Wait {
  return { kind: "exit", code };
}

export function* printLine(dos: DosCalls, text: string, handle = Handle.Output): GuestTask {
  yield* dos.write(handle, `${text}\r\n`);
}

/** Makes a program answer "/?". */
export function withUsage<State>(usage: string, program: HostProgram<State>): HostProgram<State> {
  return {
    start: program.start,
    *step(context, state, results) {
      if (context.tail.trim() !== "/?") return yield* program.step(context, state, results);
      yield* printLine(context.dos, usage);
      return exitWith(0);
    },
  };
}

/** A program that never waits for the user. `run` returns its exit code. */
export function simpleProgram(usage: string, run: (context: ProgramContext) => GuestTask<number>): HostProgram {
  return withUsage(usage, {
    start: () => ({}),
    *step(context) {
      return exitWith(yield* run(context));
    },
  });
}
