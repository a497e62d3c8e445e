// Microsoft's own tools, which between them use most of DOS.
import { readFileSync } from "node:fs";
import { DOSBOX, runOnDosbox } from "../support/outside/dosbox.js";
import { launch, runGuest } from "../support/guest.js";
import {
  compileWithMicrosoftC,
  MICROSOFT_C,
  MICROSOFT_ENV,
  runMicrosoftTools,
} from "../support/outside/microsoft-c.js";
import { external, shared, testNeeding } from "../support/needs.js";

const LZW = shared("bench/lzw.c");
const DOS_2 = external("MS-DOS/v2.0/bin");
const withTools = testNeeding(MICROSOFT_C);
const withDos2 = testNeeding(DOS_2);

const lines = (...text: string[]) => text.map((line) => `${line}\r\n`).join("");

function assembly(...body: string[]) {
  return lines("DOSSEG", ".MODEL SMALL", ...body);
}

async function runDos2(line: string, files: Record<string, string | Uint8Array>, stdin = "") {
  const machine = await launch({ drives: { C: files, D: DOS_2.path }, env: { PATH: "D:\\" } });
  return { ...(await machine.exec(line, { stdin })), files: machine.files };
}

testNeeding(
  MICROSOFT_C,
  LZW,
  DOSBOX,
)("CL makes the object file that it makes on DOSBox, and it runs", async (t) => {
  const files = { "LZW.C": readFileSync(LZW.path) };
  const compile = "CL /AL /Ox LZW.C";
  const ours = await runMicrosoftTools([compile, "LZW"], files);
  const theirs = runOnDosbox({ files, commands: [compile], mounts: { D: MICROSOFT_C.path }, env: MICROSOFT_ENV });
  t.regex(ours.output, /48D1\r\n$/);
  t.deepEqual(Buffer.from(ours.files["LZW.OBJ"]), theirs.files["LZW.OBJ"]);
  t.deepEqual(Buffer.from(ours.files["LZW.EXE"]), theirs.files["LZW.EXE"]);
});

withTools("NMAKE drives MASM, LIB and LINK, and finds nothing to do the second time", async (t) => {
  const { output } = await runMicrosoftTools(["NMAKE", "MAIN", "NMAKE"], {
    MAKEFILE: lines(
      ...["main.exe: main.obj greet.lib", "  link main,,,greet;"],
      ...["greet.lib: greet.obj", "  lib greet +greet;"],
      ...["main.obj: main.asm", "  masm main;"],
      ...["greet.obj: greet.asm", "  masm greet;"],
    ),
    "MAIN.ASM": assembly(".STACK", ".CODE", "EXTRN greet:NEAR", "go: call greet", "mov ax,4C00h", "int 21h", "END go"),
    "GREET.ASM": assembly(
      ...[".DATA", "text DB 'from the library$'", ".CODE", "PUBLIC greet"],
      ...["greet: mov ax,@data", "mov ds,ax", "mov dx,OFFSET text", "mov ah,9", "int 21h", "ret", "END"],
    ),
  });
  t.regex(output, /from the library[^]*'main.exe' is up-to-date/);
});

withTools("an EXEPACKed program runs, although it loads in the first 64 KB", async (t) => {
  const source = `char big[30000] = {1}; main() { extern unsigned _psp; printf("%d %d", big[0], _psp < 0x1000); return 0; }`;
  const plain = await compileWithMicrosoftC(source);
  const { output, files } = await runMicrosoftTools(["EXEPACK PLAIN.EXE PACKED.EXE", "PACKED"], { "PLAIN.EXE": plain });
  t.true(files["PACKED.EXE"].length < plain.length / 2);
  t.regex(output, /1 1$/);
});

withTools("the C library reads a pipe in text mode, runs commands and passes exit codes", async (t) => {
  const program = await compileWithMicrosoftC(`
    #include <stdio.h>
    main() {
      int c; long count = 0;
      while ((c = getchar()) != EOF) count++;
      printf("%ld\\n", count); fflush(stdout);
      system("echo from the shell");
      fputs("complaint", stderr);
      return 7;
    }`);
  // Every CR falls on the last byte of a 512-byte read at some point, which makes the library seek back.
  const result = await runGuest(program, { stdin: "ab\r\n".repeat(300) + "abc\r\n".repeat(600) });
  t.like(result, { exitCode: 7, stdout: lines("3300", "from the shell"), stderr: "complaint" });
});

withDos2("DEBUG traces a program, and runs it to its end", async (t) => {
  // mov ax,1234h / inc ax / int 20h
  const program = Uint8Array.of(0xb8, 0x34, 0x12, 0x40, 0xcd, 0x20);
  const { stdout, exitCode } = await runDos2("DEBUG A.COM", { "A.COM": program }, lines("t", "t", "g", "q"));
  t.regex(stdout, /AX=1234 .*CX=0006[^]*IP=0103[^]*AX=1235 [^]*IP=0104[^]*Program terminated normally/);
  t.is(exitCode, 0);
});

withDos2("EDLIN edits a file through FCBs and keeps a backup", async (t) => {
  const { files } = await runDos2("EDLIN A.TXT", { "A.TXT": lines("one", "two") }, lines("2i", "new", "\x1a", "e"));
  t.is(files.readText("A.TXT"), lines("one", "new", "two") + "\x1a");
  t.is(files.readText("A.BAK"), lines("one", "two"));
});

withDos2("SORT, FIND and FC of DOS 2 work", async (t) => {
  const files = { "A.TXT": lines("pear", "apple", "fig"), "B.TXT": lines("pear", "apple", "fog") };
  // This SORT leaves off the last line end, on DOSBox too.
  t.is((await runDos2("SORT", {}, files["A.TXT"])).stdout, "apple\r\nfig\r\npear");
  t.regex((await runDos2('FIND "p" A.TXT', files)).stdout, /pear\r\napple\r\n$/);
  t.regex((await runDos2("FC /B A.TXT B.TXT", files)).stdout, /0000000E\s+69\s+6F/);
});

withDos2("MASM, LINK and EXE2BIN of DOS 2 make a COM file", async (t) => {
  const source = lines("C SEGMENT", "ASSUME CS:C", "ORG 100H", "GO: MOV AX,4C05H", "INT 21H", "C ENDS", "END GO");
  const batch = lines("MASM A;", "LINK A;", "EXE2BIN A A.COM");
  const { files } = await runDos2("MAKE", { "A.ASM": source, "MAKE.BAT": batch });
  t.deepEqual([...files.read("A.COM")], [0xb8, 0x05, 0x4c, 0xcd, 0x21]);
});
