import { Signal } from "../base/events.js";
import { allocateRam } from "./host-ram.js";
import { decodeCp437 } from "../base/cp437.js";

/** Where things lie in the one buffer that the interpreter and compiled code share. */
export const enum Layout {
  /** Guest RAM starts at 0. The address bus has 24 lines, as on a 286 or 386SX. */
  RamSize = 0x100_0000,
  /** A wide access at the top of RAM spills into padding, not into the guard map. */
  GuardStart = RamSize + 0x1_0000,
  /** The CPU's registers, and the tables of its compiler. */
  CpuStart = 2 * GuardStart,
  SharedStart = CpuStart + 0x90_0000,
  Size = SharedStart + 0x70_0000,
}

/** Why a byte cannot simply be stored. The guard map holds these bits for every byte of RAM. */
export const enum Guard {
  /** An engine has cached a translation of this byte. */
  Code = 1,
  Rom = 2,
  Video = 4,
  /** The byte is visible at a second address too, as an EMS page can be. */
  Mirrored = 8,
}

export const enum VideoWindow {
  Start = 0xa0000,
  End = 0xc0000,
  /** An address is in the window when shifting it right by `Shift` gives `Index`. */
  Shift = 17,
  Index = Start >>> Shift,
}

/** The adapter behind A0000h to BFFFFh. Addresses are physical. */
export interface VideoMemory {
  /** A VGA's state, laid out as `Path` says. */
  readonly path?: Int32Array;
  read(address: number): number;
  /** Reads without loading the latches. */
  peek(address: number): number;
  write(address: number, value: number): void;
}

/** Where a module of firmware lies, and the offsets of its labels. */
export interface FirmwareLayout<Label extends string = string> {
  readonly segment: number;
  readonly origin: number;
  readonly labels: Readonly<Record<Label, number>>;
}

const A20_BIT = 0x10_0000;
const GUARD_PAGE_SHIFT = 12;

/** The physical address space. Every address is valid: the bus drops the bits that it has no lines for. */
export class Memory {
  /** @internal Absent where the host has no WebAssembly, or no room for it. Only the DOM's types know its type. */
  readonly wasm: WebAssembly.Memory | undefined;
  readonly buffer: ArrayBuffer;
  /** Raw RAM. Stores that bypass `write8` and its kin skip the guards, and so leave cached code stale. */
  readonly ram: Uint8Array;
  readonly guards: Uint8Array;
  /** The modules in ROM, by name. A restored machine has those of the release that made it. */
  readonly firmware = new Map<string, FirmwareLayout>();
  addressMask: number = Layout.RamSize - 1;
  video: VideoMemory;
  /** Without an adapter, the video window is RAM like any other. */
  hasVideo = false;
  /** Told before bytes marked as `Guard.Code` change. */
  readonly codeWritten = new Signal<[address: number, length: number]>();
  readonly mirrorWritten = new Signal<[address: number, value: number]>();
  /** Told when the A20 gate moves, or the part of the video window that is plain RAM changes. */
  readonly mapChanged = new Signal();

  /** For each 4 KB, every guard bit that may be set in it; lets bulk transfers skip the byte map. */
  private readonly pageGuards = new Uint8Array(Layout.GuardStart >>> GUARD_PAGE_SHIFT);
  private readonly guardDwords: Int32Array;
  private sharedEnd: number = Layout.SharedStart;

  constructor(shared = false) {
    const { wasm, buffer } = allocateRam(Layout.Size, shared);
    this.wasm = wasm;
    this.buffer = buffer;
    const ram = new Uint8Array(this.buffer, 0, Layout.GuardStart);
    this.ram = ram;
    this.guards = new Uint8Array(this.buffer, Layout.GuardStart, Layout.GuardStart);
    this.guardDwords = new Int32Array(this.buffer, Layout.GuardStart, Layout.GuardStart / 4);
    this.video = { read: (at) => ram[at], peek: (at) => ram[at], write: (at, value) => void (ram[at] = value) };
  }

  /** Whether `wasm` is a shared memory, which a module must know to import it. No other thread ever has it. */
  get isShared(): boolean {
    return typeof SharedArrayBuffer === "function" && this.buffer instanceof SharedArrayBuffer;
  }

  get a20(): boolean {
    return (this.addressMask & A20_BIT) !== 0;
  }

  set a20(enabled: boolean) {
    if (enabled === this.a20) return;
    this.addressMask ^= A20_BIT;
    this.mapChanged.emit();
  }

  /** Reserves zeroed bytes in `buffer`, out of the guest's reach, for state that compiled code uses. Returns their offset. */
  allocateShared(size: number): number {
    const start = this.sharedEnd;
    this.sharedEnd = (start + size + 15) & ~15;
    if (this.sharedEnd > Layout.Size) throw new Error("the shared area of machine memory is full");
    return start;
  }

  attachVideo(video: VideoMemory): void {
    this.video = video;
    this.hasVideo = true;
    this.addGuard(Guard.Video, VideoWindow.Start, VideoWindow.End - VideoWindow.Start);
  }

  /** Makes one part of the video window plain RAM, and gives the rest back to the adapter. The length may be 0. */
  mapVideoAsRam(start: number, length: number): void {
    const end = length > 0 ? start + length : VideoWindow.End;
    const from = end - length;
    this.addGuard(Guard.Video, VideoWindow.Start, from - VideoWindow.Start);
    this.removeGuard(Guard.Video, from, length);
    this.addGuard(Guard.Video, end, VideoWindow.End - end);
  }

  loadRom(address: number, bytes: Uint8Array): void {
    this.codeWritten.emit(address, bytes.length);
    this.ram.set(bytes, address);
    this.addGuard(Guard.Rom, address, bytes.length);
  }

  addGuard(guard: Guard, address: number, length: number): void {
    const { guards, pageGuards } = this;
    const end = address + length;
    for (let page = address >>> GUARD_PAGE_SHIFT; page << GUARD_PAGE_SHIFT < end; page++) {
      const from = Math.max(address, page << GUARD_PAGE_SHIFT);
      const to = Math.min(end, (page + 1) << GUARD_PAGE_SHIFT);
      if ((pageGuards[page] & ~guard) === 0) this.fillGuards(guard, from, to);
      else for (let at = from; at < to; at++) guards[at] |= guard;
      pageGuards[page] |= guard;
    }
    if (guard === Guard.Video) this.mapChanged.emit();
  }

  removeGuard(guard: Guard, address: number, length: number): void {
    const { guards, pageGuards } = this;
    const end = address + length;
    for (let page = address >>> GUARD_PAGE_SHIFT; page << GUARD_PAGE_SHIFT < end; page++) {
      if (!(pageGuards[page] & guard)) continue;
      const from = Math.max(address, page << GUARD_PAGE_SHIFT);
      const to = Math.min(end, (page + 1) << GUARD_PAGE_SHIFT);
      if (pageGuards[page] === guard) this.fillGuards(0, from, to);
      else for (let at = from; at < to; at++) guards[at] &= ~guard;
      if (to - from === 1 << GUARD_PAGE_SHIFT) pageGuards[page] &= ~guard;
    }
    if (guard === Guard.Video) this.mapChanged.emit();
  }

  /** Adds `Guard.Code` to the few bytes of one instruction. */
  guardCode(address: number, length: number): void {
    for (let at = address; at < address + length; at++) {
      this.guards[at] |= Guard.Code;
      this.pageGuards[at >>> GUARD_PAGE_SHIFT] |= Guard.Code;
    }
  }

  read8(address: number): number {
    const at = address & this.addressMask;
    return this.isVideo(at) ? this.video.read(at) : this.ram[at];
  }

  read16(address: number): number {
    return this.read8(address) | (this.read8(address + 1) << 8);
  }

  /** The result is unsigned. */
  read32(address: number): number {
    return (this.read16(address) | (this.read16(address + 2) << 16)) >>> 0;
  }

  /** Reads with no effect on any device. */
  peek8(address: number): number {
    const at = address & this.addressMask;
    return this.isVideo(at) ? this.video.peek(at) : this.ram[at];
  }

  write8(address: number, value: number): void {
    const at = address & this.addressMask;
    if (this.guards[at] === 0) this.ram[at] = value;
    else this.writeGuarded(at, value & 0xff);
  }

  write16(address: number, value: number): void {
    this.write8(address, value);
    this.write8(address + 1, value >> 8);
  }

  write32(address: number, value: number): void {
    this.write16(address, value);
    this.write16(address + 2, value >> 16);
  }

  /** Returns a copy. */
  readBytes(address: number, length: number): Uint8Array {
    if (this.isPlainToRead(address, length)) return this.ram.slice(address, address + length);
    const bytes = new Uint8Array(length);
    for (let index = 0; index < length; index++) bytes[index] = this.read8(address + index);
    return bytes;
  }

  writeBytes(address: number, bytes: ArrayLike<number>): void {
    if (this.prepareBulkWrite(address, bytes.length)) this.ram.set(bytes, address);
    else for (let index = 0; index < bytes.length; index++) this.write8(address + index, bytes[index]);
  }

  fill(address: number, length: number, value: number): void {
    if (this.prepareBulkWrite(address, length)) this.ram.fill(value, address, address + length);
    else for (let index = 0; index < length; index++) this.write8(address + index, value);
  }

  /** Reads CP437 text up to its terminator, or `maxLength` bytes if none comes. */
  readString(address: number, maxLength: number, terminator = 0): string {
    let length = 0;
    while (length < maxLength && this.peek8(address + length) !== terminator) length++;
    return decodeCp437(this.readBytes(address, length));
  }

  isVideo(address: number): boolean {
    return address >>> VideoWindow.Shift === VideoWindow.Index && (this.guards[address] & Guard.Video) !== 0;
  }

  /** Whole pages go four bytes at a time, since a shared memory is filled element by element. */
  private fillGuards(guards: number, from: number, to: number): void {
    if (to - from < 1 << GUARD_PAGE_SHIFT) this.guards.fill(guards, from, to);
    else this.guardDwords.fill(guards * 0x0101_0101, from / 4, to / 4);
  }

  private writeGuarded(address: number, value: number): void {
    const guard = this.guards[address];
    if (guard & Guard.Rom) return;
    if (guard & Guard.Video) return this.video.write(address, value);
    if (this.ram[address] === value) return;
    if (guard & Guard.Code) this.codeWritten.emit(address, 1);
    this.ram[address] = value;
    if (guard & Guard.Mirrored) this.mirrorWritten.emit(address, value);
  }

  /** Whether the range can be read straight from `ram`. */
  isPlainToRead(address: number, length: number): boolean {
    return this.isFlat(address, length) && !this.mayHaveGuard(Guard.Video, address, length);
  }

  /** Whether the range can be stored straight into `ram`; if so, code cached from it has been dropped. */
  prepareBulkWrite(address: number, length: number): boolean {
    if (!this.isFlat(address, length)) return false;
    if (this.mayHaveGuard(Guard.Rom | Guard.Video | Guard.Mirrored, address, length)) return false;
    if (this.mayHaveGuard(Guard.Code, address, length)) this.codeWritten.emit(address, length);
    return true;
  }

  /** Whether the bus passes every address of the range unchanged. */
  private isFlat(address: number, length: number): boolean {
    return address >= 0 && address + length <= (this.a20 ? Layout.RamSize : A20_BIT);
  }

  private mayHaveGuard(guards: number, address: number, length: number): boolean {
    for (let page = address >>> GUARD_PAGE_SHIFT; page << GUARD_PAGE_SHIFT < address + length; page++) {
      if (this.pageGuards[page] & guards) return true;
    }
    return false;
  }
}
