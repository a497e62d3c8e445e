import test from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import "./library.js";
import { ORIGINAL, outputs, tests } from "./kit.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/flashpac/toolkit.js";
import { pcOf } from "../../support/guest.js";
import { readFileSync } from "node:fs";
import { compileWithMicrosoftC, MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { filesOnImage, MTOOLS } from "../../support/outside/mtools.js";
import { testNeeding } from "../../support/needs.js";
import { pcjsImage } from "../../support/outside/pcjs.js";
import { pictureAround, placeSquarePointer, roll, SQUARE } from "../../support/pointer.js";
import { buildWithC, cBuilds, pascalBuild, sameScreenTests, screenOf } from "../../support/toolkits.js";

const { open, launch } = tests;

test("positions are cells from 1,1", async (t) => {
  const { kit, machine } = await open(t);
  t.is(kit.MResetMouse({ value: 0 }), -1);
  await machine.mouse.drag({ x: 0, y: 0 }, { x: 79, y: 24 });
  await machine.mouse.down();
  t.deepEqual(outputs(3, kit.MGetPos), [1, 80, 25]);
  t.deepEqual(
    outputs(3, (count, x, y) => t.is(kit.MButtonPress(0, count, x, y), 1)),
    [2, 25, 80],
  );
  t.deepEqual(outputs(3, (count, x, y) => t.is(kit.MButtonRel(1, count, x, y), 0))[0], 0);
  kit.MSetXRange(10, 20);
  kit.MSetYRange(3, 20);
  kit.MSetPos(1, 25);
  t.deepEqual(outputs(3, kit.MGetPos), [1, 11, 21]);
});

test("the queue holds the first 20 events of the mask", async (t) => {
  const { kit, machine } = await open(t);
  kit.MInitEventHandler(4);
  await machine.mouse.click({ x: 4, y: 5 });
  for (let column = 1; column <= 25; column++) kit.MSetEvent(1, 2, column, 25);
  t.deepEqual([outputs(4, kit.MPollQue), kit.NEvents], [[4, 0, 5, 6], 20]);
  const events = Array.from({ length: 21 }, () => outputs(4, kit.MRetQue));
  t.deepEqual([...events.slice(19), kit.NEvents], [[1, 2, 19, 25], [0, 0, 0, 0], 0]);
});

test("speed, the pointers and the text cursor", async (t) => {
  const { kit, machine } = await open(t);
  kit.MSetSpeed(2, 4);
  kit.MSetPos(1, 1);
  await roll(machine, 4, 4);
  t.deepEqual(outputs(2, kit.MGetSpeed), [4, 4]);
  kit.MTextCursor(0, 0, 0x4e2a);
  kit.MShowCursor();
  t.is(machine.screen.cell(2, 1).character, "*");
  kit.MHideCursor();
  t.is(machine.screen.cell(2, 1).character, " ");
  kit.SetCursorSize(2, 5);
  t.deepEqual([...machine.readMemory(0x460, 2)], [5, 2]);
  pcOf(machine).videoBios.setMode(0x12);
  kit.MTextMode = 0;
  kit.MSetPos(101, 101);
  kit.MGraphCursor(1, 1, ...placeSquarePointer(machine));
  kit.MShowCursor();
  t.deepEqual(pictureAround(machine, 100, 100), SQUARE);
});

const act = (machine: Machine) => machine.mouse.click({ x: 10, y: 4 });
const PASCAL = `uses FlashPac;
var Event, Buttons, X, Y: Integer;
begin
  MInitEventHandler(4);
  repeat MGetPos(Buttons, X, Y) until NEvents > 0;
  MRetQue(Event, Buttons, X, Y);
  MTextCursor(0, 0, $4E2A);
  MSetPos(2 * X, 2 * Y);
  MShowCursor
end.`;
const C = `#include <fpclib.h>
main() {
  INT event, buttons, x, y;
  MInitEventHandler(4);
  while (NEvents == 0) MGetPos(&buttons, &x, &y);
  MRetQue(&event, &buttons, &x, &y);
  MTextCursor(0, 0, 0x4E2A);
  MSetPos(2 * x, 2 * y);
  MShowCursor();
}`;

sameScreenTests(tests, { ...pascalBuild(toolkit, PASCAL), ...cBuilds(toolkit, C) }, act, async (kit, machine) => {
  kit.MInitEventHandler(4);
  await act(machine);
  const [, , x, y] = outputs(4, kit.MRetQue);
  kit.MTextCursor(0, 0, 0x4e2a);
  kit.MSetPos(2 * x, 2 * y);
  kit.MShowCursor();
});

testNeeding(
  MICROSOFT_C,
  ORIGINAL,
  MTOOLS,
)("the original library gives the same results and screen", async (t) => {
  const source = readFileSync("test/toolkits/flashpac/probe.c");
  const { "FPCLIB.H": header, "FPCLIB.LIB": library } = filesOnImage(pcjsImage(ORIGINAL.path));
  const files = { "FPCLIB.H": header, "FPCLIB.LIB": library };
  const programs = [
    await compileWithMicrosoftC(source, { model: "large", files, libraries: ["FPCLIB.LIB"] }),
    await buildWithC(toolkit, source, { model: "large" }),
  ];
  const screens = [];
  for (const program of programs) {
    const machine = await launch(t, program);
    await machine.waitForText("empty");
    await machine.mouse.drag({ x: 11, y: 4 }, { x: 14, y: 8 });
    await machine.mouse.down({ button: "right" });
    await machine.keyboard.press("Enter");
    await machine.waitForExit();
    screens.push(await screenOf(machine));
  }
  t.deepEqual(screens[1], screens[0]);
});
