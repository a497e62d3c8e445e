import { BLOCK_HEADER_SIZE, createBitmap, type Bitmap } from "realmode/formats";
import {
  addressOf,
  bytes,
  defineType,
  guestBytes,
  SEGMENT_SIZE,
  type Bytes,
  type FarPointer,
  type GuestTask,
} from "realmode/host-calls";
import type { Tugu } from "./context.js";

/** A `pointer` to an image. TypeScript may give a Uint8Array instead. */
export const image = defineType({ ...bytes().far, pascalParameter: undefined });

export function isNil(pointed: Bytes): boolean {
  return addressOf(pointed) === 0;
}

export function fitsInSegment(width: number, height: number): boolean {
  return width > 0 && height > 0 && width * height + BLOCK_HEADER_SIZE <= SEGMENT_SIZE;
}

/** Nil, or a size that no image can have, gives an empty bitmap. */
export function readImage(pointed: Bytes): Bitmap {
  const [width, height] = [0, 2].map((at) => pointed.get(at) | (pointed.get(at + 1) << 8));
  if (isNil(pointed) || !fitsInSegment(width, height)) return createBitmap(0, 0);
  return { width, height, pixels: pointed.read(BLOCK_HEADER_SIZE, width * height) };
}

export function imageAt({ session }: Tugu, pointer: FarPointer): Bitmap {
  return readImage(guestBytes(session.memory, pointer));
}

export function* freeImage(tugu: Tugu, pointer: FarPointer): GuestTask {
  const { length } = imageAt(tugu, pointer).pixels;
  yield* tugu.session.heap.release(pointer, length > 0 ? length + BLOCK_HEADER_SIZE : undefined);
}
