import {
  between,
  boundsOf,
  circle,
  contains,
  drawLine,
  drawRound,
  intersection,
  SCREEN_HEIGHT,
  SCREEN_SIZE,
  SCREEN_WIDTH,
  VIDEO_PAGE,
  type Area,
  type Line,
} from "realmode/engines";
import { byte, int, nothing, type FarPointer } from "realmode/host-calls";
import { block, calling, procedure, routine, type Tugu } from "./context.js";

export const SCREEN = boundsOf({ width: SCREEN_WIDTH, height: SCREEN_HEIGHT });
export const CORNERS = [int("x1"), int("y1"), int("x2"), int("y2")] as const;
const MODE_13H = 0x13;

/** One corner that is off the screen is moved onto it; with two, there is no rectangle. */
function rectangle({ x1, y1, x2, y2 }: Line): Area[] {
  const shown = contains(SCREEN, x1, y1) || contains(SCREEN, x2, y2);
  return shown ? [intersection(between(x1, y1, x2, y2), SCREEN)] : [];
}

function copyPage(tugu: Tugu, from: FarPointer, to: FarPointer): void {
  if (from !== 0) tugu.canvasOf(to).put(tugu.canvasOf(from).capture(SCREEN), 0, 0);
}

export const drawingRoutines = {
  SetMode: procedure("Sets a BIOS video mode; 3 is colour text.", [int("mode")], ({ session }, { mode }) =>
    session.video.setMode(mode & 0x7f, { keepMemory: (mode & 0x80) !== 0 }),
  ),
  VGAMode: procedure("Sets mode 13h.", [], ({ session }) => session.video.setMode(MODE_13H)),

  NewBuf: calling("Allocates a black buffer of 64,000 bytes, or gives nil.", [], block, (tugu) =>
    tugu.allocate(SCREEN_SIZE, "a buffer"),
  ),
  KillBuf: calling("Frees a buffer.", [block("buffer")], nothing, function* ({ session }, { buffer }) {
    if (buffer === VIDEO_PAGE) return;
    if (buffer === session.globals.CurBuf) session.globals.CurBuf = VIDEO_PAGE;
    yield* session.heap.release(buffer, SCREEN_SIZE);
  }),
  SetCurBuf: procedure("Chooses the buffer to draw on.", [block("buffer")], ({ session }, { buffer }) => {
    session.globals.CurBuf = buffer;
  }),
  BufToScreen: procedure("Shows a buffer.", [block("buffer")], (tugu, { buffer }) =>
    copyPage(tugu, buffer, VIDEO_PAGE),
  ),
  ScreenToBuf: procedure("Copies the screen into a buffer.", [block("buffer")], (tugu, { buffer }) =>
    copyPage(tugu, VIDEO_PAGE, buffer),
  ),

  PutPix: procedure("Draws a pixel.", [int("x"), int("y")], ({ page, colour }, { x, y }) => page.plot(x, y, colour)),
  GetPix: routine("A pixel's colour; 0 off the screen.", [int("x"), int("y")], byte, ({ page }, { x, y }) =>
    contains(page.clip, x, y) ? page.surface.get(x, y) : 0,
  ),
  ClrBuf: procedure("Fills the current buffer.", [byte("color")], ({ page }, { color }) => page.fill(SCREEN, color)),
  Line: procedure("Draws a line.", CORNERS, ({ page, colour }, line) => drawLine(page, line, colour)),
  Rectangle: procedure("Draws a rectangle's outline.", CORNERS, ({ page, colour }, corners) =>
    rectangle(corners).forEach((box) => page.frame(box, colour)),
  ),
  RectangleFill: procedure("Fills a rectangle.", CORNERS, ({ page, colour }, corners) =>
    rectangle(corners).forEach((box) => page.fill(box, colour)),
  ),
  Circle: procedure("Draws a circle.", [int("cx"), int("cy"), int("r")], ({ page, colour }, { cx, cy, r }) =>
    drawRound(page, cx, cy, circle(r), colour),
  ),
};
