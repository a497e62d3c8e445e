import test from "ava";
import { toolkit } from "../../../src/ts-bindings/toolkits/magic/crt/toolkit.js";
import { toolkit as magic } from "../../../src/ts-bindings/toolkits/magic/toolkit.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import { testNeeding } from "../../support/needs.js";
import { buildWithPascal, toolkitTests } from "../../support/toolkits.js";
import { during, pitchesOf, shown } from "./kit.js";

const { open, launch } = toolkitTests(toolkit, ["AssignCrt"]);

test("Crt: text wraps and scrolls inside the window", async (t) => {
  const { kit, machine } = await open(t);
  kit.WriteText("outside");
  kit.Window(3, 2, 6, 4);
  kit.Window(1, 1, 81, 25);
  kit.WriteText("abcdefgh\r\nij\bk");
  t.deepEqual(shown(machine), ["outside", "  efgh", "", "  ik"]);
  t.deepEqual([kit.WhereX(), kit.WhereY(), kit.WindMin, kit.WindMax], [3, 3, 0x0102, 0x0305]);
  kit.GotoXY(3, 1);
  kit.GotoXY(5, 1);
  kit.ClrEol();
  kit.InsLine();
  t.deepEqual(shown(machine), ["outside", "", "  ef"]);
  kit.DelLine();
  t.deepEqual(shown(machine), ["outside", "  ef"]);
  kit.ClrScr();
  t.deepEqual([shown(machine), machine.screen.cursor], [["outside"], { x: 2, y: 1 }]);
});

test("Crt: colours and modes", async (t) => {
  const { kit, machine } = await open(t);
  const changes = [
    () => kit.TextColor(kit.Yellow + kit.Blink),
    () => kit.TextBackground(kit.LightBlue),
    kit.LowVideo,
    () => kit.TextColor(kit.Red),
    kit.HighVideo,
    kit.NormVideo,
  ];
  const written = changes.map((change, column) => (change(), kit.WriteText("x"), machine.screen.cell(column, 0)));
  t.deepEqual(
    written.map(({ attribute }) => attribute),
    [0x8e, 0x9e, 0x96, 0x14, 0x1c, 0x07],
  );
  kit.TextMode(kit.CO40);
  t.deepEqual([machine.screen.mode.columns, kit.WindMax, kit.LastMode], [40, 0x1827, 1]);
  kit.TextMode(kit.CO80 + kit.Font8x8);
  t.deepEqual([machine.screen.mode.rows, kit.WindMax, kit.LastMode], [50, 0x314f, 0x103]);
});

test("Crt: keys and lines", async (t) => {
  const { kit, machine } = await open(t);
  t.is(await during(kit.ReadKey(), () => machine.play("{F2}")), "\0");
  t.deepEqual([kit.KeyPressed(), await kit.ReadKey(), kit.KeyPressed()], [true, "<", false]);
  t.is(await during(kit.ReadText(), () => machine.play("wrong{Esc}ax{Backspace}b{Enter}")), "ab");
  t.deepEqual([shown(machine), kit.WhereY()], [["ab"], 2]);
});

test("Crt: a tone lasts for a delay", async (t) => {
  const { kit, machine } = await open(t);
  const pitches = await pitchesOf(machine, async () => {
    kit.Sound(1000);
    await kit.Delay(100);
    kit.NoSound();
    await kit.Delay(100);
  });
  t.true(pitches.length === 10 && pitches.slice(1).every((hertz) => Math.abs(hertz - 1000) < 5), String(pitches));
});

testNeeding(FREE_PASCAL)("Crt: Pascal's own input and output use the window, until they are given back", async (t) => {
  const source = `uses Crt, Magic;
var Count: Integer; Name: string; Screen: Text;
begin
  Window(5, 2, 60, 20); TextColor(Yellow);
  Write('? '); ReadLn(Count); ReadLn(Name); WriteLn(Name, Count * 2:4, 1.5:5:1);
  Assign(Output, ''); Rewrite(Output);
  AssignCrt(Screen); Rewrite(Screen); WriteLn(Screen, 'seen');
  Write('piped')
end.`;
  const machine = await launch(t, buildWithPascal(magic, source));
  await machine.play("21{Enter}Ada{Enter}");
  t.like(await machine.waitForExit(), { exitCode: 0, stdout: "piped" });
  t.deepEqual(shown(machine).slice(1, 5), ["    ? 21", "    Ada", "    Ada  42  1.5", "    seen"]);
  t.is(machine.screen.cell(4, 3).attribute, 0x0e);
});
