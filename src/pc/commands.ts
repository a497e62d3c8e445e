import { Signal } from "../base/events.js";
import type { Board } from "../services/board.js";
import type { Input, InputEvent } from "./io/input.js";

/** A command line, a program with a verbatim tail, or a session at the prompt. */
export type Job = Extract<InputEvent, { type: "command" | "program" | "prompt" }>;

/** The host's jobs for the guest, which run one after another, and how the last one ended. */
export class Commands {
  /** The operating system listens, and answers each job with `finish` or `fail`. */
  readonly jobBegun = new Signal<[job: Job]>();

  private readonly state = {
    /** The first is running. */
    jobs: [] as Job[],
    exitCode: 0,
    failure: null as string | null,
  };

  constructor(
    private readonly board: Board,
    input: Input,
  ) {
    board.states.keep("commands", this.state);
    for (const type of ["command", "program", "prompt"] as const) input.on(type, (job) => this.add(job));
  }

  get busy(): boolean {
    return this.state.jobs.length > 0;
  }

  get current(): Job | undefined {
    return this.state.jobs[0];
  }

  /** The number of jobs that wait behind the current one. */
  get queued(): number {
    return Math.max(0, this.state.jobs.length - 1);
  }

  get exitCode(): number {
    return this.state.exitCode;
  }

  /** One line on why the jobs could not be carried out, if they could not. */
  get failure(): string | undefined {
    return this.state.failure ?? undefined;
  }

  finish(exitCode: number): void {
    const { state } = this;
    state.exitCode = exitCode;
    state.jobs.shift();
    if (state.jobs.length > 0) this.jobBegun.emit(state.jobs[0]);
    else this.board.stop();
  }

  /** Drops every job. */
  fail(cause: string): void {
    this.state.jobs = [];
    this.state.failure = cause;
    this.board.stop();
  }

  private add(job: Job): void {
    this.state.failure = null;
    if (this.state.jobs.push(job) === 1) this.jobBegun.emit(job);
  }
}
