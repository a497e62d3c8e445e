import * as shape from "../../base/stored/shape.js";
import { keyWord, moment, point, travel } from "./common.js";

const sensitivity = shape.integer(0, 9);

const settings = shape.record({
  /** Whether a slanting movement types keys for both axes. */
  angles: shape.boolean,
  sensitivity: shape.record({ x: sensitivity, y: sensitivity }),
  keys: shape.record({
    ...{ up: keyWord, right: keyWord, down: keyWord, left: keyWord },
    ...{ leftButton: keyWord, middleButton: keyWord, rightButton: keyWord },
  }),
});

/** A movement of the hand, of which /A0 lets only the main direction count. */
const stroke = shape.record({
  /** Null until it shows. */
  axis: shape.oneOf("x", "y", null),
  /** The mickeys that are held back, as they may be drift or the start of a turn. */
  undecided: point,
  movedAt: moment,
});

export const mouseKbState = shape.record({ settings, asleep: shape.boolean, travel, stroke: shape.nullable(stroke) });

export type Settings = shape.Stored<typeof settings>;
export type Stroke = shape.Stored<typeof stroke>;
export type MouseKbState = shape.Stored<typeof mouseKbState>;
