import type { RunOptions } from "../protocol.js";

/** A program, archive or disk image: its address, or the file itself. */
export type PlayerTarget = string | URL | File;

export interface PlayerOptions extends RunOptions {
  /** Runs at once. Without it or `exec`, the player asks for something to run. */
  readonly target?: PlayerTarget;
  /** Whether opened and changed files are kept in the browser. Default: true. */
  readonly persist?: boolean;
  /** A worker of your own that has called `connectPlayer` from `realmode/web/worker`. */
  readonly worker?: Worker;
  /** Told when the program, or the last of `exec`, has ended. */
  readonly onExit?: (exitCode: number) => void;
}

/** Calls are carried out in order, after the first target has started. */
export interface Player {
  /** Replaces the machine with a new one. Without a target, C: is empty. If it fails, the player also shows why. */
  load(target?: PlayerTarget, options?: RunOptions): Promise<void>;
  /** Types text no faster than the guest takes it. A newline is Enter. */
  type(text: string): void;
  /** The rows of the screen, joined by newlines. */
  screenText(): Promise<string>;
  /** By its DOS path, from the root of C: unless it names a drive. */
  readFile(path: string): Promise<Uint8Array>;
  /** Stores the last changes, ends the worker and takes the player off the page. */
  close(): Promise<void>;
}
