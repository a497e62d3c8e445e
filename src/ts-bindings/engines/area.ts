import * as shape from "../../base/stored/shape.js";

/** A rectangle of cells or pixels, counted from 0. Both corners are inside, so it is empty if they have crossed. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const edge = shape.integer();
export const areaShape: shape.Shape<Area> = shape.record({ left: edge, top: edge, right: edge, bottom: edge });

export function area(left: number, top: number, right: number, bottom: number): Area {
  return { left, top, right, bottom };
}

export function areaAt(left: number, top: number, width: number, height: number): Area {
  return area(left, top, left + width - 1, top + height - 1);
}

/** From two opposite corners in either order. */
export function between(x1: number, y1: number, x2: number, y2: number): Area {
  return area(Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2));
}

export function widthOf({ left, right }: Area): number {
  return Math.max(0, right - left + 1);
}

export function heightOf({ top, bottom }: Area): number {
  return Math.max(0, bottom - top + 1);
}

export function isEmpty({ left, top, right, bottom }: Area): boolean {
  return right < left || bottom < top;
}

export function contains({ left, top, right, bottom }: Area, x: number, y: number): boolean {
  return x >= left && x <= right && y >= top && y <= bottom;
}

export function intersection(one: Area, other: Area): Area {
  return area(
    Math.max(one.left, other.left),
    Math.max(one.top, other.top),
    Math.min(one.right, other.right),
    Math.min(one.bottom, other.bottom),
  );
}

export function moved({ left, top, right, bottom }: Area, dx: number, dy: number): Area {
  return area(left + dx, top + dy, right + dx, bottom + dy);
}

export function inset({ left, top, right, bottom }: Area, margin = 1): Area {
  return area(left + margin, top + margin, right - margin, bottom - margin);
}
