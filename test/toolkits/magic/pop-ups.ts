import test from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { extentOf } from "../../support/pixels.js";
import { roll } from "../../support/pointer.js";
import { screenOf } from "../../support/toolkits.js";
import { during, open, shown } from "./kit.js";

const LEFT_CLICK = "«";
const RIGHT_CLICK = "»";
const attributeAt = ({ screen }: Machine, text: string) => {
  const found = screen.find(text);
  return found && screen.cell(found.column, found.row).attribute;
};

test("a pop-up is four columns wider and two rows taller than its text, in the chosen colours", async (t) => {
  const { kit, machine } = await open(t);
  Object.assign(kit, { BoxText: kit.Yellow, BoxBack: kit.Magenta, Border: kit.White, Shadow: kit.Green });
  kit.sent = ["Wide line", "", "Short"];
  kit.Pop(2, 1);
  t.deepEqual(shown(machine), [
    " ╔═══════════╗",
    " ║ Wide line ║",
    " ║           ║",
    " ║ Short     ║",
    " ╚═══════════╝",
  ]);
  t.deepEqual([attributeAt(machine, "Short"), attributeAt(machine, "╔")], [0x5e, 0x5f]);
  t.deepEqual([machine.screen.cell(14, 1).background, machine.screen.cell(2, 5).background], [2, 2]);
  t.deepEqual([kit.sent.join(""), kit.Bx, kit.By], ["", 2, 1]);
});

test("a negative position centres a box, CenterJustify its lines, and neither leaves the screen", async (t) => {
  const { kit, machine } = await open(t);
  kit.CenterJustify = true;
  kit.sent = ["0123456789", "ab", "c"];
  kit.Pop(-1, -1);
  t.deepEqual([kit.Bx, kit.By, shown(machine)[12].trim()], [34, 11, "║     ab     ║"]);
  kit.sent = ["x".repeat(200)];
  kit.Pop(32767, 32767);
  t.is(shown(machine)[23], `║ ${"x".repeat(76)} ║`);
});

test("Restore undoes the first ten pop-ups in turn, and none after DumpMaps", async (t) => {
  const { kit, machine } = await open(t);
  const screens = Array.from({ length: 11 }, (_, index) => {
    const before = machine.screen.text();
    kit.sent = [`Box ${index}`];
    kit.Pop(1 + index, 1 + index);
    return before;
  });
  for (const before of [...screens.slice(0, 10).reverse(), screens[0]]) {
    kit.Restore();
    t.is(machine.screen.text(), before);
  }
  kit.sent = ["Stays"];
  kit.Pop(1, 1);
  kit.DumpMaps();
  kit.Restore();
  t.truthy(machine.screen.find("Stays"));
});

test("MakeBox draws between its corners, and saves nothing", async (t) => {
  const { kit, machine } = await open(t);
  kit.MakeBox(2, 1, 5, 3);
  kit.Restore();
  t.deepEqual(shown(machine), [" ╔══╗", " ║  ║", " ╚══╝"]);
  kit.VGAVideo();
  kit.Border = kit.Red;
  kit.MakeBox(10, 20, 110, 70);
  t.deepEqual(extentOf(machine, kit.Red), [10, 20, 110, 70]);
  t.is(kit.GetPixel(50, 50), kit.BoxBack);
});

test("GetAnyKey leaves no trace after a key or a click", async (t) => {
  const { kit, machine } = await open(t);
  kit.WriteText("Behind");
  const before = [await screenOf(machine), machine.screen.cursor];
  for (const script of ["{until Notice}x", "{until Notice}{rightclick 70,20}"]) {
    kit.sent = ["Notice"];
    await during(kit.GetAnyKey(1, 1), () => machine.play(script));
    t.deepEqual([await screenOf(machine), machine.screen.cursor], before);
  }
});

test("GetYN takes only Y, N and the buttons", async (t) => {
  const { kit, machine } = await open(t);
  const answers = { "q{Enter}y": "Y", "{F1}N": "N", "{click 1,1}": "Y", "{rightclick 1,1}": "N" };
  for (const [script, letter] of Object.entries(answers)) {
    kit.sent = ["Sure?"];
    await during(kit.GetYN(-1, 1), () => machine.play(`{until Sure?}${script}`));
    t.deepEqual([kit.Answer, kit.U, shown(machine)], [letter, letter, [""]]);
  }
});

test("Dialog takes an answer as long as its longest line", async (t) => {
  const { kit, machine } = await open(t);
  kit.sent = ["Age? "];
  await during(kit.Dialog(1, 1), async () => {
    await machine.play("19{Backspace}234567");
    t.deepEqual(shown(machine), ["╔═══════╗", "║ Age?  ║", "║ 12345 ║", "╚═══════╝"]);
    await machine.keyboard.press("Enter");
  });
  t.deepEqual([kit.Answer, kit.Number(), shown(machine)], ["12345", 12345, [""]]);
  kit.sent = ["Name?"];
  await during(kit.Dialog(1, 1), () => machine.play("Al{click 50,20}"));
  t.is(kit.Answer, "Al");
});

test("Number gives 0 and sets Problem for anything but an integer", async (t) => {
  const { kit } = await open(t);
  const read = (Answer: string) => [Object.assign(kit, { Answer }).Number(), kit.Problem];
  for (const bad of ["", "x", "1.5", "1 2", "32768", "-32769", "1e3", "0x10"]) t.deepEqual(read(bad), [0, true], bad);
  for (const [good, value] of Object.entries({ "-32768": -32768, " +7": 7, $fF: 255 })) {
    t.deepEqual(read(good), [value, false]);
  }
});

test("Menu moves its bar by arrows, and ends at any other key", async (t) => {
  const { kit, machine } = await open(t);
  Object.assign(kit, { BarText: kit.Red, BarBack: kit.Green, mc: 2 });
  const choose = async (script: string) => {
    kit.sent = ["One", "Two", "Three"];
    await during(kit.Menu(-1, -1), () => machine.play(script));
    return [kit.mc, kit.U, kit.FunctKey, kit.FunctAscii()];
  };
  kit.sent = ["One", "Two", "Three"];
  await during(kit.Menu(1, 1), async () => {
    await machine.play("{Down}");
    t.deepEqual([attributeAt(machine, "Three"), attributeAt(machine, "Two")], [0x24, attributeAt(machine, "One")]);
    await machine.play("{Enter}");
  });
  t.deepEqual([kit.mc, kit.U, kit.sent.join(""), shown(machine)], [3, "\r", "", [""]]);
  t.deepEqual(await choose("{Up}{Up}{F1}"), [1, ";", true, ";"]);
  t.deepEqual(await choose(";"), [1, ";", false, "\0"]);
  kit.mc = 200;
  t.deepEqual(await choose("{Left}{Esc}"), [3, "\x1b", false, "\0"]);
  await during(kit.Menu(1, 1), () => machine.play("{Down}{Right}e"));
  t.is(kit.U, "e");
});

test("Menu follows the mouse, and gives #174 and #175 for its buttons", async (t) => {
  const { kit, machine } = await open(t);
  kit.sent = ["One", "Two", "Three"];
  await during(kit.Menu(1, 1), () => machine.mouse.click("Three"));
  t.deepEqual([kit.mc, kit.U], [3, LEFT_CLICK]);
  kit.sent = ["One", "Two", "Three"];
  await during(kit.Menu(40, 15), async () => {
    await machine.waitForText("Two");
    await roll(machine, 0, -16);
    await machine.mouse.click(undefined, { button: "right" });
  });
  t.deepEqual([kit.mc, kit.U], [2, RIGHT_CLICK]);
});

test("DoubleMenu has 36 lines in two columns", async (t) => {
  const { kit, machine } = await open(t);
  kit.sent = Array.from({ length: 36 }, (_, index) => `Item ${index + 1}`);
  await during(kit.DoubleMenu(1, 1), async () => {
    await machine.play("{Down}{Right}");
    t.deepEqual([shown(machine)[18], shown(machine).length], ["║ Item 18  Item 36 ║", 20]);
    await machine.play("{Enter}");
  });
  t.is(kit.mc, 20);
});

for (const [routine, video] of [
  ["CGAVideo", "vga"],
  ["EGAVideo", "vga"],
  ["VGAVideo", "vga"],
  ["HercVideo", "vga"],
  ["HercVideo", "hercules"],
] as const) {
  test(`${routine} on a ${video} card shows boxes that can be read, and takes them away`, async (t) => {
    const { kit, machine } = await open(t, { video });
    const coloursIn = (left: number, top: number) =>
      new Set(Array.from({ length: 64 }, (_, at) => machine.screen.pixel(left + (at & 7), top + (at >> 3)).rgb)).size;
    kit[routine]();
    kit.Line(0, 0, kit.GetMaxX(), kit.GetMaxY());
    const before = await screenOf(machine);
    kit.sent = ["#", "#", "#"];
    kit.Pop(0, 0);
    const pitch = kit.GetMaxY() < 200 ? 9 : 12;
    t.is(coloursIn(16, pitch), 2);
    kit.Restore();
    kit.sent = ["#", "#", "#"];
    await during(kit.Menu(kit.GetMaxX(), kit.GetMaxY()), async () => {
      await machine.waitForIdle();
      const [bar, other] = [1, 2].map((row) => machine.screen.pixel(kit.Bx + 23, kit.By + row * pitch).rgb);
      t.not(bar, other);
      t.is(coloursIn(kit.Bx + 16, kit.By + pitch), 2);
      await machine.mouse.click({ x: kit.Bx + 20, y: kit.By + 3 * pitch + 4 });
    });
    kit.sent = Array<string>(19).fill("Question");
    await during(kit.Dialog(-1, -1), () => machine.play("yes{Enter}"));
    t.deepEqual([kit.mc, kit.Answer, kit.By + 22 * pitch <= kit.GetMaxY() + 1], [3, "yes", true]);
    t.deepEqual(await screenOf(machine), before);
  });
}
