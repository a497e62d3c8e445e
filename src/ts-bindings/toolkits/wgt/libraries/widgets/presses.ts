import { pointShape, type Point } from "realmode/engines";
import { shape } from "realmode/host-calls";
import type { Wgt } from "../../context.js";
import { statePart, type StateOf } from "../../state.js";

const usedAt = shape.nullable(pointShape);

/** Where the stick and the mouse were at a press that has been answered, and not yet seen to end. */
export const pressState = statePart({ usedPress: shape.record({ joystick: usedAt, mouse: usedAt }) }, () => ({
  usedPress: { joystick: null, mouse: null },
}));
export type PressState = StateOf<typeof pressState>;

/** Whether a button is down for a press that no call has answered yet. Saying yes answers it. */
export function takePress(
  { state }: Wgt<unknown, PressState>,
  device: keyof PressState["usedPress"],
  down: boolean,
  at: Point,
): boolean {
  const used = state.usedPress[device];
  state.usedPress[device] = down ? { x: at.x, y: at.y } : null;
  return down && (used?.x !== at.x || used.y !== at.y);
}
