import type { InputEvent } from "../pc/io/input.js";
import type { Keystroke } from "./key-script.js";
import type { Pc } from "../pc/pc.js";

/** Terminals and pasted text never report a key's release, so each is held for about as long as a finger would. */
const HOLD_SECONDS = 0.08;

/** Passes a person's keys and clicks to the guest in order, no faster than it can take them. */
export class InputQueue {
  private readonly waiting: ({ stroke: Keystroke } | InputEvent)[] = [];
  private held: { stroke: Keystroke; releases: Keystroke; until: number } | undefined;

  constructor(private readonly pc: Pc) {}

  add(item: { stroke: Keystroke } | InputEvent): void {
    this.waiting.push(item);
  }

  /** Drops what has not been passed on yet. */
  clear(): void {
    this.waiting.length = 0;
  }

  /** To be called between the machine's steps. */
  feed(): void {
    const { inputDemand, bios, board, input } = this.pc;
    if (this.held && board.clock.now >= this.held.until) this.release();
    while (this.waiting.length > 0) {
      const item = this.waiting[0];
      if (!("stroke" in item)) input.send(item);
      else if (inputDemand.keysDelivered && !bios.keyBuffer.full) this.press(item.stroke);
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
