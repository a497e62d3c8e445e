import type { Bus } from "../../bus/bus.js";
import { Layout } from "../../bus/memory.js";
import { ensure } from "./status.js";

export const enum XmsStatus {
  NotImplemented = 0x80,
  HmaInUse = 0x91,
  HmaNotAllocated = 0x93,
  A20StillEnabled = 0x94,
  OutOfMemory = 0xa0,
  OutOfHandles = 0xa1,
  InvalidHandle = 0xa2,
  InvalidSourceHandle = 0xa3,
  InvalidSourceOffset = 0xa4,
  InvalidTargetHandle = 0xa5,
  InvalidTargetOffset = 0xa6,
  InvalidLength = 0xa7,
  NotLocked = 0xaa,
  Locked = 0xab,
  LockOverflow = 0xac,
  SmallerUmb = 0xb0,
  NoUmb = 0xb1,
  InvalidUmb = 0xb2,
}

export const KILOBYTE = 1024;

/** Above the high memory area. */
const POOL_START = 0x11_0000;
const HANDLE_COUNT = 128;
const MOST_LOCKS = 0xff;

/** Its address and size are in bytes. */
export interface Block {
  address: number;
  size: number;
  locks: number;
}

/** The extended memory blocks. They lie in RAM, so a program can also reach a locked one by its address. */
export class ExtendedMemory {
  private readonly state: { blocks: Map<number, Block> };

  constructor(private readonly bus: Bus) {
    this.state = bus.states.keep("xms.blocks", { blocks: new Map() });
  }

  get freeHandles(): number {
    return HANDLE_COUNT - this.state.blocks.size;
  }

  get largestFreeKilobytes(): number {
    return Math.max(...this.gaps().map(({ size }) => size)) / KILOBYTE;
  }

  get freeKilobytes(): number {
    return this.gaps().reduce((sum, { size }) => sum + size, 0) / KILOBYTE;
  }

  freeAll(): void {
    this.state.blocks.clear();
  }

  block(handle: number, statusIfInvalid = XmsStatus.InvalidHandle): Readonly<Block> {
    const block = this.state.blocks.get(handle);
    ensure(block, statusIfInvalid);
    return block;
  }

  /** Returns the handle. */
  allocate(kilobytes: number): number {
    const { blocks } = this.state;
    ensure(this.freeHandles > 0, XmsStatus.OutOfHandles);
    const size = kilobytes * KILOBYTE;
    let handle = 1;
    while (blocks.has(handle)) handle++;
    blocks.set(handle, { address: this.findRoom(size), size, locks: 0 });
    return handle;
  }

  free(handle: number): void {
    ensure(this.block(handle).locks === 0, XmsStatus.Locked);
    this.state.blocks.delete(handle);
  }

  /** The block keeps its contents, and its place if there is room. */
  resize(handle: number, kilobytes: number): void {
    const block: Block = this.block(handle);
    ensure(block.locks === 0, XmsStatus.Locked);
    const size = kilobytes * KILOBYTE;
    const fits = this.gaps(block).some(
      (gap) => gap.address <= block.address && block.address + size <= gap.address + gap.size,
    );
    const address = fits ? block.address : this.findRoom(size, block);
    this.bus.memory.ram.copyWithin(address, block.address, block.address + Math.min(size, block.size));
    Object.assign(block, { address, size });
  }

  /** Returns the block's address. */
  lock(handle: number): number {
    const block: Block = this.block(handle);
    ensure(block.locks < MOST_LOCKS, XmsStatus.LockOverflow);
    block.locks++;
    return block.address;
  }

  unlock(handle: number): void {
    const block: Block = this.block(handle);
    ensure(block.locks > 0, XmsStatus.NotLocked);
    block.locks--;
  }

  /** The block's bytes themselves, until it is resized or freed. No code runs from there, so they may be written. */
  bytes(handle: number, statusIfInvalid?: XmsStatus): Uint8Array {
    const { address, size } = this.block(handle, statusIfInvalid);
    return this.bus.memory.ram.subarray(address, address + size);
  }

  private findRoom(size: number, except?: Block): number {
    const gap = this.gaps(except).find((candidate) => candidate.size >= size);
    ensure(gap, XmsStatus.OutOfMemory);
    return gap.address;
  }

  private gaps(except?: Block): { address: number; size: number }[] {
    const blocks = [...this.state.blocks.values()].filter((block) => block !== except && block.size > 0);
    blocks.sort((a, b) => a.address - b.address);
    const starts = [POOL_START, ...blocks.map(({ address, size }) => address + size)];
    return starts.map((address, index) => ({ address, size: (blocks.at(index)?.address ?? Layout.RamSize) - address }));
  }
}
