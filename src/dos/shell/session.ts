import type { Memory } from "../../bus/memory.js";
import type { GuestTask } from "../../services/tasks.js";
import { attempt, Handle, type DosCalls } from "../calls.js";
import type { FileInspector } from "../inspector.js";
import type { ProgramContext } from "./api.js";
import { Environment } from "./environment.js";
import type { LabelIndexes } from "./batch/labels.js";
import { CommandError } from "./messages.js";
import type { BatchContext, Context, HostLink, Question, Reply, ShellState } from "./state.js";

/** Batch files that call each other without end stop here. */
const MOST_FRAMES = 1024;

export type InternalCommand =
  | ((shell: Session, text: string, reply?: Reply) => GuestTask<Question | undefined>)
  | ((shell: Session, text: string) => void);

/** One COMMAND.COM, as its commands see it. */
export class Session {
  readonly dos: DosCalls;
  readonly files: FileInspector;
  readonly memory: Memory;
  readonly psp: number;
  readonly environment: Environment;

  constructor(
    program: ProgramContext,
    readonly state: ShellState,
    readonly host: HostLink,
    readonly labels: LabelIndexes,
  ) {
    this.dos = program.dos;
    this.files = program.files;
    this.memory = program.memory;
    this.psp = program.psp;
    this.environment = new Environment(program);
  }

  /** The frames of the work in hand: those above the latest caller of INT 2Eh. */
  get ownFrames(): Context[] {
    const { frames } = this.state;
    return frames.slice(frames.findLastIndex(({ kind }) => kind === "caller") + 1);
  }

  get batch(): BatchContext | undefined {
    return this.ownFrames.findLast((frame) => frame.kind === "batch");
  }

  /** Whether the command in hand is the host's own, not one from a batch file. */
  get servingHost(): boolean {
    return !this.batch && this.ownFrames.some(({ kind }) => kind === "host-line");
  }

  push(frame: Context): void {
    if (this.state.frames.length >= MOST_FRAMES && frame.kind === "batch") {
      this.abandonWork();
      throw new CommandError("Batch files are nested too deeply");
    }
    this.state.frames.push(frame);
  }

  /** Drops what is still to run, from the given frame up. Frames that only tidy up stay. */
  abandonWork(first?: Context): void {
    const own = this.ownFrames;
    const dropped = new Set<Context>();
    for (const frame of own.slice(first ? own.indexOf(first) : 0).reverse()) {
      if (frame.kind === "pipe") frame.commands = [];
      if (frame.kind === "batch") this.state.echo = frame.callerEcho;
      if (["batch", "for", "line", "file", "command", "confirm-break"].includes(frame.kind)) dropped.add(frame);
    }
    this.state.frames = this.state.frames.filter((frame) => !dropped.has(frame));
  }

  /** A full disk is reported when the redirection ends. */
  *print(text: string): GuestTask<undefined> {
    yield* this.dos.write(Handle.Output, text);
  }

  *printLine(text = ""): GuestTask<undefined> {
    yield* this.print(`${text}\r\n`);
  }

  /** Reports that a command has failed. ERRORLEVEL stays as it is, as in MS-DOS. */
  *complain(message: string): GuestTask<undefined> {
    if (this.servingHost) this.state.exitCode ||= 1;
    yield* attempt(this.dos.write(Handle.Error, `${message}\r\n`));
  }
}
