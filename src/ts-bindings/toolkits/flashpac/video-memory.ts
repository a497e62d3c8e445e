import { heightOf, widthOf, type Area, type Pointer } from "realmode/engines";
import { linear, type Session } from "realmode/host-calls";
import { MONOCHROME_MODE, type variables } from "./variables.js";

/** Which bytes of each cell are meant: their places in it. */
export type Part = readonly number[];
export const CHARACTER: Part = [0];
export const ATTRIBUTE: Part = [1];
export const WHOLE_CELL: Part = [0, 1];

const FIRST_GRAPHICS_MODE = 4;
const CELLS_IN_SEGMENT = 0x8000;
const TICKS_PER_BYTE = 3;

/**
 * The cells at `VioBaseSeg`, by their numbers. FlashPac clips nothing: a run goes on in the next row, and past the last
 * row into the next page.
 */
export class VideoMemory {
  constructor(
    private readonly session: Session<typeof variables>,
    private readonly mouse: Pointer,
  ) {}

  get showsText(): boolean {
    const mode = this.session.globals.VioMode & 0xff;
    return mode < FIRST_GRAPHICS_MODE || mode === MONOCHROME_MODE;
  }

  /** Columns and rows count from 0. */
  row(column: number, row: number, count: number): number[] {
    return this.run(column, row, count, 1);
  }

  column(column: number, row: number, count: number): number[] {
    return this.run(column, row, count, this.session.globals.VioCols);
  }

  block(where: Area): number[] {
    const width = Math.min(widthOf(where), CELLS_IN_SEGMENT);
    const height = Math.min(heightOf(where), Math.floor(CELLS_IN_SEGMENT / width));
    return Array.from({ length: height }, (_, row) => this.row(where.left, where.top + row, width)).flat();
  }

  read(cells: readonly number[], part: Part): Uint8Array {
    const bytes: number[] = [];
    this.visit(cells, part, (address) => bytes.push(this.session.memory.read8(address)));
    return Uint8Array.from(bytes);
  }

  /** `bytes` is used again from its start as often as needed, so one cell's worth fills. */
  write(cells: readonly number[], part: Part, bytes: ArrayLike<number>): void {
    let next = 0;
    this.visit(cells, part, (address) => this.session.memory.write8(address, bytes[next++ % bytes.length]));
  }

  private run(column: number, row: number, count: number, step: number): number[] {
    const first = row * this.session.globals.VioCols + column;
    return Array.from({ length: Math.min(count, CELLS_IN_SEGMENT) }, (_, index) => first + index * step);
  }

  private visit(cells: readonly number[], part: Part, visit: (address: number) => void): void {
    if (!this.showsText) return;
    const segment = this.session.globals.VioBaseSeg;
    this.session.charge(TICKS_PER_BYTE * cells.length * part.length);
    this.mouse.hide();
    for (const cell of cells) for (const place of part) visit(linear(segment, (2 * cell + place) & 0xffff));
    this.mouse.show();
  }
}
