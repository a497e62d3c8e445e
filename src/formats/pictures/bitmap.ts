/** One byte a pixel, top row first, without padding. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
}

/** A bitmap of colour 0. */
export function createBitmap(width: number, height: number): Bitmap {
  return { width, height, pixels: new Uint8Array(width * height) };
}

/** A bitmap with a computed colour for each pixel. */
export function mapBitmap(width: number, height: number, colourAt: (x: number, y: number) => number): Bitmap {
  const bitmap = createBitmap(width, height);
  for (let y = 0, at = 0; y < height; y++) for (let x = 0; x < width; x++) bitmap.pixels[at++] = colourAt(x, y);
  return bitmap;
}

/** A copy with left and right swapped. */
export function mirroredBitmap({ width, height, pixels }: Bitmap): Bitmap {
  return mapBitmap(width, height, (x, y) => pixels[y * width + width - 1 - x]);
}

/** A copy with top and bottom swapped. */
export function upsideDownBitmap({ width, height, pixels }: Bitmap): Bitmap {
  return mapBitmap(width, height, (x, y) => pixels[(height - 1 - y) * width + x]);
}

/** Unpacks a glyph or a mask: whole bytes a row, bit 7 leftmost. */
export function bitmapFromBits(bits: Uint8Array, width: number, height: number, on = 1, off = 0): Bitmap {
  const rowSize = Math.ceil(width / 8);
  return mapBitmap(width, height, (x, y) => (bits[y * rowSize + (x >> 3)] & (0x80 >> (x & 7)) ? on : off));
}
