import type { Bus } from "../bus/bus.js";
import type { VideoMemory } from "../bus/memory.js";
import { BeamState, type Timing } from "./beam.js";
import { Card } from "./card.js";
import { CrtcRegister, SCAN_LINE_MASK } from "./chips/crtc.js";
import type { CellStyle } from "./display.js";
import { RamWindow } from "./ram-window.js";
import { spreadNibble, type LinePainter, type Raster } from "./render/raster.js";
import { RegisterFile } from "./chips/register-file.js";
import { isUnderlined, type TextMode } from "./render/text.js";

export const enum HerculesPort {
  /** The 6845's two ports repeat from here to 3B7h. */
  First = 0x3b0,
  Control = 0x3b8,
  Status = 0x3ba,
  Configuration = 0x3bf,
}

export const enum HerculesControl {
  Graphics = 0x02,
  VideoOn = 0x08,
  Blink = 0x20,
  SecondPage = 0x80,
}

const enum Configuration {
  AllowGraphics = 0x01,
  MapSecondPage = 0x02,
}

const enum Status {
  HorizontalSync = 0x01,
  Dots = 0x08,
  NoVerticalSync = 0x80,
}

/** Where the 6845 differs from the VGA's CRTC. */
const enum Register6845 {
  VerticalTotal = 4,
  VerticalAdjust = 5,
  VerticalDisplayed = 6,
  VerticalSync = 7,
}

const WIDTHS_6845 = [0xff, 0xff, 0xff, 0x0f, 0x7f, 0x1f, 0x7f, 0x7f, 0x03, 0x1f, 0x7f, 0x1f, 0x3f, 0xff, 0x3f, 0xff];
const CURSOR_MODE_MASK = 0x60;
const CURSOR_OFF = 0x20;
const VERTICAL_SYNC_LINES = 16;
const DOT_CLOCK = 16_000_000;
const MEMORY_START = 0xb0000;
export const HERCULES_PAGE_SIZE = 0x8000;
const BANK_SIZE = 0x2000;
const ADDRESS_MASK = 0x3fff;
const FONT_HEIGHT = 14;
/** More than a monitor could show, and a bound on the frame's size. */
const MOST_LINES = 1024;

/** Colour numbers as on a colour card, so that front ends need not tell the two apart. */
const enum Shade {
  Black = 0,
  Normal = 7,
  Bright = 15,
}

/** The Hercules Graphics Card: MDA text, and two pages of 720 by 348 dots. */
export class Hercules extends Card implements VideoMemory {
  readonly kind = "hercules";
  readonly window: RamWindow;
  /** The character ROM, 14 bytes a glyph. The firmware has the font, and fits it. */
  characterRom: Uint8Array = new Uint8Array(256 * FONT_HEIGHT);

  private readonly crtc = new RegisterFile(WIDTHS_6845, () => this.timingChanged());
  private readonly switches = { control: 0, configuration: 0 };
  private readonly bytes: Uint8Array;
  private readonly ram: Uint8Array;

  constructor({ memory, ports, clock, states }: Bus) {
    super(clock);
    const size = 2 * HERCULES_PAGE_SIZE;
    this.bytes = new Uint8Array(memory.buffer, memory.allocateShared(size), size);
    this.ram = memory.ram;
    this.window = new RamWindow(memory, this.bytes, () => {
      return { start: MEMORY_START, size: this.mappedSize, unit: 4, stride: 1, offset: 0 };
    });
    memory.attachVideo(this);
    ports.attach(HerculesPort.First, 8, {
      read: (port) => (port & 1 && this.crtc.state.index >= CrtcRegister.StartAddress ? this.crtc.read() : 0),
      write: (port, value) => this.crtc.writePort(port, value),
    });
    ports.attach(HerculesPort.Control, 1, { write: (_, value) => this.setControl(value) });
    ports.attach(HerculesPort.Status, 1, { read: () => this.readStatus(), steadyUntil: () => this.beam.steadyUntil });
    ports.attach(HerculesPort.Configuration, 1, { write: (_, value) => this.configure(value) });
    states.keep("hercules.crtc", this.crtc.state);
    states.keep("hercules.switches", this.switches, () => this.timingChanged());
    states.add("hercules.memory", {
      save: () => {
        this.window.flush();
        return this.bytes.slice();
      },
      restore: (saved) => {
        this.window.close();
        this.bytes.set(saved);
      },
    });
  }

  get inGraphics(): boolean {
    return this.hasControl(HerculesControl.Graphics);
  }

  get pageOffset(): number {
    return this.hasControl(HerculesControl.SecondPage) ? HERCULES_PAGE_SIZE : 0;
  }

  read(address: number): number {
    if (this.window.holds(address)) return this.ram[address];
    return this.decodes(address) ? this.bytes[address - MEMORY_START] : 0xff;
  }

  peek(address: number): number {
    return this.read(address);
  }

  write(address: number, value: number): void {
    if (this.window.holds(address)) return void (this.ram[address] = value);
    if (!this.decodes(address)) return;
    const old = this.bytes[address - MEMORY_START];
    this.bytes[address - MEMORY_START] = value;
    if (value !== old) this.window.noteChange();
    this.window.noteSlowStore();
  }

  raster(): Raster {
    const { values } = this.crtc;
    const columns = Math.max(1, values[CrtcRegister.HorizontalDisplayEnd]);
    const linesPerRow = values[CrtcRegister.MaximumScanLine] + 1;
    const height = Math.min(Math.max(1, values[Register6845.VerticalDisplayed]) * linesPerRow, MOST_LINES);
    return {
      columns,
      pixelsPerColumn: this.inGraphics ? 16 : 9,
      height,
      colours: this.inGraphics ? 2 : 16,
      linesPerRow,
      start: this.address(CrtcRegister.StartAddress),
      pitch: columns,
      firstRowScan: 0,
      panning: 0,
      splitLine: height,
      splitPanning: 0,
    };
  }

  protected textMode(): TextMode | undefined {
    if (this.inGraphics) return undefined;
    const { bytes, characterRom } = this;
    const { values } = this.crtc;
    const blinking = this.hasControl(HerculesControl.Blink);
    const cursor = {
      address: this.address(CrtcRegister.CursorAddress),
      firstLine: values[CrtcRegister.CursorStart] & SCAN_LINE_MASK,
      lastLine: values[CrtcRegister.CursorEnd],
    };
    return {
      lineGraphics: true,
      underlineLine: FONT_HEIGHT - 1,
      cursor: (values[CrtcRegister.CursorStart] & CURSOR_MODE_MASK) === CURSOR_OFF ? undefined : cursor,
      addressMask: ADDRESS_MASK,
      cellAt: (address) => bytes[(address & ADDRESS_MASK) * 2] | (bytes[(address & ADDRESS_MASK) * 2 + 1] << 8),
      glyphRow: (cell, rowScan) => (rowScan < FONT_HEIGHT ? characterRom[(cell & 0xff) * FONT_HEIGHT + rowScan] : 0),
      styleOf: (attribute) => monochromeStyle(attribute, blinking),
    };
  }

  protected graphicsPainter(): LinePainter {
    const { bytes, pageOffset } = this;
    return ({ words }, address, rowScan, count) => {
      const bank = pageOffset + (rowScan & 3) * BANK_SIZE;
      for (let index = 0; index < count * 2; index++) {
        const dots = bytes[bank + ((address * 2 + index) & (BANK_SIZE - 1))];
        words[index * 2] = spreadNibble(dots >> 4);
        words[index * 2 + 1] = spreadNibble(dots);
      }
    };
  }

  protected colourOf(pixel: number): number {
    if (pixel === Shade.Black || !this.hasControl(HerculesControl.VideoOn)) return 0;
    return pixel === Shade.Bright ? 0xffffff : 0xaaaaaa;
  }

  protected timing(): Timing {
    const { values } = this.crtc;
    const { columns, pixelsPerColumn, linesPerRow, height } = this.raster();
    const totalColumns = values[CrtcRegister.HorizontalTotal] + 1;
    return {
      linesPerSecond: DOT_CLOCK / (totalColumns * pixelsPerColumn),
      displayedShare: columns / totalColumns,
      displayedLines: height,
      retraceStart: values[Register6845.VerticalSync] * linesPerRow,
      retraceLines: VERTICAL_SYNC_LINES,
      totalLines: (values[Register6845.VerticalTotal] + 1) * linesPerRow + values[Register6845.VerticalAdjust],
    };
  }

  private get mappedSize(): number {
    return this.switches.configuration & Configuration.MapSecondPage ? 2 * HERCULES_PAGE_SIZE : HERCULES_PAGE_SIZE;
  }

  private decodes(address: number): boolean {
    return (address - MEMORY_START) >>> 0 < this.mappedSize;
  }

  private hasControl(bit: HerculesControl): boolean {
    return (this.switches.control & bit) !== 0;
  }

  private address(highRegister: CrtcRegister): number {
    return (this.crtc.values[highRegister] << 8) | this.crtc.values[highRegister + 1];
  }

  /** Graphics and the second page can be chosen only while the configuration switch allows them. */
  private setControl(value: number): void {
    const { configuration } = this.switches;
    const noGraphics = configuration & Configuration.AllowGraphics ? 0 : HerculesControl.Graphics;
    const noSecondPage = configuration & Configuration.MapSecondPage ? 0 : HerculesControl.SecondPage;
    this.switches.control = value & ~(noGraphics | noSecondPage);
    this.timingChanged();
  }

  private configure(value: number): void {
    this.window.close();
    this.switches.configuration = value;
  }

  private readStatus(): number {
    const beam = this.beam.sample();
    const dots = beam === BeamState.Displaying ? Status.Dots : 0;
    const horizontal = beam & BeamState.HorizontalBlank ? Status.HorizontalSync : 0;
    return dots | horizontal | (beam & BeamState.Retrace ? 0 : Status.NoVerticalSync);
  }
}

function monochromeStyle(attribute: number, blinking: boolean): CellStyle {
  const blink = blinking && attribute >= 0x80;
  const colours = attribute & 0x77;
  if (colours === 0x70) {
    const background = attribute >= 0x80 && !blinking ? Shade.Bright : Shade.Normal;
    return { foreground: Shade.Black, background, blink, underline: false };
  }
  const foreground = colours === 0 ? Shade.Black : attribute & 0x08 ? Shade.Bright : Shade.Normal;
  return { foreground, background: Shade.Black, blink, underline: isUnderlined(attribute & 0x07) };
}
