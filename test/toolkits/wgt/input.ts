import test from "ava";
import { Pointer } from "../../../src/ts-bindings/engines/pointer.js";
import { Devices } from "../../../src/ts-bindings/host/session/devices.js";
import { pcOf } from "../../support/guest.js";
import { open, openGraphics } from "./kit.js";

test("the keyboard handler follows several keys at once, and hides them from the BIOS", async (t) => {
  const { kit, machine } = await open(t);
  const down = () => kit.kbdon.flatMap((on, code) => (on ? [code] : []));
  kit.installkbd();
  await machine.keyboard.down("a");
  await machine.keyboard.down("Up");
  t.deepEqual([down(), kit.keypressed], [[0x1e, 0x48], 2]);
  await machine.keyboard.up("a");
  t.deepEqual(down(), [0x48]);
  await machine.keyboard.up("Up");
  kit.uninstallkbd();
  await machine.keyboard.press("b");
  t.deepEqual([down(), pcOf(machine).bios.keyBuffer.peek()], [[], 0x3062]);
});

test("shift keys are read, and locks are read and set", async (t) => {
  const { kit, machine } = await open(t);
  const { wget_lshift, wget_rshift, wget_lctrl, wget_rctrl, wget_lalt, wget_ralt } = kit;
  const readers = [wget_lshift, wget_rshift, wget_lctrl, wget_rctrl, wget_lalt, wget_ralt];
  for (const [index, key] of "ShiftLeft ShiftRight ControlLeft ControlRight AltLeft AltRight".split(" ").entries()) {
    await machine.keyboard.down(key);
    t.deepEqual(
      readers.flatMap((read, own) => (read() ? [own] : [])),
      [index],
    );
    await machine.keyboard.up(key);
  }
  for (const [caps, num, scroll] of [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ]) {
    kit.wset_capslock(caps);
    kit.wset_numlock(num);
    kit.wset_scrlock(scroll);
    t.deepEqual([kit.wget_capslock(), kit.wget_numlock(), kit.wget_scrlock()], [caps, num, scroll]);
    t.is(machine.readMemory(0x417, 1)[0] & 0x70, (caps << 6) | (num << 5) | (scroll << 4));
  }
});

test("the mouse's globals change under interrupt until mdeinit", async (t) => {
  const { kit, machine } = await openGraphics(t);
  const status = () => [kit.mx, kit.my, kit.but];
  t.true(kit.minit() >= 2);
  await machine.mouse.move({ x: 300, y: 150 });
  await machine.mouse.down({ button: "right" });
  t.deepEqual(status(), [300, 150, 2]);
  await Promise.all([kit.noclick().then(() => t.is(kit.but, 0)), machine.mouse.up({ button: "right" })]);
  kit.msetbounds(10, 10, 100, 50);
  t.deepEqual(status(), [100, 50, 0]);
  kit.msetxy(20, 30);
  kit.mdeinit();
  await machine.mouse.move({ x: 40, y: 45 });
  t.deepEqual(status(), [20, 30, 0]);
  kit.mread();
  t.deepEqual(status(), [40, 45, 0]);
  t.is((await open(t, { mouse: false })).kit.minit(), 0);
});

test("the mouse cursor has a shape and a speed", async (t) => {
  const { kit, machine, picture } = await openGraphics(t);
  const masks = new Uint16Array(32).fill(0xffff, 0, 16).fill(0xa000, 16, 17);
  kit.minit();
  kit.msetxy(2, 1);
  kit.mouseshape(0, 1, new Uint8Array(masks.buffer));
  kit.mon();
  t.deepEqual(picture(), ["..f.f"]);
  kit.moff();
  t.deepEqual(picture(), [""]);
  const rowsFor = async (mickeys: number) => {
    kit.msetxy(0, 0);
    pcOf(machine).mouse.moveBy(0, mickeys);
    await machine.runFor(100);
    return kit.my;
  };
  kit.msetspeed(8, 16);
  t.is(await rowsFor(40), 20);
  kit.msetthreshhold(0x4321);
  t.true(Buffer.from(new Pointer(new Devices(pcOf(machine))).saveState()).includes("2143", 0, "hex"));
});

test("wstring edits legal characters, and leaves the text without its cursor", async (t) => {
  const { kit, machine } = await openGraphics(t);
  const line = { value: " " };
  const keys = "ab?cdX{Home}{Del}{Ins}d{End}{Backspace}{Left}a{Enter}";
  await Promise.all([kit.wstring(8, 0, line, "abcd", 4), machine.play(keys)]);
  t.deepEqual([line.value, machine.screen.text().trimEnd()], ["dbac", " dbac"]);
  await Promise.all([kit.wstring(0, 8, line, "YNyn", 1), machine.play("qyn{Enter}")]);
  t.is(line.value, "y");
});

test("the cursor flashes once, unless a key comes", async (t) => {
  const { kit, machine, picture } = await openGraphics(t);
  Object.assign(kit, { xc: 1, yc: 0, curspeed: 1000 });
  kit.wtextcolor(4);
  kit.wsetcursor(1, 1);
  let start = machine.time;
  await Promise.all([kit.wflashcursor(), machine.runFor(50).then(() => t.deepEqual(picture(), ["", ".44444444"]))]);
  t.deepEqual([picture(), Math.round((machine.time - start) / 10)], [[""], 20]);
  await machine.keyboard.press("a");
  start = machine.time;
  await kit.wflashcursor();
  t.deepEqual([picture(), machine.time - start < 1], [[""], true]);
});
