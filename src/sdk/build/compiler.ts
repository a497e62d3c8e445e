// Recognises a compiler by its files, and gathers them in one directory.
import { decodeCp437 } from "../../base/cp437.js";
import { RealmodeError } from "../../base/errors.js";
import type { Drive, DrivePath } from "../../drives/drive.js";
import { NO_BYTES, readFile } from "../../drives/files.js";
import { splitName } from "../../drives/names.js";
import { isDirectory } from "../../drives/tree-drive.js";
import type { MachineOptions } from "../../pc/options.js";

export type Family = "turbo-c" | "microsoft-c" | "turbo-pascal";

/** Files by upper-case name. */
export type Toolbox = Map<string, Uint8Array>;

export interface Compiler {
  readonly family: Family;
  readonly title: string;
  /** The command that compiles. */
  readonly driver: string;
  /** Its programs, headers, libraries and units, whatever directories they were installed in. */
  readonly toolbox: Toolbox;
  /** What it asks of the PC. */
  readonly needs: Pick<MachineOptions, "cpu" | "env">;
}

/** By family: the names of its command-line compilers, of which one may stand in for another. */
export const DRIVERS: Readonly<Record<Family, readonly string[]>> = {
  "turbo-c": ["TCC", "BCC"],
  "microsoft-c": ["CL", "QCL"],
  "turbo-pascal": ["TPC", "BPC"],
};

const TITLES: Readonly<Record<string, string>> = {
  TCC: "Turbo C",
  BCC: "Borland C++",
  CL: "Microsoft C",
  QCL: "QuickC",
  TPC: "Turbo Pascal",
  BPC: "Borland Pascal",
};

/** A directory with one of these is part of the compiler, and not of its examples. */
const LANDMARKS =
  /^(T?LINK\.EXE|N?MAKE\.EXE|[MT]ASM\.EXE|STDIO\.H|C0S\.OBJ|SLIBC\w*\.LIB|GRAPH\.TPU|APP\.TPU|CGA\.BGI)$/;
const NOT_TOOLS = ["C", "CPP", "PAS", "ASM", "MAK", "PRJ", "BAT", "CFG", "DOC", "HLP", "TCH", "TPH"];
const DEEPEST_TOOLS = 2;
const NEEDS_EXTENDER = "cannot be run in DOS mode";

function* toolDirectories(drive: Drive, directory: DrivePath): Generator<DrivePath> {
  const entries = drive.list(directory);
  const isTool = (name: string): boolean =>
    LANDMARKS.test(name) || (name.endsWith(".EXE") && splitName(name)[0] in TITLES);
  if (entries.some(({ name }) => isTool(name))) yield directory;
  if (directory.length === DEEPEST_TOOLS) return;
  for (const { name } of entries.filter(isDirectory)) yield* toolDirectories(drive, [...directory, name]);
}

/** Adds the tools on a drive, leaving alone those of the same name that are there. */
export function gatherTools(drive: Drive, toolbox: Toolbox): void {
  const add = (directory: DrivePath, prefix: string): void => {
    for (const entry of drive.list(directory)) {
      const [path, name] = [[...directory, entry.name], prefix + entry.name];
      if (isDirectory(entry) && name === "SYS") add(path, "SYS/");
      if (isDirectory(entry) || NOT_TOOLS.includes(splitName(entry.name)[1]) || toolbox.has(name)) continue;
      toolbox.set(name, readFile(drive, path));
    }
  };
  for (const directory of toolDirectories(drive, [])) add(directory, "");
}

/** With the version that the program announces, unless it is packed. */
function titleOf(driver: string, program: Uint8Array): string {
  const [, plusPlus = "", version] =
    /(?:Compiler|Pascal|C(\+\+)?) +Version (\d\.\d\w*)/.exec(decodeCp437(program)) ?? [];
  const title = TITLES[driver] + (driver === "TCC" ? plusPlus : "");
  return version ? `${title} ${version}` : title;
}

/** Microsoft C 6.00AX starts a DOS extender on a 286 or better. Without one it has only its large passes, and no NMAKE. */
function withoutExtender(compiler: Compiler): Compiler {
  const { toolbox } = compiler;
  if (!decodeCp437(toolbox.get("C1.EXE") ?? NO_BYTES).includes(NEEDS_EXTENDER)) return compiler;
  toolbox.delete("NMAKE.EXE");
  return { ...compiler, needs: { cpu: "186", env: { CL: "/B1 C1L /B2 C2L" } } };
}

/** `name` is what messages call the drive. */
export function recogniseCompiler(drive: Drive, name: string): Compiler {
  const isThere = (driver: string): boolean => [[], ["BIN"]].some((folder) => drive.stat([...folder, `${driver}.EXE`]));
  for (const [family, drivers] of Object.entries(DRIVERS) as [Family, readonly string[]][]) {
    const driver = drivers.find(isThere);
    if (driver === undefined) continue;
    const toolbox: Toolbox = new Map();
    gatherTools(drive, toolbox);
    const program = toolbox.get(`${driver}.EXE`) ?? NO_BYTES;
    for (const other of drivers) if (!toolbox.has(`${other}.EXE`)) toolbox.set(`${other}.EXE`, program);
    return withoutExtender({ family, driver, toolbox, title: titleOf(driver, program), needs: {} });
  }
  const wanted = Object.keys(TITLES).map((driver) => `${driver}.EXE`);
  throw new RealmodeError(`${name} holds no compiler that is known; give the folder with one of ${wanted.join(", ")}`);
}

/** Whether the compiler has a header, library or unit of that name. Turbo Pascal keeps Crt in TURBO.TPL. */
export function isSuppliedBy({ toolbox }: Compiler, name: string): boolean {
  return toolbox.has(name) || (name === "CRT.PAS" && toolbox.has("TURBO.TPL"));
}
