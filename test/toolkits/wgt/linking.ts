// Programs that were written for the original: with declarations of their own, its libraries' names, and Turbo C.
import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { generateSdk } from "../../../src/sdk/sdk.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/wgt/toolkit.js";
import { testNeeding } from "../../support/needs.js";
import {
  buildWith,
  COMPILERS,
  type BuildOptions,
  type PeriodCompiler,
} from "../../support/outside/period-compilers.js";
import { external } from "../../support/prerequisites.js";
import { launch } from "./kit.js";

const ORIGINAL_HEADERS = external("arena/WD");
const { tc2, tcpp1 } = COMPILERS;

async function start(t: ExecutionContext, compiler: PeriodCompiler, source: string, options: BuildOptions = {}) {
  const { program } = await buildWith(compiler, source, { toolkits: [toolkit], ...options });
  return launch(t, program, { files: { "GAME.DAT": readFileSync("examples/game/game.dat") } });
}

async function statusOf(...values: Parameters<typeof start>) {
  return (await (await start(...values)).waitForExit()).exitCode;
}

testNeeding(ORIGINAL_HEADERS)("the library has every name that the original headers declare", (t) => {
  const headers = ["WGT4.H", "WGTMENU.H"].map((name) => readFileSync(`${ORIGINAL_HEADERS.path}/${name}`, "latin1"));
  const text = headers.join("").replace(/\/\*.*?\*\//gs, "");
  const routines = Array.from(text.matchAll(/^(?!extern|typedef)\w[\w *]*?(\w+) ?\(/gm), ([, name]) => name);
  const variables = Array.from(
    text.matchAll(/^extern (?!")(.*);/gm),
    ([, line]) => line.match(/[a-z]\w*(?=[,[)].|$)/g) ?? [],
  );
  const names = [...routines, ...variables.flat()];
  const library = Buffer.from(generateSdk(toolkit, "large")["WGT.LIB"]).toString("latin1");
  t.true(names.length > 170, `${names.length} names`);
  t.deepEqual(
    names.filter((name) => !library.includes(`${String.fromCharCode(name.length + 1)}_${name}`)),
    [],
  );
});

testNeeding(tc2)("a program with its own declarations links against the original libraries' names", async (t) => {
  const program = `#include <stdlib.h>
    char far *wnewblock(), *wfilesel();
    char far *sprites[2];
    int main(void) {
      char *name;
      vga256(); wcls(4); sprites[1] = wnewblock(0, 0, 7, 7); wcls(0);
      initspr(); spriteon(1, 300, 180, 1); drawspr();
      name = wfilesel("dat", "Load", 0, 0, (char far *) 0);
      if (name[0] != 'G') return 1;
      free(name);
      return malloc(9) == name ? wgetpixel(300, 180) : 2;
    }`;
  const libraries = ["WFILE.LIB", "WGT4.LIB", "WSPR.LIB"];
  const files = generateSdk(toolkit, "large", { originalLibraries: true });
  const machine = await start(t, tc2, program, { files, libraries });
  await machine.waitForIdle();
  await machine.play("{End}{Enter}");
  t.is((await machine.waitForExit()).exitCode, 4);
});

testNeeding(tc2)("a program reads a data library by itself, where findfile says", async (t) => {
  const program = `#include <string.h>
    #include <wgt4.h>
    int main(void) {
      char start[8];
      setlib("game.dat");
      libf = fopen(wgtlibrary, "rb");
      readheader();
      findfile("none.voc");
      if (lresult != 0) return 1;
      findfile("gem.voc");
      if (lresult != 1 || lsize < 26 || !checkpassword(password)) return 2;
      fsetpos(libf, &lfpos);
      fread(start, 1, 8, libf);
      return memcmp(start, "Creative", 8) ? 3 : 0;
    }`;
  t.is(await statusOf(t, tc2, program), 0);
});

testNeeding(tc2)("checkmenu returns to a C program for keys and moves, but not while a menu is open", async (t) => {
  const program = `#include <conio.h>
    #include <wgtmenu.h>
    char *menubar[10] = {"File"};
    int main(void) {
      int choice, keys = 0;
      vga256(); minit(); wtexttransparent(TEXTFGBG);
      dropdown[0].choice[0] = "Open"; dropdown[0].choice[1] = "Quit";
      initdropdowns(); showmenubar();
      do {
        choice = checkmenu();
        if (kbhit()) { getch(); keys++; }
        wgtprintf(0, 104, NULL, "x %d keys %d.", mx, keys);
      } while (choice < 0);
      return choice;
    }`;
  const machine = await start(t, tc2, program);
  await machine.waitForIdle();
  await machine.play("{move 200,100}{until x 200 keys 0.}k{until x 200 keys 1.}{move 10,4}{move 100,60}{wait 100}");
  t.regex(machine.screen.text(), /x 200 keys 1/);
  await machine.play("{click 10,25}");
  t.is((await machine.waitForExit()).exitCode, 1);
});

testNeeding(tcpp1)("a call in the order of version 3.5 stops the run, and names the dialect", async (t) => {
  const program = '#include <wgt.h>\nint main(void) { vga256(); wouttextxy(0, 0, "Hello", NULL); return 0; }';
  await t.throwsAsync(statusOf(t, tcpp1, program), { message: /realmode sdk wgt35/ });
});

/** With `random` as a name of its own, which Borland's `alloc.h` leaves free. */
const HEAP_USER = `#include <alloc.h>
  #include <mem.h>
  int random = 7;
  int main(void) {
    char *bytes = (char *) calloc(2, 1);
  #if __TURBOC__ >= 0x295
    struct heapinfo entry;
    entry.ptr = NULL;
    if (heapcheck() != _HEAPOK || heapwalk(&entry) != _HEAPOK || farheapcheck() < 0) return 1;
  #endif
    setmem(bytes, 1, random);
    movmem(bytes, bytes + 1, 1);
    return coreleft() > 0 && farcoreleft() > 0x10000L && sbrk(0) != NULL ? bytes[1] : 2;
  }`;

for (const [compiler, options] of [
  [tc2, { model: "small" }],
  [tcpp1, { model: "small" }],
  [tcpp1, { model: "large", cPlusPlus: true }],
] as const) {
  testNeeding(compiler)(
    `alloc.h and mem.h serve ${compiler.title} as its own do, in the ${options.model} model`,
    async (t) => {
      t.is(await statusOf(t, compiler, HEAP_USER, options), 7);
    },
  );
}

testNeeding(tc2)("turboc.h compiles after stdlib.h", async (t) => {
  const program =
    "#include <stdlib.h>\n#include <turboc.h>\nint main(void) { randomize(); delay(1); return random(1); }";
  t.is(await statusOf(t, tc2, program), 0);
});
