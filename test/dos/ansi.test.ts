// Expected values follow the description of ANSI.SYS in the MS-DOS manuals.
import test from "ava";
import { launch } from "../../src/node/index.js";
import { pcOf } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { FREEDOS_FLOPPY } from "../support/outside/v86.js";

/** In `text`, ^ stands for ESC and a bracket. */
async function typed(text: string, options: object = { ansi: true }) {
  const machine = await launch({ drives: { C: { "A.TXT": text.replaceAll("^", "\x1b[") } }, ...options });
  const { stdout } = await machine.exec("TYPE A.TXT");
  const { videoBios, bios } = pcOf(machine);
  const rows = machine.screen.lines().map((line) => line.trimEnd());
  const attributes = (row: number, count: number) =>
    Array.from({ length: count }, (_, column) => videoBios.readCell(column, row) >> 8);
  return { rows, attributes, stdout, videoBios, keys: bios.keyBuffer };
}

test("without the driver, sequences are text", async (t) => {
  t.is((await typed("^1mA", {})).rows[0], "←[1mA");
});

test("the cursor moves, stops at the edges, and is saved", async (t) => {
  const text = "gone\r\n^2Ja^3;5Hb^sc^Ad^9D^9Ae^2B^Cf^uG^99;79Hz^;2fh";
  const { rows, stdout } = await typed(text);
  t.deepEqual([...rows.slice(0, 3), rows[24]], ["eh", "      d", "  f bG", `${" ".repeat(78)}z`]);
  t.is(stdout, text.replaceAll("^", "\x1b["));
});

test("renditions add up, and erasing and scrolling use them", async (t) => {
  const { attributes, rows } = await typed("^31ma^1;44mb^5mc^md^7me^0;8mf^0;42m^K");
  t.deepEqual(attributes(0, 8), [0x04, 0x1c, 0x9c, 0x07, 0x70, 0x00, 0x27, 0x27]);
  t.is(rows[0], "abcdef");
  t.deepEqual((await typed("^25H^41m\n")).attributes(24, 1), [0x47]);
});

test("modes are set, wrapping is switched, and the cursor is reported", async (t) => {
  const { rows, videoBios, keys } = await typed("^=1h^1;40Hab^=7l^2;40Hcd^6n");
  t.is(videoBios.columns, 40);
  t.deepEqual(rows.slice(0, 2), [`${" ".repeat(39)}a`, `b${" ".repeat(38)}d`]);
  t.is(String.fromCharCode(...Array.from({ length: 8 }, () => Number(keys.take()))), "\x1b[2;40R\r");
});

test("a key reassignment is swallowed whole", async (t) => {
  t.is((await typed('a^0;68;"del *.*";13pb')).rows[0], "ab");
});

testNeeding(FREEDOS_FLOPPY)("the driver works under FreeDOS", async (t) => {
  process.env.REALMODE_FREEDOS = FREEDOS_FLOPPY.path;
  const { rows, attributes } = await typed("^2J^3;1H^1;33mok", { ansi: true, freedos: true });
  t.deepEqual([rows[2], attributes(2, 2)], ["ok", [0x0e, 0x0e]]);
});
