// Microsoft C 5.1 and its companions (MASM, LINK, LIB, NMAKE), run on realmode itself.
import type { FileContents } from "../../../src/drives/memory-drive.js";
import { launch, TEST_DATE } from "../guest.js";
import { external } from "../prerequisites.js";

export const MICROSOFT_C = external("MS-DOS/v4.0/src/TOOLS");

/** For a machine that has the tools as D:. */
export const MICROSOFT_ENV = { PATH: "D:\\", INCLUDE: "C:\\;D:\\BLD\\INC", LIB: "C:\\;D:\\BLD\\LIB" };

export type MemoryModel = "small" | "medium" | "compact" | "large";

export interface MicrosoftCOptions {
  model?: MemoryModel;
  /** Headers, libraries and other sources, which are put in C:\ with the program. */
  files?: FileContents;
  /** More switches, sources or objects for CL, such as "/Ox". */
  options?: string;
  /** Libraries to link with, such as "WGT.LIB". */
  libraries?: string[];
}

export interface ToolsResult {
  /** Standard output and standard error of all the commands. */
  output: string;
  /** C: afterwards, by upper-case path. */
  files: Record<string, Uint8Array>;
}

const EMULATED_TIMEOUT_MS = 300_000;

/** Runs command lines in C:\, which holds `files`. Throws, with the output, at the first that fails. */
export async function runMicrosoftTools(commands: string[], files: FileContents = {}): Promise<ToolsResult> {
  const machine = await launch({ date: TEST_DATE, drives: { C: files, D: MICROSOFT_C.path }, env: MICROSOFT_ENV });
  try {
    let output = "";
    for (const line of commands) {
      const { exitCode, stdout, stderr } = await machine.exec(line, { stdin: "", timeout: EMULATED_TIMEOUT_MS });
      output += stdout + stderr;
      if (exitCode !== 0) throw new Error(`${line} ended with status ${exitCode}:\n${output}`);
    }
    return { output, files: Object.fromEntries(machine.files.list().map((path) => [path, machine.files.read(path)])) };
  } finally {
    await machine.close();
  }
}

/** Compiles and links a C program, and returns the EXE file. */
export async function compileWithMicrosoftC(
  source: string | Uint8Array,
  { model = "small", files, options = "", libraries = [] }: MicrosoftCOptions = {},
): Promise<Uint8Array> {
  const link = libraries.length > 0 ? `/link ${libraries.join(" ")}` : "";
  const line = `CL /A${model[0].toUpperCase()} /FeMAIN.EXE ${options} MAIN.C ${link}`;
  const result = await runMicrosoftTools([line], { ...files, "MAIN.C": source });
  return result.files["MAIN.EXE"];
}
