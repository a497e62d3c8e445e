// The expected texts and layouts are those of MS-DOS 6.22.
import test from "ava";
import type { FileContents } from "../../../src/drives/memory-drive.js";
import type { Machine } from "../../../src/scripting/machine.js";
import { launch, launchGuest, NASM, pcOf, TEST_DATE } from "../../support/guest.js";
import { compileWithMicrosoftC, MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { testNeeding } from "../../support/needs.js";

const dos = (text: string) => text.replaceAll("\n", "\r\n");
const exitsWith = (code: number) => Uint8Array.of(0xb8, code, 0x4c, 0xcd, 0x21);
/** Prints its command tail. */
const TAIL = Uint8Array.from(Buffer.from("b440bb0100b5008a0e8000ba8100cd21c3", "hex"));
/** Reads a key through DOS, where Ctrl-C ends it. */
const READ_KEY = Uint8Array.of(0xb4, 0x08, 0xcd, 0x21, 0xc3);
const FILES = { "A.TXT": dos("pear\nApple\nfig\n"), "B.TXT": dos("two\n"), "SUB/C.DAT": "c", "TAIL.COM": TAIL };

const rows = (machine: Machine) => machine.screen.lines().map((line) => line.trimEnd());
const start = (files: FileContents = {}) => launch({ date: TEST_DATE, drives: { C: { ...FILES, ...files } } });

async function output(machine: Machine, line: string, stdin?: string) {
  const { stdout, stderr } = await machine.exec(line, { stdin });
  return (stdout + (stderr && `[${stderr}]`)).replaceAll("\r\n", "\n");
}

async function batch(text: string, tail = "", files: FileContents = {}) {
  return output(await start({ "T.BAT": dos(`@echo off\n${text}`), ...files }), `T ${tail}`);
}

async function atPrompt(files: FileContents = {}) {
  const machine = await start(files);
  pcOf(machine).input.send({ type: "prompt" });
  await machine.waitForText("C:\\>");
  return machine;
}

const CASES: [line: string, expected: string][] = [
  ["echo a  b", "a  b\n"],
  ["echo.", "\n"],
  ["echo", "ECHO is on\n"],
  ["echo 100% %NOSUCH% %PATH%", "100% %NOSUCH% Z:\\\n"],
  ['echo "a|b>c"', '"a|b>c"\n'],
  ["tail/x a,b", "/x a,b"],
  ["c:\\tail.com  two", "  two"],
  ["for %f in (*.txt x) do tail %f", " A.TXT B.TXT x"],
  ["if exist sub\\nul echo y", "y\n"],
  ["if exist nosuch\\nul echo y", ""],
  ["if exist sub echo y", ""],
  ["if not a==A echo y", "y\n"],
  ['if "a b" == "a b" echo y', "y\n"],
  ["if a echo y", "[Syntax error\n]"],
  ['type a.txt | sort /r | find /n /v "fig"', "[1]pear\n[3]Apple\n"],
  ['find /c /i "P" a.txt', "\n---------- A.TXT: 2\n"],
  ["more < b.txt", "two\n"],
  ["type nosuch", "[File not found - NOSUCH\n]"],
  ["sort < nosuch", "[File not found\n]"],
  ["echo a > nosuch\\x", "[File creation error\n]"],
  ["echo a |", "[Syntax error\n]"],
  ["cd nosuch", "[Invalid directory\n]"],
  ["md sub", "[Directory already exists\n]"],
  ["q:", "[Invalid drive specification\n]"],
  ["dir /q", "[Invalid switch - /q\n]"],
  ["dir /b /o-s *.txt", "A.TXT\nB.TXT\n"],
  ["dir /b /o:-n /a-d /l", "tail.com\nb.txt\na.txt\n"],
  ["dir /b/s .dat", "C:\\SUB\\C.DAT\n"],
  ["copy a.txt a.txt", "        0 file(s) copied\n[File cannot be copied onto itself\n]"],
  ["copy b.txt con", "two\n        1 file(s) copied\n"],
  ["ren a.txt b.txt", "[Duplicate file name or file not found\n]"],
  ["truename sub\\..\\x", "C:\\X\n"],
  ["command /c echo nested", "nested\n"],
  ["command/ctail x", " x"],
  ["loadfix tail x", " x"],
  ["lh /L:1 tail x", " x"],
  ["rem a | b < c", ""],
  ["shift /?", "SHIFT\n"],
];

test("single commands", async (t) => {
  const machine = await start();
  for (const [line, expected] of CASES) t.is(await output(machine, line), expected, line);
  t.deepEqual(machine.files.list().sort(), Object.keys(FILES).sort());
  t.deepEqual(
    machine.files.list("Z:").filter((name) => !/\.(COM|EXE)$/.test(name)),
    [],
  );
});

test("DIR has MS-DOS's columns", async (t) => {
  const machine = await start();
  machine.files.write("NEW/BIG.DAT", new Uint8Array(54645));
  const lines = (await output(machine, "dir new")).split("\n");
  t.deepEqual(lines.slice(3, 5), [" Directory of C:\\NEW", ""]);
  t.is(lines[5], ".            <DIR>         06-01-94  12:00p");
  t.is(lines[7], "BIG      DAT        54,645 06-01-94  12:00p");
  t.is(lines[8], "        3 file(s)         54,645 bytes");
  t.regex(lines[9], /^[ \d,]{32} bytes free$/);
});

test("exit codes and failures reach the host", async (t) => {
  const machine = await start({ "SEVEN.COM": exitsWith(7), "B.BAT": "@seven\n@echo done" });
  const lines = ["seven", "if errorlevel 7 seven", "echo", "b", "command /c seven", "del nosuch", "exit 3"];
  const codes = [];
  for (const line of lines) codes.push((await machine.exec(line)).exitCode);
  t.deepEqual(codes, [7, 7, 0, 7, 7, 1, 3]);
  await t.throwsAsync(machine.exec("nosuch"), { message: /no command or program named nosuch/ });
  machine.files.write("LINUX.EXE", "\x7fELF");
  await t.throwsAsync(machine.exec("linux"), { message: /LINUX.EXE is a Linux \(ELF\) program/i });
  await machine.exec(`set LONG=${"x".repeat(100)}`);
  await t.throwsAsync(machine.exec("tail %LONG% %LONG%"), { message: /longer than DOS allows/ });
});

test("programs are found in the current directory, then along PATH, COM before EXE before BAT", async (t) => {
  const machine = await start({ "SUB/P.BAT": "@echo bat", "BIN/P.COM": exitsWith(1), "BIN/P.EXE": exitsWith(2) });
  await machine.exec("path nosuch;q:\\;c:\\bin\\;c:\\sub");
  t.is((await machine.exec("p")).exitCode, 1);
  t.is((await machine.exec("p.exe")).exitCode, 2);
  await machine.exec("cd\\sub");
  t.is(await output(machine, "p"), "bat\n");
});

test("redirection", async (t) => {
  const machine = await start({ "Z.TXT": "old\x1a", "T.BAT": "@echo 1\n@tail 2" });
  for (const line of ["echo a>x", ">>x echo b", "echo c>>z.txt", "rem > empty", "t>log", "sort<a.txt>sorted"]) {
    t.is(await output(machine, line), "");
  }
  const texts = ["X", "Z.TXT", "EMPTY", "LOG", "SORTED"].map((name) => machine.files.readText(name));
  t.deepEqual(texts, ["a\nb\n", "oldc\n", "", "1\n 2", "Apple\nfig\npear\n"].map(dos));
});

test("COPY, REN, DEL and the external file commands", async (t) => {
  const machine = await start({ "Z.BIN": "a\x1ab" });
  const lines = [
    "copy *.txt sub\\*.old",
    "copy b.txt+z.bin text",
    "copy /b z.bin+z.bin binary",
    "copy text+b.txt",
    "copy z.bin sub",
    "ren sub\\?.old x?.*",
    "xcopy sub new\\deep /s",
    "move new\\deep\\z.bin moved",
    "attrib +r +h sub\\z.bin",
    "deltree /y sub",
    "del *.txt",
  ];
  for (const line of lines) await machine.exec(line);
  t.is(machine.files.readText("TEXT"), dos("two\natwo\n\x1a"));
  t.is(machine.files.readText("BINARY"), "a\x1aba\x1ab");
  t.is(machine.files.readText("MOVED"), "a\x1ab");
  t.deepEqual(machine.files.list("NEW/DEEP").sort(), ["B.OLD", "C.DAT", "X.OLD"]);
  t.false(machine.files.exists("SUB") || machine.files.exists("A.TXT"));
  await machine.exec("echo n | del new\\deep");
  t.is(machine.files.list("NEW").length, 3);
  await machine.exec("echo y | del new\\deep\\*.*");
  t.deepEqual(machine.files.list("NEW"), []);
});

test("the environment grows as needed, and a child's changes stay its own", async (t) => {
  const machine = await start();
  for (let index = 0; index < 50; index++) await machine.exec(`set v${index}=${"x".repeat(90)}${index}`);
  await machine.exec("command /c set v1=changed");
  await machine.exec("set v0=");
  const variables = (await output(machine, "command /c set")).split("\n").filter((line) => line.startsWith("V"));
  t.is(variables.length, 49);
  t.is(variables[0], `V1=${"x".repeat(90)}1`);
});

test("batch parameters, SHIFT, GOTO, CALL and chaining", async (t) => {
  const loop = ':again\nif "%1"=="" goto :End\necho %1\nshift\ngoto AGAIN\n:end of it\necho 50%% %NOSUCH%.';
  t.is(await batch(loop, "a,b;c"), "a\nb\nc\n50% .\n");
  const other = { "O.BAT": "echo %0 %1" };
  t.is(await batch("call o x\nfor %%a in (y z) do call o %%a\no w\necho no", "", other), "o x\no y\no z\no w\n");
  t.is(await batch("goto nowhere\necho no"), "[Label not found\n]");
  t.is(await batch("nosuch\necho on\necho a\n@echo b"), "\nC:\\>echo a\na\nb\n[Bad command or file name\n]");
  t.is(await batch("echo echo added>>t.bat\n"), "added\n");
  t.is(await batch("del t.bat\necho no"), "[Batch file missing\n]");
  t.is(await batch("t %1%1", "x"), "[Command line too long\n]");
  t.is(await batch("call t"), "[Batch files are nested too deeply\n]");
  t.is(await batch("x\nif errorlevel 3 echo 3\nif errorlevel 2 echo 2", "", { "X.COM": exitsWith(2) }), "2\n");
});

test("batch files in the forms that editors save", async (t) => {
  const text = "@echo off\ngoto ok\necho no\n:ok\necho café";
  const forms = [
    Buffer.from(text.replace("é", "\x82"), "latin1"),
    Buffer.from(text.replace("é", "\x82").replaceAll("\n", "\r"), "latin1"),
    Buffer.from(`${dos(text).replace("é", "\x82")}\x1aecho no`, "latin1"),
    Buffer.from(`\ufeff${dos(text)}\r\n`),
    Buffer.from(`\ufeff${dos(text)}`, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    Buffer.from(`\ufeff@rem ${"long ".repeat(200)}\n${text}`),
  ];
  const machine = await start();
  for (const form of forms) {
    machine.files.write("T.BAT", form);
    t.is(await output(machine, "t"), "café\n");
  }
});

test("a shell reads redirected input to its end", async (t) => {
  const machine = await start();
  t.is(await output(machine, "command /k prompt $n$g", "echo a\n"), "\nC>echo a\r\na\n\nC>^Z\r\n");
});

test("the prompt, and commands that wait for the user", async (t) => {
  const machine = await atPrompt({ "T.BAT": "@echo off\npause\nchoice /c:abc Pick\nif errorlevel 2 echo second" });
  const { tasks } = pcOf(machine).board;
  t.false(tasks.busy);
  await machine.play("t{Enter}{until Press any key}");
  await machine.waitForIdle();
  t.false(tasks.busy);
  await machine.play("{F1}{until Pick[A,B,C]?}xb{until second}");
  await machine.play("copy con note{Enter}hello{Ctrl+Z}{Enter}{until copied}");
  t.is(machine.files.readText("NOTE"), "hello");
  await machine.play(
    "date{Enter}{until Wed 06-01-1994}2-29-96{Enter}cls{Enter}prompt $d$g{Enter}{until Thu 02-29-1996>}",
  );
  t.false(machine.screen.text().includes("Pick"));
  await machine.play("exit 4{Enter}");
  t.is((await machine.waitForExit()).exitCode, 4);
});

test("DIR /P and MORE stop after each screen", async (t) => {
  const many = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`MANY/F${100 + index}`, ""]));
  const machine = await atPrompt(many);
  for (const [line, question] of [
    ["dir /b /p many", "Press any key"],
    ["dir /b many | more", "-- More --"],
  ]) {
    await machine.play(`cls{Enter}${line}{Enter}{until ${question}}`);
    t.deepEqual([rows(machine)[0], rows(machine)[23]], ["F100", "F123"]);
    await machine.play(" {until F129}");
  }
});

test("Ctrl-C ends a program, and asks before it ends a batch file", async (t) => {
  const machine = await atPrompt({ "KEY.COM": READ_KEY, "T.BAT": "@echo off\nkey >x\necho going on\n:a\ngoto a" });
  await machine.play("t{Enter}{wait 100}{Ctrl+C}{until Terminate batch job (Y/N)?}n{until going on}");
  await machine.play("{Ctrl+C}{wait 100}y{wait 100}junk{Ctrl+C}cls{Enter}echo still here{Enter}");
  await machine.waitForIdle();
  t.deepEqual(rows(machine).filter(Boolean), ["C:\\>echo still here", "still here", "C:\\>"]);
});

test("MODE sets the rows and columns", async (t) => {
  const machine = await start();
  const sizes = [];
  for (const line of ["mode con lines=50", "mode co40", "mode co80,43", "mode 80"]) {
    await machine.exec(line);
    sizes.push(`${machine.screen.mode.columns}x${machine.screen.mode.rows}`);
  }
  t.deepEqual(sizes, ["80x50", "40x25", "80x43", "80x25"]);
});

test("while a child waits, the shell's state is plain data", async (t) => {
  const machine = await start({ "KEY.COM": READ_KEY, "T.BAT": "@for %%a in (1 2) do command /c key >x" });
  machine.start("t");
  await machine.waitForIdle();
  const { states, tasks } = pcOf(machine).board;
  t.false(tasks.busy);
  states.restore(structuredClone(states.save()));
  await machine.keyboard.type("ab");
  t.is((await machine.waitForExit()).stderr, "");
});

testNeeding(MICROSOFT_C)("system() in Microsoft C reaches the shell", async (t) => {
  const source = 'main() { system("echo inner > x"); return system("type x | find \\"outer\\""); }';
  const machine = await start({ "S.EXE": await compileWithMicrosoftC(source) });
  t.is((await machine.exec("s")).exitCode, 1);
  t.is(machine.files.readText("X"), dos("inner \n"));
});

testNeeding(NASM)("INT 2Eh runs lines in the permanent shell, and the caller goes on", async (t) => {
  const machine = await launchGuest(
    `   mov sp, 1000h
        mov ah, 4Ah
        mov bx, 100h
        int 21h
        mov si, first
        int 2Eh
        push cs
        pop ds
        mov si, second
        int 2Eh
        mov ax, 4C09h
        int 21h
first:  db 7, "set a=b", 13
second: db 6, "tail x", 13`,
    { files: FILES },
  );
  t.like(await machine.waitForExit(), { exitCode: 9, stdout: " x" });
  t.is(await output(machine, "echo %A%"), "b\n");
});
