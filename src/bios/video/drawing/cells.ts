// Character cells, in text modes and drawn in graphics modes.
import { linear, linearOf } from "../../../bus/address.js";
import { getVector } from "../../../services/interrupts.js";
import type { CellArea } from "../api.js";
import type { VideoContext } from "../context.js";
import { VideoVector } from "../data.js";
import type { Surface } from "./surfaces.js";

export const XOR_BIT = 0x80;
const GLYPH_WIDTH = 8;
const SPACE = 0x20;
const UPPER_HALF = 0x80;
export const DEFAULT_COLOUR = 7;

/** One page of cells. */
export interface Cells {
  read(column: number, row: number): number;
  write(column: number, row: number, character: number, attribute: number | undefined): void;
  copyRow(area: CellArea, fromRow: number, toRow: number): void;
  clearRow(area: CellArea, row: number, attribute: number): void;
}

export class TextCells implements Cells {
  private readonly segment: number;
  private readonly start: number;
  private readonly columns: number;

  constructor(
    private readonly context: VideoContext,
    page: number,
  ) {
    const { data } = context;
    this.segment = data.mode.segment;
    this.start = data.pageOffset(page);
    this.columns = data.columns;
  }

  address(column: number, row: number): number {
    return linear(this.segment, this.start + (row * this.columns + column) * 2);
  }

  read(column: number, row: number): number {
    const { memory } = this.context;
    const address = this.address(column, row);
    return memory.peek8(address) | (memory.peek8(address + 1) << 8);
  }

  write(column: number, row: number, character: number, attribute: number | undefined): void {
    const { memory } = this.context;
    const address = this.address(column, row);
    memory.write8(address, character);
    if (attribute !== undefined) memory.write8(address + 1, attribute);
  }

  copyRow({ left, right }: CellArea, fromRow: number, toRow: number): void {
    const { memory } = this.context;
    const from = this.address(left, fromRow);
    const to = this.address(left, toRow);
    const length = (right - left + 1) * 2;
    // Every line that a console program prints comes here 24 times, so spare it the copy.
    if (memory.isPlainToRead(from, length) && memory.prepareBulkWrite(to, length)) {
      memory.ram.copyWithin(to, from, from + length);
    } else {
      memory.writeBytes(to, memory.readBytes(from, length));
    }
  }

  clearRow({ left, right }: CellArea, row: number, attribute: number): void {
    for (let column = left; column <= right; column++) this.write(column, row, SPACE, attribute);
  }
}

export class DrawnCells implements Cells {
  private readonly height: number;

  constructor(
    private readonly context: VideoContext,
    private readonly surface: Surface,
  ) {
    this.height = context.data.cellHeight;
  }

  /** The first character whose glyph has dots exactly where the cell is not colour 0, or else 0. */
  read(column: number, row: number): number {
    const pixels = new Uint8Array(GLYPH_WIDTH);
    const shape = new Uint8Array(this.height).map((_, line) => {
      this.surface.readSpan(column * GLYPH_WIDTH, row * this.height + line, pixels);
      return pixels.reduce((dots, colour) => (dots << 1) | (colour === 0 ? 0 : 1), 0);
    });
    for (let character = 0; character < 256; character++) {
      const glyph = this.glyphAddress(character);
      if (shape.every((dots, line) => dots === this.context.memory.peek8(glyph + line))) return character;
    }
    return 0;
  }

  write(column: number, row: number, character: number, attribute: number = DEFAULT_COLOUR): void {
    const { surface, height } = this;
    const xor = surface.colours < 256 && (attribute & XOR_BIT) !== 0;
    // With one bit a pixel, the BIOS draws in white whatever the colour.
    const colour = surface.colours === 2 ? 1 : attribute & (surface.colours - 1);
    const glyph = this.glyphAddress(character & 0xff);
    const pixels = new Uint8Array(GLYPH_WIDTH);
    for (let line = 0; line < height; line++) {
      const dots = this.context.memory.peek8(glyph + line);
      if (xor) surface.readSpan(column * GLYPH_WIDTH, row * height + line, pixels);
      else pixels.fill(0);
      for (let dot = 0; dot < GLYPH_WIDTH; dot++) if (dots & (0x80 >> dot)) pixels[dot] ^= colour;
      surface.writeSpan(column * GLYPH_WIDTH, row * height + line, pixels);
    }
  }

  copyRow({ left, right }: CellArea, fromRow: number, toRow: number): void {
    const { height } = this;
    const length = (right - left + 1) * GLYPH_WIDTH;
    for (let line = 0; line < height; line++) {
      this.surface.copySpan(left * GLYPH_WIDTH, length, fromRow * height + line, toRow * height + line);
    }
  }

  clearRow({ left, right }: CellArea, row: number, attribute: number): void {
    const { surface, height } = this;
    const length = (right - left + 1) * GLYPH_WIDTH;
    // In CGA modes the attribute is stored as it is, so it is a pattern of pixels.
    const bits = Math.log2(surface.colours);
    const pattern = new Uint8Array(surface.colours < 16 ? length : 0).map(
      (_, x) => (attribute >> (8 - bits - ((x * bits) & 7))) & (surface.colours - 1),
    );
    for (let y = row * height; y < (row + 1) * height; y++) {
      if (pattern.length > 0) surface.writeSpan(left * GLYPH_WIDTH, y, pattern);
      else surface.fillSpan(left * GLYPH_WIDTH, y, length, attribute);
    }
  }

  /** CGA modes take the upper half of the character set from a vector of its own. */
  private glyphAddress(character: number): number {
    const { memory } = this.context;
    if (this.surface.colours < 16 && character >= UPPER_HALF) {
      return linearOf(getVector(memory, VideoVector.UpperFont)) + (character - UPPER_HALF) * this.height;
    }
    return linearOf(getVector(memory, VideoVector.GraphicsFont)) + character * this.height;
  }
}
