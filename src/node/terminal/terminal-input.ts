import type { ReadStream } from "node:tty";
import { decodeInput, type TerminalEvent } from "./decode-input.js";

/** How long an escape waits for the rest of a sequence before it counts as the Esc key. */
const ESCAPE_MS = 30;

/** Reads a terminal in raw mode. */
export class TerminalReader {
  private rest = "";
  private timer: NodeJS.Timeout | undefined;
  private readonly decoder = new TextDecoder();
  private readonly wasRaw: boolean;

  constructor(
    private readonly terminal: ReadStream,
    private readonly onEvent: (event: TerminalEvent) => void,
  ) {
    this.wasRaw = terminal.isRaw;
    terminal.setRawMode(true).on("data", this.received).resume();
  }

  close(): void {
    clearTimeout(this.timer);
    this.terminal.off("data", this.received).pause().setRawMode(this.wasRaw);
  }

  private readonly received = (data: Uint8Array | string): void => {
    this.decode(this.rest + (typeof data === "string" ? data : this.decoder.decode(data, { stream: true })), false);
  };

  private decode(text: string, complete: boolean): void {
    clearTimeout(this.timer);
    const { events, rest } = decodeInput(text, complete);
    this.rest = rest;
    if (rest !== "") this.timer = setTimeout(() => this.decode(rest, true), ESCAPE_MS);
    for (const event of events) this.onEvent(event);
  }
}
