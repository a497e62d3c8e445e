import { area, between, floodFill, type Area, type Point } from "realmode/engines";
import { boolean, int, list, pointer, record, signed16, word } from "realmode/host-calls";
import { ASPECT_UNIT } from "./drivers.js";
import { procedure, routine, type Graph } from "./graph.js";
import { pointOn, type Curve } from "./painter.js";

export const PointType = record("PointType", { X: int, Y: int });
export const ArcCoordsType = record("ArcCoordsType", {
  X: int,
  Y: int,
  Xstart: int,
  Ystart: int,
  Xend: int,
  Yend: int,
});
export const POSITION = [int("X"), int("Y")] as const;
export const CORNERS = [int("x1"), int("y1"), int("x2"), int("y2")] as const;
const DISTANCE = [int("Dx"), int("Dy")] as const;
const ANGLES = [word("StAngle"), word("EndAngle")] as const;
const RADII = [word("XRadius"), word("YRadius")] as const;
const POLYGON = [word("NumPoints"), list(PointType)("PolyPoints")] as const;

export const MOST_POINTS = 1024;
const LARGEST_RADIUS = 0x2000;

type CurveArguments = Readonly<
  Record<"X" | "Y", number> & Partial<Record<"StAngle" | "EndAngle" | "Radius" | "XRadius" | "YRadius", number>>
>;

export function boxOf({ x1, y1, x2, y2 }: Readonly<Record<"x1" | "y1" | "x2" | "y2", number>>): Area {
  return between(x1, y1, x2, y2);
}

export function aspectOf({ settings, mode }: Graph): number {
  return settings.aspect ?? mode?.aspect ?? ASPECT_UNIT;
}

/** It is remembered for `GetArcCoords`. */
function curveOf(graph: Graph, values: CurveArguments): Curve {
  const { X, Y, StAngle = 0, EndAngle = 360, Radius = 0 } = values;
  const { XRadius = Radius, YRadius = Math.floor((Radius * aspectOf(graph)) / ASPECT_UNIT) } = values;
  const [radiusX, radiusY] = [XRadius, YRadius].map((radius) => Math.min(radius, LARGEST_RADIUS));
  const curve = { x: X, y: Y, radiusX, radiusY, start: StAngle, end: EndAngle };
  graph.settings.arc = [{ x: X, y: Y }, pointOn(curve, StAngle), pointOn(curve, EndAngle)];
  return curve;
}

function outline(graph: Graph, values: CurveArguments): void {
  graph.paint((painter) => painter.arc(curveOf(graph, values)));
}

function fill(graph: Graph, values: CurveArguments): void {
  graph.paint((painter) => painter.sector(curveOf(graph, values)));
}

function pointsOf(values: { NumPoints: number; PolyPoints: readonly { X: number; Y: number }[] }): Point[] {
  return Array.from({ length: Math.min(values.NumPoints, MOST_POINTS) }, (_, index) => {
    const { X, Y } = values.PolyPoints[index];
    return { x: X, y: Y };
  });
}

export function moveTo({ settings }: Graph, x: number, y: number): void {
  Object.assign(settings, { x: signed16(x), y: signed16(y) });
}

function lineTo(graph: Graph, x: number, y: number): void {
  const from = { x: graph.settings.x, y: graph.settings.y };
  moveTo(graph, x, y);
  graph.paint((painter) => painter.line(from, graph.settings));
}

export const shapeRoutines = {
  PutPixel: procedure("Draws a pixel.", [...POSITION, word("Pixel")], (graph, { X, Y, Pixel }) =>
    graph.paint((painter) => painter.plot(X, Y, Pixel)),
  ),
  GetPixel: routine(
    "A pixel's colour.",
    POSITION,
    word,
    (graph, { X, Y }) => graph.paint(({ canvas, origin }) => canvas.surface.get(X + origin.x, Y + origin.y)) ?? 0,
  ),
  GetX: routine("The current position's x.", [], int, ({ settings }) => settings.x),
  GetY: routine("The current position's y.", [], int, ({ settings }) => settings.y),
  MoveTo: procedure("Sets the current position.", POSITION, (graph, { X, Y }) => moveTo(graph, X, Y)),
  MoveRel: procedure("Moves the current position.", DISTANCE, (graph, { Dx, Dy }) =>
    moveTo(graph, graph.settings.x + Dx, graph.settings.y + Dy),
  ),
  Line: procedure("Draws a line.", CORNERS, (graph, { x1, y1, x2, y2 }) =>
    graph.paint((painter) => painter.line({ x: x1, y: y1 }, { x: x2, y: y2 })),
  ),
  LineTo: procedure("Draws on from the current position.", POSITION, (graph, { X, Y }) => lineTo(graph, X, Y)),
  LineRel: procedure("Draws on by a distance.", DISTANCE, (graph, { Dx, Dy }) =>
    lineTo(graph, graph.settings.x + Dx, graph.settings.y + Dy),
  ),
  Rectangle: procedure("Draws a rectangle.", CORNERS, (graph, corners) =>
    graph.paint((painter) => painter.rectangle(boxOf(corners))),
  ),
  Bar: procedure("Fills a rectangle.", CORNERS, (graph, corners) =>
    graph.paint((painter) => painter.fill(boxOf(corners))),
  ),
  Bar3D: procedure("Draws a bar with depth.", [...CORNERS, word("Depth"), boolean("Top")], (graph, values) =>
    graph.paint((painter) => {
      const box = boxOf(values);
      const [foot, near, far] = [
        { x: box.right, y: box.bottom },
        { x: box.right, y: box.top },
        { x: box.left, y: box.top },
      ];
      const behind = ({ x, y }: Point): Point => ({ x: x + values.Depth, y: y - Math.floor((values.Depth * 3) / 4) });
      painter.fill(box);
      painter.rectangle(box);
      if (values.Depth === 0) return;
      painter.path([foot, behind(foot), behind(near)]);
      if (values.Top) painter.path([near, behind(near), behind(far), far]);
    }),
  ),
  DrawPoly: procedure("Joins points.", POLYGON, (graph, values) =>
    graph.paint((painter) => painter.path(pointsOf(values))),
  ),
  FillPoly: procedure("Fills and outlines a polygon.", POLYGON, (graph, values) =>
    graph.paint((painter) => painter.fillPolygon(pointsOf(values))),
  ),
  FloodFill: procedure("Fills up to a border colour.", [...POSITION, word("Border")], (graph, { X, Y, Border }) =>
    graph.paint((painter) => {
      const { x, y } = painter.origin;
      const paint = (left: number, right: number, row: number): void =>
        painter.fill(area(left - x, row - y, right - x, row - y));
      floodFill(painter.canvas, X + x, Y + y, (colour) => colour !== Border, paint);
    }),
  ),
  Circle: procedure("Draws a circle, which is round on the monitor.", [...POSITION, word("Radius")], outline),
  Arc: procedure("Draws a part of a circle.", [...POSITION, ...ANGLES, word("Radius")], outline),
  GetArcCoords: procedure(
    "Tells where the last arc lay.",
    [pointer(ArcCoordsType)("ArcCoords")],
    ({ settings }, { ArcCoords }) => {
      if (!settings.arc) return;
      const [centre, start, end] = settings.arc;
      Object.assign(ArcCoords, {
        X: centre.x,
        Y: centre.y,
        Xstart: start.x,
        Ystart: start.y,
        Xend: end.x,
        Yend: end.y,
      });
    },
  ),
  Ellipse: procedure("Draws a part of an ellipse.", [...POSITION, ...ANGLES, ...RADII], outline),
  FillEllipse: procedure("Fills and outlines an ellipse.", [...POSITION, ...RADII], fill),
  PieSlice: procedure("Fills and outlines a slice of a circle.", [...POSITION, ...ANGLES, word("Radius")], fill),
  Sector: procedure("Fills and outlines a slice of an ellipse.", [...POSITION, ...ANGLES, ...RADII], fill),
};
