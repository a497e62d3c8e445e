import type { Point } from "realmode/engines";
import type { Wgt } from "../../context.js";
import type { LibraryState } from "../state.js";

/** Whether a button is down for a press that no call has answered yet. Saying yes answers it. */
export function takePress({ state }: Wgt, device: keyof LibraryState["usedPress"], down: boolean, at: Point): boolean {
  const used = state.usedPress[device];
  state.usedPress[device] = down ? { x: at.x, y: at.y } : null;
  return down && (used?.x !== at.x || used.y !== at.y);
}
