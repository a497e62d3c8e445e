import { hex } from "../base/numbers.js";
import { Flag } from "../cpu/cpu.js";
import type { Keyboard } from "../devices/keyboard/keyboard.js";
import type { Board } from "../services/board.js";
import { serve, setReturnFlag, type Service, type ServiceTable } from "../services/interrupts.js";
import { Bda, HeldKey, KeyboardMode, ShiftFlag } from "./data-area.js";
import type { KeyBuffer } from "./key-buffer.js";
import { asEnhancedKey, asStandardKey } from "./key-translation.js";
import { tellStub } from "./rom.js";

const enum KeyFunction {
  Read = 0x00,
  Check = 0x01,
  ShiftFlags = 0x02,
  /** Added to the first three functions. */
  Enhanced = 0x10,
}

const SET_REPEAT_RATE = 0x05;
const GET_REPEAT_RATE = 0x06;
const DELAY_SHIFT = 5;
const RATE_MASK = 0x1f;
/** Setting and getting the repeat rate, the keyboard's identity, and the enhanced functions. */
const CAPABILITIES = 0x3c;
const KEYBOARD_IDENTITY = 0x41ab;
const SYSREQ_HELD = 0x80;

/** INT 16h. */
export function installKeyboardServices(board: Board, buffer: KeyBuffer, keyboard: Keyboard): void {
  const { cpu, memory } = board;

  /** Drops the keys before the first one that the function in AH can return. */
  function nextKey(): number | undefined {
    const convert = cpu.ah & KeyFunction.Enhanced ? asEnhancedKey : asStandardKey;
    // A guest can set pointers that never meet, so count the keys as well.
    for (let word = buffer.peek(), left = 0x8000; word !== undefined && left > 0; word = buffer.peek(), left--) {
      const key = convert(word);
      if (key !== undefined) return key;
      buffer.take();
    }
    return undefined;
  }

  const read: Service = {
    name: "read key",
    run() {
      cpu.ax = nextKey() ?? 0;
      buffer.take();
    },
    outputs: () => hex(cpu.ax, 4),
  };

  const check: Service = {
    name: "check for key",
    run() {
      const key = nextKey();
      if (key !== undefined) cpu.ax = key;
      setReturnFlag(board, Flag.Zero, key === undefined);
      setReturnFlag(board, Flag.Interrupt, true);
    },
    outputs: () => (buffer.empty ? "none" : hex(cpu.ax, 4)),
  };

  const services: ServiceTable = {
    0x00: read,
    0x01: check,
    0x02: { name: "get shift flags", run: () => (cpu.ax = memory.read8(Bda.ShiftFlags)) },
    0x03: {
      name: "repeat rate",
      run() {
        if (cpu.al === SET_REPEAT_RATE) keyboard.typematic = ((cpu.bh & 3) << DELAY_SHIFT) | (cpu.bl & RATE_MASK);
        if (cpu.al === GET_REPEAT_RATE)
          [cpu.bh, cpu.bl] = [keyboard.typematic >> DELAY_SHIFT, keyboard.typematic & RATE_MASK];
      },
    },
    0x05: { name: "store key", inputs: () => hex(cpu.cx, 4), run: () => (cpu.al = buffer.put(cpu.cx) ? 0 : 1) },
    0x09: { name: "get capabilities", run: () => (cpu.al = CAPABILITIES) },
    0x0a: { name: "get keyboard identity", run: () => (cpu.bx = KEYBOARD_IDENTITY) },
    0x10: read,
    0x11: check,
    0x12: {
      name: "get extended shift flags",
      run() {
        const held = memory.read8(Bda.HeldKeys);
        const locks = ShiftFlag.ScrollLock | ShiftFlag.NumLock | ShiftFlag.CapsLock;
        cpu.al = memory.read8(Bda.ShiftFlags);
        cpu.ah =
          (held & (HeldKey.LeftCtrl | HeldKey.LeftAlt | locks)) |
          (memory.read8(Bda.KeyboardMode) & (KeyboardMode.RightCtrl | KeyboardMode.RightAlt)) |
          (held & HeldKey.SysReq ? SYSREQ_HELD : 0);
      },
    },
  };

  board.traps.on("bios.keyboard", () => {
    const basic = cpu.ah & ~KeyFunction.Enhanced;
    // Asking for the shift flags is a poll too: Rogue does that while it watches the buffer's pointers.
    if (basic <= KeyFunction.Check ? nextKey() === undefined : basic === KeyFunction.ShiftFlags && buffer.empty) {
      const { ip } = cpu;
      board.keyWanted.emit(basic === KeyFunction.Read);
      // The host may have asked for the trap to run again, once it has read its input.
      if (cpu.ip !== ip) return;
      if (basic === KeyFunction.Read && nextKey() === undefined) return tellStub(cpu, true);
    }
    tellStub(cpu, false);
    // IBM's dispatcher counts AH down as it looks for the function, and programs detect the enhanced BIOS by that.
    if (!serve(board, 0x16, cpu.ah, services) && cpu.ah > 0x12) cpu.ah -= 0x12;
  });
}
