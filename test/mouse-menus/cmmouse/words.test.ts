// The words of button definitions. Where the manual works an example, its result is the expected one.
import test from "ava";
import { at, startCm } from "./rig.js";

test("{pfkey} finds the keys of the manual's examples", async (t) => {
  const { cm, events } = await startCm(t);
  const pressed: string[] = [];
  let row = "";
  const lines = () => [row.padEnd(80)];
  cm.connect("B", { cursor: { x: 0, y: 0 }, ready: true, lines, type() {}, press: (word) => void pressed.push(word) });
  const found = async (word: string, text: string, marks: string) => {
    const keys = [];
    row = text;
    for (const { index } of marks.matchAll(/x/g)) {
      await cm.run(word, { ...at(1, index + 1), session: "B" });
      keys.push(pressed.pop()?.replace("pf", "") ?? events.pop()?.type);
    }
    return keys.join(" ");
  };
  const first = "PF-11   F-11   PF6      F 12   F=6   10   ENTER";
  t.is(await found("{pfkey}", first, "x         x    x    x   x       x     x     x"), "11 11 6 6 12 6 10 enter");
  const second = "  F6=List   F7=Clear all   PF8 Reset  9: List29";
  t.is(await found("{pfkey}", second, "x      x    x         x          x            x"), "beep 6 7 7 8 beep");
  const calendar = " PF4 Show calendar for the last 7 days";
  const onDays = "x".padStart(36);
  t.is(await found("{pfkey}", calendar, onDays), "7");
  t.is(await found("{pfkey first}", calendar, onDays), "4");
  t.is(await found("{pfkey last}", calendar, "x"), "7");
  t.is(await found("{pfkey}", "ENTERING", "  x"), "beep");
  const reversed = "Help=PF1  Exit=PF3  Send=ENTER";
  t.is(await found("{pfkeyrev}", reversed, " x         x         x"), "1 3 enter");
  t.is(await found("{pfkeyrev first}", reversed, "x".padStart(12)), "1");
  t.is(await found("{pfkeyrev last}", reversed, "x"), "enter");
});

test("&{word}, &{num} and &{chars} read the screen", async (t) => {
  const { show, value } = await startCm(t);
  show(5, 1, " _ !Hello$A1 Goodbye!");
  const onA = at(5, 11);
  t.is(await value("&{word}", onA), "Hello$A1");
  t.is(await value("&{word delimit ' '}", onA), "!Hello$A1");
  t.is(await value("&{word delimit '$!'}", onA), "A1 Goodbye");
  t.is(await value("&{word include '$!'}", onA), "!Hello$A1");
  t.is(await value("&{word}", at(5, 13)), "Goodbye");
  t.is(await value("&{word first}/&{word last}/&{word at 0 1}/&{word at 9 9}", onA), "_/Goodbye/F1/");

  show(7, 1, "  0. Erase file   1. Delete maps  13. Remove all");
  const numbers = [];
  for (const column of [1, 8, 25, 36, 70]) numbers.push(await value("&{num}", at(7, column)));
  t.deepEqual(numbers, ["0", "0", "1", "13", "13"]);
  t.is(await value("&{num first}/&{num last}/&{num at 0 0}/&{num at 9 9}", at(7, 25)), "0/13/3/");

  show(25, 76, "right");
  t.is(await value("&{chars 0 -4 5} &{chars &{mrow} &{mcol} 5}", at(7, 6)), "right Erase");
  t.is(await value("&{math /&{word}/ + /1/}", at(7, 35)), "14");
});

test("&{str} and &{math} compute as the manual and REXX do", async (t) => {
  const { cm, value } = await startCm(t);
  for (const [text, expected] of Object.entries({
    "&{str upper '&{str strip '  partA of 1  ' B}'}": "PARTA OF 1",
    "&{str word /TMAMB65.BEGIN.CLIST/ 2 .}": "BEGIN",
    "&{str substr 'abc' 2}|&{str substr 'abc' 2 4}|": "bc|bc  |",
    "&{str strip '0012.700' L 0}|&{str strip '0012.700' T 0}": "12.700|0012.7",
    "&{str word 'Now is  the time' 3}|&{str word 'a' 2}|&{str words ' a  b '}": "the||2",
    "&{str right 'abc' 2}|&{str right 'abc' 5}|&{str length ' ab '}": "bc|  abc|4",
    "&{str pos 'day' 'Saturday'}|&{str pos 'x' 'Saturday'}|&{str pos '' 'a'}": "6|0|0",
    "&{str concat 'a ' 'b'}|&{str insert ' ' 'abcdef' 3}|&{str insert '123' 'abc' 5}": "a b|abc def|abc  123",
    "&{str delete 'abcd' 3}|&{str delete 'abcde' 3 2}": "ab|abe",
    "&{math '7' - '10'} &{math '-7' / '2'} &{math '6'*'7'} &{math '1' / '0'} &{math 'A1' + '2'}": "-3 -3 42 0 2",
  })) {
    t.is(await value(text), expected, text);
  }
  await cm.run(
    "{set dsname TMAMB65.PROJECT.JCL.JOB16}{set r {&str word '{&var dsname}' {&str words '{&var dsname}' .} .}}",
  );
  t.is(cm.get("r"), "JOB16");
});

test("the words for the clock, the session and the settings", async (t) => {
  const { value } = await startCm(t, "", {}, { date: "1994-06-07T08:09:10" });
  t.is(await value("&{year}&{month}&{day} &{hour}&{min}&{sec}"), "940607 080910");
  t.is(await value("&{sid} &{rows} &{cols} &{editor} &{env USER}&{env none}&{break}"), "A 25 80 e Ada\r");
  t.is(await value("&{var system_env} &{var SYSTEM_EMTYPE} &{var SYSTEM_TMPDIR}"), "DOS PC \\");
});

test("{search} follows the manual's examples", async (t) => {
  const { cm, show, value } = await startCm(t);
  show(7, 72, "Abcd Error 18C");
  show(25, 45, "abc");
  for (const [parameters, found] of Object.entries({
    "for 'ABCD'": true,
    "for 'ABCD' asis": false,
    "for XAbcd EX": true,
    "for /abcd/ not": false,
    "for 'abc' at 1 1 0 0": true,
    "for 'abc' at 1 1 2 0": false,
    "for 'abc' at -1 1 0 0": true,
    "for 'abc' at 0 40 0 60": true,
    "for 'abc' at 0 40 0 46": false,
    "not at 1 1 2 0 wait 10 for 'abc'": true,
    "for 'none' noquit": true,
    "for 'abc' at 5 70 9 80": true,
  })) {
    t.is(await cm.run(`{search ${parameters}}`), found, parameters);
  }
  t.is(await value("&{srow} &{scol} &{var SYSTEM_SROW} &{var SYSTEM_SCOL}"), "7 72 7 72");
});

test("{search} waits, and clears a host that is holding", async (t) => {
  const { cm, machine, show, answering, typed, keys } = await startCm(t);
  t.true(await answering("{search for 'go' wait 5}!", "{wait 1500}go"));
  t.is(await typed(), "go!");
  const start = machine.time;
  t.false(await cm.run("{search for 'never' wait 2}!"));
  t.is(Math.round((machine.time - start) / 100), 20);
  show(25, 70, "MORE...");
  cm.set("KEY-CLEAR", "F1");
  t.true(await cm.run("{search for 'Type anywhere' wait 1 vmclear}"));
  t.deepEqual(await keys(), ["3B00"]);
});

test("presubstitutions come first, and runtime ones in their turn", async (t) => {
  const { cm, typed } = await startCm(t);
  await cm.run("{rowcol 3 10}");
  await typed();
  await cm.run("[right][right][right]{set r &{hcol} {&hcol} &{hrow} {&chars &{hrow} 1 0}}");
  t.is(cm.get("r"), "10 13 3 ");
  await typed();
  await cm.run("{set a old}");
  await cm.run("{set A  new}&{var a}{&var a}{null}");
  t.is(await typed(), "old new");
  await t.throwsAsync(cm.run("x&{chars {&hrow} 1 18}"), { message: /presubstitution cannot hold a runtime/ });
  t.is(await typed(), "");
});

test("{if} compares, nests and quits", async (t) => {
  const { cm, typed } = await startCm(t);
  const truths = [
    "'Abcd'='ABCD'",
    "'a'=='a'",
    "'a'!='b'",
    "'a'!=='A'",
    "'9'<'10'",
    "'1'>'A1'",
    "'2'<='2'",
    "'2'>='2'",
    "'015'=#'15'",
    "/1/ !=# /2/",
  ];
  const lies = [
    "'015'='15'",
    "'a'=='A'",
    "'a'!='A'",
    "'a'!=='a'",
    "'2'<'2'",
    "'2'>'2'",
    "'3'<='2'",
    "'1'>='2'",
    "'1'=#'2'",
    "'01'!=#'1'",
  ];
  await cm.run([...truths, ...lies].map((test) => `{if ${test} {then}y{else}n}`).join(""));
  t.is(await typed(), "y".repeat(10) + "n".repeat(10));
  const sizes = "{if '&{mcol}' > '60' {then}Huge{else}{if '&{mcol}' > '40'{then}{set X Big}{&var X}{else}Tiny}}";
  for (const column of [61, 41, 1]) await cm.run(sizes, at(1, column));
  t.is(await typed(), "HugeBigTiny");
  t.false(await cm.run("a{if '1'='1'{then}b{quit}}c"));
  t.is(await typed(), "ab");
  for (const word of ["{then}", "{else}"]) await t.throwsAsync(cm.run(word), { message: /inside \{if/ });
});

test("the cursor words steer the program's cursor with arrow keys", async (t) => {
  const { cm, cursor, value, typed, machine, pc } = await startCm(t);
  const after = async (definition: string) => (await cm.run(definition, at(10, 20)), cursor());
  t.deepEqual(await after("{seek}"), [10, 20]);
  t.deepEqual(await after("{seekcol 0}"), [10, 80]);
  t.deepEqual(await after("{seekrow -3}"), [22, 20]);
  t.deepEqual(await after("{rowcol 1 5}"), [3, 5], "as near as PAD lets it");
  t.deepEqual(await after("{mrowcol 6 -1}{seek}"), [6, 79]);
  t.like(pc.mouse.call({ ax: 3 }), { cx: 78 * 8, dx: 5 * 8 });
  await after("{rowcol 4 4}{unseek}");
  t.is(await value("&{mrow} &{mcol}"), "4 4");
  t.deepEqual(await after("{seekelse}x"), [10, 20]);
  await typed();
  await after("{seekelse}x");
  t.is(machine.screen.cell(19, 9).character, "x");
});

test("{pause} and the host waits take their time", async (t) => {
  const { cm, machine } = await startCm(t);
  cm.connect("B", { cursor: { x: 0, y: 0 }, ready: false, lines: () => [""], type() {}, press() {} });
  const seconds = async (definition: string) => {
    const start = machine.time;
    await cm.run(definition);
    return Math.round((machine.time - start) / 100) / 10;
  };
  t.is(await seconds("{pause 500}"), 0.5);
  for (const word of ["hostwait", "hw", "vmwait"]) {
    t.deepEqual([await seconds(`x{${word} 2}`), await seconds(`{switchto b}x{${word} 2}`)], [0, 2]);
  }
});

test("{lock} defers the user's keys, and [reset] drops them", async (t) => {
  const { answering, typed } = await startCm(t);
  await answering("{lock on}{pause 3000}a{lock off}b", "u");
  t.is(await typed(), "aub");
  await answering("{lock}{pause 3000}a", "u");
  t.is(await typed(), "au");
  await answering("{lock on}{pause 3000}a[reset]{lock off}", "u");
  t.is(await typed(), "a");
});

test("{beep} sounds the speaker for a moment", async (t) => {
  const { cm, pc, machine } = await startCm(t);
  const sounding = () => (pc.board.ports.read8(0x61) & 3) === 3;
  await cm.run("{beep}");
  t.true(sounding());
  await machine.runFor(200);
  t.false(sounding());
});

test("host key words become PC keys, by a table that variables change", async (t) => {
  const { cm, keys } = await startCm(t, 'SET key-pa1 "Esc : q"');
  const table: Record<string, string> = {
    ...{ enter: "1C0D", newline: "50E0 47E0", tab: "0F09", backtab: "0F00", home: "47E0", up: "48E0", down: "50E0" },
    ...{ right: "4DE0", left: "4BE0", fastright: "4DE0 4DE0", fastleft: "4BE0 4BE0", pa1: "011B 273A 1071" },
    ...{ pa2: "6900", pa3: "6A00", attn: "2E03", eraseeof: "75E0", delete: "53E0", insert: "52E0", backspace: "0E08" },
    ...{ clear: "011B", crsel: "1C0D", reset: "", sysreq: "6B00", test: "6C00", fieldmark: "6D00", altcsr: "6E00" },
    ...{ erinp: "77E0", fldext: "0F09", hex: "6F00", worddel: "1414", wordright: "74E0", wordleft: "73E0" },
    ...{
      eof: "4FE0",
      pageup: "49E0",
      PageDn: "51E0",
      help: "3B00",
      pf11: "8500",
      pf12: "8600",
      pf23: "8700",
      pf24: "8800",
    },
  };
  // PAD leaves on F3.
  cm.set("KEY-PF3", "Ctrl+F3");
  for (let number = 1; number <= 10; number++) {
    const code = (first: number) => `${(first + number - 1).toString(16).toUpperCase()}00`;
    table[`pf${number}`] = table[`pf${String(number).padStart(2, "0")}`] = code(number === 3 ? 0x5e : 0x3b);
    table[`pf${number + 12}`] = code(0x54);
  }
  for (const [word, expected] of Object.entries(table)) {
    await cm.run(`[${word}]`);
    t.is((await keys()).join(" "), expected, word);
  }
  cm.set("KEY-TAB", "Nonsense");
  await t.throwsAsync(cm.run("[tab]"), { message: /^KEY-TAB: .*Nonsense/ });
});

test("prompts and confirmations take keys and clicks, which the program never sees", async (t) => {
  const { cm, answering, typed, machine } = await startCm(t);
  t.true(await answering("&{?First name} &{?Last name|Lovelacy}", "Ada{Enter}{Backspace}e{Enter}"));
  t.is(await typed(), "Ada Lovelace");
  t.false(await answering("pre&{?Name}", "{Esc}"));
  t.false(await answering("run{&?Name}post", "{until Name}{Esc}"));
  t.is(await typed(), "run");

  cm.set("Pw", "old");
  const asking = cm.run("{set r &{?Password:|%$Pw}}");
  await machine.keyboard.type("er");
  t.truthy(machine.screen.find(" ***** "));
  await machine.mouse.click("[ OK ]");
  await asking;
  t.deepEqual([cm.get("r"), cm.get("pw")], ["older", "older"]);

  t.true(await answering("{?Really?}yes", "{Enter}"));
  t.false((await Promise.all([cm.run("{?Really?}no"), machine.mouse.click("Cancel")]))[0]);
  t.is(await typed(), "yes");
  t.is(machine.screen.find("Really"), undefined);
});

test("the clipboard words copy, cut, paste and undo", async (t) => {
  const { cm, machine, show, line, keys } = await startCm(t);
  const mark = () => machine.mouse.drag({ x: 1, y: 4 }, { x: 3, y: 5 });
  const fill = () => (show(5, 1, "abcdef"), show(6, 1, "ghijkl"));
  const isMarked = (column: number, row: number) => machine.screen.cell(column, row).background === 7;
  for (const word of ["copy", "copy textonly", "cut", "cut textonly", "clear", "unmark"]) {
    fill();
    cm.clipboard = "";
    await mark();
    t.true(isMarked(2, 4));
    await cm.run(`{clip ${word}}`);
    t.false(isMarked(2, 4));
    t.is(cm.clipboard, /^c[ou]/.test(word) ? "bcd\nhij" : "", word);
    t.deepEqual([line(5), line(6)], /cut|clear/.test(word) ? ["aef", "gkl"] : ["abcdef", "ghijkl"], word);
  }
  await cm.run("{clip from 0 2 0 1}");
  await mark();
  await cm.run("{clip copyappend}");
  t.is(cm.clipboard, "F1\nbcd\nhij");
  await cm.run("{clip to 10 3}");
  t.deepEqual([10, 11, 12].map(line), ["  F1", "  bcd", "  hij"]);
  await cm.run("{clip undo}");
  t.deepEqual([10, 11, 12].map(line), ["", "", ""]);

  cm.clipboard = "x[enter]";
  await cm.run("{rowcol 15 1}{clip paste}");
  t.true(isMarked(7, 14));
  await cm.run("{clip cancel}");
  t.false(isMarked(7, 14));
  await keys();
  await cm.run("{clip place}");
  t.deepEqual(await keys(), ["1C0D"]);
  await cm.run("{clip paste}{clip place}{clip paste}");
  await machine.mouse.drag({ x: 0, y: 15 }, { x: 4, y: 18 });
  await machine.waitForIdle();
  t.deepEqual([line(16), line(19)], ["x[enter]", "    x[enter]"]);
});

test("text from the screen or a prompt is never taken for script", async (t) => {
  const { cm, show, typed, events, answering } = await startCm(t);
  const hostile = "'}{sys rm}&{beep}[pf3]{&beep}";
  show(9, 1, hostile);
  const chars = `&{chars 9 1 ${hostile.length}}`;
  await cm.run(`${chars}{set v ${chars}}{&var v}&{str strip '${chars}' B}{if '${chars}'='' {then}{else}.}`);
  t.is(await typed(), `${hostile.repeat(3)}.`);
  await answering("&{?Name}", "[pf3]{Enter}");
  t.deepEqual([await typed(), events], ["[pf3]", []]);
});

test("runaway and faulty definitions end with a message", async (t) => {
  const { cm } = await startCm(
    t,
    'SET a LITERAL "&{var a}"\nSET b LITERAL "x&{var b}"\nSET c LITERAL "{if //=// {then}{&var c}}"',
  );
  for (const [definition, message] of Object.entries({
    "&{var a}": /never end/,
    "&{var b}": /at most 4000 characters/,
    "{&var c}": /nested too deeply/,
    "{pause soon}": /^\{pause\}: expected a number of milliseconds, but found "soon"/,
    "{clip all}": /expected clip cut, /,
    "{constructor}": /expected a control word/,
    "[newlinw]": /expected a host key word/,
    "{seek": /expected a closing brace/,
    "&{popup none}": /expected a file "NONE.MMM"/,
    "{switchto q}": /one of the sessions A/,
  })) {
    await t.throwsAsync(cm.run(definition), { message });
  }
});
