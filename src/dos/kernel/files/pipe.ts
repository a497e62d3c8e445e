import type { StateRegistry } from "../../../base/state.js";
import { Ascii } from "../console/ascii.js";
import { Interruption } from "../interruption.js";
import type { InputSource } from "../console/streams.js";

/** How far a program can seek back, and how far ahead the end is looked for. */
const WINDOW = 8 << 20;
/** C and Pascal libraries read text in pieces of up to this size, and go on after a short read. */
const LARGEST_TEXT_READ = 1024;

interface PipeState {
  connected: boolean;
  /** `held` has `length` bytes of the input, from position `start` on. */
  held: Uint8Array;
  start: number;
  length: number;
  endReported: boolean;
}

function emptyPipe(connected: boolean): PipeState {
  return { connected, held: new Uint8Array(0), start: 0, length: 0, endReported: false };
}

/**
 * The host's standard input as a file. A read waits until it is full, as on a disk, because many programs take a short
 * read for the end. It takes no more from the source than was asked for, since the keyboard draws on it too.
 */
export class Pipe {
  private readonly state: PipeState;

  constructor(
    states: StateRegistry,
    private readonly source: InputSource | undefined,
  ) {
    this.state = states.keep("dos.pipe", emptyPipe(false));
  }

  get connected(): boolean {
    return this.state.connected;
  }

  connect(connected: boolean): void {
    Object.assign(this.state, emptyPipe(connected));
  }

  read(position: number, count: number): Uint8Array {
    const { state } = this;
    if (position < state.start || position > this.end + WINDOW) return new Uint8Array(0);
    this.pull(position + count, position);
    return state.held.slice(position - state.start, Math.min(position + count - state.start, state.length));
  }

  size(position: number): number {
    this.pull(Math.min(position, this.end) + WINDOW, position);
    return this.end;
  }

  /** The byte at a position, if it is there to be read. */
  peek(position: number): number | undefined {
    const { source, state } = this;
    if (position < this.end) return state.held[position - state.start];
    if (source?.available.length === 0) waitFor(source.more(false));
    return source?.available[0];
  }

  /** True just once, at the end of an input that held something. Character calls then turn to the keyboard. */
  takeEndMark(): boolean {
    const due = this.end > 0 && !this.state.endReported;
    this.state.endReported ||= due;
    return due;
  }

  /** For when the mark only served to finish a line. */
  restoreEndMark(): void {
    this.state.endReported = false;
  }

  private get end(): number {
    return this.state.start + this.state.length;
  }

  private pull(wantedEnd: number, position: number): void {
    const { source } = this;
    const isData = wantedEnd - position > 1;
    while (source && this.end < wantedEnd) {
      const arrived = source.available.subarray(0, wantedEnd - this.end);
      if (arrived.length === 0) return waitFor(source.more(!this.holdsLines(position, wantedEnd), isData));
      this.append(arrived, position);
      source.consume(arrived.length);
    }
  }

  /** Whether a read may end short if the writer falls silent, as one does that waits for the program's answer. */
  private holdsLines(position: number, wantedEnd: number): boolean {
    const { held, length } = this.state;
    return wantedEnd - position <= LARGEST_TEXT_READ && this.end > position && held[length - 1] === Ascii.LineFeed;
  }

  private append(bytes: Uint8Array, position: number): void {
    const { state } = this;
    if (state.length + bytes.length > state.held.length) {
      const dropped = Math.max(0, Math.min(position, this.end) - WINDOW - state.start);
      const kept = state.held.subarray(dropped, state.length);
      state.held = new Uint8Array(2 * (kept.length + bytes.length));
      state.held.set(kept);
      state.start += dropped;
      state.length = kept.length;
    }
    state.held.set(bytes, state.length);
    state.length += bytes.length;
  }
}

function waitFor(work: Promise<void> | undefined): void {
  if (work) throw new Interruption("host", work);
}
