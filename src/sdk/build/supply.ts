// Which files of the SDKs a project gets. Nothing of the user's is replaced or hidden.
import { splitName } from "../../drives/names.js";
import type { AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import { MEMORY_MODELS, type MemoryModel } from "../../ts-bindings/types/guest.js";
import { cLibrary } from "../c/library.js";
import { generateSdk } from "../sdk.js";
import { isSuppliedBy, type Compiler } from "./compiler.js";
import type { Project, ProjectFile } from "./project.js";
import { isNamedIn } from "./recipe.js";

export interface Supply {
  /** By upper-case name: every file of the SDKs that the build may use. */
  readonly files: Map<string, Uint8Array>;
  /** Those of them that the folder lacks, or has only for another model. */
  readonly toWrite: Record<string, Uint8Array>;
  /** The user's files that stand in place of ours. */
  readonly kept: ProjectFile[];
}

const EXTENSIONS = { c: ["H", "LIB", "OBJ"], pascal: ["PAS", "OBJ"] };

function isEqual(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, index) => byte === other[index]);
}

/** An original library is wanted only if the recipe names it, and then in its own model. */
function filesFor(toolkit: AnyToolkit, project: Project, recipe: string, model: MemoryModel): [string, Uint8Array][] {
  const { libraries = {}, objectFiles = {}, pascalObjects = [] } = toolkit.sdk ?? {};
  const originals = Object.entries(libraries)
    .filter(([name]) => isNamedIn(recipe, name))
    .map(([name, own]): [string, Uint8Array] => [name, cLibrary(toolkit, own === "any" ? model : own)]);
  const forOthers = project.language === "c" ? pascalObjects : Object.keys(objectFiles);
  return [...Object.entries(generateSdk(toolkit, model)), ...originals]
    .map(([name, bytes]): [string, Uint8Array] => [name.toUpperCase(), bytes])
    .filter(([name]) => EXTENSIONS[project.language].includes(splitName(name)[1]) && !forOthers.includes(name));
}

/** Turbo Pascal would compile our source over a compiled unit of the user's. */
function rivalOf(project: Project, name: string): ProjectFile | undefined {
  return project.find(name) ?? (name.endsWith(".PAS") ? project.find(name.replace(/PAS$/, "TPU")) : undefined);
}

export function supplyFor(
  toolkits: readonly AnyToolkit[],
  project: Project,
  compiler: Compiler,
  recipe: string,
  model: MemoryModel,
): Supply {
  const supply: Supply = { files: new Map(), toWrite: {}, kept: [] };
  for (const toolkit of toolkits) {
    const isOurLibrary = (file: ProjectFile): boolean =>
      file.extension === "LIB" &&
      file.path.length === 1 &&
      (Object.keys(MEMORY_MODELS) as MemoryModel[]).some((other) => isEqual(file.read(), cLibrary(toolkit, other)));
    for (const [name, bytes] of filesFor(toolkit, project, recipe, model)) {
      if (isSuppliedBy(compiler, name) || supply.files.has(name)) continue;
      const rival = rivalOf(project, name);
      const isCurrent = rival !== undefined && isEqual(rival.read(), bytes);
      const isKept = rival !== undefined && !isCurrent && !isOurLibrary(rival);
      if (isKept) supply.kept.push(rival);
      else if (!isCurrent) supply.toWrite[name] = bytes;
      supply.files.set(isKept ? rival.name : name, isKept ? rival.read() : bytes);
    }
  }
  return supply;
}
