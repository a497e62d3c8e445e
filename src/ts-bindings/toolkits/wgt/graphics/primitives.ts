import {
  area,
  between,
  boundsOf,
  circle,
  drawLine,
  drawRound,
  ellipse,
  floodFill,
  inset,
  MemorySurface,
  RasterOperation,
  SCREEN_HEIGHT,
  SCREEN_WIDTH,
  traceLine,
  type Area,
  type Canvas,
  type Line,
  type LineRounding,
} from "realmode/engines";
import { byte, clamp, int, word } from "realmode/host-calls";
import { procedure, routine, type Wgt } from "../context.js";

export const LINE_ROUNDING: LineRounding = "towardsStart";

export const POINT = [int("x"), int("y")] as const;
export const CORNERS = [int("x1"), int("y1"), int("x2"), int("y2")] as const;
const CIRCLE = [...POINT, int("radius")] as const;
const ELLIPSE = [int("xc"), int("yc"), int("xr"), int("yr")] as const;
const PATTERN_LENGTH = 16;

const enum ButtonColour {
  Outline = 0,
  Light = 253,
  Face = 254,
  Shadow = 255,
}

export function boxOf({ x1, y1, x2, y2 }: Line): Area {
  return between(x1, y1, x2, y2);
}

export function drawButton(canvas: Canvas, box: Area): void {
  const { left, top, right, bottom } = box;
  canvas.frame(inset(box, -1), ButtonColour.Outline);
  canvas.fill(box, ButtonColour.Face);
  canvas.frame(box, ButtonColour.Shadow);
  canvas.span(left, right, top, ButtonColour.Light);
  canvas.fill(area(left, top, left, bottom), ButtonColour.Light);
}

function unclippedPage({ memory, globals }: Wgt): MemorySurface {
  return new MemorySurface(memory, globals.abuf);
}

export const primitiveRoutines = {
  wsetcolor: procedure("Sets the drawing colour.", [byte("col")], ({ globals }, { col }) => {
    globals.currentcolor = col;
  }),

  wclip: procedure("Sets the clip for every page.", CORNERS, ({ globals }, { x1, y1, x2, y2 }) => {
    globals.tx = clamp(x1, 0, SCREEN_WIDTH);
    globals.ty = clamp(y1, 0, SCREEN_HEIGHT);
    globals.bx = clamp(x2, -1, SCREEN_WIDTH - 1);
    globals.by = clamp(y2, -1, SCREEN_HEIGHT - 1);
  }),

  wcls: procedure("Fills the active page, whatever the clip.", [byte("col")], ({ page }, { col }) => {
    page.with({ clip: undefined }).fill(boundsOf(page.surface), col);
  }),

  wputpixel: procedure("Draws a pixel.", POINT, ({ page, colour }, { x, y }) => page.plot(x, y, colour)),

  wfastputpixel: procedure("Draws a pixel, unclipped.", POINT, (wgt, { x, y }) => {
    unclippedPage(wgt).set(x, y, wgt.colour);
  }),

  wgetpixel: routine("Reads a pixel, unclipped.", POINT, byte, (wgt, { x, y }) => unclippedPage(wgt).get(x, y)),

  wline: procedure("Draws a line.", CORNERS, ({ page, colour }, line) => drawLine(page, line, colour, LINE_ROUNDING)),

  wfline: procedure("Draws a line, unclipped.", CORNERS, (wgt, line) => {
    const { colour, onWork } = wgt;
    const page = unclippedPage(wgt);
    const plot = (x: number, y: number): void => {
      page.set(x, y, colour);
      onWork(1);
    };
    traceLine(line, plot, LINE_ROUNDING);
  }),

  whline: procedure("Draws a level line.", [int("x1"), int("x2"), int("y")], ({ page, colour }, { x1, x2, y }) => {
    page.span(x1, x2, y, colour);
  }),

  wstyleline: procedure(
    "Draws those pixels of a line whose bits are set in a pattern, from bit 0 up.",
    [...POINT, int("x2"), int("y2"), word("pattern")],
    ({ page, colour }, { x: x1, y: y1, x2, y2, pattern }) => {
      const plot = (x: number, y: number, step: number): void => {
        if ((pattern >> (step % PATTERN_LENGTH)) & 1) page.plot(x, y, colour);
      };
      traceLine({ x1, y1, x2, y2 }, plot, LINE_ROUNDING);
    },
  ),

  wrectangle: procedure("Outlines a box.", CORNERS, ({ page, colour }, corners) => page.frame(boxOf(corners), colour)),

  wbar: procedure("Fills a box.", CORNERS, ({ page, colour }, corners) => page.fill(boxOf(corners), colour)),

  wbutt: procedure("Draws a raised button in colours 253 to 255, outlined in 0.", CORNERS, ({ page }, corners) => {
    drawButton(page, boxOf(corners));
  }),

  wxorbox: procedure(
    "Combines a box with a colour by exclusive or.",
    [...POINT, int("x2"), int("y2"), byte("col")],
    ({ page }, { x, y, x2, y2, col }) => page.with({ operation: RasterOperation.Xor }).fill(between(x, y, x2, y2), col),
  ),

  wcircle: procedure("Outlines a circle.", CIRCLE, ({ page, colour }, { x, y, radius }) => {
    drawRound(page, x, y, circle(radius), colour);
  }),

  wfill_circle: procedure("Fills a circle.", CIRCLE, ({ page, colour }, { x, y, radius }) => {
    drawRound(page, x, y, circle(radius), colour, true);
  }),

  wellipse: procedure("Outlines an ellipse.", ELLIPSE, ({ page, colour }, { xc, yc, xr, yr }) => {
    drawRound(page, xc, yc, ellipse(xr, yr), colour);
  }),

  wfill_ellipse: procedure("Fills an ellipse.", ELLIPSE, ({ page, colour }, { xc, yc, xr, yr }) => {
    drawRound(page, xc, yc, ellipse(xr, yr), colour, true);
  }),

  wregionfill: procedure("Fills the area of one colour around a pixel.", POINT, ({ page, colour }, { x, y }) => {
    const old = page.surface.get(x, y);
    const paint = (left: number, right: number, row: number): void => page.span(left, right, row, colour);
    floodFill(page, x, y, (found) => found === old, paint);
  }),
};
