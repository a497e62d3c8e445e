import { RealmodeError } from "../base/errors.js";
import { PATIENCE_SECONDS } from "./keyboard.js";
import type { Pc } from "../pc/pc.js";
import type { Point } from "../pc/screen.js";
import { isInService, letServiceEnd, waitForText } from "./waits.js";

/** A position, or text on the screen, which is waited for and pointed at in its middle. */
export type MouseTarget = Point | string | RegExp;

export interface ButtonOptions {
  /** Default: "left". */
  readonly button?: "left" | "right" | "middle";
}

export interface Mouse {
  move(to: MouseTarget): Promise<void>;
  /** Without a target, clicks where the mouse is. */
  click(at?: MouseTarget, options?: ButtonOptions): Promise<void>;
  doubleClick(at?: MouseTarget, options?: ButtonOptions): Promise<void>;
  drag(from: MouseTarget, to: MouseTarget, options?: ButtonOptions): Promise<void>;
  down(options?: ButtonOptions): Promise<void>;
  up(options?: ButtonOptions): Promise<void>;
}

const BUTTONS = ["left", "right", "middle"];
/** Longer than a timer tick, for programs that sample the state of the mouse. */
const SETTLE_SECONDS = 0.06;
const DRAG_STEPS = 8;

export class ScriptedMouse implements Mouse {
  constructor(private readonly pc: Pc) {}

  async move(to: MouseTarget): Promise<void> {
    await this.moveTo(await this.locate(to));
  }

  async click(at?: MouseTarget, options?: ButtonOptions): Promise<void> {
    if (at !== undefined) await this.move(at);
    await this.down(options);
    await this.up(options);
  }

  async doubleClick(at?: MouseTarget, options?: ButtonOptions): Promise<void> {
    await this.click(at, options);
    await this.click(undefined, options);
  }

  async drag(from: MouseTarget, to: MouseTarget, options?: ButtonOptions): Promise<void> {
    const start = await this.locate(from);
    const end = await this.locate(to);
    await this.moveTo(start);
    await this.down(options);
    for (let step = 1; step <= DRAG_STEPS; step++) {
      const along = (axis: keyof Point): number =>
        Math.round(start[axis] + ((end[axis] - start[axis]) * step) / DRAG_STEPS);
      await this.moveTo({ x: along("x"), y: along("y") });
    }
    await this.up(options);
  }

  down(options?: ButtonOptions): Promise<void> {
    return this.setButton(true, options);
  }

  up(options?: ButtonOptions): Promise<void> {
    return this.setButton(false, options);
  }

  private async setButton(down: boolean, { button = "left" }: ButtonOptions = {}): Promise<void> {
    if (!BUTTONS.includes(button)) throw new RealmodeError(`unknown button "${button}"; use left, right or middle`);
    await this.waitUntilReady();
    this.pc.input.send({ type: "mouse-button", button: BUTTONS.indexOf(button), down });
    await this.settle();
  }

  private async moveTo({ x, y }: Point): Promise<void> {
    const inText = this.pc.screen.mode.kind === "text";
    this.pc.input.send({ type: inText ? "mouse-cell" : "mouse-pixel", x, y });
    await this.settle();
  }

  private async locate(target: MouseTarget): Promise<Point> {
    if (typeof target !== "string" && !(target instanceof RegExp)) {
      if (!Number.isFinite(target.x + target.y)) throw new RealmodeError("a mouse position needs numbers x and y");
      await this.waitUntilReady();
      return { x: Math.round(target.x), y: Math.round(target.y) };
    }
    const { column, row, text } = await waitForText(this.pc, target);
    await this.waitUntilReady();
    const middle = column + Math.floor((text.split("\n")[0].length - 1) / 2);
    const { kind, width, height, columns, rows } = this.pc.screen.mode;
    if (kind === "text") return { x: middle, y: row };
    return { x: Math.floor(((middle + 0.5) * width) / columns), y: Math.floor(((row + 0.5) * height) / rows) };
  }

  private async waitUntilReady(): Promise<void> {
    const { inputDemand, mouse, runner } = this.pc;
    const ready = (): boolean => inputDemand.wantsInput || this.pc.finished;
    if (isInService(this.pc)) await letServiceEnd(this.pc);
    const deadline = runner.deadlineIn(PATIENCE_SECONDS);
    await runner.runUntil(() => ready() || mouse.inUse, deadline);
    // A program with an event handler need never ask.
    await runner.runUntil(ready, Math.min(deadline, runner.deadlineIn(SETTLE_SECONDS)));
  }

  private async settle(): Promise<void> {
    const { mouse, runner } = this.pc;
    await runner.runUntil(() => !mouse.busy, runner.deadlineIn(PATIENCE_SECONDS));
    await runner.runFor(SETTLE_SECONDS);
  }
}
