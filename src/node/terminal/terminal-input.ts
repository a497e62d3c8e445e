import type { ReadStream } from "node:tty";
import type { InputEvent } from "../../machine/input.js";
import type { Keystroke } from "../../machine/key-script.js";
import type { Pc } from "../../machine/pc.js";
import { decodeInput, type TerminalEvent } from "./decode-input.js";

/** How long an escape waits for the rest of a sequence before it counts as the Esc key. */
const ESCAPE_MS = 30;
/** A terminal never reports a key's release, so each is held for about as long as a finger would. */
const HOLD_SECONDS = 0.08;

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

/** Passes a person's keys and clicks to the guest in order, no faster than it can take them. */
export class InputQueue {
  private readonly waiting: ({ stroke: Keystroke } | InputEvent)[] = [];
  private held: { stroke: Keystroke; releases: Keystroke; until: number } | undefined;

  constructor(private readonly pc: Pc) {}

  add(item: { stroke: Keystroke } | InputEvent): void {
    this.waiting.push(item);
  }

  /** To be called between the machine's steps. */
  feed(): void {
    const { attention, bios, board, input } = this.pc;
    if (this.held && board.clock.now >= this.held.until) this.release();
    while (this.waiting.length > 0) {
      const item = this.waiting[0];
      if (!("stroke" in item)) input.send(item);
      else if (attention.keysDelivered && !bios.keyBuffer.full) this.press(item.stroke);
      else return;
      this.waiting.shift();
    }
  }

  private press(stroke: Keystroke): void {
    const split = stroke.findLastIndex(({ down }) => down) + 1;
    const isChord = stroke.slice(0, split).every(({ down }) => down);
    // The terminal's own repeat keeps a key down, as a game expects.
    const repeats = isChord && JSON.stringify(stroke) === JSON.stringify(this.held?.stroke);
    if (!repeats) this.release();
    this.send(stroke.slice(repeats ? split - 1 : 0, split));
    this.held = { stroke, releases: stroke.slice(split), until: this.pc.runner.deadlineIn(HOLD_SECONDS) };
  }

  private release(): void {
    this.send(this.held?.releases ?? []);
    this.held = undefined;
  }

  private send(changes: Keystroke): void {
    for (const change of changes) this.pc.input.send({ type: "key", ...change });
  }
}
