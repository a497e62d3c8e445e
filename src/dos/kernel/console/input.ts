import type { GuestTask } from "../../../services/tasks.js";
import { Ascii, NEW_LINE } from "./ascii.js";
import { Handle } from "../files/handles.js";
import { Interruption } from "../interruption.js";
import type { Kernel } from "../kernel.js";
import { editLine, startLine, type Line } from "./line-editor.js";

const COOKED_LINE_CAPACITY = 127;
const CONSOLE = { name: "CON" };

/** Characters and lines from standard input or the console. What is typed so far is plain data. */
export class Input {
  private readonly state = this.kernel.board.states.keep("dos.input", {
    line: null as Line | null,
    /** What a raw read has collected. */
    collected: [] as number[],
    /** The last line of a cooked read, and the part of it that has not been handed out. */
    template: [] as number[],
    unread: [] as number[],
    afterReturn: false,
  });

  constructor(private readonly kernel: Kernel) {}

  reset(): void {
    Object.assign(this.state, { line: null, collected: [], template: [], unread: [], afterReturn: false });
  }

  /** The next byte of standard input, if there is one to read without waiting. */
  *peek(): GuestTask<number | undefined> {
    const { handles, transfers, console } = this.kernel;
    const file = handles.find(Handle.Input);
    const byte = file && (yield* transfers.peek(file));
    return byte === undefined && (!file || file.isPipe) ? yield* console.peek() : byte;
  }

  /** Without waiting. */
  *take(): GuestTask<number | undefined> {
    const { handles, pipe, console } = this.kernel;
    if ((yield* this.peek()) === undefined) return undefined;
    const file = handles.find(Handle.Input);
    return file?.isPipe && pipe.peek(file.position) === undefined
      ? yield* console.read()
      : yield* this.character(false);
  }

  /** Waits for a byte of standard input. The end of a file reads as Ctrl-Z. */
  *character(breakable: boolean): GuestTask<number> {
    if (breakable) this.kernel.console.checkBreak();
    const redirected = this.redirected();
    const byte = redirected === "keyboard" ? yield* this.kernel.console.read() : redirected;
    if (byte === "end") return Ascii.CtrlZ;
    return breakable ? unlessBreak(byte) : byte;
  }

  /** Echoes to standard output, which may be closed. */
  *print(bytes: ArrayLike<number>): GuestTask {
    const { handles, transfers } = this.kernel;
    if (bytes.length > 0 && handles.find(Handle.Output)) yield* transfers.write(Handle.Output, Uint8Array.from(bytes));
  }

  /** A line of standard input, without its CR. */
  *line(capacity: number, template: number[], resumed: boolean): GuestTask<number[]> {
    const line = this.lineInProgress(capacity, template, resumed);
    while (!line.done) for (const byte of yield* this.lineBytes(line)) yield* this.print(editLine(line, byte));
    this.state.line = null;
    return line.text;
  }

  /** A read of CON in cooked mode: a whole line is typed, then handed out with its CR and LF. */
  *readCooked(count: number, resumed: boolean): GuestTask<Uint8Array> {
    const { state } = this;
    const { console, transfers } = this.kernel;
    if (state.unread.length === 0) {
      const line = this.lineInProgress(COOKED_LINE_CAPACITY, state.template, resumed);
      while (!line.done) {
        const echo = editLine(line, unlessBreak(yield* console.read()));
        yield* transfers.writeDevice(CONSOLE, Uint8Array.from(line.done ? NEW_LINE : echo));
      }
      state.line = null;
      state.template = line.text;
      state.unread = line.text[0] === Ascii.CtrlZ ? [] : [...line.text, ...NEW_LINE];
    }
    return Uint8Array.from(state.unread.splice(0, count));
  }

  *readRaw(count: number, resumed: boolean): GuestTask<Uint8Array> {
    const { state } = this;
    if (!resumed) state.collected = [];
    while (state.collected.length < count) state.collected.push(yield* this.kernel.console.read());
    return Uint8Array.from(state.collected.splice(0, count));
  }

  private lineInProgress(capacity: number, template: number[], resumed: boolean): Line {
    const { state } = this;
    if (!resumed || state.line?.capacity !== capacity) {
      state.line = startLine(capacity, template, this.kernel.console.column);
    }
    return state.line;
  }

  /** The next keystrokes for a line. In redirected input a bare LF ends a line too, and so does the end of the file. */
  private *lineBytes(line: Line): GuestTask<number[]> {
    const { state } = this;
    const { console, pipe } = this.kernel;
    console.checkBreak();
    const byte = this.redirected();
    if (byte === "keyboard") {
      const key = yield* console.read();
      return [line.extended ? key : unlessBreak(key)];
    }
    if (byte === "end") {
      if (line.text.length === 0) return [Ascii.CtrlZ, Ascii.Return];
      pipe.restoreEndMark();
      return [Ascii.Return];
    }
    const { afterReturn } = state;
    state.afterReturn = byte === Ascii.Return;
    if (byte === Ascii.LineFeed) return afterReturn ? [] : [Ascii.Return];
    return [unlessBreak(byte)];
  }

  private redirected(): number | "end" | "keyboard" {
    const { handles, transfers, pipe } = this.kernel;
    const file = handles.find(Handle.Input);
    if (!file || file.isConsole) return "keyboard";
    const byte = file.isDevice ? undefined : transfers.readFile(file, 1).at(0);
    return byte ?? (file.isPipe && !pipe.takeEndMark() ? "keyboard" : "end");
  }
}

function unlessBreak(byte: number): number {
  if (byte === Ascii.CtrlC) throw new Interruption("ctrlC");
  return byte;
}
