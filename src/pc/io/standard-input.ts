import { Signal } from "../../base/events.js";
import type { StateRegistry } from "../../base/state.js";
import type { KeyBuffer } from "../../bios/key-buffer.js";
import { chordForByte } from "../../devices/keyboard/layout.js";
import type { InputSource } from "../../dos/kernel/console/streams.js";
import { MEGABYTE } from "../../drives/limits.js";
import { ByteBuffer } from "./byte-buffer.js";
import type { Input, InputEvent } from "./input.js";
import { StdinWait, type Request } from "./stdin-wait.js";

export type InputData = Uint8Array | AsyncIterable<Uint8Array>;

/** The most that is read ahead of the guest, to be saved with it. */
const MOST_GATHERED_BYTES = 16 * MEGABYTE;
const CR = 0x0d;
const LF = 0x0a;

interface Progress {
  redirected: boolean;
  ended: boolean;
  /** Whether DOS has read from it, which shows that it is data rather than keys. */
  readAsFile: boolean;
  /** The key in the BIOS buffer that stands for the first byte, or -1. */
  lentKey: number;
  /** Whether the last byte that was taken as a key was CR. */
  afterReturn: boolean;
}

/** The host's standard input. Handle 0 reads it as a file, and a program that asks the BIOS gets it as keys. */
export class StandardInput implements InputSource {
  /** Handle 0 has changed between this stream and the console. */
  readonly redirectionChanged = new Signal<[redirected: boolean]>();
  readonly wait = new StdinWait();
  /** Whether the run can do without it, because a script brings keys or ends the run. */
  isOptional = false;

  private readonly buffer = new ByteBuffer();
  private readonly state: Progress = {
    redirected: false,
    ended: true,
    readAsFile: false,
    lentKey: -1,
    afterReturn: false,
  };
  private chunks: AsyncIterator<Uint8Array> | undefined;
  private request: Promise<InputEvent> | undefined;
  /** Whether the pending request has outlasted the wait for it. */
  private silent = false;
  private timers: ReturnType<typeof setTimeout>[] = [];

  /** `testWaits` ends those of the script's waits that are fulfilled, and tells whether there were any. */
  constructor(
    private readonly input: Input,
    private readonly keyBuffer: KeyBuffer,
    states: StateRegistry,
    private readonly testWaits: () => boolean,
  ) {
    const { buffer, state } = this;
    input.on("stdin", ({ bytes }) => buffer.append(bytes));
    input.on("stdin-end", () => (state.ended = true));
    input.on("stdin-resume", () => (state.ended = false));
    input.on("stdin-open", ({ redirected, keepBytes }) => {
      this.settleLoan();
      state.redirected = redirected;
      if (!keepBytes) Object.assign(state, { ended: false, readAsFile: false, afterReturn: false });
      if (!keepBytes) buffer.takeAll();
      this.redirectionChanged.emit(redirected);
    });
    states.add("stdin", {
      save: () => ({ ...state, bytes: buffer.bytes }),
      restore: ({ bytes, ...progress }) => {
        Object.assign(state, progress);
        buffer.takeAll();
        buffer.append(bytes);
      },
    });
  }

  get redirected(): boolean {
    return this.state.redirected;
  }

  /** Whether nothing is left and nothing more will come. */
  get exhausted(): boolean {
    return this.state.ended && this.buffer.length === 0;
  }

  /** The number of bytes that wait to be read. More may come. */
  get unread(): number {
    return this.buffer.length;
  }

  get available(): Uint8Array {
    this.settleLoan();
    return this.buffer.bytes;
  }

  /** Replaces the stream. Without data, handle 0 is the console. */
  open(data: InputData | undefined): void {
    this.input.send({ type: "stdin-open", redirected: data !== undefined, keepBytes: false });
    this.drawOn(data);
  }

  /** For a restored machine: the data follows whatever the guest had yet to read. */
  resume(data: InputData): void {
    this.input.send({ type: "stdin-resume" });
    this.drawOn(data);
  }

  /** Makes handle 0 the console. What the stream brings is still typed. */
  useAsKeysOnly(): void {
    this.input.send({ type: "stdin-open", redirected: false, keepBytes: true });
  }

  consume(count: number): void {
    this.settleLoan();
    this.buffer.drop(count);
    this.state.readAsFile ||= count > 0;
  }

  more(blocking: boolean, isData = false): Promise<void> | undefined {
    if (this.input.replaying) return this.input.replayIsOverdue ? Promise.resolve() : undefined;
    if (this.state.ended || (this.silent && !blocking)) return undefined;
    const request = (this.request ??= this.nextEvent().finally(() => (this.silent = false)));
    return new Promise((resolve, reject) => {
      let waiting = true;
      const stopTiming = this.timeWriter({ blocking, isData }, () => {
        waiting = false;
        resolve();
      });
      // Data is let in only while the clock stands still for it, so that it has a definite tick.
      const deliver = (event: InputEvent): void => {
        if (waiting && this.request === request) {
          this.request = undefined;
          this.input.send(event);
        }
        resolve();
      };
      request.then(deliver, reject).finally(stopTiming);
    });
  }

  /** For a machine that is closed, whose timers would keep the process alive. */
  stopWaiting(): void {
    this.timers.forEach(clearTimeout);
    this.timers = [];
  }

  /** Takes in what the writer has yet to send, so that a snapshot holds it at whatever pace it comes. */
  async gather(): Promise<void> {
    const end = Date.now() + this.wait.fullLength;
    while (this.buffer.length < MOST_GATHERED_BYTES && Date.now() < end) {
      const arrival = this.more(false);
      if (!arrival) return;
      await arrival;
    }
  }

  /**
   * Puts the next byte into the empty BIOS buffer. It is only lent: if DOS reads the stream before the key is taken,
   * DOS gets the byte. Returns false if no byte is at hand.
   */
  lendKey(): boolean {
    const { state, buffer } = this;
    this.settleLoan();
    if (state.afterReturn && buffer.length > 0) {
      if (buffer.bytes[0] === LF) buffer.drop(1);
      state.afterReturn = false;
    }
    if (buffer.length === 0) return false;
    const byte = buffer.bytes[0] === LF ? CR : buffer.bytes[0];
    state.lentKey = ((chordForByte(byte)?.at(-1) ?? 0) << 8) | byte;
    this.keyBuffer.put(state.lentKey);
    return true;
  }

  /** A filter that polls for Esc between its reads must not find its data there. */
  get answersPolls(): boolean {
    return !this.state.readAsFile;
  }

  private drawOn(data: InputData | undefined): void {
    const isStream = data !== undefined && !(data instanceof Uint8Array);
    this.chunks = isStream ? data[Symbol.asyncIterator]() : undefined;
    this.request = undefined;
    this.silent = this.wait.hasBegun = this.wait.isLive = false;
    if (data instanceof Uint8Array) this.input.send({ type: "stdin", bytes: data });
    if (!isStream) this.input.send({ type: "stdin-end" });
  }

  private settleLoan(): void {
    const { state, buffer, keyBuffer } = this;
    if (state.lentKey < 0) return;
    if (keyBuffer.peek() === state.lentKey) {
      keyBuffer.take();
    } else {
      state.afterReturn = buffer.bytes[0] === CR;
      buffer.drop(1);
    }
    state.lentKey = -1;
  }

  /** Calls `goOn` if the guest is to do without an answer. Gives a function that stops the timing. */
  private timeWriter(request: Request, goOn: () => void): () => void {
    const { wait } = this;
    this.stopWaiting();
    const { timers } = this;
    const stop = (): void => timers.forEach(clearTimeout);
    const testWaits = (): void => {
      if (this.testWaits()) wait.isLive = true;
    };
    if (request.blocking) timers.push(setTimeout(testWaits, wait.beforeTestingWaits()));
    if (request.blocking && (!this.isOptional || wait.hasBegun)) return stop;
    const milliseconds = wait.beforeGoingOn(request);
    const giveUp = (): void => {
      stop();
      this.silent = true;
      wait.giveUpAfter(milliseconds);
      if (request.blocking) this.useAsKeysOnly();
      goOn();
    };
    timers.push(setTimeout(giveUp, milliseconds));
    return stop;
  }

  private async nextEvent(): Promise<InputEvent> {
    const { chunks } = this;
    let next = await chunks?.next();
    while (next && !next.done && next.value.length === 0) next = await chunks?.next();
    if (!next || next.done) return { type: "stdin-end" };
    this.wait.hasBegun = true;
    return { type: "stdin", bytes: next.value };
  }
}
