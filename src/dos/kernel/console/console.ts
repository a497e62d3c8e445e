import { image } from "../../../../firmware/dos/image.js";
import type { Bios } from "../../../bios/bios.js";
import type { VideoBios } from "../../../bios/video/api.js";
import { Flag } from "../../../cpu/cpu.js";
import type { Board } from "../../../services/board.js";
import { labelPointer } from "../../../services/firmware.js";
import { getVector } from "../../../services/interrupts.js";
import { callInterrupt, type GuestTask } from "../../../services/tasks.js";
import { Ascii, TAB_WIDTH } from "./ascii.js";
import { Interruption } from "../interruption.js";
import { Vector } from "../layout.js";
import type { StandardStreams } from "./streams.js";

const READ_KEY = 0x1000;
const PEEK_KEY = 0x1100;
const GREY_KEY = 0xe0;
/** What INT 29h and the BIOS would spend on a character. */
const CHARACTER_TICKS = 100;
/** Bounds a flush when a hooked INT 16h never runs out of keys. */
const MOST_FLUSHED_KEYS = 256;

export interface WriteMode {
  readonly raw?: boolean;
  readonly isStandardError?: boolean;
}

/** The CON driver: the keyboard through INT 16h, and the screen through INT 29h. */
export class Console {
  private readonly state = this.board.states.keep("dos.console", {
    /** The scan code that follows an extended key's zero, or the Ctrl-C that Ctrl-Break stands for. */
    pending: 0,
    column: 0,
    videoVector: 0,
  });
  /** True while a character is on its way through INT 29h. */
  printing = false;

  constructor(
    private readonly board: Pick<Board, "memory" | "clock" | "states">,
    private readonly keyBuffer: Bios["keyBuffer"],
    private readonly video: Pick<VideoBios, "teletype">,
    private readonly streams: Pick<StandardStreams, "stdout" | "stderr">,
  ) {}

  /** Notes the video vector. While nothing has hooked it or INT 29h, printing skips the trip through the guest. */
  reset(): void {
    const { memory } = this.board;
    Object.assign(this.state, {
      pending: 0,
      column: 0,
      videoVector: getVector(memory, Vector.Video),
    });
  }

  /** Counted from what was printed in cooked mode, as tabs and the line editor need it. */
  get column(): number {
    return this.state.column;
  }

  get hasKey(): boolean {
    return this.state.pending !== 0 || !this.keyBuffer.empty;
  }

  pressBreak(): void {
    this.state.pending = Ascii.CtrlC;
  }

  /** Takes a Ctrl-C that is the next key, and leaves the call for INT 23h. */
  checkBreak(): void {
    const { state, keyBuffer } = this;
    if (state.pending === Ascii.CtrlC) state.pending = 0;
    else if (state.pending === 0 && ((keyBuffer.peek() ?? 0) & 0xff) === Ascii.CtrlC) keyBuffer.take();
    else return;
    throw new Interruption("ctrlC");
  }

  *peek(): GuestTask<number | undefined> {
    while (this.state.pending === 0) {
      const { ax, flags } = yield* callInterrupt(Vector.Keyboard, { ax: PEEK_KEY });
      if (flags & Flag.Zero) return undefined;
      if (ax !== 0) return characterOf(ax);
      // Ctrl-Break leaves a key of zero.
      yield* callInterrupt(Vector.Keyboard, { ax: READ_KEY });
    }
    return this.state.pending;
  }

  *read(): GuestTask<number> {
    const { state } = this;
    if ((yield* this.peek()) === undefined) throw new Interruption("key");
    const { pending } = state;
    state.pending = 0;
    if (pending !== 0) return pending;
    const { ax } = yield* callInterrupt(Vector.Keyboard, { ax: READ_KEY });
    if (characterOf(ax) === 0) state.pending = ax >> 8;
    return characterOf(ax);
  }

  *flush(): GuestTask {
    for (let count = 0; count < MOST_FLUSHED_KEYS && (yield* this.peek()) !== undefined; count++) yield* this.read();
  }

  /** The host's stream gets the bytes as they are. */
  *write(bytes: Uint8Array, mode: WriteMode = {}): GuestTask {
    if (bytes.length === 0) return;
    (mode.isStandardError ? this.streams.stderr : this.streams.stdout)?.(bytes);
    yield* this.print(passedPart(bytes, mode), !mode.raw);
  }

  /** Cooked output expands tabs. */
  private *print(bytes: Iterable<number>, cooked: boolean): GuestTask {
    const { memory, clock } = this.board;
    const { state } = this;
    const shown = cooked ? this.expandTabs(bytes) : bytes;
    const hooked =
      getVector(memory, Vector.FastOutput) !== labelPointer(memory, image, "int29") ||
      getVector(memory, Vector.Video) !== state.videoVector;
    for (const byte of shown) {
      if (hooked) {
        this.printing = true;
        yield* callInterrupt(Vector.FastOutput, { al: byte });
        this.printing = false;
      } else {
        this.video.teletype(byte, 7);
        clock.charge(CHARACTER_TICKS);
      }
    }
  }

  private expandTabs(bytes: Iterable<number>): number[] {
    const shown: number[] = [];
    let { column } = this.state;
    for (const byte of bytes) {
      const next = columnAfter(column, byte);
      if (byte === Ascii.Tab) shown.push(...Array<number>(next - column).fill(Ascii.Space));
      else shown.push(byte);
      column = next & 0xff;
    }
    this.state.column = column;
    return shown;
  }
}

/** A device is sent nothing from a Ctrl-Z on, unless the handle is raw (MS-DOS 4.0's DISK.ASM). */
export function passedPart(bytes: Uint8Array, { raw }: WriteMode): Uint8Array {
  const end = raw ? -1 : bytes.indexOf(Ascii.CtrlZ);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

/** Leaves the call for INT 23h if the byte is a Ctrl-C. */
export function unlessBreak(byte: number): number {
  if (byte === Ascii.CtrlC) throw new Interruption("ctrlC");
  return byte;
}

export function columnAfter(column: number, byte: number): number {
  if (byte === Ascii.Return) return 0;
  if (byte === Ascii.Backspace) return Math.max(0, column - 1);
  if (byte === Ascii.Tab) return column + TAB_WIDTH - (column % TAB_WIDTH);
  return byte < Ascii.Space || byte === Ascii.Delete ? column : column + 1;
}

function characterOf(key: number): number {
  return (key & 0xff) === GREY_KEY && key > 0xff ? 0 : key & 0xff;
}
