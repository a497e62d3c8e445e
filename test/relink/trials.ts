// Builds a toolkit's guest program with one compiler in one way, runs it, and checks what it did.
import { existsSync, readFileSync } from "node:fs";
import { cNameOf, cRoutinesOf, headersOf, libraryOf, unitsOf } from "../../src/sdk/outline.js";
import type { AnyToolkit } from "../../src/ts-bindings/host/toolkit.js";
import { launch, TEST_DATE } from "../support/guest.js";
import { buildWith, COMPILERS, runCompiler, sdkFiles } from "../support/outside/period-compilers.js";
import type { BuildOptions, PeriodCompiler } from "../support/outside/period-compilers.js";

export type Variant = Pick<BuildOptions, "model" | "options" | "cPlusPlus">;

const EXTENSIONS = { "turbo-c": "c", "microsoft-c": "c", "turbo-pascal": "pas", assembler: "asm" };
const RUN_TIME_HEADERS = ["stdio.h", "stdlib.h", "string.h", "conio.h"];
/** TLINK says "no stack" of every tiny program, and MASM and TASM count the warnings even if there are none. */
const WARNING = /^.*warning(?!: no stack| errors| messages: +None).*$/im;
const STATUS_OF_STAND_IN = 42;

/** Every memory model with all warnings on, and then the switches that change the language. */
export function variantsOf(tool: PeriodCompiler): Variant[] {
  if (tool.family === "assembler") return [{}];
  if (tool.family === "turbo-pascal") return [{}, { options: "/$R+ /$B+ /$F+" }];
  const [warnings, ...switches] = tool.family === "turbo-c" ? ["-w", "-p", "-A"] : ["/W3", "/Gc", "/Za"];
  const hasTiny = tool.family === "turbo-c" || tool === COMPILERS.msc6;
  const models = [...(hasTiny ? (["tiny"] as const) : []), "small", "medium", "compact", "large", "huge"] as const;
  return [
    ...models.map((model) => ({ model, options: warnings })),
    ...switches.map((own) => ({ model: "large" as const, options: `${warnings} ${own}` })),
    ...(tool === COMPILERS.tcpp1 ? [{ model: "large" as const, options: warnings, cPlusPlus: true }] : []),
  ];
}

/** Ours are in the languages that the toolkit was made for. */
export function guestProgram({ name }: AnyToolkit, { family }: PeriodCompiler): string | undefined {
  const extension = EXTENSIONS[family];
  const path = `test/relink/programs/${extension}/${name}.${extension}`;
  return existsSync(path) ? readFileSync(path, "latin1") : undefined;
}

/** For another language: a program that takes in the SDK and only ends. */
function standIn(toolkit: AnyToolkit, { family }: PeriodCompiler): string {
  const status = STATUS_OF_STAND_IN;
  if (family === "turbo-pascal")
    return `{ status ${status} }\nuses ${unitsOf(toolkit).join(", ")};\nbegin Halt(${status}) end.\n`;
  return `/* status ${status} */\nint REALMODE_CDECL main(void) { return ${status}; }\n`;
}

/** Puts the compiler's headers and all the toolkit's before the program, and has every routine linked. */
function withWholeSdk(toolkit: AnyToolkit, source: string): string {
  const linkable = cRoutinesOf(toolkit).filter(([, { handsOver }]) => !handsOver);
  return [
    ...[...RUN_TIME_HEADERS, ...headersOf(toolkit)].map((header) => `#include <${header}>`),
    "void never_called(void);",
    "void never_called(void) {",
    ...linkable.map(cNameOf).map((name) => `#ifndef ${name}\n  printf("", ${name});\n#endif`),
    "}",
    source,
  ].join("\n");
}

/** The linker that comes with TASM 3.2 needs protected mode, so both assemblers get Microsoft's. */
async function assemble(toolkit: AnyToolkit, tool: PeriodCompiler, source: string): ReturnType<typeof buildWith> {
  const line = `${tool === COMPILERS.tasm ? "TASM" : "MASM"} MAIN;`;
  const assembled = await runCompiler(tool, [line], { "MAIN.ASM": source.replaceAll("\n", "\r\n") });
  const objects = { ...sdkFiles([toolkit]), ...assembled.files };
  const { files, output } = await runCompiler(COMPILERS.masm, [`LINK MAIN,,,${libraryOf(toolkit)};`], objects);
  return { program: files["MAIN.EXE"], output: assembled.output + output };
}

/** A program's first line says how it ends, what it then shows, and whether it waits for a click. */
export async function checkProgram(program: Uint8Array, source: string): Promise<void> {
  const [promise] = source.split("\n");
  const name = String.fromCharCode(program[0], program[1]) === "MZ" ? "MAIN.EXE" : "MAIN.COM";
  const machine = await launch({ date: TEST_DATE, drives: { C: { [name]: program } }, exec: "MAIN" });
  try {
    if (promise.includes("clicked")) await machine.play("{wait 500}{click 3,3}");
    const { exitCode } = await machine.waitForExit({ timeout: 5000 });
    const [status, shown] = [/status (\d+)/, /shows "(.*?)"/].map((pattern) => pattern.exec(promise)?.[1]);
    if (String(exitCode) !== status) throw new Error(`it ended with status ${exitCode} and not ${status}`);
    if (shown && !machine.screen.text().includes(shown)) throw new Error(`it does not show "${shown}"`);
  } finally {
    await machine.close();
  }
}

/** Throws at an error, a warning or a wrong result. */
export async function trial(toolkit: AnyToolkit, tool: PeriodCompiler, variant: Variant): Promise<void> {
  const source = guestProgram(toolkit, tool) ?? standIn(toolkit, tool);
  const whole = EXTENSIONS[tool.family] === "c" ? withWholeSdk(toolkit, source) : source;
  const { program, output } =
    tool.family === "assembler"
      ? await assemble(toolkit, tool, source)
      : await buildWith(tool, whole, { toolkits: [toolkit], ...variant });
  const warning = WARNING.exec(output.replaceAll("\r", "\n"));
  if (warning) throw new Error(warning[0]);
  await checkProgram(program, source);
}
