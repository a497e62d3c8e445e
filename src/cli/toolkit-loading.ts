import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf, RealmodeError } from "../base/errors.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { CATALOGUE } from "../ts-bindings/toolkits/catalogue.js";

/** Node's own `import`, which the launcher passes in because cached code cannot have one. */
declare const importModule: (url: string) => Promise<{ toolkit?: AnyToolkit; default?: AnyToolkit }>;

/** Loads a JavaScript module that exports a toolkit, as `toolkit` or as its default. */
export async function loadUserToolkit(path: string): Promise<AnyToolkit> {
  const module = await importModule(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new RealmodeError(`cannot load ${path}: ${messageOf(error)}`);
  });
  const toolkit = module.toolkit ?? module.default;
  if (typeof toolkit?.routines === "object") return toolkit;
  throw new RealmodeError(`${path} exports no toolkit; export the result of defineToolkit as "toolkit"`);
}

/** One of ours by name, or the user's by the path of its module. */
export async function loadToolkit(name: string): Promise<AnyToolkit> {
  if (/\.[cm]?js$/.test(name)) return loadUserToolkit(name);
  if (Object.hasOwn(CATALOGUE, name.toLowerCase())) return (await CATALOGUE[name.toLowerCase()]()).toolkit;
  const { MENU_LISTINGS } = await import("../mouse-menus/listing.js");
  const program = MENU_LISTINGS.find((listing) => listing.name === name.toLowerCase())?.name;
  if (program) throw new RealmodeError(`${program} is a program and has no SDK; use "realmode run --${program}"`);
  throw new RealmodeError(`there is no toolkit "${name}"; "realmode toolkits" lists them`);
}
