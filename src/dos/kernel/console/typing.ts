import type { StateRegistry } from "../../../base/state.js";
import type { GuestTask } from "../../../services/tasks.js";
import { Ascii, NEW_LINE } from "./ascii.js";
import { type Console, unlessBreak } from "./console.js";
import { editLine, startLine, type Line } from "./line-editor.js";

const COOKED_LINE_CAPACITY = 127;

interface TypingState {
  line: Line | null;
  /** What a raw read has collected. */
  collected: number[];
  /** The last line of a cooked read, and the part of it that has not been handed out. */
  template: number[];
  unread: number[];
  afterReturn: boolean;
}

function nothingTyped(): TypingState {
  return { line: null, collected: [], template: [], unread: [], afterReturn: false };
}

/** Reads of CON, and what has been typed so far. That is plain data, so a call can wait for a key and be run again. */
export class Typing {
  private readonly state: TypingState;

  constructor(
    states: StateRegistry,
    private readonly console: Console,
  ) {
    this.state = states.keep("dos.input", nothingTyped());
  }

  reset(): void {
    Object.assign(this.state, nothingTyped());
  }

  /** A whole line is typed, then handed out with its CR and LF. */
  *readCooked(count: number, resumed: boolean): GuestTask<Uint8Array> {
    const { state, console } = this;
    if (state.unread.length === 0) {
      const line = this.lineInProgress(COOKED_LINE_CAPACITY, state.template, resumed);
      while (!line.done) {
        const echo = editLine(line, unlessBreak(yield* console.read()));
        yield* console.write(Uint8Array.from(line.done ? NEW_LINE : echo));
      }
      this.endLine();
      state.template = line.text;
      state.unread = line.text[0] === Ascii.CtrlZ ? [] : [...line.text, ...NEW_LINE];
    }
    return Uint8Array.from(state.unread.splice(0, count));
  }

  *readRaw(count: number, resumed: boolean): GuestTask<Uint8Array> {
    const { state } = this;
    if (!resumed) state.collected = [];
    while (state.collected.length < count) state.collected.push(yield* this.console.read());
    return Uint8Array.from(state.collected.splice(0, count));
  }

  /** The line that a call which has waited left off in, or else a new one. */
  lineInProgress(capacity: number, template: number[], resumed: boolean): Line {
    const { state } = this;
    if (!resumed || state.line?.capacity !== capacity) state.line = startLine(capacity, template, this.console.column);
    return state.line;
  }

  endLine(): void {
    this.state.line = null;
  }

  /** The keys that a byte of redirected input stands for in a line, which may end with CR, LF or both. */
  keysFor(byte: number): number[] {
    const { afterReturn } = this.state;
    this.state.afterReturn = byte === Ascii.Return;
    if (byte === Ascii.LineFeed) return afterReturn ? [] : [Ascii.Return];
    return [unlessBreak(byte)];
  }
}
