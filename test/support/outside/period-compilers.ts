// Borland's and Microsoft's compilers of the time, run on realmode itself with the compiler's folder as D:.
import type { FileContents } from "../../../src/drives/memory-drive.js";
import { generateSdk } from "../../../src/sdk/sdk.js";
import type { AnyToolkit } from "../../../src/ts-bindings/host/toolkit.js";
import { libraryOf } from "../../../src/sdk/outline.js";
import type { MemoryModel } from "../../../src/ts-bindings/types/guest.js";
import { launch, TEST_DATE } from "../guest.js";
import type { ToolsResult } from "./microsoft-c.js";
import { external, type Need } from "../prerequisites.js";

export type CModel = MemoryModel | "tiny" | "huge";

/** It is a `Need`, so `testNeeding(COMPILERS.tc2)` works. */
export interface PeriodCompiler extends Need {
  readonly family: "turbo-c" | "microsoft-c" | "turbo-pascal" | "assembler";
  readonly title: string;
}

function compiler(family: PeriodCompiler["family"], title: string, folder: string): PeriodCompiler {
  return { ...external(`dos_compilers/${folder}`), family, title };
}

export const COMPILERS = {
  tc2: compiler("turbo-c", "Turbo C 2", "Borland Turbo C v2"),
  tcpp1: compiler("turbo-c", "Turbo C++ 1", "Borland Turbo C++ v1"),
  qc2: compiler("microsoft-c", "QuickC 2", "Microsoft QuickC v2"),
  msc5: compiler("microsoft-c", "Microsoft C 5.1", "Microsoft C v5"),
  msc6: compiler("microsoft-c", "Microsoft C 6", "Microsoft C v6ax"),
  tp4: compiler("turbo-pascal", "Turbo Pascal 4", "Borland Turbo Pascal v4"),
  tp5: compiler("turbo-pascal", "Turbo Pascal 5", "Borland Turbo Pascal v5"),
  tp55: compiler("turbo-pascal", "Turbo Pascal 5.5", "Borland Turbo Pascal v55"),
  tp6: compiler("turbo-pascal", "Turbo Pascal 6", "Borland Turbo Pascal v6"),
  tp7: compiler("turbo-pascal", "Turbo Pascal 7", "Borland Turbo Pascal v7"),
  masm: compiler("assembler", "MASM 5", "Microsoft MASM v5"),
  tasm: compiler("assembler", "TASM 3.2", "Borland Turbo Assembler v32"),
};

export interface BuildOptions {
  /** Their SDKs are put in C:\, and a C program is linked with their libraries. */
  toolkits?: readonly AnyToolkit[];
  /** For C. Default: large. */
  model?: CModel;
  /** More files for C:\. They replace files of the SDKs that have the same name. */
  files?: FileContents;
  /** More switches, sources or objects for the compiler. */
  options?: string;
  /** Default: the toolkits' own. */
  libraries?: readonly string[];
  /** Compiles the source as C++, which only Turbo C++ can. */
  cPlusPlus?: boolean;
}

const ENV = { PATH: "D:\\;D:\\BIN;D:\\BINB", INCLUDE: "C:\\;D:\\INCLUDE;D:\\INC", LIB: "C:\\;D:\\LIB" };
const EMULATED_TIMEOUT_MS = 600_000;
/** TLINK and CL can end with status 0 after these. */
const COMPLAINT = /(^|[ :])(fatal|error)[ :](?!messages: *None)|undefined symbol|unresolved|fixup overflow/im;

/** Runs command lines in C:\, which holds `files`. Throws, with the output, at the first that fails or complains. */
export async function runCompiler(
  tool: PeriodCompiler,
  commands: readonly string[],
  files: FileContents = {},
): Promise<ToolsResult> {
  // Microsoft C 6.00AX wants a DOS extender on a 286 or better, and for all passes but these.
  const setUp =
    tool === COMPILERS.msc6 ? ({ cpu: "186", env: { ...ENV, CL: "/B1 C1L /B2 C2L" } } as const) : { env: ENV };
  const C = { "TPC.CFG": "/UD:\\;D:\\UNITS;D:\\BGI\r\n", ...files };
  const machine = await launch({ date: TEST_DATE, drives: { C, D: tool.path }, ...setUp });
  try {
    let output = "";
    for (const line of commands) {
      const { exitCode, stdout, stderr } = await machine.exec(line, { stdin: "", timeout: EMULATED_TIMEOUT_MS });
      output += stdout + stderr;
      if (exitCode !== 0 || COMPLAINT.test(stdout + stderr)) {
        throw new Error(`${line} ended with status ${exitCode}:\n${output.replace(/[^\n]*\r(?!\n)/g, "")}`);
      }
    }
    return { output, files: Object.fromEntries(machine.files.list().map((name) => [name, machine.files.read(name)])) };
  } finally {
    await machine.close();
  }
}

const written = new Map<AnyToolkit, Partial<Record<MemoryModel, Record<string, Uint8Array>>>>();

/** A large SDK takes longer to write than a program to compile. */
function sdkOf(toolkit: AnyToolkit, model: MemoryModel): Record<string, Uint8Array> {
  const byModel = written.get(toolkit) ?? {};
  written.set(toolkit, byModel);
  return (byModel[model] ??= generateSdk(toolkit, model, { originalLibraries: true }));
}

/** What `realmode sdk` writes for each toolkit, by upper-case name. */
export function sdkFiles(toolkits: readonly AnyToolkit[], model: CModel = "large"): Record<string, Uint8Array> {
  const own = model === "tiny" ? "small" : model === "huge" ? "large" : model;
  const files = toolkits.flatMap((toolkit) => Object.entries(sdkOf(toolkit, own)));
  return Object.fromEntries(files.map(([name, bytes]) => [name.toUpperCase(), bytes]));
}

function commandLine(tool: PeriodCompiler, main: string, build: BuildOptions): string {
  const { toolkits = [], model = "large", options = "" } = build;
  const libraries = (build.libraries ?? toolkits.map((toolkit) => libraryOf(toolkit))).join(" ");
  if (tool.family === "turbo-pascal") return `TPC /M ${options} ${main}`;
  if (tool.family === "turbo-c") {
    return `TCC -m${model[0]} -I.;D:\\INCLUDE -LD:\\LIB -eMAIN ${options} ${main} ${libraries}`;
  }
  const letter = model[0].toUpperCase();
  const runTime = model === "huge" ? "L" : letter;
  // This copy of QuickC has the parts of its run-time libraries, and has combined them only for the small model.
  const parts = tool === COMPILERS.qc2 ? `/NOD ${runTime}LIBC ${runTime}LIBFP LIBH EM` : "";
  const driver = tool === COMPILERS.qc2 ? "QCL" : "CL";
  const program = model === "tiny" ? "MAIN.COM" : "MAIN.EXE";
  // Microsoft C 6.00AX does not tell headers that the model is tiny.
  const tiny = model === "tiny" ? "/DM_I86TM" : "";
  return `${driver} /A${letter} ${tiny} /Fe${program} ${options} ${main} /link ${parts} ${libraries}`;
}

/** Compiles and links a C or Pascal program. Gives the program and what the compiler printed, or throws with that. */
export async function buildWith(
  tool: PeriodCompiler,
  source: string | Uint8Array,
  build: BuildOptions = {},
): Promise<{ program: Uint8Array; output: string }> {
  const main = tool.family === "turbo-pascal" ? "MAIN.PAS" : build.cPlusPlus ? "MAIN.CPP" : "MAIN.C";
  const own = Object.entries({ ...build.files, [main]: source }).map(([name, contents]) => [
    name.toUpperCase(),
    typeof contents === "string" ? contents.replace(/\r?\n/g, "\r\n") : contents,
  ]);
  const all = { ...sdkFiles(build.toolkits ?? [], build.model), ...Object.fromEntries(own) };
  const { files, output } = await runCompiler(tool, [commandLine(tool, main, build)], all);
  return { program: files["MAIN.EXE"] ?? files["MAIN.COM"], output };
}
