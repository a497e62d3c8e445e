// The parts of the PC that a toolkit may use. None of them runs guest code, so a plain routine may use them all.
import type { VideoMode } from "../../../bios/video/api.js";
import type { MouseRegisters, MouseReport } from "../../../mouse/api.js";

/** IN and OUT. A port without a device reads as FFh. */
export interface IoPorts {
  read8(port: number): number;
  read16(port: number): number;
  write8(port: number, value: number): void;
  write16(port: number, value: number): void;
}

/** What the video card knows and its BIOS does not. */
export interface VideoCard {
  readonly kind: "vga" | "hercules";
  /** What the card's registers make it show, whatever mode the BIOS believes in. The size is in pixels. */
  showing(): { readonly kind: "text" | "graphics"; readonly width: number; readonly height: number };
  /** Until the next vertical retrace has begun. */
  secondsUntilRetrace(): number;
  /** Undefined if the card has no VESA mode of that number. */
  vesaMode(number: number): VideoMode | undefined;
  /** Puts 64 KB of a VESA mode's memory at A000h. False in any other mode, or if there is no such bank. */
  selectBank(bank: number): boolean;
}

/** The BIOS's ring of typed keys. A key is a word: the scan code above the character. */
export interface KeyQueue {
  /** Finding none tells the machine that the program is ready for a key. */
  peek(): number | undefined;
  take(): number | undefined;
  /** False if there is no room. */
  put(key: number): boolean;
  clear(): void;
}

/** The driver behind INT 33h. */
export interface MouseDriver {
  /** False on a machine that was started without one. */
  readonly present: boolean;
  readonly cursorVisible: boolean;
  /** Any function. Registers that are left out are 0, and without a driver all come back unchanged. */
  call(registers: Partial<MouseRegisters>): MouseRegisters;
  /** Tells the machine that the program is ready for the mouse, as asking for its position or buttons does by itself. */
  notePoll(): void;
  /** Runs `draw` with the cursor off the screen. */
  withCursorLifted<Result>(draw: () => Result): Result;
  /** Tells the observer of each event, before the program's handler. Gives a function that ends this. */
  observe(observer: (report: MouseReport) => void): () => void;
}

/** The manager behind INT 67h. A page has 16 KB, and the frame has four slots for them. */
export interface ExpandedMemoryManager {
  readonly frameSegment: number;
  readonly freePages: number;
  /** Gives a handle, or undefined if the manager refuses. */
  allocate(pages: number): number | undefined;
  /** False if there is no such slot, handle or page. */
  map(slot: number, handle: number, page: number): boolean;
  free(handle: number): boolean;
}

export interface Joystick {
  /** How far each axis is along its travel, from 0 (left, up) to 1. */
  readonly x: number;
  readonly y: number;
  /** Bit 0 is the first button, bit 1 the second. */
  readonly buttons: number;
}

/** The machine as a whole. */
export interface Computer {
  readonly processor: "8086" | "186" | "286" | "386";
  /** Undefined while the machine has no manager. */
  readonly ems: ExpandedMemoryManager | undefined;
  /** Stick 0 or 1; undefined unless it is plugged in. */
  joystick(index: number): Joystick | undefined;
  /** Presses the reset button. */
  reset(): void;
}
