import { namesOf, type AnyToolkit } from "./host/toolkit.js";
import { CATALOGUE } from "./toolkits/catalogue.js";

export interface Listing {
  readonly name: string;
  readonly title: string;
  readonly names: readonly string[];
}

export function loadAllToolkits(catalogue = CATALOGUE): Promise<AnyToolkit[]> {
  return Promise.all(Object.values(catalogue).map(async (load) => (await load()).toolkit));
}

/** Taken from the declarations that really run. */
export async function listToolkits(): Promise<Listing[]> {
  const toolkits = await loadAllToolkits();
  const { MENU_LISTINGS } = await import("./menus/listing.js");
  return toolkits
    .map((toolkit): Listing => ({ name: toolkit.name, title: toolkit.title, names: namesOf(toolkit) }))
    .concat(MENU_LISTINGS)
    .sort((first, second) => first.name.localeCompare(second.name));
}
