// What reaches beyond the machine: events, the granted folder, programs and REXX.
import test, { type ExecutionContext } from "ava";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { scratchFolder } from "../support/command-line.js";
import { command, testNeeding } from "../support/needs.js";
import { at, startCm } from "./cm-rig.js";
import { startPad } from "./rig.js";

const withRegina = testNeeding(command("regina", "regina-rexx"));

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

test("REXX is off unless the user allows it, whatever the guest asks for", async (t) => {
  const files = { "CMMOUSE/CMMOUSE.BDF": 'SET allowRexx "yes"\nBUTTON LEFT "&{rexx exit 1}"' };
  const { machine, typed } = await startPad(t, { files, env: { "CMMOUSE.REXX": "yes" }, exec: ["CMMOUSE", "GUEST"] });
  await machine.mouse.click();
  t.regex(machine.screen.text(), /\{rexx\} is off.*--allow-rexx/s);
  t.is(await typed(), "");
});

test.serial("without Regina the error says what to install", async (t) => {
  const { cm } = await startCm(t, "", {}, { allowRexx: true });
  const { PATH } = process.env;
  process.env.PATH = scratchFolder(t);
  t.teardown(() => void (process.env.PATH = PATH));
  await t.throwsAsync(cm.run("&{rexx exit 1}"), { message: /regina-rexx/ });
});

const withRexx = (t: ExecutionContext, files = {}) => startCm(t, "", files, { allowRexx: true });

withRegina("a program's EXIT is substituted, and external programs are found among the scripts", async (t) => {
  const { cm, keys, value } = await withRexx(t, {
    "twice.cmd": "/* REXX */\r\nexit copies(arg(1), 2) CmmGet('v')\r\n",
  });
  await cm.run("&{rexx if &{hrow}=1 then exit '[pf3]'; else exit '[pf7]'; }[enter]");
  t.deepEqual(await keys(), ["4100", "1C0D"]);
  t.is(await value("<&{rexx nop}&{rexx a = 'ö'&{break}exit a}>"), "<ö>");
  t.is(
    await value("&{rexx exit = 'exit'; call sub; return 'no'; sub: /* exit */ Exit(exit)}&{rexx return 2}"),
    "exit2",
  );
  t.is(await value("{&rexxexit 'joined'}"), "joined");
  cm.set("v", "times");
  t.is(await value("&{rexx exit twice('&{mcol}')}", at(1, 7)), "77 times");
});

withRegina("the Cmm functions look at the host and drive it", async (t) => {
  const { cm, value, line } = await withRexx(t);
  const rexx = (source: string) => value(`{&rexx ${source}}`, at(5, 6));
  t.is(await rexx("exit CmmInfo()"), "A 3 1 5 6 25 80 3270 e");
  t.is(await rexx("call CmmGetScreen; exit screen.0 length(screen.1) word(screen.25, 2)"), "A 25 80 80 F2=Clear");
  t.is(await rexx("call CmmGetScreen '1'; exit strip(screen.1) screen.2"), "PAD SCREEN.2");
  t.is(
    await rexx("call CmmSearch 'for .exit.'; a = CmmRC; call CmmSearch 'for .no.'; exit a CmmRC CmmGet('system_scol')"),
    "0 1 23",
  );
  t.is(
    await rexx(
      "call CmmExec '{rowcol 5 10}'; call CmmExec 'row &'||'{hrow}'; a = CmmRC; call CmmExec '{no}'; exit a CmmRC",
    ),
    "0 1",
  );
  t.is(line(5), "         row 5");
  await rexx("call CmmPut 'xyz', 'New value'");
  t.is(cm.get("XYZ"), "New value");
  cm.connect("B", (await startPad(t)).machine);
  t.is(await rexx("call CmmConnect 'b'; a = CmmRC word(CmmInfo(), 1); call CmmConnect 'z'; exit a CmmRC"), "0 B 1");
  await t.throwsAsync(rexx("call CmmGetScreen 0"), { message: /CmmGetScreen: expected a line from 1 to 25/ });
});

withRegina("CmmPopup, CmmPrompt and SAY talk to the user", async (t) => {
  const { cm, answering } = await withRexx(t, { "M.MMM": 'LINE "Pick"[raw]&{text}' });
  const source =
    "say 'Hello' 1+1; call CmmPut 'p', CmmPopup('m') CmmRC; a = CmmPrompt('Name|Ad'); b = CmmPrompt('Again')";
  await answering(
    `{set r &{rexx ${source}; exit a || '/' || b || '/' || CmmRC}}`,
    "{until Hello 2}{Enter}{until Pick}{Enter}{until Name}a{Enter}{until Again}{Esc}",
  );
  t.deepEqual([cm.get("p"), cm.get("r")], ["[raw]&{text} 0", "Ada//1"]);
});

withRegina("REXX is restricted, reports its errors, and takes screen text as text", async (t) => {
  const { cm, show, value } = await withRexx(t);
  const target = join(scratchFolder(t), "out");
  await t.throwsAsync(cm.run(`&{rexx call lineout '${target}', 'x'}`), { message: /LINEOUT invalid in "safe" mode/ });
  await t.throwsAsync(cm.run(`&{rexx 'touch ${target}'}`), { message: /external commands invalid.*touch/ });
  await t.throwsAsync(cm.run("&{rexx call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'}"), {
    message: /safe" mode/,
  });
  t.false(existsSync(target));
  await t.throwsAsync(cm.run("&{rexx exit 1 + 'a'}"), { message: /Error 41.*in: exit 1 \+ 'a'/ });
  show(9, 1, "'; exit 'x");
  t.is(await value("&{rexx exit length('&{chars 9 1 10}')}"), "10");
  await t.throwsAsync(cm.run("&{rexx exit &{chars 9 1 10}}"), { message: /would be code/ });
});
