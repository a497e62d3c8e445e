import { area } from "realmode/engines";
import { char, format, ref, text } from "realmode/host-calls";
import { procedure, routine, type VidMgr } from "./context.js";

const [x, y, row, attr] = [char("x"), char("y"), char("row"), char("attr")];
const span = [char("x1"), char("x2"), row] as const;

function writeCentred(vm: VidMgr, row: number, line: string, attribute?: number): void {
  vm.write((vm.screen.columns >> 1) - (line.length >> 1), row, line, attribute);
}

function writeBetween(
  vm: VidMgr,
  { x1, x2, row }: Record<"x1" | "x2" | "row", number>,
  line: string,
  attribute?: number,
): void {
  vm.write(x1 + Math.max(0, (x2 - x1 + 1 - line.length) >> 1), row, line, attribute);
}

export const outputRoutines = {
  vm_getchxy: routine("The character of a cell.", [x, y], char, ({ screen }, { x, y }) => screen.read(x - 1, y - 1)),
  vm_getattrxy: routine("The attribute of a cell.", [x, y], char, (vm, { x, y }) => vm.screen.read(x - 1, y - 1) >> 8),
  vm_xgetchxy: procedure("Reads both halves of a cell.", [x, y, ref(char)("attr"), ref(char)("ch")], (vm, given) => {
    const cell = vm.screen.read(given.x - 1, given.y - 1);
    given.attr.value = cell >> 8;
    given.ch.value = cell & 0xff;
  }),
  vm_setattr: procedure("Sets `vm_curattr`.", [attr], ({ session }, { attr }) => (session.globals.vm_curattr = attr)),
  vm_putattr: procedure("Recolours a cell.", [x, y, attr], ({ screen }, { x, y, attr }) =>
    screen.paint(area(x - 1, y - 1, x - 1, y - 1), attr),
  ),
  vm_putch: procedure("Writes a character.", [x, y, char("ch")], ({ screen }, { x, y, ch }) =>
    screen.put(x - 1, y - 1, ch),
  ),
  vm_xputch: procedure("Writes a character in a colour.", [x, y, attr, char("ch")], ({ screen }, { x, y, attr, ch }) =>
    screen.put(x - 1, y - 1, ch, attr),
  ),
  vm_puts: procedure("Writes a string.", [x, y, text("str")], (vm, { x, y, str }) => vm.write(x, y, str)),
  vm_xputs: procedure("Writes a string in a colour.", [x, y, attr, text("str")], (vm, { x, y, attr, str }) =>
    vm.write(x, y, str, attr),
  ),
  vm_printf: procedure("Writes formatted text.", [x, y, format("format")], (vm, { x, y, format }) =>
    vm.write(x, y, format),
  ),
  vm_xprintf: procedure("Writes formatted text in a colour.", [x, y, attr, format("format")], (vm, given) =>
    vm.write(given.x, given.y, given.format, given.attr),
  ),
  vm_printfcenter: procedure("Centres formatted text in a row.", [row, format("format")], (vm, { row, format }) =>
    writeCentred(vm, row, format),
  ),
  vm_xprintfcenter: procedure(
    "Centres formatted text in a row, in a colour.",
    [row, attr, format("format")],
    (vm, { row, attr, format }) => writeCentred(vm, row, format, attr),
  ),
  vm_printfbetween: procedure("Centres formatted text between two columns.", [...span, format("format")], (vm, given) =>
    writeBetween(vm, given, given.format),
  ),
  vm_xprintfbetween: procedure(
    "Centres formatted text between two columns, in a colour.",
    [...span, attr, format("format")],
    (vm, given) => writeBetween(vm, given, given.format, given.attr),
  ),
};
