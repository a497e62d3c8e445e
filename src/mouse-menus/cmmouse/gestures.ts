// Makes clicks, double clicks, chords and drags of what the buttons do.
import type { Point } from "../../ts-bindings/engines/pointer.js";
import type { Gesture } from "../stored/cmmouse.js";
import type { Button } from "../stored/common.js";
import type { ButtonName } from "./buttons.js";

export interface GestureListener {
  readonly expectsDrag: boolean;
  click(name: ButtonName, at: Point): void;
  /** How long to wait for a second click; 0 where a double click means nothing. */
  doubleClickSeconds(name: ButtonName, at: Point): number;
  /** Returns whether that button drags anything from there. */
  drag(button: Button, from: Point, to: Point): boolean;
  drop(button: Button, from: Point): void;
}

/** A hand slips as it clicks. The manual calls the allowance for that the marking sensitivity. */
const SLIP_CELLS = 1;

const nameOf = (text: string): ButtonName => text.toUpperCase() as ButtonName;
const cellsApart = (one: Point, other: Point): number => Math.max(Math.abs(one.x - other.x), Math.abs(one.y - other.y));

export class Gestures {
  constructor(
    private readonly state: Gesture,
    private readonly listener: GestureListener,
  ) {}

  move(to: Point): void {
    const { held } = this.state;
    const slip = this.listener.expectsDrag ? 0 : SLIP_CELLS;
    if (!held || !(held.use === "drag" || (held.use === "click" && cellsApart(held.at, to) > slip))) return;
    if (this.listener.drag(held.button, held.at, to)) held.use = "drag";
  }

  press(button: Button, at: Point): void {
    const { state } = this;
    if (state.held) {
      if (state.held.use !== "drag") state.held.use = "chord";
      return;
    }
    const first = state.pending;
    const second = first?.button === button && cellsApart(first.at, at) <= SLIP_CELLS;
    if (second) state.pending = null;
    this.expire(Infinity);
    state.held = second ? { button, at: first.at, use: "double" } : { button, at, use: "click" };
  }

  release(button: Button, now: number): void {
    const { state, listener } = this;
    const { held } = state;
    if (!held) return;
    const { at, use } = held;
    if (button !== held.button)
      return use === "chord" ? listener.click(nameOf(`${held.button}+${button}`), at) : undefined;
    state.held = null;
    if (use === "drag") listener.drop(button, at);
    if (use === "double") listener.click(nameOf(`DBL${button}`), at);
    if (use !== "click") return;
    state.pending = { button, at, until: now + listener.doubleClickSeconds(nameOf(`DBL${button}`), at) };
    this.expire(now);
  }

  expire(now: number): void {
    const { pending } = this.state;
    if (!pending || now < pending.until) return;
    this.state.pending = null;
    this.listener.click(nameOf(pending.button), pending.at);
  }
}
