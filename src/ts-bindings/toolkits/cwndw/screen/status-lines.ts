// The top line and the bottom line.
import { Bda, type GuestTask } from "realmode/host-calls";
import { formatDate, packDate, type PackedDate } from "../fields/calendar.js";
import { Attribute, Keys, Scheme } from "../constants.js";
import type { Cwndw } from "../context.js";
import { centred, fit } from "../fields/formats.js";

const { low, high, reverse, blank, alt_high } = Attribute;
const TITLE_WIDTH = 32;
const INSERT_MARK = " Insert";
const KEY_NAMES = ["Srch", "Move", "Ins", "Del", "Zoom", "Amnd", "AKey"];
const ARROWS = [
  [Keys.CRS_LT, "◄"],
  [Keys.CRS_RT, "►"],
  [Keys.CRS_UP, "↑"],
  [Keys.CRS_DN, "↓"],
] as const;
const PARAGRAPHS_PER_KILOBYTE = 64;
const NO_DRIVE = 0xffff;

export type Piece = readonly [text: string, atb: number];

export function drawPieces({ desk }: Cwndw, row: number, scheme: number, pieces: readonly Piece[], first = 1): void {
  let column = first;
  for (const [text, atb] of pieces) {
    desk.put(row, column, text, desk.colour(atb, scheme));
    column += text.length;
  }
}

/** The word and bit of `KEYMATCH` for a key. Printable keys have none, and the codes between F9 and Shift+F1 share. */
export function keyBit(key: number): [number, number] {
  const place = key < 32 ? key : key < 128 || key > 0xff ? -1 : key <= Keys.KEY_CH ? key - 96 : key - 128;
  return [place >> 4, 1 << (place & 15)];
}

export function isEnabled({ globals }: Cwndw, key: number): boolean {
  const [index, bit] = keyBit(key);
  return (globals.KEYMATCH[index] & bit) !== 0;
}

/** Such as ["F3", "Srch"]. */
export function functionKeyNames({ globals }: Cwndw, key: number): [string, string] {
  const index = key - Keys.SEARCH;
  return [`F${index + 3}`, (globals.KEY_DISPLAY[index] ?? KEY_NAMES[index]).slice(0, 4)];
}

export function drawInsertMark(cw: Cwndw): void {
  const { lastRow, lastColumn } = cw.desk;
  const piece: Piece = [INSERT_MARK, cw.globals.INS_FLAG ? reverse : blank];
  drawPieces(cw, lastRow, Scheme.BottomLine, [piece], lastColumn - INSERT_MARK.length + 1);
}

/** Fills the bottom line as far as the insert mark. */
export function drawBottomLine(cw: Cwndw, pieces: readonly Piece[]): void {
  drawPieces(cw, cw.desk.lastRow, Scheme.BottomLine, [[" ".repeat(cw.desk.lastColumn), high]]);
  drawPieces(cw, cw.desk.lastRow, Scheme.BottomLine, pieces);
}

export function drawKeys(cw: Cwndw): void {
  if (cw.globals.BOT_LINE) {
    const optional = KEY_NAMES.map((_, index) => Keys.SEARCH + index).filter((key) => isEnabled(cw, key));
    const names = [
      ["Alt+X", "Quit"],
      [" F1", "Help"],
      ["F2", "Undo"],
      ...optional.map((key) => functionKeyNames(cw, key)),
      ["F10", "Exit"],
    ];
    const arrows = ARROWS.map(([key, arrow]) => (isEnabled(cw, key) ? arrow : "")).join("");
    drawBottomLine(cw, [
      ...names.flatMap(([key, name]): Piece[] => [
        [key, low],
        [name, alt_high],
      ]),
      [` ${arrows}`, high],
    ]);
  }
  drawInsertMark(cw);
}

export function* today({ session }: Cwndw): GuestTask<PackedDate> {
  const { cx, dx } = yield* session.dos.call({ ah: 0x2a });
  return packDate(cx, dx >> 8, dx & 0xff);
}

function percent(part: number, whole: number): string {
  return `${String(Math.floor((100 * part) / Math.max(whole, 1))).padStart(3)}%`;
}

export const enum Spot {
  All = 0,
  Memory = 1,
  Keys = 2,
  Disk = 3,
  Date = 4,
}

export function* drawTopLine(cw: Cwndw, spot: Spot = Spot.All): GuestTask {
  const { dos, memory } = cw.session;
  if (cw.desk.topRows === 0) return;
  const draw = (column: number, ...pieces: Piece[]): void => drawPieces(cw, 1, Scheme.TopLine, pieces, column);
  if (spot === Spot.All)
    draw(1, [fit(" ".repeat(24) + centred(cw.state.title, TITLE_WIDTH), cw.desk.lastColumn - 1), high]);
  if (spot === Spot.All || spot === Spot.Memory) {
    const whole = memory.read16(Bda.MemoryKilobytes) * PARAGRAPHS_PER_KILOBYTE;
    draw(1, [`Memory =${percent(yield* dos.largestFree(), whole)}`, low]);
  }
  if (spot === Spot.All || spot === Spot.Date) draw(15, [` ${formatDate(yield* today(cw), cw.conventions)} `, low]);
  if (spot === Spot.All || spot === Spot.Disk) {
    const { ax, bx, dx } = yield* dos.call({ ah: 0x36, dl: 0 });
    draw(58, [ax === NO_DRIVE ? "Disk not found" : `Disk =${percent(bx, dx)}`, low]);
  }
}
