import type { Point } from "../ts-bindings/engines/pointer.js";
import type { Travel } from "./stored/common.js";

export type Direction = "up" | "down" | "left" | "right";

/** What the driver counts for one text cell. */
export const MICKEYS_PER_CELL: Point = { x: 8, y: 16 };
/** Along one axis, for one report. */
const MOST_STEPS = 1000;

/** The whole steps in a movement, across and down interleaved as along a straight line. */
export function stepsOf(travel: Travel, moved: Point, mickeysPerStep: Point): Direction[] {
  const along = (axis: keyof Point, back: Direction, forth: Direction): { at: number; direction: Direction }[] => {
    travel[axis] += moved[axis];
    const steps = Math.trunc(travel[axis] / mickeysPerStep[axis]);
    travel[axis] -= steps * mickeysPerStep[axis];
    const length = Math.min(Math.abs(steps), MOST_STEPS);
    return Array.from({ length }, (_, step) => ({ at: (step + 0.5) / length, direction: steps < 0 ? back : forth }));
  };
  const steps = [...along("x", "left", "right"), ...along("y", "up", "down")];
  return steps.sort((one, other) => one.at - other.at).map(({ direction }) => direction);
}
