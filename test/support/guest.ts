// Runs small guest programs on a machine with the built-in DOS.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FileContents } from "../../src/drives/memory-drive.js";
import { pcOf, type Machine, type RunResult } from "../../src/scripting/machine.js";
import { launch, type LaunchOptions } from "../../src/node/launch.js";
import { command } from "./prerequisites.js";

export { launch, pcOf };

/** What a test that passes source text needs. */
export const NASM = command("nasm");

/** A program's bytes, or the NASM source of a COM file. */
export type Guest = Uint8Array | string;

export interface GuestOptions extends LaunchOptions {
  /** More files for C:, which is in memory. */
  files?: FileContents;
}

/** The date of every guest, unless its test gives another. */
export const TEST_DATE = "1994-06-01T12:00:00";

/** Assembles a flat binary, at 100h unless the source has an `org`. It may include files from test/support. */
export function assemble(source: string): Uint8Array {
  const folder = mkdtempSync(join(tmpdir(), "realmode-guest-"));
  const [input, output] = [join(folder, "guest.asm"), join(folder, "guest.com")];
  try {
    writeFileSync(input, /^\s*\[?org\b/im.test(source) ? source : `org 100h\n${source}`);
    execFileSync(NASM.path, ["-f", "bin", "-I", "test/support/", "-I", "firmware/", "-o", output, input]);
    return new Uint8Array(readFileSync(output));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A machine that is about to run the program as C:\GUEST.COM. */
export function launchGuest(guest: Guest, { files, drives, ...options }: GuestOptions = {}): Promise<Machine> {
  const program = typeof guest === "string" ? assemble(guest) : guest;
  const C = { "GUEST.COM": program, ...files };
  return launch({ date: TEST_DATE, exec: "GUEST", drives: { C, ...drives }, ...options });
}

/** Runs the program to its end. The machine's screen, files and memory can be read afterwards. */
export async function runGuest(guest: Guest, options: GuestOptions = {}): Promise<RunResult & { machine: Machine }> {
  const machine = await launchGuest(guest, options);
  try {
    return { ...(await machine.waitForExit({ timeout: options.timeout ?? 30_000 })), machine };
  } finally {
    await machine.close();
  }
}
