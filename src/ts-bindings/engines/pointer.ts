import { signed16 } from "../../base/numbers.js";
import * as shape from "../../base/stored/shape.js";
import { offsetOf, segmentOf, type FarPointer } from "../../bus/address.js";
import type { Devices } from "../host/session/devices.js";
import type { MouseRegisters } from "../../mouse/api.js";
import { guestBytes } from "../types/bytes.js";

const enum MouseFunction {
  Reset = 0x00,
  Show = 0x01,
  Hide = 0x02,
  Status = 0x03,
  MoveTo = 0x04,
  Presses = 0x05,
  Releases = 0x06,
  HorizontalRange = 0x07,
  VerticalRange = 0x08,
  GraphicsCursor = 0x09,
  TextCursor = 0x0a,
  Motion = 0x0b,
  Handler = 0x0c,
  LightPenOn = 0x0d,
  LightPenOff = 0x0e,
  Ratio = 0x0f,
  Exclusion = 0x10,
  DoubleSpeed = 0x13,
  StateSize = 0x15,
  SaveState = 0x16,
  RestoreState = 0x17,
  SetPage = 0x1d,
  GetPage = 0x1e,
  SetLanguage = 0x22,
  GetLanguage = 0x23,
}

/** The driver's units in a cell of an 80-column screen. */
export const UNITS_PER_CELL = 8;
const USUAL_COLUMNS = 80;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface PointerStatus extends Point {
  /** Bit 0 is left, 1 right, 2 middle. */
  readonly buttons: number;
}

export const pointShape: shape.Shape<Point> = shape.record({ x: shape.integer(), y: shape.integer() });
export const pointerStatusShape: shape.Shape<PointerStatus> = shape.record({
  x: shape.integer(),
  y: shape.integer(),
  buttons: shape.word,
});

/** The position is that of the last press or release. */
export interface ButtonHistory extends PointerStatus {
  readonly count: number;
}

/** A graphics pointer: 16 words of screen mask, then 16 of cursor mask. */
export interface PointerShape {
  readonly hotX: number;
  readonly hotY: number;
  readonly masks: readonly number[];
}

function inEsDx(pointer: FarPointer): Partial<MouseRegisters> {
  return { es: segmentOf(pointer), dx: offsetOf(pointer) };
}

/** INT 33h by name. Positions are in the driver's units, unless cells are named; both count from 0. */
export class Pointer {
  constructor(private readonly devices: Pick<Devices, "mouse" | "video" | "memory" | "scratch">) {}

  get present(): boolean {
    return this.devices.mouse.present;
  }

  /** For the functions that have no name here. */
  call(registers: Partial<MouseRegisters>): MouseRegisters {
    return this.devices.mouse.call(registers);
  }

  get page(): number {
    return this.call({ ax: MouseFunction.GetPage }).bx;
  }

  set page(page: number) {
    this.call({ ax: MouseFunction.SetPage, bx: page });
  }

  get language(): number {
    return this.call({ ax: MouseFunction.GetLanguage }).bx;
  }

  set language(language: number) {
    this.call({ ax: MouseFunction.SetLanguage, bx: language });
  }

  /** Gives the number of buttons, or 0 without a mouse. */
  reset(): number {
    const { ax, bx } = this.call({ ax: MouseFunction.Reset });
    return ax === 0 ? 0 : bx;
  }

  show(): void {
    this.call({ ax: MouseFunction.Show });
  }

  hide(): void {
    this.call({ ax: MouseFunction.Hide });
  }

  status(): PointerStatus {
    const { bx, cx, dx } = this.call({ ax: MouseFunction.Status });
    return { buttons: bx, x: signed16(cx), y: signed16(dx) };
  }

  moveTo(x: number, y: number): void {
    this.call({ ax: MouseFunction.MoveTo, cx: x, dx: y });
  }

  presses(button: number): ButtonHistory {
    return this.history(MouseFunction.Presses, button);
  }

  releases(button: number): ButtonHistory {
    return this.history(MouseFunction.Releases, button);
  }

  limitX(lowest: number, highest: number): void {
    this.call({ ax: MouseFunction.HorizontalRange, cx: lowest, dx: highest });
  }

  limitY(lowest: number, highest: number): void {
    this.call({ ax: MouseFunction.VerticalRange, cx: lowest, dx: highest });
  }

  /** `masks` is 16 words of screen mask and 16 of cursor mask, or their address. */
  setGraphicsCursor(hotX: number, hotY: number, masks: FarPointer | readonly number[]): void {
    const bytesOf = (words: readonly number[]): number[] => words.flatMap((word) => [word & 0xff, (word >> 8) & 0xff]);
    const pointer = typeof masks === "number" ? masks : this.inScratch(bytesOf(masks));
    this.call({ ax: MouseFunction.GraphicsCursor, bx: hotX, cx: hotY, ...inEsDx(pointer) });
  }

  setShape({ hotX, hotY, masks }: PointerShape): void {
    this.setGraphicsCursor(hotX, hotY, masks);
  }

  /** Kind 0 takes two masks, and kind 1 the hardware cursor's first and last lines. */
  setTextCursor(kind: number, first: number, second: number): void {
    this.call({ ax: MouseFunction.TextCursor, bx: kind, cx: first, dx: second });
  }

  /** Mickeys since the last call. */
  motion(): Point {
    const { cx, dx } = this.call({ ax: MouseFunction.Motion });
    return { x: signed16(cx), y: signed16(dx) };
  }

  setHandler(mask: number, handler: FarPointer): void {
    this.call({ ax: MouseFunction.Handler, cx: mask, ...inEsDx(handler) });
  }

  setLightPen(on: boolean): void {
    this.call({ ax: on ? MouseFunction.LightPenOn : MouseFunction.LightPenOff });
  }

  /** Mickeys for eight units. */
  setRatio(horizontal: number, vertical: number): void {
    this.call({ ax: MouseFunction.Ratio, cx: horizontal, dx: vertical });
  }

  exclude(left: number, top: number, right: number, bottom: number): void {
    this.call({ ax: MouseFunction.Exclusion, cx: left, dx: top, si: right, di: bottom });
  }

  setDoubleSpeed(threshold: number): void {
    this.call({ ax: MouseFunction.DoubleSpeed, dx: threshold });
  }

  saveState(): Uint8Array {
    const size = this.call({ ax: MouseFunction.StateSize }).bx;
    this.call({ ax: MouseFunction.SaveState, bx: size, ...inEsDx(this.devices.scratch) });
    return guestBytes(this.devices.memory, this.devices.scratch).read(0, size);
  }

  restoreState(state: Uint8Array): void {
    this.call({ ax: MouseFunction.RestoreState, bx: state.length, ...inEsDx(this.inScratch(state)) });
  }

  /** The text cell that a position lies in. */
  toCell({ x, y }: Point): Point {
    return { x: Math.floor(x / this.unitsPerColumn), y: Math.floor(y / UNITS_PER_CELL) };
  }

  fromCell({ x, y }: Point): Point {
    return { x: x * this.unitsPerColumn, y: y * UNITS_PER_CELL };
  }

  private get unitsPerColumn(): number {
    return this.devices.video.columns < USUAL_COLUMNS ? 2 * UNITS_PER_CELL : UNITS_PER_CELL;
  }

  private history(functionNumber: MouseFunction, button: number): ButtonHistory {
    // Without a driver, the numbers of the function and the button would come back as buttons and presses.
    if (!this.present) return { buttons: 0, count: 0, x: 0, y: 0 };
    const { ax, bx, cx, dx } = this.call({ ax: functionNumber, bx: button });
    return { buttons: ax, count: bx, x: signed16(cx), y: signed16(dx) };
  }

  private inScratch(bytes: ArrayLike<number>): FarPointer {
    guestBytes(this.devices.memory, this.devices.scratch).write(0, bytes);
    return this.devices.scratch;
  }
}
