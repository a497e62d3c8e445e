import test from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/tpmouse/toolkit.js";
import { pcOf } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { pictureAround, placeSquarePointer, roll, SQUARE } from "../../support/pointer.js";
import { pascalBuild, sameScreenTests, toolkitTests } from "../../support/toolkits.js";

const tests = toolkitTests(toolkit);
const { open } = tests;

test("positions, ranges and button histories", async (t) => {
  const { kit, machine } = await open(t);
  const status = kit.create("LocRec");
  kit.MOUSE_RESET(kit.TheMouse);
  kit.MOUSE_GET_POSITION(status);
  t.deepEqual([kit.TheMouse.Exists, kit.TheMouse.NoButtons >= 2, status.Column, status.Row], [true, true, 320, 96]);
  await machine.mouse.drag({ x: 2, y: 3 }, { x: 10, y: 5 }, { button: "right" });
  kit.MOUSE_GET_BUTTON_PRESS(1, status);
  t.deepEqual(status, { ButtonStatus: 0, OpCount: 1, Column: 16, Row: 24 });
  kit.MOUSE_GET_BUTTON_RELEASE(1, status);
  t.deepEqual(status, { ButtonStatus: 0, OpCount: 1, Column: 80, Row: 40 });
  kit.MOUSE_SET_HOR_RANGE(8, 160);
  kit.MOUSE_SET_VER_RANGE(16, 80);
  kit.MOUSE_SET_POSITION(400, 0);
  kit.MOUSE_GET_POSITION(status);
  t.like(status, { Column: 160, Row: 16 });
});

test("motion is in mickeys, and the ratio turns it into pixels", async (t) => {
  const { kit, machine } = await open(t);
  kit.MOUSE_SET_MICKEY_RATIO(2, 4);
  kit.MOUSE_SET_POSITION(0, 0);
  await roll(machine, 4, 4);
  kit.MOUSE_GET_MOTION(kit.NewMouse);
  kit.MOUSE_GET_POSITION(kit.StaMouse);
  t.deepEqual([kit.NewMouse.HPlace, kit.NewMouse.VPlace, kit.StaMouse.Column, kit.StaMouse.Row], [4, 4, 16, 8]);
});

test("the pointer's shapes", async (t) => {
  const { kit, machine } = await open(t);
  const picture = (choose: () => void) => (choose(), pictureAround(machine, 100, 100));
  pcOf(machine).videoBios.setMode(0x12);
  kit.MOUSE_RESET(kit.TheMouse);
  kit.MOUSE_SET_POSITION(100, 100);
  kit.MOUSE_SHOW_CURSOR();
  t.deepEqual(picture(kit.MOUSE_SET_CROSS_CURSOR), ["..#..", "..#..", "#####", "..#..", "..#.."]);
  t.deepEqual(picture(kit.MOUSE_SET_DEFAULT_CURSOR), [".....", ".....", "..#..", "..##.", "..###"]);
  t.deepEqual(picture(kit.MOUSE_SET_CHECK_CURSOR), ["##.##", ".###.", "..#..", ".....", "....."]);
  t.deepEqual(picture(kit.MOUSE_SET_HAND_CURSOR), [".....", ".....", "..##.", "..##.", "..##."]);
  t.deepEqual(picture(kit.MOUSE_SET_CLOCK_CURSOR), ["#####", ".###.", "..#..", ".#.#.", "#.#.#"]);
  t.deepEqual(
    picture(() => kit.MOUSE_SET_GRAPHIC_CURSOR(1, 1, ...placeSquarePointer(machine))),
    SQUARE,
  );
  t.false(picture(kit.MOUSE_HIDE_CURSOR).join().includes("#"));
});

test("the user task gets the event, and both buttons are a light pen until that is switched off", async (t) => {
  // mov ah, 4; int 10h; mov al, ah; mov ah, 4Ch; int 21h
  const files = { "PEN.COM": Uint8Array.of(0xb4, 4, 0xcd, 0x10, 0x88, 0xe0, 0xb4, 0x4c, 0xcd, 0x21) };
  const { kit, machine } = await open(t, { files });
  // mov [cs:10h], ax; retf
  pcOf(machine).board.memory.writeBytes(0x80000, [0x2e, 0xa3, 0x10, 0x00, 0xcb]);
  kit.MOUSE_SET_USER_TASK(0x08, 0x8000, 0);
  await machine.mouse.down({ button: "right" });
  await machine.mouse.down();
  t.is(machine.readMemory(0x80010, 1)[0], 0x08);
  kit.MOUSE_LIGHT_PEN_OFF();
  t.is((await machine.exec("PEN")).exitCode, 0);
  kit.MOUSE_LIGHT_PEN_ON();
  t.is((await machine.exec("PEN")).exitCode, 1);
});

test("a text pointer is made of two masks", async (t) => {
  const { kit, machine } = await open(t);
  kit.MOUSE_SET_TEXT_CURSOR(0, 0, 0x4e2a);
  kit.MOUSE_SET_POSITION(16, 8);
  kit.MOUSE_SHOW_CURSOR();
  t.like(machine.screen.cell(2, 1), { character: "*", attribute: 0x4e });
});

const act = (machine: Machine) => machine.mouse.click({ x: 10, y: 4 });
const PASCAL = `uses Mouse;
begin
  MOUSE_RESET(TheMouse);
  repeat MOUSE_GET_BUTTON_RELEASE(0, StaMouse) until StaMouse.OpCount > 0;
  MOUSE_SET_TEXT_CURSOR(0, 0, $4E2A);
  MOUSE_SET_POSITION(2 * StaMouse.Column, 2 * StaMouse.Row);
  MOUSE_SHOW_CURSOR
end.`;

sameScreenTests(tests, pascalBuild(toolkit, PASCAL), act, async (kit, machine) => {
  kit.MOUSE_RESET(kit.TheMouse);
  await act(machine);
  kit.MOUSE_GET_BUTTON_RELEASE(0, kit.StaMouse);
  kit.MOUSE_SET_TEXT_CURSOR(0, 0, 0x4e2a);
  kit.MOUSE_SET_POSITION(2 * kit.StaMouse.Column, 2 * kit.StaMouse.Row);
  kit.MOUSE_SHOW_CURSOR();
});

const USER_TASK = `{$F+}
uses Crt, Dos, Graph, Mouse;
var Clicks: Integer;
procedure Count; begin Inc(Clicks) end;
begin
  Clicks := 0;
  MOUSE_RESET(TheMouse);
  if not TheMouse.Exists then Halt(1);
  MOUSE_SET_USER_TASK(2, Seg(Count), Ofs(Count));
  ReadLn;
  Halt(10 + Clicks)
end.`;

testNeeding(COMPILERS.tp5)(
  "an ordinary far procedure serves as the user task, and reaches its variables",
  async (t) => {
    const { program } = await buildWith(COMPILERS.tp5, USER_TASK, { toolkits: [toolkit] });
    const machine = await tests.launch(t, program);
    await machine.play("{wait 500}{click 3,3}{click 5,5}{Enter}");
    t.like(await machine.waitForExit(), { exitCode: 12 });
  },
);
