import { Signal } from "../../base/events.js";
import { MEGABYTE } from "../../drives/limits.js";
import type { Board } from "../../services/board.js";
import { ByteBuffer } from "./byte-buffer.js";

export const MAX_CAPTURED_BYTES = 16 * MEGABYTE;

/** Fewer than a screen has, even if each is wrapped once. */
const LINES_IN_A_BATCH = 10;
const LF = 0x0a;

export type ByteSink = (bytes: Uint8Array) => void;

/** A stream of bytes out of the guest. While nobody listens, its end is kept for whoever asks later. */
export class Output {
  readonly written = new Signal<[bytes: Uint8Array]>();
  private readonly captured = new ByteBuffer();
  private truncated = false;
  private readonly state = { linesInBatch: 0 };

  /** The board is stopped every few lines, so that waits can look at text before it scrolls away. */
  constructor(
    private readonly board: Board,
    name: "stdout" | "stderr",
  ) {
    board.states.keep(name, this.state);
  }

  readonly write: ByteSink = (bytes) => {
    for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) {
      this.state.linesInBatch = (this.state.linesInBatch + 1) % LINES_IN_A_BATCH;
      if (this.state.linesInBatch === 0) this.board.stop();
    }
    this.written.emit(bytes);
    if (this.written.heard) return;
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
