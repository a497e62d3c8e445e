export type AdapterKind = "vga" | "hercules";

/** The picture's geometry, worked out from the registers. Doubled lines and dots count once: mode 13h is 320 by 200. */
export interface Display {
  readonly kind: "text" | "graphics";
  readonly width: number;
  readonly height: number;
  /** How many values a pixel can have. */
  readonly colours: 2 | 4 | 16 | 256;
  /** Text cells across and down; 0 in graphics. */
  readonly columns: number;
  readonly rows: number;
}

export interface TextCursor {
  readonly column: number;
  readonly row: number;
  /** Scan lines within the cell. */
  readonly firstLine: number;
  readonly lastLine: number;
}

/** The visible text. Every reading is a fresh copy. */
export interface TextScreen {
  readonly columns: number;
  readonly rows: number;
  readonly cellHeight: number;
  /** Row by row: the character in the low byte, the attribute in the high one. */
  readonly cells: Uint16Array;
  /** Absent when hidden or off the screen. */
  readonly cursor: TextCursor | undefined;
  /** 0xRRGGBB for the 16 colours that `styleOf` gives. */
  readonly palette: Uint32Array;
  styleOf(attribute: number): CellStyle;
}

/** What an attribute byte means in the current mode, monochrome ones included. */
export interface CellStyle {
  readonly foreground: number;
  readonly background: number;
  readonly blink: boolean;
  readonly underline: boolean;
}

/** A rendered picture. Its arrays belong to the adapter, and the next rendering overwrites them. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  /** Row by row, the colour numbers that the program drew with. */
  readonly pixels: Uint8Array;
  /** 0xRRGGBB for each colour number. */
  readonly palette: Uint32Array;
}

/** Has the shape of a canvas's `ImageData`. */
export interface RgbaFrame {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

export interface RenderOptions {
  /** Whether cursor and blinking text follow the emulated clock. By default both are drawn in their visible phase. */
  readonly animate?: boolean;
  /** Whether to draw the text cursor. Default: true. */
  readonly cursor?: boolean;
}

/** A video card, as the monitor sees it. Looking has no effect on the guest. */
export interface VideoAdapter {
  readonly kind: AdapterKind;
  describe(): Display;
  /** Absent in graphics modes. */
  readText(): TextScreen | undefined;
  render(options?: RenderOptions): Frame;
  /** The result's buffer is reused by the next call, unless the size has changed. */
  renderRgba(options?: RenderOptions): RgbaFrame;
  /** A number that grows when the picture may have changed. Blinking counts only with `animate`. */
  revision(options?: RenderOptions): number;
  /** Ticks until vertical retrace next begins; never 0. */
  ticksUntilRetrace(): number;
  /** While set, is told of each store that changes video memory, and stores are slower. */
  watchStores(listener: (() => void) | undefined): void;
}
