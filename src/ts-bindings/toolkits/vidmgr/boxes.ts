import { area, BLANK, bytesOfPatch, heightOf, patchOfBytes, widthOf, type Area } from "realmode/engines";
import { bytes, char, encodeCp437, text } from "realmode/host-calls";
import { procedure } from "./context.js";

const corners = [char("x1"), char("y1"), char("x2"), char("y2")] as const;
const [row, attr, ch] = [char("row"), char("attr"), char("ch")];

function box({ x1, y1, x2, y2 }: Readonly<Record<"x1" | "y1" | "x2" | "y2", number>>): Area {
  return area(x1 - 1, y1 - 1, x2 - 1, y2 - 1);
}

const paintBox = procedure("Recolours a box.", [...corners, attr], ({ screen }, given) =>
  screen.paint(box(given), given.attr),
);

export const boxRoutines = {
  vm_paintclearbox: procedure("Blanks a box in a colour.", [...corners, attr], ({ screen }, given) =>
    screen.fill(box(given), BLANK, given.attr),
  ),
  vm_paintclearscreen: procedure("Blanks the screen in a colour.", [attr], ({ screen }, { attr }) =>
    screen.fill(screen.whole, BLANK, attr),
  ),
  vm_paintclearline: procedure("Blanks a row in a colour.", [row, attr], (vm, { row, attr }) =>
    vm.screen.fill(vm.row(row), BLANK, attr),
  ),
  vm_paintcleareol: procedure("Blanks a row in a colour, from the cursor's column.", [row, attr], (vm, { row, attr }) =>
    vm.screen.fill(vm.restOfRow(row), BLANK, attr),
  ),
  vm_paintbox: paintBox,
  vm_attrib: paintBox,
  vm_paintscreen: procedure("Recolours the screen.", [attr], ({ screen }, { attr }) =>
    screen.paint(screen.whole, attr),
  ),
  vm_paintline: procedure("Recolours a row.", [row, attr], (vm, { row, attr }) => vm.screen.paint(vm.row(row), attr)),
  vm_painteol: procedure("Recolours a row from the cursor's column.", [row, attr], (vm, { row, attr }) =>
    vm.screen.paint(vm.restOfRow(row), attr),
  ),
  vm_clearbox: procedure("Blanks a box.", corners, ({ screen }, given) => screen.fill(box(given), BLANK)),
  vm_clearscreen: procedure("Blanks the screen.", [], ({ screen }) => screen.fill(screen.whole, BLANK)),
  vm_clearline: procedure("Blanks a row.", [row], (vm, { row }) => vm.screen.fill(vm.row(row), BLANK)),
  vm_cleareol: procedure("Blanks a row from the cursor's column.", [row], (vm, { row }) =>
    vm.screen.fill(vm.restOfRow(row), BLANK),
  ),
  vm_fillbox: procedure("Fills a box with a character.", [...corners, ch], ({ screen }, given) =>
    screen.fill(box(given), given.ch),
  ),
  vm_fillscreen: procedure("Fills the screen with a character.", [ch], ({ screen }, { ch }) =>
    screen.fill(screen.whole, ch),
  ),
  vm_fillline: procedure("Fills a row with a character.", [row, ch], (vm, { row, ch }) =>
    vm.screen.fill(vm.row(row), ch),
  ),
  vm_filleol: procedure("Fills a row with a character, from the cursor's column.", [row, ch], (vm, { row, ch }) =>
    vm.screen.fill(vm.restOfRow(row), ch),
  ),
  vm_clrscr: procedure("Blanks the screen in `vm_curattr` and sends the cursor home.", [], ({ screen, session }) => {
    screen.fill(screen.whole, BLANK, session.globals.vm_curattr);
    screen.moveCursor(0, 0);
  }),
  vm_clreol: procedure("Blanks the cursor's row in `vm_curattr`, from the cursor.", [], (vm) =>
    vm.screen.fill(vm.restOfRow(vm.screen.cursor.row + 1), BLANK, vm.session.globals.vm_curattr),
  ),
  vm_horizline: procedure(
    "Repeats a character along a row.",
    [char("x1"), char("x2"), row, attr, ch],
    ({ screen }, { x1, x2, row, attr, ch }) => screen.fill(box({ x1, y1: row, x2, y2: row }), ch, attr),
  ),
  vm_vertline: procedure(
    "Repeats a character down a column.",
    [char("y1"), char("y2"), char("col"), attr, ch],
    ({ screen }, { y1, y2, col, attr, ch }) => screen.fill(box({ x1: col, y1, x2: col, y2 }), ch, attr),
  ),
  vm_frame: procedure(
    "Frames a box with six characters: top left, horizontal, top right, vertical, bottom left, bottom right.",
    [...corners, attr, text("frame")],
    ({ screen }, given) => {
      const { left, top, right, bottom } = box(given);
      const [topLeft, across, topRight, down, bottomLeft, bottomRight] = encodeCp437(given.frame.padEnd(6));
      // The original draws the corners even when they have crossed.
      for (const row of [top, bottom]) screen.fill(area(left + 1, row, right - 1, row), across, given.attr);
      for (const column of [left, right]) screen.fill(area(column, top + 1, column, bottom - 1), down, given.attr);
      screen.put(left, top, topLeft, given.attr);
      screen.put(right, top, topRight, given.attr);
      screen.put(left, bottom, bottomLeft, given.attr);
      screen.put(right, bottom, bottomRight, given.attr);
    },
  ),
  vm_gettext: procedure("Copies a box to memory, two bytes a cell.", [...corners, bytes(char)("dest")], (vm, given) =>
    given.dest.write(0, bytesOfPatch(vm.screen.save(box(given)))),
  ),
  vm_puttext: procedure("Copies a box back to the screen.", [...corners, bytes(char)("srce")], ({ screen }, given) => {
    const where = box(given);
    const saved = given.srce.read(0, 2 * widthOf(where) * heightOf(where));
    screen.restore(where.left, where.top, patchOfBytes(widthOf(where), saved));
  }),
};
