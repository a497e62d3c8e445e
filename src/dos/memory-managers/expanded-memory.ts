import type { Bus } from "../../bus/bus.js";
import { Guard } from "../../bus/memory.js";
import { ensure } from "./status.js";

export const enum EmsStatus {
  InvalidHandle = 0x83,
  UnknownFunction = 0x84,
  OutOfHandles = 0x85,
  MapStillSaved = 0x86,
  MoreThanExist = 0x87,
  MoreThanFree = 0x88,
  ZeroPages = 0x89,
  InvalidLogicalPage = 0x8a,
  InvalidPhysicalPage = 0x8b,
  MapAlreadySaved = 0x8d,
  MapNotSaved = 0x8e,
  UnknownSubfunction = 0x8f,
  UnknownAttribute = 0x90,
  NotSupported = 0x91,
  MovedWithOverlap = 0x92,
  RegionTooLong = 0x93,
  OverlapsMappedPage = 0x94,
  OffsetOutsidePage = 0x95,
  LongerThanMegabyte = 0x96,
  ExchangeOverlaps = 0x97,
  UnknownMemoryType = 0x98,
  NoAlternateSets = 0x9c,
  NameNotFound = 0xa0,
  BadName = 0xa1,
  AddressWraps = 0xa2,
  CorruptArray = 0xa3,
  AccessDenied = 0xa4,
}

export const FRAME_SEGMENT = 0xe000;
export const FRAME_ADDRESS = FRAME_SEGMENT * 16;
export const PAGE_SIZE = 0x4000;
export const SLOT_COUNT = 4;
/** 8 MB. */
export const PAGE_COUNT = 512;
export const HANDLE_COUNT = 255;
export const SYSTEM_HANDLE = 0;

/** What a slot of the page frame shows. */
export type Mapping = { readonly handle: number; readonly page: number } | null;

export interface Allocation {
  /** Eight characters, padded with NULs. */
  name: string;
  /** A page takes no host memory until it is first used. */
  pages: (Uint8Array | null)[];
  savedMap: Mapping[] | null;
}

export const NO_NAME = "\0".repeat(8);

const slotAddress = (slot: number): number => FRAME_ADDRESS + slot * PAGE_SIZE;

export function isSamePage(first: Mapping, second: Mapping): boolean {
  return first !== null && first.handle === second?.handle && first.page === second.page;
}

/**
 * The expanded memory pages and their frame. A page is copied into the frame when it is mapped, and back when it leaves.
 * While it shows in several slots, each store to one is repeated in the others.
 */
export class ExpandedMemory {
  private readonly state: { handles: Map<number, Allocation>; map: Mapping[] };
  private readonly mirrored: boolean[] = Array<boolean>(SLOT_COUNT).fill(false);

  constructor(private readonly bus: Bus) {
    this.state = bus.states.keep("ems.pages", { handles: new Map(), map: [] }, () => this.updateMirrors());
    bus.memory.mirrorWritten.listen((address, value) => this.mirror(address, value));
    this.freeAll();
  }

  get handles(): ReadonlyMap<number, Allocation> {
    return this.state.handles;
  }

  get currentMap(): readonly Mapping[] {
    return this.state.map;
  }

  get freePages(): number {
    return [...this.state.handles.values()].reduce((free, { pages }) => free - pages.length, PAGE_COUNT);
  }

  freeAll(): void {
    this.state.handles = new Map([[SYSTEM_HANDLE, { name: NO_NAME, pages: [], savedMap: null }]]);
    this.state.map = Array<Mapping>(SLOT_COUNT).fill(null);
    this.updateMirrors();
  }

  allocation(handle: number): Allocation {
    const allocation = this.state.handles.get(handle);
    ensure(allocation, EmsStatus.InvalidHandle);
    return allocation;
  }

  /** Returns the handle. */
  allocate(pageCount: number): number {
    const { handles } = this.state;
    this.ensureRoom(pageCount, 0);
    ensure(handles.size < HANDLE_COUNT, EmsStatus.OutOfHandles);
    let handle = 1;
    while (handles.has(handle)) handle++;
    handles.set(handle, { name: NO_NAME, pages: Array<null>(pageCount).fill(null), savedMap: null });
    return handle;
  }

  resize(handle: number, pageCount: number): void {
    const allocation = this.allocation(handle);
    this.ensureRoom(pageCount, allocation.pages.length);
    this.state.map.forEach((mapping, slot) => {
      if (mapping?.handle === handle && mapping.page >= pageCount) this.map(slot, null);
    });
    allocation.pages = Array.from({ length: pageCount }, (_, page) => allocation.pages[page] ?? null);
  }

  free(handle: number): void {
    const allocation = this.allocation(handle);
    ensure(!allocation.savedMap, EmsStatus.MapStillSaved);
    this.resize(handle, 0);
    allocation.name = NO_NAME;
    if (handle !== SYSTEM_HANDLE) this.state.handles.delete(handle);
  }

  map(slot: number, mapping: Mapping): void {
    const { memory } = this.bus;
    const { map } = this.state;
    if (mapping) ensure(mapping.page < this.allocation(mapping.handle).pages.length, EmsStatus.InvalidLogicalPage);
    ensure(slot < SLOT_COUNT, EmsStatus.InvalidPhysicalPage);
    const old = map[slot];
    if (isSamePage(old, mapping)) return;
    const address = slotAddress(slot);
    if (old) this.storeOf(old).set(memory.ram.subarray(address, address + PAGE_SIZE));
    if (mapping) {
      if (!memory.prepareBulkWrite(address, PAGE_SIZE)) memory.codeWritten.emit(address, PAGE_SIZE);
      const twin = this.addressOf(mapping);
      memory.ram.set(twin ? memory.ram.subarray(twin, twin + PAGE_SIZE) : this.storeOf(mapping), address);
    }
    map[slot] = mapping;
    this.updateMirrors();
  }

  /** Puts back a mapping that was saved earlier. If its page has been freed since, the slot is left empty. */
  restore(slot: number, mapping: Mapping): void {
    const exists = mapping && mapping.page < (this.state.handles.get(mapping.handle)?.pages.length ?? 0);
    this.map(slot, exists ? mapping : null);
  }

  /** Reads from a handle's pages as if they lay end to end, whether they are mapped or not. */
  read(handle: number, offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    this.eachPiece(handle, offset, length, (page, start, done, count) => {
      const address = this.addressOf(page);
      const source = address ? this.bus.memory.ram.subarray(address) : this.storeOf(page);
      bytes.set(source.subarray(start, start + count), done);
    });
    return bytes;
  }

  write(handle: number, offset: number, bytes: Uint8Array): void {
    this.eachPiece(handle, offset, bytes.length, (page, start, done, count) => {
      const address = this.addressOf(page);
      const piece = bytes.subarray(done, done + count);
      if (address) this.bus.memory.writeBytes(address + start, piece);
      else this.storeOf(page).set(piece, start);
    });
  }

  private eachPiece(
    handle: number,
    offset: number,
    length: number,
    visit: (page: NonNullable<Mapping>, start: number, done: number, count: number) => void,
  ): void {
    ensure(offset >= 0 && offset + length <= this.allocation(handle).pages.length * PAGE_SIZE, EmsStatus.RegionTooLong);
    for (let done = 0; done < length;) {
      const start = (offset + done) % PAGE_SIZE;
      const count = Math.min(length - done, PAGE_SIZE - start);
      visit({ handle, page: Math.floor((offset + done) / PAGE_SIZE) }, start, done, count);
      done += count;
    }
  }

  private ensureRoom(wanted: number, owned: number): void {
    ensure(wanted <= PAGE_COUNT, EmsStatus.MoreThanExist);
    ensure(wanted - owned <= this.freePages, EmsStatus.MoreThanFree);
  }

  /** Stale while the page is mapped. */
  private storeOf({ handle, page }: NonNullable<Mapping>): Uint8Array {
    return (this.allocation(handle).pages[page] ??= new Uint8Array(PAGE_SIZE));
  }

  private addressOf(page: Mapping): number | undefined {
    const slot = this.state.map.findIndex((mapping) => isSamePage(mapping, page));
    return slot < 0 ? undefined : slotAddress(slot);
  }

  private updateMirrors(): void {
    const { memory } = this.bus;
    const { map } = this.state;
    map.forEach((mapping, slot) => {
      const mirrored = map.some((other, otherSlot) => otherSlot !== slot && isSamePage(mapping, other));
      if (mirrored === this.mirrored[slot]) return;
      this.mirrored[slot] = mirrored;
      if (mirrored) memory.addGuard(Guard.Mirrored, slotAddress(slot), PAGE_SIZE);
      else memory.removeGuard(Guard.Mirrored, slotAddress(slot), PAGE_SIZE);
    });
  }

  /** A store of the value that is already there goes no further, so this does not recur for ever. */
  private mirror(address: number, value: number): void {
    const { map } = this.state;
    const written = map[Math.floor((address - FRAME_ADDRESS) / PAGE_SIZE)];
    map.forEach((mapping, slot) => {
      if (isSamePage(mapping, written)) this.bus.memory.write8(slotAddress(slot) + (address % PAGE_SIZE), value);
    });
  }
}
