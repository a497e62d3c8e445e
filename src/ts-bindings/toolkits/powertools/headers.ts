// The manual names three headers, with and without their version number, and shows none of them.
import { pointerShape } from "realmode/engines";
import { hex } from "realmode/host-calls";

/** What `retkey` gives. */
export const SCAN_CODES = {
  ESC: 1,
  BACKSPACE: 14,
  TAB: 15,
  ENTER: 28,
  SPACE: 57,
  F1: 59,
  F2: 60,
  F3: 61,
  F4: 62,
  F5: 63,
  F6: 64,
  F7: 65,
  F8: 66,
  F9: 67,
  F10: 68,
  HOME: 71,
  UP: 72,
  PGUP: 73,
  LEFT: 75,
  RIGHT: 77,
  END: 79,
  DOWN: 80,
  PGDN: 81,
  INS: 82,
  DEL: 83,
} as const;

const SHAPES = ["arrow", "check", "cross", "hand", "hourglass", "iBeam"];
const WORDS_PER_LINE = 8;

/** Borland's compilers warn of a static array that nothing mentions. */
const SHAPES_IN_USE = `static void *realmode_shapes[] = {${SHAPES.join(", ").toLowerCase()}, realmode_shapes};`;

function shapeArray(name: string): string {
  const { hotX, hotY, masks } = pointerShape(name);
  const words = masks.map((mask, index) => `${index % WORDS_PER_LINE === 0 ? "\n  " : " "}0x${hex(mask, 4)}`);
  return `/* Hot spot ${hotX}, ${hotY} */\nstatic unsigned ${name.toLowerCase()}[] = {${words.join(",")}\n};`;
}

/** By header. Only a program that asks for these short names gets them. */
export const HEADER_TEXTS: Readonly<Record<string, string>> = {
  "key1.h": Object.entries(SCAN_CODES)
    .map(([name, code]) => `#ifndef ${name}\n#define ${name} ${code}\n#endif`)
    .join("\n"),
  "men1.h": "",
  "shape1.h": [...SHAPES.map(shapeArray), SHAPES_IN_USE].join("\n"),
  "key.h": '#include "key1.h"',
  "men.h": "",
  "shape.h": '#include "shape1.h"',
};
