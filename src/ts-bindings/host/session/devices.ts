import type { VideoServices } from "../../../bios/video/api.js";
import { findMode, isVesa } from "../../../bios/video/modes.js";
import { farPointer, type FarPointer } from "../../../bus/address.js";
import type { Clock } from "../../../bus/clock.js";
import type { Registers } from "../../../cpu/cpu.js";
import { FRAME_SEGMENT, type ExpandedMemory } from "../../../dos/memory-managers/expanded-memory.js";
import { statusOf } from "../../../dos/memory-managers/status.js";
import type { Pc } from "../../../pc/pc.js";
import { BANK_SIZE, VIDEO_MEMORY_SIZE } from "../../../vga/planes.js";
import { Vga } from "../../../vga/vga.js";
import type { GuestMemory } from "../../types/memory.js";
import type { Computer, ExpandedMemoryManager, IoPorts, KeyQueue, MouseDriver, VideoCard } from "./capabilities.js";

/** RAM among the ROMs, which no program owns: the buffer of the layer's DOS calls, then a stack for TypeScript's. */
export const SCRATCH = { pointer: farPointer(0xf800, 0), size: 0x3000 };

/** INT 33h's functions for the position, the presses, the releases and the motion. */
const MOUSE_POLLS: readonly unknown[] = [0x03, 0x05, 0x06, 0x0b];
const FIRST_JOYSTICK_BUTTON_BIT = 4;

function videoCard({ video, board }: Pc): VideoCard {
  return {
    kind: video.kind,
    showing: () => video.describe(),
    // A tick more, so that rounding cannot leave the same retrace still to come.
    secondsUntilRetrace: () => (video.ticksUntilRetrace() + 1) / board.clock.ticksPerSecond,
    vesaMode(number) {
      const mode = video instanceof Vga ? findMode(number) : undefined;
      return mode && isVesa(mode) && mode.number === number ? mode : undefined;
    },
    selectBank(bank) {
      if (!(video instanceof Vga && video.superVga.mode) || bank < 0 || bank >= VIDEO_MEMORY_SIZE / BANK_SIZE)
        return false;
      video.setSuperVga({ bank });
      return true;
    },
  };
}

function keyQueue({ bios: { keyBuffer } }: Pc, onKeyWanted: () => void): KeyQueue {
  return {
    peek() {
      if (keyBuffer.empty) onKeyWanted();
      return keyBuffer.peek();
    },
    take: () => keyBuffer.take(),
    put: (key) => keyBuffer.put(key),
    clear: () => keyBuffer.clear(),
  };
}

function mouseDriver({ mouse, specification }: Pc): MouseDriver {
  const present = specification.drivers.mouse;
  const notePoll = (): void => mouse.polled.emit();
  return {
    present,
    get cursorVisible() {
      return mouse.cursorVisible;
    },
    call(registers) {
      if (MOUSE_POLLS.includes(registers.ax)) notePoll();
      return present ? mouse.call(registers) : { ax: 0, bx: 0, cx: 0, dx: 0, si: 0, di: 0, es: 0, ...registers };
    },
    notePoll,
    withCursorLifted: (draw) => mouse.withCursorLifted(draw),
    observe: (observer) => mouse.observe(observer),
  };
}

function memoryManager(pages: ExpandedMemory): ExpandedMemoryManager {
  const succeeds = (work: () => unknown): boolean => statusOf(() => void work()) === 0;
  return {
    frameSegment: FRAME_SEGMENT,
    get freePages() {
      return pages.freePages;
    },
    allocate(count) {
      let handle: number | undefined;
      return count > 0 && succeeds(() => (handle = pages.allocate(count))) ? handle : undefined;
    },
    map: (slot, handle, page) => succeeds(() => pages.map(slot & 0xffff, { handle, page: page & 0xffff })),
    free: (handle) => succeeds(() => pages.free(handle)),
  };
}

function computer({ board: { cpu }, chipset: { gamePort }, system }: Pc): Computer {
  return {
    processor: cpu.model,
    get ems() {
      return system.ems?.present ? memoryManager(system.ems.pages) : undefined;
    },
    joystick(index) {
      const [x, y] = [0, 1].map((axis) => gamePort.travel(2 * index + axis));
      if (x === undefined || y === undefined) return undefined;
      return { x, y, buttons: (~gamePort.buttons >> (FIRST_JOYSTICK_BUTTON_BIT + 2 * index)) & 0b11 };
    },
    reset: () => cpu.reset(),
  };
}

/** What a session offers of the PC. An engine names the members that it needs, and is given a session. */
export class Devices {
  readonly memory: GuestMemory;
  readonly ports: IoPorts;
  /** The CPU's own, live: a handler finds its inputs here, and leaves its results. */
  readonly registers: Registers;
  /** INT 10h as plain functions. */
  readonly video: VideoServices;
  readonly card: VideoCard;
  readonly keys: KeyQueue;
  readonly mouse: MouseDriver;
  readonly computer: Computer;
  /** 12 KB of RAM that no program owns, for what an interrupt wants by address. Every DOS call overwrites it. */
  readonly scratch: FarPointer = SCRATCH.pointer;
  /** @internal Whether the running routine has looked for a key and found none. */
  keyWanted = false;
  /** @internal */
  protected readonly clock: Clock;

  /** @internal */
  constructor(pc: Pc) {
    const { memory, ports, cpu, clock } = pc.board;
    this.clock = clock;
    this.memory = memory;
    this.ports = ports;
    this.registers = cpu;
    this.video = pc.videoBios;
    this.card = videoCard(pc);
    this.keys = keyQueue(pc, () => (this.keyWanted = true));
    this.mouse = mouseDriver(pc);
    this.computer = computer(pc);
  }

  /** Lets time pass for the routine's work: about as many ticks as the original ran instructions. */
  charge(ticks: number): void {
    if (ticks > 0) this.clock.charge(ticks);
  }
}
