import { contains } from "../area.js";
import type { Canvas } from "./canvas.js";

/**
 * Finds the pixels that x, y reaches within the clip, sideways or up and down, through colours that are `open`. Each
 * run of them is given to `paint` once, so any colour or pattern may be painted.
 */
export function floodFill(
  canvas: Canvas,
  x: number,
  y: number,
  open: (colour: number) => boolean,
  paint: (left: number, right: number, y: number) => void,
): void {
  const { clip } = canvas;
  if (!contains(clip, x, y)) return;
  const { width, pixels } = canvas.capture(clip);
  const unpainted = pixels.map((colour) => Number(open(colour)));
  const seeds = [(y - clip.top) * width + x - clip.left];
  for (let seed = seeds.pop(); seed !== undefined; seed = seeds.pop()) {
    if (!unpainted[seed]) continue;
    const rowStart = seed - (seed % width);
    let first = seed;
    let last = seed;
    while (first > rowStart && unpainted[first - 1]) first--;
    while (last < rowStart + width - 1 && unpainted[last + 1]) last++;
    unpainted.fill(0, first, last + 1);
    paint(clip.left + first - rowStart, clip.left + last - rowStart, clip.top + rowStart / width);
    for (const distance of [-width, width]) {
      for (let at = first; at <= last; at++) {
        if (unpainted[at + distance] && (at === first || !unpainted[at + distance - 1])) seeds.push(at + distance);
      }
    }
  }
}
