import test from "ava";
import { extentOf, sketch } from "../../../support/pixels.js";
import { open, openGraphics } from "../kit.js";

test("each VESA mode of the manual is described and set", async (t) => {
  const { kit, machine } = await open(t);
  t.is(kit.wvesa_detected(), 1);
  for (const name of ["V640x400", "V640x480", "V800x600", "V1024x768", "V1280x1024"] as const) {
    const [width, height] = name.slice(1).split("x").map(Number);
    t.deepEqual([kit.wvesa_supported(kit[name]), kit.wvesa_getmodeinfo(kit[name])], [1, 0], name);
    t.like(kit.VESAmode, { width, height, banksize: 65_536 });
    t.is(kit.wvesa_init(kit[name]), 0);
    t.like(machine.screen.mode, { width, height });
    kit.wsetcolor(9);
    kit.wvesa_putpixel(width - 1, height - 1);
    t.deepEqual([kit.wvesa_getpixel(width - 1, height - 1), kit.wvesa_getpixel(width, 0)], [9, 0]);
    const last = width * height - 1;
    t.deepEqual([kit.wvesa_bank(last >> 16), ...machine.readMemory(0xa0000 + (last & 0xffff), 1)], [0, 9]);
  }
  t.deepEqual([kit.wvesa_supported(0x1ff), kit.wvesa_getmodeinfo(0x1ff), kit.wvesa_init(0x1ff)], [0, 1, 1]);
  t.is(kit.wvesa_bank(1000), 1);
  const without = (await open(t, { video: "hercules" })).kit;
  t.deepEqual([without.wvesa_detected(), without.wvesa_init(without.V640x480)], [0, 1]);
});

test("the VESA routines draw across a bank's edge, within their clip", async (t) => {
  const { kit, machine, block } = await openGraphics(t);
  const tile = block("2.", "34");
  kit.wputblock(5, 5, tile, kit.NORMAL);
  const page = kit.wnewblock(0, 0, 319, 199);
  kit.wvesa_init(kit.V640x480);
  // The first bank ends at column 256 of row 102.
  const [x, y] = [254, 101];
  function drawn(draw: () => void) {
    kit.wvesa_cls(7);
    draw();
    return sketch(machine, x, y, 4, 3).join(" ");
  }
  const cases: [() => void, string][] = [
    [() => kit.wvesa_line(x, y, x + 2, y + 2), "1777 7177 7717"],
    [() => kit.wvesa_hline(x + 3, x + 1, y + 1), "7777 7111 7777"],
    [() => kit.wvesa_bar(x + 1, y, x + 2, y + 1), "7117 7117 7777"],
    [() => kit.wvesa_rectangle(x, y, x + 3, y + 2), "1111 1771 1111"],
    [() => kit.wvesa_putblock(x + 1, y + 1, tile, kit.NORMAL), "7777 72.7 7347"],
    [() => kit.wvesa_putblock(x + 1, y + 1, tile, kit.XRAY), "7777 7277 7347"],
    [() => kit.wvesa_copyscreen(4, 5, 6, 5, page, x, y + 1, kit.NORMAL), "7777 .2.7 7777"],
    [() => kit.wvesa_copyscreen(4, 5, 6, 6, page, x, y + 1, kit.XRAY), "7777 7277 7347"],
  ];
  for (const [draw, expected] of cases) t.is(drawn(draw), expected);
  kit.wtextcolor(5);
  kit.wvesa_outtextxy(600, 470, null, "██");
  t.deepEqual(extentOf(machine, 5), [600, 470, 615, 477]);
  kit.wvesa_clip(10, 20, 400, 300);
  kit.wvesa_cls(7);
  kit.wvesa_bar(-5, -5, 700, 700);
  t.deepEqual([extentOf(machine, 1), extentOf(machine, 5)], [[10, 20, 400, 300], []]);
});
