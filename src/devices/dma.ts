import { Signal } from "../base/events.js";
import type { Bus } from "../bus/bus.js";
import type { Memory } from "../bus/memory.js";

const FIRST_PAGE_PORT = 0x80;
/** Which page register belongs to each channel. */
const PAGE_REGISTERS = [7, 3, 1, 2];

const enum Register {
  /** Status when read. */
  Command = 0x8,
  SingleMask = 0xa,
  Mode = 0xb,
  ClearFlipFlop = 0xc,
  MasterClear = 0xd,
  ClearMasks = 0xe,
  AllMasks = 0xf,
}

const enum Mode {
  ToMemory = 0x04,
  DirectionMask = 0x0c,
  AutoInitialise = 0x10,
  Decrement = 0x20,
}

const COMMAND_DISABLE = 0x04;
const SET_MASK = 0x04;

interface Channel {
  address: number;
  /** One less than the number of bytes left. */
  count: number;
  baseAddress: number;
  baseCount: number;
  mode: number;
}

/** The 8237A that serves 8-bit channels 0 to 3, with the page registers. Devices move their bytes in batches. */
export class Dma {
  /** Told before the guest looks at or changes a register, so that a device can catch up. */
  readonly accessing = new Signal();
  readonly changed = new Signal();

  private readonly state = {
    channels: PAGE_REGISTERS.map((): Channel => ({ address: 0, count: 0, baseAddress: 0, baseCount: 0, mode: 0 })),
    pages: new Uint8Array(16),
    masks: 0x0f,
    command: 0,
    /** A bit for each channel that has reached the end of its count. */
    finished: 0,
    highByteNext: false,
  };
  private readonly memory: Memory;

  constructor({ memory, ports, states }: Bus) {
    const { state } = this;
    this.memory = memory;
    states.keep("dma", state);
    ports.attach(0, 16, {
      read: (port) => {
        this.accessing.emit();
        return this.read(port);
      },
      write: (port, value) => {
        this.accessing.emit();
        this.write(port, value);
        this.changed.emit();
      },
    });
    ports.attach(FIRST_PAGE_PORT, state.pages.length, {
      read: (port) => state.pages[port - FIRST_PAGE_PORT],
      write: (port, value) => {
        this.accessing.emit();
        state.pages[port - FIRST_PAGE_PORT] = value;
      },
    });
  }

  reset(): void {
    Object.assign(this.state, { masks: 0x0f, command: 0, finished: 0, highByteNext: false });
  }

  /** How many bytes a channel will move before it stops; Infinity if it starts again by itself. */
  available(index: number): number {
    const { masks, command, channels } = this.state;
    if (masks & (1 << index) || command & COMMAND_DISABLE) return 0;
    return channels[index].mode & Mode.AutoInitialise ? Infinity : channels[index].count + 1;
  }

  /** Takes a byte from memory. The address lines of the chip do not pass the A20 gate. */
  take(index: number): number {
    const byte = this.memory.ram[this.address(index)];
    this.skip(index, 1);
    return byte;
  }

  /** Puts a byte in memory, if the channel is set up for that direction. */
  give(index: number, byte: number): void {
    const { mode } = this.state.channels[index];
    if ((mode & Mode.DirectionMask) === Mode.ToMemory) this.memory.write8(this.address(index), byte);
    this.skip(index, 1);
  }

  /** Counts bytes as moved, up to what is `available`. */
  skip(index: number, bytes: number): void {
    const { state } = this;
    const channel = state.channels[index];
    let steps = bytes;
    if (bytes > channel.count) {
      state.finished |= 1 << index;
      if (channel.mode & Mode.AutoInitialise) {
        steps = (bytes - channel.count - 1) % (channel.baseCount + 1);
        channel.address = channel.baseAddress;
        channel.count = channel.baseCount;
      } else {
        state.masks |= 1 << index;
      }
    }
    channel.address = (channel.address + (channel.mode & Mode.Decrement ? -steps : steps)) & 0xffff;
    channel.count = (channel.count - steps) & 0xffff;
  }

  private address(index: number): number {
    return (this.state.pages[PAGE_REGISTERS[index]] << 16) | this.state.channels[index].address;
  }

  /** Where in a 16-bit register the next byte lies. */
  private nextShift(): number {
    this.state.highByteNext = !this.state.highByteNext;
    return this.state.highByteNext ? 0 : 8;
  }

  private read(port: number): number {
    const { state } = this;
    if (port < Register.Command) {
      const { address, count } = state.channels[port >> 1];
      return (port & 1 ? count : address) >> this.nextShift();
    }
    if (port === Register.AllMasks) return 0xf0 | state.masks;
    if (port !== Register.Command) return 0xff;
    const { finished } = state;
    state.finished = 0;
    return finished;
  }

  private write(port: number, value: number): void {
    const { state } = this;
    if (port < Register.Command) {
      const channel = state.channels[port >> 1];
      const shift = this.nextShift();
      const merge = (word: number): number => (word & ~(0xff << shift)) | (value << shift);
      if (port & 1) channel.count = channel.baseCount = merge(channel.baseCount);
      else channel.address = channel.baseAddress = merge(channel.baseAddress);
      return;
    }
    const bit = 1 << (value & 3);
    if (port === Register.Command) state.command = value;
    if (port === Register.SingleMask) state.masks = value & SET_MASK ? state.masks | bit : state.masks & ~bit;
    if (port === Register.Mode) state.channels[value & 3].mode = value;
    if (port === Register.ClearFlipFlop) state.highByteNext = false;
    if (port === Register.MasterClear) this.reset();
    if (port === Register.ClearMasks) state.masks = 0;
    if (port === Register.AllMasks) state.masks = value & 0x0f;
  }
}
