import { RegisterFile } from "./register-file.js";

export const enum AttributeRegister {
  Mode = 0x10,
  Border,
  PlaneEnable,
  Panning,
  ColourSelect,
  Count,
}

export const enum AttributeMode {
  Graphics = 0x01,
  LineGraphics = 0x04,
  Blink = 0x08,
  SplitStaysPut = 0x20,
  EightBit = 0x40,
  SixteenPages = 0x80,
}

export const PALETTE_SIZE = 16;
const WIDTHS = [...new Array<number>(PALETTE_SIZE).fill(0x3f), 0xef, 0xff, 0x3f, 0x0f, 0x0f];
const INDEX_MASK = 0x1f;
/** In the index: the palette belongs to the display, not to the CPU. */
const DISPLAY_ENABLE = 0x20;

/** The attribute controller: turns dots into DAC indexes. Index and data take turns at one port. */
export class AttributeController extends RegisterFile {
  readonly flipFlop = { expectsData: false };

  constructor(private readonly changed: () => void) {
    super(WIDTHS, changed);
  }

  get displayEnabled(): boolean {
    return (this.state.index & DISPLAY_ENABLE) !== 0;
  }

  hasMode(bit: AttributeMode): boolean {
    return this.has(AttributeRegister.Mode, bit);
  }

  override readPort(port: number): number {
    return port & 1 ? this.read(this.state.index & INDEX_MASK) : this.state.index;
  }

  override writePort(port: number, value: number): void {
    if (port & 1) return;
    const index = this.state.index & INDEX_MASK;
    if (!this.flipFlop.expectsData) this.select(value);
    else if (index >= PALETTE_SIZE || !this.displayEnabled) this.write(index, value);
    this.flipFlop.expectsData = !this.flipFlop.expectsData;
  }

  /** Leaves the chip as the BIOS does after any change: showing the picture, and ready for an index. */
  enableDisplay(): void {
    this.select(DISPLAY_ENABLE);
    this.flipFlop.expectsData = false;
  }

  /** How many pixels the picture moves left. */
  panning(dotsPerCharacter: number): number {
    const dots = this.values[AttributeRegister.Panning];
    if (this.hasMode(AttributeMode.EightBit)) return (dots & 7) >> 1;
    if (dotsPerCharacter === 9) return dots < 8 ? dots + 1 : 0;
    return dots & 7;
  }

  dacIndex(colour: number): number {
    const { values } = this;
    const planes = values[AttributeRegister.PlaneEnable] & 0x0f;
    const entry = values[colour & planes];
    if (this.hasMode(AttributeMode.EightBit)) return ((values[(colour >> 4) & planes] & 0x0f) << 4) | (entry & 0x0f);
    const page = values[AttributeRegister.ColourSelect] << 4;
    return this.hasMode(AttributeMode.SixteenPages) ? page | (entry & 0x0f) : (page & 0xc0) | entry;
  }

  private select(index: number): void {
    if ((index ^ this.state.index) & DISPLAY_ENABLE) this.changed();
    this.state.index = index & (DISPLAY_ENABLE | INDEX_MASK);
  }
}
