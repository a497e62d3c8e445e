// Where CM Mouse finds its scripts, and what its button definition files say.
import * as shape from "../../base/stored/shape.js";
import { TRIGGERS } from "../cmmouse/buttons.js";

export const scriptFileFields = {
  /** For messages. */
  name: shape.text,
  source: shape.either(shape.text, shape.bytes()),
};
const scriptFile = shape.record(scriptFileFields);

export const setup = shape.record({
  parameters: shape.record({
    ...{ bdfdir: shape.text, bdf: shape.text, mmmdir: shape.text, def: shape.text },
    ...{ editor: shape.text, initsess: shape.text, quiet: shape.text },
  }),
  /** By DOS path, the scripts that came from the host. Null if they are on the guest's drives. */
  scripts: shape.nullable(shape.map(shape.text, scriptFile)),
  /** The guest's, by upper-case name. */
  environment: shape.map(shape.text, shape.text),
  /** The guest's current directory when CM Mouse was started, if a command started it. */
  directory: shape.optional(shape.text),
});

export const trigger = shape.oneOf(...TRIGGERS);

/** As scripts write it: from 1, or from 0 downwards to count back from the far edge. */
const position = shape.signedWord;
/** Top, left, bottom and right. */
const corners = shape.tuple(position, position, position, position);

const place = shape.record({ file: shape.text, line: shape.integer(1), column: shape.integer(1) });

export const definition = shape.record({ text: shape.text, comment: shape.text, place });
const definitions = shape.map(trigger, definition);

const clue = shape.record({
  row: position,
  column: position,
  mode: shape.oneOf("EXACT", "LINE", "SCREEN"),
  session: shape.text,
  text: shape.text,
});

/** The statement that began a screen or an area. */
const origin = { place, statement: shape.text };

const hotSpot = shape.record({ ...origin, corners, definitions });

const screenRule = shape.record({
  ...origin,
  clues: shape.list(clue),
  joint: shape.oneOf("AND-SCREEN", "OR-SCREEN", null),
  definitions,
  hotSpots: shape.list(hotSpot),
});

/** The source type, the target type and the translation. */
const nameMapping = shape.tuple(shape.text, shape.text, shape.text);

export const rules = shape.record({
  defaults: definitions,
  screens: shape.list(screenRule),
  /** By direction and host, such as "RECV-VM". */
  nameMaps: shape.map(shape.text, shape.list(nameMapping)),
});

export type ScriptFile = shape.Stored<typeof scriptFile>;
export type Setup = shape.Stored<typeof setup>;
export type Corners = shape.Stored<typeof corners>;
export type Definitions = shape.Stored<typeof definitions>;
export type Clue = shape.Stored<typeof clue>;
export type HotSpot = shape.Stored<typeof hotSpot>;
export type ScreenRule = shape.Stored<typeof screenRule>;
export type Origin = Pick<ScreenRule, keyof typeof origin>;
export type NameMapping = shape.Stored<typeof nameMapping>;
export type Rules = shape.Stored<typeof rules>;
