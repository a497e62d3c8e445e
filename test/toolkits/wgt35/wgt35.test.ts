// What version 3.5 does otherwise than version 4. The expectations come from its headers and its example programs.
import test, { type ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { encodeWgtSprites } from "../../../src/formats/wgt/sprites.js";
import { toolkit as version4 } from "../../../src/ts-bindings/toolkits/wgt/toolkit.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/wgt35/toolkit.js";
import { realmode } from "../../support/command-line.js";
import { pcOf, type GuestOptions } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { extentOf } from "../../support/pixels.js";
import { screenOf, toolkitTests } from "../../support/toolkits.js";

const bodiesOfVersion4 = new Set(Object.values(version4.routines).map(({ run }) => run));
const testedWithVersion4 = Object.entries(toolkit.routines).filter(([, { run }]) => bodiesOfVersion4.has(run));
const { open, launch } = toolkitTests(toolkit, Object.keys(Object.fromEntries(testedWithVersion4)));

const square = (side: number, colour: number) => ({
  width: side,
  height: side,
  pixels: new Uint8Array(side * side).fill(colour),
});
const palette = new Uint8Array(768).fill(21);
const FILES = {
  "TILES.SPR": encodeWgtSprites({ palette, sprites: [undefined, square(16, 1), square(16, 2)] }),
  "THINGS.SPR": encodeWgtSprites({ palette, sprites: [undefined, square(4, 7), undefined, square(2, 8)] }),
  // A map as WGT's account of version 3.5 has it: 3 by 2 tiles, 200 types, and one object.
  "LEVEL.WMP": Uint8Array.of(
    13,
    35,
    3,
    0,
    2,
    0,
    1,
    1,
    1,
    1,
    1,
    2,
    0,
    0,
    9,
    ...new Uint8Array(197),
    1,
    1,
    20,
    0,
    4,
    0,
    1,
    0,
  ),
};

async function graphics(t: ExecutionContext, options: GuestOptions = {}) {
  const { kit, machine } = await open(t, { files: FILES, ...options });
  kit.vga256();
  const shown = (colour: number) => {
    const colours: { r: number; g: number; b: number }[] = [];
    kit.wreadpalette(colour, colour, colours);
    return Object.values(colours[colour]);
  };
  return { kit, machine, shown };
}

test("text comes before its font, and is drawn on its background", async (t) => {
  const { kit, machine } = await graphics(t);
  kit.wtextbackground(3);
  kit.wouttextxy(8, 16, "  ", null);
  t.deepEqual(extentOf(machine, 3), [8, 16, 23, 23]);
  const line = { value: " " };
  t.is((await Promise.all([kit.wstring(0, 0, line, "abc", 5), machine.play("axb{Enter}")]))[0], 2);
  t.is(line.value, "ab");
});

test("wloadsprites and wcolrotate change the colours on show", async (t) => {
  const { kit, shown } = await graphics(t);
  const colours: { r: number; g: number; b: number }[] = [];
  t.is(await kit.wloadsprites(colours, "THINGS.SPR", kit.sprites), 0);
  t.deepEqual([shown(200), kit.maxsprite, kit.wgetblockwidth(kit.sprites[3])], [[21, 21, 21], 3, 2]);
  kit.wsetrgb(6, 1, 2, 3, colours);
  kit.wcolrotate(5, 9, 0, colours);
  t.deepEqual(shown(5), [1, 2, 3]);
});

test("wfreesprites gives back what wloadsprites took", async (t) => {
  const { kit } = await graphics(t);
  const [first, second]: number[][] = [[], []];
  await kit.wloadsprites([], "TILES.SPR", first);
  kit.wfreesprites(first);
  await kit.wloadsprites([], "TILES.SPR", second);
  t.deepEqual(second, first);
});

test("wresize draws colour 0, and wmovescreen moves pixels within its box", async (t) => {
  const { kit, machine } = await graphics(t);
  const black = kit.wnewblock(0, 0, 0, 0);
  kit.wcls(1);
  kit.wresize(10, 10, 13, 13, black);
  const moves = [kit.left, kit.up, kit.right, kit.down].map((direction) => {
    kit.wmovescreen(7, 0, 30, 30, direction, 4);
    return extentOf(machine, 0);
  });
  // The first move pushes a column out of the box, and the third leaves its strip behind.
  t.deepEqual(moves, [
    [7, 10, 9, 13],
    [7, 6, 9, 9],
    [7, 6, 13, 9],
    [7, 10, 13, 13],
  ]);
});

test("the mouse's variables change only at mread", async (t) => {
  const { kit, machine } = await graphics(t);
  t.true(kit.minit() >= 2);
  await machine.play("{move 30,40}");
  t.deepEqual([kit.mx, kit.my], [0, 0]);
  kit.mread();
  t.deepEqual([kit.mx, kit.my], [30, 40]);
});

test("getlib and getpassword give what was set", async (t) => {
  const { kit } = await graphics(t);
  t.is(kit.getlib(), null);
  kit.setlib("GAME.WLB");
  kit.setpassword("open");
  t.deepEqual([kit.getlib(), kit.getpassword()], ["GAME.WLB", "open"]);
});

test("a program widens a sprite's box to show what it has drawn on spritescreen", async (t) => {
  const { kit, machine } = await graphics(t);
  await kit.wloadsprites([], "THINGS.SPR", kit.sprites);
  kit.initspr();
  kit.wsetscreen(kit.spritescreen);
  kit.spriteon(1, 50, 60, 1);
  kit.drawspr();
  kit.erasespr();
  t.like(kit.s[1], { ox: 50, oy: 60, minx: 50, miny: 60, maxx: 53, maxy: 63 });
  kit.wcls(5);
  Object.assign(kit.s[1], { minx: 40, maxy: 70 });
  kit.drawspr();
  t.deepEqual(
    [extentOf(machine, 5), extentOf(machine, 7)],
    [
      [40, 60, 53, 70],
      [50, 60, 53, 63],
    ],
  );
});

async function scrolling(t: ExecutionContext) {
  const { kit, machine } = await graphics(t);
  await kit.wloadsprites([], "TILES.SPR", kit.blocks);
  await kit.wloadsprites([], "THINGS.SPR", kit.sprites);
  const map = await kit.wloadmap("LEVEL.WMP");
  kit.winitscroll(2, 2);
  return { kit, machine, map };
}

test("the window scrolls as far as its map goes, with the map's objects", async (t) => {
  const { kit, machine, map } = await scrolling(t);
  t.deepEqual([kit.mapwidth, kit.mapheight, kit.tiletype[2], kit.spriteheight[1]], [3, 2, 9, 4]);
  kit.wshowwindow(0, 0, map);
  kit.wscrollwindow(100, -5, map);
  kit.wshowobjects();
  kit.wcopyscroll(100, 50);
  t.deepEqual([kit.worldx, kit.worldy], [16, 0]);
  t.deepEqual(
    [1, 2, 7].map((colour) => extentOf(machine, colour)),
    [
      [100, 50, 131, 81],
      [116, 66, 131, 81],
      [104, 54, 107, 57],
    ],
  );
  kit.wendscroll();
  kit.wfreemap(map);
  t.throws(() => kit.wshowobjects(), { message: /winitscroll has not been called/ });
});

test("tiles are read and changed by pixel, and objects collide", async (t) => {
  const { kit, map } = await scrolling(t);
  kit.wputworldblock(17, 15, 2, map);
  t.deepEqual(
    [15, 16, 48].map((x) => kit.wgetworldblock(x, 0, map)),
    [1, 2, 0],
  );
  const touches = (x: number) => ((kit.wobject[1] = { on: 1, x, y: 4, num: 3 }), kit.soverlap(0, 1));
  t.deepEqual([23, 24].map(touches), [1, 0]);
});

test("a saved map is of version 3.5, and loads again", async (t) => {
  const { kit, machine } = await scrolling(t);
  await kit.wsavemap("NEW.WMP", Uint8Array.of(2, 2, 2, 1, 1, 1));
  t.deepEqual([...machine.files.read("NEW.WMP").subarray(0, 2)], [8973 & 0xff, 8973 >> 8]);
  Object.assign(kit, { tiletype: [], wobject: [] });
  const map = await kit.wloadmap("NEW.WMP");
  t.deepEqual([kit.wgetworldblock(0, 0, map), kit.tiletype[2], kit.wobject[0].x], [2, 9, 20]);
});

test("kbdon follows the keys of kbdscanlist, by their places in it", async (t) => {
  const { kit, machine } = await graphics(t);
  kit.kbdscanlist = [72, 1];
  kit.installkbd();
  await machine.keyboard.down("Esc");
  t.deepEqual(kit.kbdon.slice(0, 3), [0, 1, 0]);
  await machine.keyboard.up("Esc");
  t.is(kit.kbdon[1], 0);
  kit.uninstallkbd();
});

test("winitsb goes by sbioaddr and sbintnum, and wsample takes the time of its recording", async (t) => {
  const { kit, machine } = await graphics(t);
  kit.wirq(5);
  t.is(kit.winitsb(), -2);
  kit.wirq(7);
  kit.waddr(0x240);
  t.is(kit.winitsb(), -2);
  kit.sbioaddr = 0x220;
  t.is(kit.winitsb(), 0);
  kit.wsample(kit.wnewvoice(2000), 2000);
  t.is(kit.wpausevoc(), 0);
  await machine.runFor(500);
  t.is(kit.wresumevoc(), 0);
  await machine.runFor(200);
  t.is(kit.sbstat, 255);
  await machine.runFor(100);
  t.is(kit.sbstat, 0);
});

test("wfmplay plays a bare track at the speed that was set before", async (t) => {
  const { kit, machine } = await graphics(t);
  const track = kit.wnewvoice(16);
  const segment = track >>> 16;
  // A note, 10 ticks, and the end of the track.
  pcOf(machine).board.memory.writeBytes(segment * 16, Uint8Array.of(0, 0x90, 60, 64, 10, 0xff, 0x2f, 0));
  t.is(kit.wfmreset(), 0);
  kit.wfminstrument(0, segment, 0);
  kit.wfmsongspeed(59_659);
  kit.wfmplay(0, segment);
  await machine.runFor(450);
  t.is(kit.fmstat, 255);
  await machine.runFor(100);
  t.is(kit.fmstat, 0);
});

test("wfileselector takes a whole mask, shows the mouse and puts the screen back", async (t) => {
  const { kit, machine } = await graphics(t);
  kit.wcls(3);
  const before = await screenOf(machine);
  t.is((await Promise.all([kit.wfileselector("Load", "*.spr"), machine.play("{End}{Enter}")]))[0], "TILES.SPR");
  t.notDeepEqual(await screenOf(machine), before);
  kit.moff();
  t.deepEqual(await screenOf(machine), before);
});

for (const compiler of [COMPILERS.tcpp1, COMPILERS.msc5]) {
  testNeeding(compiler)(`a ${compiler.title} program shares its arrays with the libraries`, async (t) => {
    const source = readFileSync("test/toolkits/wgt35/scene.c", "latin1");
    const machine = await launch(t, (await buildWith(compiler, source, { toolkits: [toolkit] })).program);
    await machine.play("{until Press Esc}{Esc}");
    t.is((await machine.waitForExit()).exitCode, 0);
  });
}

testNeeding(COMPILERS.tc2)(
  "a program that uses neither sprites nor scrolling keeps their room and names",
  async (t) => {
    const source = `#include <wgt.h>
    char own[50000U] = {1};
    int s = 2, wobject = 3;
    int main(void) { vga256(); wcls(4); return own[0] + s + wobject + wgetpixel(0, 0); }`;
    const machine = await launch(t, (await buildWith(COMPILERS.tc2, source, { toolkits: [toolkit] })).program);
    t.is((await machine.waitForExit()).exitCode, 10);
  },
);

test("the dialect is listed for people, and the JSON keeps to one entry a manual", async (t) => {
  t.regex((await realmode(["toolkits"])).stdout, /^wgt35 /m);
  t.false("wgt35" in JSON.parse((await realmode(["toolkits", "--json"])).stdout));
});
