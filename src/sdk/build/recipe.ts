// A project's own makefile or batch file, and what it assumes.
import { RealmodeError } from "../../base/errors.js";
import type { MemoryModel } from "../../ts-bindings/types/guest.js";
import { DRIVERS, type Compiler } from "./compiler.js";
import type { Project, ProjectFile } from "./project.js";

/** How a project is built. The commands find the toolbox as D:\. */
export interface Recipe {
  /** The project's makefile or batch file. */
  readonly title?: string;
  readonly commands: readonly string[];
  /** More files for the toolbox. */
  readonly files?: Readonly<Record<string, string>>;
}

const USUAL_BATCH_NAMES = ["MAKE", "BUILD", "MK", "MAKEALL", "COMPILE", "MAKEIT", "M"].map((stem) => `${stem}.BAT`);
/** Files that a recipe reads switches and names from. */
const SETTINGS = ["CFG", "LNK", "RSP", "LRF", "PRJ"];
const DEEPEST_MACRO = 4;
const DEFINITION = /^[ \t]*(?:set +)?(\w+)[ \t]*=[ \t]*(.*?)[ \t]*$/gim;
const MODEL_SWITCH = /(?:^|[\s=])(?:-m([tsmclh])|[-/]A([TSMCLH]))\b/m;
const START_UP_OBJECT = /\bc0([tsmclh])\b/i;
const MODEL_LETTERS: Readonly<Record<string, MemoryModel>> = {
  t: "small",
  s: "small",
  m: "medium",
  c: "compact",
  l: "large",
  h: "large",
};

/** Without comments, and with its macros or variables filled in. */
function expanded(text: string): string {
  let result = text.replaceAll("\r", "").replace(/#.*|^[ \t@]*(rem\b|::).*/gim, "");
  for (let depth = 0; depth < DEEPEST_MACRO && result.length < 16 * text.length + 4096; depth++) {
    const values = new Map(Array.from(result.matchAll(DEFINITION), ([, name, value]) => [name.toUpperCase(), value]));
    result = result.replace(/\$\((\w+)\)|%(\w+)%/g, (whole, macro?: string, variable?: string) => {
      const value = values.get((macro ?? variable ?? "").toUpperCase());
      return value === undefined || value.includes(whole) ? whole : value;
    });
  }
  return result;
}

function calls(file: ProjectFile, commands: readonly string[]): boolean {
  return new RegExp(`^[ \\t@-]*(\\S*[\\\\:])?(${commands.join("|")})(\\.exe)?(\\s|$)`, "im").test(
    expanded(file.text()),
  );
}

function only(files: readonly ProjectFile[], usualNames: readonly string[]): ProjectFile | undefined {
  const usual = usualNames.flatMap((wanted) => files.filter(({ name }) => name === wanted));
  if (usual.length > 0 || files.length <= 1) return usual[0] ?? files[0];
  const names = files.map(({ name }) => name).join(", ");
  throw new RealmodeError(`any of ${names} might build the project; give the command line with --exec`);
}

function makeCommand({ family, toolbox, title }: Compiler, { name }: ProjectFile): string {
  if (toolbox.has("NMAKE.EXE")) return `D:\\NMAKE /F ${name}`;
  if (toolbox.has("MAKE.EXE"))
    return family === "microsoft-c" ? `D:\\MAKE ${name}` : `D:\\MAKE -f${name.includes(".") ? name : `${name}.`}`;
  throw new RealmodeError(
    `${name} needs a MAKE.EXE or NMAKE.EXE that runs in real mode, and ${title} has none; add its folder with --tools`,
  );
}

/** The makefile or batch file that is for this compiler. One that needs arguments is taken only if there are some. */
export function ownRecipe(project: Project, compiler: Compiler, args: readonly string[]): Recipe | undefined {
  const drivers = DRIVERS[compiler.family];
  const tools = [...drivers, compiler.family === "microsoft-c" ? "LINK" : "TLINK"];
  const foreign = Object.values(DRIVERS).flat().concat("GCC", "G\\+\\+", "CC");
  const suits = (file: ProjectFile): boolean => calls(file, tools) || !calls(file, foreign);
  const plain = project.atTop("", "MAK").filter((file) => (file.extension || file.stem === "MAKEFILE") && suits(file));
  // Such as MAKEFILE.BCC, beside one for each other compiler.
  const variants = project.files.filter(
    (file) => file.path.length === 1 && file.stem === "MAKEFILE" && calls(file, drivers),
  );
  const makefiles = plain.length > 0 ? plain : variants;
  const batches = project.atTop("BAT").filter((file) => args.length > 0 || !file.text().includes("%1"));
  const batchThatCalls = (commands: readonly string[]): ProjectFile | undefined =>
    only(
      batches.filter((file) => calls(file, commands)),
      USUAL_BATCH_NAMES,
    );
  const file =
    makefiles.length > 0
      ? (batchThatCalls(["N?MAKE"]) ?? only(makefiles, ["MAKEFILE", "MAKEFILE.MAK", "MAKEFILE.DOS"]))
      : batchThatCalls(tools);
  if (!file) return undefined;
  const command = file.extension === "BAT" ? file.name : makeCommand(compiler, file);
  return { title: file.name, commands: [[command, ...args].join(" ")] };
}

/** The command lines, the files that they lead to, and the project's settings, as one text. */
export function recipeText(project: Project, commands: readonly string[]): string {
  const candidates = project.files.filter(
    ({ stem, extension }) => stem === "MAKEFILE" || ["MAK", "BAT"].includes(extension),
  );
  const reached = new Set<ProjectFile>();
  const texts = [commands.join("\n")];
  for (const text of texts) {
    const words: string[] =
      text
        .toUpperCase()
        .replace(/(^|\s)-F/g, " ")
        .match(/[\w$.-]+/g) ?? [];
    const names = words.map((word) => word.replace(/\.$/, ""));
    const takesDefault = names.some((name) => /^N?MAKE$/.test(name)) && !/\s[-/]f/i.test(text);
    const isNamed = ({ name, stem }: ProjectFile): boolean =>
      names.includes(name) || (stem !== "MAKEFILE" && names.includes(stem)) || (takesDefault && name === "MAKEFILE");
    for (const file of candidates.filter((one) => isNamed(one) && !reached.has(one))) {
      reached.add(file);
      texts.push(file.text());
    }
  }
  return expanded([...texts, ...project.atTop(...SETTINGS).map((file) => file.text())].join("\n"));
}

/** The model that a text of commands chooses, if it names one. */
export function modelIn(text: string): MemoryModel | undefined {
  const [, borland, microsoft] = MODEL_SWITCH.exec(text) ?? START_UP_OBJECT.exec(text) ?? [];
  return MODEL_LETTERS[(borland ?? microsoft ?? "").toLowerCase()];
}

/** A linker adds the extension by itself. */
export function isNamedIn(recipe: string, file: string): boolean {
  const [stem, extension] = file.split(".");
  return new RegExp(`(^|\\W)${stem}(\\.${extension})?(?![\\w.\\\\])`, "i").test(recipe);
}
