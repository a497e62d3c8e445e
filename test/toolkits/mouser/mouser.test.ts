import test from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/mouser/toolkit.js";
import { pcOf } from "../../support/guest.js";
import { SHAPES } from "../../../src/ts-bindings/toolkits/mouser/shapes.js";
import { pictureAround } from "../../support/pointer.js";
import { pascalBuild, sameScreenTests, toolkitTests } from "../../support/toolkits.js";

const tests = toolkitTests(toolkit);
const { open } = tests;

test("each button is seen, and hits inside a rectangle only", async (t) => {
  const { kit, machine } = await open(t);
  t.deepEqual([kit.Installed, kit.NumberofButtons, kit.ButtonPressed()], [true, 2, false]);
  await machine.mouse.move({ x: 7, y: 10 });
  for (const [index, button] of (["left", "right", "middle"] as const).entries()) {
    const only = [0, 1, 2].map((other) => other === index);
    await machine.mouse.down({ button });
    t.deepEqual([kit.LButtonPressed(), kit.RButtonPressed(), kit.MButtonPressed()], only);
    t.deepEqual(
      [kit.HitInL, kit.HitInR, kit.HitInM].map((hit) => hit(56, 80, 60, 90)),
      only,
    );
    t.deepEqual([kit.ButtonPressed(), kit.HitIn(0, 0, 56, 80), kit.HitIn(0, 0, 55, 80)], [true, true, false]);
    await machine.mouse.up({ button });
  }
});

test("the variables follow presses, releases and moves", async (t) => {
  const { kit, machine } = await open(t);
  await machine.mouse.drag({ x: 1, y: 2 }, { x: 3, y: 4 }, { button: "right" });
  await machine.mouse.move({ x: 5, y: 6 });
  kit.MouseStat();
  t.like(kit, { PressedMouseX: 8, PressedMouseY: 16, ReleasedMouseX: 24, ReleasedMouseY: 32, MouseX: 40, MouseY: 48 });
  t.is(kit.MouseButton, kit.RightB);
  kit.MouseHRange(80, 160);
  kit.MouseVRange(8, 16);
  kit.PutMouseXY(0, 100);
  kit.GetMXY();
  t.deepEqual([kit.MouseX, kit.MouseY], [80, 16]);
});

test("the text pointer is a character, and hiding nests", async (t) => {
  const { kit, machine } = await open(t);
  const seen = () => [machine.screen.cell(0, 0).character, kit.Showing];
  kit.PutMouseXY(0, 0);
  kit.DefineTCursor(177);
  kit.ShowMouse();
  t.deepEqual(seen(), ["▒", true]);
  kit.HideMouse();
  kit.HideMouse();
  t.deepEqual(seen(), [" ", false]);
  kit.ShowMouse();
  t.is(seen()[0], " ");
});

test("each of the 29 shapes is a picture of its own", async (t) => {
  const { kit, machine } = await open(t);
  pcOf(machine).videoBios.setMode(0x12);
  kit.PutMouseXY(100, 100);
  kit.ShowMouse();
  const pictures = Object.values(SHAPES).map(
    (shape) => (kit.DefineGCursor(shape), pictureAround(machine, 100, 100, 12).join()),
  );
  t.is(new Set(pictures.filter((picture) => picture.includes("#"))).size, 29);
});

test("without a mouse nothing is pressed or shown, and the page is negative", async (t) => {
  const { kit } = await open(t, { mouse: false });
  kit.ShowMouse();
  kit.MouseStat();
  t.like(kit, { Installed: false, NumberofButtons: 10, Showing: false, MouseButton: 0, MouseX: 0, PressedMouseX: 0 });
  t.deepEqual([kit.ButtonPressed(), kit.HitIn(0, 0, 639, 199), kit.MouseLanguage()], [false, false, 0]);
  t.true(kit.DisplayPage() < 0);
});

test("page, language and the blip", async (t) => {
  const { kit, machine } = await open(t);
  kit.SetDisplayPage(2);
  kit.SetMouseLanguage(6);
  t.deepEqual([kit.DisplayPage(), kit.MouseLanguage()], [2, 6]);
  const speakerBits = () => pcOf(machine).board.ports.read8(0x61) & 3;
  const [during] = await Promise.all([machine.runFor(20).then(speakerBits), kit.Blip()]);
  t.deepEqual([during, speakerBits()], [3, 0]);
});

const act = (machine: Machine) => machine.mouse.click({ x: 10, y: 4 });
const PASCAL = `uses Mouser60;
begin
  repeat until HitInL(0, 0, 100, 100);
  repeat until not ButtonPressed;
  MouseStat;
  DefineTCursor(177 + MouseButton);
  PutMouseXY(2 * PressedMouseX, 2 * ReleasedMouseY);
  ShowMouse
end.`;

sameScreenTests(tests, pascalBuild(toolkit, PASCAL), act, async (kit, machine) => {
  await act(machine);
  kit.MouseStat();
  kit.DefineTCursor(177 + kit.MouseButton);
  kit.PutMouseXY(2 * kit.PressedMouseX, 2 * kit.ReleasedMouseY);
  kit.ShowMouse();
});
