import type { Canvas } from "./canvas.js";

/** Bresenham's line takes the nearest pixel on its short axis. Some libraries round towards the first point instead. */
export type LineRounding = "nearest" | "towardsStart";

export interface Line {
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
}

/** Visits every pixel from the first point to the second, unclipped. Coordinates must be of 16 bits. */
export function traceLine(
  { x1, y1, x2, y2 }: Line,
  visit: (x: number, y: number, step: number) => void,
  rounding: LineRounding = "nearest",
): void {
  const across = Math.abs(x2 - x1);
  const down = Math.abs(y2 - y1);
  const steps = Math.max(across, down);
  let errorX = rounding === "nearest" ? steps : 0;
  let errorY = errorX;
  for (let step = 0, x = x1, y = y1; step <= steps; step++) {
    visit(x, y, step);
    errorX += 2 * across;
    errorY += 2 * down;
    if (errorX >= 2 * steps) {
      errorX -= 2 * steps;
      x += Math.sign(x2 - x1);
    }
    if (errorY >= 2 * steps) {
      errorY -= 2 * steps;
      y += Math.sign(y2 - y1);
    }
  }
}

export function drawLine(canvas: Canvas, line: Line, colour: number, rounding?: LineRounding): void {
  const { x1, y1, x2, y2 } = line;
  const { left, top, right, bottom } = canvas.clip;
  const beside = Math.max(x1, x2) < left || Math.min(x1, x2) > right;
  if (beside || Math.max(y1, y2) < top || Math.min(y1, y2) > bottom) return;
  if (y1 === y2) canvas.span(x1, x2, y1, colour);
  else traceLine(line, (x, y) => canvas.plot(x, y, colour), rounding);
}
