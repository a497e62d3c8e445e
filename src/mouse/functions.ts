// The functions of INT 33h that Microsoft's driver had by version 6.
import { clamp, signed16 } from "../base/numbers.js";
import { linear } from "../bus/address.js";
import type { MouseRegisters } from "./api.js";
import type { AxisName, Driver } from "./driver.js";
import { BUTTON_COUNT, CURSOR_SIZE, settingsFromWords, settingsToWords, USUAL_THRESHOLD } from "./settings.js";
import type { Handler, Tally } from "./settings.js";

export type Results = Partial<MouseRegisters> | undefined;

export interface MouseFunction {
  /** For the trace. */
  readonly name: string;
  /** Returns the registers that change. */
  run(driver: Driver, registers: Readonly<MouseRegisters>): Results;
}

export type MouseFunctions = Readonly<Record<number, MouseFunction | undefined>>;

export const MINUS_ONE = 0xffff;
/** The bits of an alternate handler's mask for Shift, Ctrl and Alt. */
export const SHIFT_KEY_BITS = 0xe0;

const GREATEST_SENSITIVITY = 100;
const FASTEST_RATE = 4;
const LAST_LANGUAGE = 8;
/** Marks a buffer that function 16h has filled. It changes with the layout of `Settings`. */
const STATE_SIGNATURE = 0x316d;

/** A function that returns nothing and may change how the cursor looks. */
function setter(name: string, change: (driver: Driver, registers: MouseRegisters) => unknown): MouseFunction {
  return { name, run: (driver, registers) => void driver.update(() => change(driver, registers)) };
}

function reset(driver: Driver): Results {
  driver.reset();
  return { ax: MINUS_ONE, bx: BUTTON_COUNT };
}

function takeTally(driver: Driver, tallies: Tally[], button: number): Results {
  const tally = tallies[Math.min(button, BUTTON_COUNT - 1)];
  const results = { ax: driver.state.buttons, bx: tally.count, cx: tally.x, dx: tally.y };
  tally.count = 0;
  return results;
}

function ordered(first: number, second: number): [number, number] {
  const [a, b] = [signed16(first), signed16(second)];
  return a <= b ? [a, b] : [b, a];
}

function rangeSetter(name: string, axis: AxisName): MouseFunction {
  return setter(name, ({ settings }, { cx, dx }) => {
    [settings[axis].lowest, settings[axis].highest] = ordered(cx, dx);
  });
}

export function takeMickeys({ settings: { x, y } }: Driver): Results {
  const results = { cx: x.mickeys, dx: y.mickeys };
  x.mickeys = y.mickeys = 0;
  return results;
}

function handlerIn({ cx, dx, es }: MouseRegisters): Handler {
  return { mask: cx, segment: es, offset: dx };
}

export function alternateHandlerFor({ settings }: Driver, mask: number): Handler | undefined {
  return settings.alternateHandlers.find((handler) => ((handler.mask ^ mask) & SHIFT_KEY_BITS) === 0);
}

function setSensitivity({ settings }: Driver, x: number, y: number, doubleSpeed: number): undefined {
  settings.x.sensitivity = Math.min(x, GREATEST_SENSITIVITY);
  settings.y.sensitivity = Math.min(y, GREATEST_SENSITIVITY);
  settings.doubleSpeedSensitivity = Math.min(doubleSpeed, GREATEST_SENSITIVITY);
}

export const BASIC_FUNCTIONS: MouseFunctions = {
  0x00: { name: "reset", run: reset },
  0x01: setter("show cursor", ({ settings }) => {
    settings.hideCount = Math.min(settings.hideCount + 1, 0);
    settings.exclusion.active = settings.exclusion.entered = 0;
  }),
  0x02: setter("hide cursor", ({ settings }) => (settings.hideCount = Math.max(settings.hideCount - 1, -0x8000))),
  0x03: {
    name: "get position and buttons",
    run: (driver) => ({ bx: driver.state.buttons, cx: driver.position("x"), dx: driver.position("y") }),
  },
  0x04: setter("set position", (driver, { cx, dx }) => {
    // A program that writes back what it has read must not lose the part of a cell that the pointer has crossed.
    const keep = (axis: AxisName, value: number): number =>
      value === driver.position(axis) ? driver.settings[axis].position : value;
    driver.placeAt({ x: keep("x", signed16(cx)), y: keep("y", signed16(dx)) });
  }),
  0x05: { name: "get presses", run: (driver, { bx }) => takeTally(driver, driver.settings.presses, bx) },
  0x06: { name: "get releases", run: (driver, { bx }) => takeTally(driver, driver.settings.releases, bx) },
  0x07: rangeSetter("set horizontal range", "x"),
  0x08: rangeSetter("set vertical range", "y"),
  0x09: setter("set graphics cursor", ({ settings, bus }, { bx, cx, dx, es }) => {
    const word = (index: number): number => bus.memory.read16(linear(es, dx + 2 * index));
    settings.screenMask = settings.screenMask.map((_, row) => word(row));
    settings.cursorMask = settings.cursorMask.map((_, row) => word(CURSOR_SIZE + row));
    settings.x.hotSpot = signed16(bx);
    settings.y.hotSpot = signed16(cx);
  }),
  0x0a: setter("set text cursor", ({ settings, video }, { bx, cx, dx }) => {
    settings.textCursor = { hardware: Number(bx !== 0), screenMask: cx, cursorMask: dx };
    if (bx !== 0) video.cursorShape = ((cx & 0xff) << 8) | (dx & 0xff);
  }),
  0x0b: { name: "get motion", run: takeMickeys },
  0x0c: { name: "set handler", run: ({ settings }, registers) => void (settings.handler = handlerIn(registers)) },
  0x0d: { name: "light pen on", run: ({ settings }) => void (settings.lightPen = 1) },
  0x0e: { name: "light pen off", run: ({ settings }) => void (settings.lightPen = 0) },
  0x0f: {
    name: "set mickey ratio",
    run({ settings }, { cx, dx }): undefined {
      if (signed16(cx) > 0 && signed16(dx) > 0) [settings.x.ratio, settings.y.ratio] = [cx, dx];
    },
  },
  0x10: setter("set exclusion area", ({ settings: { exclusion } }, { cx, dx, si, di }) => {
    [exclusion.left, exclusion.right] = ordered(cx, si);
    [exclusion.top, exclusion.bottom] = ordered(dx, di);
    exclusion.active = 1;
  }),
  0x13: {
    name: "set double-speed threshold",
    run: ({ settings }, { dx }) => void (settings.doubleSpeedThreshold = dx || USUAL_THRESHOLD),
  },
  0x14: {
    name: "swap handler",
    run({ settings }, registers) {
      const { mask, segment, offset } = settings.handler;
      settings.handler = handlerIn(registers);
      return { cx: mask, dx: offset, es: segment };
    },
  },
  0x15: { name: "get state size", run: ({ settings }) => ({ bx: 2 * (1 + settingsToWords(settings).length) }) },
  0x16: {
    name: "save state",
    run({ settings, bus }, { dx, es }): undefined {
      const words = [STATE_SIGNATURE, ...settingsToWords(settings)];
      words.forEach((word, index) => bus.memory.write16(linear(es, dx + 2 * index), word));
    },
  },
  0x17: setter("restore state", ({ state, bus }, { dx, es }) => {
    let index = 0;
    const nextWord = (): number => bus.memory.read16(linear(es, dx + 2 * index++));
    if (nextWord() === STATE_SIGNATURE) Object.assign(state, { settings: settingsFromWords(nextWord), hand: null });
  }),
  0x18: {
    name: "set alternate handler",
    run(driver, registers) {
      const slot = alternateHandlerFor(driver, registers.cx) ?? alternateHandlerFor(driver, 0);
      if (!slot || !(registers.cx & SHIFT_KEY_BITS)) return { ax: MINUS_ONE };
      Object.assign(slot, handlerIn(registers));
      if ((registers.cx & 0xff & ~SHIFT_KEY_BITS) === 0) slot.mask = 0;
      return undefined;
    },
  },
  0x19: {
    name: "get alternate handler",
    run(driver, { cx }) {
      const handler = cx & SHIFT_KEY_BITS ? alternateHandlerFor(driver, cx) : undefined;
      return handler ? { bx: handler.segment, cx: handler.mask, dx: handler.offset } : { ax: MINUS_ONE, cx: 0 };
    },
  },
  0x1a: { name: "set sensitivity", run: (driver, { bx, cx, dx }) => setSensitivity(driver, bx, cx, dx) },
  0x1b: {
    name: "get sensitivity",
    run: ({ settings }) => ({
      bx: settings.x.sensitivity,
      cx: settings.y.sensitivity,
      dx: settings.doubleSpeedSensitivity,
    }),
  },
  0x1c: {
    name: "set interrupt rate",
    run: ({ settings }, { bx }) => void (settings.interruptRate = clamp(bx, 0, FASTEST_RATE)),
  },
  0x1d: setter("set page", ({ settings }, { bx }) => (settings.page = bx)),
  0x1e: { name: "get page", run: ({ settings }) => ({ bx: settings.page }) },
  0x20: { name: "enable driver", run: ({ state }) => void (state.enabled = true) },
  0x21: { name: "software reset", run: reset },
  0x22: {
    name: "set language",
    run: ({ settings }, { bx }) => void (settings.language = bx <= LAST_LANGUAGE ? bx : 0),
  },
  0x23: { name: "get language", run: ({ settings }) => ({ bx: settings.language }) },
};
