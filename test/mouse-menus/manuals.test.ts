// The samples in the manuals, read from the manuals. Their text has lost its line ends and some blanks.
import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { mousekb } from "../../src/mouse-menus/mousekb/index.js";
import { rat } from "../../src/mouse-menus/rat/index.js";
import { scratchFolder } from "../support/command-line.js";
import { launch } from "../support/guest.js";
import { command, shared, testNeeding } from "../support/needs.js";
import { at, startCm } from "./cmmouse/rig.js";
import { LEFT, RIGHT, startPad } from "./rig.js";

const MANUALS = shared("manuals");
const withManuals = testNeeding(MANUALS);

const manual = (name: string) => readFileSync(`${MANUALS.path}/${name}.txt`, "utf8").replace(/\s+/g, " ");

/** What lies between two phrases of a manual. */
function between(name: string, before: string, after: string) {
  const text = manual(name);
  const start = text.indexOf(before) + before.length;
  if (start < before.length || !text.includes(after, start)) throw new Error(`the manual lacks "${before}"`);
  return text.slice(start, text.indexOf(after, start)).trim();
}

/** The numbers of AREA statements that have run together. */
const AREAS: Record<string, string> = {
  ...{ "311340": "3 1 13 40", "5501380": "5 50 13 80", "858872": "8 58 8 72", "854871": "8 54 8 71" },
  ...{ "01080": "0 1 0 80", "31-55": "3 1 -5 5", "36-56": "3 6 -5 6", "31-580": "3 1 -5 80" },
  ...{ " -2100": "-2 1 0 0", "411980": "4 1 19 80" },
};
const PAGE_FOOT = /Chapter \d+\. [\w /]+? \d+ |\d+ CM Mouse Support User’s Guide and Reference /g;

function script(before: string, after: string) {
  return between("cmmouse", before, after)
    .replace(PAGE_FOOT, "")
    .replace(/\+ /g, "+\n")
    .replace(/area(\d[-\d]*\d| -2100)/gi, (_, digits) => `area ${AREAS[digits]}`)
    .replace(/ (?=(screen|area) -?\d|button (left|right)|(line|bar keep)\b)|(?<=\*|[a-z]) (?=\* (button|area))/gi, "\n")
    .replace(/“([^“”\n]*)”/g, '"$1"');
}

const definition = (before: string, after: string) => script(before, after).replace(/\+\n/g, "").replaceAll("’", "'");

/** Session B is a host of 24 rows that notes what it is sent. */
async function withHost(t: ExecutionContext, bdf: string, files: Record<string, string> = {}, allowRexx = false) {
  const rig = await startCm(t, bdf, files, { allowRexx });
  const rows = Array.from({ length: 24 }, () => " ".repeat(80));
  const cursor = { x: 0, y: 0 };
  let sent = "";
  rig.cm.connect("B", {
    ...{ cursor, ready: true, lines: () => rows },
    type: (text) => void (sent += text),
    press: (word) => void (sent += `[${word}]`),
    moveCursor(to) {
      Object.assign(cursor, to);
      sent += `<${to.y + 1},${to.x + 1}>`;
    },
  });
  const sending = async (work: () => Promise<unknown>, keys: string) => {
    sent = "";
    Object.assign(cursor, { x: 9, y: 0 });
    await Promise.all([work(), rig.machine.play(keys)]);
    return sent;
  };
  const spot = (row: number, column: number) => ({ ...at(row, column), session: "B" });
  return {
    ...rig,
    show: (row: number, column: number, text: string) =>
      (rows[row - 1] = rows[row - 1].slice(0, column - 1) + text + rows[row - 1].slice(column - 1 + text.length)),
    click: (row: number, column: number, keys = "", button: "LEFT" | "RIGHT" | "LEFT+RIGHT" = "LEFT") =>
      sending(() => rig.cm.click(spot(row, column), button), keys),
    run: (text: string, keys = "", row = 5, column = 45) => sending(() => rig.cm.run(text, spot(row, column)), keys),
  };
}

withManuals("CM Mouse: the OfficeVision sample", async (t) => {
  const { show, click } = await withHost(t, script("(including the OV main menu) is:", "RDRLIST Example Figure"), {
    "OVMAIN.MMM": script("it could be written as follows:", "This menu duplicates"),
    "W00MONTH.MMM": script("the 2-character month number:", "... LINE"),
  });
  show(1, 76, " A00");
  show(6, 3, "PF4 Process Notes for 7 days");
  show(14, 57, "PF9 Help  PF12 End");
  t.deepEqual(
    [await click(6, 35), await click(14, 73), await click(24, 70), await click(7, 60), await click(2, 2, "", "RIGHT")],
    ["[pf4]", "[pf12]", "[pf2]", "[home]appointm[enter]", "[pf12]"],
  );
  t.is(await click(2, 2, "{Down}{Down}{Enter}"), "[pf1][pf2]");
  t.is(await click(2, 2, "{Down}{Down}{Down}{Enter}{until File name}a b{Enter}"), "[home]proof a b[enter]");
  show(1, 76, " W00");
  show(12, 60, "14");
  t.is(await click(8, 60, "{Down}{Enter}"), "[home][newline]02[enter]");
  t.is(await click(12, 60), "[home][newline][right][right][right][insert]14[delete][delete][insert][pf1]");
});

withManuals("CM Mouse: the RDRLIST sample", async (t) => {
  const { show, click } = await withHost(t, script("change depending on screen size.", "The menu file RDRFILES"), {
    "RDRFILES.MMM": script("RDRFILES.MMM might look like:", "The RDRCMDS"),
    "RDRCMDS.MMM": script("menu file might look like:", "As with the OV"),
  });
  show(1, 10, " RDRLIST ");
  show(21, 1, "7= Backward 8= Forward");
  t.deepEqual(
    [
      await click(4, 6),
      await click(19, 50),
      await click(5, 20),
      await click(21, 18),
      await click(1, 1, "", "LEFT+RIGHT"),
    ],
    ["<4,6>[backtab]=", "<19,50>[pf6]", "<5,20>[backtab]", "[pf8]", "[pf8]"],
  );
  t.is(await click(3, 2, "{Enter}"), "<3,2>[pf2]");
  t.is(await click(3, 2, "{End}{Enter}{until Sort by}{Down}{Enter}"), "[pf4]");
});

withManuals("CM Mouse: the ISPF sample, in which a slip costs only its own line", async (t) => {
  const { show, click } = await withHost(t, script("would work well for this screen:", "Note that in this case"), {
    "ISPFCMDS.MMM": script("that you use most often, such as:", "Text Editors CM"),
  });
  show(1, 26, "ISPF/PDF PRIMARY OPTION PANEL");
  show(6, 4, "2  EDIT - Create or change source data");
  t.deepEqual([await click(6, 30), await click(21, 5)], ["2[enter]", "=x[enter]"]);
  t.is(await click(2, 2, "{Enter}"), `1[enter]${"[newline]".repeat(5)}mcmillan netlog[enter]`);
  t.is(await click(2, 2, "{End}{Enter}"), "=x[enter]");
  await t.throwsAsync(click(2, 2, "{Down}{Enter}"), { message: /^ISPFCMDS.MMM:5:10: .* found "\[newlinw\]"/ });
});

withManuals("CM Mouse: the menus of chapters 6, 7 and 10", async (t) => {
  const { run, show, cm } = await withHost(t, "", {
    "MINE.MMM": script("extend off the screen. Example:", "This would produce"),
    "KEEP.MMM": script("consider the menu file:", "This menu will save"),
    "PICKLIST.MMM": script("preceding example contained:", "When the preceding"),
    "VARS.MMM": script("with a pop-up menu like:", "Make this pop-up"),
  });
  show(10, 1, "ABCDEFGHIJ");
  t.is(await run("&{popup mine}", "{Down}{Down}{Down}{Enter}"), "<5,45>copy * to log[enter]");
  t.deepEqual(
    [await run("&{popup keep}", "{Up}{Up}{Enter}"), await run("&{popup keep}", " ")],
    ["option c", "option b"],
  );
  t.is(await run("&{popup picklist}[enter]", "{Enter}"), "command(start)[enter]");
  t.is(await run("&{popup picklist}[enter]", "{End}{Enter}"), "[home]ABCDEFGH[enter]");
  await run("&{popup vars}", "{Enter}{until New value}x{Enter}");
  await run("&{popup vars}", "{until MyVar1='x'}{Enter}{until New value}y{Enter}");
  t.is(cm.get("myvar1"), "xy");
});

withManuals("CM Mouse: the definitions of chapters 7, 10 and 14", async (t) => {
  const { run, show, cm, events } = await withHost(t, "");
  show(5, 1, "PROFILE  EXEC     A1                        17");
  show(1, 1, "OfficeVision Menu 2 password");
  const unquoted = (text: string) => text.replace(/^(BUTTON LEFT )?"(.*)"$/, "$2");
  for (const [before, after, sent, keys] of [
    ["For example, consider the button definition:", "When this definition", "[backtab]s[enter]"],
    ["is executed. For example: [pf8]", "When CM Mouse begins", "Mouse is in row 5"],
    ["continues anyway. For example:", "In this example", "cmd1[enter][home][tab]cmd2[enter]"],
    ["run on the host system:", "{lock on} {lock off}", "openmail[enter]"],
    ["locked period. For example:", "This button definition", "[pf6]run[enter][reset]"],
    ["ends without beeping:", "{beep} {rowcol", "curcal[enter]"],
    ["For example, the keyword", "would cause the", "delete[enter]", "{until WARNING}{Enter}"],
    ["VM FILELIST screen:", "This would substitute", "erase[enter]", "{until 'PROFILE  EXEC     A1' will}{Enter}"],
    ["Example 2: {seekcol 20}", "This example is", "rename / a[enter]", "a{Enter}"],
    ["Example 3: {seekcol 20}", "In this example", "rename / PROFILE  EXEC     A1[enter]", "{Enter}"],
    ["Example 4:", "In this example", "ralvm18 mcmillanpw[enter]", "pw{Enter}"],
    ["The correct coding of this is:", "Note the amp", "delete f", "f{Enter}"],
    ["command string as follows:", "This has the", "office[enter][pf1]"],
    ["works much better as:", "This technique", "office[enter][pf1]"],
    ['you could write: BUTTON LEFT "{rowcol 4 16}', '" This would', "06/01/94"],
    ["on the command line, you could write:", "This would work", "<23,7>mycmd[enter]"],
    ["could be better written: AREA 10 3 -2 10", "Written this way", "<5,1>[tab]8:00am[tab]9:00am"],
  ]) {
    t.is(await run(unquoted(definition(before, after)), keys), sent, before);
  }
  await run(definition("position of the mouse pointer:", "The following example looks"));
  t.is(cm.get("X"), "Big");
  await run(unquoted(definition("activate the spreadsheet window:", "{editmmm} Copies")));
  t.regex(JSON.stringify(events.at(-2)), /\[FORMULA.GOTO.*\[APP.ACTIVATE\(\)\]/);
});

testNeeding(MANUALS, command("regina", "regina-rexx"))("CM Mouse: the REXX programs", async (t) => {
  const { run, show, machine } = await withHost(t, "", { "MYMENU.MMM": 'LINE "Pick"[pf2]' }, true);
  show(5, 45, "word");
  show(5, 1, "XYZ");
  machine.files.write("THERE.TXT", "");
  const program = (before: string, after: string) => definition(before, after).replace(/^button left "(.*)"$/is, "$1");
  for (const [before, after, sent, keys] of [
    ['followed by an Enter key. button left "', '" Notice that every', "[pf3][enter]"],
    ["part of a BUTTON statement:", "In the second form", "[pf4]"],
    ["program should be written:", "A semicolon", "abc"],
    ["some unexpected results:", "You might expect", "<5,10>Host cursor is now in row 1"],
    ["appearing like a presubstitution:", "This example will", "<5,10>Host cursor is now in row 5"],
    ["Consider the difference between:", "and &{rexx", "[pf2]", "{until Pick}{Enter}"],
    ["identically to the first:", "It is important", "[pf2]", "{until Pick}{Enter}"],
    ["would convert to upper case:", "By defining other", "<5,45>[wordleft]WORD"],
  ]) {
    t.is(await run(program(before, after), keys), sent, before);
  }
  const asking = program("terminates with a message.", "Note that if the user").replace("=';", "='';");
  await run(asking, "{until Enter PC}there{Enter}{until not found}.txt{Enter}{until File there.txt found}{Enter}");
});

withManuals("CM Mouse: the name map, whose wildcards begin their lines", async (t) => {
  const rows = script("from the Host to the PC:", "The sample script file").replace(
    /(send-vm|\)|nbk text) /g,
    "$1\n  ",
  );
  const folder = scratchFolder(t);
  const { cm } = await startCm(t, rows.replace("send-vm", "recv-vm"), {}, { transferFolder: folder });
  const names = [];
  for (const type of ["BIN", "CBIN", "SCRIPT", "MODULE", "LIST3820", "NOTEBOOK", "ASSEMBLE"]) {
    await cm.run(`{xfer recv type=vm pc=* host='A ${type}'}`);
    names.push(cm.get("SYSTEM_PCFILE"));
  }
  t.is(names.join(" "), "A.BIN A.C A.SCR A.MOD A.L38 A.NBK A.ASS");
});

withManuals("CM Mouse: the command lines of chapter 2", async (t) => {
  const files = ["CMMOUSE/MAIN", "CMMOUSE/BUTTONS/PRIMARY", "LOCAL/MYMOUSE/CMMOUSE"].map((name) => [`${name}.BDF`, ""]);
  const machine = await launch({ drives: { C: Object.fromEntries(files) } });
  t.teardown(() => machine.close());
  for (const [before, after] of [
    ["Examples Example 1:", "This would"],
    ["text editing. Example 2:", "In this"],
    ["text editing. Example 3:", "In this"],
  ]) {
    const line = between("cmmouse", before, after).replace("; ", ";");
    t.like(await machine.exec(line), { exitCode: 0, stderr: "" }, line);
  }
});

withManuals("RAT: the sample program", async (t) => {
  const { machine, roll, keys } = await startPad(t);
  const actions = ["type('load');", "type('save');"];
  const source = between("rat", " own mouse menu application programs.", ".... ...... The following")
    .replace(/REM --- \w+ definition ---/g, "$&\n")
    .replace(/action commands \.+/g, () => actions.shift() ?? "")
    // The menu's border is lost from the text.
    .replace(/' (\w)/g, "'| $1")
    .replace(/(\w) '/g, "$1 |'");
  rat(machine, source);
  await roll(16, 0);
  await roll(-8, 0);
  t.deepEqual(await keys(), [RIGHT, RIGHT, LEFT]);
  await machine.mouse.down({ button: "right" });
  await machine.mouse.click();
  await roll(0, 16);
  await machine.mouse.click();
  await machine.mouse.up({ button: "right" });
  t.regex(machine.screen.text(), /^PAD\n\n loadsave\n+F1=Help/);
});

withManuals("MOUSEKB: the examples and the list of standard options", async (t) => {
  const { machine, roll, keys } = await startPad(t);
  for (const option of manual("mousekb").match(/\/[A-Z]\d+F?/g) ?? []) t.notThrows(() => mousekb(machine, option));
  mousekb(machine, "/N071F /L010");
  await roll(0, -16);
  await machine.mouse.click();
  t.deepEqual(
    (await keys()).map((key, index) => key.slice(2 * index)),
    ["4700", "0A"],
  );
});
