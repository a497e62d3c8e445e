const HIDDEN = 0x2000;
const BEYOND_SCAN_LINES = 0xe0e0;

/**
 * Programs give cursor shapes for the CGA's cell of eight lines. Returns the lines that have the same look in a taller
 * cell: an overline, a full or half block, or a bar at the bottom.
 */
export function emulateCursor(shape: number, cellHeight: number): number {
  if (shape & BEYOND_SCAN_LINES) return shape & 0x6000 ? HIDDEN : shape & 0x1f1f;
  const first = shape >> 8;
  const last = shape & 0xff;
  const bottom = cellHeight - 1;
  // On a 6845 this wraps round the cell, which a VGA cannot do.
  if (last < first) return last === 0 ? shape : (last << 8) | bottom;
  if (last <= 3) return shape;
  if (last - first > 2) return ((first > 2 ? cellHeight >> 1 : first) << 8) | bottom;
  const end = cellHeight > 13 ? bottom - 1 : bottom;
  return (Math.max(end - (last - first), 0) << 8) | end;
}
