import type { MouseReport } from "../../mouse/api.js";
import type { Pc } from "../../pc/pc.js";
import { engineOf, type Engine, type Resident } from "../engine.js";
import { buttonChange, MICKEYS_PER_CELL, stepsOf } from "../motion.js";
import type { MouseKbState } from "../stored/mousekb.js";
import { parseOptions, USUAL_SENSITIVITY, type Request } from "./options.js";

/** Each step of sensitivity gives half as many keys again. */
const SENSITIVITY_STEP = 1.5;

class MouseKb implements Resident {
  constructor(
    private readonly engine: Engine,
    readonly state: MouseKbState,
  ) {}

  onMouse(report: MouseReport): void {
    const { settings, asleep, travel } = this.state;
    if (asleep) return;
    const change = buttonChange(report);
    if (change?.down) this.engine.keys.type([settings.keys[`${change.button}Button`]]);
    if (change) return;

    const moved = { x: report.movedX, y: report.movedY };
    if (!settings.angles) {
      const lesser = Math.abs(moved.x) / MICKEYS_PER_CELL.x > Math.abs(moved.y) / MICKEYS_PER_CELL.y ? "y" : "x";
      moved[lesser] = travel[lesser] = 0;
    }
    const perKey = (axis: "x" | "y"): number =>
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
  if (!help) engine.load("mousekb", revive(engine, { settings, asleep, travel: { x: 0, y: 0 } }));
  return { ...request, wasResident: resident !== undefined };
}
