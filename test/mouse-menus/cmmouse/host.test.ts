// What reaches beyond the machine: events, the granted folder and programs.
import test, { type ExecutionContext } from "ava";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { scratchFolder } from "../../support/command-line.js";
import { at, startCm } from "./rig.js";

/** The names of a folder may be in either case. */
function textOf(folder: string, name: string) {
  return readFileSync(join(folder, readdirSync(folder).find((own) => own.toUpperCase() === name) ?? name), "utf8");
}

test("DDE, window and program words raise events, and start nothing", async (t) => {
  const { cm, events } = await startCm(t);
  await cm.run(
    `{dde connect 'Excel' 'System'}{dde execute [PASTE()]}{dde disconnect}{win * show max}{sysmenu}{mmenu}{sys e.exe "a b" c}`,
  );
  const conversation = { application: "Excel", topic: "System" };
  t.deepEqual(events, [
    { type: "dde-connect", ...conversation },
    { type: "dde-execute", ...conversation, command: "[PASTE()]" },
    { type: "dde-disconnect", ...conversation },
    { type: "window", session: "A", actions: ["SHOW", "MAX"] },
    { type: "system-menu", session: "A" },
    { type: "control-panel", session: "A" },
    { type: "program", name: "e.exe", args: ["a b", "c"], started: false },
  ]);
  await t.throwsAsync(cm.run("{dde execute x}"), { message: /expected \{dde connect\} before it/ });
  cm.on(() => false);
  t.false(await cm.run("{dde connect 'a' 'b'}"));
});

test("{sys} starts only the programs that were allowed", async (t) => {
  const folder = scratchFolder(t, { "mark.cjs": 'require("fs").writeFileSync("mark", "")' });
  const { cm, events } = await startCm(t, "", {}, { allowPrograms: [process.execPath], transferFolder: folder });
  await cm.run(`{sys other mark.cjs}{sys ${process.execPath} mark.cjs}`);
  t.like(events, [{ started: false }, { started: true }]);
  while (!existsSync(join(folder, "mark"))) await setTimeout(20);
});

const TRANSFERS = `
  SET xfer-ehllapi-send-vm-text "ASCII CRLF"
  SET xfer-ehllapi-recv-vm-text "ASCII CRLF"
  DEFINE NAMEMAP recv-vm
    bin     bin    binary (keep it)
    *bin    =[bin] binary
    scr*    doc    text
    *       =      binary
  ENDDEFINE
  SCREEN 1 1 exact * "PAD"
    DROP FILE "{xfer drop type=vm pc=* host=* xlate=text}"
    AREA 3 1 3 0
      DRAG FILE "{xfer drag type=vm pc=* host='&{chars 3 1 20}' xlate=*}"
      DRAG PRINT "{printscreen}"
      DRAG DISCARD "erased"`;

async function withFolder(t: ExecutionContext) {
  const folder = scratchFolder(t, { "a long name.txt": "Größe\n", "raw.dat": "a\n" });
  const printed: number[] = [];
  const files = { "MEMO.SCR": "Größe\r\n", "TOOL.EXE": "x\r\n" };
  const rig = await startCm(
    t,
    TRANSFERS,
    {},
    { transferFolder: folder, files, printer: (bytes) => void printed.push(...bytes) },
  );
  return { ...rig, folder, printed };
}

test("{xfer} sends and receives, with name maps and translation", async (t) => {
  const { cm, machine, folder, value, answering } = await withFolder(t);
  const outcome = () => value("&{var SYSTEM_XRC} &{var SYSTEM_PCFILE} &{var SYSTEM_HOSTFILE}");
  await cm.run("{xfer SEND TYPE=VM PC='a long name.txt' HOST='NOTE TXT A' XLATE=text}");
  t.is(machine.files.readText("NOTE.TXT"), "Größe\r\n");
  await cm.run(
    "{xfer send type=mvs pc='raw.dat' host='USER.RAW.DAT'}{xfer send type=mvs pc='raw.dat' host='C:\\RAW.DAT' parms='CRLF APPEND'}",
  );
  t.is(machine.files.readText("RAW.DAT"), "a\na\r\n");
  await cm.run("{xfer recv type=vm pc=* host='MEMO SCRIPT A' xlate=*}");
  t.deepEqual([textOf(folder, "MEMO.DOC"), await outcome()], ["Größe\n", "0 MEMO.DOC MEMO SCRIPT A"]);
  await cm.run("{xfer recv type=vm pc='in\\*' host='TOOL EXEBIN' xlate=*}");
  t.is(textOf(join(folder, readdirSync(folder).find((name) => /^in$/i.test(name)) ?? ""), "TOOL.EXE"), "x\r\n");
  await cm.run("{xfer recv type=vm method=screen pc='keys.txt' host='0 1 0 7'}");
  t.is(textOf(folder, "KEYS.TXT"), "F1=Help\n");
  t.true(await answering("{xfer recv type=vm pc='x' host='NO FILE' quiet=no}", "{until transfer failed}{Enter}"));
  t.is(await outcome(), "1 x NO FILE");
  await t.throwsAsync(cm.run("{xfer drag type=vm pc=* host='A B'}"), { message: /in a DRAG FILE statement/ });
});

test("DRAG and DROP, from TypeScript and with the right button", async (t) => {
  const { cm, machine, folder, show, typed, printed } = await withFolder(t);
  t.true(await cm.drop("a long name.txt", at(9, 9)));
  t.is(machine.files.readText("A_LONG_N.TXT"), "Größe\r\n");
  show(3, 1, "MEMO SCRIPT A1");
  t.false(await cm.drag(at(4, 1)));
  await machine.mouse.drag({ x: 2, y: 2 }, { x: 30, y: 10 }, { button: "right" });
  await machine.mouse.click("Folder");
  t.is(textOf(folder, "MEMO.DOC"), "Größe\n");
  await cm.drag(at(3, 1), "PRINT");
  t.regex(String.fromCharCode(...printed), /^PAD\r\n\r\nMEMO SCRIPT A1\r\n.*F3=Exit\r\n\f$/s);
  await cm.drag(at(3, 1), "DISCARD");
  t.is(await typed(), "erased");
});

test("{printscreen} writes and appends to a file", async (t) => {
  const { cm, folder } = await withFolder(t);
  await cm.run("{printscreen s.txt}{printscreen s.txt}{printscreen s.txt APPEND}");
  t.is(textOf(folder, "S.TXT").match(/^PAD$/gm)?.length, 2);
});

test("files stay inside the granted folder, and without one there are none", async (t) => {
  const outer = scratchFolder(t, { "secret.txt": "secret" });
  const folder = join(outer, "granted");
  mkdirSync(folder);
  symlinkSync(join(outer, "secret.txt"), join(folder, "link.txt"));
  const { cm, machine } = await startCm(t, "", {}, { transferFolder: folder });
  for (const path of ["../secret.txt", "..\\secret.txt", join(outer, "secret.txt"), "link.txt"]) {
    await cm.run(`{xfer send type=vm pc='${path}' host='GOT IT'}`);
    t.deepEqual([cm.get("SYSTEM_XRC"), machine.files.exists("GOT.IT")], ["1", false], path);
  }
  await cm.run("{printscreen ../out.txt}");
  t.deepEqual(readdirSync(outer).sort(), ["granted", "secret.txt"]);
  const ungranted = await startCm(t);
  for (const word of ["{printscreen s.txt}", "{xfer recv type=vm pc=* host='A B'}"]) {
    await t.throwsAsync(ungranted.cm.run(word), { message: /--transfer-folder/ });
  }
});
