// Which toolkits a project uses.
import type { Routine } from "../../ts-bindings/host/routine.js";
import type { AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import type { Parameter } from "../../ts-bindings/types/type.js";
import { banner, cNameOf, GENERATED_MARK, headersOf, libraryOf, unitsOf } from "../outline.js";
import type { Project, Source } from "./project.js";
import { isNamedIn } from "./recipe.js";

interface Candidate {
  readonly toolkit: AnyToolkit;
  /** Those of its files that the project names. */
  readonly files: readonly string[];
  /** Whether the project already holds its SDK. */
  readonly hasSdk: boolean;
  readonly score: number;
}

const LONGEST_CALL = 2000;

/** Every name, with its arguments if a bracket follows. */
function* callsIn({ code }: Source): Generator<[name: string, args?: readonly string[]]> {
  for (const { 0: whole, 1: name, 2: bracket, index } of code.matchAll(/\b([A-Za-z_]\w*)(\s*\()?/g)) {
    if (!bracket) {
      yield [name];
      continue;
    }
    const args = [""];
    let depth = 0;
    for (const character of code.slice(index + whole.length, index + LONGEST_CALL)) {
      depth += Number(character === "(") - Number(character === ")");
      if (depth < 0) break;
      if (character === "," && depth === 0) args.push("");
      else args[args.length - 1] += character;
    }
    yield [name, args.map((text) => text.trim()).filter((text) => text !== "" && text !== "void")];
  }
}

function fits({ parameters }: Routine, args: readonly string[]): boolean {
  if (parameters.at(-1)?.type.form === "format") return args.length >= parameters.length;
  const takesString = ({ type }: Parameter): boolean => type.form === "text" || /char|void/.test(type.c(""));
  return (
    args.length === parameters.length && args.every((text, index) => text !== '""' || takesString(parameters[index]))
  );
}

/** How many of the toolkit's routines the sources call as they are declared, less those that they call otherwise. */
function likeness(toolkit: AnyToolkit, project: Project, sources: readonly Source[]): number {
  const spelt = (name: string): string => (project.language === "c" ? name : name.toUpperCase());
  const routines = new Map(Object.entries(toolkit.routines).map((entry) => [spelt(cNameOf(entry)), entry[1]]));
  const verdicts = new Map<string, number>();
  for (const [name, args] of sources.flatMap((source) => [...callsIn(source)])) {
    const routine = routines.get(spelt(name));
    // An old-style declaration has no parameters.
    if (routine && args?.length && !fits(routine, args)) verdicts.set(spelt(name), -1);
    else if (routine && !verdicts.has(spelt(name))) verdicts.set(spelt(name), 1);
  }
  return [...verdicts.values()].reduce((sum, verdict) => sum + verdict, 0);
}

/** The names by which sources can ask for the toolkit. */
function sourceNamesOf(toolkit: AnyToolkit): string[] {
  const { files, pascalObjects = [] } = toolkit.sdk ?? {};
  const moreHeaders = Object.keys(files?.("large") ?? {}).filter((name) => /\.h$/i.test(name));
  const units = unitsOf(toolkit).map((unit) => `${unit}.pas`);
  return [...headersOf(toolkit), ...moreHeaders, ...units, ...pascalObjects].map((name) => name.toUpperCase());
}

function linkerNamesOf(toolkit: AnyToolkit): string[] {
  const { libraries = {}, objectFiles = {} } = toolkit.sdk ?? {};
  return [libraryOf(toolkit), ...Object.keys(libraries), ...Object.keys(objectFiles)];
}

/** Last comes the older dialect's claim: WGT.H was the header of WGT 3.5, and version 4 had WGT4.H. */
function byPreference(one: Candidate, other: Candidate): number {
  const merits = ({ hasSdk, files, score, toolkit }: Candidate): number[] =>
    [hasSdk, files.length, score, toolkit.dialectOf !== undefined].map(Number);
  const differences = merits(other).map((merit, index) => merit - merits(one)[index]);
  return differences.find((difference) => difference !== 0) ?? 0;
}

/**
 * A toolkit is used if the project names one of its files and calls its routines. Where several have a file of that
 * name, it is the one whose routines fit the calls best. `chosen` are used in any case, and `isCompilers` tells
 * the names that the compiler supplies.
 */
export function toolkitsUsed(
  all: readonly AnyToolkit[],
  chosen: readonly AnyToolkit[],
  project: Project,
  recipe: string,
  isCompilers: (name: string) => boolean,
): AnyToolkit[] {
  const sources = project.sources.filter((source) => !source.text().includes(GENERATED_MARK));
  const isOwnUnit = (name: string): boolean => name.endsWith(".PAS") && sources.some((source) => source.name === name);
  const needed = new Set(
    sources.flatMap(({ needs }) => needs).filter((name) => !isCompilers(name) && !isOwnUnit(name)),
  );
  const named = all.flatMap((toolkit): Candidate[] => {
    const byLinker = project.language === "c" ? linkerNamesOf(toolkit).filter((name) => isNamedIn(recipe, name)) : [];
    const files = [...sourceNamesOf(toolkit).filter((name) => needed.has(name)), ...byLinker];
    if (files.length === 0) return [];
    const hasSdk = project.sources.some((source) => source.text().includes(banner(toolkit)));
    return [{ toolkit, files, hasSdk, score: likeness(toolkit, project, sources) }];
  });
  const used = [...chosen];
  const served = new Set(chosen.flatMap((toolkit) => [...sourceNamesOf(toolkit), ...linkerNamesOf(toolkit)]));
  for (const { toolkit, files, score } of named.sort(byPreference)) {
    const open = files.filter((name) => !served.has(name));
    const hasRival = used.some((other) => headersOf(other)[0] === headersOf(toolkit)[0]);
    if (hasRival || !open.some((name) => score > 0 || !project.find(name))) continue;
    used.push(toolkit);
    for (const name of files) served.add(name);
  }
  return used;
}
