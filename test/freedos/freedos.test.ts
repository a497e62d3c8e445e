import test from "ava";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { readFile } from "../../src/drives/files.js";
import { openImage } from "../../src/loader/medium.js";
import { launch as launchOnHost } from "../../src/node/launch.js";
import { prepareBootDisk } from "../../src/pc/systems/freedos/boot-disk.js";
import { blankDiskette, folderWith, hostText } from "../drives/support.js";
import { assemble, type GuestOptions, launch, launchGuest, NASM, runGuest } from "../support/guest.js";
import { external, shared, testNeeding } from "../support/needs.js";

const DISKETTE = external("freedosbootdisks/bootdisks/freedos.boot.disk.1.4MB.img");
const TOOLS = external("images/freedos722.img");
const BENCH = shared("bench");
// With this set nothing is downloaded, whether or not the file is there.
process.env.REALMODE_FREEDOS = DISKETTE.path;

const onFreeDos = testNeeding(DISKETTE, NASM).serial;
const run = (source: string, options: GuestOptions = {}) => runGuest(source, { freedos: true, ...options });

const GREET = `
  mov ah, 9
  mov dx, text
  int 21h
  mov ah, 40h
  mov bx, 2
  mov cx, 1
  int 21h
  mov ax, 4C07h
  int 21h
  text: db "a", 9, "b$"`;

const COPY_INPUT = `
  again: mov ah, 3Fh
  xor bx, bx
  mov cx, 100
  mov dx, 200h
  int 21h
  xchg cx, ax
  jcxz done
  mov ah, 40h
  inc bx
  int 21h
  jmp again
  done: ret`;

function commandLine(...args: string[]) {
  const options = { encoding: "utf8", input: "", timeout: 60_000, killSignal: "SIGKILL" } as const;
  return spawnSync(process.execPath, ["dist/realmode.cjs", "run", "--freedos", ...args], options);
}

onFreeDos("a program's own output and exit code come back, as a target and from a line", async (t) => {
  const expected = { stdout: "a\tb", stderr: "a" };
  const result = await run(GREET);
  t.like(result, { ...expected, exitCode: 7 });
  t.is(result.machine.screen.text().trim(), "a       ba");
  t.like(commandLine(join(folderWith(t, { "greet.com": assemble(GREET) }), "greet.com")), { ...expected, status: 7 });
});

onFreeDos("it is FreeDOS that answers, and the mouse, XMS and EMS drivers are there", async (t) => {
  const { stdoutBytes } = await run(`
    mov ah, 30h
    int 21h
    mov [200h], bh
    xor ax, ax
    int 33h
    mov [201h], al
    mov ax, 4300h
    int 2Fh
    mov [202h], al
    mov ax, 3D00h
    mov dx, name
    int 21h
    mov [203h], al
    mov ax, 4600h
    int 67h
    mov [204h], al
    mov ah, 40h
    mov bx, 1
    mov cx, 5
    mov dx, 200h
    int 21h
    ret
    name: db "EMMXXXX0", 0`);
  t.deepEqual([...stdoutBytes], [0xfd, 0xff, 0x80, 5, 0x40]);
});

onFreeDos("every byte passes through the pipes", async (t) => {
  const stdin = Uint8Array.from({ length: 1000 }, (_, index) => index + 3);
  t.deepEqual([...(await run(COPY_INPUT, { stdin })).stdoutBytes], [...stdin]);
});

onFreeDos("lines share their variables and directory, and drives have their letters", async (t) => {
  const { stdout } = await run("ret", {
    drives: { A: { "sub/a.txt": "on A " }, Q: { "lf.bat": "@echo off\nguest\necho %1 %GIVEN%\n" } },
    env: { GIVEN: "given" },
    exec: ["set later=set", "cd a:\\sub", "type a:a.txt", "q:lf %LATER%", "for %i in (1 2) do echo %i"],
  });
  t.is(stdout, "on A set given\r\n1\r\n2\r\n");
});

onFreeDos("changes come back to a folder, and the host's own reach the next line", async (t) => {
  const folder = folderWith(t, { "Long name.txt": "old", "gone.txt": "", "same.bat": "rem\n" });
  const machine = await launch({ freedos: true, drives: { C: folder } });
  for (const line of ["echo new>longna~1.txt", "del gone.txt", "md sub"]) await machine.exec(line);
  t.is(hostText(folder, "Long name.txt"), "new\r\n");
  fs.writeFileSync(join(folder, "host.txt"), "host");
  machine.files.write("api.txt", "api");
  await machine.exec("copy /b host.txt+api.txt sub\\both.txt");
  await machine.close();
  t.deepEqual(fs.readdirSync(folder).sort(), ["API.TXT", "Long name.txt", "SUB", "host.txt", "same.bat"]);
  t.deepEqual([hostText(folder, "SUB", "BOTH.TXT"), hostText(folder, "same.bat")], ["hostapi", "rem\n"]);
});

onFreeDos("a missing command, and a wait for a key that cannot come, give status 125", (t) => {
  const folder = folderWith(t, { "wait.com": assemble("xor ah, ah\nint 16h\nret") });
  const missing = commandLine(folder, "--exec", "nothing");
  t.like(missing, { status: 125, stdout: "" });
  t.regex(missing.stderr, /^realmode: there is no command or program named nothing;.*\n$/);
  t.is(commandLine(folder).status, 125);
});

onFreeDos("keys reach a DOS read, and the prompt ends with its piped input", async (t) => {
  const folder = folderWith(t, { "copy.com": assemble(COPY_INPUT) });
  const typed = await launch({ freedos: true, target: folder });
  await typed.keyboard.type("hi\r\x1a\r");
  t.like(await typed.waitForExit(), { stdout: "hi\r\n" });
  const piped = await launch({ freedos: true, prompt: true, drives: { C: folder }, stdin: "md one\nmd two\r\n" });
  await piped.waitForExit();
  t.deepEqual(fs.readdirSync(folder).sort(), ["ONE", "TWO", "copy.com"]);
  await Promise.all([typed.close(), piped.close()]);
});

onFreeDos("a batch file with LF line ends and a byte order mark runs, and keeps its bytes", async (t) => {
  const remarks = "rem a line that makes the file longer than a buffer\n".repeat(20);
  const text = `\xef\xbb\xbf@echo off\necho one\r\n${remarks}goto last\necho no\n:last\nguest\necho two\n`;
  const folder = folderWith(t, { "a.bat": Buffer.from(text, "latin1"), "guest.com": assemble("ret") });
  const machine = await launch({ freedos: true, drives: { C: folder } });
  for (const line of ["a", "command /c a"]) t.is((await machine.exec(line)).stdout.trim(), "one\r\ntwo", line);
  for (const line of ["copy /b a.bat b.txt", "copy a.bat c.bat", "ren a.bat d.bat", "echo more>>d.bat"]) {
    await machine.exec(line);
  }
  await machine.close();
  t.deepEqual(
    ["B.TXT", "C.BAT", "D.BAT"].map((name) => hostText(folder, name)),
    [text, text, `${text}more\r\n`],
  );
});

onFreeDos("a renamed directory keeps its long names, and a refused rename gives status 125", (t) => {
  const folder = folderWith(t, { "work/draft/Long name.txt": "text", "work/a.txt": "a", outside: "" });
  fs.symlinkSync("../outside", join(folder, "work/b.txt"));
  const { status, stderr } = commandLine(
    join(folder, "work"),
    "--exec",
    "ren draft final",
    "--exec",
    "ren a.txt b.txt",
  );
  t.is(status, 125);
  t.regex(stderr, /^realmode: .*C:\\A.TXT was not renamed to B.TXT.*\n$/);
  t.deepEqual([hostText(folder, "work/FINAL/Long name.txt"), hostText(folder, "work/a.txt")], ["text", "a"]);
});

onFreeDos("a change through a link reaches the next line under the file's other name", async (t) => {
  const folder = folderWith(t, { "notes.txt": "" });
  fs.symlinkSync("notes.txt", join(folder, "link.txt"));
  const machine = await launch({ freedos: true, target: folder, exec: ["echo a>>link.txt", "echo b>>notes.txt"] });
  await machine.waitForExit();
  await machine.close();
  t.is(hostText(folder, "notes.txt"), "a\r\nb\r\n");
});

onFreeDos("an image has its own size, and what is written to its boot sector comes back", async (t) => {
  const blank = blankDiskette();
  const image = join(folderWith(t, { "a.img": blank }), "a.img");
  const machine = await launchGuest(
    `%macro sectors 1
       mov al, 0
       mov cx, 1
       xor dx, dx
       mov bx, 1000h
       int %1
       pop ax
     %endmacro
     sectors 25h
     mov word [1100h], "ok"
     sectors 26h
     mov ah, 36h
     mov dl, 1
     int 21h
     mov ax, 4C00h
     cmp dx, ${openImage(blank, "a").drive.space().totalClusters}
     je $+4
     mov al, 1
     int 21h`,
    { freedos: true, drives: { A: image }, write: true },
  );
  t.like(await machine.waitForExit(), { exitCode: 0 });
  await machine.exec("copy z:\\command.com a:\\");
  const expected = machine.files.read("z:/command.com");
  await machine.close();
  const written = new Uint8Array(fs.readFileSync(image));
  t.deepEqual(written.subarray(0, 512), blank.slice(0, 512).with(0x100, 0x6f).with(0x101, 0x6b));
  t.deepEqual(readFile(openImage(written, "a").drive, ["COMMAND.COM"]), expected);
});

for (const [how, wait] of [
  ["in a loop", "jmp $"],
  ["in a DOS read", "mov ah, 3Fh\nxor bx, bx\nint 21h"],
]) {
  onFreeDos(`a file that is still open when a run is stopped ${how} has what was written`, async (t) => {
    const program = assemble(`
      mov ah, 3Ch
      xor cx, cx
      mov dx, name
      int 21h
      xchg bx, ax
      mov ah, 40h
      mov cx, 7
      int 21h
      mov ah, 9
      int 21h
      ${wait}
      name: db "LOG.TXT", 0, "$"`);
    const folder = folderWith(t, { "log.com": program, "log.txt": "old" });
    const machine = await launch({ freedos: true, target: folder });
    await machine.waitForText("LOG.TXT");
    await machine.close();
    t.is(hostText(folder, "log.txt"), "LOG.TXT");
  });
}

onFreeDos("a command that is saved, closed and restored leaves a folder as a whole run does", async (t) => {
  const program = assemble(`
    mov ah, 3Ch
    xor cx, cx
    mov dx, name
    int 21h
    xchg bx, ax
    call write
    mov ah, 9
    int 21h
    mov ah, 8
    int 21h
    write: mov ah, 40h
    mov cx, 3
    int 21h
    ret
    name: db "LOG", 0, "$"`);
  const lines = ["ren a t", "ren b a", "ren t b", "echo 1 > c", "md d", "log", "echo 2 >> c", "ren d e"];
  const files = { a: "a", b: "b", log: "old", "log.com": program, "go.bat": lines.join("\n") };
  for (const meanwhile of ["closed", "edited", "untouched"]) {
    const hostEdits = meanwhile === "edited";
    let folder = folderWith(t, files);
    const first = await launch({ freedos: true, drives: { C: folder }, exec: "go" });
    await first.waitForText("LOG");
    const restore = await first.snapshot();
    await first.close();
    if (hostEdits) fs.writeFileSync(join(folder, "C"), "host");
    if (meanwhile === "untouched") folder = folderWith(t, files);
    const second = await launch({ restore, drives: { C: folder } });
    const finish = () => second.keyboard.type("x").then(() => second.waitForExit());
    await (hostEdits ? t.throwsAsync(finish, { message: /C:\\C was not written/ }) : finish());
    await second.close();
    const texts = ["a", "b", "C", "log"].map((name) => hostText(folder, name).replace(/\s/g, ""));
    t.deepEqual(texts, ["b", "a", hostEdits ? "host" : "12", "LOGLOG"]);
    t.true(fs.existsSync(join(folder, "E")) && !fs.existsSync(join(folder, "D")));
  }
});

testNeeding(DISKETTE, TOOLS, BENCH).serial("NASM assembles the sieve, which prints its checksum", async (t) => {
  const nasm = readFile(openImage(fs.readFileSync(TOOLS.path), "tools").drive, ["NASM.EXE"]);
  const [source, include] = ["sieve.asm", "report.inc"].map((name) => hostText(BENCH.path, name));
  const { stdout, exitCode } = await run("ret", {
    files: { "nasm.exe": nasm, "sieve.asm": source, "report.inc": include },
    exec: ["nasm -f bin -o sieve.com sieve.asm", "sieve"],
  });
  t.is(exitCode, 0);
  t.true(hostText(BENCH.path, "checksums.txt").includes(`SIEVE ${stdout.trim()}\n`));
});

test("a diskette without FreeDOS is refused", (t) => {
  t.throws(() => prepareBootDisk(blankDiskette(), "a.img"), { message: /not a FreeDOS boot diskette/ });
});

onFreeDos("an output does not replace a file that the guest has read, and may replace any other", async (t) => {
  const folder = folderWith(t, { "sub/Long name.wav": "the user's", "other.wav": "earlier" });
  const playing = async (name: string) => {
    const machine = await launchOnHost({ freedos: true, drives: { C: folder }, audio: join(folder, name) });
    await machine.exec("TYPE sub\\longna~1.wav");
    await machine.close();
  };
  await t.throwsAsync(playing("sub/Long name.wav"), { message: /the guest has used it/ });
  await playing("other.wav");
  t.deepEqual(
    [hostText(folder, "sub/Long name.wav"), hostText(folder, "other.wav").slice(0, 4)],
    ["the user's", "RIFF"],
  );
});
