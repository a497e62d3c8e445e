import { cp437Glyph } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import type { VideoBios } from "../bios/video/api.js";
import type { Frame, VideoAdapter } from "../vga/display.js";

/** Cells in a text mode and pixels in a graphics mode, from 0,0 at the top left. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Cell {
  readonly character: string;
  /** The byte in code page 437. */
  readonly code: number;
  readonly attribute: number;
  /** Colours from 0 to 15. */
  readonly foreground: number;
  readonly background: number;
}

export interface Pixel {
  /** The colour number that the program drew with. */
  readonly colour: number;
  /** What the monitor shows for it, as 0xRRGGBB. */
  readonly rgb: number;
}

export interface ScreenMode {
  readonly kind: "text" | "graphics";
  /** The BIOS's mode number. */
  readonly number: number;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  readonly columns: number;
  readonly rows: number;
}

/** Where text was found, in cells. */
export interface TextMatch {
  readonly column: number;
  readonly row: number;
  readonly text: string;
}

/** What the monitor shows. Looking takes no emulated time and has no effect on the guest. */
export interface Screen {
  readonly mode: ScreenMode;
  /** Absent while it is hidden. */
  readonly cursor: Point | undefined;
  /** The rows, joined by newlines, without trailing blanks. In graphics modes, text in the BIOS's font is read too. */
  text(): string;
  /** Every row at its full width. */
  lines(): string[];
  /** The first match. A string with newlines must match rows as `text` gives them. */
  find(pattern: string | RegExp): TextMatch | undefined;
  cell(column: number, row: number): Cell;
  pixel(x: number, y: number): Pixel;
  png(): Promise<Uint8Array>;
}

const NO_BREAK_SPACE = 0xff;
const GLYPHS = Array.from({ length: 256 }, (_, code) => (code === NO_BREAK_SPACE ? " " : cp437Glyph(code)));

function checkInside(what: string, x: number, y: number, width: number, height: number): void {
  if (Number.isInteger(x) && Number.isInteger(y) && x >= 0 && y >= 0 && x < width && y < height) return;
  throw new RealmodeError(`there is no ${what} at ${x},${y}: the screen has ${width} by ${height}, from 0,0`);
}

function locate(text: string, pattern: string | RegExp): TextMatch | undefined {
  const index = typeof pattern === "string" ? text.indexOf(pattern) : text.search(pattern);
  if (index < 0) return undefined;
  const rowsBefore = text.slice(0, index).split("\n");
  const matched = typeof pattern === "string" ? pattern : (new RegExp(pattern).exec(text)?.[0] ?? "");
  return { column: rowsBefore[rowsBefore.length - 1].length, row: rowsBefore.length - 1, text: matched };
}

export class Monitor implements Screen {
  private lastRead = { revision: NaN, lines: [] as string[] };
  private lastRendered: { revision: number; frame: Frame } | undefined;

  constructor(
    private readonly adapter: VideoAdapter,
    private readonly bios: VideoBios,
  ) {}

  get mode(): ScreenMode {
    const display = this.adapter.describe();
    const { columns, rows } = display.kind === "text" ? display : this.bios;
    const { kind, width, height } = display;
    return { kind, number: this.bios.mode.number, width, height, columns, rows };
  }

  get cursor(): Point | undefined {
    const cursor = this.adapter.readText()?.cursor;
    return cursor && { x: cursor.column, y: cursor.row };
  }

  text(): string {
    return this.lines()
      .map((line) => line.trimEnd())
      .join("\n")
      .trimEnd();
  }

  lines(): string[] {
    const revision = this.adapter.revision();
    if (revision !== this.lastRead.revision) this.lastRead = { revision, lines: this.readLines() };
    return [...this.lastRead.lines];
  }

  find(pattern: string | RegExp): TextMatch | undefined {
    // Full rows come second, for a prompt that ends in a blank.
    return locate(this.text(), pattern) ?? locate(this.lines().join("\n"), pattern);
  }

  cell(column: number, row: number): Cell {
    const screen = this.adapter.readText();
    if (!screen) throw new RealmodeError("the screen is in a graphics mode, which has no cells; use pixel() or text()");
    checkInside("cell", column, row, screen.columns, screen.rows);
    const word = screen.cells[row * screen.columns + column];
    const [code, attribute] = [word & 0xff, word >> 8];
    const { foreground, background } = screen.styleOf(attribute);
    return { character: GLYPHS[code], code, attribute, foreground, background };
  }

  pixel(x: number, y: number): Pixel {
    const revision = this.adapter.revision();
    if (revision !== this.lastRendered?.revision) {
      // A copy, since whoever renders next overwrites the adapter's arrays.
      this.lastRendered = { revision, frame: structuredClone(this.adapter.render()) };
    }
    const { width, height, pixels, palette } = this.lastRendered.frame;
    checkInside("pixel", x, y, width, height);
    const colour = pixels[y * width + x];
    return { colour, rgb: palette[colour] };
  }

  async png(): Promise<Uint8Array> {
    const { width, height, data } = this.adapter.renderRgba();
    const rgb = new Uint8Array(width * height * 3);
    for (let at = 0; at < rgb.length; at++) rgb[at] = data[at + Math.floor(at / 3)];
    const { encode } = await import("fast-png");
    return encode({ width, height, data: rgb, channels: 3 });
  }

  private readLines(): string[] {
    const cells = this.adapter.readText()?.cells;
    // A program may have set up graphics behind the BIOS's back.
    if (!cells && this.bios.mode.model === "text") return [];
    const { columns, rows } = this.mode;
    return Array.from({ length: rows }, (_, row) => {
      let line = "";
      for (let column = 0; column < columns; column++) {
        line += GLYPHS[(cells ? cells[row * columns + column] : this.bios.readCell(column, row)) & 0xff];
      }
      return line;
    });
  }
}

/** A failure whose explanation includes what was on the screen. */
export class ScreenError extends RealmodeError {
  override name = "ScreenError";
  /** The text of the screen at that moment. */
  readonly screen: string;

  constructor(cause: string, screen: Screen) {
    const text = screen.text();
    const { kind, width, height } = screen.mode;
    const caption = kind === "text" ? "The screen" : `The screen (graphics, ${width} by ${height})`;
    const picture = text.replace(/^/gm, "| ").replace(/ $/gm, "");
    super(`${cause}\n${text === "" ? `${caption} shows no text.` : `${caption} shows:\n${picture}`}`);
    this.screen = text;
  }
}
