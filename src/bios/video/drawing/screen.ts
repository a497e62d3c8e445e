import { Signal } from "../../../base/events.js";
import type { Board } from "../../../services/board.js";
import { setVector } from "../../../services/interrupts.js";
import type { Card } from "../../../vga/card.js";
import { CrtcRegister } from "../../../vga/chips/crtc.js";
import { Vga } from "../../../vga/vga.js";
import { Bda } from "../../data-area.js";
import type { CellArea, CellPosition, SurfaceLayout, VideoBios } from "../api.js";
import { createBell } from "../bell.js";
import { DEFAULT_COLOUR, DrawnCells, TextCells, XOR_BIT, type Cells } from "./cells.js";
import { writeCrtcPair, type VideoContext } from "../context.js";
import { emulateCursor } from "../fonts/cursor-shape.js";
import { PAGE_COUNT, VideoControl, VideoData, VideoFlag, VideoVector } from "../data.js";
import { BiosFonts } from "../fonts/fonts.js";
import { setHerculesMode, setVgaMode } from "../mode-set.js";
import { COLOUR_TEXT_MODE, findMode, isVesa, pixelsPerByte, type ModeDefinition } from "../modes.js";
import { BiosPalette } from "../colours/palette.js";
import { HALF_FONT_SIZE, loadSystemFont, romPointer } from "../rom.js";
import { createSurface, displayedLayout, type Surface } from "./surfaces.js";

const enum Control {
  Bell = 0x07,
  Backspace = 0x08,
  LineFeed = 0x0a,
  CarriageReturn = 0x0d,
}

/** An enhanced colour display, and no feature card. */
const SWITCH_SETTINGS = 0xf9;
/** The entry of the ROM's table for a colour VGA alone. */
const COLOUR_VGA_COMBINATION = 0x0b;

/** The video BIOS's work, apart from the registers in which INT 10h is asked for it. */
export class Screen implements VideoBios {
  readonly context: VideoContext;
  readonly palette: BiosPalette;
  readonly fonts: BiosFonts;
  readonly guestTeletyped = new Signal<[character: number]>();

  private readonly data: VideoData;
  private readonly ringBell: () => void;
  private readonly modeSet = new Signal();
  private readonly takenOver = new Signal();
  private printing = false;

  constructor(
    board: Board,
    readonly adapter: Card,
  ) {
    const vga = adapter instanceof Vga ? adapter : undefined;
    this.data = new VideoData(board.memory, vga !== undefined);
    this.context = { board, memory: board.memory, data: this.data, card: adapter, vga };
    this.palette = new BiosPalette(this.context);
    this.fonts = new BiosFonts(this.context);
    this.ringBell = createBell(board);
  }

  get mode(): ModeDefinition {
    return this.data.mode;
  }

  get columns(): number {
    return this.data.columns;
  }

  get rows(): number {
    return this.data.rows;
  }

  get cellHeight(): number {
    return this.data.cellHeight;
  }

  get activePage(): number {
    return this.data.activePage;
  }

  set activePage(page: number) {
    if (page >= this.pageCount) return;
    const { memory } = this.context;
    const offset = this.data.pageOffset(page);
    memory.write8(Bda.ActivePage, page);
    memory.write16(Bda.PageStart, offset);
    writeCrtcPair(this.context, CrtcRegister.StartAddress, this.mode.model === "text" ? offset >> 1 : offset);
    const { column, row } = this.getCursor();
    this.setCursor(column, row);
    if (page !== 0) this.noteTakeover();
  }

  get cursorShape(): number {
    return this.context.memory.read16(Bda.CursorShape);
  }

  set cursorShape(shape: number) {
    const { memory, vga } = this.context;
    memory.write16(Bda.CursorShape, shape);
    const emulating = vga && !this.data.has(Bda.VideoControl, VideoControl.NoCursorEmulation);
    writeCrtcPair(this.context, CrtcRegister.CursorStart, emulating ? emulateCursor(shape, this.cellHeight) : shape);
  }

  reset(): void {
    const { memory, vga } = this.context;
    loadSystemFont(memory);
    setVector(memory, VideoVector.Services, romPointer(memory, "int10"));
    setVector(memory, VideoVector.CrtcParameters, romPointer(memory, "crtcParameters"));
    if (vga) {
      setVector(memory, VideoVector.UpperFont, romPointer(memory, "font8") + HALF_FONT_SIZE);
      setVector(memory, VideoVector.OldServices, romPointer(memory, "ignore"));
      setVector(memory, VideoVector.VgaServices, romPointer(memory, "int10"));
      memory.write8(Bda.VideoControl, VideoControl.Memory256K);
      memory.write8(Bda.VideoSwitches, SWITCH_SETTINGS);
      memory.write8(Bda.VideoFlags, VideoFlag.VgaActive | VideoFlag.Lines400 | VideoFlag.DisplaySwitching);
      memory.write8(Bda.DisplayCombination, COLOUR_VGA_COMBINATION);
      memory.write32(Bda.VideoSavePointer, romPointer(memory, "savePointers"));
    }
    this.unwatched(() => this.setMode(COLOUR_TEXT_MODE));
  }

  setMode(number: number, { keepMemory = false } = {}): boolean {
    const { context } = this;
    const mode = findMode(number);
    if (context.vga) {
      if (!mode) return false;
      this.noteTakeover();
      setVgaMode(context, context.vga, this, mode, keepMemory);
    } else {
      // A PC with a monochrome card takes each of the modes that it knows for mode 7.
      if (number > 7) return false;
      this.noteTakeover();
      setHerculesMode(context, keepMemory);
    }
    this.modeSet.emit();
    return true;
  }

  onModeSet(listener: () => void): void {
    this.modeSet.listen(listener);
  }

  watchForTakeover(listener: () => void): () => void {
    const stopListening = this.takenOver.listen(() => {
      stopWatching();
      listener();
    });
    const stopWatching = (): void => {
      stopListening();
      if (!this.takenOver.heard) this.adapter.watchStores(undefined);
    };
    this.adapter.watchStores(() => this.noteTakeover());
    return stopWatching;
  }

  noteTakeover(): void {
    if (!this.printing) this.takenOver.emit();
  }

  getCursor(page: number = this.activePage): CellPosition {
    const position = this.context.memory.read16(cursorField(page));
    return { column: position & 0xff, row: position >> 8 };
  }

  setCursor(column: number, row: number, page: number = this.activePage): void {
    const { memory } = this.context;
    memory.write16(cursorField(page), (row << 8) | (column & 0xff));
    if (page % PAGE_COUNT !== this.activePage) return;
    const address = (memory.read16(Bda.PageStart) >> 1) + (row & 0xff) * this.columns + (column & 0xff);
    writeCrtcPair(this.context, CrtcRegister.CursorAddress, address);
  }

  teletype(character: number, colour: number = DEFAULT_COLOUR): void {
    const attribute = this.mode.model === "text" ? undefined : colour;
    this.unwatched(() => this.print(character, attribute, this.activePage));
  }

  /** Teletype output to any page, with an attribute if wanted. */
  print(character: number, attribute: number | undefined, page: number): void {
    const cells = this.cells(page);
    const { columns, rows } = this;
    let { column, row } = this.getCursor(page);
    if (character === Control.Bell) return this.ringBell();
    if (character === Control.Backspace) column = Math.max(column - 1, 0);
    else if (character === Control.CarriageReturn) column = 0;
    else if (character === Control.LineFeed) row++;
    else cells.write(column++, row, character, attribute);
    if (column >= columns) [column, row] = [0, row + 1];
    if (row >= rows) {
      row = rows - 1;
      const blank = this.mode.model === "text" ? cells.read(column, row) >> 8 : 0;
      scrollCells(cells, { left: 0, top: 0, right: columns - 1, bottom: row }, 1, blank);
    }
    this.setCursor(column, row, page);
  }

  readCell(column: number, row: number, page?: number): number {
    return this.cells(page).read(column, row);
  }

  writeCell(column: number, row: number, character: number, attribute?: number, page?: number): void {
    this.cells(page).write(column, row, character, attribute);
  }

  cellAddress(column: number, row: number, page: number = this.activePage): number {
    return new TextCells(this.context, page).address(column, row);
  }

  scroll(area: CellArea, lines: number, attribute: number): void {
    const left = Math.max(area.left, 0);
    const top = Math.max(area.top, 0);
    const right = Math.min(area.right, this.columns - 1);
    const bottom = Math.min(area.bottom, this.rows - 1);
    if (left <= right && top <= bottom) scrollCells(this.cells(), { left, top, right, bottom }, lines, attribute);
  }

  readPixel(x: number, y: number, page?: number): number {
    return this.surface(page)?.get(x, y) ?? 0;
  }

  writePixel(x: number, y: number, colour: number, page?: number): void {
    const surface = this.surface(page);
    if (!surface) return;
    surface.set(x, y, surface.colours < 256 && colour & XOR_BIT ? surface.get(x, y) ^ colour : colour);
  }

  surface(page: number = this.activePage): Surface | undefined {
    const { mode } = this;
    const { model, height } = mode;
    if (model === "text") return undefined;
    // Programs that widen the screen in memory tell the BIOS by changing its count of columns.
    const lineLength = isVesa(mode) ? (this.context.vga?.superVga.lineLength ?? 0) : this.columns * 8;
    const width = model === "planar" || isVesa(mode) ? lineLength : mode.width;
    const start = this.data.pageOffset(page % this.pageCount);
    return this.createSurface({ model, width, height, bytesPerRow: width / pixelsPerByte(model), start });
  }

  createSurface(layout: SurfaceLayout): Surface {
    return createSurface(this.context, layout);
  }

  displayedLayout(): SurfaceLayout | undefined {
    return displayedLayout(this.context);
  }

  cells(page: number = this.activePage): Cells {
    const surface = this.surface(page);
    return surface ? new DrawnCells(this.context, surface) : new TextCells(this.context, page);
  }

  /** The pages of a VESA mode are reached through function 4F07h only. */
  get pageCount(): number {
    return isVesa(this.mode) ? 1 : this.mode.pages;
  }

  private unwatched(work: () => void): void {
    this.printing = true;
    work();
    this.printing = false;
  }
}

function cursorField(page: number): number {
  return Bda.CursorPositions + (page % PAGE_COUNT) * 2;
}

function scrollCells(cells: Cells, area: CellArea, lines: number, attribute: number): void {
  const height = area.bottom - area.top + 1;
  const kept = lines === 0 ? 0 : height - Math.abs(lines);
  for (let index = 0; index < height; index++) {
    const row = lines > 0 ? area.top + index : area.bottom - index;
    if (index < kept) cells.copyRow(area, row + lines, row);
    else cells.clearRow(area, row, attribute);
  }
}
