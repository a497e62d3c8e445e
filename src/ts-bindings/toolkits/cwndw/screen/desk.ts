// The windows and the cursor. Rows come before columns, and both count from 1.
import {
  area,
  areaAt,
  attributeOf,
  BLANK,
  Border,
  cell,
  framePieces,
  heightOf,
  inset,
  intersection,
  TextScreen,
  widthOf,
  WindowStack,
  type Area,
} from "realmode/engines";
import { clamp, type Session } from "realmode/host-calls";
import { Attribute, Format, Scheme } from "../constants.js";
import type { State, Window, WindowStyle } from "../state.js";
import { MOST_WINDOWS } from "../types.js";
import type { variables } from "../variables.js";

export const BORDERS = [Border.double, Border.single, "░".repeat(8), "▓".repeat(8)];
const USUAL_STYLE: WindowStyle = { just: Format.center, atb: Attribute.low, style: 0 };
const MONOCHROME = [0x07, 0x0f, 0x70, 0x8f, 0x00, 0x01, 0x09, 0x78];
const BRIGHT = 0x08;
const BLINKING = 0x10;
const LARGEST_SIDE = 255;

function modulo(value: number, size: number): number {
  return ((value % size) + size) % size;
}

export class Desk {
  readonly screen: TextScreen;
  private readonly stack: WindowStack<Window>;
  private readonly globals: Session<typeof variables>["globals"];

  constructor(private readonly session: Session<typeof variables, State>) {
    this.screen = new TextScreen(session);
    this.stack = new WindowStack(this.screen, session.state.windows);
    this.globals = session.globals;
  }

  get lastRow(): number {
    return clamp(this.globals.SCRN_LEN, 3, LARGEST_SIDE);
  }

  get lastColumn(): number {
    return clamp(this.globals.SCRN_WID, 1, LARGEST_SIDE);
  }

  get topRows(): number {
    return clamp(this.globals.TOP_LINE, 0, this.lastRow - 2);
  }

  /** The number of the current window. */
  get depth(): number {
    return this.stack.windows.length;
  }

  get rows(): number {
    return heightOf(this.inside());
  }

  get columns(): number {
    return widthOf(this.inside());
  }

  get cursor(): [number, number] {
    const { X, Y } = this.globals._CURSOR;
    return this.wrap(X, Y);
  }

  /** The cells within a window's border. */
  inside(number = this.depth): Area {
    if (number > 0) return inset(this.stack.windows[number - 1].area);
    return area(0, this.topRows, this.lastColumn - 1, this.lastRow - 2);
  }

  /** The windows that lie over one, with their borders. */
  above(number: number): Area[] {
    return this.stack.windows.slice(number).map((window) => window.area);
  }

  schemeOf(number = this.depth): number {
    const others = clamp(this.globals._COLOR, 1, this.globals.COLOR.length) - 1;
    return number === 0 || others === 0 ? 0 : 1 + ((number - 1) % others);
  }

  /** The attribute byte for one of a scheme's variations. */
  colour(atb: number, scheme = this.schemeOf()): number {
    const { COLOR, TOP_CLR, ER_COLOR } = this.globals;
    if (scheme === Scheme.Black) return 0;
    if (this.screen.card.kind !== "vga") return MONOCHROME[atb] ?? MONOCHROME[Attribute.low];
    const own = scheme === Scheme.TopLine ? TOP_CLR : scheme === Scheme.BottomLine ? ER_COLOR : COLOR[scheme];
    const isAlternate = atb >= Attribute.alt_low;
    const { FORE, BACK } = isAlternate ? COLOR[own.ALT_CLR] : own;
    switch (isAlternate ? atb - Attribute.alt_low : atb) {
      case Attribute.high:
        return attributeOf(FORE | BRIGHT, BACK);
      case Attribute.reverse:
        return attributeOf(BACK, FORE);
      case Attribute.blink:
        return attributeOf(FORE | BRIGHT | BLINKING, BACK);
      default:
        return attributeOf(atb === Attribute.blank ? BACK : FORE, BACK);
    }
  }

  /** Draws at a place on the screen, whatever windows there are. */
  put(row: number, column: number, text: string, colour: number): void {
    this.screen.write(column - 1, row - 1, text, colour);
  }

  /** A place outside the window wraps round into it. */
  moveTo(row: number, column: number): void {
    const [X, Y] = this.wrap(row, column);
    const { left, top } = this.inside();
    this.globals._CURSOR = { X, Y };
    this.screen.moveCursor(left + Y - 1, top + X - 1);
  }

  /** Text that reaches the border goes on below its own start. */
  display(text: string, row: number, column: number, atb: number): void {
    const [firstRow, first] = row === 0 && column === 0 ? this.cursor : this.wrap(row, column);
    const { left, top } = this.inside();
    const { rows } = this;
    const room = this.columns - first + 1;
    const lines = Math.max(1, Math.ceil(text.length / room));
    this.globals.CLR_CODE = this.colour(atb);
    for (let line = Math.max(0, lines - rows - 1); line < lines; line++) {
      const piece = text.slice(line * room, (line + 1) * room);
      this.put(top + 1 + ((firstRow - 1 + line) % rows), left + first, piece, this.globals.CLR_CODE);
    }
    this.moveTo(firstRow + lines - 1, first + text.length - (lines - 1) * room);
  }

  clear(): void {
    this.drawBorder();
    this.screen.fill(this.inside(), BLANK, this.colour(Attribute.low));
    this.moveTo(1, 1);
  }

  /** Positive is upwards. */
  scroll(lines: number, kept: number): void {
    const inside = this.inside();
    this.screen.shift({ ...inside, top: inside.top + kept }, 0, -lines, cell(BLANK, this.colour(Attribute.low)));
    this.moveTo(lines > 0 ? this.rows - lines + 1 : kept + 1, 1);
  }

  /** A border may lie just outside the base window, where it is not drawn. */
  canHold(frame: Area): boolean {
    const { left, top, right, bottom } = inset(this.inside(0), -1);
    const isWithin = frame.left >= left && frame.top >= top && frame.right <= right && frame.bottom <= bottom;
    return isWithin && widthOf(frame) > 2 && heightOf(frame) > 2;
  }

  get isFull(): boolean {
    return this.depth + 1 >= Math.min(this.globals._WINDW, MOST_WINDOWS);
  }

  /** The frame for that many rows and columns: below the cursor if there is room, and else above it. */
  nearCursor(rows: number, columns: number): Area {
    const [row, column] = this.cursor;
    const inside = this.inside();
    const below = inside.top + row;
    const top = below + rows + 2 < this.lastRow ? below : below - rows - 3;
    const left = Math.min(inside.left + column - 1 - Math.floor(columns / 2), this.lastColumn - columns - 2);
    return areaAt(Math.max(0, left), top < this.topRows - 1 ? this.topRows : top, columns + 2, rows + 2);
  }

  open(frame: Area, title: string): void {
    const style = this.session.state.styles.get(this.depth + 1) ?? USUAL_STYLE;
    this.stack.open(frame, { ...style, title: title.slice(0, widthOf(frame) - 2), covered: this.cursor });
    this.publish();
    this.clear();
  }

  drawBorder(): void {
    if (!this.stack.top) return;
    const { area: frame, style, title, just, atb } = this.stack.top;
    for (const [piece, character] of framePieces(frame, BORDERS[style])) {
      this.screen.fill(intersection(piece, this.inside(0)), character, this.colour(Attribute.low));
    }
    const spare = this.columns - title.length;
    const indent = just === Format.left ? 0 : just === Format.right ? spare : Math.floor(spare / 2);
    this.screen.write(frame.left + 1 + indent, frame.top, title, this.colour(atb), this.inside(0));
  }

  close(): void {
    const { top } = this.stack;
    if (!top) return;
    // The top and bottom lines may have changed under a border that was never drawn.
    const base = this.inside(0);
    const outside = [area(0, 0, base.right, base.top - 1), area(0, base.bottom + 1, base.right, base.bottom + 1)];
    const lines = outside.map((where) => this.screen.save(where));
    this.stack.close(top);
    outside.forEach((where, index) => this.screen.restore(where.left, where.top, lines[index]));
    this.publish();
    this.moveTo(...top.covered);
  }

  forgetWindows(): void {
    this.stack.windows.length = 0;
    this.publish();
  }

  /** Tells the program about the current window. */
  publish(): void {
    const { left, top, right, bottom } = this.inside();
    const [X, Y] = this.stack.top?.covered ?? [0, 0];
    const place = { X: top, Y: left, H: bottom - top + 2, W: right - left + 2, LOCN: { X, Y }, CODE: this.schemeOf() };
    Object.assign(this.globals.window_rows[this.depth], place);
    this.globals.W_NUM = this.depth;
  }

  private wrap(row: number, column: number): [number, number] {
    const { rows, columns } = this;
    return [1 + modulo(row - 1 + Math.floor((column - 1) / columns), rows), 1 + modulo(column - 1, columns)];
  }
}
