// Everything but the mouse. Expected values are the manual's, or the original library's where the two differ.
import test from "ava";
import { readFileSync } from "node:fs";
import { toolkit } from "../../../src/ts-bindings/toolkits/flashpac/toolkit.js";
import { filesOnImage, MTOOLS } from "../../support/outside/mtools.js";
import { testNeeding } from "../../support/needs.js";
import { pcjsImage } from "../../support/outside/pcjs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { ORIGINAL, outputs, tests } from "./kit.js";

const { open, launch, restore } = tests;
const latin1 = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1");
const ENTER = 13;

/** A set as the C library wants it. */
function setOf(...members: number[]): Uint8Array {
  const set = new Uint8Array(32);
  for (const member of members) set[member >> 3] |= 0x80 >> (member & 7);
  return set;
}

test("rows, columns and frames are filled, read, put back and scrolled", async (t) => {
  const { kit, machine } = await open(t);
  const read = (get: typeof kit.GetFrameChar, size = 12) => {
    const buffer = new Uint8Array(size);
    get(2, 2, 5, 4, buffer);
    return buffer;
  };
  const shown = () => latin1(read(kit.GetFrameChar)).match(/..../g);
  kit.VioInit();
  kit.ClrWin(1, 1, 80, 25, 1);
  kit.FillFrameCell(5, 4, 2, 2, 0x2e02);
  kit.FillRowChar(2, 2, 2, "a");
  kit.FillRowCell(4, 2, 1, 0x6203);
  kit.FillRowAttr(5, 2, 1, 4);
  kit.FillColChar(2, 3, 2, "c");
  kit.FillColCell(3, 3, 1, 0x6405);
  kit.FillColAttr(4, 3, 2, 6);
  kit.FillFrameChar(5, 4, 5, 4, "e");
  kit.FillFrameAttr(5, 3, 5, 3, 7);
  t.deepEqual(shown(), ["aab.", "cd..", "c..e"]);
  t.deepEqual([...read(kit.GetFrameAttr)], [2, 2, 3, 4, 2, 5, 6, 7, 2, 2, 6, 2]);
  const saved = read(kit.GetFrameCell, 24);
  kit.ScrollUp(2, 2, 5, 4, 7, 1);
  kit.ScrollRight(2, 2, 5, 4, 7, 1);
  t.deepEqual(shown(), [" cd.", " c..", "    "]);
  kit.ScrollDown(2, 2, 5, 4, 7, 1);
  kit.ScrollLeft(2, 2, 5, 4, 7, 2);
  t.deepEqual(shown(), ["    ", "d.  ", "..  "]);
  kit.PutFrameCell(2, 2, 5, 4, saved);
  kit.PutFrameChar(2, 3, 3, 3, "xy");
  kit.PutFrameAttr(2, 3, 2, 3, Uint8Array.of(9));
  const run = new Uint8Array(4);
  kit.GetScrn(2, 3, 2, run);
  t.deepEqual([...run], [0x78, 9, 0x79, 5]);
  kit.PutScrn(80, 9, 2, run);
  t.deepEqual([machine.screen.cell(79, 8).character, machine.screen.cell(0, 9).character], ["x", "y"]);
});

test("strings wrap, and a frame shrinks the window", async (t) => {
  const { kit, machine } = await open(t);
  kit.InitVideo(1);
  t.deepEqual([kit.GetVideoMode(), kit.GetVideoCols(), kit.RvsAttr(0x9c)], [1, 40, 0xc9]);
  kit.WindowFP(1, 1, 8, 3);
  kit.FrameWin("L", "R", "l", "r", "-", "|", 7);
  t.deepEqual([kit.WindMin, kit.WindMax], [0x0101, 0x0106]);
  kit.Window(1, 1, 40, 25);
  t.is(kit.WindMax, 0x1827);
  kit.ColorMsg(2, 2, 30, "one");
  kit.DspMsg(5, 2, "two");
  kit.GotoxyAbs(39, 4);
  kit.WriteSt("wrap");
  t.deepEqual([kit.WhereXAbs(), kit.WhereYAbs()], [3, 5]);
  kit.WriteStln("ped");
  t.deepEqual([kit.WhereXAbs(), kit.WhereYAbs()], [1, 6]);
  t.deepEqual(
    machine.screen
      .lines()
      .slice(0, 5)
      .map((line) => line.trim()),
    ["L------R", "|onetwo|", "l------r", "wr", "apped"],
  );
  kit.SetVideoPage(2);
  t.deepEqual([kit.GetVideoPage(), ...outputs(4, kit.GetVideoInfo)], [2, 0xb900, 40, 2, 1]);
  kit.HideCursor();
  t.is(kit.GetCursorSize(), 0x2627);
  kit.ShowCursor();
  t.is(kit.GetCursorSize(), 0x0607);
  kit.BorderColor(4);
  t.is(machine.readMemory(0x466, 1)[0] & 0x0f, 4);
});

test("keys have element numbers, from the BIOS and from DOS", async (t) => {
  const { kit, machine } = await open(t);
  const spelt = async (read: typeof kit.BiosKbdRead) => {
    const bytes = new Uint8Array(3);
    await read(bytes);
    return [...bytes];
  };
  await machine.keyboard.press("A", "Enter", "F1", "Enter", "F1", "x", "Escape", "Control+b", "ArrowUp", "y", "z");
  t.deepEqual([kit.BiosKbdHit(), await kit.DosKbdHit(), kit.BiosKbdStat() & 0x0f], [1, 1, 0]);
  t.deepEqual([await kit.BiosKbdGetElmt(), await kit.BiosKbdGetElmt(), await kit.GetKey()], [197, 13, 59]);
  t.deepEqual([await kit.DosKbdGetElmt(), await kit.DosKbdGetElmt(), await kit.ReadKey()], [145, 59, "x"]);
  t.deepEqual(await spelt(kit.BiosKbdRead), [27, 1, 0]);
  t.deepEqual(await spelt(kit.BiosKbdRead), [0, 2, 0]);
  t.deepEqual(await spelt(kit.DosKbdRead), [27, 72, 0]);
  kit.BiosKbdClr();
  t.is(kit.BiosKbdHit(), 0);
  await machine.keyboard.type("a");
  await kit.DosKbdClr();
  t.is(await kit.DosKbdHit(), 0);
});

test("EditSt scrolls, takes only valid characters, and ends at a key of the set", async (t) => {
  const { kit, machine } = await open(t);
  const [text, offset, ending] = [{ value: "AB" }, { value: 256 }, { value: 0 }];
  kit.VioInit();
  await machine.keyboard.type("cd1efg");
  await machine.keyboard.press("ArrowLeft", "Backspace", "Enter");
  const letters = setOf(...Buffer.from("ABCDEFG"));
  await kit.EditSt(1, 1, 4, 9, 2, 0x2e, 0, 900, 1, letters, setOf(ENTER), offset, ending, text);
  t.deepEqual([text.value, offset.value, ending.value], ["ABCDEG", 6, ENTER]);
  t.is(machine.screen.lines()[0].slice(0, 4), "DEG.");
});

test("files are made, read, searched for, and report their errors", async (t) => {
  const { kit, machine } = await open(t);
  const [handle, count, bytes, found] = [{ value: 0 }, { value: 0 }, new Uint8Array(9), kit.create("TFindRec")];
  await kit.CreateFile("A.TXT", 0, handle);
  await kit.WriteFile(handle.value, 5, "hello", count);
  await kit.CloseFile(handle.value);
  await kit.ResetDisk();
  await kit.OpenFile("A.TXT", 0, handle);
  t.deepEqual([await kit.FSeek(handle.value, 2, -2), await kit.GetFileSize(handle.value)], [3, 5]);
  await kit.ReadFile(handle.value, 9, bytes, count);
  t.is(latin1(bytes.subarray(0, count.value)), "lo");
  await kit.OpenFile("NONE", 0, handle);
  t.deepEqual([handle.value, kit.DosErrNo], [-1, 2]);
  await kit.SetDTA(0x9000, 0x10);
  await kit.GetDTA(handle, count);
  t.deepEqual([handle.value, count.value], [0x9000, 0x10]);
  await kit.DosFindFirst("*.TXT", 0, found);
  t.like({ ...found, error: kit.DosErrNo }, { Name: "A.TXT", Size: 5, error: 0 });
  await kit.DosFindNext(found);
  t.is(kit.DosErrNo, 18);
  kit.ResetErrCodes();
  const path = { value: "" };
  await kit.GetDir(0, path);
  t.deepEqual([path.value, await kit.GetDrive(), (await kit.GetNDrvs()) >= 3, kit.DosErrNo], ["C:\\", 3, true, 0]);
  const vector = () => [...machine.readMemory(0x24 * 4, 4)];
  const before = vector();
  kit.SetInt24();
  t.notDeepEqual(vector(), before);
  kit.RestInt24();
  t.deepEqual(vector(), before);
});

test("a critical error is noted, and DOS is told to ignore it", async (t) => {
  // mov ax, 0001h; mov di, 2; int 24h; mov ah, 4Ch; int 21h
  const program = Uint8Array.of(0xb8, 1, 0, 0xbf, 2, 0, 0xcd, 0x24, 0xb4, 0x4c, 0xcd, 0x21);
  const { kit, machine } = await open(t, { files: { "FAULT.COM": program } });
  kit.SetInt24();
  t.is((await machine.exec("FAULT")).exitCode, 0);
  t.deepEqual([kit.CErrCode, kit.DosErrNo, kit.CErrDrive, kit.CErrDevice], [0x15, 0x15, 1, "DISKETTE"]);
});

test("the printer, the speaker and the clock", async (t) => {
  const printed: number[] = [];
  const { kit, machine } = await open(t, { printer: (bytes) => printed.push(...bytes) });
  const NOT_BUSY_AND_SELECTED = 0x90;
  const statuses = [await kit.BiosPrtInit(0), await kit.BiosPrtChar("A", 0), await kit.BiosPrtStat(0)];
  t.true(statuses.every((status) => (status & NOT_BUSY_AND_SELECTED) === NOT_BUSY_AND_SELECTED));
  await kit.DosPrtChar("B");
  await machine.runFor(100);
  t.deepEqual(printed, [65, 66]);
  const hundredths = async () => {
    const parts = Array.from({ length: 4 }, () => ({ value: 0 }));
    await kit.GetTime(parts[0], parts[1], parts[2], parts[3]);
    return parts[2].value * 100 + parts[3].value;
  };
  const start = await hundredths();
  for (let beeps = 0; beeps < 25; beeps++) {
    kit.Beep(1000, 65_535);
    await machine.runFor(1);
  }
  const taken = (await hundredths()) - start;
  t.true(taken >= 44 && taken <= 61, `${taken} hundredths for 16 million instructions`);
});

const PASCAL_EDITOR = `uses Crt, FPVideo, FPKbd, FPGetKey, FPMouse;
const Valid: TSet = [97..122]; Ending: TSet = [13];
var Text: string; Offset, Key: Integer;
begin
  ClrScr;
  Window(1, 1, 12, 3);
  FrameWin('+', '+', '+', '+', '-', '|', 7);
  Text := ''; Offset := 1;
  EditSt(2, 2, 11, 10, 1, 46, 0, 900, 1, Valid, Ending, Offset, Key, Text);
  TextColor(Yellow);
  GotoxyAbs(1, 4);
  WriteSt(Text + Chr(48 + Lo(WindMin)))
end.`;

testNeeding(COMPILERS.tp55)(
  "Pascal's units share Crt's window and colour, and EditSt loses no key to a snapshot",
  async (t) => {
    const { program } = await buildWith(COMPILERS.tp55, PASCAL_EDITOR, { toolkits: [toolkit] });
    const first = await launch(t, program);
    await first.waitForText("..........");
    await first.keyboard.type("a1");
    const machine = await restore(t, first);
    await machine.keyboard.type("bc\n");
    await machine.waitForExit();
    t.deepEqual(
      machine.screen
        .lines()
        .slice(0, 4)
        .map((line) => line.trim()),
      ["+----------+", "|abc.......|", "+----------+", "abc1"],
    );
    t.is(machine.readMemory(0xb8000 + 3 * 160 + 1, 1)[0], 14);
  },
);

testNeeding(
  COMPILERS.tc2,
  ORIGINAL,
  MTOOLS,
)("the original library draws, edits and reads files just as we do", async (t) => {
  const source = readFileSync("test/toolkits/flashpac/screens.c", "latin1");
  const { "FPCLIB.H": header, "FPCLIB.LIB": library } = filesOnImage(pcjsImage(ORIGINAL.path));
  const logs = [];
  for (const files of [{ "FPCLIB.H": header, "FPCLIB.LIB": library }, { "FPCLIB.H": header }]) {
    const build = { toolkits: [toolkit], files, libraries: ["FPCLIB.LIB"], options: "-DKEY_TYPE=UINT2" };
    const machine = await launch(t, (await buildWith(COMPILERS.tc2, source, build)).program);
    await machine.waitForExit({ timeout: 120_000 });
    logs.push(latin1(await machine.files.read("LOG.TXT")).split("\r\n"));
  }
  const firstDifference = logs[0].findIndex((line, index) => line !== logs[1][index]);
  const [original, ours] = logs.map((log) => log.slice(Math.max(0, firstDifference - 6), firstDifference + 1));
  t.true(logs[0].length > 2000);
  t.deepEqual(ours, original);
});
