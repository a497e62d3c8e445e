import type { Area } from "../area.js";
import type { Canvas } from "./canvas.js";

/** Bresenham's line takes the nearest pixel on its short axis. Some libraries round towards the first point instead. */
export type LineRounding = "nearest" | "towardsStart";

export interface Line {
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
}

/** The steps of a line whose long axis lies within an area. */
function stepsWithin({ x1, y1, x2, y2 }: Line, { left, top, right, bottom }: Area): number[] {
  const [from, to, low, high] = Math.abs(x2 - x1) > Math.abs(y2 - y1) ? [x1, x2, left, right] : [y1, y2, top, bottom];
  return to >= from ? [low - from, high - from] : [from - high, from - low];
}

/**
 * Visits the pixels from the first point to the second. Coordinates must be of 16 bits. With `near`, it saves time by
 * leaving out some that lie outside that area.
 */
export function traceLine(
  line: Line,
  visit: (x: number, y: number, step: number) => void,
  rounding: LineRounding = "nearest",
  near?: Area,
): void {
  const { x1, y1, x2, y2 } = line;
  const steps = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1));
  const [first, last] = near ? stepsWithin(line, near) : [0, steps];
  const bias = rounding === "nearest" ? steps / 2 : 0;
  const along = (from: number, to: number, step: number): number =>
    from + Math.sign(to - from) * Math.floor((Math.abs(to - from) * step + bias) / Math.max(steps, 1));
  for (let step = Math.max(first, 0); step <= Math.min(last, steps); step++) {
    visit(along(x1, x2, step), along(y1, y2, step), step);
  }
}

/** Draws a line with both its ends. */
export function drawLine(canvas: Canvas, line: Line, colour: number, rounding?: LineRounding): void {
  if (line.y1 === line.y2) canvas.span(line.x1, line.x2, line.y1, colour);
  else traceLine(line, (x, y) => canvas.plot(x, y, colour), rounding, canvas.clip);
}
