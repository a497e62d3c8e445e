import type { Memory } from "../bus/memory.js";
import { BREAK_BIT } from "../devices/keyboard/keyboard.js";
import { Key, NUMPAD_CHARACTERS } from "../devices/keyboard/layout.js";
import type { Board } from "../services/board.js";
import { Bda, HeldKey, KeyboardMode, ShiftFlag, WARM_BOOT } from "./data-area.js";
import type { KeyBuffer } from "./key-buffer.js";
import { translateKey } from "./key-translation.js";
import { jumpTo, romPointer, tellStub } from "./rom.js";

/** What the stub in ROM is to do once it has ended the interrupt, as a value for AX. */
const enum Action {
  None = 0,
  Break = 0x0100,
  PrintScreen = 0x0200,
  Pause = 0x0300,
  SysReqDown = 0x8500,
  SysReqUp = 0x8501,
  /** The host does this one. */
  Reboot = -1,
}

const PREFIX = 0xe0;
const PAUSE_PREFIX = 0xe1;
const BREAK_PRESSED = 0x80;
const LED_MASK = 0x07;
const CTRL_ALT = ShiftFlag.Ctrl | ShiftFlag.Alt;

/** Where each modifier's own bit is. */
const MODIFIERS: Readonly<Record<number, readonly [Bda, number] | undefined>> = {
  [Key.Shift]: [Bda.ShiftFlags, ShiftFlag.LeftShift],
  [Key.RightShift]: [Bda.ShiftFlags, ShiftFlag.RightShift],
  [Key.Ctrl]: [Bda.HeldKeys, HeldKey.LeftCtrl],
  [Key.Alt]: [Bda.HeldKeys, HeldKey.LeftAlt],
  [Key.RightCtrl]: [Bda.KeyboardMode, KeyboardMode.RightCtrl],
  [Key.RightAlt]: [Bda.KeyboardMode, KeyboardMode.RightAlt],
};

const LOCKS: Readonly<Record<number, ShiftFlag | undefined>> = {
  [Key.CapsLock]: ShiftFlag.CapsLock,
  [Key.NumLock]: ShiftFlag.NumLock,
  [Key.ScrollLock]: ShiftFlag.ScrollLock,
};

/** INT 09h: turns scan codes into shift states and buffered keys. All its state is in the BIOS data area. */
class ScanCodeHandler {
  constructor(
    private readonly memory: Memory,
    private readonly buffer: KeyBuffer,
  ) {}

  get paused(): boolean {
    return this.has(Bda.HeldKeys, HeldKey.Paused);
  }

  handle(byte: number): Action {
    const grey = this.has(Bda.KeyboardMode, KeyboardMode.AfterE0);
    this.set(Bda.KeyboardMode, KeyboardMode.AfterE0, byte === PREFIX);
    if (byte === PAUSE_PREFIX) this.set(Bda.KeyboardMode, KeyboardMode.AfterE1, true);
    if (byte >= PREFIX) return Action.None;

    const code = byte & ~BREAK_BIT;
    const down = byte === code;
    if (this.has(Bda.KeyboardMode, KeyboardMode.AfterE1)) return this.handlePauseCode(code, down);
    const key = grey ? (PREFIX << 8) | code : code;
    const modifier = MODIFIERS[key];
    const lock = LOCKS[key];
    const breaks = down && code === Key.ScrollLock && this.has(Bda.ShiftFlags, ShiftFlag.Ctrl);
    if (breaks) return this.signalBreak();
    if (key === Key.SysReq) return this.handleSysReq(down);
    if (modifier) this.handleModifier(code, ...modifier, down);
    else if (lock) this.toggle(lock, down);
    else if (down) return this.handlePress(key);
    else if (code === Key.Numpad0) this.toggle(ShiftFlag.Insert, false);
    return Action.None;
  }

  private handlePauseCode(code: number, down: boolean): Action {
    if (code === Key.Ctrl) return Action.None;
    this.set(Bda.KeyboardMode, KeyboardMode.AfterE1, false);
    if (!down || code !== Key.NumLock || this.paused) return Action.None;
    this.set(Bda.HeldKeys, HeldKey.Paused, true);
    return Action.Pause;
  }

  private signalBreak(): Action {
    this.buffer.clear();
    this.buffer.put(0);
    this.set(Bda.BreakFlag, BREAK_PRESSED, true);
    this.set(Bda.HeldKeys, HeldKey.Paused, false);
    return Action.Break;
  }

  private handleSysReq(down: boolean): Action {
    if (down === this.has(Bda.HeldKeys, HeldKey.SysReq)) return Action.None;
    this.set(Bda.HeldKeys, HeldKey.SysReq, down);
    return down ? Action.SysReqDown : Action.SysReqUp;
  }

  private handleModifier(code: number, field: Bda, bit: number, down: boolean): void {
    this.set(field, bit, down);
    if (code === Key.Ctrl) {
      const held = this.has(Bda.HeldKeys, HeldKey.LeftCtrl) || this.has(Bda.KeyboardMode, KeyboardMode.RightCtrl);
      this.set(Bda.ShiftFlags, ShiftFlag.Ctrl, held);
    } else if (code === Key.Alt) {
      const held = this.has(Bda.HeldKeys, HeldKey.LeftAlt) || this.has(Bda.KeyboardMode, KeyboardMode.RightAlt);
      this.set(Bda.ShiftFlags, ShiftFlag.Alt, held);
      if (held) return;
      const typed = this.memory.read8(Bda.AltKeypadValue);
      this.memory.write8(Bda.AltKeypadValue, 0);
      if (typed !== 0) this.buffer.put(typed);
    }
  }

  /** A key that repeats toggles only once. */
  private toggle(flag: ShiftFlag, down: boolean): void {
    const { memory } = this;
    if (down && !this.has(Bda.HeldKeys, flag)) this.set(Bda.ShiftFlags, flag, !this.has(Bda.ShiftFlags, flag));
    this.set(Bda.HeldKeys, flag, down);
    const leds = (memory.read8(Bda.ShiftFlags) >> 4) & LED_MASK;
    memory.write8(Bda.KeyboardLeds, (memory.read8(Bda.KeyboardLeds) & ~LED_MASK) | leds);
  }

  private handlePress(key: number): Action {
    const { memory } = this;
    const code = key & 0xff;
    const shifts = memory.read8(Bda.ShiftFlags);
    // Keyboards wrap some grey keys in the codes of a shift key, with the prefix.
    if (code === Key.Shift || code === Key.RightShift) return Action.None;
    if (code === Key.NumpadDecimal && (shifts & CTRL_ALT) === CTRL_ALT) return Action.Reboot;
    if (this.paused) {
      this.set(Bda.HeldKeys, HeldKey.Paused, false);
      return Action.None;
    }
    if (key === Key.PrintScreen && !(shifts & CTRL_ALT)) return Action.PrintScreen;
    if (shifts & ShiftFlag.Alt) {
      const digit = parseInt(NUMPAD_CHARACTERS[key - Key.Numpad7], 10);
      memory.write8(Bda.AltKeypadValue, Number.isNaN(digit) ? 0 : memory.read8(Bda.AltKeypadValue) * 10 + digit);
    }
    const word = translateKey(key, shifts);
    if (word >> 8 === Key.Numpad0 && (word & 0xff) !== "0".charCodeAt(0)) this.toggle(ShiftFlag.Insert, true);
    if (word !== 0) this.buffer.put(word);
    return Action.None;
  }

  private has(field: Bda, bit: number): boolean {
    return (this.memory.read8(field) & bit) !== 0;
  }

  private set(field: Bda, bit: number, on: boolean): void {
    const value = this.memory.read8(field);
    this.memory.write8(field, on ? value | bit : value & ~bit);
  }
}

export function installKeyboardInterrupt(board: Board, buffer: KeyBuffer): void {
  const { cpu, memory, traps } = board;
  const handler = new ScanCodeHandler(memory, buffer);
  traps.on("bios.scanCode", () => {
    const action = handler.handle(cpu.al);
    if (action !== Action.Reboot) {
      cpu.ax = action;
      return;
    }
    memory.write16(Bda.ResetFlag, WARM_BOOT);
    jumpTo(cpu, romPointer(memory, "post"));
  });
  traps.on("bios.pause", () => {
    tellStub(cpu, handler.paused);
    if (handler.paused) board.keyWanted.emit(true);
  });
}
