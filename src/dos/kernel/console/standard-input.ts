import type { GuestTask } from "../../../services/tasks.js";
import type { OpenFile } from "../files/file-table.js";
import { Handle, type Handles } from "../files/handles.js";
import type { Pipe } from "../files/pipe.js";
import type { Transfers } from "../files/transfers.js";
import { Ascii } from "./ascii.js";
import { type Console, unlessBreak } from "./console.js";
import { editLine, type Line } from "./line-editor.js";
import type { Typing } from "./typing.js";

/** Characters and lines from handle 0, with their echo on handle 1, for functions 01h to 0Ch. */
export class StandardInput {
  constructor(
    private readonly console: Console,
    private readonly typing: Typing,
    private readonly handles: Pick<Handles, "find">,
    private readonly pipe: Pipe,
    private readonly transfers: Transfers,
  ) {}

  /** The next byte of a file or of the console, if it can be read without waiting for a key. */
  *peekAt(file: OpenFile): GuestTask<number | undefined> {
    if (!file.isDevice) return this.transfers.peek(file);
    return file.isConsole ? yield* this.console.peek() : undefined;
  }

  /** The next byte of standard input, if there is one to read without waiting. */
  *peek(): GuestTask<number | undefined> {
    const { handles, console } = this;
    const file = handles.find(Handle.Input);
    const byte = file && (yield* this.peekAt(file));
    return byte === undefined && (!file || file.isPipe) ? yield* console.peek() : byte;
  }

  /** Without waiting. */
  *take(): GuestTask<number | undefined> {
    const { handles, pipe, console } = this;
    if ((yield* this.peek()) === undefined) return undefined;
    const file = handles.find(Handle.Input);
    return file?.isPipe && pipe.peek(file.position) === undefined
      ? yield* console.read()
      : yield* this.character(false);
  }

  /** Waits for a byte of standard input. The end of a file reads as Ctrl-Z. */
  *character(breakable: boolean): GuestTask<number> {
    if (breakable) this.console.checkBreak();
    const redirected = this.redirected();
    const byte = redirected === "keyboard" ? yield* this.console.read() : redirected;
    if (byte === "end") return Ascii.CtrlZ;
    return breakable ? unlessBreak(byte) : byte;
  }

  /** Echoes to standard output, which may be closed. */
  *print(bytes: ArrayLike<number>): GuestTask {
    const { handles, transfers } = this;
    if (bytes.length > 0 && handles.find(Handle.Output)) yield* transfers.write(Handle.Output, Uint8Array.from(bytes));
  }

  /** A line of standard input, without its CR. */
  *line(capacity: number, template: number[], resumed: boolean): GuestTask<number[]> {
    const line = this.typing.lineInProgress(capacity, template, resumed);
    while (!line.done) for (const byte of yield* this.lineBytes(line)) yield* this.print(editLine(line, byte));
    this.typing.endLine();
    return line.text;
  }

  /** The next keystrokes for a line. The end of redirected input ends the line. */
  private *lineBytes(line: Line): GuestTask<number[]> {
    const { console, pipe } = this;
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
    return this.typing.keysFor(byte);
  }

  private redirected(): number | "end" | "keyboard" {
    const { handles, transfers, pipe } = this;
    const file = handles.find(Handle.Input);
    if (!file || file.isConsole) return "keyboard";
    const byte = file.isDevice ? undefined : transfers.readFile(file, 1).at(0);
    return byte ?? (file.isPipe && !pipe.takeEndMark() ? "keyboard" : "end");
  }
}
