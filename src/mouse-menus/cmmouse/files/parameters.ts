// Where CM Mouse finds its scripts.
import { RealmodeError } from "../../../base/errors.js";
import { toDrivePath } from "../../../drives/names.js";
import type { Pc } from "../../../pc/pc.js";
import { LARGEST_SCRIPT, oneOf, quoted } from "../../source.js";
import type { FoundScript } from "../../stored/cm-jobs.js";
import type { ScriptFile, Setup } from "../../stored/cm-scripts.js";
import { readGuestFile } from "./guest-files.js";

export interface Parameters {
  /** Folders of button definition files, with semicolons between them. */
  bdfdir: string;
  /** The primary file, without its extension. */
  bdf: string;
  mmmdir: string;
  editor: string;
  /** The session whose window is maximized at the start, or "*". */
  initsess: string;
  /** A file of SET statements that is read first, if it exists. */
  def: string;
  quiet: string;
}

const GUEST_FOLDER = "C:\\CMMOUSE";
const FORMS: Readonly<Record<keyof Parameters, readonly [RegExp, string]>> = {
  bdfdir: [/./, "folders"],
  bdf: [/./, "a file's name"],
  mmmdir: [/./, "folders"],
  editor: [/./, "a program's name"],
  initsess: [/^[a-z*]$/i, "a letter or *"],
  def: [/./, "a file's path"],
  quiet: [/^(yes|no)$/i, "yes or no"],
};

export const PARAMETER_NAMES = Object.keys(FORMS) as (keyof Parameters)[];

export function environmentName(parameter: string): string {
  return `CMMOUSE.${parameter.toUpperCase()}`;
}

export function parseCommandLine(tail: string): Partial<Parameters> {
  const given: Partial<Parameters> = {};
  for (const word of tail.match(/\S+/g) ?? []) {
    const name = PARAMETER_NAMES.find((candidate) => new RegExp(`^${candidate}[=-]`, "i").test(word));
    if (!name) {
      throw new RealmodeError(`expected ${oneOf(PARAMETER_NAMES.map((own) => `${own}=`))}, but found ${quoted(word)}`);
    }
    given[name] = word.slice(name.length + 1);
  }
  return given;
}

/** What is given comes before the environment, and that before the defaults. */
export function newSetup(
  given: Partial<Parameters>,
  environment: Setup["environment"],
  scripts: Setup["scripts"],
): Setup {
  const folder = scripts ? "" : GUEST_FOLDER;
  const def = scriptPath(folder, "CMMOUSE.DEF");
  const parameters = { bdfdir: folder, bdf: "CMMOUSE", mmmdir: folder, editor: "e", initsess: "a", def, quiet: "no" };
  for (const name of PARAMETER_NAMES) {
    const value = given[name] ?? environment.get(environmentName(name));
    if (value === undefined) continue;
    const [form, description] = FORMS[name];
    if (!form.test(value)) throw new RealmodeError(`${name}= takes ${description}, not ${quoted(value)}`);
    parameters[name] = value;
  }
  return { parameters, scripts, environment };
}

export function scriptPath(folder: string, name: string): string {
  const path = `${folder}\\${name}`.replace(/^\\/, "");
  return (/^[a-z]:/i.exec(path)?.[0].concat("\\").toUpperCase() ?? "") + toDrivePath(path).join("\\");
}

export function withExtension(name: string, extension: string): string {
  return name.toUpperCase().endsWith(`.${extension}`) ? name : `${name}.${extension}`;
}

export function readScript(pc: Pc, { scripts }: Pick<Setup, "scripts">, path: string): ScriptFile | undefined {
  if (scripts) return scripts.get(path);
  const source = readGuestFile(pc, path, LARGEST_SCRIPT);
  return source && { name: path, source };
}

/** The first file of that name in a list of folders. */
export function findScript(pc: Pc, setup: Setup, folders: string, name: string): FoundScript | undefined {
  for (const folder of folders.split(";")) {
    const path = scriptPath(folder, name);
    const file = readScript(pc, setup, path);
    if (file) return { ...file, path };
  }
  return undefined;
}

export function missingScript(folders: string, name: string): string {
  return `expected a file ${quoted(name.toUpperCase())} ${folders ? `in ${folders}` : "among the scripts"}, but there is none`;
}
