// Pascal has the program's own Text variables and TypeScript has DOS calls, so each does the same errands.
import test from "ava";
import { toolkit } from "../../../src/ts-bindings/toolkits/magic/toolkit.js";
import { FREE_PASCAL } from "../../support/outside/free-pascal.js";
import { testNeeding } from "../../support/needs.js";
import { buildWithPascal } from "../../support/toolkits.js";
import { launch, open, shown } from "./kit.js";

const LONG = "x".repeat(600);
const files = { "IN.TXT": `ab\r\n\r\n${LONG}\r\nlast\x1ahidden`, "OLD.TXT": "old " };
const READ = ["a", "b", "", "x".repeat(255), "last", "\0!", "\0!", "ab", "\0!", "old new"];

const PASCAL = `uses Magic;
var Log: Text;
procedure Note(Got: string);
begin
  Write(Log, Got);
  if Problem then Write(Log, '!');
  Write(Log, '|')
end;
begin
  Assign(Log, 'LOG'); Rewrite(Log);
  NameInFile('IN.TXT');
  Note(FileRead); Note(FileReadln); Note(FileReadln); Note(FileReadln); Note(FileReadln); Note(FileReadln);
  Note(FileRead);
  OpenInFile; Note(FileReadln);
  NameInFile('NONE'); Note(FileRead);
  FileWriteLn('default');
  NameInFile('OLD.TXT'); NameOutFile('OLD.TXT'); FileWrite('new'); Note(FileReadln);
  NameOutFile('NO\\SUCH'); FileWrite('x'); WriteLn(Problem);
  NameOutFile('OWN.TXT'); Rewrite(OutFile); Write(OutFile, 7);
  Close(Log);
  ReadKey; CleanUp
end.`;

test("files are read and added to, and failures set Problem", async (t) => {
  const { kit, machine } = await open(t, { files });
  const log: string[] = [];
  const note = async (read: () => Promise<string>) => log.push((await read()) + (kit.Problem ? "!" : ""));
  kit.NameInFile("IN.TXT");
  for (const read of [kit.FileRead, ...Array(5).fill(kit.FileReadln), kit.FileRead]) await note(read);
  await kit.OpenInFile();
  await note(kit.FileReadln);
  kit.NameInFile("NONE");
  await note(kit.FileRead);
  await kit.FileWriteLn("default");
  kit.NameInFile("OLD.TXT");
  kit.NameOutFile("OLD.TXT");
  await kit.FileWrite("new");
  await note(kit.FileReadln);
  kit.NameOutFile("NO\\SUCH");
  await kit.FileWrite("x");
  t.deepEqual([log, kit.Problem, machine.files.readText("NONAME")], [READ, true, "default\r\n"]);
});

testNeeding(FREE_PASCAL)("Pascal reads and writes the same, and CleanUp closes the program's own output", async (t) => {
  const machine = await launch(t, buildWithPascal(toolkit, PASCAL), { files });
  await machine.waitForIdle();
  t.deepEqual(shown(machine), ["TRUE"]);
  await machine.keyboard.press("x");
  t.like(await machine.waitForExit(), { exitCode: 0 });
  t.deepEqual(machine.files.readText("LOG").split("|").slice(0, -1), READ);
  t.deepEqual([machine.files.readText("NONAME"), machine.files.readText("OWN.TXT")], ["default\r\n", "7"]);
});
