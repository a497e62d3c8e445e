import { areaShape, intersection, type Area, type Canvas } from "realmode/engines";
import { shape, type Stored } from "realmode/host-calls";
import { bitmapShape } from "../../state.js";

/** A part of a screen, kept to be put back. */
export const coveredFields = { box: areaShape, pixels: bitmapShape };
export const coveredShape = shape.record(coveredFields);
export type Covered = Stored<typeof coveredShape>;

/** Keeps what is about to be drawn over. */
export function cover(canvas: Canvas, wanted: Area): Covered {
  const box = intersection(wanted, canvas.clip);
  return { box, pixels: canvas.capture(box) };
}

export function uncover(canvas: Canvas, { box, pixels }: Covered): void {
  canvas.put(pixels, box.left, box.top);
}
