import test from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/kmouse/toolkit.js";
import { pcOf } from "../../support/guest.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import { testNeeding } from "../../support/needs.js";
import { roll } from "../../support/pointer.js";
import { buildWithPascal, pascalBuild, sameScreenTests, toolkitTests } from "../../support/toolkits.js";

const tests = toolkitTests(toolkit);
const { open, launch } = tests;
const [UP, LEFT, RIGHT, DOWN] = [0x4800, 0x4b00, 0x4d00, 0x5000];

function typedKeys(machine: Machine): number[] {
  const { keyBuffer } = pcOf(machine).bios;
  const keys = [];
  for (let key = keyBuffer.take(); key !== undefined; key = keyBuffer.take()) keys.push(key);
  return keys;
}

test("movement types arrows, after the delays and in the chosen directions", async (t) => {
  const { kit, machine } = await open(t);
  t.deepEqual([kit.HasMouse, kit.GoodMouse, kit.MouseVerified], [true, true, false]);
  kit.InitMouse(kit.MouseMoved);
  for (let count = 0; count < 3; count++) await roll(machine, 4, 4);
  t.deepEqual(typedKeys(machine), [RIGHT, RIGHT, RIGHT, DOWN]);
  kit.SetMouseDelay(1, 2);
  for (let count = 0; count < 2; count++) await roll(machine, -4, -4);
  t.deepEqual(typedKeys(machine), [UP, LEFT, UP]);
  kit.SetMouseMotion(kit.MoveUp + kit.MoveDown);
  for (let count = 0; count < 2; count++) await roll(machine, 4, 4);
  t.deepEqual(typedKeys(machine), [DOWN, DOWN]);
});

test("buttons type their keys; a reset stops that, and a restore brings it back", async (t) => {
  const { kit, machine } = await open(t);
  const clickBoth = async () => {
    await machine.mouse.click();
    await machine.mouse.click(undefined, { button: "right" });
    return typedKeys(machine);
  };
  kit.SetMouseButtons(0x3b00, 0x1e61, 0);
  kit.InitMouse(kit.MouseLBPressed + kit.MouseRBReleased);
  t.deepEqual(await clickBoth(), [0x3b00, 0x1e61]);
  kit.SaveMouse();
  kit.ResetMouse();
  t.true(kit.MouseVerified);
  t.deepEqual(await clickBoth(), []);
  kit.RestoreMouse();
  t.deepEqual(await clickBoth(), [0x3b00, 0x1e61]);
});

testNeeding(FREE_PASCAL)("the driver is as it was once the program has ended", async (t) => {
  const machine = await launch(t, buildWithPascal(toolkit, "uses KMouse; begin InitMouse(MouseLBPressed) end."));
  await machine.waitForExit();
  await machine.mouse.click();
  t.deepEqual(typedKeys(machine), []);
});

const act = (machine: Machine) => machine.mouse.click();
const PASCAL = `uses Crt, KMouse;
begin
  SetMouseButtons($2D78, 0, 0);
  InitMouse(MouseLBReleased);
  Write(ReadKey)
end.`;

sameScreenTests(tests, pascalBuild(toolkit, PASCAL), act, async (kit, machine) => {
  kit.SetMouseButtons(0x2d78, 0, 0);
  kit.InitMouse(kit.MouseLBReleased);
  await act(machine);
  pcOf(machine).videoBios.teletype(typedKeys(machine)[0] & 0xff);
});
