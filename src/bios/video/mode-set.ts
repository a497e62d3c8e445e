import { linearOf } from "../../bus/address.js";
import { setVector } from "../../services/interrupts.js";
import { AttributeRegister, PALETTE_SIZE } from "../../vga/chips/attribute.js";
import { CrtcRegister } from "../../vga/chips/crtc.js";
import { DacPort } from "../../vga/chips/dac.js";
import { HERCULES_PAGE_SIZE, HerculesPort } from "../../vga/hercules.js";
import { PLANE_SIZE } from "../../vga/planes.js";
import { PLAIN_VGA } from "../../vga/super-vga.js";
import { VgaPort, type Vga } from "../../vga/vga.js";
import { Bda, Equipment } from "../data-area.js";
import { writeCrtc, type VideoContext } from "./context.js";
import { PAGE_COUNT, SavePointer, VideoControl, VideoFlag, VideoVector } from "./data.js";
import { defaultColours, type ColourSet } from "./colours/default-colours.js";
import { isRomFontHeight, type BiosFonts } from "./fonts/fonts.js";
import { HERCULES_TEXT, isMonochrome, isVesa, MONOCHROME_TEXT_MODE, type ModeDefinition } from "./modes.js";
import type { BiosPalette } from "./colours/palette.js";
import { romAddress } from "./rom.js";

/** A record of the video parameter table. */
const enum Parameter {
  Columns = 0,
  LastRow = 1,
  CellHeight = 2,
  PageSize = 3,
  /** From register 1 on. */
  Sequencer = 5,
  Miscellaneous = 9,
  Crtc = 10,
  /** Up to the panning register. */
  Attribute = 35,
  Graphics = 55,
  Size = 64,
}

const BLANK_CELL = 0x0720;
const TEXT_MEMORY_SIZE = 0x8000;
const SEQUENCER_RUNNING = 0x03;
const END_OF_MODE_LIST = 0xff;
const LONGEST_MODE_LIST = 32;

export interface ModeSetParts {
  readonly palette: BiosPalette;
  readonly fonts: BiosFonts;
}

/** The scan lines of text modes, as function 12h/30h numbers them: 0 for 200, 1 for 350, 2 for 400. */
export function chosenTextLines({ data }: VideoContext): number {
  if (data.has(Bda.VideoFlags, VideoFlag.Lines400)) return 2;
  return data.has(Bda.VideoFlags, VideoFlag.Lines200) ? 0 : 1;
}

export function setHerculesMode(context: VideoContext, keepMemory: boolean): void {
  const { board, memory, card } = context;
  recordMode(context, HERCULES_TEXT, VgaPort.MonochromeCrtc);
  memory.write16(Bda.Columns, HERCULES_TEXT.columns);
  memory.write16(Bda.PageSize, 0x1000);
  memory.write16(Bda.CursorShape, 0x0b0c);
  memory
    .readBytes(romAddress(memory, "monochromeParameters"), 16)
    .forEach((value, at) => writeCrtc(context, at, value));
  board.ports.write8(HerculesPort.Control, memory.read8(Bda.ModeControl));
  if (keepMemory) return;
  card.window.close();
  const { buffer, byteOffset } = card.window.videoBytes;
  new Uint16Array(buffer, byteOffset, HERCULES_PAGE_SIZE / 2).fill(BLANK_CELL);
  card.window.noteChange();
}

export function setVgaMode(
  context: VideoContext,
  vga: Vga,
  parts: ModeSetParts,
  mode: ModeDefinition,
  keepMemory: boolean,
): void {
  const { memory, data } = context;
  const table = data.savePointer(SavePointer.Parameters) || romAddress(memory, "parameters");
  const recordNumber = mode.records[mode.model === "text" ? chosenTextLines(context) : 0];
  const record = memory.readBytes(table + recordNumber * Parameter.Size, Parameter.Size);
  if (isVesa(mode)) stretchRecord(record, mode);

  const holdsFonts = vga.shiftMode === "text" && vga.attribute.displayEnabled;
  vga.setSuperVga(isVesa(mode) ? { ...PLAIN_VGA, mode: mode.number, lineLength: mode.width } : PLAIN_VGA);
  loadRegisters(vga, record);
  recordMode(context, mode, vga.crtcPort);
  memory.write16(Bda.Columns, record[Parameter.Columns]);
  memory.write8(Bda.LastRow, record[Parameter.LastRow]);
  memory.write16(Bda.CharacterHeight, record[Parameter.CellHeight]);
  memory.writeBytes(Bda.PageSize, record.subarray(Parameter.PageSize, Parameter.PageSize + 2));
  memory.write16(Bda.CursorShape, mode.model === "text" ? 0x0607 : 0);
  data.setBits(Bda.VideoControl, VideoControl.MemoryKept, keepMemory);
  data.setBits(Bda.VideoControl, VideoControl.Monochrome, isMonochrome(mode));

  if (!data.has(Bda.VideoFlags, VideoFlag.KeepPalette)) loadColours(vga, parts.palette, mode, record);
  if (!keepMemory) clearMemory(vga, mode, holdsFonts);
  loadFonts(context, parts.fonts, mode);
}

/** Makes a VESA mode's record out of that of mode 12h or 13h. */
function stretchRecord(record: Uint8Array, { columns, rows, cellHeight, height, model }: ModeDefinition): void {
  const crtc = record.subarray(Parameter.Crtc);
  const lastLine = height - 1;
  record.set([columns, rows - 1, cellHeight, 0, 0]);
  crtc[CrtcRegister.HorizontalDisplayEnd] = columns - 1;
  crtc[CrtcRegister.Offset] = model === "planar" ? columns / 2 : columns;
  crtc[CrtcRegister.VerticalDisplayEnd] = lastLine;
  crtc[CrtcRegister.Overflow] = 0x10 | ((lastLine >> 7) & 0x02) | ((lastLine >> 3) & 0x40);
  crtc[CrtcRegister.MaximumScanLine] = 0x40;
}

function loadRegisters(vga: Vga, record: Uint8Array): void {
  const { sequencer, crtc, attribute, graphics } = vga;
  sequencer.write(0, SEQUENCER_RUNNING);
  record.subarray(Parameter.Sequencer, Parameter.Miscellaneous).forEach((value, at) => sequencer.write(at + 1, value));
  vga.miscellaneous = record[Parameter.Miscellaneous];
  // Unlocks the first eight registers.
  crtc.write(CrtcRegister.RetraceEnd, 0);
  record.subarray(Parameter.Crtc, Parameter.Attribute).forEach((value, at) => crtc.write(at, value));
  for (const register of [AttributeRegister.Mode, AttributeRegister.PlaneEnable, AttributeRegister.Panning]) {
    attribute.write(register, record[Parameter.Attribute + register]);
  }
  attribute.write(AttributeRegister.ColourSelect, 0);
  attribute.enableDisplay();
  record.subarray(Parameter.Graphics).forEach((value, at) => graphics.write(at, value));
}

function recordMode({ memory, data }: VideoContext, mode: ModeDefinition, crtcPort: number): void {
  memory.write8(Bda.VideoMode, mode.biosNumber);
  memory.write16(Bda.PageStart, 0);
  memory.fill(Bda.CursorPositions, PAGE_COUNT * 2, 0);
  memory.write8(Bda.ActivePage, 0);
  memory.write16(Bda.CrtcPort, crtcPort);
  if (mode.number <= MONOCHROME_TEXT_MODE) {
    memory.write8(Bda.ModeControl, memory.read8(romAddress(memory, "modeControls") + mode.number));
    memory.write8(Bda.ColourSelect, mode.model === "cga2" ? 0x3f : 0x30);
  }
  const display = isMonochrome(mode) ? Equipment.Monochrome : Equipment.Colour80Columns;
  data.setField(Bda.Equipment, Equipment.Monochrome, display);
}

function loadColours(vga: Vga, palette: BiosPalette, mode: ModeDefinition, record: Uint8Array): void {
  for (let index = 0; index < PALETTE_SIZE; index++) palette.setRegister(index, record[Parameter.Attribute + index]);
  palette.setRegister(AttributeRegister.Border, record[Parameter.Attribute + AttributeRegister.Border]);
  let set: ColourSet = vga.crtc.doubleScan ? "cga" : "ega";
  if (mode.colours === 256) set = "256";
  else if (isMonochrome(mode)) set = "monochrome";
  vga.dac.writePort(DacPort.Mask, 0xff);
  palette.writeDacBlock(0, defaultColours(set));
}

function clearMemory({ planes: { cells, window } }: Vga, mode: ModeDefinition, holdsFonts: boolean): void {
  window.close();
  if (mode.model !== "text") {
    cells.fill(0, 0, isVesa(mode) ? cells.length : PLANE_SIZE);
  } else if (holdsFonts) {
    // The other fonts in plane 2 outlive a change of text mode.
    for (let cell = 0; cell < TEXT_MEMORY_SIZE; cell += 2) cells[cell] = (cells[cell] & ~0xffff) | BLANK_CELL;
  } else {
    // Every start comes this way, before the loop above would have been compiled.
    cells.set([BLANK_CELL, 0]);
    for (let done = 2; done < TEXT_MEMORY_SIZE; done *= 2) cells.copyWithin(done, 0, done);
  }
  window.noteChange();
}

function loadFonts(context: VideoContext, fonts: BiosFonts, mode: ModeDefinition): void {
  const { memory, data } = context;
  const height = isRomFontHeight(data.cellHeight) ? data.cellHeight : 16;
  setVector(memory, VideoVector.GraphicsFont, fonts.romPointer(mode.model === "text" ? 8 : height));
  if (mode.model === "text") {
    fonts.load(fonts.rom(height), height);
    applyTextOverride(context, fonts, mode);
  } else {
    applyGraphicsOverride(context, mode);
  }
}

function listsMode({ memory }: VideoContext, list: number, mode: ModeDefinition): boolean {
  const numbers = memory.readBytes(list, LONGEST_MODE_LIST);
  return numbers.subarray(0, Math.max(0, numbers.indexOf(END_OF_MODE_LIST))).includes(mode.biosNumber);
}

/** A resident program can ask, through the save pointers, for its own font after every mode set. */
function applyTextOverride(context: VideoContext, fonts: BiosFonts, mode: ModeDefinition): void {
  const { memory, data } = context;
  const at = data.savePointer(SavePointer.TextFont);
  if (at === 0 || !listsMode(context, at + 11, mode)) return;
  const [height, block] = memory.readBytes(at, 2);
  const count = Math.min(memory.read16(at + 2), 256);
  const glyphs = memory.readBytes(linearOf(memory.read32(at + 6)), count * height);
  fonts.load(glyphs, height, memory.read16(at + 4), block);
  fonts.setCellHeight(height);
  const rows = memory.read8(at + 10);
  if (rows !== 0xff) memory.write8(Bda.LastRow, rows - 1);
}

function applyGraphicsOverride(context: VideoContext, mode: ModeDefinition): void {
  const { memory, data } = context;
  const at = data.savePointer(SavePointer.GraphicsFont);
  if (at === 0 || !listsMode(context, at + 7, mode)) return;
  memory.write8(Bda.LastRow, memory.read8(at) - 1);
  memory.write16(Bda.CharacterHeight, memory.read16(at + 1));
  setVector(memory, VideoVector.GraphicsFont, memory.read32(at + 3));
}
