import test, { type ExecutionContext } from "ava";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { linearOf } from "../../../src/bus/address.js";
import { decodePcx } from "../../../src/formats/pictures/pcx.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/tugu/toolkit.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import { pcOf, type GuestOptions } from "../../support/guest.js";
import { shared, testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { extentOf, sketch } from "../../support/pixels.js";
import { buildWithPascal, FREEDOS, screenOf, toolkitTests } from "../../support/toolkits.js";

const { open, launch } = toolkitTests(toolkit);
const FONT = readFileSync("test/toolkits/tugu/sample-1.tf", "latin1");
const SAMPLES = shared("formats/samples/pcx");
const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");
const imageOf = (width: number, ...pixels: number[]) => Uint8Array.of(width, 0, pixels.length / width, 0, ...pixels);

async function graphics(t: ExecutionContext, files: GuestOptions["files"] = {}) {
  const opened = await open(t, { files: { "SAMPLE.TF": FONT, ...files } });
  opened.kit.VGAMode();
  return opened;
}

test("shapes are drawn in the current colour and clipped", async (t) => {
  const { kit, machine } = await graphics(t);
  kit.color = 1;
  kit.Rectangle(-15, 0, 3, 2);
  kit.color = 2;
  kit.RectangleFill(6, 1, 5, 0);
  kit.RectangleFill(-1, -1, 400, 400);
  kit.color = 3;
  kit.Circle(10, 2, 2);
  kit.Line(-2, 1, 1, 4);
  kit.PutPix(5, 4);
  kit.PutPix(325, 2);
  t.deepEqual(sketch(machine, 0, 0, 13, 5), [
    "1111.22..333.",
    "1..1.22.3...3",
    "1111....3...3",
    "3.......3...3",
    ".3...3...333.",
  ]);
  t.deepEqual([kit.GetPix(5, 0), kit.GetPix(320, 0)], [2, 0]);
  kit.SetMode(3);
  t.is(machine.screen.mode.kind, "text");
});

test("buffers hide drawing until they are shown", async (t) => {
  const { kit, machine } = await graphics(t);
  const [page, copy] = [kit.NewBuf(), kit.NewBuf()];
  kit.SetCurBuf(page);
  kit.ClrBuf(7);
  t.deepEqual(extentOf(machine, 7), []);
  kit.BufToScreen(page);
  t.deepEqual(extentOf(machine, 0), []);
  kit.ScreenToBuf(copy);
  t.deepEqual([...machine.readMemory(linearOf(copy) + 63_999, 1)], [7]);
  kit.KillBuf(page);
  t.deepEqual([kit.CurBuf, kit.NewBuf()], [kit.VidPtr, page]);
  t.throws(() => Array.from({ length: 10 }, () => kit.NewBuf()), { message: /no room for a buffer/ });
});

test("palettes are made, turned, set and read", async (t) => {
  const { kit } = await graphics(t);
  const [palette, shown] = [kit.create("palarray"), kit.create("palarray")];
  kit.RainbowPal(palette);
  t.deepEqual(
    [0, 1, 22, 43, 86, 128, 171, 213, 255].map((entry) => palette[entry].join()),
    ["0,0,0", "63,0,0", "63,32,0", "63,63,0", "0,63,0", "0,63,63", "0,0,63", "63,0,63", "63,0,0"],
  );
  kit.SetRGBPal(palette);
  kit.GetRGBPal(shown);
  t.deepEqual(shown, palette);
  kit.ClrPal(palette);
  palette[4] = [30, 0, 0];
  kit.SmoothBlend(palette, 1, 4);
  const reds = () => palette.slice(0, 6).map(([red]) => red);
  t.deepEqual(reds(), [0, 0, 10, 20, 30, 0]);
  kit.RotateForward(palette, 2, 4);
  t.deepEqual(reds(), [0, 0, 30, 10, 20, 0]);
  kit.RotateBackward(palette, 1, 3);
  t.deepEqual(reds(), [0, 30, 10, 0, 20, 0]);
  const levels = [{ value: 0 }, { value: 0 }, { value: 0 }] as const;
  kit.SetRGBPalette(1, 2, 3, 200);
  kit.GetRGBPalette(...levels, 200);
  t.deepEqual(levels, [{ value: 1 }, { value: 2 }, { value: 3 }]);
});

test("fades and retraces take the screen's time", async (t) => {
  const { kit, machine } = await graphics(t);
  const palette = kit.create("palarray");
  const frames = async (work: () => Promise<void>) => {
    const start = machine.time;
    await work();
    return Math.round((machine.time - start) * 0.07);
  };
  palette[0] = [63, 0, 0];
  await kit.WaitRetrace();
  t.is(pcOf(machine).board.ports.read8(0x3da) & 8, 0);
  t.deepEqual([await frames(kit.WaitRetrace), await frames(kit.WaitRefresh)], [1, 1]);
  t.is(await frames(() => kit.FadeIn(palette, 0)), 63);
  t.deepEqual([machine.screen.pixel(0, 0).rgb, kit.pal[0][0]], [0xff0000, 63]);
  t.true((await frames(() => kit.FadeOut(palette, 20))) > 120);
  t.deepEqual([machine.screen.pixel(0, 0).rgb, kit.pal[0][0], palette[0][0]], [0, 0, 63]);
});

test("merged images keep their colours, the commonest first", async (t) => {
  const { kit } = await graphics(t);
  const [first, second, merged] = [0, 1, 2].map(() => kit.create("palarray"));
  const [one, other] = [imageOf(4, 0, 1, 2, 3), imageOf(4, 1, 1, 1, 2)];
  Object.assign(first, { 1: [63, 0, 0], 2: [0, 63, 0] });
  Object.assign(second, { 1: [0, 0, 63], 2: [0, 63, 0] });
  kit.PaletteMerge(one, first, other, second, merged);
  t.deepEqual([one, other], [imageOf(4, 0, 3, 2, 4), imageOf(4, 1, 1, 1, 2)]);
  t.deepEqual(merged.slice(0, 5).map(String), ["0,0,0", "0,0,63", "0,63,0", "63,0,0", "0,0,0"]);
});

test("images and sprites are got, put and undrawn", async (t) => {
  const { kit, machine } = await graphics(t);
  const [got, sprite] = [new Uint8Array(8), kit.create("SpriteType")];
  kit.ClrBuf(9);
  kit.PutImage(-1, 0, imageOf(3, 5, 1, 0, 5, 3, 4));
  kit.GetImage(0, 0, 1, 1, got);
  kit.PutTransparent(3, 0, 3, got);
  t.deepEqual(got, imageOf(2, 1, 0, 3, 4));
  kit.InitSprite(sprite, 2, 2);
  [got, imageOf(2, 7, 7, 7, 7), got].forEach((frame, index) => kit.InsertSpriteImage(sprite, frame, index));
  kit.DrawSprite(6, 0, sprite);
  t.deepEqual(sketch(machine, 0, 0, 8, 2), ["1.91.919", "34994934"]);
  kit.UndrawSprite(6, 0, sprite);
  t.deepEqual(sketch(machine, 6, 0, 2, 2), ["99", "99"]);
  const turns = [kit.PrevFrame, kit.NextFrame, kit.NextFrame].map((turn) => (turn(sprite), sprite.CurFrame));
  t.deepEqual(turns, [2, 0, 1]);
  kit.KillSpriteFrame(sprite, 2);
  kit.DrawSprite(319, 199, sprite);
  kit.SetFrame(sprite, 2);
  kit.DrawSprite(6, 0, sprite);
  t.deepEqual([extentOf(machine, 7), sketch(machine, 6, 0, 2, 1)], [[319, 199, 319, 199], ["99"]]);
  const { BackGround } = sprite;
  kit.KillSprite(sprite);
  kit.InitSprite(sprite, 2, 2);
  t.is(sprite.BackGround, BackGround);
  t.throws(() => kit.SetFrame(sprite, 16), { message: /frames go from 0 to 15/ });
});

test("a saved picture loads as it was, and a bad one changes nothing", async (t) => {
  const { kit, machine } = await graphics(t);
  const [palette, loaded] = [kit.create("palarray"), kit.create("palarray")];
  kit.RainbowPal(palette);
  kit.PutImage(1, 1, imageOf(3, 1, 2, 200, 4, 4, 4));
  await kit.PCXSave("A.PCX", palette, 1, 1, 3, 2);
  const image = await kit.PCXLoadImage("A.PCX", loaded);
  await kit.PCXSaveImage("B.PCX", loaded, image);
  kit.KillImage(image);
  await kit.PCXLoad("B.PCX", kit.pal, 4, 0);
  t.deepEqual(loaded, palette);
  t.is(await kit.PCXLoadImage("A.PCX", loaded), image);
  const file = await machine.files.read("A.PCX");
  await machine.files.write("CUT.PCX", file.subarray(0, 131));
  await t.throwsAsync(kit.PCXLoad("CUT.PCX", loaded, 0, 0), { message: /CUT.PCX is cut off/ });
  await t.throwsAsync(kit.PCXLoadImage("NONE.PCX", loaded), { message: /NONE.PCX does not exist/ });
  t.deepEqual(sketch(machine, 0, 0, 7, 3), ["....12*", ".12*444", ".444..."]);
});

testNeeding(SAMPLES)("the PCX samples decode to their expected values", async (t) => {
  const expected = JSON.parse(readFileSync(`${SAMPLES.path}/expected.json`, "utf8")) as Record<
    string,
    { width: number; height: number; rgbSha256?: string; indexSha256?: string }
  >;
  for (const [name, { width, height, rgbSha256, indexSha256 }] of Object.entries(expected)) {
    const file = readFileSync(`${SAMPLES.path}/${name}`);
    const { kit, machine } = await graphics(t, { "P.PCX": file });
    const palette = kit.create("palarray");
    const image = Buffer.from(
      machine.readMemory(linearOf(await kit.PCXLoadImage("P.PCX", palette)), width * height + 4),
    );
    t.deepEqual([image.readUInt16LE(0), image.readUInt16LE(2)], [width, height], name);
    if (indexSha256) t.is(sha256(image.subarray(4)), indexSha256, name);
    if (!rgbSha256) continue;
    // The DAC has six bits, so the exact colours come from the codec, once the expected hash has vouched for them.
    const picture = decodePcx(file);
    const levelsAt = (colour: number) =>
      "rgb" in picture ? [] : [...picture.palette.subarray(3 * colour, 3 * colour + 3)];
    const exact = "rgb" in picture ? picture.rgb : Uint8Array.from([...picture.pixels].flatMap(levelsAt));
    t.is(sha256(exact), rgbSha256, name);
    const errors = [...image.subarray(4)]
      .flatMap((colour) => palette[colour])
      .map((level, at) => Math.abs(level - (exact[at] >> 2)));
    const meanError = errors.reduce((sum, error) => sum + error) / errors.length;
    t.true(meanError <= ("rgb" in picture ? 1 : 0), `${name} is off by ${meanError}`);
  }
});

test("fonts of version 1 load, draw and save, and others are refused", async (t) => {
  const { kit, machine } = await graphics(t, {
    "DOS.TF": Buffer.from(`\ufeff${FONT.replaceAll("\n", " \r\n")}\x1a`),
    "CUT.TF": FONT.slice(0, -8),
    "NEW.TF": FONT.replace("font 1", "font 2"),
    "ODD.TF": FONT.replace("###.", "#x#."),
    "OTHER.TF": Uint8Array.of(8, 8, 0, 255),
  });
  const font = { value: 0 };
  kit.color = 1;
  await kit.LoadFont(font, "DOS.TF");
  await kit.SaveFont(font.value, "COPY.TF");
  await kit.LoadFont(font, "COPY.TF");
  kit.Textxy(font.value, "L?i", 0, 0, 1);
  kit.Textxy(font.value, "i", 8, 0, 2);
  t.deepEqual(sketch(machine, 0, 0, 11, 5), [
    "1.....1.11.",
    "1.......11.",
    "111...1....",
    "......1....",
    "........11.",
  ]);
  kit.ClrBuf(0);
  await kit.SaveFont(0, "ROM.TF");
  await kit.LoadFont(font, "ROM.TF");
  kit.Textxy(font.value, "Hello", 8, 8, 1);
  t.is(machine.screen.text().trim(), "Hello");
  const complaints = { CUT: /cut off/, NEW: /version/, ODD: /line 10/, OTHER: /OTHER.TF is not in realmode's format/ };
  for (const [name, message] of Object.entries(complaints)) {
    await t.throwsAsync(kit.LoadFont(font, `${name}.TF`), { message });
  }
  t.is(font.value, 0);
});

async function sameAsTypeScript(t: ExecutionContext, options: GuestOptions = {}) {
  const { kit, machine } = await graphics(t);
  const [colours, sprite, picture, font] = [
    kit.create("palarray"),
    kit.create("SpriteType"),
    new Uint8Array(1685),
    { value: 0 },
  ];
  kit.RainbowPal(colours);
  colours[9][2] = 50;
  kit.SetRGBPal(colours);
  kit.ClrBuf(9);
  kit.color = 86;
  kit.Circle(20, 20, 15);
  kit.Line(-5, 0, 400, 150);
  kit.GetImage(0, 0, 40, 40, picture);
  kit.PutImage(300, 180, picture);
  kit.InitSprite(sprite, 41, 41);
  kit.InsertSpriteImage(sprite, picture, 0);
  kit.DrawSprite(100, 100, sprite);
  await kit.LoadFont(font, "SAMPLE.TF");
  kit.Textxy(font.value, "Li i", 200, 10, 5);
  kit.PutPix(kit.xmax, 0);
  const program = buildWithPascal(toolkit, readFileSync("test/toolkits/tugu/scene.pas", "latin1"));
  const guest = await launch(t, program, { ...options, files: { "SAMPLE.TF": FONT } });
  t.is((await guest.waitForExit()).exitCode, 0);
  t.deepEqual(await screenOf(guest), await screenOf(machine));
}

testNeeding(FREE_PASCAL)("Pascal and TypeScript give one screen", (t) => sameAsTypeScript(t));
testNeeding(FREE_PASCAL, FREEDOS)("a program runs under FreeDOS", (t) => sameAsTypeScript(t, { freedos: true }));

testNeeding(FREE_PASCAL)("the demo moves until a key ends it", async (t) => {
  const machine = await launch(t, buildWithPascal(toolkit, readFileSync("examples/tugu/demo.pas", "latin1")));
  await machine.runFor(1500);
  const before = extentOf(machine, 255);
  await machine.runFor(100);
  t.notDeepEqual(extentOf(machine, 255), before);
  await machine.keyboard.press("Escape");
  t.like(await machine.waitForExit(), { exitCode: 0 });
  t.is(machine.screen.mode.kind, "text");
});

const HEAP_USER = readFileSync("test/toolkits/tugu/heap.pas", "latin1");

testNeeding(FREE_PASCAL)("GetImage keeps within a block of Free Pascal's heap", async (t) => {
  t.is((await (await launch(t, buildWithPascal(toolkit, HEAP_USER))).waitForExit()).exitCode, 0);
});

for (const compiler of [COMPILERS.tp4, COMPILERS.tp7]) {
  testNeeding(compiler)(`images keep within their blocks, and ${compiler.title} gets all its heap back`, async (t) => {
    const { program } = await buildWith(compiler, HEAP_USER, { toolkits: [toolkit] });
    t.is((await (await launch(t, program)).waitForExit()).exitCode, 0);
  });
}

testNeeding(COMPILERS.tp6)("Crt reads keys in mode 13h, and writes in colour after it", async (t) => {
  const source = `uses Crt, Tugu;
    var Key: Char;
    begin VGAMode; Key := ReadKey; SetMode(3); TextColor(Yellow); GotoXY(3, 2); Write(Key); Halt(Mem[$B800:165]) end.`;
  const machine = await launch(t, (await buildWith(COMPILERS.tp6, source, { toolkits: [toolkit] })).program);
  await machine.play("k");
  t.is((await machine.waitForExit()).exitCode, 14);
  t.is(machine.screen.lines()[1].trimEnd(), "  k");
});
