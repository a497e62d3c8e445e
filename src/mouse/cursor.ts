import { Bda } from "../bios/data-area.js";
import type { PixelSurface, VideoBios } from "../bios/video/api.js";
import type { Bus } from "../bus/bus.js";
import { cursorSurface, type VirtualScreen } from "./screen.js";
import { CURSOR_SIZE, type Settings } from "./settings.js";

const PAGE_MASK = 7;
const WHITE = 0x0f;
const CRTC_CURSOR_HIGH = 0x0e;
const CRTC_CURSOR_LOW = 0x0f;
const TEXT_MEMORY_MASK = 0x7fff;

/** What the cursor covers. */
type Covered =
  | { readonly kind: "cell"; readonly address: number; readonly original: number; readonly drawn: number }
  | { readonly kind: "hardware" }
  | {
      readonly kind: "pixels";
      readonly page: number;
      readonly left: number;
      readonly top: number;
      readonly rows: Uint8Array[];
    };

/** Draws the cursor into video memory, as a real driver does, and takes it off again. */
export class Cursor {
  private readonly state: { covered: Covered | null };

  constructor(
    private readonly bus: Bus,
    private readonly video: VideoBios,
  ) {
    this.state = bus.states.keep("mouse.cursor", { covered: null });
  }

  /** For when the screen has been cleared under it. */
  forget(): void {
    this.state.covered = null;
  }

  erase(): void {
    const { covered } = this.state;
    const { video } = this;
    this.forget();
    if (covered?.kind === "cell") {
      // What the program has written over the cursor stays.
      for (const index of [0, 1]) {
        const untouched = this.bus.memory.peek8(covered.address + index) === ((covered.drawn >> (8 * index)) & 0xff);
        if (untouched) this.bus.memory.write8(covered.address + index, covered.original >> (8 * index));
      }
    } else if (covered?.kind === "hardware") {
      const { column, row } = video.getCursor();
      video.setCursor(column, row);
    } else if (covered) {
      const surface = cursorSurface(video, covered.page);
      covered.rows.forEach((colours, row) => surface?.writeSpan(covered.left, covered.top + row, colours));
    }
  }

  /** Draws it at a point of the virtual screen, unless it touches the exclusion area. */
  draw(settings: Settings, screen: VirtualScreen, x: number, y: number): void {
    const page = settings.page & PAGE_MASK;
    const surface = cursorSurface(this.video, page);
    const { exclusion } = settings;
    // The masks are laid over video memory bit for bit, so with two bits a pixel they cover half as many pixels.
    const bitsPerPixel = this.video.mode.model === "cga4" ? 2 : 1;
    const scale = screen.x.step / bitsPerPixel;
    const [left, top] = surface ? [x - settings.x.hotSpot * scale, y - settings.y.hotSpot] : [x, y];
    const [width, height] = surface ? [CURSOR_SIZE * scale, CURSOR_SIZE] : [screen.x.cell, screen.y.cell];
    const overlapsX = left <= exclusion.right && left + width > exclusion.left;
    const overlapsY = top <= exclusion.bottom && top + height > exclusion.top;
    if (exclusion.active && overlapsX && overlapsY) exclusion.entered = 1;
    if (exclusion.entered) return;
    if (surface) {
      this.drawPixels(settings, surface, Math.floor(left / screen.x.step), top, bitsPerPixel);
    } else if (x >= 0 && x < screen.x.size && y >= 0 && y < screen.y.size) {
      this.drawCell(settings, this.video.cellAddress(x / screen.x.cell, y / screen.y.cell, page));
    }
  }

  private drawCell({ textCursor }: Settings, address: number): void {
    const { memory, ports } = this.bus;
    if (textCursor.hardware) {
      const port = memory.read16(Bda.CrtcPort);
      const index = ports.read8(port);
      const cell = (address & TEXT_MEMORY_MASK) >> 1;
      ports.write16(port, CRTC_CURSOR_HIGH | (cell & 0xff00));
      ports.write16(port, CRTC_CURSOR_LOW | (cell << 8));
      ports.write8(port, index);
      this.state.covered = { kind: "hardware" };
    } else {
      const original = memory.peek8(address) | (memory.peek8(address + 1) << 8);
      const drawn = (original & textCursor.screenMask) ^ textCursor.cursorMask;
      memory.write16(address, drawn);
      this.state.covered = { kind: "cell", address, original, drawn };
    }
  }

  private drawPixels(settings: Settings, surface: PixelSurface, left: number, top: number, bitsPerPixel: number): void {
    const bitsAt = (mask: number, column: number, ifSet: number): number => {
      const bits = (mask >> (CURSOR_SIZE - bitsPerPixel * (column + 1))) & (2 * bitsPerPixel - 1);
      return bitsPerPixel === 1 ? bits * ifSet : bits;
    };
    const white = WHITE & (surface.colours - 1);
    const rows = settings.screenMask.map((screenMask, row) => {
      const original = new Uint8Array(CURSOR_SIZE / bitsPerPixel);
      surface.readSpan(left, top + row, original);
      const drawn = original.map(
        (colour, column) =>
          (colour & bitsAt(screenMask, column, 0xff)) ^ bitsAt(settings.cursorMask[row], column, white),
      );
      surface.writeSpan(left, top + row, drawn);
      return original;
    });
    this.state.covered = { kind: "pixels", page: settings.page & PAGE_MASK, left, top, rows };
  }
}
