import type { Clock } from "../bus/clock.js";
import { Beam, type Timing } from "./beam.js";
import type { AdapterKind, Display, Frame, RenderOptions, RgbaFrame, TextScreen, VideoAdapter } from "./display.js";
import type { RamWindow } from "./ram-window.js";
import { paintFrame, type LinePainter, type Raster } from "./render/raster.js";
import { readTextScreen, textPainter, textRows, type BlinkPhase, type TextMode } from "./render/text.js";

/** Bits of the frame counter: the cursor blinks every 16 frames, and text every 32. */
const CURSOR_BLINK_BIT = 8;
const TEXT_BLINK_BIT = 16;
const BLINK_FRAME_RATE = 70;
const TEXT_COLOURS = 16;
const OPAQUE = 0xff000000;

/** What all cards share: turning registers and memory into a picture when someone looks. */
export abstract class Card implements VideoAdapter {
  abstract readonly kind: AdapterKind;
  abstract readonly window: RamWindow;

  private cachedBeam: Beam | undefined;
  private registersDirty = true;
  private revisions = 0;
  private lastBlinkStep = 0;
  private pixels = new Uint8Array(0);
  private rgba = new Uint8ClampedArray(0);

  constructor(private readonly clock: Clock) {}

  abstract raster(): Raster;
  /** Absent in graphics modes. */
  protected abstract textMode(): TextMode | undefined;
  protected abstract graphicsPainter(): LinePainter;
  /** 0xRRGGBB. */
  protected abstract colourOf(pixel: number): number;
  protected abstract timing(): Timing;

  describe(): Display {
    const raster = this.raster();
    const { columns, pixelsPerColumn, height, colours } = raster;
    const size = { width: columns * pixelsPerColumn, height, colours };
    if (this.textMode()) return { kind: "text", ...size, columns, rows: textRows(raster) };
    return { kind: "graphics", ...size, columns: 0, rows: 0 };
  }

  readText(): TextScreen | undefined {
    const text = this.textMode();
    if (!text) return undefined;
    this.window.flush();
    return readTextScreen(text, this.raster(), this.palette(TEXT_COLOURS));
  }

  render(options: RenderOptions = {}): Frame {
    this.window.flush();
    const raster = this.raster();
    const { columns, pixelsPerColumn, height } = raster;
    const width = columns * pixelsPerColumn;
    if (this.pixels.length !== width * height) this.pixels = new Uint8Array(width * height);
    const text = this.textMode();
    const painter = text ? textPainter(text, pixelsPerColumn, this.blinkPhase(options)) : this.graphicsPainter();
    paintFrame(raster, painter, this.pixels);
    return { width, height, pixels: this.pixels, palette: this.palette(256) };
  }

  renderRgba(options?: RenderOptions): RgbaFrame {
    const { width, height, pixels, palette } = this.render(options);
    if (this.rgba.length !== pixels.length * 4) this.rgba = new Uint8ClampedArray(pixels.length * 4);
    const colours = Int32Array.from(palette, (rgb) => OPAQUE | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16));
    const words = new Int32Array(this.rgba.buffer);
    for (let index = 0; index < pixels.length; index++) words[index] = colours[pixels[index]];
    return { width, height, data: this.rgba };
  }

  revision({ animate }: RenderOptions = {}): number {
    this.window.flush();
    if (this.window.changed || this.registersDirty) this.revisions++;
    this.window.changed = this.registersDirty = false;
    if (!animate) return this.revisions;
    // Counted apart, so that a front end that blinks does not disturb a script that waits for a still screen.
    if (this.textMode()) this.lastBlinkStep = Math.floor((this.clock.seconds * BLINK_FRAME_RATE) / CURSOR_BLINK_BIT);
    return this.revisions + this.lastBlinkStep;
  }

  ticksUntilRetrace(): number {
    return this.beam.ticksUntilRetrace;
  }

  watchStores(listener: (() => void) | undefined): void {
    this.window.watch(listener);
  }

  protected get beam(): Beam {
    return (this.cachedBeam ??= new Beam(this.clock, this.timing()));
  }

  protected pictureChanged(): void {
    this.registersDirty = true;
  }

  protected timingChanged(): void {
    this.registersDirty = true;
    this.cachedBeam = undefined;
  }

  private palette(size: number): Uint32Array {
    return new Uint32Array(size).map((_, pixel) => this.colourOf(pixel));
  }

  private blinkPhase({ animate = false, cursor = true }: RenderOptions): BlinkPhase {
    const frames = animate ? Math.floor(this.clock.seconds * BLINK_FRAME_RATE) : 0;
    return { cursorShown: cursor && (frames & CURSOR_BLINK_BIT) === 0, textShown: (frames & TEXT_BLINK_BIT) === 0 };
  }
}
