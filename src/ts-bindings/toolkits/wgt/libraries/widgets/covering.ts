import { intersection, type Area, type Canvas } from "realmode/engines";
import type { Covered } from "../state.js";

/** Keeps what is about to be drawn over. */
export function cover(canvas: Canvas, wanted: Area): Covered {
  const box = intersection(wanted, canvas.clip);
  return { box, pixels: canvas.capture(box) };
}

export function uncover(canvas: Canvas, { box, pixels }: Covered): void {
  canvas.put(pixels, box.left, box.top);
}
