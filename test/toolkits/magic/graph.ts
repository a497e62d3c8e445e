import test, { type ExecutionContext } from "ava";
import fc from "fast-check";
import { toolkit } from "../../../src/ts-bindings/toolkits/magic/graph/toolkit.js";
import { pcOf, type GuestOptions } from "../../support/guest.js";
import { extentOf, sketch } from "../../support/pixels.js";
import { toolkitTests } from "../../support/toolkits.js";
import { output } from "./kit.js";

const { open } = toolkitTests(toolkit);

async function graphics(t: ExecutionContext, driver = 9, mode = 2, options?: GuestOptions) {
  const opened = await open(t, options);
  opened.kit.InitGraph({ value: driver }, { value: mode }, "");
  return opened;
}

test("Graph: drivers are detected, started, changed and closed", async (t) => {
  const { kit, machine } = await open(t);
  const [driver, mode, across, down] = [output(), output(), output(), output()];
  t.throws(() => kit.Line(0, 0, 1, 1), { message: /graphics have not been started/ });
  t.deepEqual([kit.GraphResult(), kit.GraphResult(), kit.GraphErrorMsg(0)], [kit.grNoInitGraph, 0, "No error"]);
  kit.DetectGraph(driver, mode);
  t.deepEqual([driver.value, mode.value], [kit.VGA, kit.VGAHi]);
  kit.InitGraph(Object.assign(driver, { value: 99 }), mode, "");
  t.deepEqual([driver.value, kit.GraphResult()], [kit.grInvalidDriver, kit.grInvalidDriver]);
  kit.InitGraph(Object.assign(driver, { value: kit.Detect }), mode, "C:\\BGI");
  kit.GetAspectRatio(across, down);
  t.deepEqual([kit.GetMaxX(), kit.GetMaxY(), kit.GetMaxMode(), across.value], [639, 479, 2, down.value]);
  kit.SetGraphMode(3);
  t.deepEqual([kit.GraphResult(), kit.GetGraphMode()], [kit.grInvalidMode, 2]);
  kit.RestoreCrtMode();
  t.is(machine.screen.mode.kind, "text");
  kit.SetGraphMode(kit.VGALo);
  t.deepEqual([machine.screen.mode.number, kit.GetMaxY(), kit.GetMaxColor()], [0x0e, 199, 15]);
  kit.CloseGraph();
  t.is(machine.screen.mode.number, 3);
  kit.InitGraph({ value: kit.MCGA }, { value: kit.MCGAHi }, "");
  kit.PutPixel(0, 0, kit.GetColor());
  t.deepEqual([kit.GetMaxColor(), kit.GetPixel(0, 0), machine.screen.pixel(0, 0).rgb], [1, 1, 0xffffff]);
});

for (const [name, driver, mode, video] of [
  ["EGA", 3, 1, "vga"],
  ["Hercules", 7, 0, "hercules"],
  ["Hercules on a VGA", 7, 0, "vga"],
] as const) {
  test(`Graph: ${name} has a second page`, async (t) => {
    const { kit, machine } = await graphics(t, driver, mode, { video });
    kit.SetActivePage(1);
    kit.PutPixel(5, 6, 1);
    t.is(machine.screen.pixel(5, 6).rgb, 0);
    kit.SetVisualPage(1);
    t.not(machine.screen.pixel(5, 6).rgb, 0);
  });
}

test("Graph: the palettes", async (t) => {
  const { kit, machine } = await graphics(t);
  const seen = (colour: number) => (kit.PutPixel(0, 0, colour), machine.screen.pixel(0, 0).rgb);
  kit.SetBkColor(kit.Blue);
  kit.SetPalette(1, 36);
  kit.SetRGBPalette(2, 63, 0, 63);
  t.deepEqual([kit.GetBkColor(), ...[0, 1, 2].map(seen)], [1, 0x0000aa, 0xff0000, 0xff00ff]);
  kit.SetBkColor(kit.Yellow);
  t.is(seen(0), 0xffff55);
  // Light green, light cyan, green and cyan.
  const firsts = [0, 1, 2, 3].map((value) => (kit.InitGraph({ value: kit.CGA }, { value }, ""), seen(1)));
  t.deepEqual(firsts, [0x55ff55, 0x55ffff, 0x00aa00, 0x00aaaa]);
});

test("Graph: lines, their styles and the current position", async (t) => {
  const { kit, machine } = await graphics(t);
  const style = kit.create("LineSettingsType");
  kit.SetColor(1);
  kit.MoveTo(1, 1);
  kit.MoveRel(-1, -1);
  kit.LineTo(2, 2);
  kit.LineRel(2, -2);
  kit.Rectangle(9, 2, 6, 0);
  kit.DrawPoly(
    3,
    [11, 13, 15].map((X, index) => ({ X, Y: index === 1 ? 0 : 2 })),
  );
  kit.SetLineStyle(kit.UserBitLn, 0xc3c3, kit.NormWidth);
  kit.Line(0, 3, 15, 3);
  kit.SetLineStyle(kit.SolidLn, 0, kit.ThickWidth);
  kit.SetWriteMode(kit.XORPut);
  kit.SetColor(3);
  kit.Line(0, 4, 2, 4);
  t.deepEqual(sketch(machine, 0, 0, 16, 6), [
    "1...1.1111...1..",
    ".1.1..1..1..1.1.",
    "..1...1111.1...1",
    "223...1111....11",
    "333.............",
    "333.............",
  ]);
  kit.GetLineSettings(style);
  t.deepEqual([kit.GetX(), kit.GetY(), kit.GetColor(), style.Thickness], [4, 0, 3, 3]);
  kit.GraphDefaults();
  t.deepEqual([kit.GetX(), kit.GetColor()], [0, 15]);
});

test("Graph: bars, polygons and floods take the fill style", async (t) => {
  const { kit, machine } = await graphics(t);
  const style = kit.create("FillSettingsType");
  kit.SetColor(1);
  kit.SetFillStyle(kit.SolidFill, 2);
  kit.Bar(0, 0, 1, 1);
  kit.Bar3D(0, 3, 3, 5, 0, kit.TopOn);
  kit.FillPoly(3, [
    { X: 5, Y: 0 },
    { X: 5, Y: 5 },
    { X: 10, Y: 5 },
  ]);
  kit.Rectangle(12, 0, 17, 5);
  kit.SetFillPattern([0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55], 3);
  kit.FloodFill(14, 2, 1);
  t.deepEqual(sketch(machine, 0, 0, 19, 6), [
    "22...1......111111.",
    "22...11.....13.3.1.",
    ".....121....1.3.31.",
    "1111.1221...13.3.1.",
    "1221.12221..1.3.31.",
    "1111.111111.111111.",
  ]);
  kit.GetFillSettings(style);
  t.deepEqual(style, { Pattern: kit.UserFill, Color: 3 });
  kit.SetColor(4);
  kit.Bar3D(100, 100, 120, 150, 8, kit.TopOn);
  t.deepEqual(extentOf(machine, 4), [100, 94, 128, 150]);
});

test("Graph: curves run against the clock from the right", async (t) => {
  const { kit, machine } = await graphics(t);
  const curves: [() => void, number[], boolean][] = [
    [() => kit.Circle(100, 100, 20), [80, 80, 120, 120], false],
    [() => kit.Arc(100, 100, 0, 90, 20), [100, 80, 120, 100], false],
    [() => kit.Ellipse(100, 100, 270, 90, 30, 10), [100, 90, 130, 110], false],
    [() => kit.FillEllipse(100, 100, 30, 10), [70, 90, 130, 110], true],
    [() => kit.PieSlice(100, 100, 90, 180, 20), [80, 80, 100, 100], true],
    [() => kit.Sector(100, 100, 0, 180, 30, 10), [70, 90, 130, 100], true],
  ];
  kit.SetFillStyle(kit.SolidFill, 2);
  for (const [draw, extent, filled] of curves) {
    kit.ClearDevice();
    draw();
    t.deepEqual([extentOf(machine, 15), kit.GetPixel(97, 97)], [extent, filled ? 2 : 0], String(draw));
  }
  kit.SetGraphMode(kit.VGALo);
  kit.Circle(100, 100, 48);
  t.deepEqual(extentOf(machine, 15), [52, 79, 148, 121], "Borland takes this mode's pixels to be 0.45 as wide as high");
});

test("Graph: text is sized, justified and turned", async (t) => {
  const { kit, machine } = await graphics(t);
  const style = kit.create("TextSettingsType");
  const extentAfter = (draw: () => void) => (kit.ClearDevice(), draw(), extentOf(machine, 15));
  const blocks = () => kit.OutTextXY(100, 100, "██");
  t.deepEqual([extentAfter(() => (kit.OutText("█"), kit.OutText("█"))), kit.GetX()], [[0, 0, 15, 7], 16]);
  kit.SetTextStyle(kit.DefaultFont, kit.HorizDir, 2);
  kit.SetTextJustify(kit.CenterText, kit.BottomText);
  t.deepEqual([extentAfter(blocks), kit.TextWidth("ab"), kit.TextHeight("ab")], [[84, 84, 115, 99], 32, 16]);
  kit.SetTextStyle(kit.DefaultFont, kit.VertDir, 1);
  t.deepEqual(extentAfter(blocks), [96, 84, 103, 99]);
  kit.SetTextStyle(kit.TriplexFont, kit.HorizDir, 4);
  kit.SetTextJustify(kit.LeftText, kit.TopText);
  const [width, height] = [kit.TextWidth("Hg"), kit.TextHeight("Hg")];
  kit.SetUserCharSize(2, 1, 3, 1);
  const [, , right, bottom] = extentAfter(() => kit.OutTextXY(0, 0, "Hg"));
  t.deepEqual([kit.TextWidth("Hg"), kit.TextHeight("Hg")], [2 * width, 3 * (height - 1) + 1]);
  t.true(right > 1.6 * width && right <= 2 * width && bottom > 2.6 * height && bottom <= 3 * height);
  kit.SetTextStyle(11, 0, 1);
  kit.GetTextSettings(style);
  t.deepEqual([kit.GraphResult(), style.Font, style.CharSize], [kit.grInvalidFontNum, 1, kit.UserCharSize]);
});

test("Graph: images are got and put in five ways", async (t) => {
  const { kit, machine } = await graphics(t);
  const image = new Uint8Array(kit.ImageSize(0, 0, 1, 0));
  kit.PutPixel(0, 0, 3);
  kit.GetImage(0, 0, 1, 0, image);
  kit.SetFillStyle(kit.SolidFill, 5);
  kit.Bar(0, 0, 9, 0);
  [kit.CopyPut, kit.XORPut, kit.OrPut, kit.AndPut, kit.NotPut].forEach((how, at) =>
    kit.PutImage(2 * at, 0, image, how),
  );
  t.deepEqual(sketch(machine, 0, 0, 10, 1), ["3.65751.cf"]);
  t.deepEqual([kit.ImageSize(0, 0, 639, 479), kit.GraphResult()], [0, kit.grError]);
});

test("Graph: a viewport moves the origin, and nothing is drawn outside it", async (t) => {
  const { kit, machine } = await graphics(t, 3, 0);
  const view = kit.create("ViewPortType");
  kit.Bar(0, 0, 639, 199);
  kit.SetViewPort(20, 10, 59, 39, kit.ClipOn);
  kit.SetViewPort(0, 0, 640, 10, kit.ClipOn);
  kit.GetViewSettings(view);
  kit.ClearViewPort();
  kit.PutPixel(1, 2, 4);
  t.deepEqual([view, kit.GraphResult()], [{ x1: 20, y1: 10, x2: 59, y2: 39, Clip: true }, kit.grError]);
  t.deepEqual(
    [extentOf(machine, 0), extentOf(machine, 4)],
    [
      [20, 10, 59, 39],
      [21, 12, 21, 12],
    ],
  );
  const value = fc.oneof(
    { arbitrary: fc.integer({ min: -30, max: 70 }), weight: 5 },
    fc.integer({ min: -32768, max: 32767 }),
  );
  const drawEverything = ([x, y, a, b, c, d]: number[]) => {
    const [one, two, three, four] = [a, b, c, d].map(Math.abs);
    const corners = [
      { X: x, Y: y },
      { X: a, Y: b },
      { X: c, Y: d },
    ];
    kit.SetColor(1);
    kit.SetFillStyle(one % 12, 2);
    kit.SetLineStyle(two % 5, three, four % 4);
    kit.SetTextStyle(one % 5, two % 2, three % 11);
    kit.Line(x, y, a, b);
    kit.Bar3D(x, y, a, b, three, true);
    kit.FillPoly(3, corners);
    kit.Sector(x, y, one, two, three, four);
    kit.OutTextXY(x, y, "Clip");
    kit.FloodFill(x, y, 1);
  };
  fc.assert(fc.property(fc.array(value, { minLength: 6, maxLength: 6 }), drawEverything), { seed: 1, numRuns: 40 });
  t.not(extentOf(machine, 1).length, 0);
  kit.SetFillStyle(kit.SolidFill, 15);
  kit.Bar(0, 0, 39, 29);
  t.true(
    pcOf(machine)
      .video.render()
      .pixels.every((colour) => colour === 15),
  );
});

test("Graph: modes, palettes and arcs have the figures that Borland's unit reports", async (t) => {
  const { kit } = await graphics(t);
  const [low, high] = [{ value: 0 }, { value: 0 }];
  const [palette, ends, pattern] = [
    kit.create("PaletteType"),
    kit.create("ArcCoordsType"),
    kit.create("FillPatternType"),
  ];
  kit.SetGraphBufSize(8192);
  kit.SetGraphMode(kit.VGAMed);
  kit.GetModeRange(kit.CurrentDriver, low, high);
  t.deepEqual([kit.GetDriverName(), kit.GetModeName(1), low.value, high.value], ["EGAVGA", "640 x 350 EGA", 0, 2]);
  kit.SetAllPalette({ Size: 3, Colors: [0, -1, kit.EGAYellow] });
  kit.GetPalette(palette);
  t.deepEqual([kit.GetPaletteSize(), ...palette.Colors.slice(0, 4)], [16, 0, 1, 62, 3]);
  kit.GetDefaultPalette(palette);
  t.deepEqual(palette.Colors.slice(2, 9), [2, 3, 4, 5, 20, 7, 56]);
  kit.SetAspectRatio(1, 2);
  kit.Arc(100, 100, 0, 90, 50);
  kit.GetArcCoords(ends);
  kit.GetFillPattern(pattern);
  t.deepEqual([ends.Xstart, ends.Yend, pattern[7]], [150, 75, 255]);
});

test("Graph: linked drivers and fonts are accepted, and other people's are refused", async (t) => {
  const { kit } = await graphics(t);
  t.deepEqual([kit.RegisterBGIdriver(null), kit.RegisterBGIfont(null)], [0, 0]);
  t.throws(() => kit.InstallUserDriver("SVGA", null), { message: /build with Borland's/ });
  t.throws(() => kit.InstallUserFont("EURO"), { message: /build with Borland's/ });
});
