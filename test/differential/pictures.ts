// Compares two screens, and describes the first difference.
import { cp437Glyph } from "../../src/base/cp437.js";
import { hex } from "../../src/base/numbers.js";
import type { Picture } from "../support/outside/v86-screen.js";

/** Finds what to leave out of one row of text. */
export type Mask = (row: string) => { start: number; end: number }[];

const BLANKS = [0x00, 0x20, 0xff];
const BACKGROUND = 0x7000;
/** The DAC has six bits a colour, and emulators widen them differently. */
const DAC_BITS = 0xfcfcfc;

/** What the monitor shows of a cell or pixel: a blank has no foreground. */
function visible({ kind, points }: Picture, index: number): number {
  const point = points[index];
  if (kind === "graphics") return point & DAC_BITS;
  return BLANKS.includes(point & 0xff) ? (point & BACKGROUND) | 0x20 : point;
}

function cellsOf(picture: Picture, row: number): number[] {
  return Array.from({ length: picture.width }, (_, column) => visible(picture, row * picture.width + column));
}

function textOf(cells: number[]): string {
  return cells.map((cell) => cp437Glyph(cell & 0xff)).join("");
}

export function rowsOf(picture: Picture): string[] {
  return Array.from({ length: picture.height }, (_, row) => textOf(cellsOf(picture, row)));
}

export function isBlank(picture: Picture): boolean {
  if (picture.kind === "text") return rowsOf(picture).join("").trim() === "";
  return picture.points.every((point) => point === picture.points[0]);
}

/** A masked figure may be wider or narrower, so a row that has one is compared without its blanks. */
function withoutMasked(cells: number[], mask: Mask): number[] {
  const spans = mask(textOf(cells));
  if (spans.length === 0) return cells;
  const isMasked = (column: number) => spans.some(({ start, end }) => column >= start && column < end);
  return cells.filter((cell, column) => !isMasked(column) && (cell & 0xff) !== 0x20);
}

function rowDifference(ours: Picture, theirs: Picture, row: number, mask?: Mask): string | undefined {
  const [our, their] = [cellsOf(ours, row), cellsOf(theirs, row)];
  const column = our.findIndex((cell, index) => cell !== their[index]);
  if (column < 0 || (mask && withoutMasked(our, mask).join() === withoutMasked(their, mask).join())) return undefined;
  const describe = (cells: number[]) => `${textOf(cells).trimEnd()}  (attribute ${hex(cells[column] >> 8, 2)})`;
  return [
    `the screen differs at row ${row}, column ${column}`,
    `  actual:   ${describe(our)}`,
    `  expected: ${describe(their)}`,
    `${" ".repeat(column + 12)}^`,
  ].join("\n");
}

export function pictureDifference(ours: Picture, theirs: Picture, mask?: Mask): string | undefined {
  const [ourMode, theirMode] = [ours, theirs].map(({ kind, width, height }) => `${kind}, ${width} by ${height}`);
  if (ourMode !== theirMode) return `the screen is ${ourMode}; expected ${theirMode}`;
  if (ours.kind === "text") {
    return rowsOf(ours)
      .map((_, row) => rowDifference(ours, theirs, row, mask))
      .find(Boolean);
  }
  const differs = (_: number, index: number) => visible(ours, index) !== visible(theirs, index);
  const first = ours.points.findIndex(differs);
  if (first < 0) return undefined;
  const place = `${first % ours.width},${Math.floor(first / ours.width)}`;
  const [our, their] = [ours, theirs].map(({ points }) => `#${hex(points[first], 6)}`);
  return `${ours.points.filter(differs).length} pixels differ, the first at ${place}: ${our}, expected ${their}`;
}
