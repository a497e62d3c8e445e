// What old makefiles and old sources ask of an SDK, beyond its routines.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toolkit as flashpac } from "../../src/ts-bindings/toolkits/flashpac/toolkit.js";
import { toolkit as os2mou } from "../../src/ts-bindings/toolkits/os2mou/toolkit.js";
import { toolkit as pcw } from "../../src/ts-bindings/toolkits/pcw/toolkit.js";
import { toolkit as thedraw } from "../../src/ts-bindings/toolkits/thedraw/toolkit.js";
import { generateSdk } from "../../src/sdk/sdk.js";
import { BCC } from "../support/outside/bcc.js";
import { inFolder } from "../support/dos-job.js";
import { FREE_PASCAL } from "../support/outside/free-pascal.js";
import { launch, NASM } from "../support/guest.js";
import { MICROSOFT_C, runMicrosoftTools } from "../support/outside/microsoft-c.js";
import { testNeeding } from "../support/needs.js";
import { buildWithPascal } from "../support/toolkits.js";

const THREE_TOOLKITS = `#include <stdio.h>
#include <pcwproto.h>
#include <fpclib.h>
#include "uncrunch.h"
enum { END, ESC };
main() {
  INT buttons;
  uncrunch("\\017ab", (char far *) 0xB8000000L, 3);
  printf("%c %d", getchr(1, 2), MResetMouse(&buttons));
  return END;
}`;

testNeeding(MICROSOFT_C)("three toolkits link into one program, TheDraw under its objects' names", async (t) => {
  for (const [model, line] of [
    ["medium", "CL /AM MAIN.C UNCRUN_F.OBJ /link PCW FLASHPAC"],
    ["small", "CL /AS MAIN.C UNCRUN_N.OBJ /link PCW FLASHPAC"],
  ] as const) {
    const files = Object.assign({}, ...[pcw, flashpac, thedraw].map((toolkit) => generateSdk(toolkit, model)));
    t.regex((await runMicrosoftTools([line, "MAIN"], { ...files, "MAIN.C": THREE_TOOLKITS })).output, /b -1/);
  }
});

testNeeding(MICROSOFT_C)("a library for another model does not link", async (t) => {
  const files = { ...generateSdk(pcw, "large"), "MAIN.C": "#include <pcwproto.h>\nmain() { vcls(); }" };
  await t.throwsAsync(runMicrosoftTools(["CL /AM MAIN.C /link PCW"], files), { message: /PCW_LIB_for_medium_model/ });
});

testNeeding(MICROSOFT_C)("the colours give way to an enumeration like that in Borland's conio.h", async (t) => {
  const source = "#include <pcwproto.h>\n#if !defined(__COLORS)\nenum COLORS { BLACK, BLUE };\n#endif\n";
  const files = { ...generateSdk(pcw, "small"), "MAIN.C": source };
  await t.notThrowsAsync(runMicrosoftTools(["CL /c /D__TURBOC__ MAIN.C"], files));
});

testNeeding(FREE_PASCAL)("FlashPac's unit has the original's name", (t) => {
  t.notThrows(() => buildWithPascal(flashpac, "uses FPMouse; begin MShowCursor end."));
});

testNeeding(BCC, NASM)("bcc links the NASM includes, with their variables", async (t) => {
  const source = `#include <pcwproto.h>
#include <os2.h>
main() {
  PTRLOC at;
  MouGetPtrPos(&at, 0);
  qprintf(1, 1, WHITE, BLUE, "%d %ld %ld", Vbump, at.row, at.col);
}`;
  const files = { ...generateSdk(pcw, "small"), ...generateSdk(os2mou, "small"), "main.c": source };
  const program = inFolder(files, (cwd) => {
    for (const name of ["pcw", "os2mou"])
      execFileSync(NASM.path, ["-f", "as86", `${name}.inc`, "-o", `${name}.o`], { cwd });
    execFileSync(BCC.path, ["-ansi", "-Md", "-I.", "main.c", "pcw.o", "os2mou.o", "-o", "main.com"], { cwd });
    return readFileSync(join(cwd, "main.com"));
  });
  const machine = await launch({ drives: { C: { "MAIN.COM": program } }, exec: "MAIN" });
  t.teardown(() => machine.close());
  await machine.waitForExit();
  t.is(machine.screen.text().trim(), "160 12 40");
});
