// The DOS programs that every emulator runs. Each checksum is one that v86, js-dos and DOSBox agree on.
import { readFileSync } from "node:fs";
import { BCC, compileWithBcc } from "../test/support/outside/bcc.js";
import { type DosJob, filesIn } from "../test/support/dos-job.js";
import { compilePascal, FREE_PASCAL } from "../test/support/outside/free-pascal.js";
import { external, type Need } from "../test/support/prerequisites.js";

export interface Program {
  name: string;
  checksum: string;
  needs: Need[];
  job(): DosJob;
  /** For a job that builds the program which prints the checksum: the file that it must leave. */
  builds?: string;
}

const MICROSOFT_C = external("MS-DOS/v4.0/src/TOOLS");
const source = (name: string) => readFileSync(`bench/programs/${name}`);

function program(name: string, checksum: string, needs: Need[], file: string, build: () => Uint8Array): Program {
  return { name, checksum, needs, job: () => ({ files: { [file]: build() }, commands: [file] }) };
}

const assembled = (name: string, checksum: string) => program(name, checksum, [], "P.COM", () => source(`${name}.com`));

const inC = (name: string, checksum: string) =>
  program(name, checksum, [BCC], "P.COM", () => compileWithBcc(source(`${name}.c`)));

const inPascal = (name: string, checksum: string) =>
  program(name, checksum, [FREE_PASCAL], "P.EXE", () => compilePascal(source(`${name}.pas`).toString()));

function compileWithMicrosoftC(): DosJob {
  const wanted = /^(C[L123]|LINK|BLD\/INC\/|BLD\/LIB\/LLIBCE)/;
  const tools = Object.entries(filesIn(MICROSOFT_C.path)).filter(([path]) => wanted.test(path));
  return {
    files: { ...Object.fromEntries(tools), "LZW.C": source("lzw.c") },
    env: { PATH: "C:\\", INCLUDE: "C:\\BLD\\INC", LIB: "C:\\BLD\\LIB" },
    commands: ["CL /AL /Ox LZW.C"],
  };
}

export const EMPTY = assembled("empty", "0000");

export const PROGRAMS: Program[] = [
  assembled("sieve", "E7E0"),
  assembled("crc", "5D27"),
  assembled("calls", "BE30"),
  assembled("pixels", "9409"),
  assembled("planar", "3773"),
  assembled("patch", "0383"),
  inC("lzw", "48D1"),
  assembled("hash32", "701B"),
  assembled("divide", "D86F"),
  assembled("mandel", "F701"),
  assembled("modex", "82CF"),
  assembled("strings", "51FB"),
  inC("switch", "8FB6"),
  inPascal("tree", "BA13"),
  { name: "compile", checksum: "48D1", needs: [MICROSOFT_C], job: compileWithMicrosoftC, builds: "LZW.EXE" },
];
