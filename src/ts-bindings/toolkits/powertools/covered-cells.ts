// The block that `col_menu` gives. It starts with the cells between the caller's corners, as `save_bkg` stores them.
// A frame and its shadow may reach further, so a mark follows, the size of all that was covered, and those cells.
import {
  area,
  areaAt,
  bytesOfPatch,
  heightOf,
  intersection,
  isEmpty,
  patchOfBytes,
  widthOf,
  type Area,
  type TextScreen,
} from "realmode/engines";
import type { Bytes } from "realmode/host-calls";

const MARK = [0xa5, 0x3c];
const SIZE_BYTES = 2;

function bytesFor(where: Area): number {
  return 2 * widthOf(where) * heightOf(where);
}

/** What lies to the right of the box, and what lies below it. */
function overhangs(box: Area, { right, bottom }: Area): Area[] {
  return [
    area(box.right + 1, box.top, right, bottom),
    area(box.left, box.bottom + 1, Math.min(box.right, right), bottom),
  ].filter((piece) => !isEmpty(piece));
}

export function saveCovered(screen: TextScreen, box: Area, covered: Area): number[] {
  const cells = (where: Area): number[] => [...bytesOfPatch(screen.save(where))];
  return [...cells(box), ...MARK, widthOf(covered), heightOf(covered), ...overhangs(box, covered).flatMap(cells)];
}

/** `blockSize` is known if the block is one that `col_menu` gave. A buffer that `save_bkg` filled will do too. */
export function restoreCovered(screen: TextScreen, box: Area, reach: Area, block: Bytes, blockSize?: number): void {
  const put = (where: Area, start: number): number => {
    screen.restore(where.left, where.top, patchOfBytes(widthOf(where), block.read(start, bytesFor(where))));
    return start + bytesFor(where);
  };
  const sized = (start: number): Area =>
    intersection(areaAt(reach.left, reach.top, block.get(start), block.get(start + 1)), reach);
  const isMarked = MARK.every((byte, index) => block.get(bytesFor(box) + index) === byte);
  // In a snapshot of release 0.1.0, a block has the size first and then all the cells.
  if (!isMarked && blockSize === SIZE_BYTES + bytesFor(sized(0))) return void put(sized(0), SIZE_BYTES);
  let next = put(box, 0) + MARK.length;
  const pieces = isMarked ? overhangs(box, sized(next)) : [];
  next += SIZE_BYTES;
  for (const piece of pieces) next = put(piece, next);
}
