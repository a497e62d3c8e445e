// INT 10h function 10h.
import { linear } from "../../../bus/address.js";
import { AttributeMode, AttributeRegister, PALETTE_SIZE } from "../../../vga/chips/attribute.js";
import { DAC_SIZE, DacPort } from "../../../vga/chips/dac.js";
import type { Vga } from "../../../vga/vga.js";
import { sumToGrey } from "./palette.js";
import type { Screen } from "../drawing/screen.js";
import type { Subfunctions } from "../subfunctions.js";

export function paletteServices({ context, palette }: Screen, { attribute, dac }: Vga): Subfunctions {
  const { cpu, memory } = context.board;
  const buffer = (): number => linear(cpu.es, cpu.dx);
  const count = (): number => Math.min(cpu.cx, DAC_SIZE);
  /** A table of all the registers has the border last. */
  const tableOrder = [...Array(PALETTE_SIZE).keys(), AttributeRegister.Border];
  const sixteenPages = (): boolean => attribute.hasMode(AttributeMode.SixteenPages);

  return {
    0x00: () => palette.setRegister(cpu.bl, cpu.bh),
    0x01: () => palette.setRegister(AttributeRegister.Border, cpu.bh),
    0x02: () => tableOrder.forEach((register, at) => palette.setRegister(register, memory.read8(buffer() + at))),
    0x03: () => palette.setBlink((cpu.bl & 1) !== 0),
    0x07: () => void (cpu.bh = palette.getRegister(cpu.bl)),
    0x08: () => void (cpu.bh = palette.getRegister(AttributeRegister.Border)),
    0x09: () => tableOrder.forEach((register, at) => memory.write8(buffer() + at, palette.getRegister(register))),
    0x10: () => palette.setDac(cpu.bl, [cpu.dh, cpu.ch, cpu.cl]),
    0x12: () => palette.writeDacBlock(cpu.bl, memory.readBytes(buffer(), count() * 3)),
    0x13() {
      if (cpu.bl === 0) palette.setModeBit(AttributeMode.SixteenPages, (cpu.bh & 1) !== 0);
      else palette.setRegister(AttributeRegister.ColourSelect, sixteenPages() ? cpu.bh : cpu.bh << 2);
    },
    0x15: () => void ([cpu.dh, cpu.ch, cpu.cl] = palette.getDac(cpu.bl)),
    0x17: () => memory.writeBytes(buffer(), palette.readDacBlock(cpu.bl, count())),
    0x18: () => dac.writePort(DacPort.Mask, cpu.bl),
    0x19: () => void (cpu.bx = dac.readPort(DacPort.Mask)),
    0x1a() {
      cpu.bl = Number(sixteenPages());
      cpu.bh = palette.getRegister(AttributeRegister.ColourSelect) >> (sixteenPages() ? 0 : 2);
    },
    0x1b: () => dac.load(cpu.bl, sumToGrey(dac.entries(cpu.bl, count()))),
  };
}
