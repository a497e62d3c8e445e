// Looks at the pixels of a graphics screen.
import type { Machine } from "../../src/scripting/machine.js";
import { pcOf } from "./guest.js";

/** A part of the screen, a row a string: "." for colour 0, and otherwise the colour in base 36, or "*" above that. */
export function sketch(machine: Machine, left: number, top: number, width: number, height: number): string[] {
  const frame = pcOf(machine).video.render();
  const mark = (colour: number) => (colour === 0 ? "." : colour < 36 ? colour.toString(36) : "*");
  return Array.from({ length: height }, (_, row) => {
    const start = (top + row) * frame.width + left;
    return Array.from(frame.pixels.subarray(start, start + width), mark).join("");
  });
}

/** The left, top, right and bottom of the pixels of a colour; empty if there are none. */
export function extentOf(machine: Machine, colour: number): number[] {
  const { pixels, width } = pcOf(machine).video.render();
  const [first, last] = [pixels.indexOf(colour), pixels.lastIndexOf(colour)];
  let [left, right] = [width, 0];
  for (let at = first; at >= 0; at = pixels.indexOf(colour, at + 1)) {
    [left, right] = [Math.min(left, at % width), Math.max(right, at % width)];
  }
  return first < 0 ? [] : [left, Math.floor(first / width), right, Math.floor(last / width)];
}
