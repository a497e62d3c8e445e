import test from "ava";
import { readFileSync } from "node:fs";
import type { Machine } from "../../../src/scripting/machine.js";
import { open as reopen } from "../../../src/ts-bindings/toolkits/powertools/index.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/powertools/toolkit.js";
import { NASM, pcOf } from "../../support/guest.js";
import { MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { testNeeding } from "../../support/needs.js";
import {
  buildWithC,
  buildWithNasm,
  cBuilds,
  pascalBuild,
  sameScreenTests,
  screenOf,
  toolkitTests,
} from "../../support/toolkits.js";

const tests = toolkitTests(toolkit);
const { open, launch } = tests;
const source = (name: string) => readFileSync(`test/toolkits/powertools/${name}`, "latin1");
const output = (value = 0) => ({ value });
const values = (...places: { value: number }[]) => places.map(({ value }) => value);
const shown = ({ screen }: Machine) => screen.text().trimEnd().split("\n");
const ITEMS = ["Open", "Save as", "Quit", ""];

async function pressAll({ keyboard }: Machine, keys: string) {
  for (const key of keys.split(" ")) await keyboard.press(key);
}

/** The menu's result, when the user's part starts after it has opened. */
async function chosen(machine: Machine, menu: Promise<number>, act: () => Promise<void>) {
  return (await Promise.all([menu, machine.runFor(50).then(act)]))[0];
}

test("cells are written, read, scrolled, saved and restored", async (t) => {
  const { kit, machine } = await open(t);
  const saved = new Uint8Array(12);
  kit.mode(1);
  kit.cls(0x17);
  kit.col_disp(["abc", "def", "ghi", "not this"], 0, 0, 3, 3, 0x1e);
  kit.str("clipped", 36, 0, 0x2f);
  kit.write_char("░", 4, 1, 0x4f);
  kit.save_bkg(saved, 0, 0, 2, 1);
  kit.scroll(1, 0, 0, 0, 2, 1, 0x70);
  kit.scroll(2, 2, 0, 2, 2, 2, 0x70);
  kit.restore_bkg(saved, 6, 1, 8, 2);
  t.deepEqual(shown(machine), ["db".padEnd(36) + "clip", "ge  ░ abc", " hc   def"]);
  t.deepEqual(
    [
      [9, 9],
      [6, 1],
      [36, 0],
      [4, 1],
      [0, 2],
    ].map(([x, y]) => machine.screen.cell(x, y).attribute),
    [0x17, 0x1e, 0x2f, 0x4f, 0x70],
  );
  kit.goto_xy(12, 7);
  t.deepEqual([kit.read_char(4, 1), kit.read_char(-1, 99), kit.get_curc(), kit.get_curr()], [0xb0, 0, 12, 7]);
});

test("a menu fits what size gives, in each frame, and leaves no trace", async (t) => {
  const { kit, machine } = await open(t);
  const [x, y] = [output(), output()];
  kit.size(ITEMS, x, y);
  t.deepEqual(values(x, y), [7, 3]);
  kit.str("........", 4, 5, 0x17);
  const before = await screenOf(machine);
  for (const [index, top] of ["┌───────┐", "╓───────╖", "╒═══════╕", "╔═══════╗"].entries()) {
    const covered = kit.col_menu(ITEMS, 0, 0, 7, 3, 20, index + 1);
    t.is(shown(machine)[0], top);
    t.regex(shown(machine)[2], /^[│║]Save as[│║]$/);
    t.deepEqual(
      [8, 9, 10].map((column) => machine.screen.cell(column, 5).attribute),
      [8, 8, 0x17],
    );
    kit.col_res(covered, 0, 0, 7, 3);
    t.deepEqual(await screenOf(machine), before);
    t.throws(() => kit.col_res(covered, 0, 0, 7, 3), { message: /col_res: bc is not/ });
  }
});

test("other corners are the box's own, on or off the screen", async (t) => {
  const { kit, machine } = await open(t);
  const before = await screenOf(machine);
  const cases: [[number, number, number, number], number, string[]][] = [
    [
      [1, 0, 11, 5],
      1,
      [" ┌─────────┐", " │Open     │", " │Save as  │", " │Quit     │", " │         │", " └─────────┘"],
    ],
    [[1, 0, 8, 3], 0, [" Open", " Save as", " Quit"]],
    [[-3, -2, 4, 1], 1, ["ve as│", "it   │", "─────┘"]],
    [[9, 9, 2, 2], 1, [""]],
    [[-32768, -32768, 32767, 32767], 4, [""]],
  ];
  for (const [corners, frame, lines] of cases) {
    const covered = kit.col_menu(ITEMS, ...corners, 20, frame);
    t.deepEqual(shown(machine), lines);
    kit.col_res(covered, ...corners);
    t.deepEqual(await screenOf(machine), before);
  }
});

test("keys give scan codes, and move bars and the arrow", async (t) => {
  const { kit, machine } = await open(t);
  const ascii = output();
  const colours = (...cells: number[][]) => cells.map(([x, y]) => machine.screen.cell(x, y).attribute);
  await pressAll(machine, "Up a");
  t.deepEqual([await kit.retkey(), await kit.inkey(ascii), ascii.value], [72, 30, 0x61]);
  t.is(await chosen(machine, kit.mnu_bar(5, 10, 4, 0x17, 0x70, 3, 2), () => pressAll(machine, "Down Down x Enter")), 5);
  t.deepEqual(colours([10, 5], [13, 5], [14, 5], [10, 6], [10, 7]), [0x70, 0x70, 7, 0x17, 0x17]);
  t.is(await chosen(machine, kit.mnu_bar(5, 10, 4, 0x17, 0x70, 3, 3), () => pressAll(machine, "Escape")), 99);
  t.deepEqual(colours([10, 5], [10, 7]), [0x17, 0x70]);
  t.is(
    await chosen(machine, kit.slid_cur(0, 2, 10, 0x17, 0x70, 4, 1), () => pressAll(machine, "Left Left Down Enter")),
    22,
  );
  const moveArrow = async () => {
    await pressAll(machine, "Down");
    await machine.runFor(50);
    t.deepEqual(shown(machine), ["", "", " →"]);
    await pressAll(machine, "Enter");
  };
  t.is(await chosen(machine, kit.mnu_curs(1, 1, 14, 3), moveArrow), 2);
  kit.disp_curs(0, 1, 14, 1);
  kit.disp_curs(0, 2, 14, 1);
  kit.disp_curs(0, 1, 14, 0);
  kit.disp_bar(0, 2, 2, 0x4f);
  t.deepEqual([shown(machine), colours([2, 0], [3, 0], [4, 0])], [["  →"], [0x4f, 0x4f, 0x17]]);
});

test("the mouse moves bars, chooses and cancels", async (t) => {
  const { kit, machine } = await open(t);
  const { mouse, screen } = machine;
  kit.mouse_reset();
  const pick = async () => {
    await mouse.click({ x: 40, y: 6 });
    await mouse.click({ x: 12, y: 7 });
  };
  t.is(await chosen(machine, kit.mous_cur(5, 10, 4, 0x17, 0x70, 3, 1), pick), 7);
  t.is(
    await chosen(machine, kit.mous_cur(5, 10, 4, 0x17, 0x70, 3, 1), () => mouse.click(undefined, { button: "right" })),
    99,
  );
  kit.str("x".repeat(30), 0, 0, 0x1e);
  const slide = async () => {
    await mouse.move({ x: 25, y: 0 });
    await machine.runFor(50);
    t.deepEqual([screen.cell(0, 0).attribute, screen.cell(20, 0).attribute], [0x1e, 0x69]);
    await mouse.click();
  };
  t.is(await chosen(machine, kit.mous_slid(0, 0, 10, 3, 1), slide), 20);
  t.deepEqual([screen.cell(20, 0).attribute, pcOf(machine).mouse.cursorVisible], [0x1e, false]);
});

test("the mouse is read, moved, confined and shaped", async (t) => {
  const { kit, machine } = await open(t);
  const [a, b, x, y] = [output(3), output(), output(), output()];
  t.deepEqual([kit.mouse_reset(), (await open(t, { mouse: false })).kit.mouse_reset()], [-1, 10]);
  kit.mousexlimit(80, 160);
  kit.mouseylimit(16, 32);
  kit.set_mouse_position(400, 0);
  kit.mouse_position(x, y);
  t.deepEqual(values(x, y), [160, 16]);
  kit.settexpntr(1);
  kit.cursor_on();
  t.is(pcOf(machine).videoBios.readCell(20, 2), 0x0701);
  kit.cursor_off();
  t.is(pcOf(machine).videoBios.readCell(20, 2), 0x0720);
  await machine.mouse.down({ button: "right" });
  kit.mouse(a, b, x, y);
  t.deepEqual([kit.leftb_pressed(), kit.rightb_pressed(), ...values(b, x, y)], [0, 1, 2, 160, 16]);
  const release = machine.runFor(50).then(() => machine.mouse.up({ button: "right" }));
  await kit.button_rel();
  t.is(kit.rightb_pressed(), 0);
  await release;
  kit.mode(0x12);
  kit.mouse_reset();
  kit.setgraphpntr([...Array(16).fill(0xffff), 0x8000, ...Array(15).fill(0)], 2, 3);
  kit.set_mouse_position(100, 100);
  kit.cursor_on();
  t.deepEqual(
    [98, 99].map((column) => pcOf(machine).videoBios.readPixel(column, 97)),
    [15, 0],
  );
});

test("speeds are set and read, and motion is flagged", async (t) => {
  const { kit, machine } = await open(t);
  const [x, y, threshold] = [output(), output(), output()];
  const speeds = () => (kit.getsensitivity(x, y, threshold), values(x, y, threshold));
  const motion = () => (kit.mouse_motion(x, y), values(x, y));
  kit.setsensitivity(1, 2, 3);
  t.deepEqual(speeds(), [1, 2, 3]);
  kit.mouse_reset();
  t.deepEqual(speeds(), [8, 16, 64]);
  kit.setmicky(2, 4);
  kit.doublespeed(30000);
  t.deepEqual(speeds(), [2, 4, 30000]);
  pcOf(machine).mouse.moveBy(4, 0);
  await machine.runFor(100);
  t.deepEqual(
    [motion(), motion()],
    [
      [1, 0],
      [0, 0],
    ],
  );
  kit.mouse_position(x, y);
  t.is(x.value, 320 + 16);
});

test("the utilities answer as the BIOS and DOS do", async (t) => {
  const { kit } = await open(t);
  const [a, b, c, d] = [output(), output(), output(), output()];
  kit.equ_info(a);
  kit.memory(b);
  kit.int_size(c);
  t.deepEqual([a.value & 0x32, b.value, c.value], [0x22, 640, 16]);
  a.value = 0x8001;
  t.deepEqual(
    [1, -2, 16].map((n) => (kit.rotate(a, n), a.value)),
    [0xc000, 0x0003, 0x0003],
  );
  await kit.dos_ver(a, b, c);
  t.deepEqual(values(b, a), [6, 22]);
  t.deepEqual([await kit.set_dat(1991, 2, 28), await kit.set_time(13, 14, 15)], [0, 0]);
  t.deepEqual([await kit.set_dat(1991, 2, 29), await kit.set_time(256, 0, 0)], [255, 255]);
  await kit.get_date(a, b, c);
  t.deepEqual(values(a, b, c), [2, 28, 1991]);
  await kit.get_time(a, b, c, d);
  t.deepEqual(values(a, b), [13, 14]);
  t.true(Math.abs(c.value + d.value / 100 - 15) < 0.2);
});

test("a script can restart the PC", async (t) => {
  const { kit, machine } = await open(t);
  kit.str("before", 0, 9, 7);
  kit.warm_boot();
  await machine.runFor(500);
  t.false(machine.screen.text().includes("before"));
  t.throws(() => kit.cls(7), { message: /has restarted/ });
  (await reopen(machine)).str("after", 0, 9, 7);
  t.true(machine.screen.text().includes("after"));
});

testNeeding(NASM)("so can a guest", async (t) => {
  const machine = await launch(t, buildWithNasm(toolkit, "hostcall warm_boot\nret"));
  await t.throwsAsync(machine.waitForExit(), { message: /restarted the PC/ });
});

testNeeding(MICROSOFT_C)("a program needs no header, and keeps its own names beside them", async (t) => {
  const programs = [
    'int arrow, hand; enum { UP }; main() { cls(7); str("ok", 0, 0, 7); }',
    '#define SIZE 2\n#include "KEY1.H"\n#include "MEN1.H"\n#include "SHAPE.H"\n' +
      'main() { setgraphpointer(cross, 6, 6); CLS(7); if (SIZE + ESC == 3) STR("ok", 0, 0, 7); }',
  ];
  for (const program of programs) {
    const machine = await launch(t, await buildWithC(toolkit, `${program}\n`));
    await machine.waitForExit();
    t.deepEqual(shown(machine), ["ok"]);
  }
});

async function act(machine: Machine) {
  await pressAll(machine, "Right Enter");
  await machine.waitForText("Save as");
  await machine.mouse.click({ x: 13, y: 4 });
}

sameScreenTests(
  tests,
  { ...pascalBuild(toolkit, source("scene.pas")), ...cBuilds(toolkit, source("scene.c")) },
  act,
  async (kit, machine) => {
    kit.mouse_reset();
    kit.cls(0x17);
    kit.str(" Disk      File      Help", 0, 0, 0x70);
    const acting = act(machine);
    const column = await kit.slid_cur(0, 0, 10, 0x70, 0x2f, 3, 1);
    kit.col_res(kit.col_menu(ITEMS, 40, 9, 47, 12, 0x4f, 1), 40, 9, 47, 12);
    kit.col_menu(ITEMS, column, 1, column + 7, 4, 0x70, 4);
    const row = await kit.mous_cur(2, column + 1, 7, 0x70, 0x2f, 3, 1);
    await acting;
    kit.str(ITEMS[row - 2], 30, 20, 0x1e);
  },
);

test("what col_menu gives starts as save_bkg's buffer does, and either routine restores it", async (t) => {
  const { kit, machine } = await open(t);
  kit.str("Quay side", 10, 5, 0x1e);
  const before = await screenOf(machine);
  const saved = new Uint8Array(2 * 11 * 6);
  kit.save_bkg(saved, 10, 5, 20, 10);
  const covered = kit.col_menu(ITEMS, 10, 5, 20, 10, 0x70, 0);
  t.deepEqual([...machine.readMemory((covered >>> 16) * 16 + (covered & 0xffff), saved.length)], [...saved]);
  kit.restore_bkg(covered, 10, 5, 20, 10);
  t.deepEqual(await screenOf(machine), before);
});

test("col_res takes a block as release 0.1.0 made it, with the size first", async (t) => {
  const { kit, machine } = await open(t);
  // One cell and our mark take six bytes, as did two cells and their size.
  const block = kit.col_menu([], 79, 24, 79, 24, 7, 0);
  pcOf(machine).board.memory.writeBytes((block >>> 16) * 16, [2, 1, 0x6f, 7, 0x6b, 7]);
  kit.col_res(block, 0, 0, 1, 0);
  t.is(shown(machine)[0], "ok");
});

test("getsensitivity knows what mouse() has told the driver", async (t) => {
  const { kit } = await open(t);
  kit.mouse(output(15), output(), output(3), output(4));
  kit.mouse(output(19), output(), output(), output(50));
  const speeds = [output(), output(), output()] as const;
  kit.getsensitivity(...speeds);
  t.deepEqual(values(...speeds), [3, 4, 50]);
});
