// node scripts/run.js test/sdk/write-released.ts COMMAND
//
// Links guest programs against the SDKs that a release's `realmode` command writes, with free compilers.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BCC } from "../support/outside/bcc.js";
import { inFolder } from "../support/dos-job.js";
import { compilePascal } from "../support/outside/free-pascal.js";
import { NASM } from "../support/guest.js";
import { RELEASED, SAMPLES } from "./released.js";

const [command] = process.argv.slice(2);
/** Like one of Turbo Pascal's, the program leaves DOS no memory. */
const WHOLE_HEAP = "{$M 16384, 0, 655360}";

function build(toolkit: string, source: string, isPascal: boolean): Uint8Array {
  return inFolder({ "main.c": source }, (cwd) => {
    execFileSync(process.execPath, [command, "sdk", toolkit, "--model", "small", "--out", cwd]);
    if (isPascal) {
      const files = Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name))]));
      return compilePascal(WHOLE_HEAP + source, { files });
    }
    execFileSync(NASM.path, ["-f", "as86", `${toolkit}.inc`, "-o", "sdk.o"], { cwd });
    execFileSync(BCC.path, ["-ansi", "-Md", "-I.", "-DREALMODE_CDECL=", "main.c", "sdk.o", "-o", "main.com"], { cwd });
    return readFileSync(join(cwd, "main.com"));
  });
}

mkdirSync(SAMPLES, { recursive: true });
for (const { toolkit, program, source } of RELEASED) {
  writeFileSync(program, build(toolkit, source, program.endsWith(".exe")));
}
