import { BLANK, bytesOfPatch, cell, heightOf, patchOfBytes, widthOf } from "realmode/engines";
import { bytes, char, int, ref, text, WAIT } from "realmode/host-calls";
import { boxOf, corners, procedure, routine, waiting } from "./context.js";

const WAY_UP = 1;
const WAY_DOWN = 2;
const KEEP_MEMORY = 0x80;
const MODE_BITS = 0x7f;

const [x, y, color] = [int("x"), int("y"), int("color")];

export const screenRoutines = {
  mode: procedure("Sets a video mode.", [int("mode_code")], ({ screen }, { mode_code }) =>
    screen.bios.setMode(mode_code & MODE_BITS, { keepMemory: (mode_code & KEEP_MEMORY) !== 0 }),
  ),
  cls: procedure("Blanks the screen in a colour, and sends the cursor home.", [color], ({ screen }, { color }) => {
    screen.fill(screen.whole, BLANK, color & 0xff);
    screen.moveCursor(0, 0);
  }),
  goto_xy: procedure("Moves the cursor.", [x, y], ({ screen }, { x, y }) => screen.moveCursor(x, y)),
  get_curr: routine("The cursor's row.", [], int, ({ screen }) => screen.cursor.row),
  get_curc: routine("The cursor's column.", [], int, ({ screen }) => screen.cursor.column),
  read_char: routine("The character of a cell.", [x, y], int, ({ screen }, { x, y }) => screen.read(x, y) & 0xff),
  write_char: procedure(
    "Writes a character in a colour.",
    [char("character"), x, y, color],
    ({ screen }, { character, x, y, color }) => screen.put(x, y, character, color & 0xff),
  ),
  str: procedure("Writes a string in a colour.", [text("buffer"), x, y, color], ({ screen }, { buffer, x, y, color }) =>
    screen.write(x, y, buffer, color & 0xff),
  ),
  scroll: procedure(
    "Scrolls a box by `num` rows: up if `way` is 1, down if 2. 0 rows blank it.",
    [int("way"), ...corners, int("num"), color],
    ({ screen }, given) => {
      const { way, num, color } = given;
      if (way !== WAY_UP && way !== WAY_DOWN) return;
      const rows = num > 0 ? num : screen.rows;
      screen.shift(boxOf(given), 0, way === WAY_UP ? -rows : rows, cell(BLANK, color));
    },
  ),
  save_bkg: procedure(
    "Copies a box to memory, two bytes a cell.",
    [bytes()("buffer"), ...corners],
    ({ screen }, given) => given.buffer.write(0, bytesOfPatch(screen.save(boxOf(given)))),
  ),
  restore_bkg: procedure("Copies a box back to the screen.", [bytes()("buffer"), ...corners], ({ screen }, given) => {
    const where = boxOf(given);
    const saved = given.buffer.read(0, 2 * widthOf(where) * heightOf(where));
    screen.restore(where.left, where.top, patchOfBytes(widthOf(where), saved));
  }),
  retkey: waiting("Waits for a key, and gives its scan code.", [], int, {
    *step({ keyboard }) {
      const key = keyboard.take();
      return key === undefined ? WAIT : key >> 8;
    },
  }),
  inkey: waiting("Waits for a key, gives its scan code, and stores its character or 0.", [ref(int)("ascii")], int, {
    *step({ keyboard }, { ascii }) {
      const key = keyboard.take();
      if (key === undefined) return WAIT;
      ascii.value = key & 0xff;
      return key >> 8;
    },
  }),
};
