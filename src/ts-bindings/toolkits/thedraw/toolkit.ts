import {
  addressOf,
  bytes,
  declarations,
  defineToolkit,
  int,
  offsetOf,
  SEGMENT_SIZE,
  type Session,
} from "realmode/host-calls";
import { uncrunch } from "./crunch.js";

const BYTES_PER_ROW = 160;
const TICKS_PER_CELL = 5;

const { procedure } = declarations<Session>();
/** Untyped, since TheDraw's own image files declare their data as `unsigned char`. */
const farBytes = bytes().far;

export const toolkit = defineToolkit({
  name: "thedraw",
  title: "TheDraw's UnCrunch",
  about: `Draws a screen that TheDraw saved in its crunched form. The destination is an address in any buffer of 80
columns, such as \`0xb8000000\` for the top left of a colour screen; each row starts in the same column.`,
  readings: [
    "A run draws one more cell than its count says, as the original's code does. The first colour is black on black.",
    "Nothing is clipped, and the destination wraps within its segment.",
    "The pointers are far in every memory model, so the small and medium models work too.",
    "`UNCRUN_N.OBJ` is for the small and compact models, and `UNCRUN_F.OBJ` for medium and large.",
    "A run whose operands lie beyond `length` is dropped, where the original would read on.",
  ],
  headers: ["uncrunch.h"],
  sdk: { objectFiles: { "UNCRUN_N.OBJ": "compact", "UNCRUN_F.OBJ": "large" } },
  context: (session: Session) => session,
  routines: {
    uncrunch: procedure(
      "Expands `length` bytes of a crunched screen.",
      [farBytes("sourceptr"), farBytes("destptr"), int("length")],
      (session, { sourceptr, destptr, length }) => {
        const start = offsetOf(addressOf(destptr) ?? 0);
        const wrapped = (distance: number): number => ((start + distance) % SEGMENT_SIZE) - start;
        let cells = 0;
        uncrunch(sourceptr.read(0, length & 0xffff), (column, row, cell) => {
          const distance = row * BYTES_PER_ROW + 2 * column;
          destptr.set(wrapped(distance), cell & 0xff);
          destptr.set(wrapped(distance + 1), cell >> 8);
          cells++;
        });
        session.charge(TICKS_PER_CELL * cells);
      },
    ),
  },
});
