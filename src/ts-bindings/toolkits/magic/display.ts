// What boxes are drawn on: text cells or pixels. Positions count from 0, in whichever of those the screen has.
import {
  area,
  areaAt,
  attributeOf,
  BLANK,
  Border,
  boundsOf,
  inset,
  intersection,
  moved,
  patchShape,
  Pointer,
  ROM_GLYPH_SIZE,
  romGlyph,
  TextScreen,
  type Area,
  type Point,
} from "realmode/engines";
import { Bda, encodeCp437, shape, type Devices, type PixelSurface, type Stored } from "realmode/host-calls";
import type { Graph } from "./graph/graph.js";

export const inkShape = shape.record({ ink: shape.integer(), paper: shape.integer() });
export type Ink = Stored<typeof inkShape>;

/** What a box covers. */
export const coveredShape = shape.record({
  x: shape.integer(),
  y: shape.integer(),
  picture: shape.either(patchShape, shape.record({ width: shape.count, height: shape.count, pixels: shape.bytes() })),
});
export type Covered = Stored<typeof coveredShape>;

export interface Display {
  readonly whole: Area;
  readonly colours: number;
  /** What the program calls the first column and row. */
  readonly origin: number;
  /** The room that a character takes. */
  readonly cell: Point;
  /** How far a shadow reaches. */
  readonly shadow: number;
  fill(box: Area, colour: number): void;
  frame(box: Area, ink: Ink): void;
  write(at: Point, text: string, ink: Ink): void;
  showCaret(at: Point, ink: Ink): void;
  save(box: Area): Covered;
  restore(covered: Covered): void;
  fromMouse(position: Point): Point;
  toMouse(position: Point): Point;
}

const MONOCHROME_MODE = 7;
const MONOCHROME_ATTRIBUTES = [0x07, 0x70];
const CRTC_CURSOR_ADDRESS = 0x0e;
const PAST_THE_SCREEN = 0x3f;
const NARROWEST_MOUSE_SCREEN = 640;
const SHORT_SCREEN = 200;

/** Moves the card's cursor off the screen and leaves the BIOS's, so that the next move brings it back. */
export function hideCursor({ ports, memory }: Devices): void {
  const port = memory.read16(Bda.CrtcPort);
  ports.write8(port, CRTC_CURSOR_ADDRESS);
  ports.write8((port + 1) & 0xffff, PAST_THE_SCREEN);
}

export class TextDisplay implements Display {
  readonly whole: Area;
  readonly colours: number;
  readonly origin = 1;
  readonly cell = { x: 1, y: 1 };
  readonly shadow = 1;
  private readonly screen: TextScreen;
  private readonly pointer: Pointer;

  constructor(session: Devices) {
    this.screen = new TextScreen(session);
    this.pointer = new Pointer(session);
    this.whole = this.screen.whole;
    this.colours = session.video.mode.number === MONOCHROME_MODE ? 2 : 16;
  }

  fill(box: Area, colour: number): void {
    this.screen.fill(box, BLANK, this.attribute({ ink: colour, paper: colour }));
  }

  frame(box: Area, ink: Ink): void {
    this.screen.frame(box, Border.double, this.attribute(ink));
  }

  write({ x, y }: Point, text: string, ink: Ink): void {
    this.screen.write(x, y, text, this.attribute(ink));
  }

  showCaret({ x, y }: Point): void {
    this.screen.moveCursor(Math.min(x, this.whole.right), y);
  }

  /** The whole screen, as the manual has it. */
  save(): Covered {
    return { x: 0, y: 0, picture: this.screen.save(this.whole) };
  }

  restore({ x, y, picture }: Covered): void {
    if ("cells" in picture) this.screen.restore(x, y, picture);
  }

  fromMouse(position: Point): Point {
    return this.pointer.toCell(position);
  }

  toMouse(position: Point): Point {
    return this.pointer.fromCell(position);
  }

  private attribute({ ink, paper }: Ink): number {
    return this.colours === 2 ? MONOCHROME_ATTRIBUTES[paper & 1] : attributeOf(ink, paper & 7);
  }
}

export class PixelDisplay implements Display {
  readonly whole: Area;
  readonly colours: number;
  readonly origin = 0;
  readonly cell: Point;
  readonly shadow = 4;
  private readonly mouseUnit: number;

  constructor(
    private readonly graph: Graph,
    surface: PixelSurface,
  ) {
    this.whole = boundsOf(surface);
    this.colours = surface.colours;
    // The tallest dialog must fit.
    this.cell = { x: ROM_GLYPH_SIZE, y: surface.height > SHORT_SCREEN ? 12 : 9 };
    this.mouseUnit = surface.width < NARROWEST_MOUSE_SCREEN ? 2 : 1;
  }

  fill(box: Area, colour: number): void {
    this.graph.onCanvas((canvas) => canvas.fill(box, colour));
  }

  frame(box: Area, { ink }: Ink): void {
    this.graph.onCanvas((canvas) => [box, inset(box, 2)].forEach((outline) => canvas.frame(outline, ink)));
  }

  write({ x, y }: Point, text: string, { ink, paper }: Ink): void {
    const { cell, graph } = this;
    const top = y + ((cell.y - ROM_GLYPH_SIZE) >> 1);
    graph.onCanvas((canvas) => {
      canvas.fill(areaAt(x, y, text.length * cell.x, cell.y), paper);
      encodeCp437(text).forEach((code, index) => {
        canvas.stencil(romGlyph(graph.session.video, code), x + index * cell.x, top, ink);
      });
    });
  }

  showCaret({ x, y }: Point, { ink }: Ink): void {
    this.fill(moved(area(0, 0, this.cell.x - 1, 0), x, y + this.cell.y - 1), ink);
  }

  save(box: Area): Covered {
    const visible = intersection(box, this.whole);
    const picture = this.graph.onCanvas((canvas) => canvas.capture(visible));
    return { x: visible.left, y: visible.top, picture: picture ?? { width: 0, cells: new Uint16Array() } };
  }

  restore({ x, y, picture }: Covered): void {
    if ("pixels" in picture) this.graph.onCanvas((canvas) => canvas.put(picture, x, y));
  }

  fromMouse({ x, y }: Point): Point {
    return { x: Math.floor(x / this.mouseUnit), y };
  }

  toMouse({ x, y }: Point): Point {
    return { x: x * this.mouseUnit, y };
  }
}
