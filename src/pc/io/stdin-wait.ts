// A guest must get the same input at the same tick however slowly it is written, so the clock stands still while the
// host waits for it. But a writer that is slow cannot be told from one that never writes, or that waits for the guest.
import { Signal } from "../../base/events.js";

export const DEFAULT_STDIN_WAIT_MS = 8_000;
/** For a writer that is probably not about to write. */
const BRIEF_WAIT_MS = 200;
/** The most that `setTimeout` takes. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * A pipeline was set up to bring input. The script that runs the machine may first want to see the guest's prompt.
 * A parent process has a socket to each child, whether it means to write, to converse or to do nothing.
 */
export type Writer = "pipeline" | "script" | "parent";

/** What the guest asks of standard input. */
export interface Request {
  /** Whether it cannot go on without an answer. */
  readonly blocking: boolean;
  /** Whether it reads a block of data, rather than a key. */
  readonly isData: boolean;
}

/** How long the writer of standard input is waited for, in host milliseconds. */
export class StdinWait {
  /** The run goes on although the full wait has brought nothing, and so may not repeat. */
  readonly ranOut = new Signal<[milliseconds: number]>();
  /** Whether the writer has sent anything. */
  hasBegun = false;
  /** Once it has shown that it keeps its own time, as a person does, it is no longer waited for in full. */
  isLive = false;
  fullLength = DEFAULT_STDIN_WAIT_MS;
  private writer: Writer = "script";

  expect(writer: Writer, fullLength: number): void {
    this.writer = writer;
    this.fullLength = fullLength;
  }

  /** Until the guest is told that there is nothing. */
  beforeGoingOn({ blocking, isData }: Request): number {
    const isOwed = this.writer !== "parent" || (isData ? blocking : this.hasBegun);
    return this.length(isOwed);
  }

  /** Until the script's waits may end, although the guest is still held up. */
  beforeTestingWaits(): number {
    return this.length(this.writer === "pipeline" || this.hasBegun);
  }

  giveUpAfter(milliseconds: number): void {
    if (this.isLive || milliseconds < this.fullLength) return;
    this.isLive = true;
    if (milliseconds > BRIEF_WAIT_MS) this.ranOut.emit(milliseconds);
  }

  private length(inFull: boolean): number {
    return Math.min(this.fullLength, inFull && !this.isLive ? LONGEST_TIMER_MS : BRIEF_WAIT_MS);
  }
}
