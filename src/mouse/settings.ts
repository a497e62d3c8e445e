import { signed16 } from "../base/numbers.js";

export const BUTTON_COUNT = 3;
export const CURSOR_SIZE = 16;
export const ALTERNATE_HANDLERS = 3;
export const USUAL_SENSITIVITY = 50;
export const USUAL_THRESHOLD = 64;

/** Stands for the edge of the screen in a range that the program has not set. */
export const WHOLE_SCREEN = -0x8000;

/** Row by row: "#" is the arrow, "o" its outline. */
const ARROW = [
  "oo",
  "o#o",
  "o##o",
  "o###o",
  "o####o",
  "o#####o",
  "o######o",
  "o#######o",
  "o########o",
  "o#####ooooo",
  "o##o##o",
  "o#o o##o",
  "oo  o##o",
  "     o##o",
  "     o##o",
  "      oo",
];

function arrowMask(symbol: string): number[] {
  return ARROW.map((row) =>
    [...row.padEnd(CURSOR_SIZE)].reduce((bits, pixel) => bits * 2 + Number(pixel === symbol), 0),
  );
}

const ARROW_MASKS = { screen: arrowMask(" "), cursor: arrowMask("#") };

export interface Handler {
  mask: number;
  segment: number;
  offset: number;
}

/** How often something has happened to a button since the program last asked, and where it last did. */
export interface Tally {
  count: number;
  x: number;
  y: number;
}

/** Everything that the driver knows of one axis. */
export interface Axis {
  position: number;
  lowest: number;
  highest: number;
  mickeys: number;
  /** Mickeys for eight pixels. */
  ratio: number;
  sensitivity: number;
  hotSpot: number;
}

/** What functions 16h and 17h save and restore. Every number is a word, and is kept signed or unsigned as it comes. */
export interface Settings {
  x: Axis;
  y: Axis;
  presses: Tally[];
  releases: Tally[];
  /** The cursor shows at 0. */
  hideCount: number;
  page: number;
  textCursor: { hardware: number; screenMask: number; cursorMask: number };
  screenMask: number[];
  cursorMask: number[];
  /** `entered` once the cursor has touched the area; it is then hidden until the next function 01h. */
  exclusion: { active: number; entered: number; left: number; top: number; right: number; bottom: number };
  handler: Handler;
  alternateHandlers: Handler[];
  lightPen: number;
  doubleSpeedThreshold: number;
  doubleSpeedSensitivity: number;
  interruptRate: number;
  language: number;
  /** From 1. */
  profile: number;
}

/** The settings that a change of video mode puts back. */
export function cursorDefaults(): Pick<
  Settings,
  "hideCount" | "page" | "textCursor" | "screenMask" | "cursorMask" | "exclusion"
> {
  return {
    hideCount: -1,
    page: 0,
    textCursor: { hardware: 0, screenMask: 0x77ff, cursorMask: 0x7700 },
    screenMask: [...ARROW_MASKS.screen],
    cursorMask: [...ARROW_MASKS.cursor],
    exclusion: { active: 0, entered: 0, left: 0, top: 0, right: 0, bottom: 0 },
  };
}

export const AXIS_DEFAULTS = { lowest: WHOLE_SCREEN, highest: WHOLE_SCREEN, hotSpot: 0 };

export function defaultSettings(): Settings {
  const axis = (ratio: number): Axis => ({
    ...AXIS_DEFAULTS,
    position: 0,
    mickeys: 0,
    ratio,
    sensitivity: USUAL_SENSITIVITY,
  });
  const tallies = (): Tally[] => Array.from({ length: BUTTON_COUNT }, () => ({ count: 0, x: 0, y: 0 }));
  const handler = (): Handler => ({ mask: 0, segment: 0, offset: 0 });
  return {
    x: axis(8),
    y: axis(16),
    presses: tallies(),
    releases: tallies(),
    ...cursorDefaults(),
    handler: handler(),
    alternateHandlers: Array.from({ length: ALTERNATE_HANDLERS }, handler),
    lightPen: 1,
    doubleSpeedThreshold: USUAL_THRESHOLD,
    doubleSpeedSensitivity: USUAL_SENSITIVITY,
    interruptRate: 4,
    language: 0,
    profile: 1,
  };
}

/** Replaces each number in nested plain data, in the order of the fields' names. */
function mapNumbers(data: object, change: (value: number) => number): void {
  const fields = data as Record<string, number | object>;
  for (const name of Object.keys(fields).sort()) {
    const value = fields[name];
    if (typeof value === "number") fields[name] = change(value);
    else mapNumbers(value, change);
  }
}

export function settingsToWords(settings: Settings): number[] {
  const words: number[] = [];
  mapNumbers(settings, (value) => (words.push(value), value));
  return words;
}

export function settingsFromWords(nextWord: () => number): Settings {
  const settings = defaultSettings();
  mapNumbers(settings, () => signed16(nextWord()));
  return settings;
}
