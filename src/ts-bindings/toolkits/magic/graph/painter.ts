import {
  area,
  contains,
  ellipse,
  moved,
  polygonSpans,
  traceLine,
  type Area,
  type Canvas,
  type Point,
} from "realmode/engines";
import { THICK_WIDTH, type Settings } from "./settings.js";

/** Angles are degrees against the clock from the right, and stretch with the ellipse. */
export interface Curve extends Point {
  readonly radiusX: number;
  readonly radiusY: number;
  readonly start: number;
  readonly end: number;
}

/** Solid, dotted, centre and dashed. */
const LINE_PATTERNS = [0xffff, 0xcccc, 0xfc78, 0xf8f8];

/** From `EmptyFill` to `CloseDotFill`; each repeats down the screen. */
const FILL_PATTERNS = [
  [0x00],
  [0xff],
  [0xff, 0xff, 0x00, 0x00],
  [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80],
  [0x83, 0x07, 0x0e, 0x1c, 0x38, 0x70, 0xe0, 0xc1],
  [0xc1, 0xe0, 0x70, 0x38, 0x1c, 0x0e, 0x07, 0x83],
  [0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01],
  [0xff, 0x88, 0x88, 0x88],
  [0x81, 0x42, 0x24, 0x18, 0x18, 0x24, 0x42, 0x81],
  [0xcc, 0x33],
  [0x80, 0x00, 0x00, 0x00, 0x08, 0x00, 0x00, 0x00],
  [0x88, 0x00, 0x22, 0x00],
];

/** No mode here has this many colours. */
const UNTOUCHED = 0xff;
const FULL_TURN = 360;
const DEGREES = 180 / Math.PI;

function sweepOf({ start, end }: Curve): number {
  return end - start >= FULL_TURN ? FULL_TURN : (((end - start) % FULL_TURN) + FULL_TURN) % FULL_TURN;
}

function isOnArc(curve: Curve, dx: number, dy: number): boolean {
  const angle = Math.atan2(-dy * curve.radiusX, dx * curve.radiusY) * DEGREES;
  return (angle - (curve.start % FULL_TURN) + 2 * FULL_TURN) % FULL_TURN <= sweepOf(curve);
}

export function pointOn({ x, y, radiusX, radiusY }: Curve, angle: number): Point {
  return {
    x: x + Math.round(radiusX * Math.cos(angle / DEGREES)),
    y: y - Math.round(radiusY * Math.sin(angle / DEGREES)),
  };
}

/** Draws in the viewport's coordinates, in the current styles. */
export class Painter {
  readonly canvas: Canvas;
  readonly origin: Point;
  /** The clip, in the viewport's coordinates. */
  private readonly visible: Area;

  constructor(
    page: Canvas,
    private readonly settings: Settings,
  ) {
    const { viewport, clipped } = settings;
    this.canvas = page.with({ clip: clipped ? viewport : undefined });
    this.origin = { x: viewport.left, y: viewport.top };
    this.visible = moved(this.canvas.clip, -viewport.left, -viewport.top);
  }

  onPage(box: Area): Area {
    return moved(box, this.origin.x, this.origin.y);
  }

  plot(x: number, y: number, colour: number, canvas = this.canvas): void {
    if (contains(this.visible, x, y)) canvas.plot(x + this.origin.x, y + this.origin.y, colour);
  }

  /** A plain line is thin and solid, whatever the style. */
  line(from: Point, to: Point, plain = false): void {
    const { colour, operation, line } = this.settings;
    const { left, top, right, bottom } = this.visible;
    if (Math.max(from.x, to.x) < left - 1 || Math.min(from.x, to.x) > right + 1) return;
    if (Math.max(from.y, to.y) < top - 1 || Math.min(from.y, to.y) > bottom + 1) return;
    const canvas = this.canvas.with({ operation });
    const pattern = LINE_PATTERNS[plain ? 0 : line.LineStyle] ?? line.Pattern;
    const reach = plain ? 0 : this.reach;
    const steep = Number(Math.abs(to.y - from.y) > Math.abs(to.x - from.x));
    traceLine({ x1: from.x, y1: from.y, x2: to.x, y2: to.y }, (x, y, step) => {
      if (!(pattern & (0x8000 >> (step & 15)))) return;
      for (let side = -reach; side <= reach; side++)
        this.plot(x + side * steep, y + side * (1 - steep), colour, canvas);
    });
  }

  path(points: readonly Point[], plain = false): void {
    points.slice(1).forEach((point, index) => this.line(points[index], point, plain));
  }

  /** Each corner is drawn once, so that XOR leaves no holes. */
  rectangle({ left, top, right, bottom }: Area): void {
    const { reach } = this;
    for (const y of new Set([top, bottom])) this.line({ x: left - reach, y }, { x: right + reach, y });
    if (bottom - top < 2 * (reach + 1)) return;
    for (const x of new Set([left, right])) this.line({ x, y: top + reach + 1 }, { x, y: bottom - reach - 1 });
  }

  /** Lays the fill pattern over a box, or over those of its pixels that are `inside`. */
  fill(box: Area, inside: (x: number, y: number) => boolean = () => true): void {
    const { fill, userFill } = this.settings;
    const rows = FILL_PATTERNS[fill.Pattern] ?? userFill;
    const colour = fill.Color & (this.canvas.surface.colours - 1);
    const colourAt = (x: number, y: number): number => {
      if (!inside(x - this.origin.x, y - this.origin.y)) return UNTOUCHED;
      return rows[y % rows.length] & (0x80 >> (x & 7)) ? colour : 0;
    };
    this.canvas.shade(this.onPage(box), colourAt, UNTOUCHED);
  }

  fillPolygon(points: readonly Point[]): void {
    for (const { left, right, y } of polygonSpans(points, this.visible)) this.fill(area(left, y, right, y));
    this.path([...points, ...points.slice(0, 1)]);
  }

  arc(curve: Curve): void {
    const { inner, outer } = ellipse(curve.radiusX, curve.radiusY);
    const { reach } = this;
    outer.forEach((last, down) => {
      for (let across = inner[down]; across <= last; across++) {
        for (const dx of [-across, across]) {
          for (const dy of [-down, down].filter((own) => isOnArc(curve, dx, own))) {
            const [x, y] = [curve.x + dx, curve.y + dy];
            this.canvas.fill(this.onPage(area(x - reach, y - reach, x + reach, y + reach)), this.settings.colour);
          }
        }
      }
    });
  }

  /** Fills a curve and outlines it, with two radii if it is not whole. */
  sector(curve: Curve): void {
    const { x, y, radiusX, radiusY } = curve;
    const { outer } = ellipse(radiusX, radiusY);
    this.fill(
      area(x - radiusX, y - radiusY, x + radiusX, y + radiusY),
      (column, row) => Math.abs(column - x) <= outer[Math.abs(row - y)] && isOnArc(curve, column - x, row - y),
    );
    this.arc(curve);
    if (sweepOf(curve) < FULL_TURN) this.path([pointOn(curve, curve.start), curve, pointOn(curve, curve.end)]);
  }

  /** How far a line spreads to each side. */
  private get reach(): number {
    return this.settings.line.Thickness >= THICK_WIDTH ? 1 : 0;
  }
}
