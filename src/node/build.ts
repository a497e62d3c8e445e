// `realmode build`: builds a folder of the host with a DOS compiler.
import { basename, dirname, join } from "node:path";
import { decodeCp437 } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { writeFile } from "../drives/files.js";
import { timestampFromDate } from "../drives/timestamp.js";
import { memorySource, planRun } from "../pc/plan.js";
import { startPc } from "../pc/start.js";
import { Machine } from "../scripting/machine.js";
import { gatherTools, recogniseCompiler, type Compiler } from "../sdk/build/compiler.js";
import { explainLineEnds, explainMissingNames, reportsError } from "../sdk/build/diagnosis.js";
import { planBuild, type BuildChoices, type BuildPlan } from "../sdk/build/plan.js";
import { ENVIRONMENT } from "../sdk/build/workshop.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { hostCalls } from "../ts-bindings/install.js";
import { mountPath } from "./drives/mount.js";
import { statFileOrFolder } from "./host/reading.js";

export interface BuildOptions extends BuildChoices {
  readonly folder: string;
  readonly compiler: string;
  /** Folders with more programs, such as an assembler. */
  readonly tools?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** The toolkits to look for. */
  readonly known: readonly AnyToolkit[];
  /** Gets what the tools print. */
  readonly output: (bytes: Uint8Array) => void;
  /** Gets our own remarks. */
  readonly say: (line: string) => void;
}

/** Of emulated time, for each command. It ends a batch file that goes on to start its program. */
const COMMAND_TIMEOUT_MS = 600_000;
const FAILED = 1;
const PRESENCE_SIGNATURE = "realmode host calls";

/** The path may also be that of the compiler's BIN directory, or of the program itself. */
async function openCompiler({ compiler: path, tools = [] }: BuildOptions): Promise<Compiler> {
  const folder = statFileOrFolder(path).isFile() && /\.exe$/i.test(path) ? dirname(path) : path;
  const home = basename(folder).toUpperCase() === "BIN" ? join(folder, "..") : folder;
  const compiler = recogniseCompiler((await mountPath(home)).drive, path);
  for (const more of tools) gatherTools((await mountPath(more)).drive, compiler.toolbox);
  return compiler;
}

/** A program that was linked with the lost library cannot be made again. */
function keepOldPrograms({ project, programs, toolkits }: BuildPlan, say: BuildOptions["say"]): void {
  const old = project
    .atTop("EXE")
    .filter((file) => programs.includes(file.name) && !file.text().includes(PRESENCE_SIGNATURE));
  for (const { path, name, stem } of toolkits.length > 0 ? old : []) {
    let kept = `${stem}.OLD`;
    for (let number = 1; project.drive.stat([kept]); number++) kept = `${stem}.${String(number).padStart(3, "0")}`;
    project.drive.rename(path, [kept]);
    say(`the earlier ${name} is kept as ${kept}`);
  }
}

function prepareFolder(plan: BuildPlan, say: BuildOptions["say"]): void {
  const { project, supply } = plan;
  const names = Object.keys(supply.toWrite);
  const now = timestampFromDate(new Date());
  for (const name of names) writeFile(project.drive, [name], supply.toWrite[name], now);
  if (names.length > 0) say(`wrote ${names.join(", ")}`);
  if (supply.kept.length > 0)
    say(`the project's own ${supply.kept.map(({ name }) => name).join(", ")} stand in place of ours`);
  keepOldPrograms(plan, say);
}

/** Stops at the first command that fails, and gives its status and what it printed. */
async function runRecipe(plan: BuildPlan, { needs }: Compiler, options: BuildOptions): Promise<[number, string]> {
  const drives = Object.entries(plan.workshop.drives).map(([letter, drive]) => [letter, memorySource(drive)] as const);
  let printed = "";
  const sink = (bytes: Uint8Array): void => {
    printed += decodeCp437(bytes);
    options.output(bytes);
  };
  const setUp = { cpu: needs.cpu, env: { ...ENVIRONMENT, ...needs.env, ...options.env }, stdout: sink, stderr: sink };
  const machine = new Machine(
    await startPc(planRun({ drives: Object.fromEntries(drives) }, setUp), setUp, [hostCalls()]),
  );
  try {
    for (const line of [`CD \\${plan.workshop.home.join("\\")}`, ...plan.recipe.commands]) {
      const { exitCode } = await machine.exec(line, { stdin: "", timeout: COMMAND_TIMEOUT_MS });
      if (exitCode !== 0 || reportsError(printed)) return [exitCode || FAILED, printed];
    }
    return [0, printed];
  } finally {
    await machine.close();
  }
}

/** Gives the exit status. */
export async function buildFolder(options: BuildOptions): Promise<number> {
  const { folder, known, say } = options;
  if (!statFileOrFolder(folder).isDirectory())
    throw new RealmodeError(`${folder} is not a folder; give the one with the sources`);
  const compiler = await openCompiler(options);
  const mount = await mountPath(folder);
  try {
    const plan = planBuild(mount.drive, compiler, known, options);
    const { project, toolkits, recipe, model } = plan;
    const names = toolkits.map(({ name }) => name).join(", ") || "none";
    const how = [compiler.title, recipe.title, project.language === "c" && `${model} model`].filter(Boolean);
    say(`building with ${how.join(", ")}; toolkits: ${names}`);
    prepareFolder(plan, say);
    const [status, printed] = await runRecipe(plan, compiler, options);
    const lineEnds = explainLineEnds(project, compiler);
    if (lineEnds) say(lineEnds);
    const strays = plan.workshop.strayResults();
    if (strays.length > 0)
      say(`${strays.join(", ")} lay outside the folder and could not be kept; use --exec to build in it`);
    if (status !== 0) explainMissingNames(printed, project.language, known, toolkits).forEach((line) => say(line));
    return status || (strays.length > 0 ? FAILED : 0);
  } finally {
    mount.finish();
  }
}
