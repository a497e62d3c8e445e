import type { Signal } from "../../base/events.js";
import type { CommandResult, StartFailure } from "./api.js";
import type { TextEncoding } from "../../base/text-file.js";
import type { SimpleCommand } from "./syntax.js";

export interface BatchContext {
  readonly kind: "batch";
  readonly path: string;
  readonly encoding: TextEncoding;
  offset: number;
  /** From %0 on. */
  readonly parameters: string[];
  /** The ECHO setting to go back to. */
  readonly callerEcho: boolean;
}

export interface ForContext {
  readonly kind: "for";
  readonly variable: string;
  /** What is left of the set. */
  items: string[];
  readonly command: string;
}

export interface PipeContext {
  readonly kind: "pipe";
  commands: SimpleCommand[];
  /** The temporary files, the latest last. */
  readonly files: string[];
}

/** The entry of the handle table that a redirection has displaced. */
export interface RedirectionContext {
  readonly kind: "redirection";
  readonly handle: number;
  readonly entry: number;
}

/** A program that has called INT 2Eh. */
export interface CallerContext {
  readonly kind: "caller";
  readonly ss: number;
  readonly sp: number;
  /** 0 until the shell has made itself the current program. */
  psp: number;
  /** The PSP's record of the stack, which the EXEC that is under way will return on. */
  readonly execStack: number;
  readonly waiting: Waiting | null;
  readonly line: string;
}

/** What the host can queue. */
export type Job =
  | { readonly kind: "line"; readonly text: string }
  | { readonly kind: "file"; readonly path: string; readonly tail: string };

/** The shell's work is a stack of these. It acts on the top one, and takes that off when nothing is left of it. */
export type Context =
  | BatchContext
  | ForContext
  | PipeContext
  | RedirectionContext
  | CallerContext
  | Job
  /** A command whose redirections are already in force. */
  | { readonly kind: "command"; readonly text: string; readonly called: boolean }
  /** How DOS allocated memory before LOADHIGH. */
  | { readonly kind: "allocation"; readonly strategy: number; readonly linked: number }
  | { readonly kind: "confirm-break" }
  | { readonly kind: "host-line"; readonly text: string }
  /** The end of COMMAND /C. */
  | { readonly kind: "exit" };

/** What an internal command returns when it needs an answer. It is then run again, with the reply. */
export interface Question {
  /** A key and a line come from standard input. "console" is one read of CON, with its line end; empty at the end. */
  readonly wants: "key" | "line" | "console";
  /** Whatever the command needs to go on from there. */
  readonly memo: string[];
}

export interface Reply {
  readonly text: string;
  readonly memo: string[];
}

/** The DOS call that the stub is making between two steps. */
export type Waiting =
  | { readonly kind: "prompt" }
  | { readonly kind: "child"; readonly path: string }
  | { readonly kind: "confirm-break" }
  | { readonly kind: "reply"; readonly command: string; readonly question: Question };

/** One running COMMAND.COM. */
export interface ShellState {
  started: boolean;
  permanent: boolean;
  /** Set by Ctrl-C. */
  interrupted: boolean;
  echo: boolean;
  errorLevel: number;
  /** Of the line from the host that is running. */
  exitCode: number;
  failure: StartFailure | null;
  frames: Context[];
  waiting: Waiting | null;
}

/** What the permanent shell shares with the host. */
export interface HostLink {
  readonly state: { queue: Job[]; prompting: boolean; running: boolean; atPrompt: boolean };
  readonly commandEnded: Signal<[result: CommandResult]>;
  readonly exited: Signal<[errorLevel: number]>;
}
