// Other people's full-screen programs on the built-in DOS, driven as a person would.
import { readFileSync } from "node:fs";
import { launch } from "../../src/node/index.js";
import { TEST_DATE } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { external } from "../support/prerequisites.js";

const DISKETTE = external("images/freedos722.img");
const THEDRAW = external("DOS_Shareware_MyMenu/TDRAW/THEDRAW.EXE");
const test = testNeeding(DISKETTE);

const start = (exec: string) => launch({ target: DISKETTE.path, exec, date: TEST_DATE });

test("EDIT saves a file by keys", async (t) => {
  const pc = await start("FDOS\\EDIT");
  await pc.play("{until F1=Help}{Alt+F}n{until Untitled}By keys{Alt+F}a{until Save As}KEYS.TXT{Enter}{Alt+X}");
  await pc.waitForExit();
  t.regex(pc.files.readText("KEYS.TXT"), /^By keys/);
});

test("EDIT saves a file by mouse", async (t) => {
  const pc = await start("FDOS\\EDIT");
  await pc.mouse.click("File");
  await pc.mouse.click("New");
  await pc.keyboard.type("By mouse");
  await pc.mouse.click("File");
  await pc.mouse.click("Save as");
  await pc.keyboard.type("MOUSE.TXT");
  await pc.mouse.click("OK");
  await pc.waitForIdle();
  await pc.mouse.click("File");
  await pc.mouse.click("Exit");
  await pc.waitForExit();
  t.regex(pc.files.readText("MOUSE.TXT"), /^By mouse/);
});

test("Vim saves a file", async (t) => {
  const pc = await start("VIM NEW.TXT");
  await pc.play("ione{Enter}two{Esc}yyp:wq{Enter}");
  t.is((await pc.waitForExit()).exitCode, 0);
  t.is(pc.files.readText("NEW.TXT"), "one\r\ntwo\r\ntwo\r\n");
});

test("Rogue, which watches the key buffer itself, takes a name", async (t) => {
  const pc = await start("GAMES\\ROGUE");
  await pc.play("{until Name}Ada{Enter}{until Hits:}");
  await pc.waitForIdle();
  t.regex(pc.screen.text(), /Hello Ada/);
});

testNeeding(THEDRAW)("TheDraw draws and saves", async (t) => {
  const pc = await launch({ drives: { C: { "THEDRAW.EXE": readFileSync(THEDRAW.path) } }, exec: "THEDRAW" });
  // Its plea for registration discards keys for a random time.
  await pc.play("{wait 10000}{Enter}{until Set:1}");
  await pc.play("{F1}{F5}{F2}Hi{Alt+S}{until what format}b{until ilename}ART{Enter}");
  await pc.waitForIdle();
  // A binary screen has a character and an attribute for each cell.
  t.is(pc.files.readText("ART.BIN").slice(0, 10).replace(/(.)./gs, "$1"), "┌─┐Hi");
});
