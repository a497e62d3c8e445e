import { area, RasterOperation, type Area } from "realmode/engines";

export const SOLID_FILL = 1;
export const USER_FILL = 12;
export const THICK_WIDTH = 3;
export const LEFT_TEXT = 0;
export const TOP_TEXT = 2;

/** What setting a mode resets. The records have the fields of Borland's. */
export interface Settings {
  /** The current position, in the viewport. */
  x: number;
  y: number;
  colour: number;
  background: number;
  viewport: Area;
  clipped: boolean;
  operation: RasterOperation;
  line: { LineStyle: number; Pattern: number; Thickness: number };
  fill: { Pattern: number; Color: number };
  userFill: number[];
  text: { Font: number; Direction: number; CharSize: number; Horiz: number; Vert: number };
  /** For a character size of 0. */
  userScale: { x: number; y: number };
}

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
