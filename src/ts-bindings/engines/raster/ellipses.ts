import type { Canvas } from "./canvas.js";

/** A quarter of an outline: for each row from the centre's outwards, the nearest and the farthest column on it. */
export class Quadrant {
  readonly inner: Int32Array;
  readonly outer: Int32Array;

  constructor(verticalRadius: number) {
    this.inner = new Int32Array(Math.max(0, verticalRadius + 1)).fill(0x7fff_ffff);
    this.outer = new Int32Array(this.inner.length);
  }

  add(x: number, y: number): void {
    this.inner[y] = Math.min(this.inner[y], x);
    this.outer[y] = Math.max(this.outer[y], x);
  }
}

/** Bresenham's circle. Radii must be of 16 bits, and a negative one gives nothing. */
export function circle(radius: number): Quadrant {
  const quadrant = new Quadrant(radius);
  for (let x = 0, y = radius, error = 3 - 2 * radius; x <= y; x++) {
    quadrant.add(x, y);
    quadrant.add(y, x);
    error += error < 0 ? 4 * x + 6 : 4 * (x - y--) + 10;
  }
  return quadrant;
}

/** Steps along x where the curve is flat and along y where it is steep, taking the nearest pixel. */
export function ellipse(radiusX: number, radiusY: number): Quadrant {
  if (radiusX === radiusY || radiusX < 0 || radiusY < 0) return circle(Math.min(radiusX, radiusY));
  const quadrant = new Quadrant(radiusY);
  const diagonal = Math.hypot(radiusX, radiusY);
  const other = (along: number, radius: number, otherRadius: number): number =>
    Math.round(otherRadius * Math.sqrt(1 - (along === 0 ? 0 : along / radius) ** 2));
  for (let x = 0; x <= Math.round(radiusX ** 2 / diagonal); x++) quadrant.add(x, other(x, radiusX, radiusY));
  for (let y = 0; y <= Math.round(radiusY ** 2 / diagonal); y++) quadrant.add(other(y, radiusY, radiusX), y);
  // Where the two walks meet, the curve must not have a gap.
  const { inner, outer } = quadrant;
  for (let y = radiusY - 1; y >= 0; y--) quadrant.add(Math.min(inner[y], outer[y + 1] + 1), y);
  return quadrant;
}

/** Draws a circle or an ellipse about x, y, with each pixel drawn once. */
export function drawRound(canvas: Canvas, x: number, y: number, shape: Quadrant, colour: number, filled = false): void {
  const { top, bottom } = canvas.clip;
  const reach = shape.outer.length - 1;
  for (let row = Math.max(top, y - reach); row <= Math.min(bottom, y + reach); row++) {
    const inner = filled ? 0 : shape.inner[Math.abs(row - y)];
    const outer = shape.outer[Math.abs(row - y)];
    canvas.span(x - outer, inner === 0 ? x + outer : x - inner, row, colour);
    if (inner > 0) canvas.span(x + inner, x + outer, row, colour);
  }
}
