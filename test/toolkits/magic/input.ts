import test from "ava";
import { pcOf } from "../../support/guest.js";
import { extentOf } from "../../support/pixels.js";
import { roll } from "../../support/pointer.js";
import { during, open, output, shown } from "./kit.js";

const KEY_A = 0x1e61;

function poll(kit: Awaited<ReturnType<typeof open>>["kit"]) {
  const results = [output(), output(), { value: false }, { value: false }] as const;
  kit.Poll(...results);
  return results.map(({ value }) => value);
}

test("XReadKey drops waiting keys, and gives keys, movements and buttons", async (t) => {
  const { kit, machine } = await open(t);
  const read = (act: () => Promise<unknown>) => during(kit.XReadKey(), act);
  pcOf(machine).bios.keyBuffer.put(KEY_A);
  t.is(await read(() => machine.play("b")), "b");
  t.deepEqual([await read(() => machine.play("{Up}")), await kit.ReadKey()], ["\0", "H"]);
  const actions = [
    () => roll(machine, 8, 0),
    () => roll(machine, -8, 0),
    () => roll(machine, 0, 8),
    () => roll(machine, 0, -8),
    () => machine.mouse.click(),
    () => machine.mouse.click(undefined, { button: "right" }),
  ];
  // Characters 170 to 175.
  for (const [index, act] of actions.entries()) t.is(await read(act), "¬½¼¡«»"[index]);
  t.is(await read(() => roll(machine, 7, 0).then(() => machine.play("c"))), "c");
});

test("FunctAscii tells of a special key after ReadKey, and takes its second half", async (t) => {
  const { kit, machine } = await open(t);
  t.is(await during(kit.ReadKey(), () => machine.play("{Alt+X}")), "\0");
  t.deepEqual([kit.FunctAscii(), kit.KeyPressed()], ["-", false]);
});

test("XReadLn limits a line, in the current colours, and ends at Enter, Esc or a click", async (t) => {
  const { kit, machine } = await open(t);
  kit.TextColor(kit.White);
  kit.TextBackground(kit.Blue);
  t.is(await during(kit.XReadLn(3, 2, 4), () => machine.play("123456{Enter}")), "1234");
  t.deepEqual([shown(machine), machine.screen.cell(2, 1).attribute], [["", "  1234"], 0x1f]);
  t.is(await during(kit.XReadLn(1, 1, 9), () => machine.play("ab{Backspace}{Esc}")), "a");
  t.is(await during(kit.XReadLn(-5, 999, 999), () => machine.play("c{click 0,0}")), "c");
  kit.VGAVideo();
  t.is(await during(kit.XReadLn(16, 6, 9), () => machine.play("_x{Backspace}{Enter}")), "_");
  t.deepEqual(extentOf(machine, kit.White), [16, 15, 23, 15]);
});

test("WaitForUser waits for a key or a click", async (t) => {
  const { kit, machine } = await open(t);
  for (const script of ["x", "{click 5,5}"]) {
    const start = machine.time;
    const end = await during(
      kit.WaitForUser().then(() => machine.time),
      () => machine.play(`{move 9,9}{wait 300}${script}`),
    );
    t.true(end - start >= 300);
    t.false(kit.KeyPressed());
  }
});

test("Waste empties the key buffer, and it and WasteMouse wait for the buttons to rise", async (t) => {
  const { kit, machine } = await open(t);
  pcOf(machine).bios.keyBuffer.put(KEY_A);
  for (const waste of [kit.Waste, kit.WasteMouse]) {
    await machine.mouse.down();
    const start = machine.time;
    const end = await during(
      waste().then(() => machine.time),
      () => machine.runFor(300).then(() => machine.mouse.up()),
    );
    t.deepEqual([end - start >= 300, kit.Left, kit.KeyPressed(), kit.U], [true, false, false, "~"]);
  }
});

test("the pointer is shown, moved, limited and reset", async (t) => {
  const { kit, machine } = await open(t);
  kit.VGAVideo();
  kit.PointerToXY(100, 50);
  t.deepEqual([kit.MouseInstalled(), kit.GetX(), kit.GetY(), extentOf(machine, 15)], [true, 100, 50, []]);
  kit.PointerOn();
  kit.PointerOn();
  kit.PointerToXY(200, 60);
  const [left, top] = extentOf(machine, 15);
  t.true(Math.abs(left - 200) <= 1 && Math.abs(top - 60) <= 1 && kit.GetX() === 100);
  kit.PointerOff();
  t.deepEqual(extentOf(machine, 15), []);
  kit.SetMouseColumns(319, 10);
  kit.SetMouseRows(199, 20);
  await roll(machine, 2000, -2000);
  await machine.mouse.down({ button: "right" });
  t.deepEqual([...poll(kit), kit.Left, kit.Right], [319, 20, false, true, false, true]);
  await machine.mouse.up({ button: "right" });
  kit.ResetMouse();
  t.deepEqual([kit.Right, ...poll(kit)], [false, 320, 240, false, false]);
});

test("without a mouse, the keyboard does everything", async (t) => {
  const { kit, machine } = await open(t, { mouse: false });
  await kit.Waste();
  kit.PointerOn();
  kit.sent = ["One", "Two"];
  await during(kit.Menu(1, 1), () => machine.play("{Down}{Enter}"));
  t.deepEqual([kit.MouseInstalled(), kit.mc, ...poll(kit)], [false, 2, 0, 0, false, false]);
});
