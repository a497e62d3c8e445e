// `realmode build` on whole projects, with the compilers of the time.
import test, { type ExecutionContext } from "ava";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { realmode, scratchFolder } from "../support/command-line.js";
import { testNeeding } from "../support/needs.js";
import { COMPILERS, type PeriodCompiler } from "../support/outside/period-compilers.js";

const MAIN = `#include <stdio.h>
#include <vidmgr.h>
int twice(int);
int main(void) { vm_init(); printf("%d\\n", twice(vm_getscreenwidth())); return 0; }
`;
const C_SOURCES = { "main.c": MAIN, "twice.c": "int twice(int n) { return 2 * n; }\n" };

function project(t: ExecutionContext, files: Record<string, string>) {
  const folder = scratchFolder(
    t,
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll("\n", "\r\n")])),
  );
  return {
    folder,
    build: ({ path }: PeriodCompiler, ...more: string[]) => realmode(["build", folder, "--compiler", path, ...more]),
    run: async (line = "MAIN") => (await realmode(["run", folder, "--exec", line])).stdout.trim(),
    read: (name: string) => readFileSync(join(folder, name), "latin1"),
    names: () =>
      readdirSync(folder)
        .map((name) => name.toUpperCase())
        .sort(),
  };
}

for (const tool of [COMPILERS.tc2, COMPILERS.qc2, COMPILERS.msc6]) {
  testNeeding(tool)(`${tool.title} builds bare sources, and the earlier program is kept`, async (t) => {
    const { build, run, names } = project(t, { ...C_SOURCES, "MAIN.EXE": "lost" });
    const { status, stdout, stderr } = await build(tool);
    t.is(status, 0, stdout + stderr);
    t.is(await run(), "160");
    t.deepEqual(names(), ["MAIN.C", "MAIN.EXE", "MAIN.OLD", "TWICE.C", "VIDMGR.H", "VIDMGR.LIB"]);
  });
}

const BORLAND_MAKEFILE = `TC = c:\\tc
MODEL = m
main.exe: main.obj twice.obj
\t$(TC)\\bin\\tlink \\tc\\lib\\c0$(MODEL) main twice,main,,e:\\kits\\vidmgr $(TC)\\lib\\c$(MODEL)
.c.obj:
\tbcc -c -m$(MODEL) -I$(TC)\\include $<
`;

testNeeding(COMPILERS.tcpp1)("a makefile finds the directories of its author's disk", async (t) => {
  const { build, run } = project(t, { ...C_SOURCES, Makefile: BORLAND_MAKEFILE });
  const { status, stdout, stderr } = await build(COMPILERS.tcpp1);
  t.is(status, 0, stdout + stderr);
  t.regex(stderr, /Turbo C\+\+ 1\.0\d, MAKEFILE, medium model; toolkits: vidmgr/);
  t.is(await run(), "160");
});

testNeeding(COMPILERS.msc5)(
  "a batch file builds, the user's header stays, and our library follows the model",
  async (t) => {
    const header = "void vm_init(void); char vm_getscreenwidth(void);\n";
    const batch = (model: string) => `@echo off\r\ncl /A${model} main.c twice.c /link vidmgr\r\n`;
    const { folder, build, run, read } = project(t, { ...C_SOURCES, "vidmgr.h": header, "PLAY.BAT": "main\n" });
    for (const model of ["L", "S"]) {
      writeFileSync(join(folder, "DOIT.BAT"), batch(model));
      t.like(await build(COMPILERS.msc5), { status: 0 });
      t.is(await run(), "160");
    }
    t.is(read("vidmgr.h").trim(), header.trim());
  },
);

testNeeding(COMPILERS.tc2)(
  "a makefile for this compiler is chosen, and may name directories above the project",
  async (t) => {
    const { build, run, names } = project(t, {
      ...C_SOURCES,
      "makefile.gnu": "main: main.c\n\tgcc main.c\n",
      "makefile.tcc": "main.exe: main.c\n\ttcc -mc -I..\\..\\tc\\include main.c twice.c ..\\lib\\vidmgr.lib\n",
    });
    const { status, stdout, stderr } = await build(COMPILERS.tc2);
    t.is(status, 0, stdout + stderr);
    t.is(await run(), "160");
    t.false(names().includes("PROJECT"));
  },
);

for (const tool of [COMPILERS.tc2, COMPILERS.tcpp1, COMPILERS.qc2, COMPILERS.msc6]) {
  testNeeding(tool)(`${tool.title}: each missing symbol is explained`, async (t) => {
    const { status, stderr } = await project(t, { "main.c": "main() { wbar(); nowhere(); }\n" }).build(tool);
    t.not(status, 0);
    t.regex(stderr, /wbar is in the toolkit wgt\b/);
    t.regex(stderr, /no toolkit has nowhere/);
  });
}

for (const tool of [COMPILERS.tp4, COMPILERS.tp6]) {
  testNeeding(tool)(`${tool.title} builds a program with units, and an unknown name is explained`, async (t) => {
    const { build, run } = project(t, {
      "main.pas": "uses Graph, Mouse, KMouse; begin WriteLn(Own, HasMouse) end.\n",
      "mouse.pas": "unit Mouse; interface const Own = 1; implementation end.\n",
      "next.pas": "begin\n  InitMCGAMode\nend.\n",
    });
    const { stderr } = await build(tool);
    t.regex(stderr, /toolkits: kmouse\n/);
    t.regex(stderr, /InitMCGAMode is in the toolkit vidmem; add VidMem to the uses clause/);
    t.is(await run(), "1TRUE");
  });
}

test("a folder without a compiler is refused", async (t) => {
  const { folder, names } = project(t, C_SOURCES);
  const { status, stderr } = await realmode(["build", folder, "--compiler", folder]);
  t.is(status, 125);
  t.regex(stderr, /holds no compiler that is known; give the folder with one of TCC\.EXE/);
  t.deepEqual(names(), ["MAIN.C", "TWICE.C"]);
});
