// Quantities that many parts store.
import * as shape from "../../base/stored/shape.js";

/** Ticks of the machine's clock, or cycles of a chip's, since power-on. Sums of two are still exact in a double. */
export const moment = shape.integer(0, 2 ** 52);
export const momentOrNever = shape.where(
  shape.number(0, Infinity),
  "it is a whole moment or infinite",
  (value) => value === Infinity || moment.is(value),
);
/** Kept signed or unsigned, as the guest gave it. */
export const anyWord = shape.integer(-0x8000, 0xffff);
export const anyDword = shape.integer(-0x8000_0000, 0xffff_ffff);
export const byteList = shape.list(shape.byte);

/** Stored like any list, for a field that the code only reads. */
export const readOnlyList: <Value>(of: shape.Shape<Value>, most?: number) => shape.Shape<readonly Value[]> = shape.list;
