import type { Bus } from "../bus/bus.js";
import { allocatePath, GraphicsRegister, Path, registerBytes } from "../bus/planar-path.js";
import type { PortHandler } from "../bus/ports.js";
import { AttributeController, AttributeMode, AttributeRegister } from "./chips/attribute.js";
import { BeamState, type Timing } from "./beam.js";
import { Card } from "./card.js";
import { Crtc, CrtcRegister } from "./chips/crtc.js";
import { Dac, DacPort } from "./chips/dac.js";
import { GraphicsController } from "./chips/graphics-controller.js";
import { PLANE_SIZE, Planes } from "./planes.js";
import type { RamWindow } from "./ram-window.js";
import type { LinePainter, Raster } from "./render/raster.js";
import type { RegisterFile } from "./chips/register-file.js";
import { graphicsPainter, type ShiftMode } from "./render/renderer.js";
import { fontBlockOffset, Sequencer, SequencerRegister } from "./chips/sequencer.js";
import { PLAIN_VGA, type SuperVga } from "./super-vga.js";
import { isUnderlined, type TextMode } from "./render/text.js";

export const enum VgaPort {
  MonochromeCrtc = 0x3b4,
  Attribute = 0x3c0,
  /** Reads as input status 0. */
  MiscellaneousWrite = 0x3c2,
  Enable = 0x3c3,
  Sequencer = 0x3c4,
  FeatureRead = 0x3ca,
  MiscellaneousRead = 0x3cc,
  Graphics = 0x3ce,
  ColourCrtc = 0x3d4,
}

export const enum Miscellaneous {
  ColourPorts = 0x01,
  RamEnabled = 0x02,
  FastClock = 0x04,
}

const enum Status {
  Blanking = 0x01,
  Retrace = 0x08,
}

/** Input status 1, and feature control when written, lie this far above the CRTC's index. */
const STATUS_PORT_OFFSET = 6;
const SWITCH_SENSE = 0x10;
const SLOW_DOT_CLOCK = 25_175_000;
const FAST_DOT_CLOCK = 28_322_000;
const SUPER_VGA_FRAME_RATE = 60;
const SUPER_VGA_BLANK_LINES = 40;
export const GLYPH_SIZE = 32;
export const FONT_PLANE = 2;

/** A VGA with 2 MB of memory, which VESA modes reach through banks. */
export class Vga extends Card {
  readonly kind = "vga";
  readonly sequencer: Sequencer;
  readonly graphics: GraphicsController;
  readonly crtc = new Crtc((index) => this.crtcChanged(index));
  readonly attribute = new AttributeController(() => this.pictureChanged());
  readonly dac = new Dac(() => this.pictureChanged());
  readonly planes: Planes;
  readonly window: RamWindow;
  readonly superVga: Readonly<SuperVga> = { ...PLAIN_VGA };
  private readonly general = { miscellaneous: 0, feature: 0, enable: 1 };

  constructor(bus: Bus) {
    super(bus.clock);
    const path = allocatePath(bus.memory);
    this.sequencer = new Sequencer((index) => this.sequencerChanged(index), registerBytes(path, Path.Sequencer));
    this.graphics = new GraphicsController((index) => this.graphicsChanged(index), registerBytes(path, Path.Graphics));
    this.planes = new Planes(bus.memory, path, this.sequencer, this.graphics);
    this.window = this.planes.window;
    bus.memory.attachVideo(this.planes);
    this.attachPorts(bus);
    this.registerState(bus);
  }

  get miscellaneous(): number {
    return this.general.miscellaneous;
  }

  set miscellaneous(value: number) {
    this.general.miscellaneous = value;
    this.addressingChanged();
  }

  get crtcPort(): number {
    return this.miscellaneous & Miscellaneous.ColourPorts ? VgaPort.ColourCrtc : VgaPort.MonochromeCrtc;
  }

  get shiftMode(): ShiftMode | "text" {
    if (!this.attribute.hasMode(AttributeMode.Graphics)) return "text";
    if (this.graphics.byteShift) return "bytes";
    return this.graphics.interleavedShift ? "interleaved" : "planar";
  }

  setSuperVga(changes: Partial<SuperVga>): void {
    Object.assign(this.superVga, changes);
    this.addressingChanged();
  }

  raster(): Raster {
    const { crtc, attribute, shiftMode, superVga } = this;
    const pixelsPerColumn = shiftMode === "text" ? this.sequencer.dotsPerCharacter : shiftMode === "bytes" ? 4 : 8;
    // In graphics the row scan only repeats a line, unless it takes part in the address.
    const linesPerRow = shiftMode === "text" || crtc.bankBits !== 0 ? crtc.cellHeight : 1;
    const scansPerLine = ((crtc.doubleScan ? 2 : 1) * crtc.cellHeight) / linesPerRow;
    const height = Math.ceil(crtc.displayedLines / scansPerLine);
    const panning = attribute.panning(pixelsPerColumn) % pixelsPerColumn;
    const raster: Raster = {
      columns: crtc.columns,
      pixelsPerColumn,
      height,
      colours: this.colours(),
      linesPerRow,
      start: crtc.startAddress,
      pitch: crtc.pitch,
      firstRowScan: crtc.presetRowScan % linesPerRow,
      panning,
      splitLine:
        crtc.lineCompare + 1 < crtc.displayedLines ? Math.floor((crtc.lineCompare + 1) / scansPerLine) : height,
      splitPanning: attribute.hasMode(AttributeMode.SplitStaysPut) ? 0 : panning,
    };
    if (!superVga.mode || shiftMode === "text") return raster;
    return {
      ...raster,
      columns: (crtc.columns * 8) / pixelsPerColumn,
      start: raster.start + Math.floor(superVga.start / pixelsPerColumn),
      pitch: superVga.lineLength / pixelsPerColumn,
      panning: superVga.start % pixelsPerColumn || panning,
    };
  }

  protected textMode(): TextMode | undefined {
    if (this.shiftMode !== "text") return undefined;
    const { crtc, attribute } = this;
    const { cells, bytes } = this.planes;
    const shift = crtc.addressShift;
    const fonts = this.sequencer.fontBlocks.map(fontBlockOffset);
    const blinking = attribute.hasMode(AttributeMode.Blink);
    const underlineLine = crtc.scanLine(CrtcRegister.Underline);
    const underlining = underlineLine < crtc.cellHeight;
    const firstLine = crtc.scanLine(CrtcRegister.CursorStart);
    const lastLine = crtc.scanLine(CrtcRegister.CursorEnd);
    return {
      lineGraphics: attribute.hasMode(AttributeMode.LineGraphics),
      underlineLine,
      cursor: crtc.cursorHidden ? undefined : { address: crtc.cursorAddress, firstLine, lastLine },
      addressMask: PLANE_SIZE - 1,
      cellAt: (address) => cells[(address << shift) & (PLANE_SIZE - 1)] & 0xffff,
      glyphRow: (cell, rowScan) =>
        bytes[(fonts[(cell >> 11) & 1] + (cell & 0xff) * GLYPH_SIZE + rowScan) * 4 + FONT_PLANE],
      styleOf: (value) => ({
        foreground: value & 0x0f,
        background: (value >> 4) & (blinking ? 0x07 : 0x0f),
        blink: blinking && value >= 0x80,
        underline: underlining && isUnderlined(value),
      }),
    };
  }

  protected graphicsPainter(): LinePainter {
    const { cells } = this.planes;
    const { addressShift: shift, bankBits } = this.crtc;
    const fetch = this.superVga.mode
      ? { cells, shift: 0, mask: cells.length - 1, bankBits: 0 }
      : { cells, shift, mask: PLANE_SIZE - 1, bankBits };
    return graphicsPainter(this.shiftMode as ShiftMode, fetch);
  }

  protected colourOf(pixel: number): number {
    const { attribute, dac } = this;
    if (this.sequencer.screenOff) return 0;
    return dac.colour(attribute.displayEnabled ? attribute.dacIndex(pixel) : attribute.read(AttributeRegister.Border));
  }

  protected timing(): Timing {
    const { sequencer, crtc } = this;
    const { displayedLines, totalColumns, totalLines, retraceStart, retraceLines } = crtc;
    if (this.superVga.mode) {
      const lines = displayedLines + SUPER_VGA_BLANK_LINES;
      const frame = { displayedLines, totalLines: lines, retraceStart: displayedLines + 2, retraceLines: 4 };
      return { ...frame, linesPerSecond: lines * SUPER_VGA_FRAME_RATE, displayedShare: 0.8 };
    }
    const dotClock = this.miscellaneous & Miscellaneous.FastClock ? FAST_DOT_CLOCK : SLOW_DOT_CLOCK;
    const linesPerSecond = dotClock / (totalColumns * sequencer.dotsPerCharacter * (sequencer.halfClock ? 2 : 1));
    const displayedShare = crtc.columns / totalColumns;
    return { linesPerSecond, displayedShare, displayedLines, totalLines, retraceStart, retraceLines };
  }

  private colours(): Raster["colours"] {
    if (this.shiftMode === "bytes") return 256;
    const planes = this.attribute.read(AttributeRegister.PlaneEnable) & 0x0f;
    return planes <= 1 ? 2 : planes <= 3 ? 4 : 16;
  }

  private sequencerChanged(register: SequencerRegister): void {
    if (register === SequencerRegister.MapMask) this.planes.mapMaskChanged();
    else this.addressingChanged();
  }

  /** Programs for 800 by 600 widen the screen as they would in mode 12h. */
  private crtcChanged(register: CrtcRegister): void {
    if (register === CrtcRegister.Offset && this.superVga.mode && this.crtc.pitch > 0) {
      this.setSuperVga({ lineLength: this.crtc.pitch * (this.sequencer.chain4 ? 4 : 8) });
    }
    // The cursor and the start address change all the time, and have no bearing on the beam.
    if (register >= CrtcRegister.CursorStart && register < CrtcRegister.RetraceStart) this.pictureChanged();
    else this.timingChanged();
  }

  private graphicsChanged(register: GraphicsRegister): void {
    this.planes.graphicsChanged(register);
    if (register === GraphicsRegister.Mode || register === GraphicsRegister.Miscellaneous) this.addressingChanged();
  }

  private addressingChanged(): void {
    this.planes.addressingChanged((this.miscellaneous & Miscellaneous.RamEnabled) !== 0, this.superVga);
    this.timingChanged();
  }

  private readStatus(): number {
    this.attribute.flipFlop.expectsData = false;
    const beam = this.beam.sample();
    return (beam === BeamState.Displaying ? 0 : Status.Blanking) | (beam & BeamState.Retrace ? Status.Retrace : 0);
  }

  private attachPorts({ ports }: Bus): void {
    const { general, crtc, attribute, dac } = this;
    const attachChip = (port: number, chip: RegisterFile): void => {
      ports.attach(port, 2, bytePorts(chip));
      ports.attach(port, 1, { ...bytePorts(chip), write16: (_, word) => chip.writePair(word) });
    };
    attachChip(VgaPort.Sequencer, this.sequencer);
    attachChip(VgaPort.Graphics, this.graphics);
    ports.attach(VgaPort.Attribute, 2, bytePorts(attribute));
    ports.attach(DacPort.Mask, 4, bytePorts(dac));
    ports.attach(VgaPort.MiscellaneousWrite, 1, {
      read: () => SWITCH_SENSE,
      write: (_, value) => void (this.miscellaneous = value),
    });
    ports.attach(VgaPort.Enable, 1, { read: () => general.enable, write: (_, value) => void (general.enable = value) });
    ports.attach(VgaPort.FeatureRead, 1, { read: () => general.feature });
    ports.attach(VgaPort.MiscellaneousRead, 1, { read: () => general.miscellaneous });
    // The card answers at the colour ports or at the monochrome ones, never both: programs look for a second card so.
    for (const base of [VgaPort.MonochromeCrtc, VgaPort.ColourCrtc]) {
      ports.attach(base, 2, {
        read: (port) => (base === this.crtcPort ? crtc.readPort(port) : 0xff),
        write: (port, value) => void (base === this.crtcPort && crtc.writePort(port, value)),
      });
      ports.attach(base + STATUS_PORT_OFFSET, 1, {
        read: () => (base === this.crtcPort ? this.readStatus() : 0xff),
        steadyUntil: (_, bits) => {
          if (base !== this.crtcPort) return Infinity;
          return bits & Status.Blanking ? this.beam.steadyUntil : this.beam.retraceSteadyUntil;
        },
        write: (_, value) => void (base === this.crtcPort && (general.feature = value)),
      });
    }
  }

  private registerState({ states }: Bus): void {
    const refresh = (): void => {
      this.graphics.values.forEach((_, register) => this.planes.graphicsChanged(register));
      this.planes.mapMaskChanged();
      this.addressingChanged();
    };
    states.add("vga.planes", this.planes);
    states.keep("vga.sequencer", this.sequencer.state);
    states.keep("vga.graphics", this.graphics.state);
    states.keep("vga.crtc", this.crtc.state);
    states.keep("vga.attribute", this.attribute.state);
    states.keep("vga.flipFlop", this.attribute.flipFlop);
    states.keep("vga.dac", this.dac.state);
    states.keep("vga.superVga", this.superVga);
    states.keep("vga.general", this.general, refresh);
  }
}

function bytePorts(chip: Pick<RegisterFile, "readPort" | "writePort">): PortHandler {
  return { read: (port) => chip.readPort(port), write: (port, value) => chip.writePort(port, value) };
}
