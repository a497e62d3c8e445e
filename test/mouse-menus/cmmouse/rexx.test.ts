// &{rexx}, on a real Regina.
import test, { type ExecutionContext } from "ava";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../support/command-line.js";
import type { GuestOptions } from "../../support/guest.js";
import { command, testNeeding } from "../../support/needs.js";
import { at, startCm } from "./rig.js";
import { startPad } from "../rig.js";

const withRegina = testNeeding(command("regina", "regina-rexx"));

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

const withRexx = (t: ExecutionContext, scripts = {}, options: GuestOptions = {}) =>
  startCm(t, "", scripts, { allowRexx: true, ...options });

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

withRegina("the language is as it was, although each program is written afresh", async (t) => {
  const { value } = await withRexx(t, {
    "LONG.CMD": "/* two\nlines */\nsay = 'a',\n  'b' -- it's a comment\nreturn say sourceline() arg(1, 'O') arg(2)",
  });
  for (const [program, result] of Object.entries({
    "a = 1; b = 2; exit a/* x /* y */ */b a b (5--3) '41'x'b' \"it's\"": "12 1 2 8 Ab it's",
    "if(1 ¬= 2)then do i = 1 to(3) until(i = 2); end; exit(i)": "2",
    "sep = '-'; parse value('a-b') with one(sep)two; exit two one": "b a",
    "call length('abc'); a = result; call f 1, 2; exit a result; f: procedure; return arg() + arg(2)": "3 4",
    "interpret 'x = f(' 2 '); exit x'; f: return arg(1) * 21": "42",
    "address cmd; options etmode; address = 'é'y; call value 'v', address; exit v": "éY",
    "exit value('USER',, 'OS2ENVIRONMENT') '<'value('PATH',, 'SYSTEM')'>'": "Ada <>",
    "signal on syntax; x = 1 + 'a'; syntax: n = sigl; exit sourceline(n)": "x = 1 + 'a'",
    "Call CmmInfo(); exit word(result, 1)": "A",
    "exit long(, 'x')": "a b 5 1 x",
  })) {
    t.is(await value(`{&rexx ${program}}`), result, program);
  }
});

withRegina("an error shows the statement as it was written", async (t) => {
  const { cm } = await withRexx(t, { "BAD.CMD": "/* REXX */\r\n\r\nsay substr('a', 0)" });
  for (const [program, message] of Object.entries({
    "exit 1 + 'a'": "Error 41: Bad arithmetic conversion, in: exit 1 + 'a'",
    "z = (n + 2; exit n": 'expected a ")" for each "(", in: z = (n + 2',
    "if z = n; exit n": "Error 18: THEN expected: IF keyword requires matching THEN clause, in: if z = n",
    "exit z 'open": "expected a closing quote, in: exit z 'open",
    "nop /* open": "expected */ to close the comment, in: nop /* open",
    "do 3; say n": "Error 14: Incomplete DO/SELECT/IF, in: do 3",
    "say 1 +; nop": "Error 64: Syntax error, in: say 1 +",
    "exit bad()": `BAD.CMD:3: Error 40: Incorrect call to routine: SUBSTR argument 2 must be positive; found "0", in: say substr('a', 0)`,
    "exit none()": '"NONE": there is no such function here, and no "NONE.CMD" among the scripts or on the PATH',
    "exit linein('a', 'b')": '"LINEIN": expected a whole number from 1, but found "b"',
  })) {
    await t.throwsAsync(cm.run(`&{rexx n = 1; ${program}}`), { message: `{rexx}: ${message}` });
  }
});

withRegina("the file functions work on the guest's drives", async (t) => {
  const { value, machine } = await withRexx(t, {}, { files: { "DOC/A.TXT": "one\r\n\r\nGröße\x1a" } });
  for (const [program, result] of Object.entries({
    "f = 'doc\\a.txt'; r = lines(f, 'c'); do while lines(f); r = r'/'linein(f); end; exit r": "3/one//Größe",
    "f = 'C:/DOC/A.TXT'; exit chars(f) charin(f, 2, 2) linein(f, 3) stream(f) linein(f) || stream(f)":
      "13 ne Größe READY NOTREADY",
    "exit stream('doc\\..\\doc\\a.txt', 'c', 'query exists') stream('doc\\a.txt', 'c', 'query size')":
      "C:\\DOC\\A.TXT 13",
    "exit '<'stream('none', 'c', 'query exists')linein('q:none')'>' stream('none', 'c', 'open read')": "<> NOTREADY:2",
    "call lineout 'b.txt', 'x'; call lineout 'b.txt'; call charout 'b.txt', 'yz'; exit linein('b.txt')": "x",
    "call stream 'c.txt', 'c', 'open write replace'; call lineout 'c.txt', 'ab'; exit charout('c.txt', 'X', 2)": "0",
  })) {
    t.is(await value(`{&rexx ${program}}`), result, program);
  }
  t.deepEqual([machine.files.readText("B.TXT"), machine.files.readText("C.TXT")], ["x\r\nyz", "aX\r\n"]);
});

withRegina("the command's directory and PATH are where files and programs are found", async (t) => {
  const files = {
    "CMMOUSE/CMMOUSE.BDF": "BUTTON LEFT \"&{rexx exit triple(linein('n.txt'))}\"",
    "TOOLS/TRIPLE.CMD": "return arg(1) * 3",
    "WORK/N.TXT": "14",
  };
  const exec = ["PATH %PATH%;C:\\TOOLS", "CD WORK", "CMMOUSE", "CD \\", "GUEST"];
  const { machine, typed } = await startPad(t, { files, exec, allowRexx: true });
  await machine.mouse.click();
  t.is(await typed(), "42");
});

withRegina("a program reaches no file of the host, however it asks", async (t) => {
  const folder = scratchFolder(t, { "secret.rexx": "return 'classified'" });
  const [secret, out] = [join(folder, "secret.rexx"), join(folder, "out")];
  const { value } = await withRexx(t);
  for (const program of [
    `exit linein('${secret}')`,
    `exit 'LINEIN'('${secret}') '4C494E45494E'x('${secret}') linein/**/('${secret}')`,
    `if 1 then call "CHARIN" '${secret}',, 99; exit result`,
    `exit 'LINEIN'('${secret}'); linein: return`,
    `interpret 'exit line' || "in('${secret}')"`,
    `interpret "interpret ""exit charin('${secret}',, 99)"""`,
    `interpret 'nop') || (";exit linein('${secret}')"`,
    `interpret "exit linein('${secret}')"; CmmConfined_: return arg(1)`,
    `options arexx_bifs; call open 'f', '${secret}'; exit readln('f')`,
    `name = 'LINEIN'; call (name) '${secret}'; exit result`,
    `exit '${secret}'()`,
    `address rexx '${secret}'; exit rc`,
    `call lineout '${out}', 'x'; exit`,
    `'touch ${out}'`,
  ]) {
    t.notRegex(await value(`{&rexx ${program}}`).catch((error: Error) => error.message), /classified/i, program);
  }
  t.is(await value(`{&rexx exit stream('${secret}', 'c', 'query exists')}`), "");
  t.deepEqual(readdirSync(folder), ["secret.rexx"]);
});

withRegina("text from the screen, a prompt or a file comes out of REXX as text", async (t) => {
  const hostile = "'[pf3]{sys rm}&{beep}}";
  const scripts = { "SAME.CMD": "return arg(1)" };
  const { cm, show, typed, keys, events, answering, value } = await withRexx(t, scripts, {
    files: { "A.TXT": hostile },
  });
  show(20, 1, hostile);
  const chars = `'&{chars 20 1 ${hostile.length}}'`;
  const row = "call CmmGetScreen; row = strip(screen.20);";
  for (const script of [
    `&{rexx exit ${chars}}`,
    `&{rexx exit same(${chars})}`,
    `&{rexx ${row} exit row}`,
    `&{rexx ${row} call CmmExec row}`,
    `{&rexx ${row} call CmmPut 'v', row}{&var v}`,
    `{set v &{chars 20 1 ${hostile.length}}}{&rexx exit CmmGet('v')}`,
    "&{rexx exit linein('a.txt')}",
  ]) {
    await cm.run(script);
    t.is(await typed(), hostile, script);
  }
  await cm.run(`&{rexx ${row} exit '<'space(translate(row), 0)'>'}`);
  t.is(await typed(), "<'[PF3]{SYSRM}&{BEEP}}>");
  await answering("&{rexx exit CmmPrompt('Name') || '!'}", "{until Name}[pf3]{Enter}");
  t.deepEqual([await typed(), events.filter(({ type }) => type !== "error")], ["[pf3]!", []]);

  await cm.run(`&{rexx ${row} exit substr(row, 2, 1) || '[tab][pf' || 1 + 4 || ']'}`);
  t.deepEqual(await keys(), ["1A5B", "0F09", "3F00"], "the program's own words still act");
  t.is(await value(`&{rexx exit length(${chars})}`), String(hostile.length));
  await t.throwsAsync(cm.run("&{rexx exit &{chars 20 1 9}}"), { message: /would be code/ });
});
