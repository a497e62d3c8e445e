// Decides how a project is built, without changing anything.
import { encodeCp437 } from "../../base/cp437.js";
import type { Drive } from "../../drives/drive.js";
import type { AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import type { MemoryModel } from "../../ts-bindings/types/guest.js";
import { isSuppliedBy, type Compiler } from "./compiler.js";
import { defaultRecipe, mainPrograms } from "./default-recipe.js";
import { Project } from "./project.js";
import { modelIn, ownRecipe, recipeText, type Recipe } from "./recipe.js";
import { supplyFor, type Supply } from "./supply.js";
import { toolkitsUsed } from "./usage.js";
import { Workshop } from "./workshop.js";

/** What the user says in place of our guesses. */
export interface BuildChoices {
  readonly model?: MemoryModel;
  readonly commands?: readonly string[];
  /** Used whether or not the sources show it, and in place of one with the same header. */
  readonly toolkits?: readonly AnyToolkit[];
  /** For the project's makefile or batch file. */
  readonly args?: readonly string[];
}

export interface BuildPlan {
  readonly project: Project;
  readonly toolkits: readonly AnyToolkit[];
  readonly model: MemoryModel;
  readonly recipe: Recipe;
  readonly supply: Supply;
  readonly workshop: Workshop;
  /** The programs that we, and not a recipe of the user's, are about to write. */
  readonly programs: readonly string[];
}

export function planBuild(
  folder: Drive,
  compiler: Compiler,
  all: readonly AnyToolkit[],
  choices: BuildChoices,
): BuildPlan {
  const { commands, args = [], toolkits: chosen = [] } = choices;
  const project = new Project(folder, compiler.family === "turbo-pascal" ? "pascal" : "c");
  const own = commands ? { commands } : ownRecipe(project, compiler, args);
  const programs = own ? [] : mainPrograms(project).map(({ stem }) => `${stem}.EXE`);
  const text = recipeText(project, own?.commands ?? []);
  // The compilers' own default is the small model, and the large one suits most programs.
  const model = choices.model ?? modelIn(text) ?? (own ? "small" : "large");
  const toolkits = toolkitsUsed(all, chosen, project, text, (name) => isSuppliedBy(compiler, name));
  const supply = supplyFor(toolkits, project, compiler, own ? text : "", model);
  const recipe = own ?? defaultRecipe(project, compiler, model, [...supply.files.keys()]);
  const more = Object.entries(recipe.files ?? {}).map(([name, lines]) => [name, encodeCp437(lines)] as const);
  const workshop = new Workshop(project, new Map([...compiler.toolbox, ...supply.files, ...more]), text);
  return { project, toolkits, model, recipe, supply, workshop, programs };
}
