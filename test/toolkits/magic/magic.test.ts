import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/magic/toolkit.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import { launch as launchMachine } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { buildWithPascal, cBuilds, pascalBuild, sameScreenTests, screenOf } from "../../support/toolkits.js";
import "./crt.js";
import "./files.js";
import "./graph.js";
import "./input.js";
import { during, launch, open, tests } from "./kit.js";
import "./manual-examples.js";
import "./pop-ups.js";
import "./turbo-pascal.js";
import "./video.js";

const PASCAL = `uses Magic;
begin
  XClear;
  sent[1] := 'One'; sent[2] := 'Two'; Menu(-1, -1);
  sent[1] := 'Your name?'; Dialog(3, 3);
  FileWriteLn(Answer);
  BoxBack := mc; sent[1] := FileReadln; Pop(10, -1)
end.`;
const C = `#include <string.h>
#include <magic.h>
main() {
  XClear();
  strcpy(sent[0], "One"); strcpy(sent[1], "Two"); Menu(-1, -1);
  strcpy(sent[0], "Your name?"); Dialog(3, 3);
  FileWriteLn(Answer);
  BoxBack = mc; strcpy(sent[0], FileReadln()); Pop(10, -1);
}`;

const act = (machine: Machine) => machine.play("{Down}{Enter}Ada{Enter}");

sameScreenTests(tests, { ...pascalBuild(toolkit, PASCAL), ...cBuilds(toolkit, C) }, act, async (kit, machine) => {
  kit.XClear();
  kit.sent = ["One", "Two"];
  await during(kit.Menu(-1, -1), () => machine.play("{Down}{Enter}"));
  kit.sent = ["Your name?"];
  await during(kit.Dialog(3, 3), () => machine.play("Ada{Enter}"));
  kit.BoxBack = 2;
  kit.sent = ["Ada"];
  kit.Pop(10, -1);
});

const DRAWING = `uses Crt, Fonts, Graph, Video, Magic;
const Corners: array[1..3] of PointType = ((X: 5; Y: 5), (X: 90; Y: 20), (X: 30; Y: 70));
  Checks: FillPatternType = ($F0, $F0, $F0, $F0, $0F, $0F, $0F, $0F);
var Image: Pointer; View: ViewPortType;
begin
  EGAVideo; Gothic;
  SetFillPattern(Checks, Red); FillPoly(3, Corners);
  GetMem(Image, ImageSize(0, 0, 99, 79)); GetImage(0, 0, 99, 79, Image^);
  SetViewPort(200, 100, 400, 200, ClipOn); GetViewSettings(View);
  PutImage(View.y1, 0, Image^, NotPut);
  SetTextStyle(GothicFont, HorizDir, 5); OutTextXY(0, 50, 'Magic');
  sent[1] := 'Boxes ignore all that'; Pop(-1, 300)
end.`;

testNeeding(FREE_PASCAL)("Pascal and TypeScript draw one picture", async (t) => {
  const guest = await launch(t, buildWithPascal(toolkit, DRAWING));
  await guest.waitForExit();
  const { kit, machine } = await open(t);
  kit.EGAVideo();
  kit.SetFillPattern([0xf0, 0xf0, 0xf0, 0xf0, 0x0f, 0x0f, 0x0f, 0x0f], kit.Red);
  kit.FillPoly(3, [
    { X: 5, Y: 5 },
    { X: 90, Y: 20 },
    { X: 30, Y: 70 },
  ]);
  const image = new Uint8Array(kit.ImageSize(0, 0, 99, 79));
  kit.GetImage(0, 0, 99, 79, image);
  kit.SetViewPort(200, 100, 400, 200, true);
  kit.PutImage(100, 0, image, kit.NotPut);
  kit.SetTextStyle(kit.GothicFont, kit.HorizDir, 5);
  kit.OutTextXY(0, 50, "Magic");
  kit.sent = ["Boxes ignore all that"];
  kit.Pop(-1, 300);
  t.is(machine.screen.pixel(320, 305).colour, kit.BoxBack);
  t.deepEqual(await screenOf(guest), await screenOf(machine));
});

testNeeding(FREE_PASCAL)("a machine that is saved in a menu over a pop-up goes on as it would have", async (t) => {
  const source = `uses Graph, Magic;
begin
  HercVideo; Circle(360, 174, 80);
  sent[1] := 'Beneath'; Pop(300, 150);
  sent[1] := 'One'; sent[2] := 'Two'; sent[3] := 'Three'; Menu(-1, -1);
  Restore; Circle(100, 100, 10 * mc); Halt(mc)
end.`;
  const first = await launch(t, buildWithPascal(toolkit, source));
  await first.play("{Down}");
  const second = await launchMachine({ restore: await first.snapshot() });
  t.teardown(() => second.close());
  for (const machine of [first, second]) {
    await machine.play("{Down}{Enter}");
    t.like(await machine.waitForExit(), { exitCode: 3 });
  }
  t.deepEqual(await screenOf(second), await screenOf(first));
});
