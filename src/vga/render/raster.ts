import type { Display } from "../display.js";

/** Which memory each line of the frame shows. An address is a count of character clocks. */
export interface Raster {
  readonly columns: number;
  readonly pixelsPerColumn: number;
  readonly height: number;
  readonly colours: Display["colours"];
  /** Lines of the frame that share an address, and differ by their row scan. */
  readonly linesPerRow: number;
  readonly start: number;
  readonly pitch: number;
  readonly firstRowScan: number;
  /** In pixels. */
  readonly panning: number;
  /** The line from which address 0 is shown, with a panning of its own. */
  readonly splitLine: number;
  readonly splitPanning: number;
}

/** One line of pixels, seen as bytes and as words of four. */
export interface LineBuffer {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
}

/** Draws `count` character clocks from `address` on. */
export type LinePainter = (line: LineBuffer, address: number, rowScan: number, count: number) => void;

export function rowScanAt({ splitLine, firstRowScan, linesPerRow }: Raster, y: number): number {
  return (y < splitLine ? y + firstRowScan : y - splitLine) % linesPerRow;
}

export function addressAt({ splitLine, firstRowScan, linesPerRow, start, pitch }: Raster, y: number): number {
  if (y >= splitLine) return Math.floor((y - splitLine) / linesPerRow) * pitch;
  return start + Math.floor((y + firstRowScan) / linesPerRow) * pitch;
}

export function paintFrame(raster: Raster, paint: LinePainter, pixels: Uint8Array): void {
  const width = raster.columns * raster.pixelsPerColumn;
  // Panning brings one more column into view.
  const count = raster.columns + 1;
  const words = new Int32Array(Math.ceil((count * raster.pixelsPerColumn) / 4));
  const line = { words, bytes: new Uint8Array(words.buffer) };
  const upper = line.bytes.subarray(raster.panning, raster.panning + width);
  const lower = line.bytes.subarray(raster.splitPanning, raster.splitPanning + width);
  for (let y = 0; y < raster.height; y++) {
    paint(line, addressAt(raster, y), rowScanAt(raster, y), count);
    pixels.set(y < raster.splitLine ? upper : lower, y * width);
  }
}

/** Spreads four bits over the bytes of a word, the highest bit into the first byte. */
export function spreadNibble(bits: number): number {
  return (Math.imul(bits & 0x0f, 0x08040201) >> 3) & 0x01010101;
}
