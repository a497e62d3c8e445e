import { clamp } from "../../../base/numbers.js";
import type { FarPointer } from "../../../bus/address.js";
import { CrtcRegister, SCAN_LINE_MASK } from "../../../vga/chips/crtc.js";
import { PLANE_SIZE } from "../../../vga/planes.js";
import { fontBlockOffset } from "../../../vga/chips/sequencer.js";
import { FONT_PLANE, GLYPH_SIZE } from "../../../vga/vga.js";
import { Bda } from "../../data-area.js";
import type { Fonts, RomFontHeight } from "../api.js";
import { writeCrtcPair, type VideoContext } from "../context.js";
import { TALLEST_GLYPH } from "../data.js";
import { isMonochrome } from "../modes.js";
import { romFont, romPointer } from "../rom.js";

/** The BIOS leaves this gap between pages whose size it has worked out. */
const PAGE_GAP = 0x100;

export function isRomFontHeight(height: number): height is RomFontHeight {
  return height === 8 || height === 14 || height === 16;
}

/** Where a row of a glyph lies in `Planes.bytes`. */
function glyphByte(block: number, character: number, row: number): number {
  return ((fontBlockOffset(block) + character * GLYPH_SIZE + row) & (PLANE_SIZE - 1)) * 4 + FONT_PLANE;
}

export class BiosFonts implements Fonts {
  constructor(private readonly context: VideoContext) {}

  rom(height: RomFontHeight): Uint8Array {
    return romFont(this.context.memory, height);
  }

  romPointer(height: RomFontHeight): FarPointer {
    return romPointer(this.context.memory, `font${height}`);
  }

  load(glyphs: Uint8Array, height: number, firstCharacter = 0, block = 0): void {
    const { vga } = this.context;
    if (!vga || height < 1) return;
    const { bytes, window } = vga.planes;
    window.close();
    for (let character = firstCharacter, at = 0; at < glyphs.length; character++) {
      const start = glyphByte(block, character, 0);
      for (let row = 0; row < height; row++) bytes[start + row * 4] = glyphs[at++];
    }
    window.noteChange();
  }

  read(height: number, firstCharacter = 0, count = 256, block = 0): Uint8Array {
    const { vga } = this.context;
    vga?.window.flush();
    const fixed = this.rom(14);
    return new Uint8Array(count * height).map((_, index) => {
      const character = firstCharacter + Math.floor(index / height);
      const row = index % height;
      if (vga) return vga.planes.bytes[glyphByte(block, character, row)];
      return row < 14 ? fixed[character * 14 + row] : 0;
    });
  }

  setCellHeight(wanted: number): void {
    const { vga, memory, data } = this.context;
    if (!vga || data.mode.model !== "text") return;
    const { crtc } = vga;
    const height = clamp(wanted, 1, TALLEST_GLYPH);
    const setScanLine = (register: CrtcRegister, line: number): void =>
      crtc.write(register, (crtc.read(register) & ~SCAN_LINE_MASK) | line);
    setScanLine(CrtcRegister.MaximumScanLine, height - 1);
    if (isMonochrome(data.mode)) setScanLine(CrtcRegister.Underline, height - 1);
    const rows = Math.min(vga.describe().rows, 256);
    memory.write8(Bda.LastRow, rows - 1);
    memory.write16(Bda.CharacterHeight, height);
    memory.write16(Bda.PageSize, rows * data.columns * 2 + PAGE_GAP);
    const lastLine = height > 12 ? height - 2 : height - 1;
    const shape = (Math.max(lastLine - 1, 0) << 8) | lastLine;
    memory.write16(Bda.CursorShape, shape);
    writeCrtcPair(this.context, CrtcRegister.CursorStart, shape);
  }
}
