import { area, areaShape, pointShape, RasterOperation } from "realmode/engines";
import { shape, type Stored } from "realmode/host-calls";

export const SOLID_FILL = 1;
export const USER_FILL = 12;
export const THICK_WIDTH = 3;
export const LEFT_TEXT = 0;
export const TOP_TEXT = 2;
export const LAST_FONT = 4;
export const LARGEST_SIZE = 10;
export const LARGEST_SCALE = 32;

/** What setting a mode resets. The records have the fields of Borland's. */
export const settingsShape = shape.record({
  /** The current position, in the viewport. */
  x: shape.signedWord,
  y: shape.signedWord,
  colour: shape.integer(),
  background: shape.word,
  viewport: areaShape,
  clipped: shape.boolean,
  operation: shape.integer(0, 1),
  line: shape.record({ LineStyle: shape.word, Pattern: shape.word, Thickness: shape.word }),
  fill: shape.record({ Pattern: shape.integer(0, USER_FILL), Color: shape.integer() }),
  userFill: shape.fixedList(shape.byte, 8),
  text: shape.record({
    Font: shape.integer(0, LAST_FONT),
    Direction: shape.word,
    CharSize: shape.integer(0, LARGEST_SIZE),
    Horiz: shape.integer(0, TOP_TEXT),
    Vert: shape.integer(0, TOP_TEXT),
  }),
  /** For a character size of 0. */
  userScale: shape.record({ x: shape.number(0, LARGEST_SCALE), y: shape.number(0, LARGEST_SCALE) }),
  /** What `SetAspectRatio` gave, in place of the mode's own. */
  aspect: shape.optional(shape.count),
  /** Where the last arc lay: its centre, its start and its end. */
  arc: shape.optional(shape.fixedList(pointShape, 3)),
});
export type Settings = Stored<typeof settingsShape>;

export function defaultSettings(width = 0, height = 0, colours = 1): Settings {
  return {
    x: 0,
    y: 0,
    colour: colours - 1,
    background: 0,
    viewport: area(0, 0, width - 1, height - 1),
    clipped: true,
    operation: RasterOperation.Copy,
    line: { LineStyle: 0, Pattern: 0, Thickness: 1 },
    fill: { Pattern: SOLID_FILL, Color: colours - 1 },
    userFill: Array<number>(8).fill(0xff),
    text: { Font: 0, Direction: 0, CharSize: 1, Horiz: LEFT_TEXT, Vert: TOP_TEXT },
    userScale: { x: 1, y: 1 },
  };
}
