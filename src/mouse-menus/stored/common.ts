// Shapes that the three programs share. Positions count from 0.
import * as shape from "../../base/stored/shape.js";

export const point = shape.record({ x: shape.integer(), y: shape.integer() });

export const area = shape.record({
  left: shape.integer(),
  top: shape.integer(),
  right: shape.integer(),
  bottom: shape.integer(),
});

/** Mickeys that have not yet added up to a step. */
export const travel = shape.record({ x: shape.number(-0x8000, 0x8000), y: shape.number(-0x8000, 0x8000) });

/** As the BIOS's buffer holds it: the scan code above the character. */
export const keyWord = shape.word;

/** Emulated seconds since power-on. */
export const moment = shape.number(0);

export const button = shape.oneOf("left", "right", "middle");

export type Travel = shape.Stored<typeof travel>;
export type Button = shape.Stored<typeof button>;
