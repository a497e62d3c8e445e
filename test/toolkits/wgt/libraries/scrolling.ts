import test, { type ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { joinBytes, u16 } from "../../../../src/base/binary.js";
import { bytesAt, openGraphics } from "../kit.js";

const OBJECT = [1, ...u16(3, 1, 1)];
/** Laid out as in the published table: 4 by 3 tiles, the types of tiles 0 and 1, and one object. */
const TILES = [1, 2, 1, 2, 0, 1, 1, 0, 2, 2, 0, 1];
const typeBytes = (size: number) => [5, 9, ...new Array<number>(size - 2).fill(0)];
const MAP = joinBytes([u16(8974, 4, 3), TILES, u16(...typeBytes(256)), u16(1), OBJECT]);

/** Window 0 shows 2 by 2 tiles of 2 by 2 pixels. */
async function openWorld(t: ExecutionContext) {
  const graphics = await openGraphics(t, { files: { "A.WMP": MAP } });
  const { kit, block, picture } = graphics;
  const tiles = [0, block("12", "34"), block("a.", ".b")];
  const sprites = [0, block("z.", "zz")];
  const types: number[] = [];
  const objects = [kit.create("scrollsprite")];
  kit.winitscroll(0, kit.NORMAL, 0, 2, 2, tiles);
  const map = await kit.wloadmap(0, "A.WMP", types, objects);
  const shown = () => (kit.wcls(0), kit.wcopyscroll(0, 0, 0), picture());
  return { ...graphics, tiles, sprites, types, objects, map, shown };
}

test("a window scrolls by pixels, and stops at the edges of its map", async (t) => {
  const { kit, shown, picture } = await openWorld(t);
  kit.wscrollwindow(0, 0, 0);
  t.deepEqual(shown(), ["12a", "34.b", "..12", "..34"]);
  kit.wscrollwindow(0, 1, 1);
  t.deepEqual(shown(), ["4.b3", ".121", ".343", ".a"]);
  kit.wscrollwindow(0, 500, -500);
  t.deepEqual([kit.worldx[0], kit.worldy[0], shown()], [4, 0, ["12a", "34.b", "12", "34"]]);
  kit.wshowwindow(0, 1, 1);
  t.deepEqual(shown(), ["1212", "3434", "a", ".b"]);
  const seen = (x: number, y: number, range = 0) => kit.is_in_window(0, x, y, range);
  t.deepEqual([seen(2, 2), seen(5, 5), seen(1, 2), seen(5, 6), seen(-1, 8, 3), seen(-2, 8, 3)], [1, 1, 0, 0, 1, 0]);
  kit.wresetmap(0);
  kit.wcls(0);
  kit.wcopyscroll(0, 1, 1);
  t.deepEqual(picture(), ["", ".12a", ".34.b", "...12", "...34"]);
  kit.wendscroll(0);
  t.deepEqual(shown(), [""]);
});

test("objects lie under or over a parallax layer, which scrolls by itself", async (t) => {
  const { kit, block, sprites, objects, shown } = await openWorld(t);
  kit.winitscroll(1, kit.PARALLAX, 0, 2, 2, [0, block("p.", ".."), 0]);
  await kit.wloadmap(1, "A.WMP", null, null);
  kit.wscrollwindow(0, 0, 0);
  kit.wshowobjects(0, 0, 0, sprites, objects);
  t.deepEqual(shown(), ["12a", "34.z", "..1z", "..34"]);
  kit.wscrollwindow(1, 1, 0);
  t.deepEqual(shown(), ["12ap", "34.z", ".p1p", "..34"]);
  kit.wshowobjects(1, 0, 0, sprites, objects);
  t.deepEqual(shown(), ["12ap", "34zz", ".pzz", "..34"]);
  objects[0].on = 0;
  kit.wscrollwindow(0, 0, 0);
  kit.wshowobjects(0, 0, 0, sprites, objects);
  t.deepEqual(shown(), ["12a", "34.b", "..12", "..34"]);
  t.throws(() => kit.winitscroll(4, kit.NORMAL, 0, 2, 2, sprites), { message: /there is no window 4/ });
});

test("tiles and pixels of the world are read and changed", async (t) => {
  const { kit, shown } = await openWorld(t);
  t.deepEqual([kit.wgetworldblock(0, 3, 1), kit.wgetworldblock(0, 7, 5), kit.wgetworldblock(0, 8, 0)], [2, 1, 0]);
  t.deepEqual([kit.wgetworldpixel(0, 3, 1), kit.wgetworldpixel(0, 4, 3), kit.wgetworldpixel(0, -1, 0)], [11, 3, 0]);
  kit.wputworldblock(0, 0, 1, 2);
  kit.wputworldblock(0, 4, 0, 1);
  kit.wscrollwindow(0, 0, 0);
  t.deepEqual(shown(), ["12a", "34.b", "a.12", ".b34"]);
});

test("objects collide by their rectangles, with images in memory or in EMS", async (t) => {
  const { kit, sprites, objects, shown } = await openWorld(t);
  const collisions = (images: number[]) =>
    [{ x: 4, y: 2 }, { x: 2, y: 0 }, { x: 5 }, { y: 3 }, { on: 0 }].map((change) =>
      kit.soverlap(0, objects, images, 1, [objects[0], { ...objects[0], ...change }], images),
    );
  t.deepEqual(collisions(sprites), [1, 1, 0, 0, 0]);
  kit.wems_init();
  kit.wems_open(4);
  kit.wemsobjects = 1;
  const inEms = [0, kit.wems_storeblock(sprites[1])];
  t.deepEqual(collisions(inEms), [1, 1, 0, 0, 0]);
  kit.wshowobjects(0, 0, 0, inEms, objects);
  t.deepEqual(shown(), ["", "...z", "...z"]);
});

test("maps of each version load, and save as version 4", async (t) => {
  const { kit, machine, map, types, objects } = await openWorld(t);
  await kit.wsavemap(0, "B.WMP", bytesAt(machine, map, TILES.length), types, objects, 1);
  t.deepEqual(machine.files.read("B.WMP"), MAP);
  kit.wfreemap(map);
  t.is(kit.wgetworldblock(0, 0, 0), 0);
  for (const file of [
    readFileSync("test/toolkits/wgt/samples/map-4.wmp"),
    joinBytes([u16(8974, 4, 3), TILES, typeBytes(256), [1], OBJECT]),
    joinBytes([u16(8974, 4, 3), TILES, u16(...typeBytes(256)), [1], OBJECT]),
    joinBytes([u16(8973, 4, 3), TILES, typeBytes(200), [1], OBJECT]),
    joinBytes([u16(8972), [4, 3], TILES, typeBytes(200), [1], OBJECT.slice(0, -1)]),
  ]) {
    machine.files.write("B.WMP", file);
    const [ownTypes, ownObjects]: [number[], typeof objects] = [[], []];
    const loaded = await kit.wloadmap(2, "B.WMP", ownTypes, ownObjects);
    t.deepEqual([kit.mapwidth[2], kit.mapheight[2], ...bytesAt(machine, loaded, TILES.length)], [4, 3, ...TILES]);
    t.deepEqual([ownTypes, ownObjects], [typeBytes(256), [{ on: 1, x: 3, y: 1, num: 1 }]]);
    t.is(loaded, map, "the memory of the map before was freed");
    kit.wfreemap(loaded);
  }
});

test("a cut-off, oversized or foreign map is refused", async (t) => {
  const { kit, machine } = await openWorld(t);
  for (const [file, message] of [
    [MAP.slice(0, -1), /B.WMP is cut off/],
    [MAP.slice(0, 300), /B.WMP is cut off/],
    [joinBytes([u16(8974, 400, 400), new Uint8Array(161_000)]), /too large, at 400 by 400 tiles/],
    [MAP.slice(1), /is not a map/],
  ] as const) {
    machine.files.write("B.WMP", file);
    await t.throwsAsync(kit.wloadmap(0, "B.WMP", null, null), { message });
  }
  t.is(kit.wgetworldblock(0, 3, 1), 2);
});
