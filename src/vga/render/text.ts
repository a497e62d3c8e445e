import type { CellStyle, TextCursor, TextScreen } from "../display.js";
import { addressAt, type LinePainter, type Raster } from "./raster.js";

/** A card's character generator, as it is set up now. */
export interface TextMode {
  /** Whether the box-drawing characters repeat their eighth dot as the ninth. */
  readonly lineGraphics: boolean;
  readonly underlineLine: number;
  readonly cursor: { readonly address: number; readonly firstLine: number; readonly lastLine: number } | undefined;
  /** The address counter wraps at this mask. */
  readonly addressMask: number;
  cellAt(address: number): number;
  glyphRow(cell: number, rowScan: number): number;
  styleOf(attribute: number): CellStyle;
}

export interface BlinkPhase {
  readonly cursorShown: boolean;
  readonly textShown: boolean;
}

const ALL_NINE_DOTS = 0x1ff;
const LINE_GRAPHICS_MASK = 0xe0;
const LINE_GRAPHICS = 0xc0;

export function isUnderlined(attribute: number): boolean {
  return (attribute & 0x77) === 0x01;
}

export function textPainter(text: TextMode, cellWidth: number, phase: BlinkPhase): LinePainter {
  const styles = Array.from({ length: 256 }, (_, attribute) => text.styleOf(attribute));
  const cursor = phase.cursorShown ? text.cursor : undefined;
  return ({ bytes }, address, rowScan, count) => {
    const onCursorLine = cursor && rowScan >= cursor.firstLine && rowScan <= cursor.lastLine;
    const cursorColumn = onCursorLine ? (cursor.address - address) & text.addressMask : -1;
    for (let column = 0, x = 0; column < count; column++) {
      const cell = text.cellAt(address + column);
      const { foreground, background, blink, underline } = styles[cell >> 8];
      let dots = text.glyphRow(cell, rowScan) << 1;
      if (text.lineGraphics && (cell & LINE_GRAPHICS_MASK) === LINE_GRAPHICS) dots |= (dots >> 1) & 1;
      if (underline && rowScan === text.underlineLine) dots = ALL_NINE_DOTS;
      if (blink && !phase.textShown) dots = 0;
      if (column === cursorColumn) dots = ALL_NINE_DOTS;
      for (const end = x + cellWidth; x < end; dots <<= 1) bytes[x++] = dots & 0x100 ? foreground : background;
    }
  };
}

/** Whole rows only: 350 lines of eight make 43 rows. */
export function textRows({ height, linesPerRow }: Raster): number {
  return Math.max(1, Math.floor(height / linesPerRow));
}

export function readTextScreen(text: TextMode, raster: Raster, palette: Uint32Array): TextScreen {
  const { columns, linesPerRow: cellHeight } = raster;
  const rows = textRows(raster);
  const cells = new Uint16Array(columns * rows);
  let cursor: TextCursor | undefined;
  for (let row = 0; row < rows; row++) {
    // A row that is scrolled or split part of the way counts as what its middle line shows.
    const address = addressAt(raster, row * cellHeight + (cellHeight >> 1));
    for (let column = 0; column < columns; column++) cells[row * columns + column] = text.cellAt(address + column);
    if (!text.cursor) continue;
    const { firstLine, lastLine } = text.cursor;
    const column = (text.cursor.address - address) & text.addressMask;
    if (column < columns && firstLine <= lastLine && firstLine < cellHeight) {
      cursor ??= { column, row, firstLine, lastLine: Math.min(lastLine, cellHeight - 1) };
    }
  }
  return { columns, rows, cellHeight, cells, cursor, palette, styleOf: text.styleOf };
}
