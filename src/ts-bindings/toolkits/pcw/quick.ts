// The routines that write straight to the screen.
import { areaAt, BLANK, cell, type Area } from "realmode/engines";
import { char, encodeCp437, format, int, text, textList } from "realmode/host-calls";
import { colours, columnIn, corners, routine, type Pcw } from "./context.js";

const position = [int("row"), int("col")] as const;
const paint = [int("fclr"), int("bclr")] as const;
const start = [...position, ...paint] as const;
const box = [int("ur"), int("uc"), int("lr"), int("lc")] as const;

type Start = Readonly<Record<"row" | "col" | "fclr" | "bclr", number>>;

/** Draws a run of cells, cut at the screen's edge. Gives 0 if it starts off the screen. */
function run(
  pcw: Pcw,
  given: Start,
  width: number,
  height: number,
  draw: (where: Area, attribute: number) => void,
): number {
  const where = areaAt(columnIn(pcw.screen.whole, given.col, width), given.row - 1, width, height);
  if (!pcw.fits(areaAt(where.left, where.top, 1, 1))) return 0;
  draw(where, colours(given.fclr, given.bclr));
  return 1;
}

function repeat(pcw: Pcw, given: Start, character: number, width: number, height: number): number {
  return run(pcw, given, width, height, (where, attribute) => pcw.screen.fill(where, character, attribute));
}

function write(pcw: Pcw, given: Start, line: string): number {
  return run(pcw, given, line.length, 1, ({ left, top }, attribute) => pcw.screen.write(left, top, line, attribute));
}

function inBox(
  pcw: Pcw,
  { ur, uc, lr, lc }: Record<"ur" | "uc" | "lr" | "lc", number>,
  draw: (where: Area) => void,
): number {
  const where = corners(ur, uc, lr, lc);
  if (pcw.fits(where)) draw(where);
  return Number(pcw.fits(where));
}

function readHalf(pcw: Pcw, row: number, column: number, shift: number): number {
  return pcw.fits(corners(row, column, row, column)) ? (pcw.screen.read(column - 1, row - 1) >> shift) & 0xff : -1;
}

export const quickRoutines = {
  qputchar: routine("Writes a character.", [...start, char("ch")], int, (pcw, given) =>
    repeat(pcw, given, given.ch, 1, 1),
  ),
  qhchar: routine("Repeats a character across.", [...start, char("chr"), int("count")], int, (pcw, given) =>
    repeat(pcw, given, given.chr, given.count, 1),
  ),
  qvchar: routine("Repeats a character downwards.", [...start, char("chr"), int("count")], int, (pcw, given) =>
    repeat(pcw, given, given.chr, 1, given.count),
  ),
  qputs: routine("Writes a string, control codes as their pictures.", [...start, text("string")], int, (pcw, given) =>
    write(pcw, given, given.string),
  ),
  qprintf: routine("Writes formatted text.", [...start, format("format")], int, (pcw, given) =>
    write(pcw, given, given.format),
  ),
  qvputs: routine("Writes a string downwards.", [...start, text("string")], int, (pcw, given) =>
    run(pcw, given, 1, given.string.length, (where, attribute) => {
      const codes = encodeCp437(given.string);
      pcw.screen.change(where, (_, __, row) => cell(codes[row - where.top], attribute));
    }),
  ),
  q_block_write: routine("Writes strings below each other.", [...start, textList("block")], int, (pcw, given) =>
    Number(given.block.every((line, index) => write(pcw, { ...given, row: given.row + index }, line))),
  ),
  qfill: routine("Fills a rectangle.", [...box, ...paint, char("chr")], int, (pcw, given) =>
    inBox(pcw, given, (where) => pcw.screen.fill(where, given.chr, colours(given.fclr, given.bclr))),
  ),
  qbox: routine("Draws a border.", box, int, (pcw, given) =>
    inBox(pcw, given, (where) => pcw.screen.frame(where, pcw.frame, pcw.state.borderAttribute)),
  ),
  scroll: routine(
    "Scrolls a rectangle down by `count` rows, or up if it is negative.",
    [...box, ...paint, int("count")],
    int,
    (pcw, given) =>
      inBox(pcw, given, (where) =>
        pcw.screen.shift(where, 0, given.count, cell(BLANK, colours(given.fclr, given.bclr))),
      ),
  ),
  getattr: routine("A cell's attribute, or -1.", position, int, (pcw, { row, col }) => readHalf(pcw, row, col, 8)),
  getchr: routine("A cell's character, or -1.", position, int, (pcw, { row, col }) => readHalf(pcw, row, col, 0)),
};
