import { clamp, signed16 } from "../base/numbers.js";
import type { VideoBios } from "../bios/video/api.js";
import type { Bus } from "../bus/bus.js";
import { MouseCondition, type MouseButton, type MouseReport } from "./api.js";
import { Cursor } from "./cursor.js";
import { AccelerationProfiles } from "./profiles.js";
import { virtualScreen, type VirtualScreen } from "./screen.js";
import { AXIS_DEFAULTS, cursorDefaults, defaultSettings, USUAL_SENSITIVITY, WHOLE_SCREEN } from "./settings.js";
import type { Settings } from "./settings.js";

export type AxisName = "x" | "y";
export type Pair = Record<AxisName, number>;

export const AXES: readonly AxisName[] = ["x", "y"];

const PIXELS_PER_RATIO = 8;

/** Something that the hand has done. */
export type Action =
  | { readonly kind: "pixel" | "cell" | "mickeys"; readonly x: number; readonly y: number }
  | { readonly kind: "button"; readonly button: MouseButton; readonly down: boolean };

interface DriverState {
  settings: Settings;
  screen: VirtualScreen;
  buttons: number;
  /** Cleared by function 1Fh. */
  enabled: boolean;
  inUse: boolean;
  /** Whether a program's event handler is running. Further events wait for it. */
  inHandler: boolean;
  /** Where the host last pointed, which may be outside the program's range. */
  hand: Pair | null;
  /** What relative motion has left over. */
  partMickey: Pair;
  partPixel: Pair;
}

/** The pointer: where it is, what has happened to it, and its picture on the screen. */
export class Driver {
  readonly state: DriverState;
  readonly profiles: AccelerationProfiles;
  private readonly cursor: Cursor;

  constructor(
    readonly bus: Bus,
    readonly video: VideoBios,
  ) {
    this.cursor = new Cursor(bus, video);
    this.profiles = new AccelerationProfiles(bus.memory);
    this.state = bus.states.keep("mouse.driver", {
      settings: defaultSettings(),
      screen: virtualScreen(video),
      buttons: 0,
      enabled: true,
      inUse: false,
      inHandler: false,
      hand: null,
      partMickey: { x: 0, y: 0 },
      partPixel: { x: 0, y: 0 },
    });
    video.onModeSet(() => this.followModeSet());
  }

  get settings(): Settings {
    return this.state.settings;
  }

  get cursorVisible(): boolean {
    return this.settings.hideCount >= 0 && !this.settings.exclusion.entered;
  }

  /** As programs are told it. */
  position(axis: AxisName): number {
    return this.settings[axis].position & -this.state.screen[axis].step;
  }

  range(axis: AxisName): [lowest: number, highest: number] {
    const { lowest, highest } = this.settings[axis];
    return highest === WHOLE_SCREEN ? [0, this.state.screen[axis].size - 1] : [lowest, highest];
  }

  /** Makes a change with the cursor off the screen, then puts it where it now belongs. */
  update<Result>(change: () => Result): Result {
    const { state, cursor } = this;
    cursor.erase();
    // A program may have loaded a font or set up the card by hand.
    state.screen = virtualScreen(this.video);
    const result = change();
    const { settings } = state;
    for (const axis of AXES) settings[axis].position = clamp(settings[axis].position, ...this.range(axis));
    cursor.erase();
    if (this.cursorVisible) cursor.draw(settings, state.screen, this.position("x"), this.position("y"));
    return result;
  }

  /** The user's preferences outlast a reset. */
  reset(): void {
    this.update(() => {
      const { x, y, language, profile, doubleSpeedSensitivity } = this.settings;
      const settings = { ...defaultSettings(), language, profile, doubleSpeedSensitivity };
      settings.x.sensitivity = x.sensitivity;
      settings.y.sensitivity = y.sensitivity;
      Object.assign(this.state, { settings, enabled: true, inHandler: false });
      this.centre();
    });
  }

  placeAt(point: Pair): void {
    for (const axis of AXES) this.settings[axis].position = point[axis];
    Object.assign(this.state, { hand: null, partPixel: { x: 0, y: 0 } });
  }

  /** Undefined if the action changes nothing. */
  apply(action: Action): MouseReport | undefined {
    const moved = { x: 0, y: 0 };
    const conditions = action.kind === "button" ? this.setButton(action.button, action.down) : this.move(action, moved);
    if (conditions === 0) return undefined;
    return {
      conditions,
      buttons: this.state.buttons,
      x: this.position("x"),
      y: this.position("y"),
      mickeysX: this.settings.x.mickeys,
      mickeysY: this.settings.y.mickeys,
      movedX: moved.x,
      movedY: moved.y,
    };
  }

  private centre(): void {
    const { screen } = this.state;
    this.placeAt({ x: screen.x.size >> 1, y: screen.y.size >> 1 });
  }

  private followModeSet(): void {
    this.cursor.forget();
    this.update(() => {
      Object.assign(this.settings, cursorDefaults());
      for (const axis of AXES) Object.assign(this.settings[axis], AXIS_DEFAULTS);
      this.state.hand = null;
    });
  }

  private setButton(button: MouseButton, down: boolean): number {
    const { state, settings } = this;
    if (Boolean(state.buttons & (1 << button)) === down) return 0;
    state.buttons ^= 1 << button;
    const tally = (down ? settings.presses : settings.releases)[button];
    Object.assign(tally, { count: signed16(tally.count + 1), x: this.position("x"), y: this.position("y") });
    return (down ? MouseCondition.LeftPressed : MouseCondition.LeftReleased) << (2 * button);
  }

  private move(action: Action & Pair, mickeys: Pair): number {
    const before = AXES.map((axis) => this.settings[axis].position);
    this.update(() => {
      if (action.kind === "mickeys") this.moveBy(action, mickeys);
      else this.moveTo(action.kind === "cell" ? this.pointOfCell(action) : this.pointOfPixel(action), mickeys);
    });
    let moved = false;
    for (const [index, axis] of AXES.entries()) {
      const setting = this.settings[axis];
      setting.mickeys = signed16(setting.mickeys + mickeys[axis]);
      moved ||= mickeys[axis] !== 0 || setting.position !== before[index];
    }
    return moved ? MouseCondition.Moved : 0;
  }

  private moveBy(motion: Pair, mickeys: Pair): void {
    const { partMickey, partPixel } = this.state;
    const speed = Math.max(Math.abs(motion.x), Math.abs(motion.y));
    const acceleration = this.profiles.factor(this.settings.profile, speed);
    for (const axis of AXES) {
      const setting = this.settings[axis];
      partMickey[axis] += (motion[axis] * Math.max(1, setting.sensitivity)) / USUAL_SENSITIVITY;
      mickeys[axis] = takeWhole(partMickey, axis);
      partPixel[axis] += (mickeys[axis] * acceleration * PIXELS_PER_RATIO) / Math.max(1, setting.ratio);
      setting.position += takeWhole(partPixel, axis);
    }
    this.state.hand = null;
  }

  /** Counts the mickeys that would have brought the pointer there. */
  private moveTo(point: Pair, mickeys: Pair): void {
    for (const axis of AXES) {
      const { position, ratio } = this.settings[axis];
      const inMickeys = (pixels: number): number => Math.floor((pixels * ratio) / PIXELS_PER_RATIO);
      mickeys[axis] = inMickeys(point[axis]) - inMickeys(this.state.hand?.[axis] ?? position);
    }
    this.placeAt(point);
    this.state.hand = point;
  }

  /** In graphics modes it is the middle of the cell. */
  private pointOfCell(cell: Pair): Pair {
    const along = (axis: AxisName): number => {
      const extent = this.state.screen[axis];
      return this.stretch(axis, cell[axis] * extent.cell + (extent.step === extent.cell ? 0 : extent.cell >> 1));
    };
    return { x: along("x"), y: along("y") };
  }

  private pointOfPixel(pixel: Pair): Pair {
    const { kind, width, height } = this.video.adapter.describe();
    const { screen } = this.state;
    return {
      x: this.stretch("x", (pixel.x * screen.x.size) / Math.max(1, width)),
      y: this.stretch("y", kind === "text" ? (pixel.y * screen.y.size) / Math.max(1, height) : pixel.y),
    };
  }

  /** A program that draws its own cursor may set a range several times the screen's, and scale positions down. */
  private stretch(axis: AxisName, coordinate: number): number {
    const [lowest, highest] = this.range(axis);
    const { size, step, cell } = this.state.screen[axis];
    const scaled = step !== cell && !this.cursorVisible && lowest === 0 && highest + cell >= 2 * size;
    return Math.floor(scaled ? (coordinate * (highest + 1)) / size : coordinate);
  }
}

function takeWhole(parts: Pair, axis: AxisName): number {
  const whole = Math.trunc(parts[axis]) + 0;
  parts[axis] -= whole;
  return whole;
}
