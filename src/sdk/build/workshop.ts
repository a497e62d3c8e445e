// The drives of a build. An old recipe names the directories of its author's disk, such as C:\TC\LIB, so each of those
// is made to hold the whole toolbox. They are in memory: the compiler's own folder is only read.
import { encodeCp437 } from "../../base/cp437.js";
import type { Drive } from "../../drives/drive.js";
import { walk } from "../../drives/files.js";
import { MemoryDrive } from "../../drives/memory-drive.js";
import { formatPath, isShortName } from "../../drives/names.js";
import { EARLIEST_TIMESTAMP } from "../../drives/timestamp.js";
import type { Toolbox } from "./compiler.js";
import type { Project } from "./project.js";
import { UnderlaidDrive } from "./underlaid-drive.js";

export const ENVIRONMENT = { PATH: "D:\\", INCLUDE: "C:\\;D:\\", LIB: "C:\\;D:\\", TMP: "D:\\" };

/** Borland's compilers read these from their own directory, unless the current one has them. */
const SETTINGS = { "TURBOC.CFG": "-IC:\\;D:\\\r\n-LC:\\;D:\\\r\n", "TPC.CFG": "/UD:\\\r\n" };

/** After a separator, or after a switch that takes a directory. */
const ABSOLUTE_PATH = /(?:^|[\s=;,+@"]|[-/][ILUTO])(?:([A-Y]):)?((?:\\[\w$.-]+)+)/gim;
/** Borland's linker looks for these in the current directory alone. */
const LINKER_INPUT = /^(C0\w\.OBJ|\w+\.LIB)$/;
const MOST_DIRECTORIES = 32;

/** Each as its drive's letter and its path. A path that ends in a tool's name stands for that tool's directory. */
function directoriesIn(recipe: string, toolbox: Toolbox): [letter: string, path: string[]][] {
  const isTool = (name: string): boolean => ["", ".EXE", ".LIB", ".OBJ"].some((end) => toolbox.has(name + end));
  const found = Array.from(recipe.toUpperCase().matchAll(ABSOLUTE_PATH), ([, letter = "C", text]) => {
    const path = text.split("\\").slice(1);
    const last = path[path.length - 1];
    // LIB is a program too.
    const directories = isTool(last)
      ? [path.slice(0, -1), ...(last === "LIB" ? [path] : [])]
      : last.includes(".")
        ? []
        : [path];
    return directories.filter((one) => one.every(isShortName)).map((one): [string, string[]] => [letter, one]);
  });
  return [...new Map(found.flat().map((one) => [one.join(), one])).values()].slice(0, MOST_DIRECTORIES);
}

export class Workshop {
  readonly drives: Record<string, Drive>;
  private readonly inMemory: [letter: string, drive: MemoryDrive][];

  /** The project is C:, and the toolbox is D:. */
  constructor(project: Project, tools: Toolbox, recipe: string) {
    const settings = Object.entries(SETTINGS).map(([name, text]) => [name, encodeCp437(text)] as const);
    const toolbox = new Map([...tools, ...settings]);
    const contents: Record<string, Record<string, Uint8Array>> = {
      C: Object.fromEntries([...toolbox].filter(([name]) => LINKER_INPUT.test(name))),
      D: Object.fromEntries(toolbox),
    };
    for (const [letter, path] of directoriesIn(recipe, toolbox)) {
      if (letter === "C" && project.drive.stat(path)) continue;
      for (const [name, bytes] of toolbox) (contents[letter] ??= {})[[...path, name].join("/")] = bytes;
    }
    this.inMemory = Object.entries(contents).map(([letter, files]) => [letter, new MemoryDrive(files)]);
    const drives = Object.fromEntries(this.inMemory);
    this.drives = { ...drives, C: new UnderlaidDrive(project.drive, drives.C) };
  }

  /** Programs and libraries that the build put outside the project's folder. */
  strayResults(): string[] {
    return this.inMemory.flatMap(([letter, drive]) =>
      [...walk(drive)]
        .filter(([, { name, modified }]) => modified !== EARLIEST_TIMESTAMP && /\.(EXE|COM|LIB)$/.test(name))
        .map(([path]) => `${letter}:${formatPath(path)}`),
    );
  }
}
