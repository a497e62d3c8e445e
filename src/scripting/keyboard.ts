import { parseChord, parseText, strokeOfChord, type Keystroke } from "./key-script.js";
import type { Pc } from "../pc/pc.js";
import { isInService, letServiceEnd, waitFor } from "./waits.js";

/** Each action waits until the program is ready for a key, so none is lost however slow the program is. */
export interface Keyboard {
  /** Types text as it stands. A newline is Enter. */
  type(text: string): Promise<void>;
  /** Presses and releases each in turn, such as "Enter", "F1", "Up" or "Alt+F". */
  press(...keys: string[]): Promise<void>;
  /** Holds a key down until `up`. */
  down(key: string): Promise<void>;
  up(key: string): Promise<void>;
}

/** How long a program may take to ask for input before it is given some anyway. */
export const PATIENCE_SECONDS = 1;
/** For a program that has its own interrupt handler, or has shown that it never asks. */
const UNASKED_PAUSE_SECONDS = 0.1;
/** Longer than a timer tick, for programs that sample the state of the keys. */
const HOLD_SECONDS = 0.06;

export class ScriptedKeyboard implements Keyboard {
  constructor(private readonly pc: Pc) {}

  async type(text: string): Promise<void> {
    for (const step of parseText(text)) if (step.action === "key") await this.strike(step.stroke);
  }

  async press(...keys: string[]): Promise<void> {
    for (const chord of keys.map(parseChord)) await this.strike(strokeOfChord(chord));
  }

  async down(key: string): Promise<void> {
    const chord = parseChord(key);
    await this.waitUntilReady();
    await this.send(chord.map((code) => ({ key: code, down: true })));
  }

  async up(key: string): Promise<void> {
    if (isInService(this.pc)) await letServiceEnd(this.pc);
    await this.send(
      parseChord(key)
        .map((code) => ({ key: code, down: false }))
        .reverse(),
    );
  }

  async strike(stroke: Keystroke): Promise<void> {
    const { inputDemand, runner } = this.pc;
    await this.waitUntilReady();
    const firstRelease = stroke.findIndex(({ down }) => !down);
    await this.send(stroke.slice(0, firstRelease));
    await runner.runUntil(() => inputDemand.wantsKey || this.pc.finished, runner.deadlineIn(HOLD_SECONDS));
    await this.send(stroke.slice(firstRelease));
  }

  private async send(changes: Keystroke): Promise<void> {
    const { inputDemand, input, runner } = this.pc;
    for (const change of changes) input.send({ type: "key", ...change });
    await runner.runUntil(() => inputDemand.keysDelivered, runner.deadlineIn(HOLD_SECONDS));
  }

  private async waitUntilReady(): Promise<void> {
    const { inputDemand, bios, board, runner } = this.pc;
    if (isInService(this.pc)) await letServiceEnd(this.pc);
    const patienceEnd = runner.deadlineIn(inputDemand.neverAsks ? UNASKED_PAUSE_SECONDS : PATIENCE_SECONDS);
    let hookedPauseEnd = Infinity;
    const waitedEnough = (): boolean => {
      if (inputDemand.keyboardHooked)
        hookedPauseEnd = Math.min(hookedPauseEnd, runner.deadlineIn(UNASKED_PAUSE_SECONDS));
      return board.clock.now >= Math.min(patienceEnd, hookedPauseEnd);
    };
    await waitFor(
      this.pc,
      "room in the keyboard buffer",
      () => inputDemand.wantsKey || this.pc.finished || (waitedEnough() && !bios.keyBuffer.full),
    );
  }
}
