import type { Pc } from "../../pc/pc.js";
import type { Point } from "../../ts-bindings/engines/pointer.js";
import { engineOf, type Engine, type Resident } from "../engine.js";
import { MICKEYS_PER_CELL, stepsOf } from "../motion.js";
import type { Button } from "../stored/common.js";
import type { MouseKbState } from "../stored/mousekb.js";
import { parseOptions, USUAL_SENSITIVITY, type Request } from "./options.js";
import { extended, HESITATION_SECONDS, takeDecided } from "./strokes.js";

/** Each step of sensitivity gives half as many keys again. */
const SENSITIVITY_STEP = 1.5;

class MouseKb implements Resident {
  constructor(
    private readonly engine: Engine,
    readonly state: MouseKbState,
  ) {}

  get busy(): boolean {
    return this.state.stroke?.axis === null;
  }

  onMove(moved: Point): void {
    const { state } = this;
    if (state.asleep) return;
    if (!state.settings.angles) state.stroke = extended(state.stroke, moved, this.engine.now);
    this.typeFor(state.stroke ? takeDecided(state.stroke) : moved);
  }

  onButton(button: Button, down: boolean): boolean {
    const { settings, asleep, stroke } = this.state;
    if (asleep || !down) return false;
    if (stroke) this.typeFor(takeDecided(stroke, true));
    this.engine.keys.type([settings.keys[`${button}Button`]]);
    return true;
  }

  tick(): void {
    const { stroke } = this.state;
    if (stroke && this.engine.now >= stroke.movedAt + HESITATION_SECONDS) this.typeFor(takeDecided(stroke, true));
  }

  private typeFor(moved: Point): void {
    const { settings, travel } = this.state;
    const perKey = (axis: keyof Point): number =>
      MICKEYS_PER_CELL[axis] * SENSITIVITY_STEP ** (USUAL_SENSITIVITY - settings.sensitivity[axis]);
    const steps = stepsOf(travel, moved, { x: perKey("x"), y: perKey("y") });
    this.engine.keys.type(steps.map((direction) => settings.keys[direction]));
  }
}

export function revive(engine: Engine, state: MouseKbState): Resident {
  return new MouseKb(engine, state);
}

/** Installs MOUSEKB or changes the resident copy, unless the line asks for help. */
export function configure(pc: Pc, line: string): Request & { wasResident: boolean } {
  const engine = engineOf(pc);
  const resident = engine.find<MouseKb>("mousekb");
  const request = parseOptions(line, resident?.state.settings);
  const { settings, asleep, help } = request;
  if (!help) engine.load("mousekb", revive(engine, { settings, asleep, travel: { x: 0, y: 0 }, stroke: null }));
  return { ...request, wasResident: resident !== undefined };
}
