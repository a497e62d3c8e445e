import test, { type ExecutionContext } from "ava";
import { toolkit } from "../../../src/ts-bindings/toolkits/vidmem/toolkit.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import type { GuestOptions } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { sketch } from "../../support/pixels.js";
import { buildWithPascal, FREEDOS, screenOf, toolkitTests } from "../../support/toolkits.js";

const { open, launch } = toolkitTests(toolkit);

const SCENE = `uses VidMem;
const Steps: array[1..5] of Byte = (1, 2, 3, 4, 5);
var Copy: array[1..4] of Byte; Colour: Byte;
begin
  InitMCGAMode;
  SetPaletteColorRGB(1, 255, 0, 32);
  WriteImage(XYtoVM(1, 0), Seg(Steps), Ofs(Steps), SizeOf(Steps), 2);
  ReadImage(1, Seg(Copy), Ofs(Copy), SizeOf(Copy), 2);
  WriteImage(63996, Seg(Copy), Ofs(Copy), SizeOf(Copy), 4);
  ReadPixel(2, 1, Colour);
  WriteVidMem(40000, Colour)
end.`;

const EXTERNALS = `{$L VIDMEM.OBJ}
procedure InitMCGAMode; external;
procedure SetPaletteColorRGB(Number, RedVal, GreenVal, BlueVal: Byte); external;
procedure WriteImage(TopLeft, ImageSeg, ImageOfs, ImageSize: LongInt; Width: Integer); external;
procedure ReadImage(TopLeft, ImageSeg, ImageOfs, ImageSize: LongInt; Width: Integer); external;
procedure ReadPixel(X, Y: Integer; var Color: Byte); external;
procedure WriteVidMem(OfsVal: LongInt; Value: Byte); external;
function XYtoVM(X, Y: Integer): Word; external;`;

test("pixels and images are written and read, and wrap in the segment", async (t) => {
  const { kit, machine } = await open(t);
  const [first, second] = [{ value: 0 }, { value: 0 }];
  kit.InitMCGAMode();
  [1, 2, 3, 4, 5].forEach((colour, offset) => kit.WriteVidMem(offset, colour));
  kit.WriteImage(kit.XYtoVM(1, 1), 0xa000, 0, 5, 2);
  kit.ReadImage(321, 0xa000, 964, 3, 1);
  kit.WritePixel(326, 0, 6);
  kit.WriteVidMem(0x10006, 7);
  kit.WriteImage(0, 0, 0, 0x7fffffff, 0);
  t.deepEqual(sketch(machine, 0, 0, 7, 4), ["12345.7", ".12...6", ".34....", ".5..135"]);
  kit.ReadVidMem(641, first);
  kit.ReadPixel(6, 1, second);
  t.deepEqual([first.value, second.value, kit.XYtoVM(319, 199)], [3, 6, 63_999]);
  kit.DeInitMCGAMode();
  t.is(machine.screen.mode.number, 3);
});

test("the DAC keeps six bits", async (t) => {
  const { kit, machine } = await open(t);
  const levels = [{ value: 0 }, { value: 0 }, { value: 0 }] as const;
  kit.InitMCGAMode();
  kit.SetPaletteColorRGB(0, 255, 0, 64);
  kit.GetPaletteColorRGB(0, ...levels);
  t.deepEqual([...levels.map(({ value }) => value), machine.screen.pixel(0, 0).rgb], [63, 0, 0, 0xff0000]);
});

async function sameAsTypeScript(t: ExecutionContext, options: GuestOptions = {}, source = SCENE) {
  const { kit, machine } = await open(t);
  kit.InitMCGAMode();
  kit.SetPaletteColorRGB(1, 255, 0, 32);
  [1, 2, 321, 322, 641].forEach((offset, index) => kit.WriteVidMem(offset, index + 1));
  [1, 2, 3, 4].forEach((colour) => kit.WritePixel(315 + colour, 199, colour));
  kit.WriteVidMem(40_000, 4);
  const guest = await launch(t, buildWithPascal(toolkit, source), options);
  await guest.waitForExit();
  t.deepEqual(await screenOf(guest), await screenOf(machine));
}

testNeeding(FREE_PASCAL)("Pascal and TypeScript give one screen", (t) => sameAsTypeScript(t));
testNeeding(FREE_PASCAL, FREEDOS)("a program runs under FreeDOS", (t) => sameAsTypeScript(t, { freedos: true }));
testNeeding(FREE_PASCAL)("a program links the object file, as it did the original", (t) =>
  sameAsTypeScript(
    t,
    {},
    SCENE.replace("uses VidMem;", () => EXTERNALS),
  ),
);

/** On a 286 the call of WritePixel follows PUSH 0Eh, which ends like PUSH CS. */
const DECLARED = `unit Declared;
interface
procedure ReadVidMem(Place: LongInt; var Colour: Byte);
function Pixel: Byte;
implementation
{$L VIDMEM.OBJ}
procedure InitMCGAMode; external;
procedure DeInitMCGAMode; external;
procedure WriteVidMem(Place: LongInt; Colour: Byte); external;
procedure ReadVidMem; external;
procedure SetPaletteColorRGB(Entry, R, G, B: Byte); external;
procedure GetPaletteColorRGB(Entry: Byte; var R, G, B: Byte); external;
procedure WriteImage(Place, Segment, Offset, Size: LongInt; Width: Integer); external;
procedure ReadImage(Place, Segment, Offset, Size: LongInt; Width: Integer); external;
procedure WritePixel(X, Y: Integer; Colour: Byte); external;
procedure ReadPixel(X, Y: Integer; var Colour: Byte); external;
function XYtoVM(X, Y: Integer): Word; external;
function Pixel: Byte;
var Found: Byte;
begin
  InitMCGAMode; WritePixel(5, 2, 14); ReadVidMem(XYtoVM(5, 2), Found); Pixel := Found
end;
end.`;

for (const tool of [COMPILERS.tp4, COMPILERS.tp55, COMPILERS.tp7]) {
  testNeeding(tool)(`${tool.title} calls the object file near and far, in one program`, async (t) => {
    const main = "uses Declared; var A, B: Byte; begin A := Pixel; ReadVidMem(645, B); Halt(A + B) end.";
    const options = tool === COMPILERS.tp7 ? "/$G+" : "";
    const { program } = await buildWith(tool, main, {
      toolkits: [toolkit],
      files: { "DECLARED.PAS": DECLARED },
      options,
    });
    t.like(await (await launch(t, program)).waitForExit(), { exitCode: 28 });
  });
}
