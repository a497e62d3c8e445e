// Builds DOS programs with Bruce Evans's C compiler.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inFolder } from "../dos-job.js";
import { command } from "../prerequisites.js";

export const BCC = command("bcc");

/** Returns the COM file. */
export function compileWithBcc(source: string | Uint8Array): Buffer {
  return inFolder({ "main.c": source }, (cwd) => {
    execFileSync(BCC.path, ["-ansi", "-Md", "-O", "-o", "main.com", "main.c"], { cwd, stdio: "pipe" });
    return readFileSync(join(cwd, "main.com"));
  });
}
