// The process's standard streams. Node builds them on first use, which is slow, so none is touched before it is needed.
import { fstatSync, statSync } from "node:fs";
import { Signal } from "../base/events.js";
import { ByteBuffer } from "../pc/io/byte-buffer.js";
import type { Writer } from "../pc/io/stdin-wait.js";

type StreamName = "stdout" | "stderr";

/** How much may wait for a slow reader before the guest is held back. */
const MOST_WAITING_BYTES = 1 << 20;

export async function isTerminal(descriptor: number): Promise<boolean> {
  const stats = fstatSync(descriptor);
  const isNull = (): boolean => stats.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return stats.isCharacterDevice() && !isNull() && (await import("node:tty")).isatty(descriptor);
}

/** A shell joins commands with pipes. Node and sshd give a socket to every child. */
export function writerOfStandardInput(): Writer {
  return fstatSync(0).isSocket() ? "parent" : "pipeline";
}

export async function* standardInput(): AsyncGenerator<Uint8Array> {
  yield* process.stdin;
}

/** Gathers small writes to standard output and error, and keeps them in order. */
class HostStreams {
  /** A stream cannot be written. EPIPE means that its reader has gone. */
  readonly failed = new Signal<[error: NodeJS.ErrnoException]>();
  /** The first failure other than that. */
  failure: Error | undefined;
  readonly stdout = { write: (data: Uint8Array | string): void => this.write("stdout", data) };
  readonly stderr = { write: (data: Uint8Array | string): void => this.write("stderr", data) };

  private readonly gathered = new ByteBuffer();
  private gatheredFor: StreamName = "stdout";
  private waitingBytes = 0;
  /** The latest write to each stream that has been used. */
  private readonly writes = new Map<StreamName, Promise<void>>();

  /** For a `Runner`. */
  readonly throttle = (): Promise<unknown> | undefined =>
    this.waitingBytes + this.gathered.length > MOST_WAITING_BYTES ? this.drained() : undefined;

  drained(): Promise<unknown> {
    this.flush();
    return Promise.all(this.writes.values());
  }

  flush(): void {
    if (this.gathered.length === 0) return;
    const name = this.gatheredFor;
    const bytes = this.gathered.takeAll();
    if (!this.writes.has(name)) process[name].on("error", () => {});
    this.waitingBytes += bytes.length;
    const written = new Promise<void>((resolve) => {
      process[name].write(bytes, (error) => {
        this.waitingBytes -= bytes.length;
        if (error && (error as NodeJS.ErrnoException).code !== "EPIPE") this.failure ??= error;
        if (error) this.failed.emit(error);
        resolve();
      });
    });
    this.writes.set(name, written);
  }

  private write(name: StreamName, data: Uint8Array | string): void {
    if (name !== this.gatheredFor) this.flush();
    if (this.gathered.length === 0) queueMicrotask(() => this.flush());
    this.gatheredFor = name;
    this.gathered.append(typeof data === "string" ? Buffer.from(data) : data);
  }
}

export const hostStreams = new HostStreams();
