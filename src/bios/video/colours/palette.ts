import { AttributeMode, AttributeRegister } from "../../../vga/chips/attribute.js";
import { HerculesPort } from "../../../vga/hercules.js";
import { Bda } from "../../data-area.js";
import type { DacColour, Palette } from "../api.js";
import type { VideoContext } from "../context.js";
import { BLINK_BIT, SavePointer, VideoFlag } from "../data.js";

/** Fields of `Bda.ColourSelect`, which mirrors the CGA's register. */
const enum ColourSelect {
  Colour = 0x1f,
  Intense = 0x10,
  SecondPalette = 0x20,
}

const BLUE = 1;
const MODE_640_BY_200 = 6;
/** The copy of the palette has the border after the 16 registers. */
const BORDER_IN_COPY = 16;

/** Turns each entry into the grey of the same brightness. */
export function sumToGrey(components: Uint8Array): Uint8Array {
  for (let at = 0; at < components.length; at += 3) {
    const [red, green, blue] = components.subarray(at, at + 3).map((value) => value & 0x3f);
    components.fill((77 * red + 151 * green + 28 * blue + 128) >> 8, at, at + 3);
  }
  return components;
}

export class BiosPalette implements Palette {
  constructor(private readonly context: VideoContext) {}

  getRegister(index: number): number {
    return this.context.vga?.attribute.read(index) ?? 0;
  }

  setRegister(index: number, value: number): void {
    const { vga, data, memory } = this.context;
    vga?.attribute.write(index, value);
    vga?.attribute.enableDisplay();
    const copy = data.savePointer(SavePointer.PaletteCopy);
    if (copy === 0) return;
    if (index < AttributeRegister.Mode) memory.write8(copy + index, value);
    else if (index === AttributeRegister.Border) memory.write8(copy + BORDER_IN_COPY, value);
  }

  getDac(index: number): DacColour {
    const [red, green, blue] = this.readDacBlock(index, 1);
    return [red, green, blue];
  }

  setDac(index: number, colour: DacColour): void {
    this.writeDacBlock(index, colour);
  }

  readDacBlock(first: number, count: number): Uint8Array {
    return this.context.vga?.dac.entries(first, count) ?? new Uint8Array(count * 3);
  }

  writeDacBlock(first: number, components: ArrayLike<number>): void {
    const { vga, data } = this.context;
    const summing = data.has(Bda.VideoFlags, VideoFlag.GreySumming);
    vga?.dac.load(first, summing ? sumToGrey(Uint8Array.from(components)) : components);
  }

  setBlink(enabled: boolean): void {
    const { vga, data, memory, board } = this.context;
    data.setBits(Bda.ModeControl, BLINK_BIT, enabled);
    if (vga) this.setModeBit(AttributeMode.Blink, enabled);
    else board.ports.write8(HerculesPort.Control, memory.read8(Bda.ModeControl));
  }

  setModeBit(bit: AttributeMode, on: boolean): void {
    this.setRegister(AttributeRegister.Mode, (this.getRegister(AttributeRegister.Mode) & ~bit) | (on ? bit : 0));
  }

  setBackground(colour: number): void {
    const { data } = this.context;
    data.setField(Bda.ColourSelect, ColourSelect.Colour, colour);
    // In 200-line modes the intensity is bit 4 of a palette register; in the others it is bits 3 to 5.
    const intensity = this.context.card.describe().height === 200 ? 0x10 : 0x38;
    const value = (colour & 7) | (colour & 8 ? intensity : 0);
    if (data.mode.colours === 256) return this.setRegister(AttributeRegister.Border, colour);
    this.setRegister(AttributeRegister.Border, value);
    if (data.mode.model === "text") return;
    this.setRegister(0, value);
    if (data.mode.model === "cga4") this.loadCgaPalette();
    if (data.mode.number === MODE_640_BY_200) this.changeForeground(ColourSelect.Intense, colour);
  }

  selectCgaPalette(palette: number): void {
    const { data } = this.context;
    data.setBits(Bda.ColourSelect, ColourSelect.SecondPalette, (palette & 1) !== 0);
    const { model, height, colours, number } = data.mode;
    if (number === MODE_640_BY_200) this.changeForeground(BLUE, palette);
    else if (model !== "text" && height === 200 && colours < 256) this.loadCgaPalette();
  }

  /** Turbo Pascal 3 makes mode 6's background white, meaning the CGA's foreground. This keeps its drawing visible. */
  private changeForeground(mask: number, bits: number): void {
    this.setRegister(1, (this.getRegister(1) & ~mask) | (bits & mask));
  }

  private loadCgaPalette(): void {
    const select = this.context.memory.read8(Bda.ColourSelect);
    const blue = select & ColourSelect.SecondPalette ? 1 : 0;
    for (const colour of [1, 2, 3]) this.setRegister(colour, (select & ColourSelect.Intense) | (colour << 1) | blue);
  }
}
