// Routines that read and write cells. Their columns and rows count from 1.
import { area, between, BLANK, framePieces, heightOf, inset, moved, widthOf, type Area } from "realmode/engines";
import { bytes, character, encodeCp437, int, text, word, type Bytes } from "realmode/host-calls";
import { procedure, routine, type FlashPac } from "./context.js";
import { ATTRIBUTE, CHARACTER, WHOLE_CELL, type Part } from "./video-memory.js";

const LONGEST_MESSAGE = 255;
const BLINK_AND_BRIGHT = 0x88;
const COLOURS = 0x77;

const place = [int("x"), int("y")] as const;
const corners = [int("x1"), int("y1"), int("x2"), int("y2")] as const;
const [Attr, Ch, Cell, Buffer] = [int("Attr"), character("Ch"), word("Cell"), bytes()("Buffer")] as const;
const inRow = [...place, int("Count")] as const;
const inColumn = [...place, int("NRows")] as const;
const withBuffer = [...corners, Buffer] as const;
const vertically = [...corners, Attr, int("NRows")] as const;
const sideways = [...corners, Attr, int("NCols")] as const;

type Numbers<Names extends string> = Readonly<Record<Names, number>>;
type Corners = Numbers<"x1" | "y1" | "x2" | "y2">;
type InRow = Numbers<"x" | "y" | "Count">;
type InColumn = Numbers<"x" | "y" | "NRows">;
type Filling = Readonly<{ Attr?: number; Ch?: string; Cell?: number }>;

const areaOf = ({ x1, y1, x2, y2 }: Corners): Area => moved(between(x1, y1, x2, y2), -1, -1);
const frame = ({ screen }: FlashPac, given: Corners): number[] => screen.block(areaOf(given));
const row = ({ screen }: FlashPac, { x, y, Count }: InRow): number[] => screen.row(x - 1, y - 1, Count);
const column = ({ screen }: FlashPac, { x, y, NRows }: InColumn): number[] => screen.column(x - 1, y - 1, NRows);

/** FlashPac's `Cell` has the character above the attribute, the other way round from video memory. */
const bytesOfCell = (cell: number): number[] => [cell >> 8, cell];

function fill({ screen }: FlashPac, cells: number[], given: Filling): void {
  if (given.Attr !== undefined) screen.write(cells, ATTRIBUTE, [given.Attr]);
  if (given.Ch !== undefined) screen.write(cells, CHARACTER, encodeCp437(given.Ch));
  if (given.Cell !== undefined) screen.write(cells, WHOLE_CELL, bytesOfCell(given.Cell));
}

const fillRow = (fp: FlashPac, given: InRow & Filling): void => fill(fp, row(fp, given), given);
const fillColumn = (fp: FlashPac, given: InColumn & Filling): void => fill(fp, column(fp, given), given);
const fillFrame = (fp: FlashPac, given: Corners & Filling): void => fill(fp, frame(fp, given), given);

type Transfer = (fp: FlashPac, given: Corners & { readonly Buffer: Bytes }) => void;

function getFrame(part: Part): Transfer {
  return (fp, given) => given.Buffer.write(0, fp.screen.read(frame(fp, given), part));
}

function putFrame(part: Part): Transfer {
  return (fp, given) => {
    const cells = frame(fp, given);
    fp.screen.write(cells, part, given.Buffer.read(0, cells.length * part.length));
  };
}

/** Gives the number of characters. */
function show({ screen }: FlashPac, column: number, row: number, message: string, attribute?: number): number {
  const characters = encodeCp437(message).subarray(0, LONGEST_MESSAGE);
  const cells = screen.row(column, row, characters.length);
  screen.write(cells, CHARACTER, characters);
  if (attribute !== undefined) screen.write(cells, ATTRIBUTE, [attribute]);
  return characters.length;
}

function writeAtCursor(fp: FlashPac, message: string, endsLine: boolean): void {
  const { VioPage, VioCols } = fp.globals;
  if (!fp.screen.showsText || VioCols === 0) return;
  const { column, row } = fp.video.getCursor(VioPage);
  const end = column + show(fp, column, row, message, fp.shared("TextAttr").value);
  const lastRow = row + Math.floor(end / VioCols);
  if (endsLine) fp.moveCursor(0, lastRow + 1);
  else fp.moveCursor(end % VioCols, lastRow);
}

/** Upward if `rows` is positive. The BIOS does this, on the page that is shown. */
function scrollRows(fp: FlashPac, { x1, y1, x2, y2, Attr }: Corners & Numbers<"Attr">, rows: number): void {
  const [left, top, right, bottom] = [x1, y1, x2, y2].map((position) => (position - 1) & 0xff);
  const where = area(left, top, right, bottom);
  fp.session.charge(widthOf(where) * heightOf(where));
  fp.video.scroll(where, rows, Attr & 0xff);
}

function scrollColumns({ screen }: FlashPac, given: Corners & Numbers<"Attr" | "NCols">, direction: 1 | -1): void {
  const where = areaOf(given);
  const distance = direction * Math.min(given.NCols & 0xffff, widthOf(where));
  const [left, right] = [Math.max(where.left, where.left - distance), Math.min(where.right, where.right - distance)];
  const kept = { ...where, left, right };
  const saved = screen.read(screen.block(kept), WHOLE_CELL);
  screen.write(screen.block(where), WHOLE_CELL, [BLANK, given.Attr]);
  screen.write(screen.block(moved(kept, distance, 0)), WHOLE_CELL, saved);
}

export function setWindow(fp: FlashPac, { left, top, right, bottom }: Area): void {
  fp.shared("WindMin").value = (top << 8) | (left & 0xff);
  fp.shared("WindMax").value = (bottom << 8) | (right & 0xff);
}

export const windowRoutine = procedure("Sets the window that `FrameWin` will frame.", corners, (fp, given) =>
  setWindow(fp, area(given.x1 - 1, given.y1 - 1, given.x2 - 1, given.y2 - 1)),
);

export const drawingRoutines = {
  ClrWin: procedure("Clears an area to an attribute.", [...corners, Attr], (fp, given) => scrollRows(fp, given, 0)),
  ColorMsg: procedure("Draws a string in an attribute.", [...place, Attr, text("Message")], (fp, given) =>
    show(fp, given.x - 1, given.y - 1, given.Message, given.Attr),
  ),
  DspMsg: procedure("Draws a string and keeps the attributes.", [...place, text("Message")], (fp, given) =>
    show(fp, given.x - 1, given.y - 1, given.Message),
  ),
  WriteSt: procedure(
    "Draws a string at the cursor in `TextAttr`, and moves the cursor past it.",
    [text("St")],
    (fp, { St }) => writeAtCursor(fp, St, false),
  ),
  WriteStln: procedure(
    "Draws a string at the cursor in `TextAttr`, and moves the cursor to the next row. It never scrolls.",
    [text("St")],
    (fp, { St }) => writeAtCursor(fp, St, true),
  ),

  FillRowAttr: procedure("Sets the attribute of cells in a row.", [...inRow, Attr], fillRow),
  FillRowChar: procedure("Sets the character of cells in a row.", [...inRow, Ch], fillRow),
  FillRowCell: procedure("Fills cells in a row. `Cell` has the character in its high byte.", [...inRow, Cell], fillRow),
  FillColAttr: procedure("Sets the attribute of cells in a column.", [...inColumn, Attr], fillColumn),
  FillColChar: procedure("Sets the character of cells in a column.", [...inColumn, Ch], fillColumn),
  FillColCell: procedure(
    "Fills cells in a column. `Cell` has the character in its high byte.",
    [...inColumn, Cell],
    fillColumn,
  ),
  FillFrameAttr: procedure("Sets the attributes of an area.", [...corners, Attr], fillFrame),
  FillFrameChar: procedure("Sets the characters of an area.", [...corners, Ch], fillFrame),
  FillFrameCell: procedure("Fills an area. `Cell` has the character in its high byte.", [...corners, Cell], fillFrame),

  GetFrameAttr: procedure("Copies an area's attributes to a buffer.", withBuffer, getFrame(ATTRIBUTE)),
  GetFrameChar: procedure("Copies an area's characters to a buffer.", withBuffer, getFrame(CHARACTER)),
  GetFrameCell: procedure("Copies an area to a buffer, two bytes a cell.", withBuffer, getFrame(WHOLE_CELL)),
  PutFrameAttr: procedure("Takes an area's attributes from a buffer.", withBuffer, putFrame(ATTRIBUTE)),
  PutFrameChar: procedure("Takes an area's characters from a buffer.", withBuffer, putFrame(CHARACTER)),
  PutFrameCell: procedure("Takes an area from a buffer, two bytes a cell.", withBuffer, putFrame(WHOLE_CELL)),
  GetScrn: procedure("Copies a run of cells to a buffer, row after row.", [...inRow, Buffer], (fp, given) =>
    given.Buffer.write(0, fp.screen.read(row(fp, given), WHOLE_CELL)),
  ),
  PutScrn: procedure("Takes a run of cells from a buffer, row after row.", [...inRow, Buffer], (fp, given) =>
    fp.screen.write(row(fp, given), WHOLE_CELL, given.Buffer.read(0, 2 * given.Count)),
  ),

  ScrollUp: procedure("Scrolls an area up, or clears it for 0 rows.", vertically, (fp, given) =>
    scrollRows(fp, given, given.NRows & 0xff),
  ),
  ScrollDown: procedure("Scrolls an area down, or clears it for 0 rows.", vertically, (fp, given) =>
    scrollRows(fp, given, -(given.NRows & 0xff)),
  ),
  ScrollLeft: procedure("Scrolls an area to the left.", sideways, (fp, given) => scrollColumns(fp, given, -1)),
  ScrollRight: procedure("Scrolls an area to the right.", sideways, (fp, given) => scrollColumns(fp, given, 1)),

  WindowFP: windowRoutine,
  FrameWin: procedure(
    "Draws a frame on the window's edge, and shrinks the window to what lies inside.",
    [character("UL"), character("UR"), character("LL"), character("LR"), character("Hor"), character("Ver"), Attr],
    (fp, { UL, UR, LL, LR, Hor, Ver, Attr }) => {
      const { screen } = fp;
      const [first, last] = [fp.shared("WindMin").value, fp.shared("WindMax").value];
      const where = area(first & 0xff, first >> 8, last & 0xff, last >> 8);
      for (const [piece, code] of framePieces(where, UL + Hor + UR + Ver + Ver + LL + Hor + LR)) {
        screen.write(screen.block(piece), WHOLE_CELL, [code, Attr]);
      }
      if (screen.showsText) setWindow(fp, inset(where));
    },
  ),
  RvsAttr: routine(
    "Swaps an attribute's colours, and keeps its blinking and brightness.",
    [Attr],
    int,
    (_, { Attr }) => {
      const colours = Attr & COLOURS;
      return (Attr & BLINK_AND_BRIGHT) | (((colours << 4) | (colours >> 4)) & COLOURS);
    },
  ),
};
