import type { Signal } from "../../base/events.js";
import type { FarPointer } from "../../bus/address.js";
import type { VideoAdapter } from "../../vga/display.js";

/** How a mode's memory is arranged. */
export type MemoryModel = "text" | "cga2" | "cga4" | "hercules" | "planar" | "packed" | "unchained";

export interface VideoMode {
  /** 0 to 13h, or a VESA number. */
  readonly number: number;
  readonly model: MemoryModel;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  readonly colours: number;
  readonly segment: number;
  readonly pages: number;
  /** As the mode starts. Loading a font changes the rows and the cell height. */
  readonly columns: number;
  readonly rows: number;
  readonly cellHeight: number;
}

export interface CellPosition {
  readonly column: number;
  readonly row: number;
}

/** Both corners are inside. */
export interface CellArea {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Six bits each. */
export type DacColour = readonly [red: number, green: number, blue: number];

export type RomFontHeight = 8 | 14 | 16;

/** One page of pixels in video memory. What lies outside it is not drawn, and reads as 0. */
export interface PixelSurface {
  readonly width: number;
  readonly height: number;
  readonly colours: number;
  get(x: number, y: number): number;
  set(x: number, y: number, colour: number): void;
  fillSpan(x: number, y: number, length: number, colour: number): void;
  /** Fills `colours` with the pixels from x, y rightwards. */
  readSpan(x: number, y: number, colours: Uint8Array): void;
  writeSpan(x: number, y: number, colours: Uint8Array): void;
}

/** For pictures that the BIOS knows nothing of: mode X, Hercules graphics, virtual screens. */
export interface SurfaceLayout {
  readonly model: Exclude<MemoryModel, "text">;
  readonly width: number;
  readonly height: number;
  /** In each plane, where the model has planes. */
  readonly bytesPerRow: number;
  /** The offset of the first pixel, in the same unit. */
  readonly start: number;
}

/** The attribute controller and the DAC. On a Hercules card, setting does nothing and reading gives 0. */
export interface Palette {
  /** Registers 0 to 15 are the palette; 11h is the border. */
  getRegister(index: number): number;
  setRegister(index: number, value: number): void;
  getDac(index: number): DacColour;
  setDac(index: number, colour: DacColour): void;
  /** Red, green and blue for each entry in turn. */
  readDacBlock(first: number, count: number): Uint8Array;
  writeDacBlock(first: number, components: ArrayLike<number>): void;
  /** Whether bit 7 of an attribute blinks, or brightens the background. */
  setBlink(enabled: boolean): void;
  /** Function 0Bh: the border in text modes, the background in graphics. */
  setBackground(colour: number): void;
  selectCgaPalette(palette: number): void;
}

/** Glyphs are one byte a row, top row first, bit 7 leftmost. */
export interface Fonts {
  /** The 256 glyphs in ROM. Not to be written to. */
  rom(height: RomFontHeight): Uint8Array;
  romPointer(height: RomFontHeight): FarPointer;
  /** Loads glyphs into one of the character generator's eight blocks. */
  load(glyphs: Uint8Array, height: number, firstCharacter?: number, block?: number): void;
  /** Reads glyphs back from the character generator. */
  read(height: number, firstCharacter?: number, count?: number, block?: number): Uint8Array;
  /** Fits as many text rows of that height as the screen has room for. */
  setCellHeight(height: number): void;
}

/**
 * INT 10h as plain functions. They keep their state where the BIOS does, in its data area and on the card, so they mix
 * with a program's own calls. They charge no emulated time. Positions count from 0; `page` defaults to the active one.
 */
export interface VideoServices {
  readonly palette: Palette;
  readonly fonts: Fonts;
  /** The mode that the BIOS data area names. */
  readonly mode: VideoMode;
  readonly columns: number;
  readonly rows: number;
  readonly cellHeight: number;
  activePage: number;
  /** As in CX of function 01h: the first line in the high byte, the last in the low one; 2000h hides it. */
  cursorShape: number;

  /** Returns false, and changes nothing, if the card has no such mode. */
  setMode(number: number, options?: { readonly keepMemory?: boolean }): boolean;

  getCursor(page?: number): CellPosition;
  setCursor(column: number, row: number, page?: number): void;
  /** Prints at the cursor, obeying BEL, BS, LF and CR, and scrolls. `colour` counts in graphics modes only. */
  teletype(character: number, colour?: number): void;
  /** The character in the low byte, the attribute in the high one. In graphics modes it is recognised by its shape. */
  readCell(column: number, row: number, page?: number): number;
  /** Without an attribute, a text cell keeps its own. In graphics it is the colour; bit 7 XORs, below 256 colours. */
  writeCell(column: number, row: number, character: number, attribute?: number, page?: number): void;
  /** The physical address of a cell in a text mode. */
  cellAddress(column: number, row: number, page?: number): number;
  /** On the active page: up if `lines` is positive, down if negative; 0 clears. New lines get the attribute. */
  scroll(area: CellArea, lines: number, attribute: number): void;

  readPixel(x: number, y: number, page?: number): number;
  /** Bit 7 of the colour XORs, below 256 colours. */
  writePixel(x: number, y: number, colour: number, page?: number): void;
  /** A page of the current mode; absent in text modes. */
  surface(page?: number): PixelSurface | undefined;
  createSurface(layout: SurfaceLayout): PixelSurface;
  /** The layout of what the card is showing, from its registers, whatever the BIOS believes; absent for text. */
  displayedLayout(): SurfaceLayout | undefined;
}

/** With what only the rest of the machine may use. */
export interface VideoBios extends VideoServices {
  readonly adapter: VideoAdapter;
  /** Tells of each character that a program prints through INT 10h function 0Eh. */
  readonly guestTeletyped: Signal<[character: number]>;
  /** The card's part of POST: sets its vectors, its fields of the data area, and mode 3 (7 on a Hercules card). */
  reset(): void;
  /** The listener is told after every mode set. */
  onModeSet(listener: () => void): void;
  /**
   * Tells the listener, once, when a program does more to the screen than print by teletype: it sets a mode, moves the
   * cursor to another row through INT 10h, or changes video memory. Gives a function that ends the watching.
   */
  watchForTakeover(listener: () => void): () => void;
}
