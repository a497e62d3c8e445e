// The arrays in guest memory through which programs save, restore and change what the page frame shows.
import type { Memory } from "../../bus/memory.js";
import { EmsStatus, FRAME_SEGMENT, PAGE_SIZE, SLOT_COUNT } from "./expanded-memory.js";
import type { ExpandedMemory, Mapping } from "./expanded-memory.js";
import { ensure } from "./status.js";

const UNMAPPED = 0xffff;

const SLOT_PARAGRAPHS = PAGE_SIZE / 16;
/** A handle and a page. */
const MAPPING_SIZE = 4;
/** A segment and a mapping. */
const PARTIAL_ENTRY_SIZE = 2 + MAPPING_SIZE;

export const WHOLE_MAP_SIZE = SLOT_COUNT * MAPPING_SIZE;

export function segmentOfSlot(slot: number): number {
  return FRAME_SEGMENT + slot * SLOT_PARAGRAPHS;
}

function slotOfSegment(segment: number): number {
  const slot = (segment - FRAME_SEGMENT) / SLOT_PARAGRAPHS;
  ensure(Number.isInteger(slot) && slot >= 0 && slot < SLOT_COUNT, EmsStatus.InvalidPhysicalPage);
  return slot;
}

export class MapArrays {
  constructor(
    private readonly memory: Memory,
    private readonly pages: ExpandedMemory,
  ) {}

  mapPage(handle: number, page: number, slot: number): void {
    this.pages.allocation(handle);
    this.pages.map(slot, page === UNMAPPED ? null : { handle, page });
  }

  /** Each entry is a logical page, and then a slot's number or its segment. */
  mapList(handle: number, address: number, count: number, bySegment: boolean): void {
    this.pages.allocation(handle);
    for (let at = address; at < address + 4 * count; at += 4) {
      const place = this.memory.read16(at + 2);
      this.mapPage(handle, this.memory.read16(at), bySegment ? slotOfSegment(place) : place);
    }
  }

  saveWhole(address: number): void {
    for (let slot = 0; slot < SLOT_COUNT; slot++) this.save(slot, address + slot * MAPPING_SIZE);
  }

  restoreWhole(address: number): void {
    this.wholeAt(address).forEach((mapping, slot) => this.pages.restore(slot, mapping));
  }

  /** The two arrays may be the same one. */
  swapWhole(source: number, target: number): void {
    const wanted = this.wholeAt(source);
    this.saveWhole(target);
    wanted.forEach((mapping, slot) => this.pages.restore(slot, mapping));
  }

  partialSize(count: number): number {
    ensure(count <= SLOT_COUNT, EmsStatus.InvalidPhysicalPage);
    return 2 + count * PARTIAL_ENTRY_SIZE;
  }

  /** The list is a count and that many segments. */
  savePartial(list: number, address: number): void {
    const { memory } = this;
    const segments = Array.from({ length: this.countAt(list) }, (_, index) => memory.read16(list + 2 + 2 * index));
    memory.write16(address, segments.length);
    segments.forEach((segment, index) => {
      const entry = address + this.partialSize(index);
      memory.write16(entry, segment);
      this.save(slotOfSegment(segment), entry + 2);
    });
  }

  restorePartial(address: number): void {
    for (let index = 0, count = this.countAt(address); index < count; index++) {
      const entry = address + this.partialSize(index);
      this.pages.restore(slotOfSegment(this.memory.read16(entry)), this.mappingAt(entry + 2));
    }
  }

  private countAt(address: number): number {
    const count = this.memory.read16(address);
    ensure(count <= SLOT_COUNT, EmsStatus.CorruptArray);
    return count;
  }

  private save(slot: number, address: number): void {
    const mapping: Mapping = this.pages.currentMap[slot];
    this.memory.write16(address, mapping?.handle ?? UNMAPPED);
    this.memory.write16(address + 2, mapping?.page ?? UNMAPPED);
  }

  private mappingAt(address: number): Mapping {
    return { handle: this.memory.read16(address), page: this.memory.read16(address + 2) };
  }

  /** Read in full before any page moves, since the array may lie in the frame. */
  private wholeAt(address: number): Mapping[] {
    return Array.from({ length: SLOT_COUNT }, (_, slot) => this.mappingAt(address + slot * MAPPING_SIZE));
  }
}
