// The functions of INT 33h that describe the driver, and those that versions 7 and 8 added.
import { image } from "../../firmware/mouse/image.js";
import { linear } from "../bus/address.js";
import type { Driver } from "./driver.js";
import { MINUS_ONE, takeMickeys, type MouseFunctions, type Results } from "./functions.js";
import { PROFILE_COUNT, PROFILES_SIZE } from "./profiles.js";

const VERSION = 0x0805;
const PS2_MOUSE = 4;
const GRAPHICS_CURSOR = 2;
const INVALID_PROFILE = 0xfffe;
const FIRST_ADVANCED = 0x25;
const VIDEO_MODES = [0, 1, 2, 3, 4, 5, 6, 7, 0x0d, 0x0e, 0x0f, 0x10, 0x11, 0x12, 0x13];

const { segment } = image;

function isProfile(number: number): boolean {
  return number >= 1 && number <= PROFILE_COUNT;
}

function generalInformation({ settings, video }: Driver): Results {
  const cursorType = video.mode.model === "text" ? settings.textCursor.hardware : GRAPHICS_CURSOR;
  return { ax: (cursorType << 12) | (settings.interruptRate << 8), bx: 0, cx: 0, dx: 0 };
}

/** Sixteen bytes of options, and then the acceleration profiles. */
function switchSettings({ settings, profiles }: Driver): number[] {
  const { language, x, y, doubleSpeedSensitivity, profile, interruptRate } = settings;
  const options = [PS2_MOUSE, language, x.sensitivity, y.sensitivity, doubleSpeedSensitivity, profile, interruptRate];
  const primaryAndSecondaryButton = [1, 3];
  return [...options, 0, 0, 0, 0, ...primaryAndSecondaryButton, 0, 0, 0, ...profiles.read()];
}

export const ADVANCED_FUNCTIONS: MouseFunctions = {
  0x24: { name: "get version and type", run: () => ({ bx: VERSION, cx: PS2_MOUSE << 8 }) },
  0x25: { name: "get general information", run: generalInformation },
  0x26: {
    name: "get maximum coordinates",
    run: ({ state }) => ({ bx: Number(!state.enabled), cx: state.screen.x.size - 1, dx: state.screen.y.size - 1 }),
  },
  0x27: {
    name: "get masks and motion",
    run(driver) {
      const { screenMask, cursorMask } = driver.settings.textCursor;
      return { ax: screenMask, bx: cursorMask, ...takeMickeys(driver) };
    },
  },
  0x28: { name: "set video mode", run: ({ video }, { cx }) => ({ cx: cx === 0 || video.setMode(cx) ? 0 : cx }) },
  0x29: {
    name: "enumerate video modes",
    run: ({ video }, { cx }) => {
      const modes = video.adapter.kind === "vga" ? VIDEO_MODES : [video.mode.number];
      return { cx: modes.find((mode) => mode > cx) ?? 0, dx: 0 };
    },
  },
  0x2a: {
    name: "get hot spot",
    run: ({ settings }) => ({ ax: settings.hideCount, bx: settings.x.hotSpot, cx: settings.y.hotSpot, dx: PS2_MOUSE }),
  },
  0x2b: {
    name: "load acceleration profiles",
    run({ settings, profiles, bus }, { bx, si, es }) {
      if (bx !== MINUS_ONE && !isProfile(bx)) return { ax: MINUS_ONE };
      profiles.load(bx === MINUS_ONE ? undefined : bus.memory.readBytes(linear(es, si), PROFILES_SIZE));
      settings.profile = bx === MINUS_ONE ? 1 : bx;
      return { ax: 0 };
    },
  },
  0x2c: {
    name: "get acceleration profiles",
    run: ({ settings, profiles }) => ({ ax: 0, bx: settings.profile, es: segment, si: profiles.offsetOf("profiles") }),
  },
  0x2d: {
    name: "select acceleration profile",
    run({ settings, profiles }, { bx }) {
      if (isProfile(bx)) settings.profile = bx;
      const ax = isProfile(bx) || bx === MINUS_ONE ? 0 : INVALID_PROFILE;
      return { ax, bx: settings.profile, es: segment, si: profiles.nameOffset(settings.profile) };
    },
  },
  0x2f: { name: "reset hardware", run: () => ({ ax: MINUS_ONE }) },
  0x30: { name: "get BallPoint information", run: () => ({ ax: MINUS_ONE }) },
  0x31: {
    name: "get ranges",
    run(driver) {
      const [[ax, cx], [bx, dx]] = [driver.range("x"), driver.range("y")];
      return { ax, bx, cx, dx };
    },
  },
  0x32: {
    name: "get advanced functions",
    run() {
      let ax = 0;
      for (let bit = 0; bit < 16; bit++) if (ADVANCED_FUNCTIONS[FIRST_ADVANCED + bit]) ax |= 0x8000 >> bit;
      return { ax, bx: 0, cx: 0, dx: 0 };
    },
  },
  0x33: {
    name: "get switch settings",
    run(driver, { cx, dx, es }) {
      const bytes = switchSettings(driver).slice(0, cx);
      driver.bus.memory.writeBytes(linear(es, dx), bytes);
      return { ax: 0, cx: bytes.length };
    },
  },
  0x34: {
    name: "get initialization file",
    run: ({ profiles }) => ({ ax: 0, es: segment, dx: profiles.offsetOf("initializationFile") }),
  },
  0x4d: { name: "get copyright", run: ({ profiles }) => ({ es: segment, di: profiles.offsetOf("copyright") }) },
  0x6d: { name: "get version pointer", run: ({ profiles }) => ({ es: segment, di: profiles.offsetOf("version") }) },
};
