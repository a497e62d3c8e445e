import type { Signal } from "../../base/events.js";
import type { Memory } from "../../bus/memory.js";
import type { GuestTask, RegisterInputs, RegisterValues } from "../../services/tasks.js";
import type { DosCalls } from "../calls.js";
import type { FileInspector } from "../inspector.js";

/** How a command line from the host ended. */
export interface CommandResult {
  readonly line: string;
  /** That of the last program that the line ran, or 1 if the line is an internal command that failed. */
  readonly exitCode: number;
  /** Set if the line itself names a command that could not be started. The shell prints nothing about it. */
  readonly failure?: StartFailure;
}

export type StartFailure =
  | { readonly kind: "not-found"; readonly command: string }
  /** The arguments do not fit in a PSP. */
  | { readonly kind: "too-long"; readonly command: string }
  /** The host's line names a program for another system, whose stub would only print an excuse. */
  | { readonly kind: "foreign"; readonly path: string; readonly description: string }
  /** EXEC refused the file with this DOS error code. */
  | { readonly kind: "not-loaded"; readonly path: string; readonly error: number };

/** What a program that is written in TypeScript has to work with. */
export interface ProgramContext {
  readonly memory: Memory;
  readonly dos: DosCalls;
  readonly files: FileInspector;
  readonly psp: number;
  /** The command tail, as in the PSP. */
  readonly tail: string;
}

/** What a program's stub does between two steps. Only here may a program wait for ever, or end. */
export type Wait =
  /** Makes an INT 21h call, whose results the next step gets. */
  | { readonly kind: "dos"; readonly inputs: RegisterInputs }
  /** Goes straight on. Between steps the machine can be saved. */
  | { readonly kind: "next" }
  /** Halts until the next interrupt. */
  | { readonly kind: "idle" }
  | { readonly kind: "exit"; readonly code: number };

/** A DOS program whose logic runs in the host. Its `State` is plain data, which is saved with the machine. */
export interface HostProgram<State = unknown> {
  start(context: ProgramContext): State;
  /** A `DosCallError` that escapes ends the program with a message and exit code 1. */
  step(context: ProgramContext, state: State, results: RegisterValues): GuestTask<Wait>;
}

export interface Shell {
  /** COMMAND.COM and the external commands, by file name, for a folder on PATH. COMSPEC names the first. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Whether the permanent shell (/P) shows its prompt when no line is queued. Otherwise it halts. At first it is off. */
  prompting: boolean;
  /** Whether a line from the host is queued or running. */
  readonly busy: boolean;
  /** Whether the permanent shell is waiting for a line to be typed. A queued line runs after that one. */
  readonly atPrompt: boolean;
  /** Told from within the run, after the line's redirections have been closed. */
  readonly commandEnded: Signal<[result: CommandResult]>;
  /** Told of EXIT, or of the end of redirected input, at the permanent shell's prompt. `prompting` is then off. */
  readonly exited: Signal<[errorLevel: number]>;

  /** Queues a line for the permanent shell, which runs it without prompt or echo. */
  run(line: string): void;
  /** Queues a program or batch file by its full path. The tail is as in a PSP, and nothing in it is interpreted. */
  start(path: string, tail: string): void;
  /** Adds NAME.COM to `files` and returns it. The program is loaded when a guest first runs that file. */
  addCommand(name: string, load: () => Promise<HostProgram>): Uint8Array;
}
