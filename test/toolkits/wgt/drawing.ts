import test from "ava";
import { pcOf } from "../../support/guest.js";
import { blockAt, open, openGraphics } from "./kit.js";

type Graphics = Awaited<ReturnType<typeof openGraphics>>;

const points = (...list: number[][]) => list.map(([x, y, sx = 0, sy = 0]) => ({ x, y, sx, sy }));
const DIAMOND = points([2, 0], [4, 2], [2, 4], [0, 2]);
const NOTCHED = points([0, 0], [2, 2], [4, 0], [4, 3], [0, 3]);

/** What each call leaves on a blank page, in rows between spaces. `tile` is a block of 12 above 3 and 0. */
const DRAWINGS: [string, (kit: Graphics["kit"], tile: number) => unknown, string][] = [
  ["wputpixel", (kit) => [kit.wputpixel(1, 1), kit.wputpixel(320, 0), kit.wputpixel(0, -1)], " .1"],
  ["wfastputpixel wraps", (kit) => [kit.wfastputpixel(321, 0), kit.wfastputpixel(256, 204)], "1 .1"],
  ["wline", (kit) => kit.wline(0, 0, 4, 2), "11 ..11 ....1"],
  ["wline is clipped", (kit) => [kit.wclip(1, 1, 2, 9), kit.wline(-900, -900, 900, 900)], " .1 ..1"],
  ["wfline is not", (kit) => [kit.wclip(1, 1, 1, 1), kit.wfline(2, 2, 0, 0)], "1 .1 ..1"],
  ["whline", (kit) => kit.whline(3, 1, 1), " .111"],
  ["wstyleline", (kit) => kit.wstyleline(0, 0, 19, 0, 0x8005), "1.1............11.1"],
  ["wrectangle", (kit) => kit.wrectangle(3, 2, 0, 0), "1111 1..1 1111"],
  ["wbar", (kit) => kit.wbar(-5, -5, 2, 1), "111 111"],
  ["wxorbox", (kit) => [kit.wbar(0, 0, 1, 0), kit.wxorbox(1, 0, 2, 0, 3)], "123"],
  ["wcircle", (kit) => kit.wcircle(2, 2, 2), ".111 1...1 1...1 1...1 .111"],
  ["wfill_circle", (kit) => kit.wfill_circle(2, 2, 2), ".111 11111 11111 11111 .111"],
  ["wellipse", (kit) => kit.wellipse(3, 1, 3, 1), ".11111 1.....1 .11111"],
  ["wfill_ellipse", (kit) => kit.wfill_ellipse(1, 3, 1, 3), ".1 111 111 111 111 111 .1"],
  ["wregionfill", (kit) => [kit.wline(3, 0, 0, 3), kit.wsetcolor(2), kit.wregionfill(0, 0)], "2221 221 21 1"],
  ["wregionfill is clipped", (kit) => [kit.wclip(1, 0, 2, 1), kit.wregionfill(1, 1)], ".11 .11"],
  ["wputblock", (kit, tile) => [kit.wbar(0, 0, 2, 1), kit.wputblock(0, 0, tile, kit.NORMAL)], "121 3.1"],
  ["wputblock XRAY", (kit, tile) => [kit.wbar(0, 0, 2, 1), kit.wputblock(0, 0, tile, kit.XRAY)], "121 311"],
  ["wputblock is clipped", (kit, tile) => kit.wputblock(-1, 0, tile, 0), "2"],
  ["VERTICAL", (kit, tile) => [kit.wflipblock(tile, kit.VERTICAL), kit.wputblock(0, 0, tile, 0)], "3 12"],
  ["HORIZONTAL", (kit, tile) => [kit.wflipblock(tile, kit.HORIZONTAL), kit.wputblock(0, 0, tile, 0)], "21 .3"],
  ["wresize", (kit, tile) => kit.wresize(0, 0, 5, 3, tile, 0), "111222 111222 333 333"],
  ["wvertres", (kit, tile) => kit.wvertres(1, 0, 3, tile), ".12 .12 .3 .3"],
  ["wskew", (kit, tile) => kit.wskew(0, 0, tile, 45), ".12 3"],
  ["wwarp", (kit, tile) => kit.wwarp(0, 3, [0, 0, 1, 0], [1, 3, 2, 3], tile), "11.2 3122 .3 .3"],
  ["wwipe", (kit, tile) => kit.wwipe(1, 0, 0, 1, tile), ".2 3"],
  [
    "wcopyscreen",
    (kit, tile) => [kit.wcopyscreen(0, 0, 1, 1, tile, 0, 0, null), kit.wcopyscreen(0, 0, 1, 1, null, 1, 1, null)],
    "12 312 .3",
  ],
  ["a closed whollowpoly", (kit) => kit.whollowpoly(DIAMOND, 4, 0, 0, kit.CLOSED_POLY), "..1 .1.1 1...1 .1.1 ..1"],
  ["an open one", (kit) => kit.whollowpoly(DIAMOND, 4, 0, 0, kit.OPEN_POLY), "..1 ...1 1...1 .1.1 ..1"],
  ["wsolidpoly", (kit) => kit.wsolidpoly(DIAMOND, 4, 1, 0, null), "...1 ..111 .11111 ..111 ...1"],
  [
    "wgouraudpoly",
    (kit) => kit.wgouraudpoly(points([0, 0, 1], [3, 0, 4], [3, 2, 8], [0, 2, 5]), 4, 0, 0),
    "1234 3456 5678",
  ],
  [
    "wtexturedpoly",
    (kit, tile) => kit.wtexturedpoly(points([0, 0, 1, 0], [3, 0, 0, 0], [3, 1, 0, 1], [0, 1, 1, 1]), 4, 0, 0, tile, 0),
    "2211 ..33",
  ],
];

test("each drawing routine gives its picture", async (t) => {
  const { kit, picture, block } = await openGraphics(t);
  for (const [name, draw, expected] of DRAWINGS) {
    kit.vga256();
    draw(kit, block("12", "3."));
    t.deepEqual(picture(), expected.split(" "), name);
  }
});

test("a button is light above and to the left", async (t) => {
  const { kit, machine } = await openGraphics(t);
  kit.wcls(7);
  kit.wbutt(2, 2, 6, 6);
  t.deepEqual(
    [0, 1, 2, 3, 6, 7, 8].map((at) => kit.wgetpixel(at, at)),
    [7, 0, 253, 254, 255, 0, 7],
  );
  t.is(machine.screen.pixel(2, 4).colour, 253);
});

test("a virtual screen takes all drawing until it is copied", async (t) => {
  const { kit, picture } = await openGraphics(t);
  const screen = kit.wnewblock(0, 0, 319, 199);
  t.deepEqual([kit.wgetblockwidth(screen), kit.wgetblockheight(screen)], [320, 200]);
  kit.wsetscreen(screen);
  t.is(kit.abuf, screen + 4);
  kit.wbar(0, 0, 17, 0);
  kit.wnormscreen();
  t.deepEqual(picture(), [""]);
  await kit.wfade(screen, [2, 1, 0, 3, 0], 1);
  t.deepEqual(picture(), [".1.1.............1"]);
  kit.wfreeblock(screen);
  t.is(kit.wnewblock(0, 0, 319, 199), screen);
  t.is(kit.wnewblock(0, 0, 30_000, 30_000), 0);
});

test("concave polygons are stored, moved, handed to a line routine and freed", async (t) => {
  const { kit, picture } = await openGraphics(t);
  const polygon = kit.create("wscanpoly");
  kit.wscan_convertpoly(NOTCHED, 5, polygon);
  kit.wdraw_scanpoly(1, 0, polygon, null);
  t.deepEqual(picture(), [".1...1", ".11.11", ".11111", ".11111"]);
  const spans: number[][] = [];
  kit.wclip(0, 0, 3, 1);
  kit.wdraw_scanpoly(0, 0, polygon, (...span) => void spans.push(span));
  kit.wsolidpoly(DIAMOND, 4, 0, -1, (...span) => void spans.push(span));
  t.is(spans.join(" "), "0,0,0 0,1,1 3,3,1 1,3,0 0,3,1");
  t.deepEqual(polygon.numpoints.slice(0, 5), [8, 8, 4, 4, 0]);
  kit.wfree_scanpoly(polygon);
  t.deepEqual(new Set(polygon.pointbuffer), new Set([0]));
});

test("wbezier and wsline compute points", async (t) => {
  const { kit } = await open(t);
  const curve = points();
  kit.wbezier(points([0, 0], [80, 160], [160, 0]), 3, curve, 5);
  t.deepEqual(curve, points([0, 0], [40, 60], [80, 80], [120, 60], [160, 0]));
  const rows: number[] = [];
  kit.wsline(3, 13, -3, 7, rows);
  t.deepEqual(rows, [10, 11, 12, 13]);
});

test("palettes are set, read, rotated and used to remap", async (t) => {
  const { kit, machine, block } = await openGraphics(t);
  const palette = [kit.create("color")];
  const reds = () => palette.slice(1, 4).map(({ r }) => r);
  for (const entry of [1, 2, 3]) kit.wsetrgb(entry, 30 * entry, 0, 0, palette);
  const original = structuredClone(palette);
  kit.wsetpalette(3, 3, palette);
  kit.wcls(3);
  t.is(machine.screen.pixel(0, 0).rgb, 0xff0000);
  kit.wcolrotate(1, 3, 0, palette);
  t.deepEqual(reds(), [60, 63, 30]);
  const tile = block("123");
  kit.wremap(original, tile, palette);
  t.deepEqual([...blockAt(machine, tile).pixels], [3, 1, 2]);
  kit.wcolrotate(1, 3, 1, palette);
  t.deepEqual(reds(), [30, 60, 63]);
  kit.wreadpalette(1, 1, palette);
  t.deepEqual(palette[1], { r: 0, g: 0, b: 42 });
});

test("fades take 64 steps, at once or one by one", async (t) => {
  const { kit, machine } = await openGraphics(t);
  const shown = () => pcOf(machine).videoBios.palette.getDac(0);
  const [warm, cold, working] = [[{ r: 63, g: 20, b: 0 }], [{ r: 0, g: 20, b: 40 }], [{ r: 0, g: 0, b: 0 }]];
  const start = machine.time;
  await kit.wfade_in(0, 0, 10, warm);
  t.deepEqual([shown(), Math.round((machine.time - start) / 10)], [[63, 20, 0], 64]);
  await kit.wfade_between(0, 0, 0, warm, cold);
  t.deepEqual(shown(), [0, 20, 40]);
  await kit.wfade_out(0, 0, 0, cold);
  t.deepEqual(shown(), [0, 0, 0]);
  for (let step = 0; step < 30; step++) kit.wfade_in_once(0, 0, warm, working);
  t.deepEqual(shown(), [30, 20, 0]);
  kit.wfade_out_once(0, 0, working);
  kit.wfade_between_once(0, 0, working, cold);
  t.deepEqual([shown(), working], [[29, 19, 0], [{ r: 28, g: 20, b: 1 }]]);
});

test("text has colours, a grid and a size", async (t) => {
  const { kit, machine, picture } = await openGraphics(t);
  kit.wtextgrid(kit.TEXTGRID_ON);
  kit.wouttextxy(2, 1, null, "Hello");
  kit.wgtprintf(0, 2, null, "%s is %i", "Ada", 36);
  t.is(kit.woutchar(33, 9, 2, null), 8);
  t.is(machine.screen.text().trimEnd(), "\n  Hello\nAda is 36!");
  t.deepEqual([kit.wgettextwidth("abc", null), kit.wgettextheight("abc", null)], [24, 8]);
  kit.wtextgrid(kit.TEXTGRID_OFF);
  kit.wtextcolor(2);
  kit.wtextbackground(3);
  for (const [mode, row] of ["2222", "....3333", "22223333"].entries()) {
    kit.wcls(0);
    kit.wtexttransparent(mode);
    kit.wouttextxy(0, -7, null, "▌");
    t.deepEqual(picture(), [row]);
  }
});

test("modes, the processor, panning, the retrace and the timer", async (t) => {
  const { kit, machine } = await open(t);
  t.deepEqual([kit.vgadetected(), kit.wgetmode(), kit.wdetectcpu()], [1, 3, kit.CPU386]);
  kit.vga256();
  kit.wsetcolor(9);
  kit.wputpixel(10, 10);
  kit.wpan(2 * 320 + 5);
  t.is(machine.screen.pixel(5, 8).colour, 9);
  await kit.wretrace();
  const start = machine.time;
  for (let frame = 0; frame < 70; frame++) await kit.wretrace();
  t.is(Math.round((machine.time - start) / 10), 100);
  kit.wsetmode(3);
  t.is(machine.screen.mode.kind, "text");
  const late = { ti_hour: 23, ti_min: 59, ti_sec: 58, ti_hund: 50 };
  t.is(kit.wtimer(late, { ti_hour: 0, ti_min: 1, ti_sec: 0, ti_hund: 7 }), 6157);
  const old = await open(t, { cpu: "8086", video: "hercules" });
  t.deepEqual([old.kit.vgadetected(), old.kit.wdetectcpu()], [0, kit.CPUOLD]);
});
