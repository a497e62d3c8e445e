import { area } from "../area.js";
import type { Canvas } from "./canvas.js";

/** `u` and `v` are what is shaded or mapped across the polygon: a colour, or a place in a texture. */
export interface Vertex {
  readonly x: number;
  readonly y: number;
  readonly u?: number;
  readonly v?: number;
}

export interface Span {
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

type Crossing = Required<Vertex>;
type Rows = { readonly top: number; readonly bottom: number };

function crossingAt(from: Vertex, to: Vertex, y: number): Crossing {
  const share = from.y === to.y ? 0 : (y - from.y) / (to.y - from.y);
  const between = (start = 0, end = 0): number => start + (end - start) * share;
  return { x: Math.round(between(from.x, to.x)), y, u: between(from.u, to.u), v: between(from.v, to.v) };
}

/** Visits each edge, from its upper end to its lower, on each of its rows within a range. */
function walkEdges(
  vertices: readonly Vertex[],
  { top, bottom }: Rows,
  visit: (crossing: Crossing, upper: Vertex, lower: Vertex) => void,
): void {
  vertices.forEach((vertex, index) => {
    const next = vertices[(index + 1) % vertices.length];
    const [upper, lower] = vertex.y <= next.y ? [vertex, next] : [next, vertex];
    for (let y = Math.max(top, upper.y); y <= Math.min(bottom, lower.y); y++) {
      visit(crossingAt(upper, lower, y), upper, lower);
    }
  });
}

/** The leftmost and the rightmost crossing of each row, from the top down. */
function convexRows(vertices: readonly Vertex[], rows: Rows): [left: Crossing, right: Crossing][] {
  const ends: [Crossing, Crossing][] = [];
  walkEdges(vertices, rows, (crossing) => {
    const row = (ends[crossing.y - rows.top] ??= [crossing, crossing]);
    if (crossing.x < row[0].x) row[0] = crossing;
    if (crossing.x > row[1].x) row[1] = crossing;
  });
  return ends.filter(Boolean);
}

/** One span a row, edges included. */
export function convexSpans(vertices: readonly Vertex[], rows: Rows): Span[] {
  return convexRows(vertices, rows).map(([left, right]) => ({ left: left.x, right: right.x, y: left.y }));
}

/** Fills a convex polygon with colours that depend on `u` and `v`, which are interpolated and rounded. */
export function shadeConvex(
  canvas: Canvas,
  vertices: readonly Vertex[],
  colourAt: (u: number, v: number) => number,
  transparent?: number,
): void {
  for (const [left, right] of convexRows(vertices, canvas.clip)) {
    const steps = Math.max(1, right.x - left.x);
    const uStep = (right.u - left.u) / steps;
    const vStep = (right.v - left.v) / steps;
    const colourOf = (x: number): number =>
      colourAt(Math.round(left.u + (x - left.x) * uStep), Math.round(left.v + (x - left.x) * vStep));
    canvas.shade(area(left.x, left.y, right.x, left.y), colourOf, transparent);
  }
}

/** Pairs crossings off from the left. */
function paired(crossings: number[]): [number, number][] {
  crossings.sort((one, other) => one - other);
  return Array.from({ length: crossings.length >> 1 }, (_, pair) => [crossings[2 * pair], crossings[2 * pair + 1]]);
}

/** The spans of any polygon by the even-odd rule, edges included, from the top down. None overlap. */
export function polygonSpans(vertices: readonly Vertex[], rows: Rows): Span[] {
  // A row is cut just above and just below its centre, so that tips and level edges count on both sides.
  const cuts: { above: number[]; below: number[]; level: [number, number][] }[] = [];
  walkEdges(vertices, rows, ({ x, y }, upper, lower) => {
    const cut = (cuts[y - rows.top] ??= { above: [], below: [], level: [] });
    if (y > upper.y) cut.above.push(x);
    if (y < lower.y) cut.below.push(x);
    if (upper.y === lower.y) cut.level.push([Math.min(upper.x, lower.x), Math.max(upper.x, lower.x)]);
  });
  return cuts.flatMap(({ above, below, level }, row) => {
    const spans: { left: number; right: number; y: number }[] = [];
    for (const [left, right] of [...paired(above), ...paired(below), ...level].sort(([one], [other]) => one - other)) {
      const last = spans.at(-1);
      if (last && left <= last.right + 1) last.right = Math.max(last.right, right);
      else spans.push({ left, right, y: rows.top + row });
    }
    return spans;
  });
}

/** The point of a Bézier curve of any degree, for `t` from 0 to 1. The work grows with the square of the degree. */
export function bezierPoint(controls: readonly Vertex[], t: number): Vertex {
  const along = (values: number[]): number => {
    for (let count = values.length - 1; count > 0; count--) {
      for (let index = 0; index < count; index++) values[index] += (values[index + 1] - values[index]) * t;
    }
    return values[0];
  };
  return { x: along(controls.map(({ x }) => x)), y: along(controls.map(({ y }) => y)) };
}
