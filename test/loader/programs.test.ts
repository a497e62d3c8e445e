import test from "ava";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { MemoryDrive } from "../../src/drives/memory-drive.js";
import { checkProgram, parseExecutable } from "../../src/loader/executable.js";
import { findPrograms } from "../../src/loader/obvious-program.js";
import { mountProgram, targetKind } from "../../src/node/drives/mount.js";
import { folderWith } from "../drives/support.js";
import { external, testNeeding } from "../support/needs.js";

const PRINT_AND_EXIT = "\x0e\x1f\xba\x0e\x00\xb4\x09\xcd\x21\xb8\x01\x4c\xcd\x21Sorry.$";

/** An EXE with a header of four paragraphs and one relocation, and perhaps another system's header behind it. */
function exe(code: string, newHeader = ""): Buffer {
  const bytes = Buffer.from("MZ".padEnd(64, "\0") + code + newHeader, "latin1");
  const size = 64 + code.length;
  const words = [size % 512, Math.ceil(size / 512), 1, 4, 2, 0xffff, 3, 0x100, 0, 5, 6, 0x1c, 0, 7, 8];
  words.forEach((word, index) => bytes.writeUInt16LE(word, 2 + index * 2));
  if (newHeader) bytes.writeUInt32LE(size, 0x3c);
  return bytes;
}

const newExecutable = (system: string) => "NE".padEnd(0x36, "\0") + system;

test("the signature decides the type, and an EXE takes whole pages", (t) => {
  t.is(parseExecutable(Uint8Array.of(0xc3), "A.EXE").kind, "com");
  t.like(parseExecutable(exe("code").fill("ZM", 0, 2), "A.COM"), {
    ...{ kind: "mz", imageParagraphs: 28, minimumExtra: 2, maximumExtra: 0xffff, ss: 3, sp: 0x100, ip: 5, cs: 6 },
    relocations: [{ offset: 7, segment: 8 }],
  });
});

test("programs that cannot run are refused with their cause", (t) => {
  const cases: [Uint8Array, RegExp][] = [
    [new Uint8Array(), /is empty/],
    [Buffer.from("MZ"), /cut off/],
    [exe(PRINT_AND_EXIT).subarray(0, -4), /cut off/],
    [exe("x".repeat(5000)).subarray(0, -100), /cut off: it has 4964 bytes and its EXE header needs 5064/],
    [exe(PRINT_AND_EXIT, "PE\0\0"), /a Windows program/],
    [exe(PRINT_AND_EXIT, newExecutable("\x02")), /a Windows program/],
    [exe("\xcd\x21".repeat(9) + "This program requires Microsoft Windows.", newExecutable("\x02")), /Windows/],
    [exe(PRINT_AND_EXIT, newExecutable("\x01")), /an OS\/2 program/],
    [exe(PRINT_AND_EXIT, "LX\0\0"), /an OS\/2 program/],
    [Buffer.from("\x7fELF\x02"), /a Linux/],
    [new Uint8Array(70_000), /too large for a COM file/],
  ];
  for (const [bytes, message] of cases) t.throws(() => checkProgram(bytes, "A.EXE"), { message });
});

test("a program for two systems runs, as does one whose linker miscounted its last page", (t) => {
  t.notThrows(() => checkProgram(exe(PRINT_AND_EXIT.repeat(400), newExecutable("\x01")), "A.EXE"));
  t.notThrows(() => checkProgram(exe("x".repeat(5000)).subarray(0, -240), "A.EXE"));
});

const MS_DOS = external("MS-DOS");
testNeeding(MS_DOS)("Microsoft's tools, some of which are bound for OS/2, all count as DOS programs", (t) => {
  for (const folder of ["v4.0/src/TOOLS", "v2.0/bin"].map((name) => join(MS_DOS.path, name))) {
    const programs = readdirSync(folder).filter((name) => /\.(EXE|COM)$/.test(name));
    for (const name of programs) t.is(targetKind(join(folder, name)), "program");
  }
});

test("a path is told by its content, and a program gets its short name", (t) => {
  const folder = folderWith(t, { "bin/Long Program.exe": exe("code"), plain: exe("code"), "notes.txt": "text" });
  symlinkSync("../plain", join(folder, "bin", "link.exe"));
  t.deepEqual([targetKind(folder), targetKind(join(folder, "plain"))], ["folder", "program"]);
  t.throws(() => targetKind(join(folder, "notes.txt")), { message: /not a DOS program/ });
  t.throws(() => targetKind(join(folder, "none")), { message: /does not exist/ });
  t.is(mountProgram(join(folder, "bin", "Long Program.exe")).program, "LONGPR~1.EXE");
  t.is(mountProgram(join(folder, "bin", "link.exe")).program, "PLAIN");
});

test("the obvious program is the only one, or the only one that a clue points to", (t) => {
  const obvious = (medium: string, ...names: string[]) => {
    const files = names.map((name) => [name, name.startsWith("win") ? exe(PRINT_AND_EXIT, "PE\0\0") : "code"]);
    return findPrograms(new MemoryDrive(Object.fromEntries(files)), medium).obvious?.join("/");
  };
  t.is(obvious("x", "readme.txt", "setup.exe"), "SETUP.EXE");
  t.is(obvious("x", "doc/a.txt", "bin/a.com"), "BIN/A.COM");
  t.is(obvious("x", "a.exe", "install.bat", "tools/b.exe"), "A.EXE");
  t.is(obvious("x", "a.exe", "wina.exe"), "A.EXE");
  t.is(obvious("old/game12.zip", "game.exe", "editor.exe"), "GAME.EXE");
  t.is(obvious("x", "a.exe", "b.exe", "go.bat"), "GO.BAT");
  t.is(obvious("x", "a.exe", "b.com"), undefined);
});
