import test, { type ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { mkrat, rat } from "../../src/mouse-menus/rat/index.js";
import { launch } from "../support/guest.js";
import { DOWN, LEFT, PAD, RIGHT, startPad, transplant, UP } from "./rig.js";

const right = { button: "right" } as const;
const MENUS = `
  text1(10,5); '+-----------+'; '| Load Quit |'; '| Save_as > |'; '+-----------+'; endtext;
  text2(20,7); '+-----+'; '| <   |'; '| Two |'; '+-----+'; endtext;
  define right_button_pressed; show(text1); enddef;
  define right_button_released; hide(all); enddef;`;

async function withRat(t: ExecutionContext, source: string) {
  const pad = await startPad(t);
  rat(pad.machine, source);
  const highlighted = () =>
    pad.machine.screen.lines().flatMap((line, row) => {
      const text = [...line].filter((_, column) => pad.machine.screen.cell(column, row).foreground === 14).join("");
      return text ? [text] : [];
    });
  return { ...pad, highlighted };
}

test("each of the eight events runs its own blocks", async (t) => {
  const events = "right_cursor left_cursor down_cursor up_cursor".split(" ");
  events.push("left_button_pressed", "left_button_released", "right_button_pressed", "right_button_released");
  const source = events.map((event, index) => `DEFINE ${event}; TYPE('${index}'); ENDDEF; REM type('x');`).join("\n");
  const { machine, roll, typed } = await withRat(t, source);
  for (const [x, y] of [
    [8, 0],
    [-8, 0],
    [0, 16],
    [0, -16],
  ])
    await roll(x, y);
  for (const button of ["left", "middle", "right"] as const) await machine.mouse.click(undefined, { button });
  t.is(await typed(), "01234567");
});

test("all blocks that hold run in order, and see a STATE that was set before them", async (t) => {
  const { machine, typed } = await withRat(
    t,
    `define left_button_pressed (state=(3)); type('c'); enddef;
     define left_button_pressed (state=(1)); type('a'); state=(2); enddef;
     define left_button_pressed (state=(2)); type('b'); state=(3); enddef;
     define left_button_pressed (match(0,2,'ab')); type('!'); enddef;`,
  );
  await machine.mouse.click();
  t.is(await typed(), "ab");
  await machine.mouse.click();
  t.is(await typed(), "c!");
});

test("SHOW draws a menu with its special characters, and HIDE puts the screen back", async (t) => {
  const { machine, show, line } = await withRat(t, MENUS);
  show(7, 1, "underneath the menu and beyond it");
  const before = machine.screen.text();
  await machine.mouse.down(right);
  t.is(line(7), "underneath| Load Quit | beyond it");
  t.is(line(8), "          | Save as → |");
  t.deepEqual(
    [16, 20].map((column) => machine.screen.cell(column, 7).code),
    [255, 26],
  );
  await machine.mouse.up(right);
  t.is(machine.screen.text(), before);
});

test("what the program writes under a menu is kept", async (t) => {
  const { machine, show, line } = await withRat(t, MENUS);
  await machine.mouse.down(right);
  show(7, 12, "new");
  await machine.mouse.up(right);
  t.is(line(7).trim(), "new");
});

test("MENU, X and Y follow the highlight through nested menus, and each menu's cursor is sticky", async (t) => {
  const { machine, roll, typed, highlighted } = await withRat(
    t,
    `${MENUS}
     define right_cursor (menu=(1), x=(10), y=(2)); show(text2); enddef;
     define up_cursor (menu=(2), match_cursor('<')); hide(text2); enddef;
     define left_button_pressed (menu=(0)); type('none'); enddef;
     define left_button_pressed (menu=(1), x=(2), y=(1)); type('load'); enddef;
     define left_button_pressed (menu=(1), x=(7), y=(1)); type('quit'); enddef;
     define left_button_pressed (match_cursor('Save_as')); type('save'); enddef;
     define left_button_pressed (menu=(2), y=(2)); type('two'); enddef;`,
  );
  const choose = async (x: number, y: number) => (await roll(x, y), await machine.mouse.click(), typed());
  t.is(await choose(0, 0), "none");
  await machine.mouse.down(right);
  t.deepEqual(
    [await choose(0, 0), await choose(80, 0), await choose(-8, 0), await choose(0, 64)],
    ["load", "quit", "load", "save"],
  );
  await roll(8, 0);
  t.is(await choose(0, 16), "two");
  await machine.mouse.up(right);
  await machine.mouse.down(right);
  t.deepEqual(highlighted(), ["→"]);
  await roll(8, 0);
  t.deepEqual(highlighted(), ["Two"]);
  await roll(0, -16);
  t.deepEqual([highlighted(), machine.screen.find("Two")], [["→"], undefined]);
});

test("MATCH, MATCH_CURSOR and MATCH_ATTRIBUTE look at the screen", async (t) => {
  const { machine, show, keys } = await withRat(
    t,
    `define left_button_pressed (match(4,9,'It''s')); type(UARR); enddef;
     define left_button_pressed (match_attribute(4,9,red)); type(LARR); enddef;
     define left_button_pressed (match_attribute(4,9,2)); type(HOME); enddef;
     define left_button_pressed (match_cursor('here')); type(END); enddef;`,
  );
  const click = async () => (await machine.mouse.click(), keys());
  t.deepEqual(await click(), []);
  show(10, 5, "It's", 0x4f);
  t.deepEqual(await click(), [UP, LEFT]);
  show(10, 5, "IT'S", 0xa0);
  show(3, 1, "here");
  t.deepEqual(await click(), ["4700", "4F00"]);
});

test("SPEED sets the mickeys for a step, at load time or in a block", async (t) => {
  const moves = "define right_cursor; type(RARR); enddef; define down_cursor; type(DARR); enddef;";
  const { machine, roll, keys } = await withRat(
    t,
    `speed(20,40); ${moves} define left_button_pressed; speed(10,99); enddef;`,
  );
  await roll(40, 40);
  t.deepEqual(await keys(), [RIGHT, DOWN, RIGHT]);
  await machine.mouse.click();
  await roll(30, 90);
  t.deepEqual(await keys(), [RIGHT, RIGHT, RIGHT]);
});

test("TYPE knows every key of the manual's table, by IBM's codes", async (t) => {
  const word = (scan: number, character = 0) => ((scan << 8) | character).toString(16).toUpperCase().padStart(4, "0");
  const table: Record<string, string> = {
    ...{ DARR: DOWN, UARR: UP, RARR: RIGHT, LARR: LEFT, HOME: "4700", END: "4F00", PGUP: "4900", PGDN: "5100" },
    ...{ INSERT: "5200", DELETE: "5300", CR: "1C0D", ESC: "011B", TAB: "0F09", SHFTAB: "0F00" },
    ...{ CTLDARR: "91E0", CTLUARR: "8DE0", CTLRARR: "7400", CTLLARR: "7300", CTLEND: "7500", CTLPGUP: "8400" },
    ...{ CTLPGDN: "7600", CTLINSERT: "92E0", CTLDELETE: "93E0", ALTINSERT: "A200", ALTDELETE: "A300" },
  };
  for (const [row, first] of [
    ["QWERTYUIOP", 0x10],
    ["ASDFGHJKL", 0x1e],
    ["ZXCVBNM", 0x2c],
  ] as const) {
    for (const [at, letter] of [...row].entries()) {
      table[`CTL${letter}`] = word(first + at, letter.charCodeAt(0) - 64);
      table[`ALT${letter}`] = word(first + at);
    }
  }
  for (const [prefix, first] of Object.entries({ SHFT: 0x54, CTL: 0x5e, ALT: 0x68, "": 0x3b })) {
    // PAD leaves on F3, so that comes last.
    for (const number of [1, 2, 4, 5, 6, 7, 8, 9, 10, 3]) table[`${prefix}F${number}`] = word(first + number - 1);
  }
  const types = Object.keys(table).map((name) => `type(${name});`);
  const { machine, keys } = await withRat(t, `define left_button_pressed; ${types.join("")} enddef;`);
  await machine.mouse.click();
  t.deepEqual(await keys(), Object.values(table));
});

test("Alt+Right Shift shows the mouse's coordinates until the left button is pressed", async (t) => {
  const { machine, line, keys } = await withRat(t, "define left_button_released; type(CR); enddef;");
  await machine.keyboard.press("Alt+ShiftRight");
  await machine.mouse.move({ x: 33, y: 7 });
  t.is(line(1), "X=33 Y=7");
  await machine.mouse.click();
  t.deepEqual([line(1), await keys()], ["PAD", []]);
});

test("SNOW=OFF draws one cell a scan line", async (t) => {
  const drawingTime = async (env: Record<string, string>) => {
    const files = { "M.BIN": mkrat(MENUS) };
    const { machine, pc } = await startPad(t, { files, env, exec: ["RAT M", "GUEST"] });
    const before = machine.instructions;
    await machine.mouse.down(right);
    return (machine.instructions - before) / pc.board.clock.ticksPerSecond;
  };
  const extra = (await drawingTime({ SNOW: "off" })) - (await drawingTime({}));
  t.is(Math.round(extra * 15_700), 13 * 4);
});

const STAR = "define left_button_pressed; type('*'); enddef;";

test("EXECUTE runs the program, and RAT leaves with it", async (t) => {
  const files = { "M.MNU": `execute(guest.com); ${STAR}` };
  const { machine, typed } = await startPad(t, { files, exec: ["MKRAT m", "RAT m"] });
  await machine.mouse.click();
  t.is(await typed(), "*");
  await machine.keyboard.press("F3");
  t.like(await machine.waitForExit(), { exitCode: 0 });
  machine.start("GUEST");
  await machine.waitForIdle();
  await machine.mouse.click();
  t.false((await typed()).includes("*"));
});

test("at the prompt RAT stays until EXIT, and a second RAT replaces the first", async (t) => {
  const C = { "PAD.COM": PAD, "A.BIN": mkrat(STAR), "B.BIN": mkrat(STAR.replace("*", "#")) };
  const machine = await launch({ drives: { C }, prompt: true });
  t.teardown(() => machine.close());
  const clickAfter = async (command: string) => {
    await machine.play(`${command}{Enter}PAD{Enter}{wait 100}{click 1,1}`);
    const row = machine.screen.lines()[2].trim();
    await machine.keyboard.press("F3");
    return row;
  };
  t.deepEqual([await clickAfter("RAT A"), await clickAfter("RAT B.BIN"), await clickAfter("EXIT")], ["*", "#", ""]);
  t.true(machine.running);
});

test("the commands say what is wrong", async (t) => {
  const newer = mkrat(STAR).with(13, 2);
  const C = {
    "BAD.MNU": "\n  show(text1)\nenddef;",
    "OLD.BIN": "MZ",
    "NEW.BIN": newer,
    "CUT.BIN": mkrat(STAR).slice(0, -1),
  };
  const machine = await launch({ drives: { C } });
  t.teardown(() => machine.close());
  for (const [line, message] of Object.entries({
    "MKRAT BAD": /^BAD.MNU:2:14: expected ";", but found "enddef"/,
    "MKRAT NONE": /Cannot read NONE.MNU/,
    MKRAT: /^MKRAT name/,
    "RAT BAD": /Cannot read BAD.BIN; make it with MKRAT/,
    "RAT OLD": /OLD.BIN was not made by realmode's MKRAT/,
    "RAT NEW": /NEW.BIN has format version 2/,
    "RAT CUT": /CUT.BIN is damaged/,
  })) {
    const { stderr, exitCode } = await machine.exec(line);
    t.regex(stderr, message);
    t.is(exitCode, 1);
  }
});

for (const path of ["examples/menus/pad.mnu", "test/mouse-menus/samples/pad-v1.bin"]) {
  test(`${path} drives PAD`, async (t) => {
    const { machine, roll, line } = await startPad(t, { rat: path });
    await roll(16, 0);
    await machine.mouse.down(right);
    for (const [x, y] of [
      [0, 16],
      [8, 0],
      [8, 0],
    ])
      await roll(x, y);
    await machine.mouse.click();
    await machine.mouse.up(right);
    t.is(line(3), "  Dear Sir,");
  });
}

test("a machine that is saved with a menu open goes on from there", async (t) => {
  const first = await startPad(t);
  rat(first.machine, mkrat(readFileSync("examples/menus/pad.mnu")));
  await first.machine.mouse.down(right);
  await first.roll(0, 32);
  const second = await startPad(t);
  transplant(first.machine, second.machine);
  await second.machine.mouse.click();
  t.deepEqual(await second.keys(), ["3C00"]);
  await second.machine.mouse.up(right);
  t.is(second.machine.screen.find("Phrases"), undefined);
});
