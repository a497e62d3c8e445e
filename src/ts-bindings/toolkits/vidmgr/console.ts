import { keyCode } from "realmode/engines";
import { Bda, char, int, pointer, WAIT, type ValueOf } from "realmode/host-calls";
import { procedure, routine, vm_info, waiting, type VidMgr } from "./context.js";

export const CURSOR_STYLES = { CURSORHIDE: 0, CURSORNORM: 1, CURSORHALF: 2, CURSORFULL: 3 } as const;

/** By style: the first and last scan lines. */
const COLOUR_CURSORS = [0x2020, 0x0708, 0x0407, 0x0007];
const MONOCHROME_CURSORS = [0x2020, 0x0b0d, 0x080d, 0x000d];
const MONOCHROME_MODE = 7;

function describeScreen({ screen }: VidMgr): ValueOf<typeof vm_info> {
  const { column, row } = screen.cursor;
  const { mode, cursorShape } = screen.bios;
  return {
    attr: screen.read(column, row) >> 8,
    mode: mode.number,
    height: screen.rows,
    width: screen.columns,
    ypos: row + 1,
    xpos: column + 1,
    cur_start: cursorShape >> 8,
    cur_end: cursorShape & 0xff,
  };
}

const makeColour = {
  ...routine(
    "Joins two colours into an attribute.",
    [int("fore"), int("back")],
    int,
    (_, { fore, back }) => fore | (back << 4),
  ),
  macro: "((fore) | ((back) << 4))",
};

export const consoleRoutines = {
  vm_init: procedure("Fills `vm_startup`, and takes `vm_curattr` from under the cursor.", [], (vm) => {
    const { globals } = vm.session;
    globals.vm_startup = describeScreen(vm);
    globals.vm_curattr = globals.vm_startup.attr;
  }),
  vm_done: procedure("Brings back the mode and the cursor's shape that `vm_init` found.", [], ({ screen, session }) => {
    const { mode, cur_start, cur_end } = session.globals.vm_startup;
    if (screen.bios.mode.number !== mode) screen.bios.setMode(mode);
    screen.bios.cursorShape = (cur_start << 8) | cur_end;
  }),
  vm_getinfo: procedure("Describes the screen and the cursor.", [pointer(vm_info)("v")], (vm, { v }) =>
    Object.assign(v, describeScreen(vm)),
  ),
  vm_getscreenwidth: routine("The number of columns.", [], char, ({ screen }) => screen.columns),
  vm_getscreenheight: routine("The number of rows.", [], char, ({ screen }) => screen.rows),
  vm_getscreensize: routine("The size of a video page in bytes.", [], int, ({ session }) =>
    session.memory.read16(Bda.PageSize),
  ),
  vm_gotoxy: procedure("Moves the cursor.", [char("x"), char("y")], (vm, { x, y }) =>
    vm.screen.moveCursor(x - 1, y - 1),
  ),
  vm_wherex: routine("The cursor's column.", [], char, ({ screen }) => screen.cursor.column + 1),
  vm_wherey: routine("The cursor's row.", [], char, ({ screen }) => screen.cursor.row + 1),
  vm_setcursorstyle: procedure(
    "Gives the cursor one of the `CURSOR` shapes.",
    [int("style")],
    ({ screen }, { style }) => {
      const { bios } = screen;
      const shapes = bios.mode.number === MONOCHROME_MODE ? MONOCHROME_CURSORS : COLOUR_CURSORS;
      if (style in shapes) bios.cursorShape = shapes[style];
    },
  ),
  vm_kbhit: routine("1 if a key is waiting, else 0.", [], int, ({ keyboard }) => Number(keyboard.ready)),
  vm_getch: waiting("Waits for a key: its character, or else its scan code times 256.", [], int, {
    *step({ keyboard }) {
      const key = keyboard.take();
      return key === undefined ? WAIT : keyCode(key);
    },
  }),
  vm_mkcolor: makeColour,
  vm_mkcolour: makeColour,
  vm_fore: {
    ...routine("An attribute's foreground.", [int("attr")], int, (_, { attr }) => attr & 0x0f),
    macro: "((attr) & 15)",
  },
  vm_back: {
    ...routine(
      "An attribute's background, with its blink bit.",
      [int("attr")],
      int,
      (_, { attr }) => (attr >> 4) & 0x0f,
    ),
    macro: "((attr) >> 4 & 15)",
  },
};
