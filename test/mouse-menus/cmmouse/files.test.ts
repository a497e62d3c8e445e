// BDF and MMM files, the mouse, and the commands.
import test from "ava";
import { BUTTONS } from "../../../src/mouse-menus/cmmouse/buttons.js";
import { cmMouse } from "../../../src/mouse-menus/cmmouse/index.js";
import { scratchFolder } from "../../support/command-line.js";
import { launch } from "../../support/guest.js";
import { at, startCm } from "./rig.js";
import { startPad, transplant } from "../rig.js";

const right = { button: "right" } as const;

test("clicks, double clicks and chords of the real mouse reach all twelve BUTTONs", async (t) => {
  const { machine, typed } = await startCm(t, BUTTONS.map((name) => `BUTTON ${name} "${name}"`).join("\n"));
  const { mouse } = machine;
  for (const name of BUTTONS) {
    const [first, second] = name
      .replace("DBL", "")
      .toLowerCase()
      .split("+")
      .map((button) => ({ button }) as typeof right);
    if (second) {
      await mouse.down(first);
      await mouse.click(undefined, second);
      await mouse.up(first);
    } else {
      await (name.startsWith("DBL") ? mouse.doubleClick(undefined, first) : mouse.click(undefined, first));
    }
    await machine.waitForIdle();
    await machine.runFor(400);
    t.is(await typed(), name);
  }
});

test("a click waits for a second one only where a double click is defined", async (t) => {
  const { machine, typed } = await startCm(t, 'BUTTON LEFT "l"\nBUTTON RIGHT "r"\nBUTTON DBLRIGHT "d"');
  await machine.mouse.click();
  await machine.mouse.click(undefined, right);
  t.is(await typed(), "l");
  await machine.mouse.click();
  t.is(await typed(), "rl");
});

test("an AREA comes before its SCREEN, and that before the defaults", async (t) => {
  const { cm, typed, show } = await startCm(
    t,
    `BUTTON LEFT "default"
     BUTTON MIDDLE "m
     SCREEN 1 1 exact * "PAD"
       BUTTON LEFT "screen"
       AREA 5 10 6 20
         BUTTON LEFT "fir+
                      st" with a comment
       AREA 5 1 -1 0 -- overlaps the first
         BUTTON LEFT "say "second""`,
  );
  const click = async (row: number, column: number) => (await cm.click(at(row, column)), typed());
  t.deepEqual([await click(6, 20), await click(24, 80), await click(25, 1)], ["first", 'say "second"', "screen"]);
  t.deepEqual(
    [await cm.click(at(5, 10), "MIDDLE"), await cm.click(at(5, 10), "RIGHT"), await typed()],
    [true, false, "m"],
  );
  t.deepEqual(cm.explain(at(5, 10)), [
    'CMMOUSE.BDF:3 SCREEN 1 1 exact * "PAD"',
    "CMMOUSE.BDF:5 AREA 5 10 6 20",
    'CMMOUSE.BDF:6 LEFT "first" with a comment',
    'CMMOUSE.BDF:2 MIDDLE "m"',
  ]);
  show(1, 1, "pad");
  t.is(await click(6, 20), "default");
});

test("SCREEN, AND-SCREEN and OR-SCREEN match by place and session", async (t) => {
  const { cm } = await startCm(t);
  for (const [statements, matches] of Object.entries({
    'SCREEN 0 4 EXACT A "Help"': true,
    'SCREEN 0 3 EXACT * "Help"': false,
    'SCREEN 0 3 LINE 3270 "Exit"': true,
    'SCREEN 0 5 LINE * "Help"': false,
    'SCREEN 1 1 LINE * "Help"': false,
    'SCREEN 1 9 SCREEN * "Help"': true,
    'SCREEN 1 2 SCREEN * "PAD"': false,
    'SCREEN 1 1 EXACT B "PAD"': false,
    'SCREEN 1 1 EXACT 5250 "PAD"': false,
    'SCREEN 1 1 EXACT * "PAD"\nAND-SCREEN 0 1 EXACT * "F1"': true,
    'SCREEN 1 1 EXACT * "PAD"\nAND-SCREEN 0 1 EXACT * "F2"': false,
    'SCREEN 1 1 EXACT * "VIM"\nOR-SCREEN 0 1 EXACT * "F1"': true,
    'SCREEN 1 1 EXACT * "VIM"\nOR-SCREEN 0 1 EXACT * "F2"': false,
  })) {
    await cm.load({ files: { "cmmouse.bdf": `${statements}\nBUTTON LEFT "{null}"` } });
    t.is(await cm.click(at(1, 1)), matches, statements);
  }
});

test("INCLUDE, MAP, DOIF and SET", async (t) => {
  const { cm, typed } = await startCm(
    t,
    `SET who "&{env user}"
     SET late LITERAL "&{mrow}"
     MAP CHORD TO DCLICK
     BUTTON LEFT+RIGHT "a"
     BUTTON RIGHT+LEFT "b"
     BUTTON DBLRIGHT "c"
     INCLUDE more\\second -- has no MAP until it says so
     MAP OFF
     DOIF '&{var SYSTEM_ENV}' = 'dos'
       DOIF '1' > '2'
         nonsense that is never read
         DOIF nonsense
         ENDIF
       ENDIF
       BUTTON LEFT "&{var who}&{var late}"
     ENDIF`,
    { "More/Second.bdf": 'BUTTON LEFT+RIGHT "d"\nMAP DCLICK TO CHORD\nBUTTON DBLMIDDLE "e"' },
  );
  for (const button of ["DBLLEFT", "RIGHT+LEFT", "DBLRIGHT", "LEFT+RIGHT", "MIDDLE+LEFT", "LEFT"] as const) {
    await cm.click(at(7, 1), button);
  }
  t.is(await typed(), "abcdeAda7");
});

const MENU = `SET at "&{mrow}"
  TITLE "Row &{var at}"
  COLORS yellow dblue black dcyan
  PLACE 4 *
  BAR 2
  LINE "One"1
  LINE red gray "Two "&{mmm}"
  LINE
  LINE "Heading"
  DOIF '&{mrow}' =# '9'
  LINE "More"&{popup keep}
  ENDIF`;
const KEEP = 'BAR KEEP\nLINE "A"a\nLINE "B"b\nLINE "C"c{set &{mmm} 2}';

test("a bright background does not hide the bar or the text", async (t) => {
  const menu = 'COLORS yellow dblue black blue\nPLACE 5 5\nLINE "A"a\nLINE gray white "B"b';
  const { machine } = await startCm(t, 'BUTTON RIGHT "&{popup m}"', { "M.MMM": menu });
  await machine.mouse.click({ x: 0, y: 0 }, { button: "right" });
  await machine.waitForText("B");
  t.deepEqual(
    [5, 6].map((row) => machine.screen.cell(6, row).attribute),
    [0x70, 0x07],
  );
});

test("a menu looks as its file says, and the mouse chooses from it", async (t) => {
  const { machine, typed, line } = await startCm(t, 'BUTTON RIGHT "<&{popup m}>"', { "M.MMM": MENU, "KEEP.MMM": KEEP });
  const colours = (column: number, row: number) => machine.screen.cell(column, row).attribute;
  await machine.mouse.click({ x: 1, y: 8 }, right);
  t.deepEqual([4, 5, 6, 7, 8, 9].map(line), [
    "  ┌─ Row 9 ─┐",
    "  │ One     │",
    "  │ Two     │",
    "  │         │",
    "  │ Heading │",
    "  │ More    │",
  ]);
  t.deepEqual([colours(4, 4), colours(4, 5)], [0x1e, 0x30]);
  await machine.mouse.click("Heading");
  await machine.mouse.move("One");
  t.is(colours(4, 5), 0x7c);
  await machine.mouse.click("Two");
  t.is(await typed(), "<M.MMM>");

  await machine.mouse.click({ x: 78, y: 20 }, right);
  t.like(machine.screen.find("Row 21 ─┐"), { column: 71 });
  t.is(machine.screen.find("More"), undefined);
  await machine.mouse.click(undefined, right);
  t.deepEqual([await typed(), machine.screen.find("Row")], ["", undefined]);
});

test("the keyboard works a menu; BAR KEEP remembers; cancelling discards the rest", async (t) => {
  const { answering, typed } = await startCm(t, "", { "M.MMM": MENU, "KEEP.MMM": KEEP });
  await answering("&{popup m}", "{Down}{Enter}{Down} ", at(9, 1));
  for (const script of ["{Enter}", "{Down}{Enter}", "{Enter}", "{Up}{Enter}"]) await answering("&{popup keep}", script);
  t.is(await typed(), "bbcba");
  for (const key of ["Esc", "F3", "F12"]) t.false(await answering("pre&{popup keep}post", `{${key}}`));
  t.false(await answering("run={&popup keep}post", "{until A}{wait 50}{Esc}"));
  t.is(await typed(), "run=");
});

test("a menu taller than the screen scrolls", async (t) => {
  const lines = Array.from({ length: 40 }, (_, index) => `LINE "Item ${index}"${index}`);
  const { cm, machine, typed } = await startCm(t, "", { "TALL.MMM": lines.join("\n") });
  const choosing = cm.run("&{popup tall}");
  await machine.keyboard.press("End");
  await machine.mouse.click("Item 30");
  await choosing;
  t.is(await typed(), "30");
});

test("{map} colours the hot spots and explains the one under the pointer", async (t) => {
  const { machine } = await startPad(t, { cmmouse: "examples/menus/pad.bdf" });
  const before = machine.screen.text();
  await machine.mouse.click({ x: 5, y: 5 }, { button: "middle" });
  t.regex(machine.screen.text(), /row 6 \(-19\), column 6 .*AREA 3 1 -2 0.*LEFT "\{seek\}" Move the cursor here/s);
  t.not(machine.screen.cell(9, 5).background, machine.screen.cell(9, 1).background);
  await machine.mouse.move({ x: 5, y: 24 });
  t.regex(machine.screen.text(), /pad.bdf:\d+ LEFT "\{pfkey\}"/);
  await machine.keyboard.press("Esc");
  t.is(machine.screen.text(), before);
});

test("an error in a clicked script shows on the screen with its place", async (t) => {
  const { machine, events } = await startCm(t, '\nBUTTON LEFT "{pause x}"');
  await machine.mouse.click();
  t.truthy(machine.screen.find("CMMOUSE.BDF:2:14: {pause}: expected a number"));
  t.is(events[0].type, "error");
});

test("a prompt in a BDF stays in sight while the program starts under it", async (t) => {
  const folder = scratchFolder(t, { "ask.bdf": 'SET id "&{?Your ID}"\nBUTTON LEFT "&{var id}"' });
  const { machine, typed } = await startPad(t, { cmmouse: `${folder}/ask.bdf` });
  await machine.play("{until Your ID}Ada{Enter}{click 1,1}");
  t.is(await typed(), "Ada");
});

test("Ctrl with a drag copies, and with the middle button pastes", async (t) => {
  const { machine, line } = await startCm(t);
  await machine.keyboard.down("Ctrl");
  await machine.mouse.drag({ x: 0, y: 0 }, { x: 2, y: 0 });
  await machine.mouse.click(undefined, { button: "middle" });
  t.is(line(3), "PAD");
});

test("the example drives PAD", async (t) => {
  const { machine, line } = await startPad(t, { cmmouse: "examples/menus/pad.bdf" });
  await machine.mouse.click({ x: 4, y: 6 });
  await machine.runFor(600);
  await machine.mouse.click(undefined, right);
  await machine.mouse.click("Greeting");
  await machine.keyboard.type("Ada\n");
  await machine.mouse.doubleClick("Ada");
  t.deepEqual([line(7), line(8)], ["    Dear Ada,", "Ada"]);
  await machine.mouse.click("Exit");
  t.like(await machine.waitForExit(), { exitCode: 0 });
});

test("a machine that is saved in the middle of a script goes on from there", async (t) => {
  const files = { "M.MMM": 'SET n "&{math /&{var n}/ + /1/}"\nLINE "Ask"{&?Name}{&var n}' };
  const first = await startCm(t, 'BUTTON LEFT "<{&popup m}>"', files);
  await first.machine.mouse.click();
  await first.machine.keyboard.type("\nAd");
  const second = await startPad(t);
  transplant(first.machine, second.machine);
  await second.machine.keyboard.type("a\n");
  await second.machine.waitForIdle();
  t.is(second.line(3), "<Ada1>");
});

test("sessions are machines, which share rules and variables", async (t) => {
  const a = await startCm(t, 'SCREEN 1 1 EXACT B "PAD"\nBUTTON LEFT "&{var v}{switchto prev}from &{sid}"');
  const b = await startPad(t);
  a.cm.connect("b", b.machine);
  await a.cm.run("one{switchto next}{rowcol 4 2}two{set v {&sid}{&chars 4 2 3}}{switchto *}!");
  t.deepEqual([a.line(3), b.line(4)], ["one", " two!"]);
  await b.machine.mouse.click();
  await b.machine.waitForIdle();
  t.deepEqual([a.line(3), b.line(4)], ["onefrom B", " two!Btwo"]);
  t.throws(() => a.cm.connect("B", b.machine), { message: /not in use/ });
});

const ON_DISK = {
  "CMMOUSE/CMMOUSE.BDF": 'BUTTON LEFT "usual"',
  "MINE/MAIN.BDF": 'BUTTON LEFT "{set r &{editor} &{var d} &{popup m}}{editmmm}"',
  "MINE/MY.DEF": 'SET d "defaults"',
  "ALL/M.MMM": 'LINE "Pick"&{mmm}',
};
const SETTINGS = {
  bdfdir: "c:\\all;mine\\",
  bdf: "main",
  mmmdir: "mine;all",
  editor: "edlin",
  initsess: "c",
  def: "mine\\my.def",
  quiet: "yes",
};

for (const way of ["parameters", "environment"]) {
  test(`CMMOUSE takes every setting from its ${way}`, async (t) => {
    const entries = Object.entries(SETTINGS);
    const env =
      way === "environment"
        ? Object.fromEntries(entries.map(([name, value]) => [`CMMOUSE.${name}`, value]))
        : { "CMMOUSE.BDF": "other" };
    const tail = way === "parameters" ? entries.map((entry, index) => entry.join(index % 2 ? "=" : "-")).join(" ") : "";
    const machine = await launch({ drives: { C: ON_DISK }, env });
    t.teardown(() => machine.close());
    const events: unknown[] = [];
    const cm = cmMouse(machine);
    cm.on((event) => void events.push(event));
    t.like(await machine.exec(`CMMOUSE ${tail}`), { stdout: "", stderr: "", exitCode: 0 });
    await Promise.all([cm.click(at(1, 1)), machine.mouse.click("Pick")]);
    t.is(cm.get("r"), "edlin defaults C:\\ALL\\M.MMM");
    t.is(machine.files.readText("MINE/M.MMM"), ON_DISK["ALL/M.MMM"]);
    t.deepEqual(events, [
      { type: "window", session: "C", actions: ["MAX", "ACTIVATE"] },
      { type: "edit", editor: "edlin", file: "C:\\MINE\\M.MMM" },
    ]);
  });
}

test("CMMSIMC and CMMSIM click from the DOS prompt", async (t) => {
  const C = { "CMMOUSE/CMMOUSE.BDF": 'BUTTON LEFT+RIGHT "{set r &{mrow},&{mcol}}"', "BAD.BDF": "AREA" };
  const machine = await launch({ drives: { C } });
  t.teardown(() => machine.close());
  t.regex((await machine.exec("CMMSIMC A 1 1 LEFT")).stderr, /not running/);
  t.regex((await machine.exec("CMMOUSE bdfdir=\\ bdf=bad")).stderr, /^C:\\BAD.BDF:1:1: expected a SCREEN/);
  t.regex((await machine.exec("CMMOUSE size=9")).stderr, /expected bdfdir=, /);
  machine.start("CMMSIMC a 3 4 left+right WAIT");
  await machine.runFor(500);
  t.true(machine.running);
  await cmMouse(machine).load();
  await machine.waitForExit();
  t.is(cmMouse(machine).get("r"), "3,4");
  t.regex((await machine.exec("CMMOUSE")).stdout, /CM Mouse is running/);
  machine.start("CMMSIM.EXE");
  await machine.play("{until Session Row}5 6 LEFT+RIGHT{Enter}");
  await machine.waitForExit();
  t.is(cmMouse(machine).get("r"), "5,6");
  t.like(await machine.exec("CMMSIM B 1 1 LEFT"), { exitCode: 1 });
});
