// The drives of a build. An old recipe names the directories of its author's disk, such as C:\TC\LIB, so each of those
// is made to hold the whole toolbox. They are in memory: the compiler's own folder is only read.
import { encodeCp437 } from "../../base/cp437.js";
import type { Drive, DrivePath } from "../../drives/drive.js";
import { makeDirectories, walk } from "../../drives/files.js";
import { MemoryDrive } from "../../drives/memory-drive.js";
import { formatPath, isShortName } from "../../drives/names.js";
import { EARLIEST_TIMESTAMP } from "../../drives/timestamp.js";
import type { Toolbox } from "./compiler.js";
import type { Project } from "./project.js";
import { UnderlaidDrive } from "./underlaid-drive.js";

export const ENVIRONMENT = { PATH: "D:\\", INCLUDE: ".;D:\\", LIB: ".;D:\\", TMP: "D:\\" };

/** Borland's compilers read these from their own directory, unless the current one has them. */
const SETTINGS = { "TURBOC.CFG": "-I.;D:\\\r\n-L.;D:\\\r\n", "TPC.CFG": "/UD:\\\r\n" };

/** A path from the root or from above the project, after a separator or a switch that takes a directory. */
const OUTSIDE_PATH = /(?:^|[\s=;,+@"]|[-/][ILUTO])(?:(?:([A-Y]):)?\\|((?:\.\.\\){1,4}))([\w$][\w$.\\-]*)/gm;
const UP = "..\\";
/** Borland's linker looks for these in the current directory alone. */
const LINKER_INPUT = /^(C0\w\.OBJ|\w+\.LIB)$/;
const MOST_DIRECTORIES = 32;

interface Directory {
  readonly letter: string;
  readonly path: DrivePath;
}

/** The project lies at the root, unless its recipe climbs out of it. */
function homeFor(recipe: string): DrivePath {
  const climbs = Array.from(recipe.toUpperCase().matchAll(OUTSIDE_PATH), ([, , up = ""]) => up.length / UP.length);
  return new Array<string>(climbs.reduce((most, climb) => Math.max(most, climb), 0)).fill("PROJECT");
}

/** A path that ends in a tool's name stands for that tool's directory. LIB can be either. */
function directoriesIn(recipe: string, home: DrivePath, toolbox: Toolbox): Directory[] {
  const isTool = (name: string): boolean => ["", ".EXE", ".LIB", ".OBJ"].some((end) => toolbox.has(name + end));
  const found = [...recipe.toUpperCase().matchAll(OUTSIDE_PATH)].flatMap(([, letter = "C", up, rest]) => {
    const path = [...(up ? home.slice(up.length / UP.length) : []), ...rest.split("\\").filter(Boolean)];
    const last = path[path.length - 1];
    const isDirectory = last === "LIB" || (!isTool(last) && !last.includes("."));
    const directories = [...(isTool(last) ? [path.slice(0, -1)] : []), ...(isDirectory ? [path] : [])];
    return directories.filter((one) => one.every(isShortName)).map((one) => ({ letter, path: one }));
  });
  return [...new Map(found.map((one) => [JSON.stringify(one), one])).values()].slice(0, MOST_DIRECTORIES);
}

export class Workshop {
  readonly drives: Record<string, Drive>;
  /** The project's directory on C:. */
  readonly home: DrivePath;
  private readonly inMemory: [letter: string, drive: MemoryDrive][];

  /** The project is on C:, and the toolbox is D:. */
  constructor(project: Project, tools: Toolbox, recipe: string) {
    const settings = Object.entries(SETTINGS).map(([name, text]) => [name, encodeCp437(text)] as const);
    const toolbox = new Map([...tools, ...settings]);
    const contents: Record<string, Record<string, Uint8Array>> = {};
    const place = ({ letter, path }: Directory, files: Iterable<readonly [string, Uint8Array]>): void => {
      for (const [name, bytes] of files) (contents[letter] ??= {})[[...path, name].join("/")] = bytes;
    };
    this.home = homeFor(recipe);
    const linkerInputs = [...toolbox].filter(([name]) => LINKER_INPUT.test(name));
    place({ letter: "C", path: this.home }, linkerInputs);
    for (const directory of [{ letter: "D", path: [] }, ...directoriesIn(recipe, this.home, toolbox)]) {
      const isProjects = directory.letter === "C" && this.home.length === 0 && project.drive.stat(directory.path);
      if (!isProjects) place(directory, toolbox);
    }
    this.inMemory = Object.entries({ C: {}, ...contents }).map(([letter, files]) => [letter, new MemoryDrive(files)]);
    const drives = Object.fromEntries(this.inMemory);
    makeDirectories(drives.C, this.home, EARLIEST_TIMESTAMP);
    this.drives = { ...drives, C: new UnderlaidDrive(project.drive, drives.C, this.home) };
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
