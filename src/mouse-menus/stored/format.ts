// The part of a snapshot that is named "menus". The rest of the folder takes only types from the files here, so the
// shapes are loaded for a save or a restore alone.
import { storedFormat } from "../../base/stored/format.js";
import { cmMouseState } from "./cmmouse.js";
import { keyWord, moment } from "./common.js";
import { mouseKbState } from "./mousekb.js";
import { ratState } from "./rat.js";
import * as shape from "../../base/stored/shape.js";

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
  /** When it first did so, or else when that key came. */
  quietSince: moment,
  /** Whether the last key was given although the application had not asked for one. */
  unasked: shape.boolean,
  /** Whether the application was waiting when it was given keys, and may have halted without seeing them. */
  waking: shape.boolean,
  /** The BIOS's shift flags that are set on behalf of our key. */
  modifiers: shape.byte,
  /** The buttons that are down and that the application was not told of: bit 0 is left, 1 right, 2 middle. */
  withheld: shape.integer(0, 7),
  /** The cells that pop-ups cover. */
  covered: shape.list(coveredCell),
  /** The programs that are loaded, in the order in which they came. */
  residents,
});

interface MenusVersion1 {
  residents: Map<string, { outcomes?: Map<number, object> }>;
}

/** Keys go in one at a time, buttons can be withheld, MOUSEKB follows strokes, and scripts can cause warnings. */
function toVersion2(old: MenusVersion1): object {
  Object.assign(old.residents.get("mousekb") ?? {}, { stroke: null });
  const cmMouse = Object.assign(old.residents.get("cmmouse") ?? {}, { typingAt: 0 });
  for (const outcome of cmMouse.outcomes?.values() ?? []) Object.assign(outcome, { warnings: [] });
  return { ...old, quietSince: 0, unasked: false, modifiers: 0, withheld: 0 };
}

export const format = storedFormat(menusState, toVersion2);

export type CoveredCell = shape.Stored<typeof coveredCell>;
export type MenusState = shape.Stored<typeof menusState>;
export type ResidentName = keyof typeof RESIDENTS;
export type ResidentState = shape.Stored<(typeof RESIDENTS)[ResidentName]>;
