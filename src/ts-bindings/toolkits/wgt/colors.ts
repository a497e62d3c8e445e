import { PALETTE_COLOURS } from "realmode/formats";
import { addressOf, linearOf, type ValueOf } from "realmode/host-calls";
import type { Wgt } from "./context.js";
import type { color } from "./types.js";

export type Colors = ValueOf<typeof color>[];

/** The levels of a range of a program's palette. */
export function readColors({ memory }: Wgt, palette: Colors, first = 0, last = PALETTE_COLOURS - 1): Uint8Array {
  const length = Math.max(0, last - first + 1);
  const pointer = addressOf(palette);
  if (pointer !== undefined) return memory.readBytes(linearOf(pointer) + 3 * first, 3 * length);
  const entries = Array.from({ length }, (_, index) => palette[first + index]);
  return Uint8Array.from(entries.flatMap(({ r, g, b }) => [r, g, b]));
}

/** A null palette is left alone. */
export function writeColors({ memory }: Wgt, palette: Colors, levels: Uint8Array, first = 0): void {
  const pointer = addressOf(palette);
  if (pointer === 0) return;
  if (pointer !== undefined) return memory.writeBytes(linearOf(pointer) + 3 * first, levels);
  for (let at = 0; at < levels.length; at += 3) {
    Object.assign(palette[first + at / 3], { r: levels[at], g: levels[at + 1], b: levels[at + 2] });
  }
}
