// INT 10h function 11h.
import { farPointer, linear, offsetOf, segmentOf, type FarPointer } from "../../../bus/address.js";
import { getVector, setVector } from "../../../services/interrupts.js";
import { SequencerRegister } from "../../../vga/chips/sequencer.js";
import type { Vga } from "../../../vga/vga.js";
import { Bda } from "../../data-area.js";
import type { RomFontHeight } from "../api.js";
import { VideoVector } from "../data.js";
import { HALF_FONT_SIZE, romPointer } from "../rom.js";
import type { Screen } from "../drawing/screen.js";
import type { Subfunctions } from "../subfunctions.js";

/** In AL: also fit the rows to the new font. */
const RECALCULATE = 0x10;
/** By the code in BL; code 0 takes the number from DL. */
const GRAPHICS_ROWS = [0, 14, 25, 43];

export function fontServices({ context, fonts }: Screen, vga: Vga): Subfunctions {
  const { cpu, memory } = context.board;

  function loadText(glyphs: Uint8Array, height: number, first: number): void {
    fonts.load(glyphs, height, first, cpu.bl & 7);
    if (cpu.al & RECALCULATE) fonts.setCellHeight(height);
  }
  const loadOwn = (): void =>
    loadText(memory.readBytes(linear(cpu.es, cpu.bp), Math.min(cpu.cx, 256) * cpu.bh), cpu.bh, cpu.dx);
  const loadRom = (height: RomFontHeight) => (): void => loadText(fonts.rom(height), height, 0);

  function useInGraphics(font: FarPointer, height: number): void {
    setVector(memory, VideoVector.GraphicsFont, font);
    memory.write16(Bda.CharacterHeight, height);
    memory.write8(Bda.LastRow, (cpu.bl === 0 ? cpu.dl : (GRAPHICS_ROWS[cpu.bl] ?? GRAPHICS_ROWS[2])) - 1);
  }
  const useRom = (height: RomFontHeight) => (): void => useInGraphics(fonts.romPointer(height), height);

  function describeFont(): void {
    const pointer = [
      getVector(memory, VideoVector.UpperFont),
      getVector(memory, VideoVector.GraphicsFont),
      romPointer(memory, "font14"),
      romPointer(memory, "font8"),
      romPointer(memory, "font8") + HALF_FONT_SIZE,
      romPointer(memory, "noAlternates"),
      romPointer(memory, "font16"),
      romPointer(memory, "noAlternates"),
    ].at(cpu.bh);
    if (pointer !== undefined) [cpu.es, cpu.bp] = [segmentOf(pointer), offsetOf(pointer)];
    cpu.cx = memory.read16(Bda.CharacterHeight);
    cpu.dl = memory.read8(Bda.LastRow);
  }

  return {
    0x00: loadOwn,
    0x01: loadRom(14),
    0x02: loadRom(8),
    0x03: () => vga.sequencer.write(SequencerRegister.CharacterMap, cpu.bl),
    0x04: loadRom(16),
    0x10: loadOwn,
    0x11: loadRom(14),
    0x12: loadRom(8),
    0x14: loadRom(16),
    0x20: () => setVector(memory, VideoVector.UpperFont, farPointer(cpu.es, cpu.bp)),
    0x21: () => useInGraphics(farPointer(cpu.es, cpu.bp), cpu.cx),
    0x22: useRom(14),
    0x23: useRom(8),
    0x24: useRom(16),
    0x30: describeFont,
  };
}
