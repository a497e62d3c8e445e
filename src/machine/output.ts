import { MEGABYTE } from "../drives/limits.js";
import { ByteBuffer } from "./byte-buffer.js";

export const MAX_CAPTURED_BYTES = 16 * MEGABYTE;

export type ByteSink = (bytes: Uint8Array) => void;

/** A stream of bytes out of the guest. While nobody listens, its end is kept for whoever asks later. */
export class Output {
  readonly listeners = new Set<ByteSink>();
  private readonly captured = new ByteBuffer();
  private truncated = false;

  readonly write: ByteSink = (bytes) => {
    for (const listener of this.listeners) listener(bytes);
    if (this.listeners.size > 0) return;
    this.captured.append(bytes);
    const excess = this.captured.length - MAX_CAPTURED_BYTES;
    if (excess <= 0) return;
    this.captured.drop(excess);
    this.truncated = true;
  };

  /** What was kept since the last call, and whether its beginning had to be dropped. */
  take(): { bytes: Uint8Array; truncated: boolean } {
    const { truncated } = this;
    this.truncated = false;
    return { bytes: this.captured.takeAll(), truncated };
  }
}
