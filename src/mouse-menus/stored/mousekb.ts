import * as shape from "../../base/stored/shape.js";
import { keyWord, travel } from "./common.js";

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

export const mouseKbState = shape.record({ settings, asleep: shape.boolean, travel });

export type Settings = shape.Stored<typeof settings>;
export type MouseKbState = shape.Stored<typeof mouseKbState>;
