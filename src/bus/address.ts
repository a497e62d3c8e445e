import { hex } from "../base/numbers.js";

/** A far pointer as it lies in memory: the segment in the high word, the offset in the low one. */
export type FarPointer = number;

export const PARAGRAPH_SIZE = 16;
export const SEGMENT_SIZE = 0x10000;

export function farPointer(segment: number, offset: number): FarPointer {
  return ((segment << 16) | (offset & 0xffff)) >>> 0;
}

export function segmentOf(pointer: FarPointer): number {
  return pointer >>> 16;
}

export function offsetOf(pointer: FarPointer): number {
  return pointer & 0xffff;
}

/** The address that segment:offset means in real mode. The offset wraps within its segment. */
export function linear(segment: number, offset: number): number {
  return (segment & 0xffff) * PARAGRAPH_SIZE + (offset & 0xffff);
}

export function linearOf(pointer: FarPointer): number {
  return linear(segmentOf(pointer), offsetOf(pointer));
}

export function formatPointer(pointer: FarPointer): string {
  return `${hex(segmentOf(pointer), 4)}:${hex(offsetOf(pointer), 4)}`;
}
