// /A0. A terminal reports a movement one cell at a time, so no single report shows its main direction.
import type { Point } from "../../ts-bindings/engines/pointer.js";
import { MICKEYS_PER_CELL } from "../motion.js";
import type { Stroke } from "../stored/mousekb.js";

/** How many cells one axis must gain on the other for the stroke to follow it. */
const DECISIVE_LEAD = 2;
/** After this long without movement, a stroke too short to show its direction takes the likelier one. */
export const HESITATION_SECONDS = 0.08;
/** After this long, the next movement is a new stroke. */
const REST_SECONDS = 0.4;

const STILL: Point = { x: 0, y: 0 };

/** In cells; positive if the undecided movement is mainly across. */
function leadOf({ undecided: { x, y } }: Stroke): number {
  return Math.abs(x) / MICKEYS_PER_CELL.x - Math.abs(y) / MICKEYS_PER_CELL.y;
}

function takeAlong(stroke: Stroke, axis: keyof Point): Point {
  const moved = { ...STILL, [axis]: stroke.undecided[axis] };
  Object.assign(stroke, { axis, undecided: STILL });
  return moved;
}

/** The stroke that a movement belongs to, with that movement added. */
export function extended(stroke: Stroke | null, { x, y }: Point, now: number): Stroke {
  const { axis, undecided } = stroke && now < stroke.movedAt + REST_SECONDS ? stroke : { axis: null, undecided: STILL };
  return { axis, undecided: { x: undecided.x + x, y: undecided.y + y }, movedAt: now };
}

/** Takes the mickeys that count by now. When `hurried`, a stroke that has no direction yet gets one. */
export function takeDecided(stroke: Stroke, hurried = false): Point {
  const lead = leadOf(stroke);
  if (lead === 0 && stroke.axis) return takeAlong(stroke, stroke.axis);
  const leader = lead > 0 ? "x" : "y";
  const decided = leader === stroke.axis || Math.abs(lead) >= DECISIVE_LEAD || (hurried && !stroke.axis);
  return decided ? takeAlong(stroke, leader) : STILL;
}
