import { areaAt, contains, HIDDEN_CURSOR, intersection, isEmpty, type Area } from "realmode/engines";
import { byte, encodeCp437, int, long, text } from "realmode/host-calls";
import { AREAS, COLOURS, DIRECTIONS, ERRORS } from "./constants.js";
import { procedure, routine, type Visions } from "./context.js";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** With the blinking ones. */
const TEXT_COLOURS = 32;
const NIBBLE = 0x0f;
const UNDERLINE_CURSOR = 0x0607;
const DAC_BITS = 0x3f;

/** By colour number, as the manual writes them: blue, green and red. */
const GRAPHICS_BACKGROUNDS = [
  0x000000, 0x2a0000, 0x002a00, 0x2a2a00, 0x00002a, 0x2a002a, 0x00152a, 0x2a2a2a, 0x151515, 0x3f1515, 0x153f15,
  0x3f3f15, 0x15153f, 0x3f153f, 0x153f3f, 0x3f3f3f,
];

const box = [byte("row"), byte("col"), byte("height"), byte("width")] as const;

function boxOf({ row, col, height, width }: Readonly<Record<"row" | "col" | "height" | "width", number>>): Area {
  return areaAt(col - 1, row - 1, width, height);
}

function writeText(visions: Visions, message: string): void {
  const { state, window, cells } = visions;
  const attribute = visions.attribute(cells);
  const newLine = (): void => {
    state.column = window.left;
    if (state.row < window.bottom) state.row++;
    else visions.scroll(window, 1);
  };
  const wrap = (): void => {
    if (state.wraps && state.column > window.right) newLine();
  };
  for (const character of encodeCp437(message)) {
    if (character === LINE_FEED) newLine();
    else if (character === CARRIAGE_RETURN) state.column = window.left;
    else {
      wrap();
      if (state.column <= window.right) cells.put(state.column++, state.row, character, attribute);
      wrap();
    }
  }
  visions.screen.moveCursor(Math.min(state.column, window.right), state.row);
}

export function brightestColour({ cells }: Visions): number {
  return Math.min(cells.colours - 1, COLOURS.BRIGHTWHITE);
}

/** Colour 0 is the background of all that has been drawn. */
function recolourGraphics({ screen }: Visions, colour: number): void {
  const { palette } = screen.bios;
  const bits = GRAPHICS_BACKGROUNDS[colour] ?? colour;
  palette.setDac(palette.getRegister(0), [bits & DAC_BITS, (bits >> 8) & DAC_BITS, (bits >> 16) & DAC_BITS]);
}

function showCursor({ screen: { bios }, state }: Visions, on: boolean): void {
  const isOn = (bios.cursorShape & HIDDEN_CURSOR) === 0;
  if (on === isOn) return;
  if (!on) state.cursorShape = bios.cursorShape;
  bios.cursorShape = on ? (state.cursorShape ?? UNDERLINE_CURSOR) : HIDDEN_CURSOR;
}

export const textRoutines = {
  Comp_SetTextWindow: procedure("Confines text to a box, and moves to its corner.", box, (visions, given) => {
    visions.state.window = boxOf(given);
    visions.moveTo(0, 0);
  }),
  Comp_SetTextPosition: procedure(
    "Moves to a place in the window.",
    [byte("row"), byte("col")],
    (visions, { row, col }) => visions.moveTo(col - 1, row - 1),
  ),
  Comp_OutText: procedure(
    "Writes a string at the text position, in the current colours.",
    [text("msg")],
    (visions, { msg }) => writeText(visions, msg),
  ),
  Comp_WrapOn: routine(
    "Has long lines wrapped, or else clipped. Gives the old choice.",
    [int("onoff")],
    int,
    ({ state }, { onoff }) => {
      const old = state.wraps;
      state.wraps = onoff !== 0;
      return Number(old);
    },
  ),
  Comp_SetTextColor: routine(
    "Sets the colour of text; 16 more blinks. Gives the old one.",
    [long("txtcol")],
    long,
    (visions, { txtcol }) => {
      const { state, cells } = visions;
      const old = state.foreground;
      const exists = txtcol >= 0 && txtcol < (cells.isText ? TEXT_COLOURS : cells.colours);
      state.foreground = exists ? txtcol : brightestColour(visions);
      return old;
    },
  ),
  Comp_SetBkColor: routine("Sets the background. Gives the old one.", [long("bkcol")], long, (visions, { bkcol }) => {
    const { state, cells } = visions;
    const old = state.background;
    state.background = cells.isText ? bkcol & NIBBLE : bkcol;
    if (!cells.isText) recolourGraphics(visions, bkcol);
    return old;
  }),
  Comp_ClearScreen: procedure(
    "Blanks a `CLEAR_` area, and moves to the window's corner.",
    [int("area")],
    (visions, { area }) => {
      if (!Object.values<number>(AREAS).includes(area)) return;
      visions.scroll(area === AREAS.CLEAR_WINDOW ? visions.window : visions.screen.whole, 0);
      visions.moveTo(0, 0);
    },
  ),
  Comp_VertScroll: procedure(
    "Scrolls a box of the screen `UP` or `DOWN`. 0 lines blank it.",
    [byte("top_row"), byte("left_col"), byte("height"), byte("width"), byte("direct"), byte("lines")],
    (visions, { top_row, left_col, height, width, direct, lines }) => {
      const where = intersection(boxOf({ row: top_row, col: left_col, height, width }), visions.screen.whole);
      if (!isEmpty(where)) visions.scroll(where, direct === DIRECTIONS.UP ? lines : -lines);
    },
  ),
  Comp_ModifyColors: routine(
    "Gives a box of the screen the bits of two colours that their masks select.",
    [...box, long("txtcol_mask"), long("txtcol"), long("bkcol_mask"), long("bkcol")],
    int,
    ({ screen, cells }, given) => {
      const where = boxOf(given);
      const fits =
        contains(screen.whole, where.left, where.top) &&
        (isEmpty(where) || contains(screen.whole, where.right, where.bottom));
      if (!fits) return ERRORS.COMP_ERR_BAD_COORD;
      if (!cells.isText) return ERRORS.COMP_ERR_BAD_MODE;
      const join = (low: number, high: number): number => (low & NIBBLE) | ((high & NIBBLE) << 4);
      const mask = join(given.txtcol_mask, given.bkcol_mask);
      screen.paint(where, (old) => (old & ~mask) | (join(given.txtcol, given.bkcol) & mask));
      return ERRORS.COMP_ERR_NO_ERR;
    },
  ),
  Comp_TextCursor: procedure("Hides the cursor, or gives it its shape back.", [int("on_off")], (visions, { on_off }) =>
    showCursor(visions, on_off !== 0),
  ),
};
