// How to build a project that has no makefile or batch file: each source with a main program becomes an EXE file.
import { RealmodeError } from "../../base/errors.js";
import { RecordType } from "../../formats/omf/omf.js";
import type { MemoryModel } from "../../ts-bindings/types/guest.js";
import type { Compiler } from "./compiler.js";
import type { Project, ProjectFile, Source } from "./project.js";
import type { Recipe } from "./recipe.js";

/** Objects and response files go here, so that the project's folder gets only programs. */
const WORK_DIRECTORY = "D:\\WORK";

const C_MAIN = /\bmain\s*\([^(){};]*\)\s*(\w[^(){}]*)?\{/;
const PASCAL_PROGRAM = /^(?!\s*unit\b)[^]*\bend\s*\./i;

/** An IDE's project file lists the sources that count. One that another source includes never does. */
function sourcesToCompile(project: Project, ...extensions: string[]): Source[] {
  const all = project.sources.filter(({ path, extension }) => path.length === 1 && extensions.includes(extension));
  const included = project.language === "c" ? project.sources.flatMap(({ needs }) => needs) : [];
  const own = all.filter(({ name }) => !included.includes(name));
  const listed = own.filter((source) => isListed(project, source));
  return listed.length > 0 ? listed : own;
}

function isListed(project: Project, { stem, extension }: ProjectFile): boolean {
  // Turbo C's lists may leave ".C" out.
  const name = new RegExp(
    `(^|\\W)${stem.replace(/\W/g, "\\$&")}(\\.${extension}\\b${extension === "C" ? "|(\\s|$)" : ""})`,
    "i",
  );
  return project.atTop("PRJ").some((list) => name.test(list.text()));
}

export function mainPrograms(project: Project): Source[] {
  const programs =
    project.language === "c"
      ? sourcesToCompile(project, "C", "CPP").filter(({ code }) => C_MAIN.test(code))
      : sourcesToCompile(project, "PAS").filter(({ code }) => PASCAL_PROGRAM.test(code));
  if (programs.length > 0) return programs;
  const language = project.language === "c" ? "C" : "Pascal";
  throw new RealmodeError(`the folder has no makefile, batch file or main program in ${language}; give --exec`);
}

/** The compiler's own libraries. QuickC may have been installed with only their parts. */
function runTimeOf({ family, toolbox }: Compiler, letter: string): string[] {
  const parts = [`${letter}LIBC`, `${letter}LIBFP`, "LIBH", "EM"];
  const microsoft = toolbox.has(`${letter}LIBCE.LIB`) ? [`${letter}LIBCE`] : parts;
  const wanted = ["GRAPHICS", ...(family === "turbo-c" ? ["EMU", `MATH${letter}`, `C${letter}`] : microsoft)];
  return wanted.filter((name) => toolbox.has(`${name}.LIB`)).map((name) => `D:\\${name}.LIB`);
}

function cRecipe(project: Project, compiler: Compiler, model: MemoryModel, libraries: readonly string[]): Recipe {
  const letter = model[0].toUpperCase();
  const isBorland = compiler.family === "turbo-c";
  const assembler = ["TASM", "MASM"].find((name) => compiler.toolbox.has(`${name}.EXE`));
  const programs = mainPrograms(project);
  const sources = sourcesToCompile(project, "C", "CPP");
  const belongs = (file: ProjectFile): boolean => project.atTop("PRJ").length === 0 || isListed(project, file);
  const assembled = assembler ? project.atTop("ASM").filter(belongs) : [];
  const objectOf = ({ stem }: ProjectFile): string => `${WORK_DIRECTORY}\\${stem}.OBJ`;
  const hasSource = ({ stem }: ProjectFile): boolean =>
    [...project.sources, ...assembled].some((own) => own.stem === stem);
  const shared = [
    ...[...sources.filter((source) => !programs.includes(source)), ...assembled].map(objectOf),
    ...project
      .atTop("OBJ")
      .flatMap((file) => (belongs(file) && !hasSource(file) && !libraries.includes(file.name) ? [file.name] : [])),
  ];
  const linked = [...libraries.filter((name) => name.endsWith(".LIB")), ...runTimeOf(compiler, letter)];
  const responseFile = (program: Source): string => {
    const objects = [...(isBorland ? [`D:\\C0${letter}`] : []), objectOf(program), ...shared];
    const end = isBorland ? "" : ";";
    return [objects.join("+\r\n"), `${program.stem}.EXE`, "NUL", linked.join("+\r\n") + end, ""].join("\r\n");
  };
  const compile = isBorland
    ? `-c -m${letter.toLowerCase()} -n${WORK_DIRECTORY}`
    : `/c /A${letter} /Fo${WORK_DIRECTORY}\\`;
  const link = isBorland ? "TLINK /c /x" : "LINK /BATCH /NOD /NOE /NOI";
  return {
    commands: [
      ...sources.map(({ name }) => `D:\\${compiler.driver} ${compile} ${name}`),
      ...assembled.map((file) => `D:\\${assembler} /Mx ${file.name},${objectOf(file)};`),
      ...programs.map(({ stem }) => `D:\\${link} @${WORK_DIRECTORY}\\${stem}.LNK`),
    ],
    files: Object.fromEntries(programs.map((program) => [`WORK/${program.stem}.LNK`, responseFile(program)])),
  };
}

/** `sdkFiles` are the libraries and objects of the SDKs, of which only the libraries are linked, after the project's. */
export function defaultRecipe(
  project: Project,
  compiler: Compiler,
  model: MemoryModel,
  sdkFiles: readonly string[],
): Recipe {
  if (project.language === "c") {
    const own = project.atTop("LIB").filter((file) => file.read()[0] === RecordType.LibraryStart);
    return cRecipe(project, compiler, model, [...new Set([...own.map(({ name }) => name), ...sdkFiles])]);
  }
  const commands = mainPrograms(project).map(({ name }) => `D:\\${compiler.driver} /M ${name}`);
  return { commands };
}
