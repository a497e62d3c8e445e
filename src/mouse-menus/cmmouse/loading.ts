import type { Pc } from "../../pc/pc.js";
import type { ScriptFile } from "../stored/cm-scripts.js";
import { newSetup, scriptPath, type Parameters } from "./files/parameters.js";
import { residentOn } from "./resident.js";

/** Starts to read scripts for the host, and returns the number of that job. */
export function beginLoading(
  pc: Pc,
  parameters: Partial<Parameters>,
  environment: Readonly<Record<string, string>> = {},
  scripts?: readonly (ScriptFile & { readonly path: string })[],
): number {
  const variables = new Map(Object.entries(environment).map(([name, value]) => [name.toUpperCase(), value]));
  const byPath = scripts && new Map(scripts.map(({ path, name, source }) => [scriptPath("", path), { name, source }]));
  return residentOn(pc).begin({ kind: "load", setup: newSetup(parameters, variables, byPath ?? null) }, true);
}
