// Tools of the time, each with the line that builds module number # of the project in sources.ts.
import { external, type Need } from "../../test/support/prerequisites.js";

export interface BuildJob {
  name: string;
  /** Drive D:. */
  tools: Need;
  line: string;
  /** The extension of what each line makes. */
  makes: string;
}

const MS_DOS_TOOLS = external("MS-DOS/v4.0/src/TOOLS");
const compiler = (name: string) => external(`dos_compilers/${name}`);

export const BUILD_JOBS: BuildJob[] = [
  { name: "masm", tools: MS_DOS_TOOLS, line: "MASM A#;", makes: ".OBJ" },
  { name: "microsoft-c", tools: MS_DOS_TOOLS, line: "CL /c /Ot C#.C", makes: ".OBJ" },
  { name: "turbo-c", tools: compiler("Borland Turbo C v2"), line: "TCC -c -O -Z C#.C", makes: ".OBJ" },
  { name: "turbo-pascal", tools: compiler("Borland Turbo Pascal v55"), line: "TPC /Q P#", makes: ".TPU" },
  { name: "turbo-c++", tools: compiler("Borland Turbo C++ v1"), line: "TCC -c -O -Z C#.C", makes: ".OBJ" },
  { name: "turbo-pascal-7", tools: compiler("Borland Turbo Pascal v7"), line: "TPC /Q P#", makes: ".TPU" },
  { name: "quickc", tools: compiler("Microsoft QuickC v2"), line: "QCL /c C#.C", makes: ".OBJ" },
  { name: "quickbasic", tools: compiler("Microsoft QuickBASIC v45"), line: "BC B#;", makes: ".OBJ" },
];
