// The options of `realmode run`, under both kinds of DOS and on real programs.
import test from "ava";
import { cpSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { listToolkits } from "../../src/cli/toolkit-listing.js";
import { cmMouse } from "../../src/mouse-menus/cmmouse/index.js";
import { mousekb } from "../../src/mouse-menus/mousekb/index.js";
import { rat } from "../../src/mouse-menus/rat/index.js";
import { realmode, scratchFolder } from "../support/command-line.js";
import { launch, pcOf } from "../support/guest.js";
import { external, shared, testNeeding } from "../support/needs.js";

const API = shared("api");
const DISKETTE = external("freedosbootdisks/bootdisks/freedos.boot.disk.1.4MB.img");
const TOOLS = external("images/freedos722.img");
// With this set nothing is downloaded, whether or not the file is there.
process.env.REALMODE_FREEDOS = DISKETTE.path;

const RUNS = {
  "--mousekb": ["/L042 /R061F", "{click 45,14}{rightclick 45,14}", /^ {5}\*$/m],
  "--rat": ["examples/menus/pad.mnu", "{move 43,13}x{F3}", /^ {3}x$/m],
  "--cmmouse": ["examples/menus/pad.bdf", "{rightclick 5,5}{click 9,7}{click 22,24}", /^01\.06\.94$/m],
} as const;

for (const [dos, declare] of [
  [[], test],
  [["--freedos"], testNeeding(DISKETTE)],
] as const) {
  for (const [option, [value, keys, screen]] of Object.entries(RUNS)) {
    declare(`${[option, ...dos].join(" ")} gives PAD a mouse`, async (t) => {
      const shown = ["--date", "1994-06-01", "--screen-text", "-", "--keys", `{until F3=Exit}${keys}`];
      const { status, stdout, stderr } = await realmode([
        "run",
        "examples/menus/pad.com",
        ...dos,
        option,
        value,
        ...shown,
      ]);
      t.deepEqual([status, stderr], [0, ""]);
      t.regex(stdout, screen);
    });
  }
}

test("a faulty script stops the run with one line", async (t) => {
  const bdf = join(scratchFolder(t, { "bad.bdf": "INCLUDE sub/more", "sub/more.bdf": "\nMAP ON" }), "bad.bdf");
  const { status, stderr } = await realmode(["run", "examples/menus/pad.com", "--cmmouse", bdf]);
  t.is(status, 125);
  t.regex(stderr, /^realmode: .*more.bdf:2:5: expected OFF, CHORD or DCLICK, but found "ON"\n$/);
});

testNeeding(API)("the listing has the manuals' names and no others", async (t) => {
  const listings = await listToolkits();
  for (const id of ["mousekb", "rat", "cmmouse"]) {
    const rows = readFileSync(`${API.path}/${id}.tsv`, "utf8").trim().split("\n").slice(1);
    const names = rows.filter((row) => !row.includes("\ttool\t")).map((row) => row.split("\t")[0]);
    t.deepEqual(listings.find(({ name }) => name === id)?.names.toSorted(), names.sort());
  }
});

const VIM = {
  "vim.mnu": `text1(5,5); '+--------+'; '| Delete |'; '+--------+'; endtext;
    define down_cursor (menu=(0)); type('j'); enddef;
    define right_button_pressed; show(text1); enddef;
    define right_button_released (match_cursor('Delete')); hide(all); type('dd'); enddef;`,
  "vim.bdf": 'SCREEN 2 1 SCREEN * "~"\nBUTTON RIGHT "{seek}dd"',
};

for (const [option, value, clicks] of [
  ["mousekb", "/R100", "{move 40,13}{rightclick 40,13}{rightclick 40,13}"],
  ["rat", "vim.mnu", "{rightclick 40,13}"],
  ["cmmouse", "vim.bdf", "{rightclick 1,1}"],
]) {
  testNeeding(TOOLS)(`${option} deletes a line in Vim`, async (t) => {
    const setting = option === "mousekb" ? value : join(scratchFolder(t, VIM), value);
    const drives = { A: TOOLS.path, C: { "T.TXT": "one\r\ntwo\r\nthree\r\n" } };
    const machine = await launch({ drives, exec: "A:\\VIM C:\\T.TXT", [option]: setting });
    t.teardown(() => machine.close());
    await machine.play(`{until three}${clicks}{wait 200}`);
    t.regex(machine.screen.text(), /^one\nthree\n~/);
  });
}

const EDITORS = {
  "FreeDOS EDIT": [TOOLS, "D:\\FDOS\\EDIT"],
  "Turbo Pascal 6": [external("dos_compilers/Borland Turbo Pascal v6"), "D:\\TURBO"],
  "Turbo C 2": [external("dos_compilers/Borland Turbo C v2"), "D:\\TC"],
  "QuickBASIC 4.5": [external("dos_compilers/Microsoft QuickBASIC v45"), "D:\\QB"],
} as const;

for (const [name, [home, program]] of Object.entries(EDITORS)) {
  testNeeding(home)(`all three edit a file in ${name}`, async (t) => {
    // A copy, since some of them write their settings.
    const D = join(scratchFolder(t), basename(home.path));
    cpSync(home.path, D, { recursive: true });
    const C = { "T.TXT": "REM one\r\nREM two\r\nREM three\r\n" };
    const machine = await launch({ drives: { C, D }, exec: `${program} C:\\T.TXT` });
    t.teardown(() => machine.close());
    await machine.play("{wait 2500}{Esc}{until three}");
    const cm = cmMouse(machine);
    const files = { "CMMOUSE.BDF": 'BUTTON LEFT "{seek}&{popup m}"', "M.MMM": 'LINE "Pick"a[down][eof]b' };
    await cm.load({ files });
    await machine.mouse.click("one");
    await machine.mouse.click("Pick");
    await machine.waitForText("twob");
    cm.unload();
    const { unload } = rat(machine, "define right_button_pressed; type(DARR); type(END); type('cd'); enddef;");
    await machine.mouse.click(undefined, { button: "right" });
    await machine.waitForText("threecd");
    unload();
    mousekb(machine, "/L033");
    for (const event of [
      { type: "mouse-mickeys", x: -16, y: 0 },
      { type: "mouse-button", button: 0, down: true },
    ] as const) {
      pcOf(machine).input.send(event);
    }
    await machine.waitForText("!");
    t.regex(machine.screen.text(), /REM oane\b.*\n.*REM twob\b.*\n.*REM three!cd\b/);
  });
}
