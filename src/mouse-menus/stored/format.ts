// The part of a snapshot that is named "menus". The rest of the folder takes only types from the files here, so the
// shapes are loaded for a save or a restore alone.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { cmMouseState } from "./cmmouse.js";
import { keyWord } from "./common.js";
import { mouseKbState } from "./mousekb.js";
import { ratState } from "./rat.js";

const RESIDENTS = { mousekb: mouseKbState, rat: ratState, cmmouse: cmMouseState };

const residents = shape.where(
  shape.map(shape.oneOf("mousekb", "rat", "cmmouse"), shape.either(...Object.values(RESIDENTS))),
  "each program has its own state",
  (states) => [...states].every(([name, state]) => RESIDENTS[name].is(state)),
);

/** Its column, its row, the program's cell beneath, and ours. */
const coveredCell = shape.tuple(shape.byte, shape.byte, shape.word, shape.word);

const menusState = shape.record({
  /** The keys that the application has still to be given. */
  keys: shape.list(keyWord),
  /** How often the application has found the buffer empty since the last key. */
  requests: shape.count,
  /** Whether the application was waiting when it was given keys, and may have halted without seeing them. */
  waking: shape.boolean,
  /** The cells that pop-ups cover. */
  covered: shape.list(coveredCell),
  /** The programs that are loaded, in the order in which they came. */
  residents,
});

export const format = storedFormat(menusState);

export type CoveredCell = shape.Stored<typeof coveredCell>;
export type MenusState = shape.Stored<typeof menusState>;
export type ResidentName = keyof typeof RESIDENTS;
export type ResidentState = shape.Stored<(typeof RESIDENTS)[ResidentName]>;
