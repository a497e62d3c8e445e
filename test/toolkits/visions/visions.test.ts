import test from "ava";
import { readFileSync } from "node:fs";
import type { Machine } from "../../../src/scripting/machine.js";
import { herculesSurface } from "../../../src/ts-bindings/engines/raster/hercules.js";
import { Devices } from "../../../src/ts-bindings/host/session/devices.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/visions/toolkit.js";
import { pcOf } from "../../support/guest.js";
import { compileWithMicrosoftC, MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { testNeeding } from "../../support/needs.js";
import { buildWithC, cBuilds, pascalBuild, sameScreenTests, screenOf, toolkitTests } from "../../support/toolkits.js";

const tests = toolkitTests(toolkit);
const { open, launch } = tests;
const source = (name: string) => readFileSync(`test/toolkits/visions/${name}`, "latin1");
const output = (value = 0) => ({ value });
const outputs = () => [output(), output(), output(), output()] as const;
const shown = ({ screen }: Machine) => screen.text().trimEnd().split("\n");

test("text is clipped or wrapped in its window, which scrolls", async (t) => {
  const { kit, machine } = await open(t);
  kit.Comp_SetTextWindow(2, 3, 3, 5);
  kit.Comp_OutText("abcdefg");
  kit.Comp_OutText("h");
  t.deepEqual(shown(machine), ["", "  abcde"]);
  t.deepEqual([kit.Comp_WrapOn(kit.ON), kit.Comp_WrapOn(kit.ON)], [kit.OFF, kit.ON]);
  kit.Comp_SetTextPosition(2, 4);
  kit.Comp_OutText("1234\nxy\rz");
  t.deepEqual(shown(machine), ["", "     12", "  34", "  zy"]);
  t.deepEqual(machine.screen.cursor, { x: 3, y: 3 });
  kit.Comp_SetTextWindow(200, 79, 200, 200);
  kit.Comp_SetTextPosition(9, 0);
  t.deepEqual(machine.screen.cursor, { x: 78, y: 24 });
});

test("colours are set, cleared to and modified through masks", async (t) => {
  const { kit, machine } = await open(t);
  const at = (column: number, row: number) => machine.screen.cell(column - 1, row - 1).attribute;
  t.deepEqual([kit.Comp_SetTextColor(kit.YELLOW + 16), kit.Comp_SetBkColor(kit.BLUE)], [7, 0]);
  kit.Comp_OutText("x");
  t.is(at(1, 1), 0x9e);
  t.deepEqual([kit.Comp_SetTextColor(kit.YELLOW), kit.Comp_SetBkColor(kit.RED)], [30, 1]);
  kit.Comp_SetTextWindow(5, 10, 2, 3);
  kit.Comp_ClearScreen(kit.CLEAR_WINDOW);
  t.deepEqual([at(9, 5), at(10, 5), at(12, 6), at(13, 6), at(12, 7)], [7, 0x4e, 0x4e, 7, 7]);
  t.is(kit.Comp_ModifyColors(5, 10, 1, 2, 0, 3, 0xff, 2), 0);
  t.is(kit.Comp_ModifyColors(5, 11, 1, 2, 8, 0, 0, 7), 0);
  t.deepEqual([at(10, 5), at(11, 5), at(12, 5)], [0x2e, 0x26, 0x46]);
  t.is(kit.Comp_ModifyColors(25, 80, 1, 2, 0xff, 1, 0xff, 1), -504);
  t.is(kit.Comp_ModifyColors(0, 1, 2, 2, 0xff, 1, 0xff, 1), -504);
  t.is(at(80, 25), 7);
  kit.Comp_ClearScreen(kit.CLEAR_SCREEN);
  t.deepEqual([at(1, 1), at(80, 25), shown(machine)], [0x4e, 0x4e, [""]]);
});

test("a box scrolls both ways, and the cursor hides", async (t) => {
  const { kit, machine } = await open(t);
  const { videoBios } = pcOf(machine);
  kit.Comp_OutText("aaa\nbbb\nccc");
  kit.Comp_VertScroll(1, 1, 3, 1, kit.UP, 1);
  kit.Comp_VertScroll(1, 3, 3, 200, kit.DOWN, 2);
  t.deepEqual(shown(machine), ["ba", "cb", " ca"]);
  videoBios.cursorShape = 0x0007;
  kit.Comp_TextCursor(kit.OFF);
  kit.Comp_TextCursor(kit.OFF);
  t.is(videoBios.cursorShape, 0x2000);
  kit.Comp_TextCursor(kit.ON);
  t.is(videoBios.cursorShape, 0x0007);
});

test("modes and rows are set and reported", async (t) => {
  const { kit, machine } = await open(t);
  const info = (places = outputs()) => [kit.Comp_GetVideoInfo(...places), ...places.map(({ value }) => value)];
  const memory = output();
  t.deepEqual(info(), [0, 3, 3, 3, 0xb8000000]);
  for (const rows of [43, 50, 25, 43]) {
    t.is(kit.Comp_SetScreenRows(rows), 0);
    kit.Comp_SetTextPosition(rows, 1);
    kit.Comp_OutText("last");
    t.deepEqual([machine.screen.lines().length, machine.screen.lines()[rows - 1].trim()], [rows, "last"]);
  }
  t.deepEqual(
    [kit.Comp_SetScreenRows(30), kit.Comp_SetVideoMode(9, memory), kit.Comp_SetVideoMode(8, memory)],
    [-503, -500, -501],
  );
  for (const mode of [0, 1, 2, 4, 5, 6, 7, 13, 14, 15, 16, 17, 18, 19]) {
    t.deepEqual([kit.Comp_SetVideoMode(mode, memory), info()[3]], [0, mode]);
  }
  t.deepEqual([memory.value, kit.Comp_SetScreenRows(50)], [0xa0000000, -503]);
  kit.Comp_SetVideoMode(kit.DEFAULTMODE, null);
  t.deepEqual([info()[3], machine.screen.lines().length], [3, 25]);
  pcOf(machine).videoBios.setMode(0x101);
  t.is(info()[0], -502);
});

test("text and backgrounds work in graphics", async (t) => {
  const { kit, machine } = await open(t);
  const { videoBios } = pcOf(machine);
  kit.Comp_SetVideoMode(kit.VRES16COLOR, null);
  kit.Comp_SetTextColor(kit.RED);
  kit.Comp_SetTextPosition(30, 2);
  kit.Comp_OutText("█\n");
  t.deepEqual([videoBios.readPixel(8, 28 * 16), videoBios.readPixel(8, 29 * 16)], [4, 0]);
  kit.Comp_SetBkColor(0x00152a);
  t.deepEqual(videoBios.palette.getDac(0), [0x2a, 0x15, 0]);
  t.is(kit.Comp_SetBkColor(kit.BLUE), 0x00152a);
  t.deepEqual(videoBios.palette.getDac(0), [0, 0, 0x2a]);
});

test("a Hercules card has text and its own graphics", async (t) => {
  const { kit, machine } = await open(t, { video: "hercules" });
  const places = outputs();
  const pixel = (x: number, y: number) => herculesSurface(new Devices(pcOf(machine)))?.get(x, y);
  t.deepEqual(
    [kit.Comp_SetVideoMode(3, null), kit.Comp_SetScreenRows(43), kit.Comp_SetVideoMode(8, null)],
    [-501, -503, 0],
  );
  kit.Comp_GetVideoInfo(...places);
  t.deepEqual(
    places.map(({ value }) => value),
    [5, 0, 8, 0xb0000000],
  );
  kit.Comp_SetTextPosition(25, 80);
  kit.Comp_OutText("█");
  t.is(pixel(719, 347), 1);
  kit.Comp_OutText("\n");
  t.deepEqual([pixel(719, 347), pixel(711, 23 * 14), pixel(710, 23 * 14)], [0, 1, 0]);
  kit.Comp_SetVideoMode(kit.DEFAULTMODE, null);
  kit.Comp_OutText("text");
  t.deepEqual(shown(machine), ["text"]);
});

test("keys are read in three ways", async (t) => {
  const { kit, machine } = await open(t);
  t.deepEqual([kit.Comp_Kbhit(), await kit.Comp_BiosKeybrd(kit.KEYB_READY)], [0, 0]);
  for (const key of ["a", "Up", "F1", "CapsLock"]) await machine.keyboard.press(key);
  t.deepEqual([kit.Comp_Kbhit(), await kit.Comp_BiosKeybrd(kit.KEYB_READY)], [1, 0x1e61]);
  t.deepEqual([await kit.Comp_GetKey(), await kit.Comp_GetAnyKey()], [0x61, 128 + 72]);
  t.deepEqual(
    [await kit.Comp_BiosKeybrd(kit.KEYB_READ), (await kit.Comp_BiosKeybrd(kit.KEYB_SHIFT)) & 0x4f],
    [0x3b00, 0x40],
  );
});

test("only a new click ends a wait for any key", async (t) => {
  const { kit, machine } = await open(t);
  await machine.mouse.click(undefined, { button: "right" });
  t.deepEqual([kit.Mouse_GetButtonPress(), kit.Mouse_GetButtonPress()], [2, 0]);
  await machine.mouse.click();
  kit.Mouse_ClearButtons();
  t.is(kit.Mouse_GetButtonPress(), 0);
  await machine.mouse.click();
  const later = (act: () => Promise<void>) => machine.runFor(100).then(act);
  t.is((await Promise.all([kit.Comp_GetAnyKey(), later(() => machine.keyboard.press("x"))]))[0], 0x78);
  t.is((await Promise.all([kit.Comp_GetAnyKey(), later(() => machine.mouse.click())]))[0], -1);
});

test("the background procedure runs when asked, and during waits", async (t) => {
  const { kit, machine } = await open(t);
  let calls = 0;
  kit.Comp_InstallBkProc(() => ++calls);
  kit.Comp_ExecuteBkProc();
  kit.Comp_Kbhit();
  t.is(calls, 2);
  const key = kit.Comp_GetKey();
  await machine.waitFor(() => calls > 2);
  calls = 0;
  await machine.runFor(100);
  t.true(calls >= 20, `${calls} calls`);
  await Promise.all([key, machine.keyboard.press("x")]);
  calls = 0;
  kit.Comp_InstallBkProc(null);
  kit.Comp_ExecuteBkProc();
  t.is(calls, 0);
});

test("interrupts, vectors, pointers and delays", async (t) => {
  const { kit, machine } = await open(t);
  const { memory, clock } = pcOf(machine).board;
  const [ax, bx, cx, es] = [output(0x0f00), output(), output(), output()];
  t.is(await kit.Comp_Interrupt86(0x10, ax, bx, cx, output(), output(), output()), 0x5003);
  t.is(ax.value, 0x5003);
  await kit.Comp_Interrupt86ext(0x21, output(0x3510), bx, null, null, null, null, null, es);
  const vector = kit.Comp_GetVector(0x10);
  t.is(vector, memory.read32(0x40) >>> 0);
  t.deepEqual([kit.Comp_GetSegment(vector), kit.Comp_GetOffset(vector)], [es.value & 0xffff, bx.value & 0xffff]);
  for (const [ticks, milliseconds] of [
    [250, 250],
    [-1, 3000],
    [-7, 0],
  ]) {
    const before = clock.seconds;
    await kit.Comp_Delay(ticks);
    t.true(Math.abs((clock.seconds - before) * 1000 - milliseconds) < 60, `${ticks}`);
  }
});

testNeeding(MICROSOFT_C)("text behaves as in Microsoft's graphics library", async (t) => {
  const program = source("like-graph.c");
  const screens = [];
  for (const built of [
    await compileWithMicrosoftC(program, { options: "/DMICROSOFT", libraries: ["GRAPHICS.LIB"] }),
    await buildWithC(toolkit, program),
  ]) {
    const machine = await launch(t, built);
    await machine.waitForExit();
    t.true(machine.screen.text().includes("Xbcde"));
    screens.push([await screenOf(machine), machine.screen.cursor]);
  }
  t.deepEqual(screens[1], screens[0]);
});

async function act(machine: Machine) {
  await machine.waitForText("Waiting");
  await machine.keyboard.press("F1");
}

sameScreenTests(
  tests,
  { ...pascalBuild(toolkit, source("scene.pas")), ...cBuilds(toolkit, source("scene.c")) },
  act,
  async (kit, machine) => {
    kit.Comp_SetVideoMode(kit.TEXTC80, null);
    kit.Comp_SetTextWindow(3, 10, 4, 12);
    kit.Comp_SetTextColor(kit.YELLOW);
    kit.Comp_SetBkColor(kit.BLUE);
    kit.Comp_ClearScreen(kit.CLEAR_WINDOW);
    kit.Comp_WrapOn(kit.ON);
    let calls = 0;
    kit.Comp_InstallBkProc(() => (++calls === 3 && kit.Comp_OutText("Waiting"), 0));
    const [key] = await Promise.all([kit.Comp_GetKey(), act(machine)]);
    kit.Comp_OutText(` for key ${key} at B800 in mode 3`);
    kit.Comp_ModifyColors(4, 8, 1, 6, 0, 0, 0xff, kit.RED);
    kit.Comp_VertScroll(3, 10, 4, 12, kit.DOWN, 1);
  },
);
