// Runs the built command, as a user would.
import type { ExecutionContext } from "ava";
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const REALMODE = resolve("dist/realmode.cjs");

export interface Finished {
  status: number | null;
  /** Each byte is one character. */
  stdout: string;
  stderr: string;
}

/** Standard input is `input` and then its end; with null, it is a pipe that stays open and silent. */
export function realmode(args: string[], input: string | Uint8Array | Promise<string> | null = ""): Promise<Finished> {
  const child = spawn(process.execPath, [REALMODE, ...args], { timeout: 120_000, killSignal: "SIGKILL" });
  const streams = { stdout: "", stderr: "" };
  child.stdout.setEncoding("latin1").on("data", (text) => (streams.stdout += text));
  child.stderr.setEncoding("latin1").on("data", (text) => (streams.stderr += text));
  child.stdin.on("error", () => {});
  if (input !== null) void Promise.resolve(input).then((data) => child.stdin.end(data));
  return new Promise((done) => child.on("close", (status) => done({ status, ...streams })));
}

/** A folder with these files, which goes when the test ends. */
export function scratchFolder(t: ExecutionContext, files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "realmode-test-"));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
