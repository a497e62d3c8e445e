import test, { type ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/vidmgr/toolkit.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import type { GuestOptions } from "../../support/guest.js";
import { MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { testNeeding } from "../../support/needs.js";
import { buildWithC, buildWithPascal, FREEDOS, MODELS, screenOf, toolkitTests } from "../../support/toolkits.js";

const { open, launch } = toolkitTests(toolkit);
const source = (name: string) => readFileSync(`test/toolkits/vidmgr/${name}`, "latin1");

/** The corners, from 1, of the cells that have that character and attribute. */
function extent({ screen }: Machine, character: string, attribute: number) {
  const found = screen
    .lines()
    .flatMap((line, row) =>
      [...line].flatMap((own, column) =>
        own === character && screen.cell(column, row).attribute === attribute ? [[column + 1, row + 1]] : [],
      ),
    );
  return [...found[0], ...found[found.length - 1]];
}

test("boxes, rows and row ends are painted, blanked and filled", async (t) => {
  const { kit, machine } = await open(t);
  const [box, screen, row, rest] = [[2, 3, 4, 5] as const, [1, 1, 80, 25], [1, 7, 80, 7], [11, 7, 70, 7]];
  const cases: [() => void, string, number, readonly number[]][] = [
    [() => kit.vm_paintclearbox(...box, 0x1e), " ", 0x1e, box],
    [() => kit.vm_paintclearscreen(0x1e), " ", 0x1e, screen],
    [() => kit.vm_paintclearline(7, 0x1e), " ", 0x1e, row],
    [() => kit.vm_paintcleareol(7, 0x1e), " ", 0x1e, rest],
    [() => kit.vm_paintbox(...box, 0x1e), ".", 0x1e, box],
    [() => kit.vm_attrib(...box, 0x1e), ".", 0x1e, box],
    [() => kit.vm_paintscreen(0x1e), ".", 0x1e, screen],
    [() => kit.vm_paintline(7, 0x1e), ".", 0x1e, row],
    [() => kit.vm_painteol(7, 0x1e), ".", 0x1e, rest],
    [() => kit.vm_clearbox(...box), " ", 2, box],
    [() => kit.vm_clearscreen(), " ", 2, screen],
    [() => kit.vm_clearline(7), " ", 2, row],
    [() => kit.vm_cleareol(7), " ", 2, rest],
    [() => kit.vm_fillbox(...box, "#"), "#", 2, box],
    [() => kit.vm_fillscreen("#"), "#", 2, screen],
    [() => kit.vm_fillline(7, "#"), "#", 2, row],
    [() => kit.vm_filleol(7, "#"), "#", 2, rest],
    [() => kit.vm_fillbox(78, 24, 200, 200, "#"), "#", 2, [78, 24, 80, 25]],
    [() => kit.vm_clreol(), " ", 0x4f, [11, 9, 70, 9]],
    [() => kit.vm_horizline(3, 9, 2, 0x1e, "-"), "-", 0x1e, [3, 2, 9, 2]],
    [() => kit.vm_vertline(3, 9, 2, 0x1e, "|"), "|", 0x1e, [2, 3, 2, 9]],
    [() => kit.vm_putch(5, 6, "x"), "x", 2, [5, 6, 5, 6]],
    [() => kit.vm_xputch(5, 6, 0x1e, "x"), "x", 0x1e, [5, 6, 5, 6]],
    [() => kit.vm_putattr(5, 6, 0x1e), ".", 0x1e, [5, 6, 5, 6]],
    [() => kit.vm_puts(79, 6, "xxx"), "x", 2, [79, 6, 1, 7]],
    [() => kit.vm_printfcenter(6, "x".repeat(80)), "x", 2, [80, 5, 79, 6]],
    [() => kit.vm_frame(9, 8, 3, 2, 0x1e, "x-x|xx"), "x", 0x1e, [3, 2, 9, 8]],
    [() => kit.vm_xputs(5, 6, 0x1e, "xx"), "x", 0x1e, [5, 6, 6, 6]],
    [() => kit.vm_printf(5, 6, "%d", 111), "1", 2, [5, 6, 7, 6]],
    [() => kit.vm_xprintf(5, 6, 0x1e, "%d", 111), "1", 0x1e, [5, 6, 7, 6]],
    [() => kit.vm_printfcenter(6, "%d", 1111), "1", 2, [38, 6, 41, 6]],
    [() => kit.vm_xprintfcenter(6, 0x1e, "%d", 111), "1", 0x1e, [39, 6, 41, 6]],
    [() => kit.vm_printfbetween(10, 19, 6, "%d", 111), "1", 2, [13, 6, 15, 6]],
    [() => kit.vm_xprintfbetween(10, 11, 6, 0x1e, "%d", 111), "1", 0x1e, [10, 6, 12, 6]],
    [() => kit.vm_clrscr(), " ", 0x4f, screen],
  ];
  kit.vm_setattr(0x4f);
  kit.vm_gotoxy(11, 9);
  for (const [draw, character, attribute, expected] of cases) {
    t.deepEqual([kit.vm_wherex(), kit.vm_wherey()], [11, 9], "the cursor stays");
    kit.vm_paintscreen(2);
    kit.vm_fillscreen(".");
    draw();
    t.deepEqual(extent(machine, character, attribute), [...expected], String(draw));
  }
  t.deepEqual(machine.screen.cursor, { x: 0, y: 0 });
});

test("frames are drawn, and cells are read and copied", async (t) => {
  const { kit, machine } = await open(t);
  const [saved, attr, ch] = [new Uint8Array(18), { value: 0 }, { value: 0 }];
  kit.vm_frame(1, 1, 3, 3, 0x17, kit.vm_frame_single);
  kit.vm_gettext(1, 1, 3, 3, saved);
  kit.vm_puttext(5, 1, 7, 3, saved);
  kit.vm_xgetchxy(7, 3, attr, ch);
  t.is(machine.screen.text().trimEnd(), "┌─┐ ┌─┐\n│ │ │ │\n└─┘ └─┘");
  t.deepEqual([...saved.subarray(0, 4)], [0xda, 0x17, 0xc4, 0x17]);
  t.deepEqual([kit.vm_getchxy(1, 2), kit.vm_getattrxy(1, 2), ch.value, attr.value], [0xb3, 0x17, 0xd9, 0x17]);
});

test("the screen is described, and vm_done restores the cursor", async (t) => {
  const { kit } = await open(t);
  const info = kit.create("vm_info");
  const cursor = () => (kit.vm_getinfo(info), [info.cur_start, info.cur_end]);
  kit.vm_init();
  const atStart = cursor();
  t.like(info, { attr: 7, mode: 3, height: 25, width: 80, xpos: 1, ypos: 1 });
  t.deepEqual(
    [kit.vm_getscreenwidth(), kit.vm_getscreenheight(), kit.vm_getscreensize(), kit.vm_curattr],
    [80, 25, 4096, 7],
  );
  kit.vm_setcursorstyle(kit.CURSORHALF);
  t.deepEqual(cursor(), [4, 7]);
  kit.vm_done();
  t.deepEqual(cursor(), atStart);
  t.deepEqual(
    [kit.vm_mkcolor(11, 1), kit.vm_mkcolour(11, 1), kit.vm_fore(0x1b), kit.vm_back(0x1b)],
    [0x1b, 0x1b, 11, 1],
  );
});

test("keys have the manual's codes", async (t) => {
  const { kit, machine } = await open(t);
  t.is(kit.vm_kbhit(), 0);
  for (const [key, code] of Object.entries({
    a: 0x61,
    "Ctrl+Enter": 0x0a,
    Up: 0x4800,
    F11: 0x8500,
    "Alt+Home": 0x9700,
  })) {
    await machine.keyboard.press(key);
    t.is(kit.vm_kbhit(), 1);
    t.is((await kit.vm_getch()) & 0xffff, code);
  }
});

async function sceneInTypeScript(t: ExecutionContext) {
  const { kit, machine } = await open(t);
  const saved = new Uint8Array(2 * 12 * 3);
  kit.vm_init();
  kit.vm_paintclearscreen(kit.vm_mkcolor(kit.LIGHTGRAY, kit.BLUE));
  kit.vm_frame(5, 2, 40, 10, kit.YELLOW, kit.vm_frame_double);
  const [key] = await Promise.all([kit.vm_getch(), machine.keyboard.press("F1")]);
  kit.vm_xprintfbetween(5, 40, 2, kit.WHITE, " %s %d ", "Key", key);
  kit.vm_gettext(5, 2, 16, 4, saved);
  kit.vm_puttext(60, 20, 71, 22, saved);
  kit.vm_gotoxy(11, 12);
  kit.vm_filleol(12, "=");
  kit.vm_printfcenter(14, "%d,%d of %d", 11, 12, 80);
  kit.vm_puts(76, 16, "wrapped text");
  return screenOf(machine);
}

async function sameAsTypeScript(t: ExecutionContext, program: Uint8Array, options: GuestOptions = {}) {
  const machine = await launch(t, program, options);
  await machine.waitForText("╔");
  await machine.keyboard.press("F1");
  await machine.waitForExit();
  t.deepEqual(await screenOf(machine), await sceneInTypeScript(t));
}

testNeeding(FREE_PASCAL)("Pascal and TypeScript give one screen", (t) =>
  sameAsTypeScript(t, buildWithPascal(toolkit, source("scene.pas"))),
);

testNeeding(FREE_PASCAL, FREEDOS)("a program runs under FreeDOS", (t) =>
  sameAsTypeScript(t, buildWithPascal(toolkit, source("scene.pas")), { freedos: true }),
);

for (const model of MODELS) {
  testNeeding(MICROSOFT_C)(`${model}-model C and TypeScript give one screen`, async (t) =>
    sameAsTypeScript(t, await buildWithC(toolkit, source("scene.c"), { model })),
  );
}
