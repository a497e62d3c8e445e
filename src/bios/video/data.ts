import { clamp } from "../../base/numbers.js";
import { linearOf } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import { Bda } from "../data-area.js";
import { COLOUR_TEXT_MODE, findMode, HERCULES_TEXT, type ModeDefinition } from "./modes.js";

/** Bits of `Bda.VideoControl`. */
export const enum VideoControl {
  NoCursorEmulation = 0x01,
  Monochrome = 0x02,
  Memory256K = 0x60,
  MemoryKept = 0x80,
}

/** Bits of `Bda.VideoFlags`. */
export const enum VideoFlag {
  VgaActive = 0x01,
  GreySumming = 0x02,
  KeepPalette = 0x08,
  Lines400 = 0x10,
  DisplaySwitching = 0x40,
  Lines200 = 0x80,
}

/** The far pointers in the table that `Bda.VideoSavePointer` points at. */
export const enum SavePointer {
  Parameters,
  PaletteCopy,
  TextFont,
  GraphicsFont,
}

export const enum VideoVector {
  Services = 0x10,
  CrtcParameters = 0x1d,
  UpperFont = 0x1f,
  OldServices = 0x42,
  GraphicsFont = 0x43,
  VgaServices = 0x6d,
}

/** In `Bda.ModeControl`. */
export const BLINK_BIT = 0x20;
export const PAGE_COUNT = 8;
export const TALLEST_GLYPH = 32;
/** A cursor's column is one byte. */
const MOST_COLUMNS = 256;

/** The video fields of the BIOS data area. Programs change them, so they are read afresh and kept within reason. */
export class VideoData {
  private lastMode: ModeDefinition | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly hasVga: boolean,
  ) {}

  get mode(): ModeDefinition {
    if (!this.hasVga) return HERCULES_TEXT;
    const number = this.memory.read8(Bda.VideoMode);
    if (this.lastMode?.biosNumber !== number) this.lastMode = findMode(number) ?? findMode(COLOUR_TEXT_MODE);
    return this.lastMode as ModeDefinition;
  }

  get columns(): number {
    return clamp(this.memory.read16(Bda.Columns), 1, MOST_COLUMNS);
  }

  /** Before the EGA the field did not exist, and holds 0. */
  get rows(): number {
    const lastRow = this.memory.read8(Bda.LastRow);
    return lastRow === 0 ? HERCULES_TEXT.rows : lastRow + 1;
  }

  get cellHeight(): number {
    return Math.min(this.memory.read16(Bda.CharacterHeight), TALLEST_GLYPH) || this.mode.cellHeight;
  }

  get activePage(): number {
    return this.memory.read8(Bda.ActivePage) % PAGE_COUNT;
  }

  pageOffset(page: number): number {
    return ((page % PAGE_COUNT) * this.memory.read16(Bda.PageSize)) & 0xffff;
  }

  has(field: Bda, bits: number): boolean {
    return (this.memory.read8(field) & bits) !== 0;
  }

  setBits(field: Bda, bits: number, on: boolean): void {
    this.setField(field, bits, on ? bits : 0);
  }

  setField(field: Bda, mask: number, value: number): void {
    this.memory.write8(field, (this.memory.read8(field) & ~mask) | (value & mask));
  }

  /** The address that one of the save pointers names, or 0. */
  savePointer(which: SavePointer): number {
    const table = linearOf(this.memory.read32(Bda.VideoSavePointer));
    return table === 0 ? 0 : linearOf(this.memory.read32(table + which * 4));
  }
}
