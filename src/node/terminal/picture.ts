// The monitor's picture as a grid of a terminal's cells.
import { cp437Glyph } from "../../base/cp437.js";
import { clamp } from "../../base/numbers.js";
import type { InputEvent } from "../../pc/io/input.js";
import type { Frame, TextScreen } from "../../vga/display.js";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

export interface Tile {
  readonly glyph: string;
  /** The parameters of an SGR sequence. */
  readonly style: string;
}

export interface Picture extends Size {
  /** Row by row. */
  readonly tiles: readonly Tile[];
  readonly cursor?: { readonly column: number; readonly row: number };
  /** The event that puts the guest's mouse on a cell. */
  pointAt(column: number, row: number): InputEvent;
}

const enum Sgr {
  Underline = 4,
  Blink = 5,
  Foreground = 30,
  Background = 40,
  /** Added to either: the colour follows as further parameters. */
  Extended = 8,
  Bright = 60,
}
const UPPER_HALF_BLOCK = "▀";
const MONITOR_ASPECT = 4 / 3;
/** The levels of the 6 by 6 by 6 cube that starts at colour 16, and the greys that start at colour 232. */
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const GREY_LEVELS = Array.from({ length: 24 }, (_, index) => 8 + 10 * index);
/** A PC's sixteen colours, in a terminal's order. */
const BASIC_COLOURS = [
  0x000000, 0xaa0000, 0x00aa00, 0xaa5500, 0x0000aa, 0xaa00aa, 0x00aaaa, 0xaaaaaa, 0x555555, 0xff5555, 0x55ff55,
  0xffff55, 0x5555ff, 0xff55ff, 0x55ffff, 0xffffff,
];

const components = (rgb: number): number[] => [rgb >> 16, (rgb >> 8) & 0xff, rgb & 0xff];
const distance = (a: number[], b: number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

function indexOfLeast<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  const measures = items.map(measure);
  return measures.indexOf(Math.min(...measures));
}

function nearestOf256(colour: number[]): number {
  const nearest = (levels: number[], value: number): number => indexOfLeast(levels, (level) => Math.abs(level - value));
  const cube = colour.map((value) => nearest(CUBE_LEVELS, value));
  const grey = nearest(GREY_LEVELS, (colour[0] + colour[1] + colour[2]) / 3);
  const cubeError = distance(
    colour,
    cube.map((index) => CUBE_LEVELS[index]),
  );
  const greyError = distance(colour, Array<number>(3).fill(GREY_LEVELS[grey]));
  return greyError < cubeError ? 232 + grey : 16 + 36 * cube[0] + 6 * cube[1] + cube[2];
}

function colourParameters(layer: Sgr, rgb: number, colourDepth: number): string {
  const colour = components(rgb);
  if (colourDepth >= 24) return `${layer + Sgr.Extended};2;${colour.join(";")}`;
  if (colourDepth >= 8) return `${layer + Sgr.Extended};5;${nearestOf256(colour)}`;
  const index = indexOfLeast(BASIC_COLOURS, (basic) => distance(colour, components(basic)));
  return String(layer + (index & 7) + (index & 8 ? Sgr.Bright : 0));
}

/** Names colours as well as the terminal can show them. Pictures have few, so it remembers its answers. */
function colourNamer(layer: Sgr, colourDepth: number): (rgb: number) => string {
  const known = new Map<number, string>();
  return (rgb) => {
    const name = known.get(rgb) ?? colourParameters(layer, rgb, colourDepth);
    known.set(rgb, name);
    return name;
  };
}

/** A terminal with too few rows shows the part that has the cursor. */
export function textPicture(screen: TextScreen, room: Size, colourDepth: number): Picture {
  const columns = Math.min(screen.columns, room.columns);
  const rows = Math.min(screen.rows, room.rows);
  const top = clamp((screen.cursor?.row ?? 0) - rows + 1, 0, screen.rows - rows);
  const styles: string[] = [];
  const styleOf = (attribute: number): string => {
    const { foreground, background, blink, underline } = screen.styleOf(attribute);
    return [
      colourParameters(Sgr.Foreground, screen.palette[foreground], colourDepth),
      colourParameters(Sgr.Background, screen.palette[background], colourDepth),
      ...(blink ? [Sgr.Blink] : []),
      ...(underline ? [Sgr.Underline] : []),
    ].join(";");
  };
  const tiles = Array.from({ length: columns * rows }, (_, index) => {
    const cell = screen.cells[(top + Math.floor(index / columns)) * screen.columns + (index % columns)];
    return { glyph: cp437Glyph(cell & 0xff), style: (styles[cell >> 8] ??= styleOf(cell >> 8)) };
  });
  const cursor = screen.cursor && { column: screen.cursor.column, row: screen.cursor.row - top };
  return { columns, rows, tiles, cursor, pointAt: (column, row) => ({ type: "mouse-cell", x: column, y: top + row }) };
}

/** The mean colour of the pixels under one dot of a coarser grid, so that thin lines stay visible. */
function meanColour(
  { width, height, pixels, palette }: Frame,
  x: number,
  y: number,
  across: number,
  down: number,
): number {
  const [left, top] = [Math.floor((x * width) / across), Math.floor((y * height) / down)];
  const right = Math.max(left + 1, Math.floor(((x + 1) * width) / across));
  const bottom = Math.max(top + 1, Math.floor(((y + 1) * height) / down));
  let [red, green, blue] = [0, 0, 0];
  for (let row = top; row < bottom; row++) {
    for (let column = left; column < right; column++) {
      const rgb = palette[pixels[row * width + column]];
      red += rgb >> 16;
      green += (rgb >> 8) & 0xff;
      blue += rgb & 0xff;
    }
  }
  const count = (right - left) * (bottom - top);
  return ((red / count) << 16) | ((green / count) << 8) | (blue / count);
}

/** Each cell shows two dots, one above the other, which makes them about square. */
export function graphicsPicture(frame: Frame, room: Size, colourDepth: number): Picture {
  const columns = Math.max(1, Math.min(room.columns, Math.floor(room.rows * 2 * MONITOR_ASPECT)));
  const rows = clamp(Math.round(columns / MONITOR_ASPECT / 2), 1, room.rows);
  const [upper, lower] = [colourNamer(Sgr.Foreground, colourDepth), colourNamer(Sgr.Background, colourDepth)];
  const tiles = Array.from({ length: columns * rows }, (_, index) => {
    const dot = (half: number): number =>
      meanColour(frame, index % columns, 2 * Math.floor(index / columns) + half, columns, 2 * rows);
    return { glyph: UPPER_HALF_BLOCK, style: `${upper(dot(0))};${lower(dot(1))}` };
  });
  const { width, height } = frame;
  const pointAt = (column: number, row: number): InputEvent => ({
    type: "mouse-pixel",
    x: Math.floor(((column + 0.5) * width) / columns),
    y: Math.floor(((row + 0.5) * height) / rows),
  });
  return { columns, rows, tiles, pointAt };
}
