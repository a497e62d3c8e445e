import test from "ava";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { encodeWgtSprites } from "../../../src/formats/wgt/sprites.js";
import { command, testNeeding } from "../../support/needs.js";
import { blockAt, bytesAt, expectations, open, openGraphics, sample, SAMPLES, sha256 } from "./kit.js";

const kept = (name: string) => readFileSync(`test/toolkits/wgt/samples/${name}`);
const blankPalette = () => [{ r: 0, g: 0, b: 0 }];
const RAMP = Array.from({ length: 256 }, (_, entry) => ({ r: entry % 64, g: entry >> 2, b: 63 - (entry % 64) }));
const TILE = { width: 2, height: 1, pixels: Uint8Array.of(4, 5) };
const SPRITES = encodeWgtSprites({ palette: new Uint8Array(768).fill(9), sprites: [TILE, undefined, TILE, TILE] });

interface Expected {
  width: number;
  height: number;
  indexSha256?: string;
  rgbSha256: string;
  bitsPerPlane?: number;
  planes?: number;
  widths: number[];
  heights: number[];
  sprites: (Expected & { slot: number })[];
}

/** A font whose only glyph, for every code, is three pixels with a gap in the middle. */
function tinyFont() {
  const table = Array.from({ length: 128 }, () => [17, 0]).flat();
  return Buffer.concat([Buffer.from("WGT Font File  "), Uint8Array.of(22, 0, 3, 0, 1, 0, 0xa0, ...table)]);
}

testNeeding(SAMPLES)("the sample pictures load with their expected pixels", async (t) => {
  const { kit, machine } = await open(t);
  const loaders = {
    pcx: kit.wloadpcx256,
    bmp: kit.wloadbmp,
    cel: kit.wloadcel,
    "wgt-blk": (name: string) => kit.wloadblock(name),
  };
  for (const [folder, load] of Object.entries(loaders)) {
    for (const [name, expected] of expectations<Expected>(folder)) {
      machine.files.write("SAMPLE", sample(`${folder}/${name}`));
      const palette = blankPalette();
      if (folder === "pcx" && (expected.bitsPerPlane !== 8 || expected.planes !== 1)) {
        await t.throwsAsync(load("SAMPLE", palette), { message: /colours, not 256/ });
        continue;
      }
      const block = await load("SAMPLE", palette);
      const { width, height, pixels } = blockAt(machine, block);
      t.deepEqual([width, height], [expected.width, expected.height], name);
      if (expected.indexSha256) t.is(sha256(pixels), expected.indexSha256, name);
      const rgb = [...pixels].flatMap((entry) => Object.values(palette[entry] ?? {}));
      if (folder === "cel") t.is(sha256(rgb.map((level) => Math.round((level * 255) / 63))), expected.rgbSha256, name);
      kit.wfreeblock(block);
    }
  }
  machine.files.write("SAMPLE", sample("wgt-pal/wgt1.pal"));
  const palette = blankPalette();
  await kit.wloadpalette("SAMPLE", palette);
  t.deepEqual(palette.flatMap(Object.values), [...sample("wgt-pal/wgt1.pal")]);
});

testNeeding(SAMPLES)("the sample sprites and fonts load with their expected pixels", async (t) => {
  const { kit, machine } = await openGraphics(t);
  for (const [name, expected] of expectations<Expected>("wgt-spr")) {
    machine.files.write(name, sample(`wgt-spr/${name}`));
    const sprites: number[] = [];
    t.is(await kit.wloadsprites([], name, sprites, 0, 1000), 0);
    const loaded = sprites.flatMap((block, slot) => (block ? [{ slot, ...blockAt(machine, block) }] : []));
    t.deepEqual(
      loaded.map(({ pixels, ...rest }) => ({ ...rest, indexSha256: sha256(pixels) })),
      expected.sprites,
    );
  }
  kit.wtextcolor(1);
  kit.wtexttransparent(kit.TEXTFGBG);
  for (const [name, { widths, heights, indexSha256 }] of expectations<Expected>("wgt-wfn")) {
    machine.files.write(name, sample(`wgt-wfn/${name}`));
    const font = await kit.wloadfont(name);
    const drawn = widths.flatMap((width, code) => {
      t.is(kit.woutchar(code, 0, 0, font), width);
      return Array.from({ length: heights[code] }, (_, y) => [...machine.readMemory(0xa0000 + 320 * y, width)]).flat();
    });
    t.is(sha256(drawn), indexSha256, name);
  }
});

test("what is saved loads again, and fails by name when it is cut off", async (t) => {
  const { kit, machine, block } = await openGraphics(t);
  const original = block("12222", "3.4zz", "55555");
  await kit.wsavepcx256("A.PCX", original, RAMP);
  await kit.wsavebmp("A.BMP", original, RAMP);
  await kit.wsavepalette("A.PAL", RAMP);
  const results = [await kit.wsavecel("A.CEL", original, RAMP), await kit.wsavepak("A.PAK", original)];
  t.deepEqual([...results, await kit.wsaveblock("A.BLK", original)], [0, 0, 0]);
  const loaders: Record<string, (name: string, palette: typeof RAMP) => Promise<number | void>> = {
    "A.PCX": kit.wloadpcx256,
    "A.BMP": kit.wloadbmp,
    "A.CEL": kit.wloadcel,
    "A.PAL": kit.wloadpalette,
    "A.PAK": (name) => kit.wloadpak(name),
    "A.BLK": (name) => kit.wloadblock(name),
  };
  for (const [name, load] of Object.entries(loaders)) {
    const palette = blankPalette();
    const loaded = await load(name, palette);
    if (name !== "A.PAL") t.deepEqual(blockAt(machine, loaded ?? 0), blockAt(machine, original), name);
    if (!/PAK|BLK/.test(name)) t.deepEqual(palette, RAMP, name);
    machine.files.write(name, machine.files.read(name).slice(0, -1));
    await t.throwsAsync(load(name, []), { message: new RegExp(`${name} (is cut off|has 767 bytes)`) });
  }
  await t.throwsAsync(kit.wloadblock("NONE"), { message: "wloadblock: NONE does not exist" });
  await t.throwsAsync(kit.wloadpak("A.BLK"), { message: /A.BLK is not a PAK file saved on realmode/ });
  await t.throwsAsync(kit.wsaveblock("NO\\A", original), { message: /directory that does not exist/ });
  machine.files.write("HUGE", Buffer.concat([Uint8Array.of(0, 4, 0, 3), new Uint8Array(1024 * 768)]));
  await t.throwsAsync(kit.wloadblock("HUGE"), { message: /HUGE needs 786436 bytes of memory/ });
});

testNeeding(command("pcxtoppm", "netpbm"))("Netpbm reads the PCX and BMP files that we write", async (t) => {
  const { kit, machine } = await openGraphics(t);
  const corners = [0, 1, 2, 3].map((at) => ({ x: at % 3 ? 200 : 0, y: at < 2 ? 0 : 30, sx: 85 * at, sy: 0 }));
  kit.wgouraudpoly(corners, 4, 0, 0);
  const block = kit.wnewblock(0, 0, 298, 32);
  await kit.wsavepcx256("A.PCX", block, RAMP);
  await kit.wsavebmp("A.BMP", block, RAMP);
  const levels = [...blockAt(machine, block).pixels].flatMap((entry) => Object.values(RAMP[entry]));
  const expected = Buffer.from([
    ...Buffer.from("P6\n299 33\n255\n"),
    ...levels.map((level) => Math.round((level * 255) / 63)),
  ]);
  for (const [decoder, name] of [
    ["pcxtoppm", "A.PCX"],
    ["bmptopnm", "A.BMP"],
  ]) {
    t.true(expected.equals(execFileSync(decoder, ["-quiet"], { input: machine.files.read(name) })), name);
  }
});

test("fonts and ranges of sprites are loaded and freed", async (t) => {
  const { kit, machine, picture } = await openGraphics(t, { files: { "A.WFN": tinyFont(), "A.SPR": SPRITES } });
  const font = await kit.wloadfont("A.WFN");
  kit.wouttextxy(0, 0, font, "aüb");
  t.deepEqual(picture(), ["f.f........f.f"]);
  t.deepEqual([kit.wgettextwidth("ab", font), kit.wgettextheight("ab", font)], [6, 1]);
  kit.wfreefont(font);
  t.is(await kit.wloadfont("A.WFN"), font);
  const [palette, sprites] = [blankPalette(), [7, 7, 7, 7]];
  t.is(await kit.wloadsprites(palette, "A.SPR", sprites, 1, 2), 0);
  t.deepEqual(
    [sprites, blockAt(machine, sprites[2]), palette[255]],
    [[7, 0, sprites[2], 7], TILE, { r: 9, g: 9, b: 9 }],
  );
  kit.wfreesprites(sprites, 1, 2);
  t.is(kit.wnewblock(0, 0, 1, 0), sprites[2]);
  await t.throwsAsync(kit.wloadsprites([], "A.WFN", [], 0, 9), { message: /is not a WGT sprite file/ });
});

test("WGTLIB makes a library that every loader reads, given its password", async (t) => {
  const files = { "A.TXT": "first", "B.TXT": "second", "ART/A.WFN": tinyFont() };
  const { kit, machine } = await open(t, { files });
  t.is((await machine.exec("WGTLIB GAME.LIB *.TXT +ART\\A.WFN -b.txt /P:secret")).exitCode, 0);
  t.regex((await machine.exec("WGTLIB GAME.LIB /P:secret")).stdout, /^A.TXT +5\s+A.WFN +278\s+$/);
  const before = machine.files.read("GAME.LIB");
  for (const [tail, complaint] of [
    ["GAME.LIB +B.TXT", "GAME.LIB has another password"],
    ["GAME.LIB +B.TXT +NONE /P:secret", "NONE does not exist"],
    ["A.TXT +B.TXT", "A.TXT is not a data library made by realmode's WGTLIB"],
  ]) {
    t.like(await machine.exec(`WGTLIB ${tail}`), { exitCode: 1, stderr: `${complaint}\r\n` });
  }
  t.deepEqual(machine.files.read("GAME.LIB"), before);
  await machine.exec("WGTLIB GAME.LIB *A.WFN /P:secret");
  t.true(tinyFont().equals(machine.files.read("A.WFN")));

  kit.setlib("game.lib");
  await t.throwsAsync(kit.lib2buf("a.txt"), { message: /game.lib has another password/ });
  await kit.readheader();
  t.deepEqual([await kit.checkpassword("wrong"), await kit.checkpassword("secret")], [0, 1]);
  await kit.findfile("a.txt");
  t.is(kit.lresult, 1);
  t.is(Buffer.from(before.subarray(kit.lfpos, kit.lfpos + kit.lsize)).toString(), "first");
  kit.setpassword("secret");
  t.is(Buffer.from(bytesAt(machine, await kit.lib2buf("a.txt"), kit.lsize)).toString(), "first");
  t.is(kit.wgettextwidth("a", await kit.wloadfont("a.wfn")), 3);
  await t.throwsAsync(kit.lib2buf("b.txt"), { message: /holds no B.TXT/ });
  kit.setlib(null);
  t.not(await kit.lib2buf("b.txt"), 0);
});

test("version 1 of the library and PAK formats is still read", async (t) => {
  const { kit, machine } = await open(t, { files: { "V1.LIB": kept("library-1.bin") } });
  kit.setlib("V1.LIB");
  kit.setpassword("open");
  const pixels = Uint8Array.of(7, 7, 7, 7, 1, 2);
  t.deepEqual(blockAt(machine, await kit.wloadpak("TILE.PAK")), { width: 3, height: 2, pixels });
});

test("blocks, data and sprites are stored in EMS by groups of 64 KB", async (t) => {
  const { kit, machine } = await openGraphics(t, { files: { "A.SPR": SPRITES } });
  const free = kit.wems_free();
  t.deepEqual([kit.wems_present(), kit.wems_init(), kit.wems_open(free + 4), kit.wems_open(8)], [1, 1, 0, 1]);
  t.is(kit.wems_free(), free - 8);
  const screens = [1, 2, 3].map((colour) => (kit.wcls(colour), kit.wems_storeblock(kit.wnewblock(0, 0, 319, 199))));
  t.deepEqual(screens, [0x0_0001, 0x1_0001, 0]);
  const data = kit.wems_storedata("abc", 3);
  t.deepEqual(new Set(blockAt(machine, kit.wems_getdata(screens[0])).pixels), new Set([1]));
  t.deepEqual([[...bytesAt(machine, kit.wems_getdata(data), 3)], kit.emscurpage], [[97, 98, 99], 1]);
  kit.wems_copy("xy", 0x4000, 2);
  kit.wems_getframe(0);
  t.deepEqual([kit.emscurpage, kit.wems_map(0, 5), kit.wems_map(0, 8), kit.wems_map(4, 0)], [0, 1, 0, 0]);
  t.deepEqual([...bytesAt(machine, kit.emsptr, 2)], [120, 121]);
  kit.wems_reset();
  const sprites: number[] = [];
  t.is(await kit.wems_loadsprites([], "A.SPR", sprites, 0, 3), 1);
  t.deepEqual([sprites, blockAt(machine, kit.wems_getsprite(2, sprites))], [[1, 0, 7, 13], TILE]);
  kit.wems_close();
  t.is(kit.wems_free(), free);
  const without = (await open(t, { ems: false })).kit;
  t.deepEqual([without.wems_present(), without.wems_init(), without.wems_open(4)], [0, 0, 0]);
});
