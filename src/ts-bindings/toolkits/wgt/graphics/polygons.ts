import {
  area,
  bezierPoint,
  convexSpans,
  drawLine,
  intersection,
  isEmpty,
  polygonSpans,
  SCREEN_HEIGHT,
  shadeConvex,
  type Span,
  type Vertex,
} from "realmode/engines";
import { u16 } from "realmode/formats";
import {
  callback,
  clamp,
  int,
  linearOf,
  nothing,
  outputList,
  pointer,
  signed16,
  type GuestTask,
  type ValueOf,
} from "realmode/host-calls";
import { calling, procedure, type Wgt } from "../context.js";
import { block, tpolypoint, transparentIn, vertices, wscanpoly } from "../types.js";
import { LINE_ROUNDING, POINT } from "./primitives.js";

export const POLYGON_KINDS = { CLOSED_POLY: 0, OPEN_POLY: 1 } as const;

const lineRoutine = callback("LineRoutine", [int("x1"), int("x2"), int("y")], nothing);
const OUTLINE = [vertices("vertexlist"), int("numvertex")] as const;
const POLYGON = [...OUTLINE, ...POINT] as const;

/** As many as a segment holds. */
const MOST_VERTICES = 8192;
const MOST_SPANS_A_ROW = 160;
const SPAN_SIZE = 4;
const MOST_BEZIER_STEPS = 50_000_000;

interface Polygon {
  readonly vertexlist: ValueOf<typeof vertices>;
  readonly numvertex: number;
  readonly x?: number;
  readonly y?: number;
}

function verticesOf({ vertexlist, numvertex, x: dx = 0, y: dy = 0 }: Polygon): Vertex[] {
  return Array.from({ length: clamp(numvertex, 0, MOST_VERTICES) }, (_, index) => {
    const { x, y, sx, sy } = vertexlist[index];
    return { x: signed16(x + dx), y: signed16(y + dy), u: sx, v: sy };
  });
}

/** A program's own routine gets the spans clipped, so that it cannot be led off the page. */
function* drawSpans(wgt: Wgt, spans: readonly Span[], customline: ValueOf<typeof lineRoutine>): GuestTask {
  const { page, colour } = wgt;
  for (const { left, right, y } of spans) {
    const visible = intersection(area(left, y, right, y), page.clip);
    if (!customline) page.fill(visible, colour);
    else if (!isEmpty(visible)) yield* customline(visible.left, visible.right, y);
  }
}

export const polygonRoutines = {
  whollowpoly: procedure(
    "Joins vertices with lines, and for `CLOSED_POLY` the last to the first.",
    [...POLYGON, int("closemode")],
    ({ page, colour }, polygon) => {
      verticesOf(polygon).forEach(({ x: x1, y: y1 }, index, all) => {
        const next = all.at(index + 1) ?? (polygon.closemode === POLYGON_KINDS.CLOSED_POLY ? all[0] : undefined);
        if (next) drawLine(page, { x1, y1, x2: next.x, y2: next.y }, colour, LINE_ROUNDING);
      });
    },
  ),

  wsolidpoly: calling(
    "Fills a convex polygon, or gives each of its rows to `customline`.",
    [...POLYGON, lineRoutine("customline")],
    nothing,
    (wgt, polygon) => drawSpans(wgt, convexSpans(verticesOf(polygon), wgt.page.clip), polygon.customline),
  ),

  wgouraudpoly: procedure("Shades a convex polygon between the colours in `sx`.", POLYGON, ({ page }, polygon) => {
    shadeConvex(page, verticesOf(polygon), (colour) => colour);
  }),

  wtexturedpoly: procedure(
    "Maps a block onto a convex polygon, with each vertex at `sx`, `sy` in the block.",
    [...POLYGON, block("tex"), int("mode")],
    (wgt, polygon) => {
      const { width, height, pixels } = wgt.bitmap(polygon.tex);
      const texel = (u: number, v: number): number => pixels[clamp(v, 0, height - 1) * width + clamp(u, 0, width - 1)];
      if (width > 0) shadeConvex(wgt.page, verticesOf(polygon), texel, transparentIn(polygon.mode));
    },
  ),

  wscan_convertpoly: calling(
    "Stores the spans of any polygon in rows 0 to 199, as pairs of `int`.",
    [...OUTLINE, pointer(wscanpoly)("newp")],
    nothing,
    function* ({ memory, session }, { newp, ...polygon }) {
      const rows = Array.from({ length: SCREEN_HEIGHT }, (): number[] => []);
      for (const { left, right, y } of polygonSpans(verticesOf(polygon), { top: 0, bottom: SCREEN_HEIGHT - 1 })) {
        if (rows[y].length < MOST_SPANS_A_ROW * SPAN_SIZE) rows[y].push(...u16(left, right));
      }
      for (const [y, row] of rows.entries()) {
        const buffer = row.length > 0 ? yield* session.heap.allocate(row.length) : 0;
        if (buffer !== 0) memory.writeBytes(linearOf(buffer), row);
        else if (row.length > 0) session.fail("there is no memory for the polygon's rows", undefined);
        newp.pointbuffer[y] = buffer;
        newp.numpoints[y] = buffer === 0 ? 0 : row.length;
      }
    },
  ),

  wdraw_scanpoly: calling(
    "Fills stored spans, moved by x and y, or gives each to `customline`.",
    [...POINT, pointer(wscanpoly)("newp"), lineRoutine("customline")],
    nothing,
    (wgt, { x, y, newp, customline }) => {
      const spans = newp.pointbuffer.flatMap((buffer, row) => {
        const length = buffer === 0 ? 0 : Math.min(newp.numpoints[row] / SPAN_SIZE, MOST_SPANS_A_ROW);
        const column = (index: number): number => x + signed16(wgt.memory.read16(linearOf(buffer) + 2 * index));
        return Array.from({ length }, (_, span) => ({
          left: column(2 * span),
          right: column(2 * span + 1),
          y: y + row,
        }));
      });
      return drawSpans(wgt, spans, customline);
    },
  ),

  wfree_scanpoly: calling("Frees stored spans.", [pointer(wscanpoly)("freep")], nothing, function* (wgt, { freep }) {
    for (let y = 0; y < SCREEN_HEIGHT; y++) {
      yield* wgt.session.heap.release(freep.pointbuffer[y]);
      freep.pointbuffer[y] = 0;
      freep.numpoints[y] = 0;
    }
  }),

  wbezier: procedure(
    "Computes points along the Bézier curve that other points control.",
    [vertices("rawpts"), int("numraw"), outputList(tpolypoint)("curvepts"), int("numcurve")],
    ({ session }, { rawpts, numraw, curvepts, numcurve }) => {
      if (numraw ** 2 * numcurve > MOST_BEZIER_STEPS) return session.fail(`${numraw} points are too many`, undefined);
      const controls = verticesOf({ vertexlist: rawpts, numvertex: numraw });
      for (let index = 0; index < Math.min(numcurve, MOST_VERTICES) && numraw > 0; index++) {
        const { x, y } = bezierPoint(controls, index / Math.max(1, numcurve - 1));
        Object.assign(curvepts[index], { x: Math.round(x), y: Math.round(y) });
      }
    },
  ),
};
