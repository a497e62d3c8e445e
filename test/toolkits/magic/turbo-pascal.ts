// Magic beside Borland's own Crt, Graph and Overlay units.
import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toolkit } from "../../../src/ts-bindings/toolkits/magic/toolkit.js";
import { testNeeding } from "../../support/needs.js";
import { buildWith, COMPILERS, runCompiler, sdkFiles } from "../../support/outside/period-compilers.js";
import { launch } from "./kit.js";

const { tp6, tp7 } = COMPILERS;
const drivers = () =>
  Object.fromEntries(
    ["CGA.BGI", "EGAVGA.BGI", "HERC.BGI"].map((name) => [name, readFileSync(join(tp7.path, "BGI", name))]),
  );

async function start(t: ExecutionContext, source: string, graph: "ours" | "Borland's" = "ours") {
  const files = sdkFiles([toolkit]);
  if (graph !== "ours") delete files["GRAPH.PAS"];
  const { program } = await buildWith(tp7, source, { files });
  return launch(t, program, { files: graph === "ours" ? {} : drivers() });
}

testNeeding(tp7)("colours and the window are those of Borland's Crt", async (t) => {
  const machine = await start(
    t,
    `uses Crt, Magic;
begin
  MainBack := Red; XClear; TextColor(Yellow);
  Window(11, 6, 20, 9); GotoXY(2, 2); Write('x');
  TextAttr := $2F; Answer := XReadLn(1, 1, 5)
end.`,
  );
  await machine.play("{wait 500}y{Enter}");
  t.like(machine.screen.cell(11, 6), { character: "x", attribute: 0x4e });
  t.like(machine.screen.cell(0, 0), { character: "y", attribute: 0x2f });
});

for (const units of ["Crt, Magic", "Magic, Crt"]) {
  testNeeding(tp7)(`with uses ${units}, a special key comes in two halves`, async (t) => {
    const machine = await start(
      t,
      `uses ${units};
begin
  U := XReadKey; Write(Ord(U), ReadKey, ' ');
  U := ReadKey; Write(FunctAscii, ' ');
  U := ReadKey; Write(Ord(FunctAscii), U, ' ');
  sent[1] := 'One'; Menu(1, 3); Write(FunctAscii, KeyPressed)
end.`,
    );
    await machine.play("{wait 500}{Up}{F1}a{F2}");
    await machine.waitForExit();
    t.is(machine.screen.text().trim(), "0H ; 0a <FALSE");
  });
}

testNeeding(tp7)("Magic starts Borland's Graph, and pops up over its picture", async (t) => {
  const source = `uses Graph, Video, Magic;
begin
  VGAVideo; SetFillStyle(SolidFill, Green); Bar(0, 0, 639, 479);
  PointerToXY(30, 40); sent[1] := 'Over'; GetAnyKey(0, 0);
  mc := GetPixel(5, 5) + GetX + GetY; CleanUp; Halt(mc)
end.`;
  const machine = await start(t, source, "Borland's");
  await machine.waitForIdle();
  t.deepEqual([machine.screen.pixel(5, 5).colour, machine.screen.pixel(300, 300).colour], [3, 2]);
  await machine.play(" ");
  t.like(await machine.waitForExit(), { exitCode: 2 + 30 + 40 });
  t.is(machine.screen.mode.number, 3);
});

const SURVEY = `uses Graph;
var Report: Text; Card, Driver, Mode, Low, High, Index: Integer; X, Y: Word;
  Colours: PaletteType; Ends: ArcCoordsType; Pattern: FillPatternType;
procedure Show; begin for Index := 0 to Colours.Size - 1 do Write(Report, ' ', Colours.Colors[Index]) end;
begin
  Assign(Report, 'SURVEY.TXT'); Rewrite(Report);
  SetGraphBufSize(8192);
  for Card := CGA to VGA do if Card in [CGA, MCGA, EGA, HercMono, VGA] then
  begin
    Driver := Card; GetModeRange(Card, Low, High); InitGraph(Driver, Low, '');
    for Mode := Low to High do
    begin
      SetGraphMode(Mode); GetAspectRatio(X, Y); Arc(100, 100, 0, 90, 50); GetArcCoords(Ends);
      Write(Report, GetDriverName, GetModeName(Mode), GetPaletteSize, X:6, Y:6, Ends.Xstart:4, Ends.Yend:4);
      GetPalette(Colours); Show; GetDefaultPalette(Colours); Show; WriteLn(Report)
    end;
    if Card <> VGA then CloseGraph
  end;
  Colours.Size := 3; Colours.Colors[1] := -1; Colours.Colors[2] := EGAYellow; SetAllPalette(Colours);
  GetPalette(Colours); Show;
  SetAspectRatio(1, 2); Arc(100, 100, 0, 90, 50); GetArcCoords(Ends); GetFillPattern(Pattern);
  WriteLn(Report, Ends.Yend:4, Pattern[8]:4);
  Close(Report)
end.`;

testNeeding(tp7)("our Graph describes modes, palettes and arcs as Borland's does", async (t) => {
  const surveys = [];
  for (const graph of ["ours", "Borland's"] as const) {
    const machine = await start(t, SURVEY, graph);
    await machine.waitForExit();
    surveys.push(Buffer.from(machine.files.read("SURVEY.TXT")).toString().split("\r\n"));
  }
  t.is(surveys[1].length, 19);
  t.deepEqual(surveys[0], surveys[1]);
});

testNeeding(tp6)("overlaid units call Magic, and push each other out of memory", async (t) => {
  const unit = (name: string) => `{$O+,F+} unit ${name}; interface procedure Say${name}(Row: Integer);
implementation uses Magic;
procedure Say${name}; begin sent[1] := '${name}'; Pop(1, Row) end; end.`;
  const main = `{$F+} uses Overlay, Crt, Magic, One, Two; {$O One} {$O Two}
begin OvrInit('MAIN.OVR'); SayOne(1); SayTwo(6); SayOne(11); Halt(OvrLoadCount) end.`;
  const sources = { "MAIN.PAS": main, "ONE.PAS": unit("One"), "TWO.PAS": unit("Two") };
  const { files } = await runCompiler(tp6, ["TPC /M MAIN"], { ...sdkFiles([toolkit]), ...sources });
  const machine = await launch(t, files["MAIN.EXE"], { files: { "MAIN.OVR": files["MAIN.OVR"] } });
  t.like(await machine.waitForExit(), { exitCode: 3 });
  t.deepEqual(machine.screen.text().match(/One|Two/g), ["One", "Two", "One"]);
});
