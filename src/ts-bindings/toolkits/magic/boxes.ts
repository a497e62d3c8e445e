import { area, areaAt, areaShape, heightOf, moved, widthOf, type Area, type Point } from "realmode/engines";
import { clamp, shape, type Stored } from "realmode/host-calls";
import { COLOURS } from "./colours.js";
import type { Magic } from "./context.js";
import { coveredShape, type Display, type Ink } from "./display.js";

/** A box that is showing. */
export const boxShape = shape.record({
  lines: shape.list(shape.text),
  /** Where each line is, and then each blank one. */
  places: shape.list(areaShape),
  /** The length of the longest line. */
  width: shape.count,
  covered: coveredShape,
});
export type Box = Stored<typeof boxShape>;

/** A frame and a blank on each side, and a frame above and below. */
const MARGIN = { x: 2, y: 1 };
const COLUMN_GAP = 2;

/** The nearest that a screen of two or four colours has. */
export function toneOf({ colours }: Display, colour: number): number {
  if (colours > 2) return colour & (colours - 1);
  return Number(colour >= COLOURS.LightGray && colour !== COLOURS.DarkGray);
}

/** Two colours that have become one are parted again. */
export function inkOf(display: Display, ink: number, paper: number): Ink {
  const [own, behind] = [toneOf(display, ink), toneOf(display, paper)];
  return { ink: own === behind && display.colours < 16 ? own ^ (display.colours - 1) : own, paper: behind };
}

export function boxInk({ display, globals }: Magic): Ink {
  return inkOf(display, globals.BoxText, globals.BoxBack);
}

export function barInk(magic: Magic): Ink {
  const { display, globals } = magic;
  const [bar, box] = [inkOf(display, globals.BarText, globals.BarBack), boxInk(magic)];
  return bar.paper === box.paper && display.colours < 16 ? { ink: box.paper, paper: box.ink } : bar;
}

export function drawBox({ display, globals }: Magic, box: Area): void {
  const border = inkOf(display, globals.Border, globals.BoxBack);
  display.fill(box, border.paper);
  display.frame(box, border);
}

export function drawLine({ display, globals }: Magic, { lines, places, width }: Box, index: number, ink: Ink): void {
  const line = lines[index];
  const indent = globals.CenterJustify ? (width - line.length) >> 1 : 0;
  display.write({ x: places[index].left, y: places[index].top }, (" ".repeat(indent) + line).padEnd(width), ink);
}

/** Takes `sent` up to its last line with text, and empties it. */
function takeLines({ globals }: Magic): string[] {
  const lines = [...globals.sent];
  globals.sent = [];
  return lines.slice(0, lines.findLastIndex((line) => line !== "") + 1);
}

/** A negative position centres, and a box that would leave the screen is moved back. */
function place({ whole, origin }: Display, { x, y }: Point, width: number, height: number): Area {
  const fit = (wanted: number, room: number): number =>
    Math.max(0, wanted < 0 ? room >> 1 : clamp(wanted - origin, 0, room));
  return areaAt(fit(x, widthOf(whole) - width), fit(y, heightOf(whole) - height), width, height);
}

/** Lines fill each column from the top before the next. */
export function openBox(magic: Magic, at: Point, { columns = 1, blankLines = 0 } = {}): Box {
  const { display, globals } = magic;
  const { cell, shadow, origin } = display;
  const lines = [...takeLines(magic), ...Array<string>(blankLines).fill("")];
  const room = Math.floor((widthOf(display.whole) / cell.x - 2 * MARGIN.x + COLUMN_GAP) / columns) - COLUMN_GAP;
  const width = Math.max(0, Math.min(room, Math.max(...lines.map(({ length }) => length))));
  const [rows, pitch] = [Math.ceil(lines.length / columns), width + COLUMN_GAP];
  const across = columns * pitch - COLUMN_GAP + 2 * MARGIN.x;
  const frame = place(display, at, across * cell.x, (rows + 2 * MARGIN.y) * cell.y);
  const places = lines.map((_, index) => {
    const [column, row] = [MARGIN.x + Math.floor(index / rows) * pitch, MARGIN.y + (index % rows)];
    return areaAt(frame.left + column * cell.x, frame.top + row * cell.y, width * cell.x, cell.y);
  });
  const covered = display.save(area(frame.left, frame.top, frame.right + shadow, frame.bottom + shadow));
  const box = { lines: lines.map((line) => line.slice(0, width)), places, width, covered };
  display.fill(moved(frame, shadow, shadow), toneOf(display, globals.Shadow));
  drawBox(magic, frame);
  lines.forEach((_, index) => drawLine(magic, box, index, boxInk(magic)));
  Object.assign(globals, { Bx: frame.left + origin, By: frame.top + origin, Problem: false });
  return box;
}
