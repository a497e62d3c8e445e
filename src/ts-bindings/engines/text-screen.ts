import { encodeCp437 } from "../../base/cp437.js";
import * as shape from "../../base/stored/shape.js";
import type { VideoServices } from "../../bios/video/api.js";
import type { VideoCard } from "../host/session/capabilities.js";
import type { Devices } from "../host/session/devices.js";
import { area, areaAt, contains, heightOf, inset, intersection, isEmpty, widthOf, type Area } from "./area.js";

export const BLANK = 0x20;
export const HIDDEN_CURSOR = 0x2000;
/** About what a library of the time spent on a cell. */
const TICKS_PER_CELL = 4;
const LARGEST_SIDE = 256;
const MIDDLE_PIECE = 4;

/** Top left, top, top right, left, right, bottom left, bottom, bottom right. */
export const Border = {
  single: "┌─┐││└─┘",
  double: "╔═╗║║╚═╝",
  doubleTop: "╒═╕││╘═╛",
  doubleSides: "╓─╖║║╙─╜",
  solid: "█▀████▄█",
  blank: "        ",
} as const;

/** A cell is a word: the attribute above the character. */
export function cell(character: number, attribute: number): number {
  return ((attribute & 0xff) << 8) | (character & 0xff);
}

/** A foreground from 16 up blinks. */
export function attributeOf(foreground: number, background: number): number {
  return (foreground & 0x0f) | ((background & 0x0f) << 4) | ((foreground & 0x10) << 3);
}

/** The corners and sides of an area, each with its character of a `Frame`. */
export function framePieces(where: Area, characters: string): [Area, number][] {
  if (isEmpty(where)) return [];
  const { left, top, right, bottom } = where;
  const inner = inset(where);
  const columns = [area(left, 0, left, 0), inner, area(right, 0, right, 0)];
  const rows = [area(0, top, 0, top), inner, area(0, bottom, 0, bottom)];
  const pieces = rows.flatMap((row) => columns.map((column) => area(column.left, row.top, column.right, row.bottom)));
  const codes = encodeCp437(characters);
  return pieces.toSpliced(MIDDLE_PIECE, 1).map((piece, index) => [piece, codes[index] ?? BLANK]);
}

/** A piece of the screen, as plain data. */
export interface Patch {
  readonly width: number;
  readonly cells: Uint16Array;
}

export const patchShape: shape.Shape<Patch> = shape.record({ width: shape.integer(), cells: shape.array(Uint16Array) });

/** The cells of a text page, counted from 0. What lies off the screen is not drawn, and reads as 0. */
export class TextScreen {
  readonly bios: VideoServices;
  readonly card: VideoCard;

  /** `page` names the page to draw on, if not the one that is shown. */
  constructor(
    private readonly devices: Pick<Devices, "video" | "card" | "mouse" | "charge">,
    private readonly page: () => number | undefined = () => undefined,
  ) {
    this.bios = devices.video;
    this.card = devices.card;
  }

  get columns(): number {
    return this.bios.columns;
  }

  get rows(): number {
    return this.bios.rows;
  }

  get whole(): Area {
    // The BIOS data area is the guest's to overwrite, so its figures are held to what a card can show.
    return area(0, 0, Math.min(this.columns, LARGEST_SIDE) - 1, Math.min(this.rows, LARGEST_SIDE) - 1);
  }

  get cursor(): { column: number; row: number } {
    return this.bios.getCursor(this.page());
  }

  moveCursor(column: number, row: number): void {
    this.bios.setCursor(column & 0xff, row & 0xff, this.page());
  }

  read(column: number, row: number): number {
    if (!contains(this.whole, column, row)) return 0;
    return this.devices.mouse.withCursorLifted(() => this.bios.readCell(column, row, this.page()));
  }

  /** Without an attribute, the cell keeps its own, as it does in `write` and `fill`. */
  put(column: number, row: number, character: number, attribute?: number): void {
    this.fill(area(column, row, column, row), character, attribute);
  }

  /** Control codes are drawn as their pictures. */
  write(column: number, row: number, text: string, attribute?: number, clip = this.whole): void {
    const bytes = encodeCp437(text);
    this.visit(intersection(areaAt(column, row, bytes.length, 1), clip), (x, y, page) =>
      this.bios.writeCell(x, y, bytes[x - column], attribute, page),
    );
  }

  fill(where: Area, character: number, attribute?: number): void {
    this.visit(where, (x, y, page) => this.bios.writeCell(x, y, character & 0xff, attribute, page));
  }

  /** Changes attributes and leaves the characters. */
  paint(where: Area, attribute: number | ((old: number) => number)): void {
    this.change(where, (old) => cell(old, typeof attribute === "number" ? attribute : attribute(old >> 8)));
  }

  change(where: Area, change: (old: number, column: number, row: number) => number): void {
    this.visit(where, (x, y, page) => {
      const value = change(this.bios.readCell(x, y, page), x, y);
      this.bios.writeCell(x, y, value & 0xff, (value >> 8) & 0xff, page);
    });
  }

  /** Draws the edge of an area in a `Frame`, or any eight characters in that order. */
  frame(where: Area, characters: string, attribute?: number): void {
    for (const [piece, character] of framePieces(where, characters)) this.fill(piece, character, attribute);
  }

  /** Moves the contents right and down, or left and up if negative, and fills what is uncovered with a cell. */
  shift(where: Area, columns: number, rows: number, filling: number): void {
    const visible = intersection(where, this.whole);
    const { width, cells } = this.save(visible);
    this.change(visible, (_, x, y) =>
      contains(visible, x - columns, y - rows)
        ? cells[(y - rows - visible.top) * width + x - columns - visible.left]
        : filling,
    );
  }

  /** An area is cut to 256 cells each way. */
  save(where: Area): Patch {
    const [width, height] = [Math.min(widthOf(where), LARGEST_SIDE), Math.min(heightOf(where), LARGEST_SIDE)];
    const cells = new Uint16Array(width * height);
    this.visit(areaAt(where.left, where.top, width, height), (x, y, page) => {
      cells[(y - where.top) * width + x - where.left] = this.bios.readCell(x, y, page);
    });
    return { width, cells };
  }

  restore(left: number, top: number, { width, cells }: Patch): void {
    if (width <= 0) return;
    const where = areaAt(left, top, width, Math.floor(cells.length / width));
    this.change(where, (_, x, y) => cells[(y - top) * width + x - left]);
  }

  private visit(where: Area, visit: (column: number, row: number, page: number | undefined) => void): void {
    const visible = intersection(where, this.whole);
    if (isEmpty(visible)) return;
    const page = this.page();
    this.devices.charge(TICKS_PER_CELL * widthOf(visible) * heightOf(visible));
    this.devices.mouse.withCursorLifted(() => {
      for (let row = visible.top; row <= visible.bottom; row++) {
        for (let column = visible.left; column <= visible.right; column++) visit(column, row, page);
      }
    });
  }
}

/** A patch as video memory holds it: each character before its attribute. */
export function bytesOfPatch({ cells }: Patch): Uint8Array {
  return Uint8Array.from({ length: 2 * cells.length }, (_, index) => cells[index >> 1] >> (8 * (index & 1)));
}

export function patchOfBytes(width: number, bytes: Uint8Array): Patch {
  const cells = Uint16Array.from({ length: bytes.length >> 1 }, (_, at) => cell(bytes[2 * at], bytes[2 * at + 1]));
  return { width, cells };
}
