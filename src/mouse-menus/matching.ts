// Finding text in the rows of a screen. Positions count from 0.
import type { Area } from "../ts-bindings/engines/area.js";
import type { Point } from "../ts-bindings/engines/pointer.js";

export function showsAt(lines: readonly string[], { x, y }: Point, text: string): boolean {
  return x >= 0 && (lines[y]?.startsWith(text, x) ?? false);
}

/** The part of each row that lies in an area. */
export function textIn(lines: readonly string[], { left, top, right, bottom }: Area): string[] {
  const cut = <Part extends string | readonly string[]>(part: Part, first: number, last: number): Part =>
    part.slice(Math.max(0, first), Math.max(0, last + 1)) as Part;
  return cut(lines, top, bottom).map((line) => cut(line, left, right));
}

/** The first place where the whole text lies inside the area. */
export function findIn(lines: readonly string[], where: Area, text: string): Point | undefined {
  for (const [row, line] of textIn(lines, where).entries()) {
    const column = line.indexOf(text);
    if (column >= 0) return { x: Math.max(0, where.left) + column, y: Math.max(0, where.top) + row };
  }
  return undefined;
}

/** In upper case, with every character still in its column. */
export function foldCase(text: string): string {
  return text.replace(/\p{Ll}/gu, (letter) => (letter.toUpperCase().length === 1 ? letter.toUpperCase() : letter));
}
