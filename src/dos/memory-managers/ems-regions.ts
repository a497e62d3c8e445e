// Function 57h: moving and exchanging regions of conventional and expanded memory.
import { linear } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import { EmsStatus, FRAME_ADDRESS, PAGE_SIZE, type ExpandedMemory } from "./expanded-memory.js";
import { ensure } from "./status.js";

const MEGABYTE = 0x10_0000;

/** Offsets in the request. */
const enum Field {
  Length = 0,
  Source = 4,
  Target = 11,
}

/** Offsets in the description of either side. */
const enum Side {
  Type = 0,
  Handle = 1,
  Offset = 3,
  SegmentOrPage = 5,
}

const enum MemoryType {
  Conventional = 0,
  Expanded = 1,
}

interface Region {
  /** Undefined for conventional memory. */
  readonly handle: number | undefined;
  readonly start: number;
}

function regionAt(memory: Memory, pages: ExpandedMemory, field: number, length: number): Region {
  const type = memory.read8(field + Side.Type);
  const offset = memory.read16(field + Side.Offset);
  const segmentOrPage = memory.read16(field + Side.SegmentOrPage);
  if (type === MemoryType.Conventional) {
    const start = linear(segmentOrPage, offset);
    ensure(start + length <= MEGABYTE, EmsStatus.AddressWraps);
    return { handle: undefined, start };
  }
  ensure(type === MemoryType.Expanded, EmsStatus.UnknownMemoryType);
  const handle = memory.read16(field + Side.Handle);
  const pageCount = pages.allocation(handle).pages.length;
  const start = segmentOrPage * PAGE_SIZE + offset;
  ensure(offset < PAGE_SIZE, EmsStatus.OffsetOutsidePage);
  ensure(segmentOrPage < pageCount, EmsStatus.InvalidLogicalPage);
  ensure(start + length <= pageCount * PAGE_SIZE, EmsStatus.RegionTooLong);
  return { handle, start };
}

/** Whether a conventional region reaches, through the page frame, bytes of an expanded one. */
function meetInFrame(pages: ExpandedMemory, conventional: Region, expanded: Region, length: number): boolean {
  return pages.currentMap.some((mapping, slot) => {
    if (conventional.handle !== undefined || !mapping || mapping.handle !== expanded.handle) return false;
    const starts = [conventional.start - FRAME_ADDRESS - slot * PAGE_SIZE, expanded.start - mapping.page * PAGE_SIZE];
    return Math.max(0, ...starts) < Math.min(PAGE_SIZE, Math.min(...starts) + length);
  });
}

/** Returns the number of bytes. A move between overlapping regions is made, and then reported by its status. */
export function transferRegion(memory: Memory, pages: ExpandedMemory, request: number, exchange: boolean): number {
  const length = memory.read32(request + Field.Length);
  ensure(length <= MEGABYTE, EmsStatus.LongerThanMegabyte);
  const source = regionAt(memory, pages, request + Field.Source, length);
  const target = regionAt(memory, pages, request + Field.Target, length);
  const overlap = source.handle === target.handle && Math.abs(source.start - target.start) < length;
  const aliased = meetInFrame(pages, source, target, length) || meetInFrame(pages, target, source, length);
  ensure(!aliased, EmsStatus.OverlapsMappedPage);
  ensure(!(exchange && overlap), EmsStatus.ExchangeOverlaps);
  const read = ({ handle, start }: Region): Uint8Array =>
    handle === undefined ? memory.readBytes(start, length) : pages.read(handle, start, length);
  const write = ({ handle, start }: Region, bytes: Uint8Array): void =>
    handle === undefined ? memory.writeBytes(start, bytes) : pages.write(handle, start, bytes);
  const bytes = read(source);
  if (exchange) write(source, read(target));
  write(target, bytes);
  ensure(!overlap, EmsStatus.MovedWithOverlap);
  return length;
}
