import {
  array,
  Bda,
  declarations,
  HeldKey,
  int,
  KeyboardMode,
  PicPort,
  shape,
  ShiftFlag,
  variable,
  type nothing,
  type Parameter,
  type Routine,
} from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../context.js";
import { statePart, type StateOf } from "../state.js";

export const KEYBOARD_VECTOR = 0x09;
const KEYBOARD_DATA = 0x60;
const SCAN_CODES = 128;
export const END_OF_INTERRUPT = 0x20;
const RELEASED = 0x80;
const GREY_PREFIX = 0xe0;
const PAUSE_PREFIX = 0xe1;
/** The keyboard wraps some grey keys in presses of these. */
const SHIFT_CODES = [0x2a, 0x36];
/** From a lock's bit in the shift flags to that of its light. */
const LIGHT_SHIFT = 4;

export const keyboardVariables = {
  kbdon: variable("After `installkbd`: 1 for each scan code whose key is down.", array(int, SCAN_CODES)),
  keypressed: variable("After `installkbd`: goes up with each key press.", int),
};

export const keyboardState = statePart({ afterGreyPrefix: shape.boolean }, () => ({ afterGreyPrefix: false }));
export type KeyboardState = StateOf<typeof keyboardState>;
type KeyboardWgt = Wgt<GlobalsOf<typeof keyboardVariables>, KeyboardState>;

const { routine, procedure } = declarations<KeyboardWgt>();

/** Serves INT 09h, so that the BIOS sees nothing. Gives the key that has gone down or up, if one has. */
export function takeKeyChange({
  session: { ports },
  state,
}: Wgt<unknown, KeyboardState>): { code: number; down: boolean } | undefined {
  const byte = ports.read8(KEYBOARD_DATA);
  const code = byte & ~RELEASED;
  const isPrefix = byte === GREY_PREFIX || byte === PAUSE_PREFIX;
  const isKey = !isPrefix && !(state.afterGreyPrefix && SHIFT_CODES.includes(code));
  state.afterGreyPrefix = byte === GREY_PREFIX;
  ports.write8(PicPort.Master, END_OF_INTERRUPT);
  return isKey ? { code, down: byte === code } : undefined;
}

export function onKeyboardInterrupt(wgt: KeyboardWgt): void {
  const { globals } = wgt;
  const change = takeKeyChange(wgt);
  if (!change) return;
  if (change.down && globals.kbdon[change.code] === 0) globals.keypressed++;
  globals.kbdon[change.code] = Number(change.down);
}

function flagReader(what: string, field: Bda, bit: number): Routine<KeyboardWgt, readonly [], typeof int, "plain"> {
  return routine(`1 if ${what}.`, [], int, ({ memory }) => Number((memory.read8(field) & bit) !== 0));
}

type Switch = Routine<KeyboardWgt, readonly [Parameter<"state", number, number>], typeof nothing, "plain">;

function lockSetter(name: string, flag: ShiftFlag): Switch {
  return procedure(`Turns ${name} and its light on or off.`, [int("state")], ({ memory }, { state }) => {
    const change = (field: Bda, bit: number): void =>
      memory.write8(field, (memory.read8(field) & ~bit) | (state === 0 ? 0 : bit));
    change(Bda.ShiftFlags, flag);
    change(Bda.KeyboardLeds, flag >> LIGHT_SHIFT);
  });
}

export const keyboardRoutines = {
  installkbd: procedure("Takes the keyboard from the BIOS, and keeps `kbdon` up to date.", [], (wgt) => {
    wgt.globals.kbdon = new Array<number>(SCAN_CODES).fill(0);
    wgt.session.hookInterrupt(KEYBOARD_VECTOR, "keyboard");
  }),

  uninstallkbd: procedure("Gives the keyboard back.", [], ({ session }) => session.unhookInterrupt(KEYBOARD_VECTOR)),

  wget_capslock: flagReader("Caps Lock is on", Bda.ShiftFlags, ShiftFlag.CapsLock),
  wget_numlock: flagReader("Num Lock is on", Bda.ShiftFlags, ShiftFlag.NumLock),
  wget_scrlock: flagReader("Scroll Lock is on", Bda.ShiftFlags, ShiftFlag.ScrollLock),
  wget_lshift: flagReader("the left Shift is down", Bda.ShiftFlags, ShiftFlag.LeftShift),
  wget_rshift: flagReader("the right Shift is down", Bda.ShiftFlags, ShiftFlag.RightShift),
  wget_lctrl: flagReader("the left Ctrl is down", Bda.HeldKeys, HeldKey.LeftCtrl),
  wget_rctrl: flagReader("the right Ctrl is down", Bda.KeyboardMode, KeyboardMode.RightCtrl),
  wget_lalt: flagReader("the left Alt is down", Bda.HeldKeys, HeldKey.LeftAlt),
  wget_ralt: flagReader("the right Alt is down", Bda.KeyboardMode, KeyboardMode.RightAlt),
  wset_capslock: lockSetter("Caps Lock", ShiftFlag.CapsLock),
  wset_numlock: lockSetter("Num Lock", ShiftFlag.NumLock),
  wset_scrlock: lockSetter("Scroll Lock", ShiftFlag.ScrollLock),
};
