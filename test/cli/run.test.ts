import ava from "ava";
import { decode } from "fast-png";
import JSZip from "jszip";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { program, PROGRAMS, SPIN, TALLY } from "../support/programs/programs.js";
import { REALMODE, realmode, scratchFolder } from "../support/command-line.js";
import { command, testNeeding } from "../support/needs.js";

// Each test starts processes, so they take turns.
const test = ava.serial;
const [CAT, KEYS, TAIL] = ["cat", "keys", "tail"].map((name) => `${PROGRAMS}/${name}.com`);
const SOX = command("sox");
const run = (...args: string[]) => realmode(["run", ...args]);

test("the example greets", async (t) => {
  t.regex((await run("examples/hello/hello.com")).stdout, /^Hello from real mode! This is DOS \d\.\d\d\.\r\n$/);
});

test("pipes carry the guest's bytes, and the status is the program's", async (t) => {
  t.deepEqual(await run(TAIL, "--", "-x", "007", "--timeout"), {
    status: 7,
    stdout: " -x 007 --timeout",
    stderr: "\xb1",
  });
  const bytes = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index * 7));
  const { status, stdout, stderr } = await realmode(["run", CAT], bytes);
  t.deepEqual([status, stderr, stdout === bytes.toString("latin1")], [0, "", true]);
});

test("an option's value and a DOS argument may begin with a dash", async (t) => {
  const args = ["--no-fpu", "--until", "-a", "--env=A=1", "--exec", "ECHO %A%", "--", "-b", "007"];
  t.like(await run(TAIL, ...args), { status: 7, stdout: "1\r\n -b 007" });
});

test("a program's folder is C:, or the next free letter and on PATH", async (t) => {
  const tools = scratchFolder(t, { "Where am I.bat": "@CD\n@TAIL %1 %V%", "tail.com": program("tail") });
  const [batch, work] = [join(tools, "Where am I.bat"), scratchFolder(t)];
  t.like(await run(batch, "--env", "v=a=b", "--", "x"), { status: 7, stdout: "C:\\\r\n x a=b" });
  const moved = await run(batch, "--drive", `c=${work}`, "--drive", `D=${work}`, "--exec", "PATH");
  t.like(moved, { status: 7, stdout: "PATH=Z:\\;E:\\\r\nC:\\\r\n  " });
});

test("a folder or archive runs --exec, or its one obvious program, or lists the choices", async (t) => {
  const zip = await new JSZip().file("game/tail.com", program("tail")).generateAsync({ type: "uint8array" });
  const folder = scratchFolder(t, { "one.com": program("tail"), "two.com": program("tail"), "a.zip": zip });
  t.like(await run(folder, "--exec", "ECHO a > A.TXT", "--exec", "TWO", "--", "b"), { status: 7, stdout: " b" });
  t.regex(readFileSync(join(folder, "A.TXT"), "latin1"), /^a/);
  t.like(await run(join(folder, "a.zip"), "--", "c"), { status: 7, stdout: " c" });
  t.regex((await run(join(folder, "a.zip"), "--exec", "ECHO a > A.TXT")).stderr, /dropped; use --save/);
  const undecided = await run(folder);
  t.is(undecided.status, 125);
  t.regex(undecided.stderr, /^realmode: .*--exec.*ONE.COM, TWO.COM\n$/);
});

test("without a target, the prompt reads a pipe or takes keys", async (t) => {
  const piped = await realmode(["run"], "ECHO piped\n");
  t.is(piped.status, 0);
  t.regex(piped.stdout, /C:\\>[^]*\npiped\r\n/);
  t.regex((await run("--keys", "SET A=ty{Enter}ECHO %A%ped{Enter}", "--until", "typed")).stdout, /\ntyped/);
});

test("a disk image boots", async (t) => {
  const image = new Uint8Array(1440 * 1024);
  // mov ax,0E42h; int 10h; xor ax,ax; int 16h; mov ah,0Eh; int 10h; jmp back to the read
  image.set([0xb8, 0x42, 0x0e, 0xcd, 0x10, 0x31, 0xc0, 0xcd, 0x16, 0xb4, 0x0e, 0xeb, 0xf6]);
  image.set([0x55, 0xaa], 510);
  const path = join(scratchFolder(t, { "boot.img": image }), "boot.img");
  const { status, stdout } = await run(path, "--keys", "oot", "--until", "Boot", "--screen-text", "-");
  t.deepEqual([status, stdout], [0, `Boot${"\n".repeat(25)}`]);
});

test("keys, clicks and the last screen", async (t) => {
  const folder = scratchFolder(t);
  const [text, picture] = [join(folder, "s.txt"), join(folder, "s.png")];
  const script = ["--keys", "{click 28,13}{until 01}{Up}{wait 10}", "--until", "Count: 02"];
  const result = await run(TALLY, ...script, "--screen-text", text, "--screenshot", picture);
  t.deepEqual(result, { status: 0, stdout: "", stderr: "" });
  t.regex(readFileSync(text, "utf8").split("\n")[10], /^░+║ +Count: 02 +║░+$/);
  t.like(decode(readFileSync(picture)), { width: 720, height: 400 });
});

test("stop conditions give 0, unless the program exits first", async (t) => {
  t.like(await run(KEYS, "--duration", "30"), { status: 0, stdout: "Ready: " });
  t.is((await run(TAIL, "--until", "here", "--", "here")).status, 0);
  t.is((await run(TAIL, "--until", "never", "--duration", "5")).status, 7);
  t.is((await run(KEYS, "--keys", "{Esc}{until never}")).status, 3);
});

test("keys reach a DOS read, and a silent pipe holds no script up", async (t) => {
  for (const input of ["", null]) {
    const { status, stdout } = await realmode(["run", CAT, "--keys", "hi{Enter}{Ctrl+Z}{Enter}"], input);
    t.is(status, 0);
    t.regex(stdout, /hi\r\n/);
  }
  t.is((await realmode(["run", KEYS, "--until", "Ready"], null)).status, 0);
});

test("input that starts late is waited for, also with a stop condition", async (t) => {
  const late = new Promise<string>((resolve) => setTimeout(resolve, 1500, "pear\r\napple\r\n"));
  const sorted = await realmode(["run", "--duration", "5", "--stdin-wait", "100", "--exec", "SORT"], late);
  t.deepEqual(sorted, { status: 0, stdout: "apple\r\npear\r\n", stderr: "" });
});

test("a run says so when it goes on without input that it has waited for in full", async (t) => {
  const { status, stderr } = await realmode(["run", CAT, "--duration", "1", "--stdin-wait", "0.3"], null);
  t.is(status, 0);
  t.regex(stderr, /^realmode: standard input was silent for 0.3 s.*--stdin-wait\n$/);
});

test("a keyboard read after the end of input fails and shows the screen", async (t) => {
  for (const result of [await realmode(["run", KEYS], "a"), await run(KEYS, "--keys", "a")]) {
    t.is(result.status, 125);
    t.regex(result.stderr, /^realmode: .*waiting for a key.*--keys\n.*\n\| Ready: 1E61\n$/);
  }
});

test("--timeout stops a tight loop, a dead CPU and a wait for a pipe, and keeps the screen", async (t) => {
  const folder = scratchFolder(t, { "spin.com": SPIN, "dead.com": Uint8Array.of(0xfa, 0xf4) });
  for (const target of [join(folder, "spin.com"), join(folder, "dead.com"), CAT]) {
    const { status, stdout, stderr } = await realmode(["run", target, "--timeout", "0.5", "--screen-text", "-"], null);
    t.deepEqual([status, stdout], [124, "\n".repeat(25)]);
    t.regex(stderr, /^realmode: .*--timeout.*\n$/);
  }
  t.regex((await run(join(folder, "dead.com"))).stderr, /halted the CPU/);
});

test("--timeout breaks off a host call that never returns", async (t) => {
  const module = `import { declarations, defineToolkit } from "${pathToFileURL("dist/host-calls.js")}";
    const stall = declarations().procedure("", [], () => { for (;;); });
    export const toolkit = defineToolkit({ name: "x", title: "", context: () => ({}), routines: { stall } });`;
  // Pushes the addresses of the name and the module record, which follow, and calls the gate.
  const code = [0x0e, 0x68, 13, 1, 0x0e, 0x68, 19, 1, 0x9a, 0x40, 0, 0, 0xf0];
  const record = [0xea, 0x30, 0, 0, 0xf0, 1, 3, ...Array(13).fill(0), 1, ...Buffer.from("x")];
  const guest = Uint8Array.from([...code, 5, ...Buffer.from("stall"), ...record]);
  const folder = scratchFolder(t, { "x.mjs": module, "stall.com": guest });
  const { status, stderr } = await run(join(folder, "stall.com"), "--toolkit", join(folder, "x.mjs"), "--timeout", "1");
  t.is(status, 124);
  t.regex(stderr, /^realmode: .*--timeout.*\n$/);
});

test("a reader that goes away ends the run as it would a Unix command's", async (t) => {
  const folder = scratchFolder(t, { "yes.bat": "@ECHO OFF\n:A\nECHO y\nGOTO A\n" });
  const child = spawn(process.execPath, [REALMODE, "run", join(folder, "yes.bat")]);
  child.stdout.once("data", () => child.stdout.destroy());
  t.deepEqual(await once(child, "exit"), [141, null]);
});

test("--trace, --serial and --printer", async (t) => {
  t.regex((await run(TAIL, "--trace")).stderr, /INT 21h\/40h [^]*INT 21h\/4Ch /);
  const [serial, printer] = ["com1", "lpt1"].map((name) => join(scratchFolder(t), name));
  await run("--exec", "ECHO wire>COM1", "--exec", "ECHO paper>PRN", "--serial", serial, "--printer", printer);
  t.deepEqual([readFileSync(serial, "latin1"), readFileSync(printer, "latin1")], ["wire\r\n", "paper\r\n"]);
});

testNeeding(SOX).serial("--audio writes a WAV file in which SoX finds the speaker's tone", async (t) => {
  // MOV AL,B6h; OUT 43h,AL; MOV AX,1193; OUT 42h,AL; MOV AL,AH; OUT 42h,AL; MOV AL,3; OUT 61h,AL; JMP $
  const folder = scratchFolder(t, { "tone.com": Buffer.from("b0b6e643b8a904e64288e0e642b003e661ebfe", "hex") });
  const wav = join(folder, "tone.wav");
  t.is((await run(join(folder, "tone.com"), "--duration", "1.5", "--audio", wav)).status, 0);
  const levels = new Int8Array(execFileSync(SOX.path, ["-D", wav, ..."-t s8 - trim 0.25 1".split(" ")]));
  const cycles = levels.filter((level, index) => levels[index - 1] < 0 && level >= 0).length;
  t.is(levels.length, 44_100);
  t.true(Math.abs(cycles - 1_193_182 / 1193) < 1, `${cycles} cycles in a second`);
});

test("bad input gets status 125 and one line that names the cause", async (t) => {
  const folder = scratchFolder(t, {
    "empty.com": "",
    "cut.exe": "MZ\x10\x00\x09\x00",
    "linux.exe": "\x7fELF\x02\x01\x01",
    "invalid.com": Uint8Array.of(0x0f, 0xff),
  });
  const faults: [string[], RegExp][] = [
    [[join(folder, "missing.exe")], /missing.exe/],
    [[join(folder, "empty.com")], /empty/],
    [[join(folder, "cut.exe")], /cut off/],
    [[join(folder, "linux.exe")], /Linux/],
    [[join(folder, "invalid.com")], /0F FF/],
    [["--exec", "NOSUCH"], /NOSUCH/],
    [[TAIL, "--keys", "ab{Nope}"], /position 3.*Nope/],
    [[TAIL, "--cpu", "486"], /486/],
    [[TAIL, "--drive", "D"], /--drive D=PATH/],
    [[TAIL, "--timeout", "soon"], /--timeout/],
    [[TAIL, "--screenshot", join(folder, "no/such.png")], /--screenshot/],
    [[TAIL, "--toolkit", join(folder, "none.mjs")], /cannot load .*none.mjs/],
    [[TAIL, "--bogus"], /bogus/],
  ];
  for (const [args, cause] of faults) {
    const { status, stdout, stderr } = await run(...args);
    t.deepEqual([status, stdout], [125, ""], args.join(" "));
    t.regex(stderr, /^realmode: .*\n$/);
    t.regex(stderr, cause);
  }
});
