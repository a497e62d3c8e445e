// The menus and the file selector.
import test, { type ExecutionContext } from "ava";
import { extentOf } from "../../../support/pixels.js";
import { screenOf } from "../../../support/toolkits.js";
import { openGraphics } from "../kit.js";

/** In the ROM's font a row is 10 pixels high, and the second title starts at 38. */
async function openMenus(t: ExecutionContext) {
  const graphics = await openGraphics(t);
  const { kit, machine } = graphics;
  kit.wcls(3);
  kit.minit();
  const bare = await screenOf(machine);
  kit.menubar = ["File", "Edit"];
  kit.dropdown[0].choice[0] = "Quit";
  kit.dropdown[1].choice = ["Load", "Save", "Save as"];
  kit.dropdown[1].color = 5;
  kit.initdropdowns();
  kit.showmenubar();
  const choose = async (script: string) => (await Promise.all([kit.checkmenu(), machine.play(script)]))[0];
  return { ...graphics, bare, choose };
}

test("checkmenu gives ten times the menu plus the choice, and leaves the screen as it was", async (t) => {
  const { kit, machine, bare, choose } = await openMenus(t);
  const withBar = await screenOf(machine);
  t.deepEqual(extentOf(machine, kit.menubarcolor), [0, 0, 319, 9]);
  t.is(await choose("{click 45,4}{click 45,25}"), 11);
  t.is(await choose("{move 45,4}{move 5,4}{click 5,15}"), 0);
  t.is(await choose("{click 45,4}{click 200,150}"), -1);
  t.is(await choose("{click 45,25}"), -1);
  t.is((await Promise.all([kit.checkmenu(), machine.mouse.drag({ x: 45, y: 4 }, { x: 45, y: 35 })]))[0], 12);
  t.deepEqual(await screenOf(machine), withBar);
  kit.removemenubar();
  t.deepEqual(await screenOf(machine), bare);
});

test("an open menu has its own colour and size, and lights the choice under the mouse", async (t) => {
  const { kit, machine } = await openMenus(t);
  const choice = kit.checkmenu();
  await machine.play("{move 45,4}{move 45,35}");
  t.like(kit.dropdown[1], { menux: 64, menuy: 32 });
  t.deepEqual(extentOf(machine, 5), [39, 11, 100, 30]);
  t.is(machine.screen.pixel(100, 35).colour, kit.highlightcolor);
  await machine.mouse.click({ x: 45, y: 35 });
  t.is(await choice, 12);
});

test("the hot key hands the menus to the keyboard", async (t) => {
  const { choose } = await openMenus(t);
  t.is(await choose("{F10}{Right}{Up}{Enter}"), 12);
  t.is(await choose("{F10}{Left}{Down}{Enter}"), 11);
  t.is(await choose("{F10}{Right}{End}{Enter}"), 12);
  t.is(await choose("{F10}{Esc}"), -1);
  t.is(await choose("{F10}{Right}{click 45,15}"), 10);
});

async function openSelector(t: ExecutionContext) {
  const files = { "B.SPR": "", "A.SPR": "", "C.PCX": "", "ART/D.SPR": "" };
  const graphics = await openGraphics(t, { files, drives: { D: { "E.SPR": "" } } });
  const { kit, machine } = graphics;
  kit.wcls(3);
  kit.minit();
  const background = kit.wnewblock(0, 0, 319, 199);
  const pick = async (script: string, page: number | null = background) =>
    (await Promise.all([kit.wfilesel("spr", "Load", 10, 10, page), machine.play(script)]))[0];
  return { ...graphics, pick };
}

/** The list holds C:, D: and Z:, then the directories, then the files. */
const row = (index: number) => `{click 40,${39 + 9 * index}}`;
const [OK, QUIT] = ["{click 160,40}", "{click 160,57}"];

test("the file selector lists drives, directories and matching files in order", async (t) => {
  const { machine, pick } = await openSelector(t);
  const before = await screenOf(machine);
  t.is(await pick(row(4) + OK), "A.SPR");
  t.is(await pick(row(5) + row(5)), "B.SPR");
  t.is(await pick(row(6) + OK + QUIT), null);
  t.is(await pick(row(3) + row(4) + OK), "D.SPR");
  t.is(await pick(row(3) + "*.pcx{Enter}{End}{Enter}"), "C.PCX");
  t.is(await pick(row(1) + row(3) + OK), "E.SPR");
  t.is(await pick("new.spr{Enter}"), "NEW.SPR");
  t.is(await pick("{Esc}"), null);
  t.deepEqual(await screenOf(machine), before);
  t.is((await machine.exec("CD")).stdout.trim(), "D:\\");
});

test("the file selector is dragged over a background, and without one stays put", async (t) => {
  const { machine, pick } = await openSelector(t);
  async function dragged(page?: null) {
    const picking = pick("", page);
    await machine.mouse.drag({ x: 20, y: 15 }, { x: 120, y: 55 });
    const corners = [10, 110].map((x) => machine.screen.pixel(x + 2, x === 10 ? 12 : 180).colour !== 3);
    await machine.keyboard.press("Esc");
    await picking;
    return [...corners, machine.screen.pixel(12, 12).colour !== 3];
  }
  t.deepEqual(await dragged(), [false, true, false]);
  t.deepEqual(await dragged(null), [true, false, true]);
});

test("the file selector scrolls a long list", async (t) => {
  const { machine, pick } = await openSelector(t);
  for (let index = 10; index < 40; index++) machine.files.write(`F${index}.SPR`, "");
  const [up, down, endOfTrack] = ["{click 132,39}", "{click 132,120}", "{click 132,114}"];
  t.is(await pick(down + down + down + up + row(2) + OK), "A.SPR");
  t.is(await pick(endOfTrack + row(9) + OK), "F39.SPR");
});
